//! Window attributes.

use crate::{Length, Size};

/// How an editor last showed the document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// The size of the view.
    pub size: Option<Size>,
    /// The left and top edges on the screen.
    pub position: Option<(Length, Length)>,
    /// The magnification in percent.
    pub zoom: Option<u16>,
    /// Where lines break.
    pub wrap: Option<WrapMode>,
    /// What was selected.
    pub selection: Option<Selection>,
    /// The first character in view, counted as in [`Selection`].
    pub scroll: Option<u64>,
}

/// Where an editor breaks lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WrapMode {
    /// At the window's edge.
    Window,
    /// At the page's margins.
    Page,
    /// After this many columns.
    Columns(u16),
    /// Nowhere.
    None,
}

/// Two places in the body, in characters from its start. A paragraph mark counts as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    /// The end that stays.
    pub anchor: u64,
    /// The end with the cursor.
    pub head: u64,
}
