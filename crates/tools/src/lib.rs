//! Search, replace and text operations that keep formatting. Internal to docarc.
//!
//! Operations take a paragraph or a run of blocks, so that they serve a whole document and a selection alike.

mod brackets;
mod characters;
mod codes;
mod dialect;
mod edit;
mod files;
mod glob;
mod lines;
mod order;
mod parallel;
mod pattern;
mod readings;
mod repair;
mod replace;
mod replace_list;
mod spacing;
mod spelling;
mod text_list;
mod words;
mod wrap;

pub use brackets::Bracket;
pub use characters::{Class, Conversion};
pub use codes::{Coded, codes};
pub use files::{File, FileFilter, Member, MemberKind, is_folder};
pub use lines::{Line, lines};
pub use order::{SortOptions, extract, remove_duplicates, reverse, sort};
pub use parallel::{in_parallel, worker};
pub use pattern::{Pattern, PatternOptions};
pub use readings::Dictionary;
pub use repair::Garbling;
pub use replace::Replacement;
pub use spacing::{
    add_prefix, column_offset, display_width, expand_tabs, remove_prefix, shift_left, trim_end, trim_start,
    unexpand_tabs,
};
pub use spelling::Speller;
pub use text_list::TextList;
pub use words::{last_word, words};
pub use wrap::{BreakRules, join_lines, unwrap, wrap};
