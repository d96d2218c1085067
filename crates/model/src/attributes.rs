//! Document properties and window attributes.

use std::fmt;

use jiff::civil::DateTime;
use jiff::tz::Offset;

use crate::{Length, Size};

/// What a document says about itself. Empty strings are unset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub struct Properties {
    pub title: String,
    pub author: String,
    /// Who saved it last.
    pub editor: String,
    pub manager: String,
    pub company: String,
    pub copyright: String,
    pub subject: String,
    pub category: String,
    pub keywords: Vec<String>,
    pub comment: String,
    pub created: Option<Timestamp>,
    pub modified: Option<Timestamp>,
    /// Asks editors to open it for reading only.
    pub read_only: bool,
    /// Further names with their values, in order.
    pub custom: Vec<(String, String)>,
}

impl Properties {
    /// Sets the keywords from one string, in which commas or semicolons separate them.
    pub fn set_keywords(&mut self, list: &str) {
        let words = list.split([',', ';']).map(str::trim).filter(|word| !word.is_empty());
        self.keywords = words.map(str::to_owned).collect();
    }
}

/// A moment, to the second. Formats that store no time zone are read and written as UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(jiff::Timestamp);

impl Timestamp {
    /// From seconds since 1970, within the years 1 to 9999.
    pub fn from_unix(seconds: i64) -> Option<Self> {
        const YEAR_ONE: i64 = -62_135_596_800;
        jiff::Timestamp::from_second(seconds).ok().filter(|_| seconds >= YEAR_ONE).map(Self)
    }

    /// From year, month, day, hour, minute and second, if they name a moment.
    pub fn from_parts(parts: [i32; 6]) -> Option<Self> {
        let small = |at: usize| i8::try_from(parts[at]).ok();
        let year = i16::try_from(parts[0]).ok()?;
        Self::from_civil(DateTime::new(year, small(1)?, small(2)?, small(3)?, small(4)?, small(5)?, 0).ok()?)
    }

    /// From ISO 8601, with or without a time and a zone.
    pub fn parse(text: &str) -> Option<Self> {
        match text.trim().parse::<jiff::Timestamp>() {
            Ok(moment) => Self::from_unix(moment.as_second()),
            Err(_) => Self::from_civil(text.trim().parse().ok()?),
        }
    }

    fn from_civil(civil: DateTime) -> Option<Self> {
        Self::from_unix(Offset::UTC.to_timestamp(civil).ok()?.as_second())
    }

    /// Seconds since 1970.
    pub fn unix(self) -> i64 {
        self.0.as_second()
    }

    /// Year, month, day, hour, minute and second.
    pub fn parts(self) -> [i32; 6] {
        let at = Offset::UTC.to_datetime(self.0);
        let [month, day, hour, minute, second] =
            [at.month(), at.day(), at.hour(), at.minute(), at.second()].map(i32::from);
        [at.year().into(), month, day, hour, minute, second]
    }
}

/// As `2020-02-29T12:00:00Z`.
impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How an editor last showed the document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// The size of the view.
    pub size: Option<Size>,
    /// The left and top edges on the screen.
    pub position: Option<(Length, Length)>,
    /// The magnification in percent.
    pub zoom: Option<u16>,
    /// Where lines break.
    pub wrap: Option<WrapMode>,
    /// What was selected.
    pub selection: Option<Selection>,
    /// The first character in view, counted as in [`Selection`].
    pub scroll: Option<u64>,
}

/// Where an editor breaks lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WrapMode {
    /// At the window's edge.
    Window,
    /// At the page's margins.
    Page,
    /// After this many columns.
    Columns(u16),
    /// Nowhere.
    None,
}

/// Two places in the body, in characters from its start. A paragraph mark counts as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    /// The end that stays.
    pub anchor: u64,
    /// The end with the cursor.
    pub head: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_parse_with_and_without_a_zone() {
        let noon = Timestamp::from_parts([2020, 2, 29, 12, 0, 0]).unwrap();
        assert_eq!(Timestamp::parse("2020-02-29T21:00:00.25+09:00"), Some(noon));
        assert_eq!(Timestamp::parse("2020-02-29T12:00:00"), Some(noon));
        assert_eq!(noon.to_string(), "2020-02-29T12:00:00Z");
        assert_eq!(Timestamp::parse("2020-02-29").unwrap().parts(), [2020, 2, 29, 0, 0, 0]);
        assert_eq!(Timestamp::from_parts([2021, 2, 29, 0, 0, 0]), None);
    }
}
