//! Dates and times.

use std::fmt;

use jiff::civil::DateTime;
use jiff::tz::Offset;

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
