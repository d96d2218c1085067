use docarc_model::{Cell, Length, Paragraph, Row, Table};

use super::{User, project_file};
use crate::Input;
use crate::text::grid::{self, Axis};
use crate::text::{Position, Selection};

#[test]
fn keys_do_what_they_do_everywhere() {
    for (keys, outline) in [
        ("a<Ctrl-B>b<Ctrl-B>c", "a*b*c|"),
        ("<Ctrl-B>a<Enter>b", "*a*\n*b*|"),
        ("one two<Ctrl-Shift-Left><Ctrl-B><End>", "one *two*|"),
        ("ab<Left><Enter><Backspace>", "a|b"),
        ("ab<Enter>cd<Left><Shift-Up>x", "ax|d"),
        ("e\u{301}👩‍👩‍👧<Backspace><Left>", "|e\u{301}"),
        ("one two<Ctrl-Z>", "one|"),
        ("one two<Ctrl-Z><Ctrl-Z><Ctrl-Y>", "one|"),
        ("one two<Alt-Backspace>", "one |"),
        ("long line<Enter>x<Enter>long line<Up><Up>", "long line|\nx\nlong line"),
        ("<Alt-1>Title<Enter>body", "*Title*\nbody|"),
        ("<Ctrl-B>a<Ctrl-B>b<Ctrl-A><Ctrl-X><Ctrl-V><Ctrl-V><Alt-P>", "*a*b*a*bab|"),
        ("<Ctrl-B>a<Enter>b<Ctrl-A><Ctrl-C><Ctrl-N>x<Ctrl-V>", "x*a*\n*b*|"),
        ("Cat cat<Ctrl-F>cAT<Enter><Esc>dog<F3>", "dog cat|"),
        ("a<Ctrl-B>b<Ctrl-B>c abc<Ctrl-R>bc<Tab>X<Alt-A><Esc><End>", "a*X* aX|"),
        ("a a a<Ctrl-Home><Ctrl-R>a<Tab>b<Alt-R><Alt-R><Alt-N><Alt-R><Esc>", "b a| b"),
        ("<Ctrl-P>ins tab<Enter><Enter>a<Tab>b<Tab><Tab>c<Tab><Tab><Tab>d", "[a,b,;c,,;d|,,]\n"),
        ("<Alt-T><Enter>1<Tab>2<Enter>a<Tab><Backspace><Backspace>", "[a,|]\n"),
        ("<Alt-T><Enter><Enter>a<Ctrl-End>b<Ctrl-A><Delete>", "|"),
    ] {
        assert_eq!(User::new().keys(keys).outline(), outline, "{keys}");
    }
}

#[test]
fn the_system_clipboard_gets_text_and_gives_the_styles_back() {
    let mut user = User::new();
    user.keys("<Ctrl-B>a<Ctrl-B>b<Enter>c<Ctrl-A><Ctrl-X>");
    assert_eq!(user.take_copied().unwrap(), "ab\nc");
    user.handle(Input::Paste("ab\rc".into()));
    user.handle(Input::Paste("\r\nd".into()));
    assert_eq!(user.outline(), "*a*b\nc\nd|");
}

#[test]
fn every_selection_is_edited() {
    let mut user = User::new();
    user.keys("abc<Enter>d");
    let cursors = [(0, 1), (0, 2), (1, 1)].map(|(block, offset)| Selection::at(Position::new(&[block], offset)));
    user.view_mut().select(cursors.to_vec());
    assert_eq!(user.keys("x<Enter>").outline(), "ax\n|bx\n|c\ndx\n|");
    assert_eq!(user.keys("<Ctrl-Z><Ctrl-Z>").outline(), "a|b|c\nd|");
}

#[test]
fn keys_can_be_bound_in_sequences() {
    let mut user = User::new();
    user.call("define-key", &[("keys", "Ctrl-X h"), ("script", r#"doc.insert_text("hello")"#)]);
    assert_eq!(user.keys("<Ctrl-X>hh").outline(), "helloh|");
}

#[test]
fn rows_and_columns_go_through_merged_cells() {
    let cell = |text: &str, rows, columns| {
        let mut cell = Cell::new(vec![Paragraph::plain(text).into()]);
        (cell.row_span, cell.column_span) = (rows, columns);
        cell
    };
    let table = |rows: &[&[Cell]]| Table::new(rows.iter().map(|cells| Row::new(cells.to_vec())).collect());
    let mut changed = table(&[&[cell("big", 2, 2), cell("a", 1, 1)], &[cell("b", 1, 1)]]);
    grid::insert(&mut changed, Axis::Rows, 0, true);
    grid::insert(&mut changed, Axis::Columns, 0, true);
    assert_eq!(changed, table(&[&[cell("big", 3, 3), cell("a", 1, 1)], &[cell("", 1, 1)], &[cell("b", 1, 1)]]));
    assert!(grid::remove(&mut changed, Axis::Rows, 0) && grid::remove(&mut changed, Axis::Columns, 1));
    assert_eq!(changed, table(&[&[cell("big", 2, 2), cell("", 1, 1)], &[cell("b", 1, 1)]]));
}

#[test]
fn links_attachments_notes_and_settings_reach_the_file() {
    let mut user = User::new();
    let [picture, kept, out, saved] =
        ["a.bin", "b.bin", "out.bin", "a.docarc"].map(|name| user.path(name).display().to_string());
    [&picture, &kept].into_iter().for_each(|path| std::fs::write(path, path).unwrap());
    user.keys("site<Shift-Home><Ctrl-K>https://example.org/<Enter><End> after");
    user.call("attach", &[("path", &picture)])
        .keys("<Backspace>")
        .call("attach", &[("path", &kept)])
        .sees("[File: b.bin, 1 KB]");
    user.call("save-attachment", &[("path", &out)])
        .call("note", &[("text", "Source")])
        .keys("<End>")
        .sees("Note: Source");
    user.call("properties", &[("title", "Minutes")])
        .call("page-setup", &[("paper", "A4"), ("landscape", "yes"), ("left", "36")]);
    user.call("save-as", &[("path", &saved)]);

    assert_eq!(user.file("out.bin"), kept);
    let document = docarc::open(&saved).unwrap().document;
    let links =
        document.paragraphs().flat_map(Paragraph::spans).filter(|span| document.styles[span.style].link.is_some());
    assert_eq!(links.map(|span| span.text).collect::<Vec<_>>(), ["site"]);
    assert_eq!(document.attachments.iter().map(|attachment| &attachment.name).collect::<Vec<_>>(), ["b.bin"]);
    assert_eq!((document.properties.title.as_str(), document.notes.len()), ("Minutes", 1));
    assert_eq!(document.section.text_width(), Length::from_points(841.9 - 36.0 - 72.0));
}

#[test]
fn plain_and_rich_are_one_undo_apart() {
    let mut user = User::editing("a.rtf", std::fs::read(project_file("corpus/report.rtf")).unwrap());
    let before = user.outline();
    user.call("plain-text", &[])
        .sees("Make this document plain text?")
        .keys("<Enter><Ctrl-B>")
        .sees("This is plain text.");
    assert!(!user.outline().contains('*') && before.contains('*'));
    assert_eq!(user.keys("<Ctrl-Z>").outline(), before);
}

#[test]
fn going_plain_asks_about_attachments_too() {
    let mut user = User::new();
    let path = user.path("a.bin").display().to_string();
    std::fs::write(&path, "data").unwrap();
    user.call("attach", &[("path", &path)]).call("plain-text", &[]).sees("Make this document plain text?");
    assert!(User::new().keys("body").call("plain-text", &[]).text().is_plain());
}

#[test]
fn tables_and_indents_have_bounds() {
    let mut user = User::new();
    user.call("insert-table", &[("rows", "1"), ("columns", "61")]);
    assert!(user.refusal("column-after", &[("times", "5")]).contains("63"));
    assert_eq!(user.text().table(&[0]).unwrap().rows[0].cells.len(), 63);

    let mut user = User::new();
    user.keys("a<Enter>b<Alt-Up>");
    assert!(user.refusal("insert-table", &[("rows", "1000"), ("columns", "63")]).contains("63,000 cells"));
    user.call("indent", &[("times", "50")]);
    assert_eq!(user.text().tables().styles[user.text().paragraph(&[0]).style].start_indent.points(), 1584.0);
}
