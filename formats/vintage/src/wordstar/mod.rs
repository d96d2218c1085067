//! WordStar: ASCII whose high bits mark what the program did, with control codes and dot commands.

mod commands;
mod inline;
mod lines;
mod read;
mod sniff;

use docarc_codec::{Confidence, ReadOptions, Reader, Report, Result, Source};
use docarc_model::Document;

pub(crate) struct WordStar;

impl Reader for WordStar {
    fn recognize(&self, source: &Source) -> Confidence {
        sniff::recognize(source)
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read::read(&source.bytes, options, report)
    }
}

#[cfg(test)]
mod tests;
