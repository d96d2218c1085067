//! Search, replace and text operations that keep formatting. Internal to docarc.
//!
//! Operations take a paragraph or a run of blocks, so that they serve a whole document and a selection alike.

mod characters;
mod edit;
mod order;
mod pattern;
mod readings;
mod repair;
mod replace;
mod ruby;
mod search;
mod spacing;
mod wrap;

pub use characters::{Class, Conversion};
pub use order::{SortOptions, extract, remove_duplicates, reverse, sort};
pub use pattern::{Pattern, PatternOptions};
pub use readings::Dictionary;
pub use repair::Garbling;
pub use replace::Replacement;
pub use search::{Line, lines};
pub use spacing::{add_prefix, expand_tabs, remove_prefix, trim_end, trim_start, unexpand_tabs};
pub use wrap::{BreakRules, join_lines, unwrap, wrap};
