//! From styled text to lines of shaped words.

mod breaking;
mod itemize;
mod look;
mod placing;
mod ruby;
mod shape;

pub(crate) use breaking::{Ending, Ruler};
use docarc_model::{AttachmentId, CharStyleId, Document, TabLeader};
pub(crate) use look::{Look, LookId, Looks, Role, Setting, is_dark};
pub(crate) use placing::{Extent, Span};
pub(crate) use shape::{Word, WordId, Words};

use crate::flow::Break;
use crate::fonts::Fonts;

pub(crate) const LINE_SEPARATOR: char = '\u{2028}';
pub(crate) const COLUMN_BREAK: char = '\u{b}';

/// The text of a paragraph as it is shown.
#[derive(Default)]
pub(crate) struct Shown {
    pub(crate) text: String,
    pub(crate) runs: Vec<Run>,
}

pub(crate) struct Run {
    pub(crate) end: usize,
    pub(crate) look: LookId,
    /// The picture that its one character stands for, with its width and height in the line.
    pub(crate) picture: Option<(AttachmentId, [f32; 2])>,
}

impl Shown {
    /// Makes a run of the text that was added since the last.
    pub(crate) fn end_run(&mut self, look: LookId) {
        let end = self.text.len();
        match self.runs.last_mut() {
            Some(last) if last.end == end => {}
            Some(last) if last.look == look && last.picture.is_none() => last.end = end,
            None if end == 0 => {}
            _ => self.runs.push(Run { end, look, picture: None }),
        }
    }

    /// Adds text without the characters that have no look.
    pub(crate) fn push(&mut self, text: &str, look: LookId) {
        self.text.extend(text.chars().filter_map(|character| match character {
            '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2029}' => Some(LINE_SEPARATOR),
            '\t' | '\u{c}' => Some(character),
            '\u{fffc}' | '\u{fffe}' | '\u{ffff}' => None,
            _ => Some(character).filter(|character| !character.is_control()),
        }));
        self.end_run(look);
    }
}

/// What lines are made of: a stretch of text with one look, face and direction, in which no line breaks.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) kind: Kind,
    pub(crate) look: LookId,
    /// Its place in the shown text.
    pub(crate) start: usize,
    pub(crate) width: f32,
    /// How far it reaches above and below the baseline.
    extent: [f32; 2],
    /// The parts of the width that are left empty before and after it, under a longer reading guide.
    padding: [f32; 2],
    /// Its level in the bidirectional algorithm.
    level: u8,
    pub(crate) may_start_line: bool,
    is_east_asian: bool,
    /// The look of the reading guide, in the first piece of the base text.
    guide: Option<LookId>,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Word(WordId),
    Space(WordId),
    Tab(TabLeader),
    SoftHyphen,
    /// Ends the line, and maybe the column or page.
    Break(Option<Break>),
    Picture(AttachmentId),
}

/// The fonts, looks and words of one document.
pub(crate) struct Type<'a> {
    document: &'a Document,
    pub(crate) fonts: Fonts<'a>,
    pub(crate) looks: Looks<'a>,
    pub(crate) words: Words<'a>,
}

impl<'a> Type<'a> {
    pub(crate) fn new(document: &'a Document, fonts: Fonts<'a>, looks: Looks<'a>) -> Self {
        Self { document, fonts, looks, words: Words::new(&document.styles) }
    }

    pub(crate) fn look(&mut self, style: CharStyleId, role: Role, setting: Setting) -> LookId {
        self.looks.get(&mut self.fonts, style, role, setting)
    }

    pub(crate) fn recast(&mut self, look: LookId, role: Role) -> LookId {
        self.looks.recast(&mut self.fonts, look, role)
    }

    /// The pieces of a short text in one look, and their width.
    pub(crate) fn phrase(&mut self, text: &str, look: LookId) -> (Vec<Piece>, f32) {
        let mut shown = Shown::default();
        shown.push(text, look);
        let pieces = self.itemize(&shown, false);
        let width = width_of(&pieces);
        (pieces, width)
    }

    fn word_width(&self, word: WordId, look: LookId) -> f32 {
        let (word, look) = (&self.words[word], &self.looks[look]);
        (word.advance * look.size + word.clusters * look.letter_spacing(word)).max(0.0)
    }
}

impl Look {
    /// Letters that join are not spaced.
    pub(crate) fn letter_spacing(&self, word: &Word) -> f32 {
        if itemize::joins(word.manner.script) { 0.0 } else { self.spacing }
    }
}

pub(crate) fn width_of(pieces: &[Piece]) -> f32 {
    pieces.iter().map(|piece| piece.width).sum()
}
