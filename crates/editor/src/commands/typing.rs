//! Typing, deleting and undoing.

use docarc_model::{Block, CharStyleId, LINE_BREAK, OBJECT, PAGE_BREAK, Paragraph};
use unicode_segmentation::UnicodeSegmentation;

use super::{Command, Invocation, Outcome, paragraph, require, table, writable};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Edit, Position, Selection, Text};

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("undo", "Undo", |editor, _| travel(editor, true)).keys(&["Ctrl-Z"]).when(|editor| {
        writable(editor).and(require(editor.buffer().history.can_travel(true), "There is nothing to undo."))
    }),
    Command::edit("redo", "Redo", |editor, _| travel(editor, false)).keys(&["Ctrl-Y", "Ctrl-Shift-Z"]).when(|editor| {
        writable(editor).and(require(editor.buffer().history.can_travel(false), "There is nothing to redo."))
    }),
    Command::edit("insert-text", "Type Text", |editor, call| type_text(editor, call.get("text").unwrap_or("")))
        .takes(&["text"]),
    Command::edit("new-paragraph", "New Paragraph", new_paragraph).keys(&["Enter", "Ctrl-J"]),
    Command::edit("line-break", "Line Break", line_break).keys(&["Alt-Enter", "Shift-Enter"]),
    Command::edit("page-break", "Page Break", |editor, _| type_mark(editor, PAGE_BREAK)),
    Command::view("tab", "Tab, Next Cell or Deeper Item", |editor, _| tab(editor, true)).keys(&["Tab"]),
    Command::view("back-tab", "Previous Cell or Shallower Item", |editor, _| tab(editor, false)).keys(&["Shift-Tab"]),
    Command::edit("delete-backward", "Delete Backward", |editor, _| delete(editor, false, Text::next_character))
        .keys(&["Backspace", "Ctrl-H"]),
    Command::edit("delete-forward", "Delete Forward", |editor, _| delete(editor, true, Text::next_character))
        .keys(&["Delete"]),
    Command::edit("delete-word-backward", "Delete Word Backward", |editor, _| delete(editor, false, Text::next_word))
        .keys(&["Alt-Backspace", "Ctrl-Backspace"]),
    Command::edit("delete-word-forward", "Delete Word Forward", |editor, _| delete(editor, true, Text::next_word))
        .keys(&["Ctrl-Delete"]),
];

fn travel(editor: &mut Editor, back: bool) -> Outcome {
    editor.travel(back);
    Ok(())
}

/// The style for text typed over a selection. Links, reading guides and hidden text do not spread from their edges.
pub(super) fn typing_style(edit: &mut Edit<'_>, selection: &Selection) -> CharStyleId {
    let (style, is_inside) = edit.style_at(selection);
    edit.tables_mut().styles.change_char(style, |style| {
        if !is_inside {
            if style.link.take().is_some() {
                (style.color, style.underline, style.name) = Default::default();
            }
            (style.ruby, style.hidden) = (None, false);
        }
    })
}

/// Deletes each selection, and lets `insert` fill its place in the style of typing there.
pub(super) fn replace_selections(
    editor: &mut Editor,
    kind: Kind,
    insert: impl Fn(&mut Edit<'_>, &Position, CharStyleId) -> Position,
) -> Outcome {
    let pending = editor.view().pending;
    editor.edit(kind, |edit| {
        edit.for_each(|edit, selection| {
            let style = pending.unwrap_or_else(|| typing_style(edit, selection));
            let at = edit.delete(selection);
            Some(insert(edit, &at, style))
        });
    })
}

fn type_text(editor: &mut Editor, text: &str) -> Outcome {
    // Undo takes back a word at a time.
    if text.starts_with([' ', '、', '。']) {
        editor.buffer_mut().history.end_run();
    }
    let (pending, overwritten) =
        (editor.view().pending, if editor.overwrites { text.graphemes(true).count() } else { 0 });
    editor.edit(Kind::Typing, |edit| {
        edit.for_each(|edit, selection| {
            let selection =
                if selection.is_empty() { &typed_over(edit, &selection.head, overwritten) } else { selection };
            let (style, at) = (pending.unwrap_or_else(|| typing_style(edit, selection)), edit.delete(selection));
            Some(edit.insert_text(&at, text, style))
        });
    })
}

/// So many characters from a cursor on. Tabs, breaks and objects are never overwritten.
fn typed_over(text: &Text, at: &Position, count: usize) -> Selection {
    let rest = text.paragraph(&at.path).text()[at.offset..].graphemes(true).take(count);
    let plain = rest.take_while(|character| *character != OBJECT && !character.starts_with(char::is_control));
    Selection::within(&at.path, at.offset..at.offset + plain.map(str::len).sum::<usize>())
}

fn type_mark(editor: &mut Editor, mark: char) -> Outcome {
    replace_selections(editor, Kind::Other, |edit, at, style| {
        let mut content = Paragraph::default();
        content.push_text(mark.encode_utf8(&mut [0; 4]), style);
        edit.replace(&at.path, at.offset..at.offset, &content)
    })
}

fn line_break(editor: &mut Editor, call: &Invocation) -> Outcome {
    if editor.text().is_plain() { new_paragraph(editor, call) } else { type_mark(editor, LINE_BREAK) }
}

/// An empty item ends its list, and body text follows a heading.
fn new_paragraph(editor: &mut Editor, _: &Invocation) -> Outcome {
    let indents = editor.view().options.auto_indent;
    replace_selections(editor, Kind::Other, |edit, at, style| {
        let paragraph = edit.paragraph(&at.path);
        let (look, length) = (edit.tables().styles[paragraph.style], paragraph.text().len());
        if look.list.is_some() && length == 0 {
            edit.restyle_paragraph(&at.path, |style| paragraph::shift_item(style, false));
            return at.clone();
        }
        let next = edit.split(at, style);
        if look.heading > 0 && at.offset == length {
            paragraph::set_heading(edit, &next.path, 0);
        }
        if indents { indent_like(edit, at, &next) } else { next }
    })
}

/// Starts a new line with the blanks of the one that was ended, which keeps none if they were all that it had.
fn indent_like(edit: &mut Edit<'_>, ended: &Position, next: &Position) -> Position {
    let line = edit.paragraph(&ended.path);
    let (rest, mut indent) = (line.text().trim_start_matches([' ', '\t', '\u{3000}']).len(), Paragraph::default());
    let blanks = line.slice(0..line.text().len() - rest);
    blanks.spans().for_each(|span| indent.push_text(span.text, span.style));
    if rest == 0 {
        edit.replace(&ended.path, 0..ended.offset, &Paragraph::default());
    }
    edit.replace(&next.path, 0..0, &indent)
}

fn tab(editor: &mut Editor, forward: bool) -> Outcome {
    let selection = editor.view().primary();
    let is_item = paragraph::style(editor).list.is_some() && selection.start().offset == 0;
    if selection.head.cell().is_some() {
        table::next_cell(editor, forward)
    } else if !forward || is_item || selection.anchor.path != selection.head.path {
        editor.run(&Invocation::new(if forward { "indent" } else { "outdent" }))
    } else {
        editor.run(&Invocation::new("insert-text").with("text", '\t'))
    }
}

fn delete(editor: &mut Editor, forward: bool, reach: fn(&Text, &Position, bool) -> Position) -> Outcome {
    // The short lines of a rectangle have nothing in it to delete.
    let has_selection = super::clipboard::has_selection(editor).is_ok();
    editor.edit(Kind::Deleting, |edit| {
        edit.for_each(|edit, selection| {
            if has_selection && selection.is_empty() {
                return None;
            }
            let at = &selection.head;
            let target = if selection.is_empty() { reach(edit, at, forward) } else { selection.anchor.clone() };
            if selection.is_empty() && (target.path != at.path || target == *at) {
                return delete_at_edge(edit, at, target, forward);
            }
            Some(edit.delete(&Selection { anchor: at.clone(), head: target }))
        });
    })
}

/// At a paragraph's edge, what goes is its list label, a paragraph mark or a section break, but never a cell's wall.
fn delete_at_edge(edit: &mut Edit<'_>, at: &Position, target: Position, forward: bool) -> Option<Position> {
    let paragraph = edit.paragraph(&at.path);
    let is_empty = paragraph.is_empty();
    if !forward && edit.tables().styles[paragraph.style].list.is_some() {
        edit.restyle_paragraph(&at.path, paragraph::leave_list);
        return None;
    }
    let mut beside = at.path.clone();
    let index = beside.last_mut()?;
    *index = if forward { *index + 1 } else { index.checked_sub(1)? };
    match edit.block(&beside)? {
        Block::Paragraph(_) => Some(edit.delete(&Selection { anchor: at.clone(), head: target })),
        Block::Table(_) if is_empty && target != *at => {
            edit.replace_blocks(&at.path, 1, Vec::new());
            Some(if forward { at.clone() } else { target })
        }
        Block::Table(_) => Some(target),
        _ => {
            edit.replace_blocks(&beside, 1, Vec::new());
            None
        }
    }
}
