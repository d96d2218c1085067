//! The text tools that work on characters. Without a selection, they take the whole document.

use std::path::PathBuf;

use docarc::encoding::Encoding;
use docarc_tools::{self as tools, Class, Coded, Conversion, Dictionary, Garbling};

use super::find_all::{self, Finding};
use super::{Command, Invocation, Outcome, Refusal, document, encodings, rewrite};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::results::MOST_HITS;
use crate::work::explain;

const CLASS_NAMES: &[&str] = &["letters", "digits", "symbols", "spaces", "katakana"];
const CLASS_LABELS: [&str; 5] = ["Letters", "Digits", "Symbols", "Spaces", "Katakana"];

macro_rules! conversion {
    ($name:literal, $title:literal, $conversion:ident) => {
        Command::edit($name, $title, |editor, _| {
            rewrite::characters(editor, |text| Conversion::$conversion.apply(text))
        })
    };
}

pub(super) const COMMANDS: &[Command] = &[
    conversion!("upper", "Upper Case", Upper),
    conversion!("lower", "Lower Case", Lower),
    conversion!("capitalize", "Capitalize", Capitalize),
    Command::edit("full-width", "Full Width", |editor, call| width(editor, call, true)).takes(CLASS_NAMES),
    Command::edit("half-width", "Half Width", |editor, call| width(editor, call, false)).takes(CLASS_NAMES),
    Command::edit("change-width", "Full or Half Width…", ask_for_width),
    conversion!("hiragana", "Katakana to Hiragana", Hiragana),
    conversion!("katakana", "Hiragana to Katakana", Katakana),
    Command::edit("reading", "Kanji to Hiragana", reading).takes(&["dictionary"]),
    Command::edit("repair", "Repair Garbled Text", repair).takes(&["read-as", "written-as"]),
    Command::edit("repair-as", "Repair Garbled Text As…", ask_for_repair),
    Command::view("codes", "Character Codes", codes).takes(&["encoding"]),
    Command::view("unencodable", "Check an Encoding…", unencodable).takes(&["encoding"]),
];

fn ask_for_width(editor: &mut Editor, _: &Invocation) -> Outcome {
    let boxes = CLASS_NAMES.iter().zip(CLASS_LABELS);
    let dialog = boxes.fold(Dialog::new("Change Width"), |dialog, (name, label)| dialog.check(name, label, true));
    editor.ask(
        dialog.button("Half Width", Invocation::new("half-width")).confirm("Full Width", Invocation::new("full-width")),
    )
}

/// Takes the classes that are `yes`, or if there are none, those that are not `no`.
fn width(editor: &mut Editor, call: &Invocation, widens: bool) -> Outcome {
    let is_picking = CLASS_NAMES.iter().any(|name| call.flag(name));
    let is_wanted = |name: &str| call.get(name).map_or(!is_picking, |answer| answer == "yes");
    let classes: Vec<_> =
        Class::ALL.into_iter().zip(CLASS_NAMES).filter(|(_, name)| is_wanted(name)).map(|(class, _)| class).collect();
    rewrite::characters(editor, move |text| {
        if widens { Conversion::FullWidth(&classes) } else { Conversion::HalfWidth(&classes) }.apply(text);
    })
}

/// The readings for the lines that the selection touches.
pub(super) fn dictionary(editor: &Editor, call: &Invocation) -> Result<Dictionary, Refusal> {
    let folder = PathBuf::from(call.given("dictionary").unwrap_or(Dictionary::USUAL_FOLDER));
    let text: String = editor.region_lines().iter().map(|path| editor.text().paragraph(path).text()).collect();
    let loaded = editor.interrupt.wait_for(move || Dictionary::load(&folder, [text.as_str()].into_iter()))?;
    loaded.map_err(|error| explain(&error))
}

fn reading(editor: &mut Editor, call: &Invocation) -> Outcome {
    let dictionary = dictionary(editor, call)?;
    rewrite::characters(editor, move |text| dictionary.apply(text))
}

fn ask_for_repair(editor: &mut Editor, _: &Invocation) -> Outcome {
    let dialog =
        Dialog::new("Repair Garbled Text").line("Name encodings, such as windows-1252. An empty one is guessed.");
    let dialog = dialog.text("read-as", "Wrongly read as", "").text("written-as", "Written as", "");
    editor.ask(dialog.confirm("Repair", Invocation::new("repair")))
}

fn repair(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (read_as, written_as) = (call.encoding("read-as")?, call.encoding("written-as")?);
    let (parts, mut runs) = (rewrite::selected_parts(editor), Vec::new());
    for (path, ranges) in &parts {
        for slice in ranges.iter().map(|range| editor.text().paragraph(path).slice(range.clone())) {
            let suspects = slice.spans().filter(|span| span.inline.is_none() && !span.text.is_ascii());
            runs.extend(suspects.map(|span| span.text.to_owned()));
        }
    }
    let guess = move || Garbling::guess(&runs.iter().map(String::as_str).collect::<Vec<_>>(), read_as, written_as);
    let garbling = match read_as.zip(written_as) {
        Some((read_as, written_as)) => Garbling { read_as, written_as },
        None => editor
            .interrupt
            .wait_for(guess)?
            .ok_or("No pair of encodings explains this text. Repair Garbled Text As… takes their names.")?,
    };
    let left = rewrite::apply(editor, parts, move |paragraph, range| {
        Ok(rewrite::within(paragraph, range, |text| garbling.repair(text)))
    })?;
    let rest = if left == 0 { String::new() } else { format!(" Left alone: {}.", super::counted(left, "passage")) };
    editor.say(format!("Repaired {} that was read as {}.{rest}", garbling.written_as, garbling.read_as));
    Ok(())
}

fn describe(Coded { character, bytes, .. }: &Coded, encoding: Encoding) -> String {
    let code = u32::from(*character);
    if bytes.is_empty() {
        format!("U+{code:04X}  not in {encoding}")
    } else {
        format!("U+{code:04X}  {encoding} {bytes}")
    }
}

fn list_characters(
    editor: &mut Editor,
    title: String,
    encoding: Encoding,
    only_missing: bool,
) -> Result<bool, Refusal> {
    find_all::list(editor, title, &editor.regions(), move |paragraph, ranges| {
        let findings = ranges.iter().flat_map(|range| {
            tools::codes(&paragraph.text()[range.clone()], encoding, only_missing).map(|coded| {
                let start = range.start + coded.offset;
                Finding { range: start..start + coded.character.len_utf8(), note: describe(&coded, encoding) }
            })
        });
        Ok(findings.take(MOST_HITS).collect())
    })
}

/// Lists the selected characters, or tells of the one at the cursor.
fn codes(editor: &mut Editor, call: &Invocation) -> Outcome {
    let encoding = call.encoding("encoding")?.unwrap_or(document::origin(editor.text()).encoding);
    if super::clipboard::has_selection(editor).is_ok() {
        return super::require(
            list_characters(editor, "character codes".into(), encoding, false)?,
            "No character is selected.",
        );
    }
    let (text, cursor) = (editor.text(), editor.view().cursor());
    let (line, next) = (text.paragraph(&cursor.path).text(), text.next_character(cursor, true));
    let cluster = &line[cursor.offset..if next.path == cursor.path { next.offset } else { line.len() }];
    let codes: Vec<_> = tools::codes(cluster, encoding, false).map(|coded| describe(&coded, encoding)).collect();
    super::require(!codes.is_empty(), "There is no character after the cursor.")?;
    editor.say(format!("{cluster}  {}", codes.join(",  ")));
    Ok(())
}

fn unencodable(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(encoding) = call.encoding("encoding")? else { return encodings::offer(editor, "Check for", call) };
    if !list_characters(editor, format!("not in {encoding}"), encoding, true)? {
        editor.say(format!("{encoding} holds every character."));
    }
    Ok(())
}
