//! Syntax colouring. A thread parses the lines in view, so a slow grammar delays colours and never a keystroke.

use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use docarc_model::Color;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxReference, SyntaxSet};

use crate::buffer::{Buffer, BufferId};
use crate::history::Revision;

/// Parsing starts between one and two times this many lines above the view.
const CONTEXT: usize = 500;
/// In bytes. A longer line stays plain.
const LONGEST_LINE: usize = 2000;
/// How long a redraw waits for colours, before it uses the last ones.
const PATIENCE: Duration = Duration::from_millis(1);
/// Mid-tones, which can be read on light and dark terminals. The first scope that fits counts.
const PALETTE: &[(&str, u32)] = &[
    ("comment punctuation.definition.comment markup.quote", 0x808a94),
    ("constant markup.raw variable.language", 0xd0782c),
    ("string punctuation.definition.string markup.inserted", 0x3f9f4f),
    ("entity.name.tag markup.deleted invalid", 0xdc5050),
    ("keyword storage markup.italic", 0xb062d6),
    ("entity.name.function entity.name.section support.function markup.heading markup.underline.link", 0x3d8be8),
    ("entity support markup.bold", 0x1f9fa8),
];

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(SyntaxSet::load_defaults_newlines);
static SCOPES: LazyLock<Vec<(Scope, Color)>> = LazyLock::new(|| {
    let named = PALETTE.iter().flat_map(|(names, color)| names.split(' ').map(|name| (name, Color::from_rgb(*color))));
    named.filter_map(|(name, color)| Some((Scope::new(name).ok()?, color))).collect()
});

pub(crate) type Colours = Arc<[(Range<usize>, Color)]>;

/// The name of each language, with its extensions.
pub(crate) fn languages() -> impl Iterator<Item = (&'static str, &'static [String])> {
    let grammars = GRAMMARS.syntaxes().iter().filter(|grammar| !grammar.hidden);
    grammars.map(|grammar| (grammar.name.as_str(), grammar.file_extensions.as_slice()))
}

pub(crate) fn is_language(name: &str) -> bool {
    GRAMMARS.find_syntax_by_token(name).is_some()
}

/// What tells a document's language: a name or an extension, or else its first line.
#[derive(Clone, Debug, PartialEq)]
struct Language(String, String);

impl Language {
    fn of(buffer: &Buffer) -> Option<Self> {
        let first = buffer.text.paragraph(&[0]).text();
        let first = if first.starts_with("#!") || first.starts_with("<?") { line(buffer, 0) } else { "" };
        let name = buffer.syntax.as_deref().or(buffer.name.rsplit('.').next()).unwrap_or_default();
        let is_prose = name == "txt" || (first.is_empty() && name.starts_with("untitled"));
        (buffer.text.is_plain() && !is_prose).then(|| Self(name.to_owned(), first.to_owned()))
    }

    fn grammar(&self) -> Option<&'static SyntaxReference> {
        // These have no grammar of their own, and are close enough to one.
        let name = if matches!(self.0.as_str(), "rhai" | "ts" | "mjs") { "js" } else { &self.0 };
        GRAMMARS.find_syntax_by_token(name).or_else(|| GRAMMARS.find_syntax_by_first_line(&self.1))
    }
}

fn line(buffer: &Buffer, block: usize) -> &str {
    Some(buffer.text.paragraph(&[block]).text()).filter(|text| text.len() <= LONGEST_LINE).unwrap_or_default()
}

/// All that the colours in view depend on.
#[derive(Clone, Debug, PartialEq)]
struct Scene {
    language: Language,
    text: (BufferId, u64, Revision),
    blocks: Vec<usize>,
}

struct Request {
    scene: Scene,
    /// The lines above the view and those in it, each with its line end.
    lines: String,
}

type Reply = (Scene, Vec<(String, Colours)>);

/// The colours of one pane.
#[derive(Default)]
pub(crate) struct Colourer {
    /// The thread ends when this is dropped.
    worker: Option<(Sender<Request>, Receiver<Reply>)>,
    asked: Option<Scene>,
    known: Option<Reply>,
}

impl Colourer {
    /// Asks for the colours of these lines of the body, unless they are known.
    pub(crate) fn prepare(&mut self, buffer: &Buffer, blocks: Vec<usize>) {
        let Some(language) = Language::of(buffer).filter(|_| !blocks.is_empty()) else {
            return *self = Self::default();
        };
        let scene = Scene { language, text: (buffer.id, buffer.reading, buffer.history.revision()), blocks };
        if self.asked.as_ref().is_some_and(|asked| asked.text.0 != buffer.id) {
            *self = Self::default();
        }
        let (requests, replies) = self.worker.get_or_insert_with(start_worker);
        let mut patience = Duration::ZERO;
        if self.asked.as_ref() != Some(&scene) {
            let above = (scene.blocks[0] / CONTEXT).saturating_sub(1) * CONTEXT..scene.blocks[0];
            let lines =
                above.chain(scene.blocks.iter().copied()).flat_map(|block| [line(buffer, block), "\n"]).collect();
            // Without a thread, the text stays plain.
            self.asked = requests.send(Request { scene: scene.clone(), lines }).ok().map(|()| scene);
            patience = PATIENCE;
        }
        let first = replies.recv_timeout(patience);
        self.asked.take_if(|_| matches!(first, Err(RecvTimeoutError::Disconnected)));
        self.known = replies.try_iter().last().or(first.ok()).or(self.known.take());
    }

    /// Whether colours are still on their way.
    pub(crate) fn is_busy(&self) -> bool {
        self.asked.is_some() && self.asked.as_ref() != self.known.as_ref().map(|(scene, _)| scene)
    }

    /// Until the new colours come, a line has those of its text, or else those of its place.
    pub(crate) fn colours(&self, block: usize, text: &str) -> Option<&Colours> {
        let (scene, lines) = self.known.as_ref()?;
        let in_place = scene.blocks.binary_search(&block).ok().and_then(|index| lines.get(index));
        in_place.into_iter().chain(lines).find(|(known, _)| known == text).or(in_place).map(|(_, colours)| colours)
    }
}

fn start_worker() -> (Sender<Request>, Receiver<Reply>) {
    let ((requests, inbox), (outbox, replies)) = (mpsc::channel::<Request>(), mpsc::channel());
    let _ = std::thread::Builder::new().spawn(move || {
        let (mut parsed, mut language) = (Vec::new(), None);
        while let Ok(oldest) = inbox.recv() {
            let Request { scene, lines } = inbox.try_iter().last().unwrap_or(oldest);
            if language.replace(scene.language.clone()).as_ref() != Some(&scene.language) {
                parsed.clear();
            }
            scene.language.grammar().into_iter().for_each(|grammar| parse(grammar, &lines, &mut parsed));
            let in_view = parsed[parsed.len().saturating_sub(scene.blocks.len())..].iter();
            let in_view = in_view.map(|line| (line.text.trim_end_matches('\n').to_owned(), line.colours.clone()));
            if outbox.send((scene, in_view.collect())).is_err() {
                break;
            }
        }
    });
    (requests, replies)
}

struct Parsed {
    text: String,
    colours: Colours,
    after: (ParseState, ScopeStack),
}

/// Parses again only the lines that changed, or that start in another state than before.
fn parse(grammar: &SyntaxReference, lines: &str, parsed: &mut Vec<Parsed>) {
    let (mut count, mut starts_alike) = (0, true);
    for (index, text) in lines.split_inclusive('\n').enumerate() {
        count += 1;
        if starts_alike && parsed.get(index).is_some_and(|old| old.text == text) {
            continue;
        }
        let above = index.checked_sub(1).map(|above| parsed[above].after.clone());
        let line = parse_line(text, above.unwrap_or_else(|| (ParseState::new(grammar), ScopeStack::new())));
        starts_alike = parsed.get(index).is_some_and(|old| old.after == line.after);
        parsed.splice(index..parsed.len().min(index + 1), [line]);
    }
    parsed.truncate(count);
}

fn parse_line(text: &str, (mut state, mut stack): (ParseState, ScopeStack)) -> Parsed {
    let colour = |stack: &ScopeStack| {
        let of_scope = |scope: &Scope| SCOPES.iter().find(|(known, _)| known.is_prefix_of(*scope));
        stack.as_slice().iter().rev().find_map(of_scope).map(|(_, color)| *color)
    };
    let (mut colours, mut start) = (Vec::new(), 0);
    // A line that a grammar fails on stays as it is coloured so far.
    for (at, step) in state.parse_line(text, &GRAMMARS).unwrap_or_default() {
        colours.extend(colour(&stack).filter(|_| start < at).map(|color| (start..at, color)));
        start = at;
        let _ = stack.apply(&step);
    }
    colours.extend(colour(&stack).map(|color| (start..text.len(), color)));
    Parsed { text: text.to_owned(), colours: colours.into(), after: (state, stack) }
}
