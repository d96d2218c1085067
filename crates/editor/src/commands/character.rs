//! The looks of characters. Without a selection, a choice holds for what is typed next.

use docarc_model::{CharStyle, Color, Font, FontClass, Length, Script, Strike, Underline};

use super::typing::typing_style;
use super::{Command, Invocation, Outcome};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::history::Kind;

const USUAL_SIZE: f64 = 12.0;
const SIZES: [f64; 16] = [6.0, 8.0, 9.0, 10.0, 11.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0, 28.0, 36.0, 48.0, 72.0, 96.0];
/// Each name with its ink and its highlighter.
const COLORS: &[(&str, u32, u32)] = &[
    ("red", 0xd32f2f, 0xffb3ad),
    ("orange", 0xef7c00, 0xffd8a8),
    ("yellow", 0xc9a400, 0xffff00),
    ("green", 0x2e8b3d, 0xb9f0b4),
    ("blue", 0x1f66d0, 0xb8dcff),
    ("purple", 0x8e44ad, 0xe2c6f5),
    ("grey", 0x808080, 0xdddddd),
    ("black", 0x000000, 0x000000),
    ("white", 0xffffff, 0xffffff),
];

/// A command that turns a field to `on`, or back to its default.
macro_rules! toggle {
    ($name:literal, $title:literal, $field:ident = $on:expr) => {
        Command::format($name, $title, |editor, _| {
            let value = if style(editor).$field == $on { Default::default() } else { $on };
            restyle(editor, |style| style.$field = value)
        })
        .checked(|editor| style(editor).$field == $on)
    };
}

pub(super) const COMMANDS: &[Command] = &[
    toggle!("bold", "Bold", bold = true).keys(&["Ctrl-B"]),
    toggle!("italic", "Italic", italic = true).keys(&["Alt-I", "Ctrl-T", "Ctrl-I"]),
    Command::format("underline", "Underline", underline)
        .keys(&["Ctrl-U"])
        .checked(|editor| style(editor).underline != Underline::None),
    toggle!("strike", "Strike Through", strike = Strike::Single),
    toggle!("superscript", "Superscript", script = Script::Super),
    toggle!("subscript", "Subscript", script = Script::Sub),
    Command::format("font", "Font…", font).takes(&["family", "size"]),
    Command::format("bigger", "Bigger", |editor, _| resize(editor, true)).keys(&["Alt-="]),
    Command::format("smaller", "Smaller", |editor, _| resize(editor, false)).keys(&["Alt--"]),
    Command::format("color", "Text Colour…", |editor, call| color(editor, call, false)).takes(&["color"]),
    Command::format("highlight", "Highlight…", |editor, call| color(editor, call, true)).takes(&["color"]),
    Command::format("clear-format", "Clear Formatting", |editor, _| restyle(editor, clear)).keys(&["Ctrl-Space"]),
];

/// The style at the selection's start.
pub(super) fn style(editor: &Editor) -> CharStyle {
    editor.view().style(editor.text())
}

pub(super) fn restyle(editor: &mut Editor, change: impl Fn(&mut CharStyle)) -> Outcome {
    let (pending, primary, mut next) = (editor.view().pending, editor.view().primary().clone(), None);
    editor.edit(Kind::Other, |edit| {
        if primary.is_empty() {
            let base = pending.unwrap_or_else(|| typing_style(edit, &primary));
            next = Some(edit.tables_mut().styles.change_char(base, &change));
        }
        edit.for_each(|edit, selection| {
            if !selection.is_empty() {
                edit.restyle(selection, &change);
            }
            None
        });
    })?;
    editor.view_mut().pending = next;
    Ok(())
}

fn underline(editor: &mut Editor, _: &Invocation) -> Outcome {
    let line = if style(editor).underline == Underline::None { Underline::Single } else { Underline::None };
    restyle(editor, |style| style.underline = line)
}

/// What is content and not looks stays.
fn clear(style: &mut CharStyle) {
    let old = std::mem::take(style);
    (style.link, style.ruby, style.language) = (old.link, old.ruby, old.language);
}

fn resize(editor: &mut Editor, bigger: bool) -> Outcome {
    restyle(editor, |style| {
        let (size, mut sizes) = (style.size.map_or(USUAL_SIZE, Length::points), SIZES.into_iter());
        let next = if bigger { sizes.find(|&other| other > size) } else { sizes.rfind(|&other| other < size) };
        style.size = Some(Length::from_points(next.unwrap_or(size)));
    })
}

fn font(editor: &mut Editor, call: &Invocation) -> Outcome {
    let old = style(editor);
    let family = old.font.map(|font| editor.text().tables().styles[font].family.clone()).unwrap_or_default();
    if call.arguments.is_empty() {
        let size = old.size.map(|size| size.points().to_string()).unwrap_or_default();
        let dialog = Dialog::new("Font").line("The terminal shows its own font. An empty field changes nothing.");
        return editor.ask(
            dialog.text("family", "Family", family).text("size", "Size in points", size).confirm("OK", call.clone()),
        );
    }
    let size = call.number("size", 1.0, 1638.0)?.map(Length::from_points);
    let styles = &mut editor.buffer_mut().text.tables_mut().styles;
    let font = call.get("family").map(str::trim).filter(|family| !family.is_empty()).map(|family| {
        let known = styles.fonts().find(|font| font.family.eq_ignore_ascii_case(family)).cloned();
        styles.intern_font(known.unwrap_or_else(|| Font::new(family, FontClass::Unknown)))
    });
    restyle(editor, |style| (style.font, style.size) = (font.or(style.font), size.or(style.size)))
}

fn color(editor: &mut Editor, call: &Invocation, behind: bool) -> Outcome {
    let Some(name) = call.get("color").map(|name| name.trim().to_lowercase()) else {
        let names = ["none"].into_iter().chain(COLORS.iter().map(|(name, ..)| *name));
        let items = names.map(|name| Item::new(name, "", Invocation::default().with("color", name)));
        let dialog = Dialog::new(if behind { "Highlight" } else { "Text Colour" }).text("color", "Name or #rrggbb", "");
        return editor.ask(dialog.list(items).confirm("OK", call.clone()));
    };
    let named =
        COLORS.iter().find(|(known, ..)| *known == name).map(|&(_, ink, marker)| if behind { marker } else { ink });
    let color = named.map(Color::from_rgb).or_else(|| Color::from_hex(name.trim_start_matches('#')));
    super::require(color.is_some() || name == "none", "Choose a colour from the list, or type one such as #1f66d0.")?;
    restyle(editor, |style| *if behind { &mut style.background } else { &mut style.color } = color)
}
