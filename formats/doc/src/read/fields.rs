//! Fields: an instruction, and the result that was last computed for it.

use docarc_codec::LossKind;
use docarc_kit::fields::{self, Instruction};
use docarc_kit::fonts;
use docarc_model::{CharStyleId, NameId};

use super::Parser;
use super::characters::Run;
use super::story::OpenStory;
use crate::bytes::{Get, take};

pub(super) struct OpenField {
    instruction: String,
    /// `None` until the result begins.
    meaning: Option<Instruction>,
    /// The position of the innermost field around this one whose instruction is still being read.
    outer_instruction: Option<usize>,
    /// The result, where the model holds it as one value.
    value: String,
    /// The formatting of the value, or else of the field's start.
    style: CharStyleId,
    link: Option<NameId>,
    is_deleted: bool,
    /// How much the story held when the field began.
    start: usize,
    /// Where a form field's data lies.
    data: Option<u32>,
    /// The number of the embedded object that the result shows.
    object: Option<u32>,
}

impl OpenField {
    /// The text that a field without an end has kept from the story.
    pub(super) fn swallowed(&self) -> &str {
        if self.meaning.is_none() { &self.instruction } else { &self.value }
    }

    fn is_named(&self, names: &[&str]) -> bool {
        let start = self.instruction.as_bytes().part(0, 32).trim_ascii_start();
        let own = start.split(|&byte| byte == b' ').next().unwrap_or_default();
        names.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(own))
    }
}

impl OpenStory {
    fn open_instruction(&self) -> Option<usize> {
        let field = self.fields.last()?;
        if field.meaning.is_none() { Some(self.fields.len() - 1) } else { field.outer_instruction }
    }

    pub(super) fn is_in_instruction(&self) -> bool {
        self.open_instruction().is_some()
    }

    /// Adds text to the instruction that is being read, if one is.
    pub(super) fn take_into_instruction(&mut self, text: &str) -> bool {
        self.open_instruction().map(|at| self.fields[at].instruction.push_str(text)).is_some()
    }

    /// Adds text to the innermost field's value, if it has one.
    pub(super) fn take_into_value(&mut self, text: &str, style: CharStyleId) -> bool {
        let has_value =
            |field: &&mut OpenField| matches!(field.meaning, Some(Instruction::Value(_) | Instruction::Ruby { .. }));
        let Some(field) = self.fields.last_mut().filter(has_value) else { return false };
        if field.value.is_empty() {
            field.style = style;
        }
        field.value.push_str(text);
        true
    }

    pub(super) fn set_field_data(&mut self, location: Option<u32>) {
        self.fields.last_mut().into_iter().for_each(|field| field.data = location);
    }

    /// The number of the embedded object whose preview is being read.
    pub(super) fn object(&self) -> Option<u32> {
        self.fields.last()?.object
    }

    /// Whether a picture here only holds the place of a drawing.
    pub(super) fn is_in_shape_field(&self) -> bool {
        self.fields.last().is_some_and(|field| field.is_named(&["SHAPE"]))
    }

    fn length(&self) -> usize {
        self.progress + self.paragraph.text().len()
    }

    pub(super) fn begin_field(&mut self, run: &Run) {
        self.fields.push(OpenField {
            instruction: String::new(),
            meaning: None,
            outer_instruction: self.open_instruction(),
            value: String::new(),
            style: run.style,
            link: self.fields.last().and_then(|outer| outer.link),
            is_deleted: run.role.deleted,
            start: self.length(),
            data: None,
            object: None,
        });
    }
}

impl Parser<'_> {
    /// A style with the link of the fields that are open.
    pub(super) fn linked(&mut self, story: &OpenStory, style: CharStyleId) -> CharStyleId {
        match story.fields.last().and_then(|field| field.link) {
            Some(link) => self.document.styles.change_char(style, |style| style.link = Some(link)),
            None => style,
        }
    }

    pub(super) fn begin_result(&mut self, story: &mut OpenStory, run: &Run) {
        let Some(field) = story.fields.last_mut().filter(|field| field.meaning.is_none()) else { return };
        if let Instruction::Link(target) = field.meaning.insert(fields::parse(&field.instruction)) {
            field.link = Some(self.document.styles.intern_name(target));
        }
        field.object = run.role.location.filter(|_| run.role.is_object || field.is_named(&["EMBED"]));
    }

    pub(super) fn end_field(&mut self, story: &mut OpenStory) {
        let Some(field) = story.fields.pop().filter(|field| !field.is_deleted) else { return };
        if story.is_in_instruction() {
            return;
        }
        let has_result = story.length() != field.start;
        if field.is_named(&["EMBED", "LINK", "CONTROL", "HTMLCONTROL"]) {
            self.report.lose(LossKind::Object, "embedded objects, of which only the preview is kept");
        }
        let (is_index_entry, style) = (field.is_named(&["XE", "TC", "TA"]), field.style);
        self.report.lose_many(LossKind::Structure, "index entries", is_index_entry.into());
        let text = match field.meaning.unwrap_or_else(|| fields::parse(&field.instruction)) {
            Instruction::Value(kind) => {
                let style = self.linked(story, style);
                return story.paragraph.push_field(kind, &field.value, style);
            }
            Instruction::Ruby { base, guide } => {
                let guide = self.document.add_ruby(guide);
                let style = self.document.styles.change_char(style, |style| style.ruby = Some(guide));
                return self.emit(story, &base, style);
            }
            _ if has_result => return,
            Instruction::Symbol { code, font } => {
                let mut symbol = String::new();
                fonts::push_symbol(code, &font, &mut symbol);
                symbol.replace(char::is_control, "")
            }
            Instruction::Shown(text) => text,
            Instruction::CheckBox => if self.form_field(field.data).0 == 0 { "☐" } else { "☒" }.to_owned(),
            Instruction::DropDown => self.form_field(field.data).1,
            Instruction::Picture(_) => return self.report.lose(LossKind::Attachment, "linked pictures"),
            _ => return,
        };
        self.emit(story, &text, style);
    }

    /// The state of a check box or the position of a choice, and the choice's text.
    fn form_field(&mut self, location: Option<u32>) -> (usize, String) {
        /// The result that stands for the default one.
        const UNSET: usize = 25;
        let record = location.map_or(&[][..], |at| self.file.data.after(at as usize));
        let mut rest = record.part(0, record.size32(0)).after(record.size16(4));
        self.work.spend(rest.len());
        let has_version = rest.u32_at(0) == u32::MAX;
        let head = take(&mut rest, if has_version { 10 } else { 6 });
        let result = head.size16(if has_version { 4 } else { 0 }) >> 2 & 31;
        let skip_string = |rest: &mut &[u8]| {
            self.file.take_string(rest);
            take(rest, if self.file.is_old() { 1 } else { 2 });
        };
        skip_string(&mut rest);
        let default = take(&mut rest, 2).size16(0);
        let chosen = if result == UNSET { default } else { result };
        (0..5).for_each(|_| skip_string(&mut rest));
        take(&mut rest, if self.file.is_old() { 2 } else { 6 });
        let mut choices = std::iter::from_fn(|| (!rest.is_empty()).then(|| self.file.take_string(&mut rest)));
        (chosen, choices.nth(chosen).unwrap_or_default())
    }
}
