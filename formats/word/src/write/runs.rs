//! A paragraph's text, links, fields and bookmarks.

use docarc_codec::LossKind;
use docarc_kit::word_codes::{bookmark_name, half_points};
use docarc_kit::{fields, fonts, links};
use docarc_model::{BookmarkId, CharStyleId, Inline, NameId, Paragraph, RubyId, Span};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{Values, Writer};
use crate::Dialect;

/// Word wants each bookmark once, with one end after its start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Unwritten,
    Started,
    Ended,
}

/// An address as a relationship can hold it.
pub(super) fn escape_address(address: &str) -> String {
    const FORBIDDEN: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');
    let escape = |letter: char| {
        if letter.is_ascii() {
            utf8_percent_encode(&letter.to_string(), FORBIDDEN).to_string()
        } else {
            letter.to_string()
        }
    };
    address.chars().map(escape).collect()
}

impl Writer<'_> {
    pub(super) fn runs(&mut self, paragraph: &Paragraph, named: usize) {
        let styles = &self.document.styles;
        let (mut link, mut in_link, mut ruby) = (None, false, None);
        for span in paragraph.spans() {
            let style = &styles[span.style];
            let own_ruby = style.ruby.filter(|_| span.inline.is_none());
            if ruby.is_some() && (own_ruby != ruby || style.link != link) {
                self.xml.close().close().close();
                ruby = None;
            }
            if style.link != link {
                if in_link {
                    self.xml.close();
                }
                (link, in_link) = (style.link, style.link.is_some_and(|target| self.open_link(target)));
            }
            if let (None, Some(guide)) = (ruby, own_ruby) {
                self.open_ruby(guide, span.style);
                ruby = own_ruby;
            }
            match span.inline {
                None => self.text_run(span, named),
                Some(inline) => self.inline(inline, span, named),
            }
        }
        for _ in 0..3 * usize::from(ruby.is_some()) + usize::from(in_link) {
            self.xml.close();
        }
    }

    /// Whether an element was opened.
    fn open_link(&mut self, target: NameId) -> bool {
        let target = &self.document.styles[target];
        if links::is_script(target) {
            self.report.lose(LossKind::Structure, links::SCRIPT_LINKS);
            return false;
        }
        let (address, anchor) =
            target.split_once('#').map_or((target, None), |(address, anchor)| (address, Some(anchor)));
        let anchor = anchor.map(|anchor| if address.is_empty() { bookmark_name(anchor) } else { anchor.to_owned() });
        let address = Some(escape_address(address)).filter(|address| !address.is_empty());
        match self.dialect {
            Dialect::Docx => {
                let id = address.map(|address| self.parts.relate("hyperlink", &address, true));
                self.xml.open("w:hyperlink").optional("r:id", id).optional("w:anchor", anchor)
            }
            Dialect::WordMl => self.xml.open("w:hlink").optional("w:dest", address).optional("w:bookmark", anchor),
        };
        true
    }

    /// Opens a run, its `ruby` and the `rubyBase` in that.
    fn open_ruby(&mut self, guide: RubyId, style: CharStyleId) {
        let (size, xml) = (half_points(&self.document.styles[style]), &mut self.xml);
        xml.open("w:r").open("w:ruby").open("w:rubyPr").value("w:rubyAlign", "center").count("w:hps", size / 2);
        xml.count("w:hpsRaise", size - 2).count("w:hpsBaseText", size).value("w:lid", "ja-JP").close();
        xml.open("w:rt").open("w:r").open("w:rPr").count("w:sz", size / 2).close();
        xml.open("w:t").text(&self.document[guide]).close().close().close().open("w:rubyBase");
    }

    pub(super) fn open_run(&mut self, style: CharStyleId, named: usize) {
        self.xml.open("w:r");
        self.write_run_properties(named, style);
    }

    fn text_run(&mut self, span: Span<'_>, named: usize) {
        let styles = &self.document.styles;
        let style = &styles[span.style];
        if let Some(encoding) = style.font.and_then(|font| fonts::symbol_encoding(&styles[font].family)) {
            // Word finds a symbol font's characters only by their codes.
            let private = |letter: char| match encoding.encode(letter.encode_utf8(&mut [0; 4])).as_deref() {
                Ok(&[code @ b'!'..=0xff]) => char::from_u32(0xf000 + u32::from(code)).unwrap_or(letter),
                _ => letter,
            };
            self.open_run(span.style, named);
            self.text(&span.text.chars().map(private).collect::<String>());
        } else if !span.text.is_ascii() && span.text.contains(fonts::is_right_to_left) {
            let properties = self.make_run_properties(named, style, true);
            self.xml.open("w:r").raw(&properties);
            self.text(span.text);
        } else {
            self.open_run(span.style, named);
            self.text(span.text);
        }
        self.xml.close();
    }

    /// The content of a run.
    pub(super) fn text(&mut self, mut text: &str) {
        while !text.is_empty() {
            let end = memchr::memchr3(b'\t', b'\n', 0xc, text.as_bytes()).unwrap_or(text.len());
            if end > 0 {
                self.xml.open("w:t");
                if text.starts_with(' ') || text[..end].ends_with(' ') {
                    self.xml.attribute("xml:space", "preserve");
                }
                self.xml.text(&text[..end]).close();
            }
            match text.as_bytes().get(end) {
                None => return,
                Some(b'\t') => self.xml.empty("w:tab", &[]),
                Some(b'\n') => self.xml.empty("w:br", &[]),
                Some(_) => self.xml.empty("w:br", &[("w:type", "page")]),
            };
            text = &text[end + 1..];
        }
    }

    fn inline(&mut self, inline: Inline, span: Span<'_>, named: usize) {
        match inline {
            Inline::Attachment(id) => self.attachment(&self.document[id], span.style, named),
            Inline::Note(id) => self.note(id, span.style, named),
            Inline::CommentStart(id) => self.start_comment(id),
            Inline::BookmarkStart(id) if self.bookmarks[id.index()] == Progress::Unwritten => {
                self.bookmark(id, Progress::Started);
                if !self.ranges.has_end(id) {
                    self.bookmark(id, Progress::Ended);
                }
            }
            Inline::BookmarkEnd(id) if self.bookmarks[id.index()] == Progress::Started => {
                self.bookmark(id, Progress::Ended)
            }
            Inline::Field(field) => {
                self.xml.open_with("w:fldSimple", &[("w:instr", fields::value_instruction(field))]);
                self.text_run(span, named);
                self.xml.close();
            }
            Inline::ColumnBreak => _ = self.xml.open("w:r").empty("w:br", &[("w:type", "column")]).close(),
            _ => {}
        }
    }

    fn bookmark(&mut self, id: BookmarkId, progress: Progress) {
        self.bookmarks[id.index()] = progress;
        let name = (progress == Progress::Started).then(|| bookmark_name(&self.document[id].name));
        let (element, kind) = if name.is_some() {
            ("w:bookmarkStart", "Word.Bookmark.Start")
        } else {
            ("w:bookmarkEnd", "Word.Bookmark.End")
        };
        self.open_marker(element, kind, id.index());
        self.xml.optional("w:name", name).close();
    }

    /// Word 2003 has one element for all markers.
    pub(super) fn open_marker(&mut self, element: &'static str, kind: &str, id: usize) {
        match self.dialect {
            Dialect::Docx => self.xml.open(element).number("w:id", id),
            Dialect::WordMl => self.xml.open("aml:annotation").number("aml:id", id).attribute("w:type", kind),
        };
    }
}
