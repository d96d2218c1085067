//! A call of a command, the reading of its arguments, and its refusal.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use docarc::encoding::Encoding;

/// A command's name with named arguments. Keys, menus and buttons all come down to one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Invocation {
    pub(crate) name: String,
    pub(crate) arguments: BTreeMap<String, String>,
}

impl Invocation {
    /// A command without arguments.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), arguments: BTreeMap::new() }
    }

    /// Adds an argument. A flag is `yes` or `no`.
    #[must_use]
    pub fn with(mut self, parameter: &str, value: impl ToString) -> Self {
        self.arguments.insert(parameter.to_owned(), value.to_string());
        self
    }

    /// Takes over some of another's arguments.
    pub(crate) fn carrying(self, other: &Self, parameters: &[&str]) -> Self {
        parameters.iter().fold(self, |own, parameter| {
            other.get(parameter).into_iter().fold(own, |own, value| own.with(parameter, value))
        })
    }

    pub(crate) fn get(&self, parameter: &str) -> Option<&str> {
        self.arguments.get(parameter).map(String::as_str)
    }

    pub(super) fn flag(&self, parameter: &str) -> bool {
        self.get(parameter) == Some("yes")
    }

    /// An argument, unless it is empty, as a dialog's unused field is.
    pub(super) fn given(&self, parameter: &str) -> Option<&str> {
        self.get(parameter).filter(|text| !text.is_empty())
    }

    /// Sets a switch as the argument `on` says, or else turns it.
    pub(super) fn toggle(&self, switch: &mut bool) {
        *switch = self.get("on").map_or(!*switch, |answer| answer == "yes");
    }

    /// One of some words, or else the first.
    pub(super) fn choice(&self, parameter: &str, words: &[&'static str]) -> Result<&'static str, Refusal> {
        let word = words.iter().find(|word| self.given(parameter).is_none_or(|given| given == **word));
        word.copied().ok_or_else(|| format!("\"{parameter}\" must be one of: {}.", words.join(", ")).into())
    }

    pub(super) fn encoding(&self, parameter: &str) -> Result<Option<Encoding>, Refusal> {
        let known = |name| Encoding::for_label(name).ok_or_else(|| format!("There is no encoding {name:?}.").into());
        self.given(parameter).map(known).transpose()
    }

    /// A number within limits, unless the argument is absent or empty.
    pub(super) fn number<T: FromStr + PartialOrd + fmt::Display>(
        &self,
        parameter: &str,
        least: T,
        most: T,
    ) -> Result<Option<T>, Refusal> {
        let Some(text) = self.get(parameter).map(str::trim).filter(|text| !text.is_empty()) else { return Ok(None) };
        let number = text.parse().ok().filter(|number| (&least..=&most).contains(&number));
        number.map(Some).ok_or_else(|| format!("\"{parameter}\" must be a number from {least} to {most}.").into())
    }

    /// The argument `path`, within `folder` if that is given. `~` is the home folder.
    pub(crate) fn path(&self) -> Option<PathBuf> {
        let text = self.get("path").filter(|text| !text.is_empty())?;
        let in_home = text.strip_prefix("~/").or((text == "~").then_some("")).zip(std::env::home_dir());
        Some(
            in_home.map_or_else(
                || PathBuf::from(self.get("folder").unwrap_or("")).join(text),
                |(rest, home)| home.join(rest),
            ),
        )
    }
}

/// Why a command did nothing, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl From<String> for Refusal {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<&str> for Refusal {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl From<docarc::Error> for Refusal {
    fn from(error: docarc::Error) -> Self {
        Self(error.to_string())
    }
}
