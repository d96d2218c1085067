//! What holds for a whole document: its properties, pages and encoding, and whether it is plain.

use docarc::encoding::{Encoding, LineEnd};
use docarc_model::{Block, Length, Paragraph, Properties, Sides, Size, TextOrigin};

use super::{Command, Invocation, Outcome, encodings, rich, writable};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Selection, Text};

/// Upright, in points.
const PAPERS: &[(&str, f64, f64)] = &[
    ("Letter", 612.0, 792.0),
    ("Legal", 612.0, 1008.0),
    ("A3", 841.9, 1190.55),
    ("A4", 595.3, 841.9),
    ("A5", 419.55, 595.3),
    ("JIS B5", 515.9, 728.5),
];

pub(super) const COMMANDS: &[Command] = &[
    Command::window("properties", "Properties…", properties).when(rich).takes(&[
        "title",
        "author",
        "company",
        "copyright",
        "subject",
        "comment",
        "keywords",
    ]),
    Command::window("page-setup", "Page Setup…", page_setup).when(rich).takes(&[
        "paper",
        "landscape",
        "top",
        "bottom",
        "left",
        "right",
    ]),
    Command::window("encoding", "Encoding and Line Ends…", encoding)
        .when(has_encoding)
        .takes(&["encoding", "line-end", "bom"]),
    Command::window("plain-text", "Plain Text", plain_text)
        .when(writable)
        .takes(&["confirm"])
        .checked(|editor| editor.text().is_plain()),
    Command::window("read-only", "Prevent Editing", read_only).checked(|editor| writable(editor).is_err()),
    Command::window("counts", "Word Count", counts),
];

pub(super) fn has_encoding(editor: &Editor) -> Outcome {
    writable(editor)?;
    let text = editor.text();
    super::require(text.is_plain() || text.tables().origin.is_some(), "This format has no choice of encoding.")
}

fn named(properties: &mut Properties) -> [(&'static str, &'static str, &mut String); 6] {
    [
        ("title", "Title", &mut properties.title),
        ("author", "Author", &mut properties.author),
        ("company", "Company", &mut properties.company),
        ("copyright", "Copyright", &mut properties.copyright),
        ("subject", "Subject", &mut properties.subject),
        ("comment", "Comment", &mut properties.comment),
    ]
}

fn properties(editor: &mut Editor, call: &Invocation) -> Outcome {
    let mut properties = editor.text().tables().properties.clone();
    let keywords = properties.keywords.join(", ");
    if call.arguments.is_empty() {
        let fields = named(&mut properties).into_iter();
        let dialog = fields.fold(Dialog::new("Properties"), |dialog, (parameter, label, value)| {
            dialog.text(parameter, label, &*value)
        });
        return editor.ask(dialog.text("keywords", "Keywords", keywords).confirm("OK", call.clone()));
    }
    for (parameter, _, value) in named(&mut properties) {
        call.get(parameter).into_iter().for_each(|given| given.clone_into(value));
    }
    call.get("keywords")
        .filter(|given| *given != keywords)
        .into_iter()
        .for_each(|given| properties.set_keywords(given));
    editor.edit(Kind::Other, |edit| edit.change_settings(|settings| settings.properties = properties))
}

fn sides(margins: &mut Sides<Length>) -> [(&'static str, &'static str, &mut Length); 4] {
    [
        ("top", "Top margin", &mut margins.top),
        ("bottom", "Bottom margin", &mut margins.bottom),
        ("left", "Left margin", &mut margins.left),
        ("right", "Right margin", &mut margins.right),
    ]
}

fn page_setup(editor: &mut Editor, call: &Invocation) -> Outcome {
    let section = &editor.text().tables().section;
    let (Size { width, height }, mut margins) = (section.paper_or_default(), section.margins_or_default());
    let (short, long) = (width.min(height), width.max(height));
    let is_near = |length: Length, points: f64| (length.points() - points).abs() < 2.0;
    let present =
        PAPERS.iter().find(|paper| is_near(short, paper.1) && is_near(long, paper.2)).map_or("Custom", |paper| paper.0);
    if call.arguments.is_empty() {
        let mut names: Vec<_> = PAPERS.iter().map(|paper| paper.0).filter(|name| *name != present).collect();
        names.insert(0, present);
        let mut dialog = Dialog::new("Page Setup").line("Margins are in points, of which 72 make an inch.");
        dialog = dialog.choice("paper", "Paper", present, &names).check("landscape", "Landscape", width > height);
        for (parameter, label, length) in sides(&mut margins) {
            dialog = dialog.text(parameter, label, length.points().to_string());
        }
        return editor.ask(dialog.confirm("OK", call.clone()));
    }
    let (short, long) = match call.get("paper").filter(|name| *name != present) {
        Some(name) => {
            let paper =
                PAPERS.iter().find(|paper| paper.0.eq_ignore_ascii_case(name)).ok_or("There is no such paper.")?;
            (Length::from_points(paper.1), Length::from_points(paper.2))
        }
        None => (short, long),
    };
    let landscape = call.get("landscape").map_or(width > height, |answer| answer == "yes");
    let paper = if landscape { Size { width: long, height: short } } else { Size { width: short, height: long } };
    for (parameter, _, length) in sides(&mut margins) {
        *length = call.number(parameter, 0.0, long.points())?.map_or(*length, Length::from_points);
    }
    super::require(
        margins.left + margins.right < paper.width && margins.top + margins.bottom < paper.height,
        "The margins leave no room for text.",
    )?;
    editor.edit(Kind::Other, |edit| {
        edit.change_settings(|settings| {
            (settings.section.paper, settings.section.margins) = (Some(paper), Some(margins))
        });
    })
}

pub(super) fn origin(text: &Text) -> TextOrigin {
    text.tables().origin.clone().unwrap_or_else(|| TextOrigin::new(Encoding::UTF_8))
}

/// Adds a list of the encodings, the present one first.
pub(super) fn choose_encoding(dialog: Dialog, present: Encoding) -> Dialog {
    let item = |encoding: Encoding| {
        let note = if encoding == present { "present" } else { "" };
        Item::new(encoding.name(), note, Invocation::default().with("encoding", encoding.name()))
    };
    dialog.text("encoding", "Encoding", "").list(encodings::all(present).map(item))
}

/// Changes how the text is stored. It is an edit like any other.
pub(super) fn set_origin(editor: &mut Editor, call: &Invocation) -> Outcome {
    let old = origin(editor.text());
    let mut new = old.clone();
    if let Some(encoding) = call.encoding("encoding")?.filter(|&encoding| encoding != old.encoding) {
        // Only a mark tells the wide encodings' byte order.
        (new.encoding, new.original, new.bom) =
            (encoding, None, encoding != Encoding::UTF_8 && !encoding.mark().is_empty());
    }
    if call.get("bom").is_some() && call.flag("bom") != old.bom {
        new.bom = call.flag("bom") && !new.encoding.mark().is_empty();
    }
    if let Some(name) = call.get("line-end") {
        new.line_end = LineEnd::for_name(&name.to_lowercase()).ok_or("A line end is LF, CRLF or CR.")?;
    }
    if new != old {
        editor.edit_everywhere(|edit| {
            let (all, is_mixed) = (edit.all(), edit.tables().styles.paragraphs().any(|style| style.line_end.is_some()));
            if new.line_end != old.line_end && is_mixed {
                let paths: Vec<_> = edit.parts(&all).map(|(path, _)| path).collect();
                paths.iter().for_each(|path| edit.restyle_paragraph(path, |style| style.line_end = None));
            }
            edit.change_settings(|settings| settings.origin = Some(new));
        })?;
    }
    Ok(())
}

fn encoding(editor: &mut Editor, call: &Invocation) -> Outcome {
    if !call.arguments.is_empty() {
        return set_origin(editor, call);
    }
    let origin = origin(editor.text());
    let dialog = choose_encoding(Dialog::new("Encoding and Line Ends"), origin.encoding);
    let dialog = dialog.choice("line-end", "Line ends", &origin.line_end.name().to_uppercase(), &["LF", "CRLF", "CR"]);
    editor.ask(dialog.check("bom", "Byte-order mark", origin.bom).confirm("OK", call.clone()))
}

fn is_more_than_text(text: &Text) -> bool {
    crate::file::loses_formatting(text, crate::file::PLAIN)
        || text.tables().section.stories().any(|story| !story.is_empty())
        || !text.paths_where(|paragraph| paragraph.spans().any(|span| span.inline.is_some())).is_empty()
}

fn plain_text(editor: &mut Editor, call: &Invocation) -> Outcome {
    let is_plain = editor.text().is_plain();
    if !is_plain && !call.flag("confirm") && is_more_than_text(editor.text()) {
        let dialog = Dialog::new("Make this document plain text?")
            .line("Formatting, tables, attachments and headers will go. Undo brings them back.");
        return editor.ask(dialog.confirm("Make Plain", call.clone().with("confirm", "yes")));
    }
    let origin = origin(editor.text());
    editor.buffer_mut().text.confinement = Default::default();
    let lines = if is_plain { None } else { Some(crate::recovery::as_text(&mut editor.buffer_mut().text)?) };
    editor.edit(Kind::Other, |edit| {
        if let Some(lines) = &lines {
            let lines = lines.strip_suffix('\n').unwrap_or(lines).split('\n');
            edit.replace_blocks(&[0], edit.len(), lines.map(|line| Block::from(Paragraph::plain(line))).collect());
            edit.selections = vec![Selection::at(edit.start())];
        }
        edit.change_settings(|settings| {
            (settings.plain, settings.origin) = (!is_plain, Some(origin));
            if settings.plain {
                settings.section = Default::default();
            }
        });
    })
}

fn read_only(editor: &mut Editor, _: &Invocation) -> Outcome {
    if editor.buffer().holder().is_some() {
        return writable(editor);
    }
    editor.buffer_mut().locked ^= true;
    Ok(())
}

fn counts(editor: &mut Editor, _: &Invocation) -> Outcome {
    let counts = editor.buffer_mut().text.export(|document| document.counts());
    let selected = editor.text().count_selected(&editor.view().selections, usize::MAX).filter(|counts| counts[1] > 0);
    let selected = selected.map(|[words, characters]| format!("   Selected: {words} words, {characters} characters"));
    editor.say(format!(
        "Words: {}   Characters: {}   Paragraphs: {}{}",
        counts.words,
        counts.characters,
        counts.paragraphs,
        selected.unwrap_or_default()
    ));
    Ok(())
}
