//! A paragraph's text, links and fields.

use docarc_codec::LossKind;
use docarc_encoding::Encoding;
use docarc_kit::word_codes::half_points;
use docarc_kit::{fields, fonts, links};
use docarc_model::{CharStyleId, Field, Inline, NameId, Paragraph, Span};

use super::Writer;
use super::modifiers::Modifiers;
use crate::bytes::Put;
use crate::part::control;
use crate::sprm;

/// The modifier of a character that stands for something else.
pub(super) const SPECIAL: &[u8] = &[sprm::C_SPECIAL as u8, (sprm::C_SPECIAL >> 8) as u8, 1];

const EQUATION_FIELD: u8 = 49;
const LINK_FIELD: u8 = 88;

impl Writer<'_> {
    pub(super) fn runs(&mut self, paragraph: &Paragraph) {
        let styles = &self.document.styles;
        let (mut spans, mut link, mut link_style) = (paragraph.spans().peekable(), None, None);
        while let Some(span) = spans.next() {
            let style = &styles[span.style];
            if style.link != link && !span.text.is_empty() {
                link_style.into_iter().for_each(|style| self.end_field(style, true));
                (link, link_style) = (style.link, style.link.and_then(|target| self.begin_link(target, span.style)));
            }
            match (span.inline, style.ruby) {
                (Some(inline), _) => self.inline(inline, span),
                (None, Some(ruby)) => {
                    let base = fields::ruby_base(span, &mut spans, styles);
                    let instruction = fields::ruby_instruction(&base, &self.document[ruby], half_points(style));
                    self.begin_field(EQUATION_FIELD, &instruction, span.style);
                    self.end_field(span.style, false);
                }
                (None, None) => self.shown_text(span.text, span.style),
            }
        }
        link_style.into_iter().for_each(|style| self.end_field(style, true));
    }

    fn inline(&mut self, inline: Inline, span: Span<'_>) {
        match inline {
            Inline::Attachment(id) => self.picture(id, span.style),
            Inline::Note(id) => self.note_mark(id, span.style),
            Inline::Field(field) => {
                self.begin_field(field_kind(field), fields::value_instruction(field), span.style);
                self.field_character(control::FIELD_RESULT, 0xff, span.style);
                self.text(span.text, span.style, &[]);
                self.end_field(span.style, true);
            }
            Inline::ColumnBreak => self.control(control::COLUMN_BREAK, span.style, &[]),
            _ => self.marks.place(inline, self.position()),
        }
    }

    /// Gives the style of the field's characters, if one was begun.
    fn begin_link(&mut self, target: NameId, style: CharStyleId) -> Option<CharStyleId> {
        let target = &self.document.styles[target];
        if links::is_script(target) {
            self.report.lose(LossKind::Structure, links::SCRIPT_LINKS);
            return None;
        }
        let renamed =
            target.strip_prefix('#').and_then(|name| self.marks.new_name(name)).map(|name| format!("#{name}"));
        self.begin_field(LINK_FIELD, &fields::link_instruction(renamed.as_deref().unwrap_or(target)), style);
        self.field_character(control::FIELD_RESULT, 0xff, style);
        Some(style)
    }

    fn begin_field(&mut self, kind: u8, instruction: &str, style: CharStyleId) {
        self.field_character(control::FIELD_START, kind, style);
        self.text(&format!(" {instruction} "), style, &[]);
    }

    fn end_field(&mut self, style: CharStyleId, has_result: bool) {
        self.field_character(control::FIELD_END, u8::from(has_result) << 7, style);
    }

    fn field_character(&mut self, character: u8, detail: u8, style: CharStyleId) {
        self.fields.push(self.position() - self.story_start, &[character, detail]);
        self.control(character, style, SPECIAL);
    }

    fn shown_text(&mut self, text: &str, style: CharStyleId) {
        let styles = &self.document.styles;
        if let Some(encoding) = styles[style].font.and_then(|font| fonts::symbol_encoding(&styles[font].family)) {
            self.symbol_text(text, style, encoding);
        } else if !text.is_ascii() && text.contains(fonts::is_right_to_left) {
            self.bidirectional_text(text, style);
        } else {
            self.text(text, style, &[]);
        }
    }

    /// Word orders text from right to left only in runs that say so.
    fn bidirectional_text(&mut self, mut rest: &str, style: CharStyleId) {
        while let Some(start) = rest.find(fonts::is_right_to_left) {
            let (before, from) = rest.split_at(start);
            let is_other_letter = |character: char| character.is_alphabetic() && !fonts::is_right_to_left(character);
            let (turned, after) = from.split_at(from.find(is_other_letter).unwrap_or(from.len()));
            self.text(before, style, &[]);
            self.text(turned, style, Vec::new().set(sprm::C_RIGHT_TO_LEFT, 1));
            rest = after;
        }
        self.text(rest, style, &[]);
    }

    /// A symbol font shows its own codes, so other characters need another font.
    fn symbol_text(&mut self, text: &str, style: CharStyleId, encoding: Encoding) {
        for character in text.chars() {
            let mut buffer = [0; 4];
            let character = character.encode_utf8(&mut buffer);
            match encoding.encode(character).as_deref() {
                Ok(&[code @ b'!'..=0xff]) => {
                    self.main.u16(0xf000 | u16::from(code));
                    self.format_characters(style, &[]);
                }
                Ok(_) => self.text(character, style, &[]),
                Err(_) => self.text(character, style, Vec::new().set(sprm::C_FONT, 0).set(sprm::C_OTHER_FONT, 0)),
            }
        }
    }

    pub(super) fn text(&mut self, text: &str, style: CharStyleId, more: &[u8]) {
        let (start, mut dropped) = (self.main.len(), 0);
        self.main.reserve(2 * text.len());
        for unit in text.encode_utf16() {
            self.main.u16(match unit {
                0x0a | 0x0b | 0x0d | 0x2028 | 0x2029 => control::LINE_BREAK.into(),
                0xad => control::SOFT_HYPHEN.into(),
                0x2011 => control::HARD_HYPHEN.into(),
                0x09 | 0x0c | 0x20.. => unit,
                _ => {
                    dropped += 1;
                    continue;
                }
            });
        }
        self.report.lose_many(LossKind::Characters, "control characters", dropped);
        if self.main.len() > start {
            self.format_characters(style, more);
        }
    }

    pub(super) fn control(&mut self, character: u8, style: CharStyleId, more: &[u8]) {
        self.main.u16(character.into());
        self.format_characters(style, more);
    }

    /// Formats the characters that were just written.
    fn format_characters(&mut self, style: CharStyleId, more: &[u8]) {
        let modifiers = self.character_modifiers.entry((self.named_style, style));
        let modifiers = modifiers
            .or_insert_with(|| self.styles.character_modifiers(&self.document.styles[style], self.named_style));
        let own = modifiers.len();
        self.character_pages.push(self.main.len(), modifiers.bytes(more));
        modifiers.truncate(own);
    }
}

fn field_kind(field: Field) -> u8 {
    match field {
        Field::Title => 15,
        Field::Subject => 16,
        Field::Author => 17,
        Field::PageCount => 26,
        Field::FileName => 29,
        Field::Date => 31,
        Field::Time => 32,
        Field::PageNumber => 33,
        _ => 35,
    }
}
