//! List definitions. Each list has its own, so that none shares a count with another.

use docarc_codec::LossKind;
use docarc_kit::word_codes;
use docarc_model::{Length, List, ListLevel};

use super::{Values, Writer, run_properties};
use crate::Dialect;

impl Writer<'_> {
    pub(super) fn numbering(&mut self) {
        let (lists, dialect) = (&self.document.lists, self.dialect);
        for (position, list) in lists.iter().enumerate() {
            self.xml
                .open(dialect.pick("w:abstractNum", "w:listDef"))
                .number(dialect.pick("w:abstractNumId", "w:listDefId"), position);
            self.xml.value(dialect.pick("w:nsid", "w:lsid"), &format!("{:08X}", position + 1));
            self.xml.value(dialect.pick("w:multiLevelType", "w:plt"), dialect.pick("multilevel", "Multilevel"));
            (0..List::MAX_LEVELS).for_each(|depth| self.level(list.level(depth), depth));
            self.xml.close();
        }
        for position in 0..lists.len() as i64 {
            self.xml.open(dialect.pick("w:num", "w:list")).number(dialect.pick("w:numId", "w:ilfo"), position + 1);
            self.xml.count(dialect.pick("w:abstractNumId", "w:ilst"), position).close();
        }
    }

    fn level(&mut self, level: &ListLevel, depth: u8) {
        let format = word_codes::number_format_code(level.format);
        self.report.lose_many(
            LossKind::Formatting,
            "unusual list numbers, which became digits",
            format.is_none().into(),
        );
        let ((code, name), xml) = (format.unwrap_or((0, "decimal")), &mut self.xml);
        xml.open("w:lvl").number("w:ilvl", depth).count("w:start", level.start.clamp(0, i16::MAX.into()));
        if self.dialect == Dialect::Docx {
            xml.value("w:numFmt", name)
        } else {
            xml.count("w:nfc", code)
        };
        xml.switch("w:isLgl", level.legal, false)
            .value("w:lvlText", &level.template.replace("%%", "%"))
            .value("w:lvlJc", "left");
        let indent = Length::from_points(36.0 * f64::from(depth + 1));
        xml.open("w:pPr").open("w:ind").twips("w:left", indent).attribute("w:hanging", "360").close().close();
        if let Some(style) = level.label_style {
            let styles = &self.document.styles;
            // A level may not have a highlight.
            let mut look = styles[style];
            look.background = None;
            run_properties::differences(&look, None, styles, self.dialect, xml.open("w:rPr"));
            xml.close();
        }
        xml.close();
    }
}
