//! `sectPr`, with headers and footers.

use docarc_kit::headers::{HeaderKind, Pages, has_title_page};
use docarc_kit::word_codes;
use docarc_model::{Length, NumberFormat, Section, SectionStart};

use super::{Values, Writer};
use crate::Dialect;
use crate::names::{self, name_of};

impl<'a> Writer<'a> {
    pub(super) fn section_properties(&mut self, section: &'a Section) {
        self.xml.open("w:sectPr");
        self.headers_and_footers(section);

        let (xml, dialect) = (&mut self.xml, self.dialect);
        if section.start != SectionStart::NewPage {
            xml.value("w:type", &dialect.spell(name_of(names::SECTION_STARTS, section.start)));
        }
        let size = |length: Length| length.max(Length::ZERO);
        let (paper, margins, half_inch) =
            (section.paper_or_default(), section.margins_or_default(), Length::from_points(36.0));
        xml.open("w:pgSz").twips("w:w", size(paper.width)).twips("w:h", size(paper.height));
        xml.optional("w:orient", (paper.width > paper.height).then_some("landscape")).close();
        xml.open("w:pgMar").twips("w:top", margins.top).twips("w:right", size(margins.right));
        xml.twips("w:bottom", margins.bottom).twips("w:left", size(margins.left));
        xml.twips("w:header", size(section.header_distance.unwrap_or(half_inch)));
        xml.twips("w:footer", size(section.footer_distance.unwrap_or(half_inch))).attribute("w:gutter", "0").close();
        let format = Some(section.page_number_format)
            .filter(|format| !matches!(format, NumberFormat::Decimal | NumberFormat::Bullet));
        let format = format.and_then(word_codes::number_format_code).map(|(_, name)| dialect.spell(name));
        if format.is_some() || section.first_page_number.is_some() {
            xml.open("w:pgNumType").optional("w:fmt", format);
            xml.optional("w:start", section.first_page_number.map(|number| number.max(0).to_string())).close();
        }
        if section.columns > 1 {
            xml.open("w:cols")
                .number("w:num", section.columns.min(45))
                .twips("w:space", size(section.column_gap.unwrap_or(half_inch)))
                .close();
        }
        xml.switch("w:titlePg", has_title_page(section), false);
        if section.vertical {
            xml.value(dialect.pick("w:textDirection", "w:textFlow"), &dialect.spell("tbRl"));
        }
        xml.close();
    }

    fn headers_and_footers(&mut self, section: &'a Section) {
        for kind in HeaderKind::ALL {
            let Some(story) = self.headers.advance(section, kind) else { continue };
            let [stem, element, reference] = if kind.is_footer {
                ["footer", "w:ftr", "w:footerReference"]
            } else {
                ["header", "w:hdr", "w:headerReference"]
            };
            let pages = match kind.pages {
                Pages::All => self.dialect.pick("default", "odd"),
                Pages::Even => "even",
                Pages::First => "first",
            };
            if self.dialect == Dialect::Docx {
                let id = self
                    .part(&format!("{stem}{}", self.parts.count() + 1), stem, element, |writer| writer.story(story));
                self.xml.empty(reference, &[("w:type", pages), ("r:id", &id)]);
            } else {
                self.xml.open_with(element, &[("w:type", pages)]);
                self.story(story);
                self.xml.close();
            }
        }
    }
}
