//! Changes as values. Applying one gives its inverse, so the same values serve the history and the journal.

use std::mem::replace;

use docarc_model::{Block, Paragraph};

use super::{Path, Position, Settings, Text, runs};

/// One step of an edit. Places in a paragraph are counted in [units](runs).
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    /// Replaces runs of a paragraph.
    Runs {
        path: Path,
        start: usize,
        remove: usize,
        insert: Paragraph,
    },
    /// Cuts a paragraph in two. The second gets the formatting of `look`.
    Split {
        path: Path,
        at: usize,
        look: Paragraph,
    },
    /// Adds the next paragraph's runs to this one.
    Join {
        path: Path,
    },
    /// Gives a paragraph the formatting of `look`.
    Look {
        path: Path,
        look: Paragraph,
    },
    /// Replaces whole blocks.
    Blocks {
        path: Path,
        remove: usize,
        insert: Vec<Block>,
    },
    Settings(Box<Settings>),
}

/// How a change moved what follows it. Places in a paragraph are byte offsets.
#[derive(Clone, Debug)]
pub(crate) enum Shift {
    Runs { path: Path, start: usize, removed: usize, inserted: usize },
    Split { path: Path, offset: usize },
    Join { path: Path, offset: usize },
    Blocks { path: Path, removed: usize, inserted: usize },
    None,
}

pub(super) fn next_sibling(path: &[usize]) -> Path {
    let mut next = path.to_vec();
    next.last_mut().into_iter().for_each(|index| *index = index.saturating_add(1));
    next
}

impl Text {
    /// Gives the inverse and the shift, or `None`, and changes nothing, if the change is not for this text.
    pub(crate) fn apply(&mut self, change: Change) -> Option<(Change, Shift)> {
        if !matches!(change, Change::Runs { .. }) {
            self.labels.get_mut().0 = 0..0;
        }
        Some(match change {
            Change::Runs { path, start, remove, insert } => {
                let paragraph = self.paragraph_mut(&path)?;
                let (mut head, rest) = runs::split(paragraph, start)?;
                let (old, tail) = runs::split(&rest, remove)?;
                let [offset, removed, inserted] = [&head, &old, &insert].map(|part| part.text().len());
                [&insert, &tail].into_iter().for_each(|part| head.append(part));
                *paragraph = head;
                let shift = Shift::Runs { path: path.clone(), start: offset, removed, inserted };
                (Change::Runs { path, start, remove: runs::units(&insert), insert: runs::content(&old) }, shift)
            }
            Change::Split { path, at, mut look } => {
                let paragraph = self.paragraph_mut(&path)?;
                let (head, tail) = runs::split(paragraph, at)?;
                let offset = head.text().len();
                *paragraph = head;
                look.append(&tail);
                self.splice(&next_sibling(&path), 0, vec![look.into()])?;
                (Change::Join { path: path.clone() }, Shift::Split { path, offset })
            }
            Change::Join { path } => {
                let next = next_sibling(&path);
                let second = self.block(&next)?.as_paragraph()?.clone();
                let first = self.paragraph_mut(&path)?;
                let (at, offset) = (runs::units(first), first.text().len());
                first.append(&second);
                self.splice(&next, 1, Vec::new())?;
                (Change::Split { path: path.clone(), at, look: runs::shell(&second) }, Shift::Join { path, offset })
            }
            Change::Look { path, look } => {
                let paragraph = self.paragraph_mut(&path)?;
                let old = runs::shell(paragraph);
                (paragraph.style, paragraph.mark_style, paragraph.unknown) =
                    (look.style, look.mark_style, look.unknown);
                (Change::Look { path, look: old }, Shift::None)
            }
            Change::Blocks { path, remove, insert } => {
                let inserted = insert.len();
                let old = self.splice(&path, remove, insert)?;
                let shift = Shift::Blocks { path: path.clone(), removed: remove, inserted };
                (Change::Blocks { path, remove: inserted, insert: old }, shift)
            }
            Change::Settings(new) => {
                let old = Settings {
                    properties: replace(&mut self.document.properties, new.properties),
                    section: replace(&mut self.document.section, new.section),
                    origin: replace(&mut self.document.origin, new.origin),
                    plain: replace(&mut self.plain, new.plain),
                };
                (Change::Settings(Box::new(old)), Shift::None)
            }
        })
    }
}

impl Shift {
    /// Keeps a position with its text. One that stands at an insertion stays before it. It may then need clamping.
    pub(crate) fn map(&self, position: &mut Position) {
        match self {
            Self::Runs { path, start, removed, inserted } if *path == position.path && position.offset > *start => {
                let is_after = position.offset >= start + removed;
                position.offset =
                    if is_after { position.offset - removed + inserted } else { position.offset.min(start + inserted) };
            }
            Self::Split { path, offset } if *path == position.path && position.offset > *offset => {
                *position = Position { path: next_sibling(path), offset: position.offset - offset };
            }
            Self::Split { path, .. } => move_blocks(position, &next_sibling(path), 0, 1),
            Self::Join { path, offset } if next_sibling(path) == position.path => {
                *position = Position::new(path, position.offset + offset);
            }
            Self::Join { path, .. } => move_blocks(position, &next_sibling(path), 1, 0),
            Self::Blocks { path, removed, inserted } => move_blocks(position, path, *removed, *inserted),
            Self::Runs { .. } | Self::None => {}
        }
    }
}

fn move_blocks(position: &mut Position, path: &[usize], removed: usize, inserted: usize) {
    let Some((&first, container)) = path.split_last().filter(|_| removed != inserted) else { return };
    match position.path.strip_prefix(container) {
        Some([index, ..]) if *index >= first + removed => position.path[container.len()] = index - removed + inserted,
        Some([index, ..]) if *index >= first => *position = Position::new(path, 0),
        _ => {}
    }
}
