//! A paragraph's text, links, fields, notes and bookmarks.

use docarc_codec::LossKind;
use docarc_encoding::Encoding;
use docarc_kit::{fields, fonts, links, word_codes};
use docarc_model::{CharStyle, Inline, NameId, NoteId, NoteKind, Paragraph, Span};

use super::markup::Markup;
use super::{Writer, characters};

impl Writer<'_> {
    pub(super) fn runs(&mut self, paragraph: &Paragraph) {
        let styles = &self.document.styles;
        let (mut spans, mut open_link, mut in_field) = (paragraph.spans().peekable(), None, false);
        while let Some(span) = spans.next() {
            let style = &styles[span.style];
            if style.link != open_link {
                self.out.flag("}}", in_field);
                (open_link, in_field) = (style.link, style.link.is_some_and(|target| self.open_link(target)));
            }
            self.out.raw("{").append(&self.char_words[span.style.index()]);
            match (span.inline, style.ruby) {
                (Some(inline), _) => self.inline(inline, span),
                (None, Some(ruby)) => {
                    let base = fields::ruby_base(span, &mut spans, styles);
                    self.field(
                        &fields::ruby_instruction(&base, &self.document[ruby], characters::half_points(style)),
                        "",
                    );
                }
                (None, None) => self.run_text(span.text, style),
            }
            self.out.raw("}");
        }
        self.out.flag("}}", in_field);
    }

    /// Whether a field was opened.
    fn open_link(&mut self, target: NameId) -> bool {
        let target = &self.document.styles[target];
        if links::is_script(target) {
            self.report.lose(LossKind::Structure, links::SCRIPT_LINKS);
            return false;
        }
        self.out.raw(r"{\field{\*\fldinst").group("", &fields::link_instruction(target)).raw(r"}{\fldrslt");
        true
    }

    fn field(&mut self, instruction: &str, result: &str) {
        self.out.raw(r"{\field{\*\fldinst").group("", instruction).raw("}").group(r"\fldrslt", result).raw("}");
    }

    fn run_text(&mut self, text: &str, style: &CharStyle) {
        let family = style.font.map_or("", |font| &self.document.styles[font].family);
        if let Some(encoding) = fonts::symbol_encoding(family) {
            return self.symbol_text(text, encoding);
        }
        if !text.is_ascii() && text.contains(fonts::is_right_to_left) {
            // Word formats and orders such text only by the words for complex scripts.
            self.out
                .raw(r"\rtlch")
                .word(r"\afs", characters::half_points(style))
                .flag(r"\ab", style.bold)
                .flag(r"\ai", style.italic);
        }
        self.out.text(text);
    }

    /// A symbol font shows its own codes, so other characters need another font.
    fn symbol_text(&mut self, text: &str, encoding: Encoding) {
        let letter_font = self.letter_font();
        for character in text.chars() {
            let mut buffer = [0; 4];
            let character = character.encode_utf8(&mut buffer);
            match encoding.encode(character).as_deref() {
                Ok(&[code @ b'!'..=0xff]) => self.out.byte(code),
                Ok(_) => self.out.text(character),
                Err(_) => self.out.word(r"{\f", letter_font).text(character).raw("}"),
            };
        }
    }

    fn inline(&mut self, inline: Inline, span: Span<'_>) {
        match inline {
            Inline::Attachment(id) => self.attachment(&self.document[id]),
            Inline::Note(id) => self.note(id),
            Inline::Field(field) => self.field(fields::value_instruction(field), span.text),
            Inline::CommentStart(id) if self.ranges.has_start(id) => {
                self.out.group(r"\*\atrfstart", &id.index().to_string());
            }
            Inline::BookmarkStart(id) => {
                self.out.group(r"\*\bkmkstart", &self.document[id].name);
                if !self.ranges.has_end(id) {
                    self.out.group(r"\*\bkmkend", &self.document[id].name);
                }
            }
            Inline::BookmarkEnd(id) => _ = self.out.group(r"\*\bkmkend", &self.document[id].name),
            Inline::ColumnBreak => _ = self.out.raw(r"\column"),
            _ => _ = self.out.text(span.text),
        }
    }

    fn note(&mut self, id: NoteId) {
        let (note, out) = (&self.document[id], &mut self.out);
        let mut mark = Markup::default();
        if note.kind == NoteKind::Comment {
            let name = id.index().to_string();
            let initials: String = note.author.split_whitespace().filter_map(|word| word.chars().next()).collect();
            if self.ranges.has_start(id) {
                out.group(r"\*\atrfend", &name);
            }
            out.group(r"\*\atnid", &initials).group(r"\*\atnauthor", &note.author).raw(r"\chatn{\*\annotation");
            if self.ranges.has_start(id) {
                out.group(r"\*\atnref", &name);
            }
            if let Some(date) = note.date {
                out.group(r"\*\atndate", &word_codes::pack_date(date).cast_signed().to_string());
            }
            mark.raw(r"{\chatn}");
        } else {
            mark.raw(r"{\super").flag(r"\chftn", note.mark.is_empty()).text(&note.mark).raw("}");
            out.append(&mark).raw(r"{\footnote").flag(r"\ftnalt", note.kind == NoteKind::Endnote);
            mark.text(" ");
        }
        self.note_mark = Some(mark);
        self.story(&note.blocks, 0, "");
        self.out.raw("}");
    }
}
