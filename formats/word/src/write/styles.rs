//! The style sheet and the font table.

use docarc_kit::fonts::{UNSET_FONT, UNSET_FONT_ALTERNATIVE};
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{CharStyle, FontClass, ParagraphStyle};
use rustc_hash::FxHashSet;

use super::{Values, Writer, paragraph_properties, run_properties};
use crate::Dialect;

/// The ids of the sheet's paragraph and character styles.
pub(super) struct Ids {
    pub(super) paragraphs: Vec<String>,
    pub(super) chars: Vec<String>,
}

impl Ids {
    pub(super) fn of(sheet: &StyleSheet) -> Self {
        let mut taken = FxHashSet::from_iter(["tablenormal".to_owned()]);
        let mut id = |name: &str| {
            let mut id: String = name.chars().filter(char::is_ascii_alphanumeric).take(200).collect();
            if id.is_empty() || !taken.insert(id.to_lowercase()) {
                // No name gives an id with a hyphen, so this one is free.
                id = format!("{id}-{}", taken.len());
                taken.insert(id.clone());
            }
            id
        };
        let paragraphs = sheet.styles.iter().map(|style| id(&style.name)).collect();
        Self { paragraphs, chars: sheet.char_styles.iter().map(|(name, _)| id(name)).collect() }
    }
}

impl Writer<'_> {
    pub(super) fn styles(&mut self) {
        let (normal, styles, dialect) = (&self.sheet.styles[0], &self.document.styles, self.dialect);
        let xml = &mut self.xml;
        // The usual font and size are the defaults, so that whatever Word adds later has them too.
        let mut defaults = CharStyle::default();
        if dialect == Dialect::Docx {
            (defaults.font, defaults.size, defaults.language) =
                (normal.chars.font, normal.chars.size, normal.chars.language);
            xml.open("w:docDefaults").open("w:rPrDefault").open("w:rPr");
            if defaults.font.is_none() {
                xml.empty("w:rFonts", &[("w:ascii", UNSET_FONT), ("w:hAnsi", UNSET_FONT)]);
            }
            run_properties::differences(&defaults, None, styles, dialect, xml);
            xml.close().close().empty("w:pPrDefault", &[]).close();
        }
        for (position, (named, id)) in self.sheet.styles.iter().zip(&self.style_ids.paragraphs).enumerate() {
            xml.open_with("w:style", &[("w:type", "paragraph"), ("w:styleId", id)])
                .optional("w:default", (position == 0).then_some(dialect.pick("1", "on")));
            xml.value("w:name", &named.name_in_word());
            let (paragraph, chars) = if position == 0 {
                (&ParagraphStyle::default(), (dialect == Dialect::Docx).then_some(&defaults))
            } else {
                xml.value("w:basedOn", "Normal")
                    .value("w:next", if named.paragraph.heading > 0 { "Normal" } else { id });
                (&normal.paragraph, Some(&normal.chars))
            };
            xml.switch("w:qFormat", dialect == Dialect::Docx, false);
            paragraph_properties::differences(&named.paragraph, paragraph, styles, dialect, xml.open("w:pPr"));
            run_properties::differences(&named.chars, chars, styles, dialect, xml.close().open("w:rPr"));
            xml.close().close();
        }
        let paragraph_names: FxHashSet<_> = self.sheet.styles.iter().map(|style| style.name.to_lowercase()).collect();
        for ((name, look), id) in self.sheet.char_styles.iter().zip(&self.style_ids.chars) {
            let is_taken = paragraph_names.contains(&name.to_lowercase());
            xml.open_with("w:style", &[("w:type", "character"), ("w:styleId", id)]);
            xml.value("w:name", &format!("{name}{}", if is_taken { " Char" } else { "" }));
            let look = run_properties::under_char_style(&normal.chars, look);
            run_properties::differences(&look, Some(&normal.chars), styles, dialect, xml.open("w:rPr"));
            xml.close().close();
        }
        xml.open_with(
            "w:style",
            &[("w:type", "table"), ("w:styleId", "TableNormal"), ("w:default", dialect.pick("1", "on"))],
        );
        xml.value("w:name", "Normal Table").open("w:tblPr").open("w:tblCellMar");
        for side in ["w:left", "w:right"] {
            xml.empty(side, &[("w:w", "108"), ("w:type", "dxa")]);
        }
        xml.close().close().close();
    }

    pub(super) fn fonts(&mut self) {
        if self.sheet.styles[0].chars.font.is_none()
            && self.document.styles.fonts().all(|font| font.family != UNSET_FONT)
        {
            self.xml.open_with("w:font", &[("w:name", UNSET_FONT)]).value("w:altName", UNSET_FONT_ALTERNATIVE);
            self.xml.value("w:family", self.dialect.pick("roman", "Roman")).close();
        }
        let mut seen = FxHashSet::default();
        for font in self.document.styles.fonts().filter(|font| seen.insert(&font.family)) {
            let (docx, wordml) = match font.class {
                FontClass::Serif => ("roman", "Roman"),
                FontClass::SansSerif => ("swiss", "Swiss"),
                FontClass::Monospace => ("modern", "Modern"),
                FontClass::Script => ("script", "Script"),
                FontClass::Decorative => ("decorative", "Decorative"),
                _ => ("auto", "Auto"),
            };
            self.xml
                .open_with("w:font", &[("w:name", &font.family)])
                .value("w:family", self.dialect.pick(docx, wordml));
            self.xml.value("w:pitch", if font.class == FontClass::Monospace { "fixed" } else { "variable" }).close();
        }
    }
}
