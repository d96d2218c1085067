//! What a paragraph holds.

use docarc_kit::fonts;
use docarc_model::{Bookmark, CharStyleId, Field, Inline};
use docarc_package::{Element, Xml};

use super::Reader;

impl Reader<'_> {
    #[inline]
    pub(super) fn read_inline(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        match element.name {
            _ if self.failure.is_some() => {}
            "r" => self.read_run(xml, element),
            "hyperlink" | "hlink" => {
                let target = self.link_target(element).map(|target| self.document.styles.intern_name(&target));
                let outer = self.story.link;
                self.story.link = target.or(outer);
                self.read_inlines(xml, element);
                self.story.link = outer;
            }
            "fldSimple" => self.read_simple_field(xml, element),
            "oMath" | "oMathPara" => self.read_equation(xml, element),
            // Some generators put these inside a paragraph.
            "p" | "tbl" => self.nested(|reader| {
                let (outer, mut blocks) = (std::mem::take(&mut reader.story), Vec::new());
                reader.read_block(xml, element, &mut blocks);
                reader.story = outer;
                reader.story.floating.extend(blocks);
            }),
            _ => {
                if let Some(content) = self.content_of_container(xml, element) {
                    self.read_inlines(xml, &content);
                }
            }
        }
    }

    pub(super) fn read_inlines(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>) {
        self.nested(|reader| {
            while let Some(element) = xml.child(parent) {
                reader.read_inline(xml, &element);
            }
        });
    }

    pub(super) fn link_target(&mut self, element: &Element<'_>) -> Option<String> {
        let related =
            element.raw_attribute("id").and_then(|id| self.relationships.get(id)).map(|link| link.target.clone());
        self.count_reuse(related.as_ref().map_or(0, String::len));
        let address = related.or_else(|| element.attribute("dest").map(Into::into));
        match element.attribute("anchor").or_else(|| element.attribute("bookmark")) {
            Some(anchor) => Some(format!("{}#{anchor}", address.unwrap_or_default())),
            None => address,
        }
    }

    /// The formatting of a run with these properties.
    #[inline]
    pub(super) fn run_style(&mut self, properties: &str) -> CharStyleId {
        let base = self.story.base.unwrap_or_else(|| self.paragraph_format("").base);
        self.run_format(properties, base)
    }

    fn read_run(&mut self, xml: &mut Xml<'_>, run: &Element<'_>) {
        let mut child = xml.child(run);
        let properties = child.take_if(|first| first.name == "rPr").map_or("", |first| xml.skip(&first));
        let style = self.run_style(properties);
        while let Some(element) = child.take().or_else(|| xml.child(run)) {
            self.read_run_content(xml, &element, style);
        }
    }

    fn read_run_content(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, style: CharStyleId) {
        match element.name {
            "t" => self.typed_text(&xml.text(element), style),
            "tab" | "ptab" => self.emit("\t", style),
            "br" | "cr" => match element.raw_attribute("type") {
                Some("page") => self.emit("\u{c}", style),
                Some("column") => self.emit_inline(Inline::ColumnBreak, style),
                _ => self.emit("\n", style),
            },
            "softHyphen" => self.emit("\u{ad}", style),
            "noBreakHyphen" => self.emit("\u{2011}", style),
            "sym" => {
                let code = element.raw_attribute("char").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                let family = element.attribute("font").unwrap_or_default();
                code.into_iter().for_each(|code| self.emit_symbol(code, &family, style));
            }
            "pgNum" => self.emit_inline(Inline::Field(Field::PageNumber), style),
            "fldChar" => self.field_character(xml, element, style),
            "instrText" => self.instruction_text(&xml.text(element)),
            "ruby" => self.read_ruby(xml, element),
            "drawing" => self.nested(|reader| reader.read_drawing(xml, element, style)),
            "pict" | "object" => self.nested(|reader| reader.read_vml(xml, element, style)),
            "footnoteReference" | "endnoteReference" | "commentReference" => self.note_reference(element, style),
            "footnote" | "endnote" => self.inline_note(xml, element, style),
            "annotation" if element.raw_attribute("type") == Some("Word.Comment") => {
                self.inline_note(xml, element, style)
            }
            "AlternateContent" => self.nested(|reader| {
                let Some(branch) = reader.content_of_container(xml, element) else { return };
                while let Some(content) = xml.child(&branch) {
                    reader.read_run_content(xml, &content, style);
                }
            }),
            _ => {}
        }
    }

    #[inline]
    fn typed_text(&mut self, text: &str, style: CharStyleId) {
        let text = if self.notes.awaits_mark { self.take_note_mark(text) } else { text };
        // EF begins the private characters in which Word keeps symbol fonts' codes. No early exit, for speed.
        let is_ordinary = text.bytes().fold(true, |all, byte| all & (byte >= b' ') & (byte != 0xef));
        let styles = &self.document.styles;
        let family = styles[style].font.map_or("", |font| &styles[font].family);
        if is_ordinary && fonts::symbol_encoding(family).is_none() {
            return self.emit(text, style);
        }
        let mut shown = String::new();
        for character in text.chars() {
            // Only `br` breaks a line.
            fonts::push_symbol(
                if matches!(character, '\n' | '\r') { ' ' } else { character }.into(),
                family,
                &mut shown,
            );
        }
        self.emit(&shown, style);
    }

    pub(super) fn emit_symbol(&mut self, code: u32, family: &str, mut style: CharStyleId) {
        let mut shown = String::new();
        fonts::push_symbol(code, family, &mut shown);
        if shown.starts_with(|character| matches!(character, '\u{e000}'..='\u{f8ff}')) {
            let font = self.document.styles.intern_font(fonts::font(family, Default::default()));
            style = self.document.styles.change_char(style, |style| style.font = Some(font));
        }
        self.emit(&shown, style);
    }

    fn read_ruby(&mut self, xml: &mut Xml<'_>, ruby: &Element<'_>) {
        let outer = self.story.ruby;
        while let Some(part) = xml.child(ruby) {
            match part.name {
                "rt" => {
                    let guide = plain_text(xml, &part);
                    self.story.ruby = Some(self.document.add_ruby(guide));
                }
                "rubyBase" => self.read_inlines(xml, &part),
                _ => {}
            }
        }
        self.story.ruby = outer;
    }

    #[inline]
    pub(super) fn emit(&mut self, text: &str, style: CharStyleId) {
        if self.story.fields.is_empty() || !self.field_takes(text, style) {
            let style = self.in_context(style);
            self.story.paragraph.push_text(text, style);
        }
    }

    pub(super) fn emit_inline(&mut self, inline: Inline, style: CharStyleId) {
        let style = self.in_context(style);
        self.story.paragraph.push_inline(inline, style);
    }

    /// A style with the link and the ruby that stand around its run.
    #[inline]
    pub(super) fn in_context(&mut self, style: CharStyleId) -> CharStyleId {
        let (link, ruby) = (self.story.fields.last().and_then(|field| field.link).or(self.story.link), self.story.ruby);
        if link.is_none() && ruby.is_none() {
            return style;
        }
        self.document.styles.change_char(style, |style| (style.link, style.ruby) = (link, ruby))
    }

    pub(super) fn bookmark(&mut self, element: &Element<'_>, starts: bool) {
        let key = element.raw_attribute("id").unwrap_or_default();
        let marker = if starts {
            // `_GoBack` is only where Word's cursor last was.
            let Some(name) = element.attribute("name").filter(|name| !matches!(&**name, "" | "_GoBack")) else {
                return;
            };
            let id = self.document.add_bookmark(Bookmark::new(name));
            self.bookmarks.insert(key.to_owned(), id);
            Inline::BookmarkStart(id)
        } else {
            let Some(id) = self.bookmarks.remove(key).filter(|_| !self.story.paragraph.is_empty()) else { return };
            Inline::BookmarkEnd(id)
        };
        self.emit_inline(marker, CharStyleId::DEFAULT);
    }
}

/// The text of the `t` elements inside an element.
pub(super) fn plain_text(xml: &mut Xml<'_>, parent: &Element<'_>) -> String {
    let mut text = String::new();
    while let Some(element) = xml.descendant(parent) {
        if element.name == "t" {
            text.push_str(&xml.text(&element));
        }
    }
    text
}
