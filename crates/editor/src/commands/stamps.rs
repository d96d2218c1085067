//! Dates and times, templates, and the files that were open lately.

use std::path::{Path, PathBuf};

use docarc::{Existing, ReadOptions, Registry, Shape};
use docarc_tools::{Pattern, PatternOptions, Replacement};
use jiff::ZonedDateTime;

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, Refusal, files, find, require, rewrite};
use crate::buffer::Buffer;
use crate::candidates::{Candidate, Typing};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::file::{self, Loaded, PLAIN, RICH, name_of};
use crate::history::Kind;
use crate::stored::Recent;

const DATE: &str = "%Y-%m-%d";
const TIME: &str = "%H:%M";
const FORMATS: [&str; 9] = [
    DATE,
    TIME,
    "%Y-%m-%d %H:%M",
    "%-d %B %Y",
    "%B %-d, %Y",
    "%A, %-d %B %Y",
    "%Y年%-m月%-d日",
    "%-I:%M %p",
    "%Y-%m-%dT%H:%M:%S%:z",
];
const TEMPLATES: &str = "templates";
const CURSOR: &str = "{{cursor}}";
const LITERAL: PatternOptions =
    PatternOptions { literal: true, ignore_case: false, whole_words: false, whole_lines: false };

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("date-stamp", "Date or Time…", date_stamp).takes(&["format"]),
    Command::application("new-from-template", "New from Template…", new_from_template).takes(&["name"]),
    Command::window("save-as-template", "Save as Template…", save_as_template).takes(&["name", "overwrite"]),
    Command::application("open-recent", "Open Recent…", open_recent).keys(&["Alt-Shift-O"]).takes(&["number"]),
    Command::application("clear-recent", "Forget Recent Files", |editor, _| Ok(Recent::clear(&editor.state)?)),
];

fn now(format: &str) -> Result<String, Refusal> {
    jiff::fmt::strtime::format(format, &ZonedDateTime::now())
        .map_err(|error| format!("That is no format for dates: {error}").into())
}

fn date_stamp(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(format) = call.given("format") else {
        let offer = |format| Ok(Candidate::new(now(format)?, format, call.clone().with("format", format)));
        return editor.offer("Date", Typing::Closes, FORMATS.into_iter().map(offer).collect::<Result<_, Refusal>>()?);
    };
    let stamp = now(format)?;
    replace_selections(editor, Kind::Other, |edit, at, style| edit.insert_text(at, &stamp, style))
}

fn templates(editor: &Editor) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(editor.personal_file(TEMPLATES)).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).filter(|path| !name_of(path).starts_with('.')).collect();
    paths.sort();
    paths
}

/// HTML and Markdown are templates for their source.
fn read_template(path: &Path) -> docarc::Result<Loaded> {
    let is_source =
        Registry::new().format_for_path(path).is_ok_and(|format| format.shape == Shape::Text && format.name != RICH);
    Ok(Loaded { reference: None, ..Loaded::read(path, &file::read_options(is_source))? })
}

fn new_from_template(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (all, folder) = (templates(editor), editor.personal_file(TEMPLATES));
    let Some(name) = call.given("name") else {
        require(
            !all.is_empty(),
            &format!("There are no templates. File > Save as Template puts one in {}.", folder.display()),
        )?;
        let items =
            all.iter().map(|path| Item::new(name_of(path), "", Invocation::default().with("name", name_of(path))));
        return editor.ask_in_panel(
            Dialog::new("New from Template").text("name", "Name", "").list(items).confirm("New", call.clone()),
        );
    };
    let path = all
        .into_iter()
        .find(|path| path.file_stem().is_some_and(|stem| stem == name))
        .unwrap_or_else(|| folder.join(name));
    require(path.exists(), &format!("There is no template {name:?}."))?;
    let loaded = read_template(&path)?;
    let mut buffer = Buffer::new(editor.next_id(), editor.untitled_name(), loaded, None, &editor.state);
    (buffer.locked, buffer.syntax) =
        (false, path.extension().map(|extension| extension.to_string_lossy().into_owned()));
    editor.add(buffer);
    fill_in(editor)
}

fn fill_in(editor: &mut Editor) -> Outcome {
    let stamps =
        [Replacement::new("{{date}}", &now(DATE)?, LITERAL)?, Replacement::new("{{time}}", &now(TIME)?, LITERAL)?];
    rewrite::apply(editor, rewrite::selected_parts(editor), move |paragraph, _| {
        stamps.iter().map(|stamp| stamp.apply(paragraph)).sum()
    })?;
    let found = find::next_match(editor, &Pattern::new(CURSOR, LITERAL)?, editor.view().primary(), true)?;
    let Some((place, _)) = found else { return Ok(()) };
    editor.select(place);
    replace_selections(editor, Kind::Other, |_, at, _| at.clone())
}

/// Styled text is stored in the native format, which loses nothing.
fn save_as_template(editor: &mut Editor, call: &Invocation) -> Outcome {
    let is_plain = editor.text().is_plain();
    let Some(name) = call.given("name") else {
        let own = Path::new(&editor.buffer().name);
        let dialog =
            Dialog::new("Save as Template").line("{{date}}, {{time}} and {{cursor}} in the text will be filled in.");
        let name = if is_plain { name_of(own) } else { name_of(&own.with_extension("")) };
        return editor.ask(dialog.text("name", "Name", name).confirm("Save", call.clone()));
    };
    require(
        !name.contains(['/', '\\']) && !name.starts_with('.'),
        "A template's name has no slash, and starts with no dot.",
    )?;
    let (format, folder) = (if is_plain { PLAIN } else { "docarc" }, editor.personal_file(TEMPLATES));
    let has_extension = Path::new(name).extension().is_some_and(|extension| is_plain || extension == format);
    let path = folder.join(if has_extension { name.to_owned() } else { format!("{name}.{format}") });
    if path.exists() && !call.flag("overwrite") {
        return editor.ask(files::overwrite_question(&path, call));
    }
    std::fs::create_dir_all(&folder).map_err(docarc::Error::from)?;
    let prepare = |document: &_| Registry::new().prepare_save(document, &path, format, &file::write_options());
    editor.buffer_mut().text.export(prepare)?.commit(Existing::ReplaceTarget)?;
    editor.say(format!("Saved {}", path.display()));
    Ok(())
}

fn open_recent(editor: &mut Editor, call: &Invocation) -> Outcome {
    let paths: Vec<_> = Recent::list(&editor.state).into_iter().filter(|path| path.exists()).collect();
    require(!paths.is_empty(), "There are no recent files.")?;
    let Some(number) = call.number("number", 1, paths.len())? else {
        require(call.get("search").is_none(), "No recent file has such a name.")?;
        let items = paths.iter().zip(1..).map(|(path, number)| {
            let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
            Item::new(name_of(path), folder, Invocation::default().with("number", number))
        });
        return editor.ask_in_panel(
            Dialog::new("Open Recent").text("search", "Name", "").list(items).confirm("Open", call.clone()),
        );
    };
    Ok(editor.open(&paths[number - 1], &ReadOptions::default())?)
}
