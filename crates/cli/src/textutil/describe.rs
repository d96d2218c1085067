//! `docarc textutil -info`, in the original's layout.

use std::fs;
use std::path::Path;

use docarc::model::{OBJECT, Properties, Timestamp};
use docarc::{Choice, Format, Opened, Registry, Result, WriteOptions};

use crate::input;
use crate::terminal::{self, counted};

/// How much of the first line is shown.
const PREVIEW: usize = 30;

pub(super) fn describe(registry: &Registry, path: &Path, opened: &Opened) -> Result<String> {
    let (text, is_piped) = (text_of(registry, opened)?, input::is_standard(path));
    let size = if is_piped { None } else { fs::metadata(path).ok() };
    let pictures: usize = opened.document.paragraphs().map(|paragraph| paragraph.text().matches(OBJECT).count()).sum();
    let length = text.encode_utf16().count() + pictures.saturating_sub(opened.document.notes.len());
    let facts = [
        ("Type", type_name(&opened.format).to_owned()),
        ("Size", size.map(|found| counted(found.len(), "byte")).unwrap_or_default()),
        ("Length", counted(length as u64, "character")),
    ];
    let lines = facts.into_iter().chain(properties(&opened.document.properties)).chain([("Contents", preview(&text))]);
    let mut page = format!("File:  {}\n", if is_piped { "stdin".into() } else { path.to_string_lossy() });
    page.extend(lines.filter(|(_, value)| !value.is_empty()).map(|(label, value)| format!("  {label}:  {value}\n")));
    terminal::say_report(&input::shown_name(path), &opened.report);
    Ok(page)
}

/// Plain text keeps its own line ends, and gains none.
fn text_of(registry: &Registry, opened: &Opened) -> Result<String> {
    let origin = opened.document.origin.as_ref().filter(|_| opened.format.name == "txt");
    let mut options = WriteOptions::default();
    options.line_end = origin.map_or(Choice::Default, |_| Choice::Keep);
    let mut text = String::from_utf8_lossy(&registry.write(&opened.document, "txt", &options)?.0).into_owned();
    if origin.is_some_and(|origin| origin.unterminated) {
        text.truncate(text.trim_end_matches(['\r', '\n']).len());
    }
    Ok(text)
}

fn type_name(format: &Format) -> &'static str {
    match format.name {
        "txt" => "plain text",
        "rtf" => "rich text format (RTF)",
        "rtfd" => "rich text with graphics format (RTFD)",
        "simpletext" => "SimpleText format",
        "html" => "HTML",
        "doc" => "Word format",
        "docx" => "Office Open XML format",
        "odt" => "Open Document format",
        "wordml" => "Word XML format",
        "webarchive" => "web archive",
        _ => format.description,
    }
}

fn properties(properties: &Properties) -> [(&'static str, String); 10] {
    let date = |moment: Option<Timestamp>| {
        moment.map(|moment| moment.to_string().replace('T', " ").replace('Z', " +0000")).unwrap_or_default()
    };
    [
        ("Title", properties.title.clone()),
        ("Author", properties.author.clone()),
        ("Last Editor", properties.editor.clone()),
        ("Company", properties.company.clone()),
        ("Copyright", properties.copyright.clone()),
        ("Subject", properties.subject.clone()),
        ("Keywords", properties.keywords.join(", ")),
        ("Comment", properties.comment.clone()),
        ("Created", date(properties.created)),
        ("Last Modified", date(properties.modified)),
    ]
}

fn preview(text: &str) -> String {
    let start: String = text.chars().take_while(|character| !matches!(character, '\r' | '\n')).take(PREVIEW).collect();
    if start.is_empty() || start.len() == text.len() { start } else { start + "..." }
}
