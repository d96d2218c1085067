//! Text that looks like markup or a terminal's commands stays text, and names lead nowhere.

use docarc::model::*;
use docarc::{ReadOptions, Registry, Source};

use crate::every_format::options_for;
use crate::support::Scratch;

/// Each would end its surroundings in some format, and start a paragraph or a script of its own.
const ATTACKS: [&str; 7] = [
    r"}}}\par\pard INJECTED\par{{{\v ",
    r#""/></w:t></w:r></w:p><w:p><w:r><w:t>INJECTED</w:t></w:r></w:p>]]>--><!--"#,
    r#"'"></text:span></text:p><text:p>INJECTED</text:p>&x;"#,
    r#"'"></title></style></a><script>INJECTED</script><img src=x onerror=INJECTED>"#,
    r#"";}p::after{content:"INJECTED"}</style><p>INJECTED</p>"#,
    "`](x) ![INJECTED](y) <p>INJECTED</p> | *a* [^1]",
    r#"" \l "x" }{ INCLUDETEXT "INJECTED" }"#,
];

fn picture() -> Vec<u8> {
    std::fs::read(crate::support::sample("sketch.rtfd/rainfall.png")).unwrap()
}

/// A document with `text` in every place that holds any, apart from its body.
fn with_names(text: &str) -> Document {
    let mut document = Document::new();
    let (name, link) =
        (document.styles.intern_name(text), document.styles.intern_name(&format!("https://a.test/{text}")));
    let font = document.styles.intern_font(Font::new(text, FontClass::default()));
    let named = document.styles.change_char(CharStyleId::DEFAULT, |style| {
        (style.name, style.language, style.link) = (Some(name), Some(name), Some(link));
        (style.font, style.east_asian_font) = (Some(font), Some(font));
    });
    let style = document.styles.change_paragraph(ParagraphStyleId::DEFAULT, |style| style.name = Some(name));
    let mut attachment = Attachment::new(text, "image/png", picture());
    attachment.alt_text = text.to_owned();
    let mut paragraph = Paragraph::new(style);
    paragraph.push_inline(Inline::BookmarkStart(document.add_bookmark(Bookmark::new(text))), named);
    paragraph.push_text("first", named);
    paragraph.push_inline(Inline::Attachment(document.add_attachment(attachment)), CharStyleId::DEFAULT);
    document.body = vec![paragraph.into(), Paragraph::plain("last").into()];
    let properties = &mut document.properties;
    for field in [&mut properties.title, &mut properties.author, &mut properties.company, &mut properties.comment] {
        *field = text.to_owned();
    }
    (properties.keywords, properties.custom) = (vec![text.to_owned()], vec![(text.to_owned(), text.to_owned())]);
    document
}

/// The text of each paragraph, after the document has been through each format.
fn through_each_format(document: &Document) -> impl Iterator<Item = (&'static str, Vec<u8>, Vec<String>)> {
    let registry = Registry::new();
    let formats = registry.formats().to_vec();
    // Electric Pencil has no way to quote, and wraps its lines.
    let both_ways =
        formats.into_iter().filter(|one| one.reader.is_some() && one.writer.is_some() && one.name != "pencil");
    both_ways.map(move |format| {
        let (bytes, _) = registry.write(document, format.name, &options_for(&format)).unwrap();
        let mut options = ReadOptions::default();
        options.format = Some(format.name.to_owned());
        let opened = registry.read(&Source::new("", bytes.clone()), &options).unwrap();
        assert_eq!(opened.report.count(docarc::LossKind::Damage), 0, "{}", format.name);
        (format.name, bytes, opened.document.paragraphs().map(|one| one.text().replace(OBJECT, "")).collect())
    })
}

#[test]
fn hostile_text_comes_back_as_text() {
    let mut document = Document::new();
    document.body.extend(ATTACKS.map(|attack| Paragraph::plain(attack.trim()).into()));
    for (format, _, paragraphs) in through_each_format(&document) {
        assert_eq!(paragraphs, ATTACKS.map(str::trim), "{format}");
    }
}

#[test]
fn hostile_names_and_properties_add_nothing_to_the_body() {
    for attack in ATTACKS {
        for (format, bytes, paragraphs) in through_each_format(&with_names(attack)) {
            assert_eq!(paragraphs, ["first", "last"], "{format}: {attack}");
            let page = String::from_utf8_lossy(&bytes);
            assert!(format != "html" || !(page.contains("<script") || page.contains("<img src=x")), "{page}");
        }
    }
}

#[test]
fn no_attachment_is_written_outside_its_folder() {
    let scratch = Scratch::new();
    let outside = scratch.path("outside.png");
    let mut document = Document::new();
    for name in ["../../outside.png", r"..\..\outside.png", outside.to_str().unwrap(), "..", "", "TXT.rtf", "a\0b"] {
        let mut paragraph = Paragraph::plain("text");
        let content = [picture(), name.into()].concat();
        let attachment = document.add_attachment(Attachment::new(name, "image/png", content));
        paragraph.push_inline(Inline::Attachment(attachment), CharStyleId::DEFAULT);
        document.body.push(paragraph.into());
    }
    docarc::save(&document, scratch.path("in.docarc")).unwrap();
    for (format, folder) in [("rtfd", "in.rtfd"), ("md", "in_files"), ("html", "in_files")] {
        scratch.docarc(&["convert", "in.docarc", "-t", format, "--pictures", "files", "--out-dir", format]).text();
        assert_eq!(scratch.names_in(&format!("{format}/{folder}")).len(), 7 + usize::from(format == "rtfd"));
        assert_eq!(scratch.names_in(format).len(), if format == "rtfd" { 1 } else { 2 });
    }
    assert_eq!(scratch.names_in(""), ["html", "in.docarc", "md", "rtfd"]);
}

#[cfg(unix)]
#[test]
fn no_link_leads_a_read_or_a_write_out_of_the_folder() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::new();
    scratch.write("private/secret.png", picture());
    scratch.write("site/page.html", "<img src=link.png><img src=../private/secret.png><img src=own.png>");
    scratch.write("site/own.png", [picture(), b"own".into()].concat());
    symlink("../private/secret.png", scratch.path("site/link.png")).unwrap();
    let attachments = docarc::open(scratch.path("site/page.html")).unwrap().document.attachments;
    assert_eq!(attachments.iter().map(|one| one.data.is_empty()).collect::<Vec<_>>(), [true, true, false]);

    symlink("../private", scratch.path("site/out_files")).unwrap();
    scratch.docarc(&["convert", "site/page.html", "-o", "site/out.md", "--force"]).assert_ends(1, "symbolic link");
    assert_eq!(scratch.names_in("private"), ["secret.png"]);
}

#[cfg(all(unix, feature = "editor"))]
#[test]
fn no_command_passes_an_escape_sequence_to_a_terminal() {
    const STEERING: &str = "x\u{1b}]0;title\u{7}\u{9b}2J";
    let (scratch, mut document) = (Scratch::new(), with_names(STEERING));
    document.body.push(Paragraph::plain(STEERING).into());
    let name = format!("{STEERING}.docarc");
    docarc::save(&document, scratch.path(&name)).unwrap();
    let commands: [&[&str]; 10] = [
        &["convert", "-t", "txt"],
        &["convert", "-t", "md"],
        &["convert", "-t", "html"],
        &["info"],
        &["info", "--json"],
        &["inspect"],
        &["find", "-H", "title"],
        &["replace", "title", "new"],
        &["text", "upper", "-t", "txt"],
        &["plutil", "-p"],
    ];
    for arguments in commands {
        let command = scratch.command(crate::support::DOCARC, &[arguments, &[&name]].concat());
        let shown = crate::terminal::Terminal::start(command).finish();
        assert!(shown.contains("2J"), "{arguments:?}: {shown:?}");
        assert!(!shown.contains("\u{1b}]") && !shown.contains(['\u{7}', '\u{9b}']), "{arguments:?}: {shown:?}");
    }
}
