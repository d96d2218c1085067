//! Fields: an instruction, and the result that was last computed for it.

use docarc_codec::LossKind;
use docarc_kit::fields::{self, Instruction};
use docarc_kit::fonts;
use docarc_model::{CharStyleId, NameId};

use super::Parser;
use super::state::{Closing, Sink};

#[derive(Default)]
pub(super) struct OpenField {
    pub(super) instruction: String,
    /// Set at the first result, so that further ones do not parse the instruction again.
    result: Option<ResultKind>,
    value: String,
    /// The formatting of the value, or else of the instruction.
    style: Option<CharStyleId>,
    /// How much the paragraph held when the field began.
    start: usize,
    choices: Vec<String>,
    chosen: i32,
}

#[derive(Clone, Copy)]
enum ResultKind {
    Link(NameId),
    Value,
    Text,
}

impl OpenField {
    pub(super) fn push_value(&mut self, text: &str, style: CharStyleId) {
        if self.value.is_empty() {
            self.style = Some(style);
        }
        self.value.push_str(text);
    }
}

impl Parser<'_> {
    pub(super) fn begin_field(&mut self) {
        self.fields.push(OpenField { start: self.story.paragraph.text().len(), ..OpenField::default() });
        self.state.closing = Closing::Field;
    }

    pub(super) fn field_part(&mut self, word: &[u8]) -> bool {
        let Some(position) = self.fields.len().checked_sub(1) else { return false };
        match word {
            b"fldinst" => self.state.sink = Sink::Instruction(position as u32),
            b"formfield" => self.consume(|parser| parser.read_form_field(position)),
            b"fldrslt" => {
                // The state around the field says where its result goes, even if the instruction had no group.
                let field = self.outer_states.iter().rposition(|state| state.closing == Closing::Field);
                let around = field.and_then(|field| self.outer_states.get(field.checked_sub(1)?));
                self.state.sink = around.map_or(Sink::Story, |state| state.sink);
                self.begin_result(position);
            }
            _ => return false,
        }
        true
    }

    fn begin_result(&mut self, position: usize) {
        let field = &mut self.fields[position];
        let kind = *field.result.get_or_insert_with(|| match fields::parse(&field.instruction) {
            Instruction::Link(target) => ResultKind::Link(self.document.styles.intern_name(&target)),
            Instruction::Value(_) | Instruction::Ruby { .. } => ResultKind::Value,
            _ => ResultKind::Text,
        });
        match kind {
            ResultKind::Link(target) => (self.state.link, self.state.chars.id) = (Some(target), None),
            ResultKind::Value if self.state.sink == Sink::Story => {
                self.fields[position].style = Some(self.char_style());
                self.state.sink = Sink::Value(position as u32);
            }
            _ => {}
        }
    }

    fn read_form_field(&mut self, position: usize) {
        /// The result that stands for the default one.
        const UNSET: i32 = 25;
        let (mut result, mut default, mut choices) = (None, 0, Vec::new());
        self.walk_group(|parser, word, value, opens| {
            match word {
                b"ffres" => result = value.filter(|&value| value != UNSET),
                b"ffdefres" => default = value.unwrap_or(0),
                b"ffl" if opens => choices.push(parser.group_text()),
                _ => {}
            }
            word == b"ffl"
        });
        (self.fields[position].chosen, self.fields[position].choices) = (result.unwrap_or(default), choices);
    }

    pub(super) fn end_field(&mut self) {
        let Some(field) = self.fields.pop() else { return };
        self.state.sink = self.outer_states.last().map_or(Sink::Story, |outer| outer.sink);
        if !self.accepts_content() {
            return;
        }
        let style = field.style.unwrap_or_else(|| self.char_style());
        let has_result = self.story.paragraph.text().len() != field.start;
        match fields::parse(&field.instruction) {
            Instruction::Value(kind) => self.content().push_field(kind, &field.value, style),
            Instruction::Ruby { base, guide } => {
                let guide = self.document.add_ruby(guide);
                let style = self.document.styles.change_char(style, |style| style.ruby = Some(guide));
                self.content().push_text(&base, style);
            }
            _ if has_result => {}
            Instruction::Symbol { code, font } => {
                let mut symbol = String::new();
                fonts::push_symbol(code, &font, &mut symbol);
                self.emit(&symbol);
            }
            Instruction::Shown(text) => self.emit(&text),
            Instruction::CheckBox => self.emit(if field.chosen == 0 { "☐" } else { "☒" }),
            Instruction::DropDown => self.emit(field.choices.get(field.chosen as usize).map_or("", String::as_str)),
            Instruction::Picture(_) => self.report.lose(LossKind::Attachment, "linked pictures"),
            Instruction::Link(_) | Instruction::Other => {}
        }
    }
}
