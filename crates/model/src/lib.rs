//! The document model: a tree of blocks with styled text.
//!
//! Formatting is resolved, so nothing here cascades. Styles are small `Copy` values, interned in
//! [`Styles`] and referred to by id. A [`Paragraph`] is one string with a run table.
//!
//! ```
//! use docarc_model::{CharStyle, CharStyleId, Document, Paragraph};
//!
//! let mut document = Document::new();
//! let mut bold = CharStyle::default();
//! bold.bold = true;
//! let bold = document.styles.intern_char(bold);
//!
//! let mut paragraph = Paragraph::default();
//! paragraph.push_text("Plain and ", CharStyleId::DEFAULT);
//! paragraph.push_text("bold", bold);
//! document.body.push(paragraph.into());
//! assert_eq!(document.counts().words, 3);
//! ```

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
mod attachment;
mod block;
mod char_style;
mod counts;
mod document;
mod ids;
mod join;
mod list;
mod numbering;
mod numerals;
mod origin;
mod paragraph;
mod paragraph_style;
mod properties;
mod section;
mod styles;
mod table;
mod timestamp;
mod units;
mod unknown;
mod validate;
mod window;

pub use attachment::{Attachment, Bytes, Crop, Placement};
pub use block::{Block, Blocks};
pub use char_style::{Caps, CharStyle, Font, FontClass, Ligatures, Script, Strike, Underline};
pub use counts::Counts;
pub use document::{Bookmark, Document, Note, NoteKind};
pub use ids::{
    AttachmentId, BookmarkId, CellStyleId, CharStyleId, FontId, ListId, NameId, NoteId, ParagraphStyleId, RubyId,
    TabStopsId,
};
pub use list::{LabelPart, List, ListItem, ListLevel, NumberFormat};
pub use numbering::{Label, Numbering};
pub use origin::TextOrigin;
pub use paragraph::{Field, Inline, LINE_BREAK, OBJECT, PAGE_BREAK, Paragraph, Span};
pub use paragraph_style::{Alignment, Direction, LineSpacing, ParagraphStyle, TabAlignment, TabLeader, TabStop};
pub use properties::Properties;
pub use section::{HeaderSet, Section, SectionStart};
pub use styles::Styles;
pub use table::{Cell, CellStyle, Row, Slot, Table, VerticalAlignment};
pub use timestamp::Timestamp;
pub use units::{Border, BorderKind, Color, Length, Sides, Size};
pub use unknown::{Unknown, UnknownTag};
pub use validate::Invalid;
pub use window::{Selection, Window, WrapMode};
