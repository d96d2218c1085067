use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// An instant, in seconds since the start of 2001 in UTC, as Apple's formats count.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Date(pub f64);

const UNIX_SECONDS_AT_2001: f64 = 978_307_200.0;

impl Date {
    /// The instant that many seconds after the start of 1970.
    pub fn from_unix(seconds: f64) -> Self {
        Self(seconds - UNIX_SECONDS_AT_2001)
    }

    /// Seconds since the start of 1970.
    pub fn to_unix(self) -> f64 {
        self.0 + UNIX_SECONDS_AT_2001
    }

    /// The same instant, if the system's clock can express it.
    pub fn to_system_time(self) -> Option<SystemTime> {
        let seconds = self.to_unix();
        let distance = Duration::try_from_secs_f64(seconds.abs()).ok()?;
        if seconds < 0.0 { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) }
    }

    /// Reads a timestamp such as `2001-01-01T00:00:00Z`.
    pub fn from_iso8601(text: &str) -> Option<Self> {
        let time: jiff::Timestamp = text.parse().ok()?;
        Some(Self(time.as_second() as f64 - UNIX_SECONDS_AT_2001 + f64::from(time.subsec_nanosecond()) / 1e9))
    }

    /// The timestamp in UTC, with up to six decimals. `None` outside the years -9999 to 9999.
    pub fn to_precise_iso8601(self) -> Option<String> {
        let whole = Some(self.0.floor()).filter(|seconds| seconds.is_finite())?;
        let time = jiff::Timestamp::from_second((whole + UNIX_SECONDS_AT_2001) as i64).ok()?;
        let fraction = jiff::SignedDuration::from_micros(((self.0 - whole) * 1e6).round() as i64);
        Some(time.checked_add(fraction).ok()?.to_string())
    }

    /// The timestamp in UTC, in whole seconds. `None` outside the years -9999 to 9999.
    pub fn to_iso8601(self) -> Option<String> {
        let seconds = Some(self.to_unix().floor()).filter(|seconds| seconds.is_finite())?;
        Some(jiff::Timestamp::from_second(seconds as i64).ok()?.to_string())
    }
}

impl From<SystemTime> for Date {
    fn from(time: SystemTime) -> Self {
        Self::from_unix(match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_secs_f64(),
            Err(before) => -before.duration().as_secs_f64(),
        })
    }
}
