//! What a reader skipped or a writer could not express.

use std::borrow::Cow;
use std::fmt;

/// What sort of thing was lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LossKind {
    /// The input is cut off or broken, and only part of it may have been read.
    Damage,
    /// Text was left out.
    Text,
    /// Bytes could not be decoded, or characters were replaced.
    Characters,
    /// A picture or attached file was left out, or is not where the document says.
    Attachment,
    /// A chart, drawing, macro or other embedded object was left out or simplified.
    Object,
    /// Tracked changes were accepted.
    TrackedChanges,
    /// Notes, comments, headers, links, tables or lists were left out or became plain text.
    Structure,
    /// Something is no longer where it stood on the page.
    Layout,
    /// The look of characters, paragraphs or cells changed.
    Formatting,
    /// Properties or other data about the document were left out.
    Metadata,
}

impl LossKind {
    /// The kind's name in reports, such as `tracked-changes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Damage => "damage",
            Self::Text => "text",
            Self::Characters => "characters",
            Self::Attachment => "attachment",
            Self::Object => "object",
            Self::TrackedChanges => "tracked-changes",
            Self::Structure => "structure",
            Self::Layout => "layout",
            Self::Formatting => "formatting",
            Self::Metadata => "metadata",
        }
    }
}

/// One thing that was lost, and how often.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// What sort of thing it is.
    pub kind: LossKind,
    /// Words for people that complete "lost: …", such as `pictures`. They may change between releases.
    pub what: Cow<'static, str>,
    /// How many there were.
    pub count: u64,
}

/// As `pictures (2)`.
impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.what, self.count)
    }
}

/// The losses and warnings of reading and writing one document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    losses: Vec<Loss>,
    warnings: Vec<String>,
}

impl Report {
    /// Past this many different losses, further ones are only counted, so that a file cannot flood the report.
    const MOST_LOSSES: usize = 64;

    /// An empty report.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records one loss. `what` completes "lost: …".
    pub fn lose(&mut self, kind: LossKind, what: impl Into<Cow<'static, str>>) {
        self.lose_many(kind, what, 1);
    }

    /// Records a loss that happened `count` times, which may be none.
    pub fn lose_many(&mut self, kind: LossKind, what: impl Into<Cow<'static, str>>, count: u64) {
        if count == 0 {
            return;
        }
        let mut what = what.into();
        let position = |what: &str| self.losses.iter().position(|loss| loss.kind == kind && loss.what == what);
        if self.losses.len() >= Self::MOST_LOSSES && position(&what).is_none() {
            what = format!("more of the kind \"{}\"", kind.name()).into();
        }
        match position(&what) {
            Some(at) => self.losses[at].count = self.losses[at].count.saturating_add(count),
            None => self.losses.push(Loss { kind, what, count }),
        }
    }

    /// Records something that the user should know, but that is no loss.
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Adds everything in another report.
    pub fn merge(&mut self, other: Report) {
        other.losses.into_iter().for_each(|loss| self.lose_many(loss.kind, loss.what, loss.count));
        other.warnings.into_iter().for_each(|warning| self.warn(warning));
    }

    /// The losses in the order in which they were first met.
    pub fn losses(&self) -> &[Loss] {
        &self.losses
    }

    /// The warnings in order.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many losses of one kind there were.
    pub fn count(&self, kind: LossKind) -> u64 {
        self.losses.iter().filter(|loss| loss.kind == kind).fold(0, |sum, loss| sum.saturating_add(loss.count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_add_up_and_stay_few() {
        let mut report = Report::new();
        report.lose(LossKind::Attachment, "pictures");
        report.lose_many(LossKind::Attachment, "pictures", 2);
        report.lose_many(LossKind::Text, "nothing", 0);
        assert_eq!(report.losses().iter().map(Loss::to_string).collect::<Vec<_>>(), ["pictures (3)"]);
        (0..1000).for_each(|number| report.lose(LossKind::Object, format!("object {number}")));
        assert_eq!((report.losses().len(), report.count(LossKind::Object)), (65, 1000));
    }
}
