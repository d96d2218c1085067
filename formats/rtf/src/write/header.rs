//! What stands before the text: fonts, colours, styles, properties and the view.

use docarc_codec::LossKind;
use docarc_kit::fonts;
use docarc_model::{FontClass, FontId, Timestamp, WrapMode};

use super::pictures::shape_property;
use super::{Writer, characters, paragraphs};

/// There is no font 0, which readers take for text that names none, so that they use their own default.
pub(super) fn font_number(font: FontId) -> usize {
    font.index() + 1
}

impl Writer<'_> {
    pub(super) fn header(&mut self) {
        self.out.raw("{\\rtf1\\ansi\\ansicpg1252\\uc1\n");
        self.font_table();
        self.palette.write_table(&mut self.out);
        self.style_sheet();
        self.list_tables();
        self.properties();
        self.settings();
    }

    fn font_table(&mut self) {
        self.out.raw(r"{\fonttbl");
        for (position, font) in self.document.styles.fonts().enumerate() {
            let class = match font.class {
                FontClass::Serif => r"\froman",
                FontClass::SansSerif => r"\fswiss",
                FontClass::Monospace => r"\fmodern",
                FontClass::Script => r"\fscript",
                FontClass::Decorative => r"\fdecor",
                _ => r"\fnil",
            };
            let charset = if fonts::symbol_encoding(&font.family).is_some() { 2 } else { 0 };
            self.out.word(r"{\f", position + 1).raw(class).word(r"\fcharset", charset).name(&font.family).raw(";}");
        }
        if self.document.styles.fonts().any(|font| fonts::symbol_encoding(&font.family).is_some()) {
            self.out.word(r"{\f", self.letter_font()).raw(r"\froman\fcharset0 Times New Roman;}");
        }
        self.out.raw("}\n");
    }

    /// The font for letters that a symbol font lacks.
    pub(super) fn letter_font(&self) -> usize {
        self.document.styles.fonts().len() + 1
    }

    fn style_sheet(&mut self) {
        let (styles, out) = (&self.document.styles, &mut self.out);
        out.raw(r"{\stylesheet");
        for (number, named) in self.sheet.styles.iter().enumerate() {
            out.word(r"{\s", number);
            paragraphs::formatting(&named.paragraph, None, styles, self.palette, out);
            characters::formatting(&named.chars, styles, self.palette, out);
            let name = named.name_in_word();
            out.word(r"\snext", if named.paragraph.heading > 0 { 0 } else { number }).name(&name).raw(";}\n");
        }
        for (position, (name, _)) in self.sheet.char_styles.iter().enumerate() {
            out.word(r"{\*\cs", self.sheet.styles.len() + position).raw(r"\additive").name(name).raw(";}\n");
        }
        out.raw("}\n");
    }

    fn properties(&mut self) {
        let (properties, out) = (&self.document.properties, &mut self.out);
        let texts = [
            (r"\title", &properties.title),
            (r"\subject", &properties.subject),
            (r"\author", &properties.author),
            (r"\*\manager", &properties.manager),
            (r"\*\company", &properties.company),
            (r"\*\copyright", &properties.copyright),
            (r"\operator", &properties.editor),
            (r"\*\category", &properties.category),
            (r"\keywords", &properties.keywords.join(", ")),
            (r"\doccomm", &properties.comment),
        ];
        out.raw(r"{\info");
        for (word, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
            out.group(word, text);
        }
        for (word, moment) in [(r"{\creatim", properties.created), (r"{\revtim", properties.modified)] {
            let Some(parts) = moment.map(Timestamp::parts) else { continue };
            out.raw(word);
            for (unit, part) in [r"\yr", r"\mo", r"\dy", r"\hr", r"\min", r"\sec"].into_iter().zip(parts) {
                out.word(unit, part);
            }
            out.raw("}");
        }
        out.raw("}\n");
        if !properties.custom.is_empty() {
            out.raw(r"{\*\userprops");
            for (name, value) in &properties.custom {
                out.group(r"\propname", name).raw(r"\proptype30").group(r"\staticval", value);
            }
            out.raw("}\n");
        }
    }

    fn settings(&mut self) {
        let (document, out) = (self.document, &mut self.out);
        if let Some(paper) = document.section.paper {
            out.twips(r"\paperw", paper.width)
                .twips(r"\paperh", paper.height)
                .flag(r"\landscape", paper.width > paper.height);
        }
        let margins = document.section.margins_or_default();
        if document.section.margins.is_some() {
            out.twips(r"\margl", margins.left).twips(r"\margr", margins.right);
            out.twips(r"\margt", margins.top).twips(r"\margb", margins.bottom);
        }
        let window = &document.window;
        if let Some(size) = window.size {
            out.twips(r"\vieww", size.width).twips(r"\viewh", size.height);
        }
        out.optional(r"\viewkind", window.wrap.map(|wrap| u8::from(wrap == WrapMode::Page)))
            .optional(r"\viewscale", window.zoom);
        out.optional(r"\deftab", document.default_tab.map(|tab| tab.twips()));
        out.flag(r"\readonlydoc1\readonlyrecommended", document.properties.read_only);
        out.flag(r"\facingp", self.headers.has_even_pages());
        out.flag(r"\fet2\ftnbj\aenddoc", !document.notes.is_empty());
        if let Some(color) = document.background {
            out.raw(r"\viewbksp1{\*\background{\shp{\*\shpinst");
            shape_property("fillColor", &(color.rgb().swap_bytes() >> 8).to_string(), out);
            out.raw("}}}");
        }
        out.raw("\n");
        let has_place = window.position.is_some() || window.selection.is_some() || window.scroll.is_some();
        self.report.lose_many(LossKind::Metadata, "the window's position and selection", has_place.into());
    }
}
