//! The commands that search and change text.

pub(crate) mod find;
pub(crate) mod replace;
pub(crate) mod text;

use docarc::model::{LINE_BREAK, OBJECT};
use docarc_tools::PatternOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Matching")]
struct Matching {
    /// Take the pattern as plain text
    #[arg(short = 'F', long)]
    fixed_strings: bool,
    /// Let capitals and small letters match each other
    #[arg(short, long)]
    ignore_case: bool,
    /// Match only whole words
    #[arg(short, long)]
    word_regexp: bool,
    /// Match only whole lines
    #[arg(short = 'x', long)]
    line_regexp: bool,
}

impl Matching {
    fn options(&self) -> PatternOptions {
        PatternOptions {
            literal: self.fixed_strings,
            ignore_case: self.ignore_case,
            whole_words: self.word_regexp,
            whole_lines: self.line_regexp,
        }
    }
}

/// A paragraph's text as one line of output.
fn one_line(text: &str) -> String {
    text.replace(LINE_BREAK, " ").replace(OBJECT, "")
}
