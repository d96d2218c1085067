//! `rPr`

use docarc_kit::word_codes::{self, half_points};
use docarc_model::{Caps, CharStyle, CharStyleId, Color, Script, Strike, Styles};
use docarc_package::XmlWriter;

use super::{Values, Writer};
use crate::Dialect;
use crate::names::{self, name_of};

pub(super) fn hex(color: Option<Color>) -> String {
    color.map_or("auto".to_owned(), |color| format!("{:06X}", color.rgb()))
}

pub(super) fn shading(fill: Option<Color>, xml: &mut XmlWriter) {
    xml.empty("w:shd", &[("w:val", "clear"), ("w:color", "auto"), ("w:fill", &hex(fill))]);
}

/// What a character style makes of other formatting. It holds no emphasis, which would reverse a paragraph style's.
pub(super) fn under_char_style(outer: &CharStyle, look: &CharStyle) -> CharStyle {
    let mut style = *outer;
    (style.color, style.underline, style.script) = (look.color, look.underline, look.script);
    style.font = if look.code { look.font.or(outer.font) } else { outer.font };
    style
}

impl Writer<'_> {
    /// Writes the `rPr` of a run in a paragraph of a named style.
    #[inline]
    pub(super) fn write_run_properties(&mut self, named: usize, id: CharStyleId) {
        if let Some(known) = self.run_properties.get(&(named, id)) {
            self.xml.raw(known);
            return;
        }
        let made = self.make_run_properties(named, &self.document.styles[id], false);
        self.xml.raw(&made);
        self.run_properties.insert((named, id), made);
    }

    pub(super) fn make_run_properties(&mut self, named: usize, style: &CharStyle, right_to_left: bool) -> String {
        let (mut xml, mut inherited) = (XmlWriter::default(), self.sheet.styles[named].chars);
        if let Some(position) = self.sheet.char_index_of(style) {
            xml.value("w:rStyle", &self.style_ids.chars[position]);
            let normal = &self.sheet.styles[0].chars;
            let defined = under_char_style(normal, &self.sheet.char_styles[position].1);
            // The style's definition holds only what differs from Normal.
            inherited.font = if defined.font == normal.font { inherited.font } else { defined.font };
            inherited.color = if defined.color == normal.color { inherited.color } else { defined.color };
            inherited.underline =
                if defined.underline == normal.underline { inherited.underline } else { defined.underline };
            inherited.script = defined.script;
        }
        differences_with_direction(
            style,
            Some(&inherited),
            right_to_left,
            &self.document.styles,
            self.dialect,
            &mut xml,
        );
        let content = xml.finish(self.report);
        if content.is_empty() { content } else { format!("<w:rPr>{content}</w:rPr>") }
    }
}

/// The properties in which a style differs from what it inherits. With nothing to inherit, the size is always given.
pub(super) fn differences(
    style: &CharStyle,
    base: Option<&CharStyle>,
    styles: &Styles,
    dialect: Dialect,
    xml: &mut XmlWriter,
) {
    differences_with_direction(style, base, false, styles, dialect, xml);
}

fn differences_with_direction(
    style: &CharStyle,
    inherited: Option<&CharStyle>,
    right_to_left: bool,
    styles: &Styles,
    dialect: Dialect,
    xml: &mut XmlWriter,
) {
    let base = &inherited.copied().unwrap_or_default();
    let fonts = [
        (style.font, base.font),
        (style.east_asian_font, base.east_asian_font),
        (style.complex_font, base.complex_font),
    ];
    let [latin, east_asian, complex] =
        fonts.map(|(own, inherited)| own.filter(|_| own != inherited).map(|font| &styles[font].family));
    if latin.or(east_asian).or(complex).is_some() {
        xml.open("w:rFonts").optional("w:ascii", latin).optional(dialect.pick("w:hAnsi", "w:h-ansi"), latin);
        xml.optional(dialect.pick("w:eastAsia", "w:fareast"), east_asian).optional("w:cs", complex).close();
    }
    xml.switch("w:b", style.bold, base.bold).switch(dialect.pick("w:bCs", "w:b-cs"), style.bold, base.bold);
    xml.switch("w:i", style.italic, base.italic).switch(dialect.pick("w:iCs", "w:i-cs"), style.italic, base.italic);
    xml.switch("w:caps", style.caps == Caps::All, base.caps == Caps::All);
    xml.switch("w:smallCaps", style.caps == Caps::Small, base.caps == Caps::Small);
    xml.switch("w:strike", style.strike == Strike::Single, base.strike == Strike::Single);
    xml.switch("w:dstrike", style.strike == Strike::Double, base.strike == Strike::Double);
    xml.switch("w:outline", style.outline, base.outline).switch("w:shadow", style.shadow, base.shadow);
    xml.switch("w:vanish", style.hidden, base.hidden);
    // LibreOffice gives links a look of their own unless it is switched off.
    let is_link = style.link.is_some();
    if style.color != base.color || is_link {
        xml.value("w:color", &hex(style.color));
    }
    if style.kerning != base.kerning {
        xml.open("w:spacing").twips("w:val", style.kerning).close();
    }
    if style.baseline != base.baseline {
        xml.count("w:position", style.baseline.half_points().clamp(-3168, 3168));
    }
    if half_points(style) != half_points(base) || inherited.is_none() {
        xml.count("w:sz", half_points(style)).count(dialect.pick("w:szCs", "w:sz-cs"), half_points(style));
    }
    let highlight = word_codes::PALETTE.iter().find(|(color, _)| Some(*color) == style.background);
    if let Some((_, name)) = highlight {
        xml.value("w:highlight", &dialect.spell(name));
    }
    if (style.underline, style.underline_color) != (base.underline, base.underline_color) || is_link {
        xml.open_with("w:u", &[("w:val", &dialect.spell(name_of(names::UNDERLINES, style.underline)))]);
        xml.optional("w:color", style.underline_color.map(|color| hex(Some(color)))).close();
    }
    if style.background.is_some() && highlight.is_none() {
        shading(style.background, xml);
    }
    if style.script != base.script {
        let position = match style.script {
            Script::Normal => "baseline",
            Script::Super => "superscript",
            Script::Sub => "subscript",
        };
        xml.value("w:vertAlign", position);
    }
    xml.switch("w:rtl", right_to_left, false);
    if let Some(tag) = style.language.filter(|_| style.language != base.language) {
        xml.value("w:lang", &styles[tag]);
    }
}
