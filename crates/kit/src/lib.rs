//! Building blocks that several formats share. Internal to docarc.

pub mod columns;
pub mod features;
pub mod fields;
pub mod file_names;
pub mod flow;
pub mod fonts;
pub mod headers;
pub mod languages;
pub mod links;
pub mod lists;
pub mod notes;
pub mod properties;
pub mod ranges;
pub mod reuse;
pub mod scan;
pub mod style_sheet;
pub mod word_codes;
