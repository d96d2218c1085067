//! Alignment, indents, lists, headings and spacing.

use docarc_model::{
    Alignment, Length, LineSpacing, List, ListId, ListItem, ListLevel, NumberFormat, Paragraph, ParagraphStyle,
};

use super::{Command, Invocation, Outcome};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Edit, Position, Selection, Text};

const STEP: Length = Length::from_points(36.0);
const HANG: Length = Length::from_points(-18.0);
const HEADING_SIZES: [f64; 3] = [24.0, 18.0, 14.0];
pub(super) const MOST_POINTS: f64 = 1584.0;

macro_rules! alignment {
    ($name:literal, $title:literal, $key:literal, $value:ident) => {
        Command::format($name, $title, |editor, _| restyle(editor, |style| style.alignment = Alignment::$value))
            .checked(|editor| style(editor).alignment == Alignment::$value)
            .keys(&[$key])
    };
}

macro_rules! heading {
    ($name:literal, $title:literal, $key:literal, $level:literal) => {
        Command::format($name, $title, |editor, _| each(editor, |edit, path| set_heading(edit, path, $level)))
            .checked(|editor| style(editor).heading == $level)
            .keys(&[$key])
    };
}

pub(super) const COMMANDS: &[Command] = &[
    alignment!("align-left", "Align Left", "Alt-L", Start),
    alignment!("align-center", "Centre", "Alt-C", Center),
    alignment!("align-right", "Align Right", "Alt-R", End),
    alignment!("justify", "Justify", "Alt-J", Justify),
    Command::format("bullets", "Bulleted List", |editor, _| toggle_list(editor, true))
        .checked(|editor| has_bullet(editor.text(), &style(editor)) == Some(true))
        .keys(&["Alt-8"]),
    Command::format("numbers", "Numbered List", |editor, _| toggle_list(editor, false))
        .checked(|editor| has_bullet(editor.text(), &style(editor)) == Some(false))
        .keys(&["Alt-7"]),
    Command::edit("indent", "Indent More", |editor, _| each(editor, |edit, path| shift(edit, path, true)))
        .keys(&["Alt-."]),
    Command::edit("outdent", "Indent Less", |editor, _| each(editor, |edit, path| shift(edit, path, false)))
        .keys(&["Alt-,"]),
    heading!("body-text", "Body Text", "Alt-0", 0),
    heading!("heading-1", "Heading 1", "Alt-1", 1),
    heading!("heading-2", "Heading 2", "Alt-2", 2),
    heading!("heading-3", "Heading 3", "Alt-3", 3),
    Command::format("spacing", "Indents and Spacing…", spacing)
        .takes(&["left", "first", "right", "before", "after", "lines"]),
];

/// The style of the selection's first paragraph.
pub(super) fn style(editor: &Editor) -> ParagraphStyle {
    let text = editor.text();
    text.tables().styles[text.paragraph(&editor.view().primary().start().path).style]
}

pub(super) fn each(editor: &mut Editor, change: impl Fn(&mut Edit<'_>, &[usize])) -> Outcome {
    let pending = editor.view().pending;
    editor.edit(Kind::Other, |edit| edit.selected_paragraphs().iter().for_each(|path| change(edit, path)))?;
    editor.view_mut().pending = pending;
    Ok(())
}

fn restyle(editor: &mut Editor, change: impl Fn(&mut ParagraphStyle)) -> Outcome {
    each(editor, |edit, path| edit.restyle_paragraph(path, &change))
}

/// Formatting is resolved, so a heading's look is applied with its level.
pub(super) fn set_heading(edit: &mut Edit<'_>, path: &[usize], level: u8) {
    if edit.tables().styles[edit.paragraph(path).style].heading == level {
        return;
    }
    let size = level.checked_sub(1).map(|index| Length::from_points(HEADING_SIZES[usize::from(index)]));
    edit.restyle_paragraph(path, |style| {
        (style.heading, style.name, style.keep_with_next) = (level, None, level > 0);
        (style.space_before, style.space_after) =
            (size.unwrap_or_default().scaled(0.5), size.unwrap_or_default().scaled(0.25));
    });
    let whole = Selection { anchor: Position::new(path, 0), head: edit.end_of(path) };
    edit.restyle(&whole, &|style| (style.bold, style.size) = (level > 0, size));
}

/// Whether a list item has a bullet, and not a number.
fn has_bullet(text: &Text, style: &ParagraphStyle) -> Option<bool> {
    style.list.map(|item| text.tables()[item.list].level(item.level).format == NumberFormat::Bullet)
}

pub(super) fn leave_list(style: &mut ParagraphStyle) {
    (style.list, style.start_indent, style.first_line_indent) = Default::default();
}

fn enter_list(style: &mut ParagraphStyle, list: ListId, level: u8) {
    let item = ListItem::new(list, level);
    (style.list, style.start_indent, style.first_line_indent) =
        (Some(item), STEP.scaled(f64::from(item.level + 1)), HANG);
}

pub(super) fn shift_item(style: &mut ParagraphStyle, deeper: bool) {
    match style.list {
        Some(item) if deeper => enter_list(style, item.list, item.level + 1),
        Some(item) if item.level > 0 => enter_list(style, item.list, item.level - 1),
        Some(_) => leave_list(style),
        None if deeper && (style.start_indent + STEP).points() > MOST_POINTS => {}
        None => style.start_indent = (style.start_indent + if deeper { STEP } else { -STEP }).max(Length::ZERO),
    }
}

/// Plain text is indented with a tab.
fn shift(edit: &mut Edit<'_>, path: &[usize], deeper: bool) {
    if !edit.is_plain() {
        return edit.restyle_paragraph(path, |style| shift_item(style, deeper));
    }
    let text = edit.paragraph(path).text();
    let blank = if text.starts_with('\t') { 1 } else { text.bytes().take(8).take_while(|&byte| byte == b' ').count() };
    edit.replace(path, 0..if deeper { 0 } else { blank }, &Paragraph::plain(if deeper { "\t" } else { "" }));
}

fn new_list(bullets: bool) -> List {
    let numbers = [NumberFormat::Decimal, NumberFormat::LowerLetter, NumberFormat::LowerRoman];
    let level = |level: u8| match bullets {
        true => ListLevel::bullet(["•", "◦", "▪"][usize::from(level % 3)]),
        false => ListLevel::numbered(numbers[usize::from(level % 3)], level),
    };
    List::new((0..List::MAX_LEVELS).map(level).collect())
}

/// New items go on with a list of their kind just above.
fn toggle_list(editor: &mut Editor, bullets: bool) -> Outcome {
    let text = editor.text();
    if has_bullet(text, &style(editor)) == Some(bullets) {
        return restyle(editor, leave_list);
    }
    let above = text.neighbour(&editor.view().primary().start().path, false);
    let above = above.map(|path| text.tables().styles[text.paragraph(&path).style]);
    let known = above.filter(|style| has_bullet(text, style) == Some(bullets)).and_then(|style| style.list);
    let list =
        known.map_or_else(|| editor.buffer_mut().text.tables_mut().add_list(new_list(bullets)), |item| item.list);
    restyle(editor, |style| enter_list(style, list, style.list.map_or(0, |item| item.level)))
}

fn measures(style: &mut ParagraphStyle) -> [(&'static str, &'static str, &mut Length); 5] {
    [
        ("left", "Left indent", &mut style.start_indent),
        ("first", "First line", &mut style.first_line_indent),
        ("right", "Right indent", &mut style.end_indent),
        ("before", "Space before", &mut style.space_before),
        ("after", "Space after", &mut style.space_after),
    ]
}

fn spacing(editor: &mut Editor, call: &Invocation) -> Outcome {
    let mut old = style(editor);
    if call.arguments.is_empty() {
        let mut dialog = Dialog::new("Indents and Spacing").line("In points, of which 72 make an inch.");
        for (parameter, label, length) in measures(&mut old) {
            dialog = dialog.text(parameter, label, length.points().to_string());
        }
        let lines = match old.line_spacing {
            LineSpacing::Single => "1".into(),
            LineSpacing::Percent(percent) => (f64::from(percent) / 100.0).to_string(),
            _ => String::new(),
        };
        return editor.ask(dialog.text("lines", "Line spacing", lines).confirm("OK", call.clone()));
    }
    let given = measures(&mut old).into_iter().map(|(parameter, ..)| call.number(parameter, -MOST_POINTS, MOST_POINTS));
    let (given, lines) = (given.collect::<Result<Vec<_>, _>>()?, call.number("lines", 0.25, 10.0)?);
    restyle(editor, |style| {
        for ((.., length), points) in measures(style).into_iter().zip(&given) {
            *length = points.map_or(*length, Length::from_points);
        }
        style.line_spacing = lines.map_or(style.line_spacing, LineSpacing::multiple);
    })
}
