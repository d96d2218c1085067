//! The styles that users see by name.

use std::fmt::Write;

use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{Blocks, CharStyle, Document, Inline, Length, ParagraphStyle, Styles};
use docarc_package::XmlWriter;

use super::properties::{self, write_paragraph_properties};

const STANDARD: &str = "Standard";

pub(super) struct Named {
    pub(super) sheet: StyleSheet,
    pub(super) paragraph_names: Vec<String>,
    pub(super) char_names: Vec<String>,
}

/// Unsets in `style` what `user` leaves unset. A style can override a font, but cannot take it away.
fn leave_open(style: &mut CharStyle, user: &CharStyle) {
    (style.font, style.size) =
        (user.font.and(style.font), user.size.filter(|&size| size > Length::ZERO).and(style.size));
    style.east_asian_font = user.east_asian_font.and(style.east_asian_font);
    style.complex_font = user.complex_font.and(style.complex_font);
    style.language = user.language.and(style.language);
}

/// Whether `wanted` can be had by overriding `base`.
pub(super) fn can_inherit(wanted: &CharStyle, base: &CharStyle) -> bool {
    let mut opened = *base;
    leave_open(&mut opened, wanted);
    opened == *base
}

/// `base`, with what `style` changes about `normal`.
pub(super) fn overlay(mut base: CharStyle, style: &CharStyle, normal: &CharStyle) -> CharStyle {
    macro_rules! take_changed {
        ($($field:ident)*) => {$(if style.$field != normal.$field { base.$field = style.$field; })*};
    }
    take_changed!(font east_asian_font complex_font size bold italic outline shadow caps color background);
    take_changed!(strike script kerning language);
    if style.underline != normal.underline {
        (base.underline, base.underline_color) = (style.underline, style.underline_color);
    }
    base
}

impl Named {
    pub(super) fn derive(document: &Document) -> Self {
        let (mut sheet, styles) = (StyleSheet::derive(document), &document.styles);
        for paragraph in document.stories().flat_map(|story| Blocks::new(story).paragraphs()) {
            let named = sheet.index_of(paragraph.style);
            for span in paragraph.spans().filter(|span| matches!(span.inline, None | Some(Inline::Field(_)))) {
                leave_open(&mut sheet.styles[named].chars, &styles[span.style]);
                if let Some(index) = sheet.char_index_of(&styles[span.style]) {
                    leave_open(&mut sheet.char_styles[index].1, &styles[span.style]);
                }
            }
        }
        let normal = sheet.styles[0].chars;
        for (_, style) in &mut sheet.char_styles {
            fill_unset(style, &normal);
            *style = overlay(normal, style, &normal);
        }
        for style in sheet.styles.iter_mut().filter(|style| style.name.eq_ignore_ascii_case(STANDARD)) {
            style.name.push_str(" (imported)");
        }
        STANDARD.clone_into(&mut sheet.styles[0].name);
        let paragraph_names = sheet.styles.iter().map(|style| encode(&style.name)).collect();
        let char_names = sheet.char_styles.iter().map(|(name, _)| encode(name)).collect();
        Self { sheet, paragraph_names, char_names }
    }

    pub(super) fn normal(&self) -> &CharStyle {
        &self.sheet.styles[0].chars
    }

    pub(super) fn write(&self, document: &Document, xml: &mut XmlWriter) {
        xml.open("office:styles").open_with("style:default-style", &[("style:family", "paragraph")]);
        let tab = document.default_tab.map_or("36pt".to_owned(), properties::not_negative);
        xml.empty("style:paragraph-properties", &[("style:tab-stop-distance", &tab)]);
        xml.empty("style:text-properties", &[("style:use-window-font-color", "true")]).close();
        (0..self.sheet.styles.len()).for_each(|index| self.write_paragraph_style(index, &document.styles, xml));
        let normal = properties::text(self.normal(), &document.styles);
        for ((shown, style), name) in self.sheet.char_styles.iter().zip(&self.char_names) {
            open_style(name, shown, "text", xml);
            properties::text(style, &document.styles).beyond(&normal).write("style:text-properties", xml);
            xml.close();
        }
        // Frames of this style are pictures to LibreOffice, and others are shapes.
        open_style("Graphics", "Graphics", "graphic", xml);
        xml.close();
        // The suffix parts a note's number from its text.
        for (class, format) in [("footnote", "1"), ("endnote", "i")] {
            let numbering = [("text:note-class", class), ("style:num-format", format), ("style:num-suffix", " ")];
            xml.empty("text:notes-configuration", &numbering);
        }
        xml.close();
    }

    fn write_paragraph_style(&self, index: usize, styles: &Styles, xml: &mut XmlWriter) {
        let style = &self.sheet.styles[index];
        let parent = Some(&self.sheet.styles[0]).filter(|normal| index > 0 && can_inherit(&style.chars, &normal.chars));
        open_style(&self.paragraph_names[index], &style.name, "paragraph", xml);
        xml.optional("style:parent-style-name", parent.map(|_| STANDARD));
        if style.paragraph.heading > 0 && index > 0 {
            xml.attribute("style:next-style-name", STANDARD);
            xml.number("style:default-outline-level", style.paragraph.heading);
        }
        let (paragraph, chars): (ParagraphStyle, CharStyle) =
            parent.map(|parent| (parent.paragraph, parent.chars)).unwrap_or_default();
        let stops = properties::tab_stops(&style.paragraph, styles);
        let stops = (stops != properties::tab_stops(&paragraph, styles)).then_some(&stops[..]);
        let changes = properties::paragraph(&style.paragraph).beyond(&properties::paragraph(&paragraph));
        write_paragraph_properties(&changes, stops, xml);
        let changes = properties::text(&style.chars, styles).beyond(&properties::text(&chars, styles));
        changes.write("style:text-properties", xml);
        xml.close();
    }
}

/// What a character style leaves unset is no change.
fn fill_unset(style: &mut CharStyle, normal: &CharStyle) {
    (style.font, style.size) = (style.font.or(normal.font), style.size.or(normal.size));
    style.east_asian_font = style.east_asian_font.or(normal.east_asian_font);
    style.complex_font = style.complex_font.or(normal.complex_font);
    style.language = style.language.or(normal.language);
}

fn open_style(name: &str, shown: &str, family: &str, xml: &mut XmlWriter) {
    xml.open("style:style").attribute("style:name", name);
    xml.optional("style:display-name", (shown != name).then_some(shown)).attribute("style:family", family);
}

/// An XML name, in which `_20_` stands for a space. It never looks like an automatic style's, such as `P1`.
fn encode(name: &str) -> String {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let looks_automatic = matches!(stem, "P" | "T" | "MP" | "MT");
    let mut encoded = String::new();
    for (at, character) in name.chars().enumerate() {
        let is_plain = match at {
            0 => character.is_ascii_alphabetic() && !looks_automatic,
            _ => character.is_ascii_alphanumeric() || matches!(character, '-' | '.'),
        };
        if is_plain {
            encoded.push(character);
        } else {
            write!(encoded, "_{:x}_", u32::from(character)).ok();
        }
    }
    if encoded.is_empty() { "_".to_owned() } else { encoded }
}
