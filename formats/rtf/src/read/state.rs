//! What a group inherits and a closing brace restores.

use docarc_kit::headers::HeaderKind;
use docarc_model::NameId;

use super::characters::Characters;
use super::header::Header;
use super::paragraphs::ParagraphState;

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) chars: Characters,
    pub(super) paragraph: ParagraphState,
    /// How many characters stand in for each `\uN`.
    pub(super) fallback_length: u8,
    /// The target of the field whose result this is. `\plain` does not end it.
    pub(super) link: Option<NameId>,
    pub(super) sink: Sink,
    pub(super) in_nested_row: bool,
    pub(super) in_equation: bool,
    pub(super) closing: Closing,
}

impl State {
    pub(super) fn new(header: &Header) -> Self {
        Self {
            chars: header.plain,
            paragraph: ParagraphState::default(),
            fallback_length: 1,
            link: None,
            sink: Sink::Story,
            in_nested_row: false,
            in_equation: false,
            closing: Closing::Nothing,
        }
    }
}

/// Where text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sink {
    Story,
    /// To the instruction of the open field at this position.
    Instruction(u32),
    /// To the value of the open field at this position.
    Value(u32),
    /// To the label that is spelled out before a list item.
    Label,
    Nowhere,
}

/// What ends with the group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closing {
    Nothing,
    Field,
    Note,
    Header(HeaderKind),
    TextBox,
    Shape,
}
