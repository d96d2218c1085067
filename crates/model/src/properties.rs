//! Document properties.

use crate::Timestamp;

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
