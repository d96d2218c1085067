//! The panel that offers choices at the cursor: words, spellings, encodings and the like.

use crate::commands::{Invocation, Refusal};
use crate::editor::Editor;
use crate::input::{Code, Key};

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) label: String,
    /// Shown while it is the chosen one.
    pub(crate) annotation: String,
    pub(crate) invocation: Invocation,
}

impl Candidate {
    pub(crate) fn new(label: impl Into<String>, annotation: impl Into<String>, invocation: Invocation) -> Self {
        Self { label: label.into(), annotation: annotation.into(), invocation }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arrangement {
    Column,
    Row,
    Grid,
}

impl Arrangement {
    pub(crate) const NAMES: [(&str, Self); 3] = [("column", Self::Column), ("row", Self::Row), ("grid", Self::Grid)];

    pub(crate) fn next(self) -> Self {
        Self::NAMES[(self as usize + 1) % Self::NAMES.len()].1
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PanelStyle {
    pub(crate) arrangement: Arrangement,
    /// Each takes one candidate of a page, so their number is a page's length.
    pub(crate) keys: Vec<char>,
}

impl Default for PanelStyle {
    fn default() -> Self {
        Self { arrangement: Arrangement::Column, keys: ('1'..='9').collect() }
    }
}

/// What typing does while the panel is open.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Typing {
    /// It goes into the text, and the panel closes.
    Closes,
    /// It goes into the text, and this command offers anew.
    Refreshes(Invocation),
    /// It thins out the candidates.
    Filters(String),
}

#[derive(Debug)]
pub(crate) struct Candidates {
    pub(crate) title: String,
    items: Vec<Candidate>,
    pub(crate) typing: Typing,
    /// An index among those that are shown.
    pub(crate) chosen: usize,
    /// How many had a key when it was last drawn: a page of a column, or else a row.
    pub(crate) keyed: usize,
}

impl Candidates {
    pub(crate) fn filter(&self) -> &str {
        if let Typing::Filters(filter) = &self.typing { filter } else { "" }
    }

    pub(crate) fn shown(&self) -> Vec<&Candidate> {
        let plain = |text: &str| text.to_lowercase().replace(['-', '_', ' '], "");
        let filter = plain(self.filter());
        let mut shown: Vec<_> = self.items.iter().filter(|item| plain(&item.label).contains(&filter)).collect();
        shown.sort_by_cached_key(|item| !filter.is_empty() && plain(&item.label) != filter);
        shown
    }

    pub(crate) fn move_choice(&mut self, distance: isize) {
        self.chosen = self.chosen.saturating_add_signed(distance).min(self.shown().len().saturating_sub(1));
    }

    /// Changes the filter, unless nothing would be left.
    fn refilter(&mut self, change: impl FnOnce(&mut String)) {
        let mut filter = self.filter().to_owned();
        change(&mut filter);
        let before = std::mem::replace(&mut self.typing, Typing::Filters(filter));
        if self.shown().is_empty() {
            self.typing = before;
        }
        self.chosen = 0;
    }
}

impl Editor {
    /// Opens the panel with at least one candidate.
    pub(crate) fn offer(&mut self, title: &str, typing: Typing, items: Vec<Candidate>) -> Result<(), Refusal> {
        let keyed = self.panel_style.keys.len();
        self.candidates = Some(Candidates { title: title.to_owned(), items, typing, chosen: 0, keyed });
        Ok(())
    }

    /// Closes the panel, and gives what one of its candidates runs.
    pub(crate) fn take_candidate(&mut self, index: usize) -> Option<Invocation> {
        let invocation = self.candidates.as_ref()?.shown().get(index)?.invocation.clone();
        self.candidates = None;
        Some(invocation)
    }

    pub(crate) fn pick_candidate(&mut self, index: usize) {
        self.take_candidate(index).into_iter().for_each(|invocation| self.perform(&invocation));
    }

    /// Says whether the key was for the candidates or the results.
    pub(crate) fn overlay_key(&mut self, key: Key) -> bool {
        self.candidates_key(key) || self.results_key(key)
    }

    fn candidates_key(&mut self, key: Key) -> bool {
        let (Some(panel), style) = (&mut self.candidates, &mut self.panel_style) else { return false };
        let (page, chosen) = (panel.keyed.cast_signed(), panel.chosen);
        let (down, right) = if style.arrangement == Arrangement::Column { (1, page) } else { (page, 1) };
        // Once a name is being typed, digits belong to it.
        let keyed = key.character().filter(|_| panel.filter().is_empty());
        let keyed = style.keys.iter().take(panel.keyed).position(|&known| Some(known) == keyed);
        let is_erasing = key.code == Code::Backspace && !key.ctrl && !key.alt;
        match (key.code, key.character(), keyed) {
            (.., Some(index)) => {
                let first = chosen - chosen % panel.keyed;
                self.pick_candidate(first + index);
            }
            (Code::Escape, ..) => self.candidates = None,
            (Code::Tab, ..) if key.shift => style.arrangement = style.arrangement.next(),
            (Code::Enter | Code::Tab, ..) => self.pick_candidate(chosen),
            (Code::Up, ..) => panel.move_choice(-down),
            (Code::Down, ..) => panel.move_choice(down),
            (Code::Left, ..) => panel.move_choice(-right),
            (Code::Right, ..) => panel.move_choice(right),
            (Code::PageUp, ..) => panel.move_choice(-page),
            (Code::PageDown, ..) => panel.move_choice(page),
            (_, typed, _) if typed.is_some() || is_erasing => return self.type_at_candidates(typed),
            _ => return self.candidates.take().is_none(),
        }
        true
    }

    /// `None` is Backspace.
    fn type_at_candidates(&mut self, typed: Option<char>) -> bool {
        let Some(mut panel) = self.candidates.take() else { return false };
        match panel.typing {
            Typing::Closes => return false,
            Typing::Refreshes(again) => {
                let insert = |character| Invocation::new("insert-text").with("text", character);
                self.perform(&typed.map_or_else(|| Invocation::new("delete-backward"), insert));
                // With nothing left to offer, the panel just stays closed.
                let _ = self.run(&again);
            }
            Typing::Filters(_) => {
                panel.refilter(|filter| if typed.is_some() { filter.extend(typed) } else { _ = filter.pop() });
                self.candidates = Some(panel);
            }
        }
        true
    }
}
