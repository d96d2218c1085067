//! Bookmarks. Their table only grows, so one that changes is added anew, and its markers then point to that entry.

use std::collections::HashMap;

use docarc_model::{Bookmark, BookmarkId, CharStyleId, Inline, OBJECT, Paragraph, Styles};

use super::{Command, Invocation, Outcome, Refusal, require};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Edit, Position, Selection, Text};

const LONGEST_DEFAULT_NAME: usize = 30;
const NO_BOOKMARKS: &str = "There are no bookmarks. Go > Add Bookmark makes one.";
const NO_PARENT: &str = "nothing";

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("add-bookmark", "Add Bookmark…", add).keys(&["Alt-Shift-M", "Ctrl-F2"]).takes(&["name", "parent"]),
    Command::view("bookmarks", "Bookmarks…", go).keys(&["Alt-'"]).takes(&["name"]),
    Command::view("next-bookmark", "Next Bookmark", |editor, _| step(editor, true)).keys(&["F2"]),
    Command::view("previous-bookmark", "Previous Bookmark", |editor, _| step(editor, false)).keys(&["Shift-F2"]),
    Command::edit("change-bookmark", "Rename or Move Bookmark…", change).takes(&["name", "new-name", "parent"]),
    Command::edit("remove-bookmark", "Remove Bookmark…", remove).takes(&["name"]),
];

/// A bookmark that stands in the body.
struct Placed {
    id: BookmarkId,
    name: String,
    selection: Selection,
    /// The index of its nearest ancestor that is placed too.
    parent: Option<usize>,
}

/// In reading order.
fn placed(text: &Text) -> Vec<Placed> {
    let (table, mut all) = (&text.tables().bookmarks, Vec::<Placed>::new());
    let mut indexes = vec![None; table.len()];
    text.visit(if table.is_empty() { 0 } else { text.len() }, &mut |path, paragraph| {
        let mut offset = 0;
        for span in paragraph.spans() {
            offset += span.text.len();
            match span.inline {
                Some(Inline::BookmarkStart(id)) if indexes[id.index()].is_none() => {
                    indexes[id.index()] = Some(all.len());
                    let (name, selection) =
                        (table[id.index()].name.clone(), Selection::at(Position::new(path, offset)));
                    all.push(Placed { id, name, selection, parent: None });
                }
                Some(Inline::BookmarkEnd(id)) if let Some(index) = indexes[id.index()] => {
                    all[index].selection.head = Position::new(path, offset);
                }
                _ => {}
            }
        }
    });
    // Parents come first in the table, so one pass finds for each entry the nearest that is placed.
    for (entry, bookmark) in table.iter().enumerate() {
        let parent = bookmark.parent.and_then(|parent| indexes[parent.index()]);
        match indexes[entry] {
            Some(index) => all[index].parent = parent,
            None => indexes[entry] = parent,
        }
    }
    all
}

/// The descendants of a bookmark, or all bookmarks, each after its parent and with its depth.
fn outline(all: &[Placed], root: Option<usize>) -> Vec<(usize, usize)> {
    let mut children: HashMap<_, Vec<_>> = HashMap::new();
    all.iter().enumerate().rev().for_each(|(index, placed)| children.entry(placed.parent).or_default().push(index));
    let below = |parent, depth| children.get(&parent).into_iter().flatten().map(move |&child| (child, depth));
    let (mut waiting, mut order): (Vec<_>, _) = (below(root, 0).collect(), Vec::new());
    while let Some((index, depth)) = waiting.pop() {
        order.push((index, depth));
        waiting.extend(below(Some(index), depth + 1));
    }
    order
}

fn named(all: &[Placed], name: &str) -> Result<usize, Refusal> {
    all.iter().position(|placed| placed.name == name).ok_or_else(|| format!("There is no bookmark {name:?}.").into())
}

fn given_parent(all: &[Placed], call: &Invocation) -> Result<Option<usize>, Refusal> {
    let is_none = |name: &str| name == NO_PARENT && named(all, name).is_err();
    call.given("parent").filter(|name| !is_none(name)).map(|name| named(all, name)).transpose()
}

fn free_name<'a>(all: &[Placed], name: &'a str) -> Result<&'a str, Refusal> {
    require(!name.trim().is_empty(), "Type a name.")?;
    require(named(all, name.trim()).is_err(), "Another bookmark has this name.").map(|()| name.trim())
}

fn choose_parent(dialog: Dialog, all: &[Placed], present: Option<usize>) -> Dialog {
    let names: Vec<_> =
        [NO_PARENT].into_iter().chain(outline(all, None).into_iter().map(|(index, _)| &*all[index].name)).collect();
    dialog.choice("parent", "Under", present.map_or(NO_PARENT, |index| &all[index].name), &names)
}

fn list(editor: &Editor, all: &[Placed]) -> Result<Dialog, Refusal> {
    require(!all.is_empty(), NO_BOOKMARKS)?;
    let order = outline(all, None);
    let items = order.iter().map(|&(index, depth)| {
        let (name, line) = (&all[index].name, all[index].selection.anchor.path[0] + 1);
        Item::new("  ".repeat(depth.min(20)) + name, format!("line {line}"), Invocation::default().with("name", name))
    });
    let nearest = all.iter().rposition(|placed| placed.selection.anchor <= *editor.view().cursor());
    let chosen = order.iter().position(|(index, _)| Some(*index) == nearest).unwrap_or(0);
    Ok(Dialog { chosen, ..Dialog::new("Bookmarks").text("name", "Name", "").list(items) })
}

fn insert_marker(edit: &mut Edit<'_>, at: &Position, marker: Inline) {
    let mut content = Paragraph::default();
    content.push_inline(marker, edit.style_at(&Selection::at(at.clone())).0);
    edit.replace(&at.path, at.offset..at.offset, &content);
}

fn add(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (all, selection) = (placed(editor.text()), editor.view().primary().clone());
    let Some(name) = call.get("name") else {
        let line = editor.text().paragraph(&selection.start().path).text();
        let text = super::find::selected_text(editor).unwrap_or(line).trim_start().lines().next().unwrap_or_default();
        let name = text.chars().take(LONGEST_DEFAULT_NAME).collect::<String>().replace(OBJECT, "");
        let dialog = choose_parent(Dialog::new("Add Bookmark").text("name", "Name", name.trim()), &all, None);
        return editor.ask(dialog.confirm("Add", call.clone()));
    };
    let mut bookmark = Bookmark::new(free_name(&all, name)?);
    bookmark.parent = given_parent(&all, call)?.map(|parent| all[parent].id);
    editor.edit(Kind::Other, |edit| {
        let id = edit.tables_mut().add_bookmark(bookmark);
        if !selection.is_empty() {
            insert_marker(edit, selection.end(), Inline::BookmarkEnd(id));
        }
        insert_marker(edit, selection.start(), Inline::BookmarkStart(id));
    })?;
    if editor.text().is_plain() {
        editor.say("Plain text cannot store a bookmark, so it lasts until the document is closed.");
    }
    Ok(())
}

fn visit(editor: &mut Editor, placed: &Placed) -> Outcome {
    editor.leave_trace();
    editor.say(format!("Bookmark: {}", placed.name));
    editor.visit(&editor.buffer().place(placed.selection.clone()))
}

fn go(editor: &mut Editor, call: &Invocation) -> Outcome {
    let all = placed(editor.text());
    let Some(name) = call.get("name") else {
        let dialog = list(editor, &all)?.button("Go", call.clone()).button("Edit…", Invocation::new("change-bookmark"));
        return editor.ask(dialog.confirm("Remove", Invocation::new("remove-bookmark")));
    };
    visit(editor, &all[named(&all, name)?])
}

fn step(editor: &mut Editor, forward: bool) -> Outcome {
    let (all, here) = (placed(editor.text()), editor.view().primary().start());
    let next = match forward {
        true => all.iter().find(|placed| placed.selection.anchor > *here).or(all.first()),
        false => all.iter().rfind(|placed| placed.selection.anchor < *here).or(all.last()),
    };
    visit(editor, next.ok_or(NO_BOOKMARKS)?)
}

/// Points the markers of these bookmarks to other entries, or to none.
fn swap_markers(edit: &mut Edit<'_>, ids: &HashMap<BookmarkId, Option<BookmarkId>>) {
    let swap = |inline| match inline {
        Inline::BookmarkStart(id) if let Some(new) = ids.get(&id) => new.map(Inline::BookmarkStart),
        Inline::BookmarkEnd(id) if let Some(new) = ids.get(&id) => new.map(Inline::BookmarkEnd),
        other => Some(other),
    };
    let paths = edit.paths_where(|paragraph| {
        paragraph.spans().filter_map(|span| span.inline).any(|inline| swap(inline) != Some(inline))
    });
    paths.iter().for_each(|path| edit.map_inlines(path, swap));
}

fn rename_links(edit: &mut Edit<'_>, old: &str, new: &str) {
    let (styles, old) = (&edit.tables().styles, format!("#{old}"));
    let is_linked = |styles: &Styles, id: CharStyleId| styles[id].link.is_some_and(|link| styles[link] == old);
    for path in edit.paths_where(|paragraph| paragraph.spans().any(|span| is_linked(styles, span.style))) {
        edit.rewrite(&path, 0..edit.end_of(&path).offset, |runs, tables| {
            let (mut runs, link) = (runs.clone(), tables.styles.intern_name(&format!("#{new}")));
            runs.restyle(|id| {
                if is_linked(&tables.styles, id) {
                    tables.styles.change_char(id, |style| style.link = Some(link))
                } else {
                    id
                }
            });
            runs
        });
    }
}

fn change(editor: &mut Editor, call: &Invocation) -> Outcome {
    let all = placed(editor.text());
    let Some(name) = call.get("name") else { return editor.ask(list(editor, &all)?.confirm("Edit…", call.clone())) };
    let index = named(&all, name)?;
    if call.get("new-name").or(call.get("parent")).is_none() {
        let dialog = choose_parent(Dialog::new("Bookmark").text("new-name", "Name", name), &all, all[index].parent);
        return editor.ask(dialog.confirm("OK", call.clone()));
    }
    let new_name =
        call.get("new-name").filter(|new| new.trim() != name).map_or(Ok(name), |new| free_name(&all, new))?;
    let parent = if call.get("parent").is_some() { given_parent(&all, call)? } else { all[index].parent };
    let family: Vec<_> =
        [index].into_iter().chain(outline(&all, Some(index)).into_iter().map(|(index, _)| index)).collect();
    require(parent.is_none_or(|parent| !family.contains(&parent)), "A bookmark cannot go under itself.")?;
    editor.edit_everywhere(|edit| {
        let mut ids = HashMap::new();
        for member in family {
            let mut bookmark = Bookmark::new(if member == index { new_name } else { &all[member].name });
            let parent = if member == index { parent } else { all[member].parent }.map(|parent| all[parent].id);
            bookmark.parent = parent.and_then(|parent| ids.get(&parent).copied().unwrap_or(Some(parent)));
            ids.insert(all[member].id, Some(edit.tables_mut().add_bookmark(bookmark)));
        }
        swap_markers(edit, &ids);
        rename_links(edit, name, new_name);
    })
}

/// Its children move up.
fn remove(editor: &mut Editor, call: &Invocation) -> Outcome {
    let all = placed(editor.text());
    let Some(name) = call.get("name") else { return editor.ask(list(editor, &all)?.confirm("Remove", call.clone())) };
    let id = all[named(&all, name)?].id;
    editor.edit_everywhere(|edit| swap_markers(edit, &HashMap::from([(id, None)])))
}
