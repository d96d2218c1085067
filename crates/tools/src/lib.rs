//! Search, replace and text operations that keep formatting. Internal to docarc.
//!
//! Operations take a paragraph or a run of blocks, so that they serve a whole document and a selection alike.

mod brackets;
mod characters;
mod codes;
mod edit;
mod files;
mod order;
mod pattern;
mod readings;
mod repair;
mod replace;
mod ruby;
mod search;
mod spacing;
mod spelling;
mod words;
mod wrap;

pub use brackets::Bracket;
pub use characters::{Class, Conversion};
pub use codes::{Coded, codes};
pub use files::{File, FileFilter, Member, MemberKind, in_parallel, is_folder, worker};
pub use order::{SortOptions, extract, remove_duplicates, reverse, sort};
pub use pattern::{Pattern, PatternOptions};
pub use readings::Dictionary;
pub use repair::Garbling;
pub use replace::Replacement;
pub use search::{Line, lines};
pub use spacing::{
    add_prefix, column_offset, display_width, expand_tabs, remove_prefix, shift_left, trim_end, trim_start,
    unexpand_tabs,
};
pub use spelling::Speller;
pub use words::{last_word, words};
pub use wrap::{BreakRules, join_lines, unwrap, wrap};
