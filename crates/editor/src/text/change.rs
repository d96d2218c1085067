//! Changes as values. Applying one gives its inverse, so the same values serve the history and the journal.

use std::mem::replace;
use std::ops::Range;

use docarc_model::{Block, Paragraph};

use super::{Path, Position, Selection, Settings, Text, runs};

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

impl Change {
    /// The first block that it replaces, how many there are, and how many take their place.
    fn extent(&self) -> Option<(&Path, usize, usize)> {
        match self {
            Self::Runs { path, .. } | Self::Look { path, .. } => Some((path, 1, 1)),
            Self::Split { path, .. } => Some((path, 1, 2)),
            Self::Join { path } => Some((path, 2, 1)),
            Self::Blocks { path, remove, insert } => Some((path, *remove, insert.len())),
            Self::Settings(_) => None,
        }
    }

    /// The blocks of the body that it touches, and how many take their place.
    pub(super) fn in_body(&self) -> Option<(Range<usize>, usize)> {
        let (path, removed, inserted) = self.extent()?;
        let (first, (removed, inserted)) = (*path.first()?, if path.len() == 1 { (removed, inserted) } else { (1, 1) });
        Some((first..first.saturating_add(removed), inserted))
    }
}

impl Text {
    /// Gives the inverse and the shift, or `None`, and changes nothing, if the change is not for this text.
    pub(crate) fn apply(&mut self, change: Change) -> Option<(Change, Shift)> {
        let in_body = change.in_body();
        let tally_of = |text: &Self, change: &Change| {
            text.tally.get().and(change.extent()).map_or([0; 2], |(path, count, _)| text.tally_of(path, count))
        };
        let removed = tally_of(self, &change);
        let (inverse, shift) = self.make(change)?;
        let added = tally_of(self, &inverse);
        self.tally.update(|tally| tally.map(|tally| [0, 1].map(|at| tally[at] + added[at] - removed[at])));
        if let Some((blocks, inserted)) = in_body.filter(|_| self.confinement.hides_lines()) {
            self.confinement.follow(blocks, inserted);
            if self.start().path.is_empty() {
                self.confinement.show_all();
            }
        }
        Some((inverse, shift))
    }

    fn make(&mut self, change: Change) -> Option<(Change, Shift)> {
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
    /// The blocks of the body in which it can move a position.
    pub(super) fn reach(&self) -> Range<usize> {
        match self {
            Self::Blocks { removed, inserted, .. } if removed == inserted => 0..0,
            Self::Runs { path, .. } => path[0]..path[0] + 1,
            Self::Split { path, .. } | Self::Join { path, .. } | Self::Blocks { path, .. } => path[0]..usize::MAX,
            Self::None => 0..0,
        }
    }

    /// Keeps a selection with its text, and out of what is inserted at its ends.
    pub(crate) fn map_inside(&self, Selection { anchor, head }: &mut Selection) {
        // The start moves as the first byte after it does.
        let nudge = usize::from(anchor < head);
        anchor.offset += nudge;
        self.map(anchor);
        anchor.offset = anchor.offset.saturating_sub(nudge);
        self.map(head);
    }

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
            Self::Split { path, .. } => move_blocks(position, path, 1, 0, 1),
            Self::Join { path, offset } if is_next_sibling(path, &position.path) => {
                *position = Position::new(path, position.offset + offset);
            }
            Self::Join { path, .. } => move_blocks(position, path, 1, 1, 0),
            Self::Blocks { path, removed, inserted } => move_blocks(position, path, 0, *removed, *inserted),
            Self::Runs { .. } | Self::None => {}
        }
    }
}

fn is_next_sibling(path: &[usize], other: &[usize]) -> bool {
    path.split_last().zip(other.split_last()).is_some_and(|(one, other)| one.0 + 1 == *other.0 && one.1 == other.1)
}

/// Follows a replacement of blocks that starts `skipped` blocks after a path.
fn move_blocks(position: &mut Position, path: &[usize], skipped: usize, removed: usize, inserted: usize) {
    let Some((&first, container)) = path.split_last().filter(|_| removed != inserted) else { return };
    let first = first + skipped;
    match position.path.strip_prefix(container) {
        Some([index, ..]) if *index >= first + removed => position.path[container.len()] = index - removed + inserted,
        Some([index, ..]) if *index >= first => *position = Position::new(&[container, &[first]].concat(), 0),
        _ => {}
    }
}
