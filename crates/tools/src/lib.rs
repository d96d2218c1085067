//! Search, replace and text operations that keep formatting. Internal to docarc.
//!
//! Operations take a paragraph or a run of blocks, so that they serve a whole document and a selection alike.

mod edit;
mod pattern;
mod replace;
mod ruby;
mod search;

pub use pattern::{Pattern, PatternOptions};
pub use replace::Replacement;
pub use search::{Line, lines};
