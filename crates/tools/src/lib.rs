//! Search, replace and text operations that keep formatting. Internal to docarc.
//!
//! Operations take a paragraph or a run of blocks, so that they serve a whole document and a selection alike.

mod pattern;
mod ruby;
mod search;

pub use pattern::{Pattern, PatternOptions};
pub use search::{Line, lines};
