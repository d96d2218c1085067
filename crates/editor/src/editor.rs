//! The application: its documents, and the panes that show them.

use std::path::PathBuf;

use docarc_guard::StateFolder;
use docarc_guard::foreign::Places;
use docarc_model::Document;

use crate::buffer::{Buffer, BufferId};
use crate::candidates::{Candidates, PanelStyle};
use crate::colouring::Colourer;
use crate::commands::{Refusal, Search, Spelling};
use crate::control::Control;
use crate::dialog::Dialog;
use crate::file::{Loaded, PLAIN, RICH};
use crate::history::Kind;
use crate::input::Key;
use crate::interrupt::Interrupt;
use crate::keymap::Keymap;
use crate::layout::Layout;
use crate::menu::OpenMenu;
use crate::pointer::Pointer;
use crate::results::Results;
use crate::screen::Rect;
use crate::stored::{self, Preferences};
use crate::text::{Edit, Edited, Fragment, Selection, Text};
use crate::trail::Trail;
use crate::view::View;

pub(crate) struct Pane {
    pub(crate) buffer: BufferId,
    pub(crate) view: View,
    /// Where its text was last drawn.
    pub(crate) area: Rect,
}

#[derive(Clone)]
pub(crate) struct Clipboard {
    pub(crate) text: String,
    /// The styled form, and the reading of the document that it is from.
    pub(crate) styled: Option<(Fragment, (BufferId, u64))>,
}

/// The whole editor. It always has a document and a pane.
pub struct Editor {
    pub(crate) state: StateFolder,
    pub(crate) preferences: Preferences,
    /// Where other editors' unsaved work is looked for.
    pub(crate) places: Places,
    pub(crate) buffers: Vec<Buffer>,
    pub(crate) panes: Vec<Pane>,
    pub(crate) focus: usize,
    pub(crate) side_by_side: bool,
    pub(crate) keymap: Keymap,
    /// The keys so far of a longer sequence.
    pub(crate) prefix: Vec<Key>,
    pub(crate) control: Control,
    /// Long commands poll it.
    pub(crate) interrupt: Interrupt,
    pub(crate) menu: Option<OpenMenu>,
    /// A dialog that belongs to no document.
    pub(crate) panel: Option<Dialog>,
    pub(crate) pointer: Pointer,
    pub(crate) message: String,
    pub(crate) search: Search,
    pub(crate) results: Option<Results>,
    pub(crate) candidates: Option<Candidates>,
    pub(crate) panel_style: PanelStyle,
    pub(crate) trail: Trail,
    pub(crate) spelling: Spelling,
    /// One for each pane.
    pub(crate) colourers: Vec<Colourer>,
    pub(crate) overwrites: bool,
    /// Whether Shift and the mouse select rectangles.
    pub(crate) selects_rectangles: bool,
    pub(crate) clipboard: Option<Clipboard>,
    pub(crate) copied: Option<String>,
    pub(crate) has_quit: bool,
    last_id: BufferId,
}

impl Editor {
    /// An editor with one untitled document.
    pub fn new(state: StateFolder) -> Self {
        let buffer = Buffer::new(0, "untitled".into(), Loaded::empty(RICH), None, &state);
        Self {
            preferences: stored::read(&state.preferences()).unwrap_or_default(),
            state,
            places: Places::default(),
            panes: vec![Pane {
                buffer: 0,
                view: buffer.view.clone(),
                area: Rect { x: 0, y: 1, width: 80, height: 21 },
            }],
            buffers: vec![buffer],
            focus: 0,
            side_by_side: false,
            keymap: Keymap::standard(),
            prefix: Vec::new(),
            control: Control::default(),
            interrupt: Interrupt::default(),
            menu: None,
            panel: None,
            pointer: Pointer::default(),
            message: String::new(),
            search: Search::default(),
            results: None,
            candidates: None,
            panel_style: PanelStyle::default(),
            trail: Trail::default(),
            spelling: Spelling::default(),
            colourers: Vec::new(),
            overwrites: false,
            selects_rectangles: false,
            clipboard: None,
            copied: None,
            has_quit: false,
            last_id: 0,
        }
    }

    /// Whether the user has quit.
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Text that was copied since the last call, for the system's clipboard.
    pub fn take_copied(&mut self) -> Option<String> {
        self.copied.take()
    }

    pub(crate) fn index_of(&self, id: BufferId) -> usize {
        self.buffers.iter().position(|buffer| buffer.id == id).unwrap_or(0)
    }

    /// The index of the focused document.
    pub(crate) fn current(&self) -> usize {
        self.index_of(self.panes[self.focus].buffer)
    }

    pub(crate) fn buffer(&self) -> &Buffer {
        &self.buffers[self.current()]
    }

    pub(crate) fn buffer_mut(&mut self) -> &mut Buffer {
        let index = self.current();
        &mut self.buffers[index]
    }

    pub(crate) fn text(&self) -> &Text {
        &self.buffer().text
    }

    pub(crate) fn view(&self) -> &View {
        &self.panes[self.focus].view
    }

    pub(crate) fn view_mut(&mut self) -> &mut View {
        &mut self.panes[self.focus].view
    }

    pub(crate) fn layout(&self) -> Layout<'_> {
        Layout::new(self.text(), self.view().options, self.panes[self.focus].area.width)
    }

    pub(crate) fn select(&mut self, selection: Selection) {
        self.view_mut().select(vec![selection]);
    }

    pub(crate) fn say(&mut self, message: impl Into<String>) {
        self.message = message.into();
    }

    /// Makes one undoable step in the focused document. It is in the journal when this returns.
    pub(crate) fn edit(&mut self, kind: Kind, make: impl FnOnce(&mut Edit<'_>)) -> Result<(), Refusal> {
        let before = self.view().selections.clone();
        let (mut edited, after) = Edit::confined(&mut self.buffer_mut().text, before.clone(), make)?;
        if !edited.changes.is_empty() {
            self.buffer_mut().history.record(kind, std::mem::take(&mut edited.inverses), before, &after);
        }
        self.publish(edited, after);
        Ok(())
    }

    /// Makes a step that concerns the whole document, hidden lines included. It must add and remove no paragraph.
    pub(crate) fn edit_everywhere(&mut self, make: impl FnOnce(&mut Edit<'_>)) -> Result<(), Refusal> {
        let confinement = std::mem::take(&mut self.buffer_mut().text.confinement);
        let outcome = self.edit(Kind::Other, make);
        self.buffer_mut().text.confinement = confinement;
        outcome
    }

    /// Undoes or redoes a step.
    pub(crate) fn travel(&mut self, back: bool) {
        let (present, mut outcome) = (self.view().selections.clone(), None);
        let Buffer { text, history, .. } = self.buffer_mut();
        history.travel(back, |step| {
            let mut edit = Edit::new(text, Vec::new());
            step.changes.into_iter().rev().for_each(|change| edit.apply(change));
            let (mut edited, _) = edit.finish();
            let inverses = std::mem::take(&mut edited.inverses);
            outcome = Some((edited, step.selections));
            (inverses, present)
        });
        outcome.into_iter().for_each(|(edited, selections)| self.publish(edited, selections));
    }

    fn publish(&mut self, edited: Edited, selections: Vec<Selection>) {
        self.move_places(&edited.shifts);
        let current = self.current();
        let buffer = &mut self.buffers[current];
        for (index, pane) in self.panes.iter_mut().enumerate().filter(|(_, pane)| pane.buffer == buffer.id) {
            if index != self.focus {
                pane.view.follow(&edited.shifts, &buffer.text);
            }
        }
        self.control.marks.follow(buffer.id, &edited.shifts);
        let view = &mut self.panes[self.focus].view;
        view.selections = selections;
        view.fit(&buffer.text);
        let fitted = std::mem::take(&mut view.selections);
        view.select(fitted);
        if !edited.changes.is_empty() {
            (buffer.view, buffer.last_edit) = (view.clone(), Some(view.cursor().clone()));
            if self.control.reporter.is_none() {
                buffer.back_up(edited.changes);
            }
        }
    }

    /// Lets each document know how it is shown, the focused pane's way above all.
    pub(crate) fn note_views(&mut self) {
        for pane in self.panes.iter().chain([&self.panes[self.focus]]) {
            let buffer = self.buffers.iter_mut().find(|buffer| buffer.id == pane.buffer);
            buffer.into_iter().for_each(|buffer| buffer.view = pane.view.clone());
        }
    }

    /// Shows a document in the focused pane.
    pub(crate) fn show(&mut self, index: usize) {
        self.note_views();
        self.show_in(self.focus, index);
    }

    pub(crate) fn show_in(&mut self, pane: usize, index: usize) {
        let (pane, buffer) = (&mut self.panes[pane], &self.buffers[index]);
        (pane.buffer, pane.view) = (buffer.id, buffer.view.clone());
        pane.view.fit(&buffer.text);
    }

    pub(crate) fn next_id(&mut self) -> BufferId {
        self.last_id += 1;
        self.last_id
    }

    /// Adds a document and shows it.
    pub(crate) fn add(&mut self, mut buffer: Buffer) {
        self.control.config.set_options(&mut buffer);
        self.buffers.push(buffer);
        self.show(self.buffers.len() - 1);
    }

    /// As [`Self::add`], in place of an untitled document that was never used.
    pub(crate) fn add_over_spare(&mut self, buffer: Buffer) {
        let spare = (self.buffers.len() == 1 && self.buffer().is_spare()).then(|| self.current());
        self.add(buffer);
        spare.into_iter().for_each(|index| self.remove(index));
    }

    /// "untitled", then "untitled 2" and on. The count starts again when none is left.
    pub(crate) fn untitled_name(&self) -> String {
        let number = |buffer: &Buffer| Some(buffer.name.strip_prefix("untitled")?.trim().parse::<u32>().unwrap_or(1));
        let highest = self.buffers.iter().filter(|buffer| buffer.file.is_none()).filter_map(number).max();
        highest.map_or_else(|| "untitled".into(), |highest| format!("untitled {}", u64::from(highest) + 1))
    }

    pub(crate) fn add_untitled(&mut self, format: &str) {
        let buffer = Buffer::new(self.next_id(), self.untitled_name(), Loaded::empty(format), None, &self.state);
        self.add(buffer);
    }

    /// Adds an untitled document that a command made. It has yet to be saved.
    pub(crate) fn add_made(&mut self, document: Document, is_plain: bool) {
        let loaded =
            Loaded { text: Text::new(document, is_plain), ..Loaded::empty(if is_plain { PLAIN } else { RICH }) };
        let mut buffer = Buffer::new(self.next_id(), self.untitled_name(), loaded, None, &self.state);
        buffer.saved = None;
        if self.control.reporter.is_none() {
            buffer.back_up(Vec::new());
        }
        self.add(buffer);
    }

    /// A file or folder among the user's settings, or without those, in the state folder.
    pub(crate) fn personal_file(&self, name: &str) -> PathBuf {
        self.control.config.file().unwrap_or_else(|_| self.state.preferences()).with_file_name(name)
    }

    /// Closes a document without asking.
    pub(crate) fn remove(&mut self, index: usize) {
        self.note_views();
        let mut buffer = self.buffers.remove(index);
        self.remember_view(&buffer);
        buffer.guard.discard();
        if self.buffers.is_empty() {
            let spare = Buffer::new(self.next_id(), "untitled".into(), Loaded::empty(RICH), None, &self.state);
            self.buffers.push(spare);
        }
        for pane in 0..self.panes.len() {
            if self.panes[pane].buffer == buffer.id {
                self.show_in(pane, index.saturating_sub(1));
            }
        }
    }

    pub(crate) fn remember_view(&self, buffer: &Buffer) {
        if let Some(file) = buffer.file.as_ref().filter(|file| file.watch.existed() && self.control.reporter.is_none())
        {
            // Forgetting a cursor is not worth a message.
            let _ = stored::write(&self.state.view_of(&file.real_path), &buffer.status().view);
            let _ = stored::Recent::add(&self.state, &file.path);
        }
    }
}
