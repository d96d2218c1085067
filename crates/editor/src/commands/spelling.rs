//! Spelling. The dictionary is loaded when it is first needed.

use std::cell::OnceCell;
use std::sync::Arc;

use docarc_tools::{PatternOptions, Replacement, Speller};

use super::find_all::{self, Finding};
use super::{Command, Invocation, Outcome, Refusal, find, require, rewrite};
use crate::candidates::{Candidate, Typing};
use crate::config::text_file::TextFile;
use crate::editor::Editor;
use crate::results::MOST_HITS;
use crate::text::Selection;
use crate::work::explain;

/// The learned words, one on each line.
const WORD_LIST: &str = "words.txt";
const MOST_SUGGESTIONS: usize = 7;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("spelling", "Next Misspelling…", next).keys(&["Alt-;"]),
    Command::edit("correct-word", "Correct the Selected Word", correct).takes(&["word"]),
    Command::view("list-misspellings", "List Misspellings", list),
    Command::view("check-spelling", "Check Spelling as You Type", check_while_typing)
        .takes(&["on"])
        .checked(|editor| editor.view().options.check_spelling),
    Command::view("spelling-language", "Spelling Language…", language).takes(&["language"]),
    Command::view("ignore-word", "Ignore Word", |editor, call| accept(editor, call, false)).takes(&["word"]),
    Command::view("learn-word", "Learn Word", |editor, call| accept(editor, call, true)).takes(&["word"]),
    Command::view("forget-word", "Forget Word", forget).takes(&["word"]),
];

#[derive(Default)]
pub(crate) struct Spelling {
    speller: OnceCell<Result<Arc<Speller>, Refusal>>,
    language: Option<String>,
    ignored: Vec<String>,
}

impl Editor {
    pub(crate) fn speller(&self) -> Result<&Arc<Speller>, Refusal> {
        self.spelling
            .speller
            .get_or_init(|| load(self, self.spelling.language.as_deref()))
            .as_ref()
            .map_err(Clone::clone)
    }
}

fn learned(editor: &Editor) -> Result<TextFile, Refusal> {
    match TextFile::open(&editor.personal_file(WORD_LIST)) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(TextFile::new("")),
        read => read.map_err(|error| format!("{WORD_LIST} cannot be read: {error}").into()),
    }
}

fn load(editor: &Editor, language: Option<&str>) -> Result<Arc<Speller>, Refusal> {
    let mut speller = Speller::load(language).map_err(|error| explain(&error))?;
    learned(editor)?
        .text
        .lines()
        .chain(editor.spelling.ignored.iter().map(String::as_str))
        .for_each(|word| speller.learn(word));
    Ok(Arc::new(speller))
}

/// Looks again if there was none, as it may have been installed since.
fn speller(editor: &mut Editor) -> Result<Arc<Speller>, Refusal> {
    if let Some(Err(_)) = editor.spelling.speller.get() {
        editor.spelling.speller.take();
    }
    editor.speller().cloned()
}

fn check_while_typing(editor: &mut Editor, call: &Invocation) -> Outcome {
    let mut is_on = editor.view().options.check_spelling;
    call.toggle(&mut is_on);
    if is_on {
        speller(editor)?;
    }
    editor.view_mut().options.check_spelling = is_on;
    Ok(())
}

fn language(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(language) = call.given("language") else {
        let offer = |(name, path): (String, std::path::PathBuf)| {
            Candidate::new(&name, path.display().to_string(), call.clone().with("language", &name))
        };
        let candidates: Vec<_> = Speller::installed().into_iter().map(offer).collect();
        require(!candidates.is_empty(), &format!("There is no Hunspell dictionary: {}", Speller::ADVICE))?;
        return editor.offer("Language", Typing::Filters(String::new()), candidates);
    };
    if editor.spelling.language.as_deref() != Some(language) {
        editor.spelling.speller = Ok(load(editor, Some(language))?).into();
        editor.spelling.language = Some(language.to_owned());
    }
    Ok(())
}

/// The unknown word at the cursor, or else the next one. A selected one counts as dealt with.
fn next_unknown(editor: &Editor, speller: &Arc<Speller>) -> Result<Option<Selection>, Refusal> {
    let (text, present) = (editor.text(), editor.view().primary());
    let reach = present.end().offset + usize::from(!present.is_empty());
    let parts = text.round_from(&present.end().path, true).enumerate().map(|(index, path)| {
        let open = text.open_bytes(&path);
        (path, Vec::from_iter(Some(if index == 0 { reach.max(open.start)..open.end } else { open })))
    });
    let speller = Arc::clone(speller);
    let mut found = editor.interrupt.scan(text, parts, move |paragraph, ranges| {
        Ok(speller.misspelled(paragraph.text()).find(|word| word.end >= ranges[0].start && word.end <= ranges[0].end))
    });
    Ok(found.next().transpose()?.map(|(path, word)| Selection::within(&path, word)))
}

fn next(editor: &mut Editor, _: &Invocation) -> Outcome {
    let speller = speller(editor)?;
    let found = next_unknown(editor, &speller)?.ok_or_else(|| format!("{} knows every word.", speller.language()))?;
    editor.jump(found);
    let word = find::selected_text(editor).unwrap_or_default().to_owned();
    let asked = word.clone();
    let suggestions = editor.interrupt.wait_for(move || speller.suggest(&asked))?;
    let corrections = suggestions.iter().take(MOST_SUGGESTIONS);
    let corrections = corrections.map(|new| {
        Candidate::new(new, format!("In place of {word}"), Invocation::new("correct-word").with("word", new))
    });
    let others = [
        ("(ignore)", "Accept it until the editor ends", "ignore-word"),
        ("(learn)", "Accept it from now on", "learn-word"),
    ];
    let others = others
        .map(|(label, annotation, name)| Candidate::new(label, annotation, Invocation::new(name).with("word", &word)));
    editor.offer("Spelling", Typing::Closes, corrections.chain(others).collect())
}

/// The argument, or else the selection, or else the word before the cursor.
fn word(editor: &Editor, call: &Invocation) -> Result<String, Refusal> {
    let around = editor.text().word_around(editor.view().cursor());
    let at_cursor = &editor.text().paragraph(&around.head.path).text()[around.anchor.offset..around.head.offset];
    let word = call.given("word").or(find::selected_text(editor)).unwrap_or(at_cursor).trim();
    require(!word.is_empty() && !word.contains(char::is_whitespace), "Select one word first.").map(|()| word.to_owned())
}

fn correct(editor: &mut Editor, call: &Invocation) -> Outcome {
    let old = find::selected_text(editor).ok_or("Select the word first.")?;
    let Some(new) = call.given("word") else {
        editor.select(Selection::at(editor.view().primary().start().clone()));
        return next(editor, call);
    };
    let replacer = Replacement::new(old, new, PatternOptions { literal: true, ..PatternOptions::default() })?;
    let part = editor.text().parts_of(&[editor.view().primary().clone()]).collect();
    let end = editor.view().primary().end().clone();
    let after = editor.text().end_of(&end.path).offset - end.offset;
    rewrite::apply(editor, part, move |paragraph, range| replacer.apply_within(paragraph, range))?;
    let mut cursor = editor.text().end_of(&end.path);
    cursor.offset = cursor.offset.saturating_sub(after);
    editor.select(Selection::at(editor.text().clamp(&cursor)));
    Ok(())
}

/// Stores the list with a word at its end, or without it.
fn store(editor: &Editor, word: &str, is_learned: bool) -> Outcome {
    let mut list = learned(editor)?;
    let words = list.text.lines().filter(|known| *known != word).chain(is_learned.then_some(word));
    list.text = words.flat_map(|line| [line, "\n"]).collect();
    Ok(list.save(&editor.personal_file(WORD_LIST))?)
}

fn accept(editor: &mut Editor, call: &Invocation, learns: bool) -> Outcome {
    let word = word(editor, call)?;
    if learns {
        store(editor, &word, true)?;
    }
    if let Some(Ok(speller)) = editor.spelling.speller.get_mut() {
        Arc::make_mut(speller).learn(&word);
    }
    editor.spelling.ignored.push(word);
    Ok(())
}

fn forget(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (word, known) = (word(editor, call)?, learned(editor)?);
    let is_learned = known.text.lines().any(|known| known == word);
    require(is_learned || editor.spelling.ignored.contains(&word), "That word was neither learned nor ignored.")?;
    if is_learned {
        store(editor, &word, false)?;
    }
    editor.spelling.ignored.retain(|ignored| *ignored != word);
    editor.spelling.speller.take();
    Ok(())
}

fn list(editor: &mut Editor, _: &Invocation) -> Outcome {
    let speller = speller(editor)?;
    let language = speller.language().to_owned();
    let any = find_all::list(editor, format!("not in {language}"), &editor.regions(), move |paragraph, ranges| {
        let is_selected =
            |word: &std::ops::Range<usize>| ranges.iter().any(|range| range.start < word.end && word.start < range.end);
        let words = speller.misspelled(paragraph.text()).filter(is_selected).take(MOST_HITS);
        Ok(words.map(|range| Finding { range, note: String::new() }).collect())
    })?;
    if !any {
        editor.say(format!("{language} knows every word."));
    }
    Ok(())
}
