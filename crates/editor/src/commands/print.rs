//! Printing, which makes a PDF. It goes through the table of formats, so the editor builds without the PDF writer.

use std::path::Path;

use docarc::{Existing, LineNumbers, PageText, Registry, Ruling, RulingKind, WriteOptions};
use docarc_model::Timestamp;

use super::{Command, Invocation, Outcome, Refusal, files, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::file::name_of;
use crate::script::Notice;

const PDF: &str = "pdf";
const NUMBERS: &[&str] = &["none", "lines", "paragraphs"];
const RULINGS: &[&str] = &["none", "lines", "grid", "manuscript"];

pub(super) const COMMANDS: &[Command] = &[Command::window("print", "Print to PDF…", print)
    .keys(&["Alt-Shift-P"])
    .takes(&["path", "line-numbers", "ruling", "header", "footer", "invisibles", "black-text", "overwrite"])
    .when(|_| require(Registry::new().format(PDF).is_ok(), "This docarc was built without PDF."))];

fn ask(editor: &mut Editor) -> Outcome {
    let (folder, shown) = (files::folder(editor), editor.view().options);
    let dialog = Dialog::new("Print to PDF")
        .line(format!("In {}", folder.display()))
        .line("A header or footer is left|centre|right, with {page}, {pages}, {date} or {title}.")
        .text("path", "Name", name_of(&Path::new(&editor.buffer().name).with_extension(PDF)))
        .choice("line-numbers", "Number", if shown.line_numbers { "paragraphs" } else { "none" }, NUMBERS)
        .choice("ruling", "Ruled paper", "none", RULINGS)
        .text("header", "Header", "")
        .text("footer", "Footer", "")
        .check("invisibles", "Show invisible characters", false)
        .check("black-text", "Black text", false);
    editor.ask(dialog.confirm("Print", Invocation::new("print").with("folder", folder.display())))
}

/// `yes` is the usual kind, and `no` none.
fn kind(call: &Invocation, parameter: &str, words: &[&'static str]) -> Result<&'static str, Refusal> {
    match call.get(parameter) {
        Some("yes") => Ok(words[1]),
        Some("no") => Ok(words[0]),
        _ => call.choice(parameter, words),
    }
}

fn options(editor: &Editor, call: &Invocation) -> Result<WriteOptions, Refusal> {
    let mut options = WriteOptions::default();
    let pdf = &mut options.pdf;
    pdf.line_numbers = match kind(call, "line-numbers", NUMBERS)? {
        "lines" => Some(LineNumbers::Lines),
        "paragraphs" => Some(LineNumbers::Paragraphs),
        _ => None,
    };
    pdf.ruling = match kind(call, "ruling", RULINGS)? {
        "lines" => Some(Ruling::new(RulingKind::Lines)),
        "grid" => Some(Ruling::new(RulingKind::Grid)),
        "manuscript" => Some(Ruling::new(RulingKind::Manuscript)),
        _ => None,
    };
    [pdf.header, pdf.footer] =
        ["header", "footer"].map(|name| call.given(name).map_or(PageText::Own, |text| PageText::OwnOr(text.into())));
    (pdf.invisibles, pdf.black_text) = (call.flag("invisibles"), call.flag("black-text"));
    let now = jiff::ZonedDateTime::now();
    pdf.now = Timestamp::from_unix(now.timestamp().as_second() + i64::from(now.offset().seconds()));
    pdf.source = editor.buffer().path().map(Path::to_owned);
    Ok(options)
}

/// The document keeps its own file and format, so a loss needs no consent. It is told.
fn print(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(mut path) = call.path() else { return ask(editor) };
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(PDF)) {
        path.add_extension(PDF);
    }
    let options = options(editor, call)?;
    if path.exists() && !call.flag("overwrite") {
        return editor.ask(files::overwrite_question(&path, call));
    }
    let pending =
        editor.buffer_mut().text.export(|document| Registry::new().prepare_save(document, &path, PDF, &options))?;
    let losses = pending.report().losses().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
    editor.interrupt.check()?;
    pending.commit(Existing::ReplaceTarget)?;
    let name = name_of(&path);
    editor.say(if losses.is_empty() {
        format!("Printed to {name}")
    } else {
        format!("Printed to {name}. Lost: {losses}")
    });
    if let Some(report) = editor.control.reporter.filter(|_| !losses.is_empty()) {
        report(Notice::Warning(&format!("{name}: lost: {losses}")));
    }
    Ok(())
}
