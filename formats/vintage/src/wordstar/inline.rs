//! The characters, print controls and sequences within lines.

use docarc_codec::{LossKind, Report};
use docarc_encoding::Encoding;
use docarc_model::{
    Alignment, CharStyle, CharStyleId, Document, Field, Font, FontClass, Inline, Length, Note, NoteKind, Paragraph,
    Script, Strike, Underline,
};

use super::lines::{Code, SOFT_SPACE, take_line};

const TAB: u8 = 0x09;
const SOFT_HYPHENS: [u8; 2] = [0x1E, 0x1F];

/// Which kind of text a line is in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Story {
    Body,
    Note,
    Header,
}

/// What the codes in a paragraph say about its shape.
#[derive(Default)]
pub(super) struct Hints {
    pub(super) alignment: Option<Alignment>,
}

pub(super) struct Typist<'a> {
    pub(super) document: Document,
    pub(super) report: &'a mut Report,
    pub(super) style: CharStyleId,
    pub(super) encoding: Encoding,
    /// Bold and double strike both look bold.
    pub(super) weights: [bool; 2],
    pub(super) hints: Hints,
}

/// Takes the room that the program put at a line's start, and gives it in columns.
pub(super) fn take_indent(line: &mut &[u8], takes_typed: bool) -> f64 {
    let (mut rest, mut columns) = (*line, 0.0);
    loop {
        columns += match Code::take(&mut rest) {
            Some(Code::Byte(SOFT_SPACE)) => 1.0,
            Some(Code::Byte(b' ')) if takes_typed => 1.0,
            // Its width is in 1,800ths of an inch.
            Some(Code::Sequence(TAB, &[low, high, _, _, SOFT_SPACE, ..])) => {
                f64::from(u16::from_le_bytes([low, high])) / 180.0
            }
            _ => return columns,
        };
        *line = rest;
    }
}

impl Typist<'_> {
    pub(super) fn type_line(&mut self, mut rest: &[u8], story: Story, paragraph: &mut Paragraph) {
        loop {
            self.spaces(&mut rest, paragraph);
            match Code::take(&mut rest) {
                Some(Code::Byte(b'#')) if story == Story::Header => {
                    paragraph.push_field(Field::PageNumber, "1", self.style)
                }
                Some(Code::Byte(b'\\')) if story == Story::Header && rest.starts_with(b"#") => {
                    paragraph.push_text("#", self.style);
                    rest = &rest[1..];
                }
                Some(Code::Byte(byte)) => self.byte(byte & 0x7F, paragraph),
                Some(Code::Extended(byte)) => self.extended(byte, paragraph),
                Some(Code::Sequence(kind, content)) => self.sequence(kind, content, story, paragraph),
                Some(Code::Broken) => self.report.lose(LossKind::Damage, "control sequences that are cut off"),
                None => return,
            }
        }
    }

    /// Soft spaces beside typed ones only justify the line. Alone they stand for a tab.
    fn spaces(&mut self, rest: &mut &[u8], paragraph: &mut Paragraph) {
        let (run, after) = rest.split_at(rest.iter().take_while(|&&byte| byte & 0x7F == b' ').count());
        let typed = run.iter().filter(|&&byte| byte == b' ').count();
        if (1..run.len()).contains(&typed) && !after.is_empty() && !paragraph.is_empty() {
            self.hints.alignment.get_or_insert(Alignment::Justify);
        }
        (0..if typed > 0 { typed } else { run.len() }).for_each(|_| paragraph.push_text(" ", self.style));
        *rest = after;
    }

    fn byte(&mut self, byte: u8, paragraph: &mut Paragraph) {
        fn toggle<T: Default + PartialEq>(field: &mut T, on: T) {
            *field = if *field == on { T::default() } else { on };
        }
        match byte {
            b' '..=b'~' | b'\t' | 0x0C => paragraph.push_text(char::from(byte).encode_utf8(&mut [0; 4]), self.style),
            0x0F => paragraph.push_text("\u{a0}", self.style),
            0x02 | 0x04 => {
                self.weights[usize::from(byte == 0x04)] ^= true;
                let bold = self.weights.contains(&true);
                self.restyle(|style| style.bold = bold);
            }
            0x13 => self.restyle(|style| toggle(&mut style.underline, Underline::Words)),
            0x14 => self.restyle(|style| toggle(&mut style.script, Script::Super)),
            0x16 => self.restyle(|style| toggle(&mut style.script, Script::Sub)),
            0x18 => self.restyle(|style| toggle(&mut style.strike, Strike::Single)),
            0x19 => self.restyle(|style| style.italic ^= true),
            // Twelve characters to the inch, and ten again.
            0x01 => self.restyle(|style| style.size = Some(Length::from_points(10.0))),
            0x0E => self.restyle(|style| style.size = Some(Length::from_points(12.0))),
            b'\r' => {
                self.report.lose(LossKind::Layout, "overprinting");
                paragraph.push_text("\n", self.style);
            }
            0x08 => self.report.lose(LossKind::Layout, "overprinting"),
            0x06 | 0x07 => self.report.lose(LossKind::Characters, "a daisy wheel's extra characters"),
            0x05 | 0x11 | 0x12 | 0x17 => self.report.lose(LossKind::Formatting, "the user's own print controls"),
            0x0B => self.report.lose(LossKind::Structure, "index marks"),
            _ if SOFT_HYPHENS.contains(&byte) || matches!(byte, 0x00 | 0x03 | 0x7F) => {}
            _ => self.report.lose(LossKind::Characters, "unknown control codes"),
        }
    }

    fn extended(&mut self, byte: u8, paragraph: &mut Paragraph) {
        /// What the IBM PC shows for the control codes.
        const LOW: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
        match LOW.chars().nth(byte.into()) {
            Some(sign) => paragraph.push_text(sign.encode_utf8(&mut [0; 4]), self.style),
            None => paragraph.push_text(&self.encoding.decode_lossy(&[byte]), self.style),
        }
    }

    fn restyle(&mut self, change: impl FnOnce(&mut CharStyle)) {
        self.style = self.document.styles.change_char(self.style, change);
    }

    fn sequence(&mut self, kind: u8, content: &[u8], story: Story, paragraph: &mut Paragraph) {
        match (kind, content) {
            // The header, the end of a page, and within a note its own mark.
            (0x00 | 0x0B, _) => {}
            (0x03..=0x06, _) if story == Story::Note => {}
            (0x03..=0x06, [_, _, _, _, _, text @ ..]) if story == Story::Body => {
                let kind = [NoteKind::Footnote, NoteKind::Endnote, NoteKind::Footnote, NoteKind::Comment]
                    [usize::from(kind - 3)];
                let mark = self.note(kind, text);
                paragraph.push_inline(mark, self.style);
            }
            (0x02, &[_, _, low, high, _, flags, ..]) => self.font(u16::from_le_bytes([low, high]), flags),
            (TAB, [_, _, _, _, b'!', ..]) if paragraph.is_empty() => self.hints.alignment = Some(Alignment::Center),
            (TAB, [_, _, _, _, b'[', ..]) if paragraph.is_empty() => self.hints.alignment = Some(Alignment::End),
            (TAB, _) => paragraph.push_text("\t", self.style),
            (0x0D, [_, _, levels, counters @ ..]) => {
                let counters = counters.as_chunks().0.iter().take(usize::from(*levels).min(8));
                let numbers: Vec<_> =
                    counters.map(|&word| (u32::from(u16::from_le_bytes(word)) + 1).to_string()).collect();
                paragraph.push_text(&numbers.join("."), self.style);
                self.report.lose(LossKind::Formatting, "the format of paragraph numbers");
            }
            (0x01, _) => self.report.lose(LossKind::Formatting, "text colours"),
            (0x0E, _) => self.report.lose(LossKind::Structure, "index marks"),
            (0x10, _) => self.report.lose(LossKind::Attachment, "pictures, which are in other files"),
            (0x11, _) => self.report.lose(LossKind::Formatting, "paragraph styles"),
            _ => self.report.lose(LossKind::Object, "printer codes and unknown sequences"),
        }
    }

    /// A font's name is a number in a printer's table, so only its size and kind are known.
    fn font(&mut self, twips: u16, flags: u8) {
        let (is_proportional, is_serif) = (flags & 0x80 != 0, flags & 0x0C == 0x04);
        let font = self.document.styles.intern_font(match (is_proportional, is_serif) {
            (false, _) => Font::new("Courier New", FontClass::Monospace),
            (true, true) => Font::new("Times New Roman", FontClass::Serif),
            (true, false) => Font::new("Arial", FontClass::SansSerif),
        });
        let size = (20..=5000).contains(&twips).then(|| Length::from_twips(twips.into()));
        self.restyle(|style| (style.font, style.size) = (Some(font), size.or(style.size)));
        self.report.lose(LossKind::Formatting, "the names of fonts");
    }

    pub(super) fn note(&mut self, kind: NoteKind, text: &[u8]) -> Inline {
        let blocks = self.aside(text, Story::Note).into_iter().map(Into::into).collect();
        Inline::Note(self.document.add_note(Note::new(kind, blocks)))
    }

    /// The paragraphs of a note or header. Its print controls do not reach the body, nor the body's it.
    pub(super) fn aside(&mut self, mut text: &[u8], story: Story) -> Vec<Paragraph> {
        let outer = (self.style, std::mem::take(&mut self.weights), std::mem::take(&mut self.hints));
        self.style = crate::typewriter(&mut self.document, 12.0);
        let (mut paragraphs, mut paragraph) = (Vec::new(), Paragraph::default());
        while let Some(line) = take_line(&mut text) {
            self.type_line(line.bytes, story, &mut paragraph);
            paragraphs.extend((!line.is_soft).then(|| paragraph.take()));
        }
        paragraphs.extend((!paragraph.is_empty() || paragraphs.is_empty()).then_some(paragraph));
        (self.style, self.weights, self.hints) = outer;
        paragraphs
    }
}
