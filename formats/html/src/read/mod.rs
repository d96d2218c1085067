//! Turns a page into a document.

mod head;
mod hints;
mod inline;
mod labels;
mod lists;
mod notes;
pub(crate) mod resources;
mod story;
mod tables;
mod walk;

use docarc_codec::{Limits, Neighbours, Report, Result};
use docarc_model::Document;

use crate::dom::Dom;

/// A decoded page, and what surrounds it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Page<'a> {
    /// The markup.
    pub text: &'a str,
    /// Where it was served from. With one, links become absolute, and `neighbours` is asked for absolute URLs.
    pub url: Option<&'a str>,
    /// Gives its pictures and style sheets.
    pub neighbours: Option<&'a dyn Neighbours>,
    /// CSS that adds to a browser's defaults.
    pub default_style: &'a str,
}

impl<'a> Page<'a> {
    /// A page that stands alone.
    pub fn new(text: &'a str) -> Self {
        Self { text, url: None, neighbours: None, default_style: "" }
    }

    /// Parses it and resolves its formatting.
    pub fn read(&self, limits: &Limits, report: &mut Report) -> Result<Document> {
        let dom = Dom::parse(self.text, limits, report)?;
        walk::Walker::new(self, dom.root(), limits, report).read(dom.root())
    }
}
