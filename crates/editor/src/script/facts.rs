//! The properties of `doc`.

use docarc_model::{Alignment, Block, Color, NameId, Script, Strike, Underline};
use docarc_script::Value;

use super::calls::spelling;
use crate::commands;
use crate::editor::Editor;
use crate::text::{Position, Selection, plain_text};

type Fact = fn(&mut Editor) -> Value;

pub(super) const FACTS: &[(&str, Fact)] = &[
    ("text", |editor| lines(editor).collect::<Vec<_>>().join("\n").into()),
    ("lines", |editor| list(lines(editor))),
    ("line", |editor| line(editor).into()),
    ("word", |editor| selected(editor, &editor.text().word_at(cursor(editor))).into()),
    ("character", character),
    ("selection", |editor| selected(editor, editor.view().primary()).into()),
    ("selections", |editor| list(editor.view().selections.iter().map(|selection| selected(editor, selection)))),
    ("line_number", |editor| (cursor(editor).path[0] + 1).into()),
    ("line_count", |editor| editor.text().len().into()),
    ("column", |editor| (line(editor)[..cursor(editor).offset].chars().count() + 1).into()),
    ("at_start", |editor| (*cursor(editor) == editor.text().start()).into()),
    ("at_end", |editor| (*cursor(editor) == editor.text().end()).into()),
    ("at_line_start", |editor| (cursor(editor).offset == 0).into()),
    ("at_line_end", |editor| (cursor(editor).offset == line(editor).len()).into()),
    ("in_table", |editor| cursor(editor).cell().is_some().into()),
    ("style", style),
    ("counts", counts),
    ("properties", properties),
    ("name", |editor| editor.buffer().name.as_str().into()),
    ("path", |editor| editor.buffer().path().map(|path| path.display().to_string()).unwrap_or_default().into()),
    ("format", |editor| editor.buffer().format.as_str().into()),
    ("encoding", |editor| editor.text().tables().origin.as_ref().map_or("", |origin| origin.encoding.name()).into()),
    ("eol", |editor| editor.text().tables().origin.as_ref().map_or("", |origin| origin.line_end.name()).into()),
    ("is_plain", |editor| editor.text().is_plain().into()),
    ("is_modified", |editor| editor.buffer().is_modified().into()),
    ("losses", |editor| list(editor.buffer().skipped.losses().iter().map(ToString::to_string))),
    ("results", results),
    ("message", |editor| editor.message.as_str().into()),
    ("clipboard", |editor| editor.clipboard.as_ref().map_or("", |clipboard| &clipboard.text).into()),
    ("documents", |editor| list(editor.buffers.iter().map(|buffer| buffer.name.as_str()))),
    ("number", |editor| (editor.current() + 1).into()),
    ("commands", |_| list(commands::all().map(|command| spelling(command.name)))),
];

fn list(items: impl Iterator<Item = impl Into<Value>>) -> Value {
    Value::List(items.map(Into::into).collect())
}

fn map<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    Value::Map(entries.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
}

fn cursor(editor: &Editor) -> &Position {
    editor.view().cursor()
}

fn line(editor: &Editor) -> &str {
    editor.text().paragraph(&cursor(editor).path).text()
}

fn lines(editor: &Editor) -> impl Iterator<Item = String> {
    let blocks = (0..editor.text().len()).filter_map(|index| editor.text().block(&[index]));
    blocks.map(|block: &Block| plain_text(std::slice::from_ref(block)))
}

fn selected(editor: &Editor, selection: &Selection) -> String {
    plain_text(&editor.text().selected_blocks(selection))
}

fn character(editor: &mut Editor) -> Value {
    let (at, next) = (cursor(editor), editor.text().next_character(cursor(editor), true));
    if next.path == at.path { &line(editor)[at.offset..next.offset] } else { "\n" }.into()
}

fn style(editor: &mut Editor) -> Value {
    let (text, view) = (editor.text(), editor.view());
    let styles = &text.tables().styles;
    let letters = view.style(text);
    let paragraph = &styles[text.paragraph(&view.primary().start().path).style];
    let name = |id: Option<NameId>| id.map_or("", |id| &styles[id]).into();
    let color = |color: Option<Color>| {
        color.map(|Color { red, green, blue }| format!("#{red:02x}{green:02x}{blue:02x}")).unwrap_or_default().into()
    };
    let alignment = match paragraph.alignment {
        Alignment::Center => "center",
        Alignment::End => "right",
        Alignment::Justify => "justify",
        _ => "left",
    };
    map([
        ("bold", letters.bold.into()),
        ("italic", letters.italic.into()),
        ("underline", (letters.underline != Underline::None).into()),
        ("strike", (letters.strike != Strike::default()).into()),
        ("superscript", (letters.script == Script::Super).into()),
        ("subscript", (letters.script == Script::Sub).into()),
        ("hidden", letters.hidden.into()),
        ("family", letters.font.map_or("", |font| &styles[font].family).into()),
        ("size", Value::Number(letters.size.map_or(0.0, |size| size.points()))),
        ("color", color(letters.color)),
        ("highlight", color(letters.background)),
        ("link", name(letters.link)),
        ("language", name(letters.language)),
        ("name", name(paragraph.name)),
        ("heading", usize::from(paragraph.heading).into()),
        ("alignment", alignment.into()),
        ("list_level", paragraph.list.map_or(0, |item| usize::from(item.level) + 1).into()),
    ])
}

fn results(editor: &mut Editor) -> Value {
    list(editor.results.iter().flat_map(|results| &results.hits).map(|hit| {
        let [before, found, after] = hit.excerpt.each_ref().map(|part| part.as_str().into());
        map([("place", hit.label.as_str().into()), ("before", before), ("text", found), ("after", after)])
    }))
}

fn counts(editor: &mut Editor) -> Value {
    let counts = editor.buffer_mut().text.export(|document| document.counts());
    let counts = [("words", counts.words), ("characters", counts.characters), ("paragraphs", counts.paragraphs)];
    map(counts.map(|(name, count)| (name, Value::Integer(count.try_into().unwrap_or(i64::MAX)))))
}

fn properties(editor: &mut Editor) -> Value {
    let properties = &editor.text().tables().properties;
    let texts = [
        ("title", &properties.title),
        ("author", &properties.author),
        ("company", &properties.company),
        ("copyright", &properties.copyright),
        ("subject", &properties.subject),
        ("comment", &properties.comment),
    ];
    let keywords = ("keywords", list(properties.keywords.iter().map(String::as_str)));
    map(texts.map(|(name, text)| (name, text.as_str().into())).into_iter().chain([keywords]))
}
