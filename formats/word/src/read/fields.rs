//! Fields. A complex one is a sequence of runs, which may span paragraphs: begin, instruction, separate, result, end.

use docarc_codec::LossKind;
use docarc_kit::fields::{self, Instruction};
use docarc_model::{CharStyleId, NameId};
use docarc_package::{Element, Xml};

use super::Reader;
use super::values::{is_on, number};

#[derive(Default)]
pub(super) struct OpenField {
    instruction: String,
    in_result: bool,
    /// It stands in another field's instruction, to which its result belongs.
    in_instruction: bool,
    /// Its own target, or that of a field around it.
    pub(super) link: Option<NameId>,
    /// The result, if it is gathered to be the field's value.
    value: Option<String>,
    style: CharStyleId,
    has_result: bool,
    /// Whether its instruction has taken the result of a later field.
    holds_results: bool,
    choices: Vec<String>,
    chosen: i32,
}

impl Reader<'_> {
    pub(super) fn read_simple_field(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        let (style, outer) = (self.run_style(""), self.story.fields.len());
        self.begin_field(style);
        self.instruction_text(&element.attribute("instr").unwrap_or_default());
        self.begin_result();
        self.read_inlines(xml, element);
        while self.story.fields.len() > outer {
            self.end_field();
        }
    }

    pub(super) fn field_character(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, style: CharStyleId) {
        match element.raw_attribute("fldCharType") {
            Some("begin") => {
                let field = self.begin_field(style);
                let (mut default, mut result) = (0, None);
                while let Some(part) = xml.descendant(element) {
                    match part.name {
                        "checked" => result = Some(is_on(&part).into()),
                        "result" => result = number(&part, "val"),
                        "default" => default = number(&part, "val").unwrap_or(is_on(&part).into()),
                        "listEntry" => field.choices.push(part.attribute("val").unwrap_or_default().into_owned()),
                        _ => {}
                    }
                }
                field.chosen = result.unwrap_or(default);
                self.check(self.limits.check_depth(self.story.fields.len()));
            }
            Some("separate") => self.begin_result(),
            Some("end") => self.end_field(),
            _ => {}
        }
    }

    fn begin_field(&mut self, style: CharStyleId) -> &mut OpenField {
        let outer = self.story.fields.last();
        let in_instruction = outer.is_some_and(|outer| outer.in_instruction || !outer.in_result);
        let link = outer.and_then(|outer| outer.link);
        self.story.fields.push_mut(OpenField { style, link, in_instruction, ..OpenField::default() })
    }

    fn open_instruction(&mut self) -> Option<&mut OpenField> {
        self.story.fields.iter_mut().rev().find(|field| !field.in_result)
    }

    pub(super) fn instruction_text(&mut self, text: &str) {
        if let Some(field) = self.open_instruction() {
            field.instruction.push_str(text);
        }
    }

    fn begin_result(&mut self) {
        let Some(field) = self.story.fields.last_mut().filter(|field| !field.in_result) else { return };
        field.in_result = true;
        match fields::parse(&field.instruction) {
            Instruction::Link(target) => field.link = Some(self.document.styles.intern_name(&target)),
            Instruction::Value(_) | Instruction::Ruby { .. } => field.value = Some(String::new()),
            _ => {}
        }
    }

    /// Whether an open field keeps this text out of the paragraph.
    pub(super) fn field_takes(&mut self, text: &str, style: CharStyleId) -> bool {
        let Some(field) = self.story.fields.last_mut() else { return false };
        if field.in_instruction {
            if let Some(outer) = self.open_instruction() {
                outer.instruction.push_str(text);
                outer.holds_results = true;
            }
            return true;
        }
        if !std::mem::replace(&mut field.has_result, true) {
            field.style = style;
        }
        field.value.as_mut().map(|value| value.push_str(text)).is_some()
    }

    pub(super) fn note_field_result(&mut self) {
        self.story.fields.last_mut().into_iter().for_each(|field| field.has_result = true);
    }

    /// A value ends with its paragraph, so that a field without an end cannot take the rest of the text.
    pub(super) fn end_field_value(&mut self) {
        let Some(field) = self.story.fields.last().filter(|field| field.value.is_some() && !field.in_instruction)
        else {
            return;
        };
        // It stands in for the field until the end mark, which may still come.
        let rest = OpenField { in_result: true, link: field.link, ..OpenField::default() };
        self.end_field();
        self.story.fields.push(rest);
    }

    /// At the end of a story.
    pub(super) fn report_unended_fields(&mut self) {
        let count = self.story.fields.iter().filter(|field| !field.in_result && field.holds_results).count();
        self.report.lose_many(LossKind::Damage, "the results of fields after one that never ends", count as u64);
    }

    fn end_field(&mut self) {
        let Some(field) = self.story.fields.pop().filter(|field| !field.in_instruction) else { return };
        match fields::parse(&field.instruction) {
            Instruction::Value(kind) => {
                let style = self.in_context(field.style);
                self.story.paragraph.push_field(kind, &field.value.unwrap_or_default(), style);
            }
            Instruction::Ruby { base, guide } => {
                let outer = self.story.ruby.replace(self.document.add_ruby(guide));
                self.emit(&base, field.style);
                self.story.ruby = outer;
            }
            _ if field.has_result => self.note_field_result(),
            Instruction::Symbol { code, font } => self.emit_symbol(code, &font, field.style),
            Instruction::Shown(text) => self.emit(&text, field.style),
            Instruction::CheckBox => self.emit(if field.chosen == 0 { "☐" } else { "☒" }, field.style),
            Instruction::DropDown => {
                self.emit(field.choices.get(field.chosen as usize).map_or("", String::as_str), field.style)
            }
            Instruction::Picture(_) => self.report.lose(LossKind::Attachment, "linked pictures"),
            Instruction::Link(_) | Instruction::Other => {}
        }
    }
}
