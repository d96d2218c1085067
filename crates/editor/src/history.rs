//! Undo and redo, without a limit.

use crate::text::{Change, Selection};

/// Names a state of a document. Undoing back to a state gives its old revision.
pub(crate) type Revision = u64;

/// How an edit was made. A run of typing or of deleting is undone as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Typing,
    Deleting,
    Other,
}

/// The way to a neighbouring state.
#[derive(Debug)]
pub(crate) struct Step {
    /// They are applied from the last.
    pub(crate) changes: Vec<Change>,
    pub(crate) selections: Vec<Selection>,
    revision: Revision,
}

#[derive(Debug, Default)]
pub(crate) struct History {
    undo: Vec<Step>,
    redo: Vec<Step>,
    revision: Revision,
    newest: Revision,
    /// What the next edit must be, and where, to join the last one.
    run: Option<(Kind, Vec<Selection>)>,
}

impl History {
    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.newest == 0
    }

    pub(crate) fn can_travel(&self, back: bool) -> bool {
        !if back { &self.undo } else { &self.redo }.is_empty()
    }

    pub(crate) fn end_run(&mut self) {
        self.run = None;
    }

    /// Gives what [`Self::close_group`] takes.
    pub(crate) fn open_group(&mut self) -> Revision {
        self.end_run();
        self.newest
    }

    /// Makes one step of those that were made since the group was opened.
    pub(crate) fn close_group(&mut self, opened: Revision) {
        self.end_run();
        let later = self.undo.iter().rev().take_while(|step| step.revision > opened).count();
        let steps = self.undo.split_off(self.undo.len() - later);
        if let Some(first) = self.undo.last_mut() {
            first.changes.extend(steps.into_iter().flat_map(|step| step.changes));
        }
    }

    pub(crate) fn record(
        &mut self,
        kind: Kind,
        mut inverses: Vec<Change>,
        before: Vec<Selection>,
        after: &[Selection],
    ) {
        let continues = self.run.as_ref().is_some_and(|(last, at)| *last == kind && *at == before);
        match self.undo.last_mut() {
            Some(last) if continues => last.changes.append(&mut inverses),
            _ => self.undo.push(Step { changes: inverses, selections: before, revision: self.revision }),
        }
        self.run = (kind != Kind::Other).then(|| (kind, after.to_vec()));
        self.redo.clear();
        self.newest += 1;
        self.revision = self.newest;
    }

    /// Undoes or redoes a step. `take` applies it, and gives the changes and the selections that lead back.
    pub(crate) fn travel(&mut self, back: bool, take: impl FnOnce(Step) -> (Vec<Change>, Vec<Selection>)) {
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let Some(step) = from.pop() else { return };
        let revision = std::mem::replace(&mut self.revision, step.revision);
        let (changes, selections) = take(step);
        to.push(Step { changes, selections, revision });
        self.run = None;
    }
}
