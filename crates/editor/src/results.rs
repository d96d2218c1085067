//! The list of places that a search found. It stays below the panes while the text is edited.

use std::ops::Range;

use docarc_model::OBJECT;

use crate::commands::Invocation;
use crate::editor::Editor;
use crate::input::{Code, Key};
use crate::trail::Place;

pub(crate) const MOST_HITS: usize = 10_000;
/// The rows of the list, where there is room.
pub(crate) const ROWS: usize = 6;
/// The bytes that are shown before and after a match.
const CONTEXT: (usize, usize) = (30, 160);

#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub(crate) place: Place,
    /// Such as `notes.rtf:12`.
    pub(crate) label: String,
    /// The text before the match, the match, and the text after it.
    pub(crate) excerpt: [String; 3],
}

pub(crate) fn excerpt(text: &str, range: Range<usize>) -> [String; 3] {
    let start = text.floor_char_boundary(range.start.saturating_sub(CONTEXT.0));
    let end = text.floor_char_boundary(range.start + CONTEXT.1);
    let before = format!("{}{}", if start > 0 { "…" } else { "" }, text[start..range.start].trim_start());
    let parts = [&before, &text[range.start..range.end.min(end)], &text[range.end.min(end)..end]];
    parts.map(|part| part.replace(['\t', '\n'], " ").replace(OBJECT, "▫"))
}

#[derive(Debug)]
pub(crate) struct Results {
    pub(crate) title: String,
    pub(crate) hits: Vec<Hit>,
    pub(crate) chosen: usize,
    /// Whether the chosen one has been gone to.
    pub(crate) is_visited: bool,
    /// Whether the arrows have led to one, since the list got the keys.
    pub(crate) is_browsed: bool,
    /// Whether the arrows and Enter are the list's. Any other key gives them back to the text.
    pub(crate) has_keys: bool,
}

impl Results {
    pub(crate) fn move_choice(&mut self, distance: isize) {
        self.chosen = self.chosen.saturating_add_signed(distance).min(self.hits.len() - 1);
        self.is_visited = false;
    }

    pub(crate) fn invocation(&self) -> Invocation {
        Invocation::new("go-to-result").with("number", self.chosen + 1)
    }
}

impl Editor {
    pub(crate) fn results_have_keys(&self) -> bool {
        self.results.as_ref().is_some_and(|results| results.has_keys)
    }

    /// Says whether the key was the list's.
    pub(crate) fn results_key(&mut self, key: Key) -> bool {
        let is_free = self.dialog().is_none();
        let Some(results) = self.results.as_mut().filter(|results| results.has_keys) else { return false };
        let distance = match Some(key.code).filter(|_| is_free && !(key.ctrl || key.alt || key.shift)) {
            Some(Code::Up) => -1,
            Some(Code::Down) => 1,
            Some(Code::PageUp) => -ROWS.cast_signed(),
            Some(Code::PageDown) => ROWS.cast_signed(),
            Some(Code::Home) => isize::MIN,
            Some(Code::End) => isize::MAX,
            Some(Code::Enter) => 0,
            Some(Code::Escape) => return self.results.take().is_some(),
            _ => return std::mem::replace(&mut results.has_keys, false) && key.code == Code::Tab && is_free,
        };
        results.move_choice(distance);
        let (invocation, place) = (results.invocation(), results.hits[results.chosen].place.clone());
        // Merely passing over a file's line does not open it.
        if distance == 0 || self.index_at(&place).is_some() {
            self.perform(&invocation);
        }
        self.results.iter_mut().for_each(|results| results.has_keys = distance != 0);
        true
    }
}
