//! Page setup, headers and footers.

use docarc_codec::LossKind;
use docarc_kit::headers::{HeaderKind, Pages, has_title_page};
use docarc_model::{NumberFormat, Section, SectionStart};

use super::Writer;

impl Writer<'_> {
    pub(super) fn section(&mut self, section: &Section) {
        let out = &mut self.out;
        out.raw(r"\sectd").raw(match section.start {
            SectionStart::Continuous => r"\sbknone",
            SectionStart::EvenPage => r"\sbkeven",
            SectionStart::OddPage => r"\sbkodd",
            _ => "",
        });
        let first = &self.document.section;
        if section.paper.or(first.paper).is_some() {
            let paper = section.paper_or_default();
            out.twips(r"\pgwsxn", paper.width)
                .twips(r"\pghsxn", paper.height)
                .flag(r"\lndscpsxn", paper.width > paper.height);
        }
        // RTF's own margins are wider than the model's, and a table that fills the model's page would stick out.
        let margins = section.margins_or_default();
        out.twips(r"\marglsxn", margins.left).twips(r"\margrsxn", margins.right);
        out.twips(r"\margtsxn", margins.top).twips(r"\margbsxn", margins.bottom);
        out.optional(r"\headery", section.header_distance.map(|distance| distance.twips()));
        out.optional(r"\footery", section.footer_distance.map(|distance| distance.twips()));
        out.optional(r"\cols", Some(section.columns).filter(|&columns| columns > 1));
        out.optional(r"\colsx", section.column_gap.map(|gap| gap.twips())).flag(r"\stextflow1", section.vertical);
        out.optional(r"\pgnrestart\pgnstarts", section.first_page_number).raw(match section.page_number_format {
            NumberFormat::UpperRoman => r"\pgnucrm",
            NumberFormat::LowerRoman => r"\pgnlcrm",
            NumberFormat::UpperLetter => r"\pgnucltr",
            NumberFormat::LowerLetter => r"\pgnlcltr",
            NumberFormat::Decimal => "",
            _ => {
                self.report.lose(LossKind::Formatting, "kinds of page number, which became decimal");
                ""
            }
        });
        out.flag(r"\titlepg", has_title_page(section)).raw("\n");
        self.room = section.text_width();
        self.headers_and_footers(section);
    }

    fn headers_and_footers(&mut self, section: &Section) {
        for kind in HeaderKind::ALL {
            let Some(story) = self.headers.advance(section, kind) else { continue };
            self.out.raw(if kind.is_footer { r"{\footer" } else { r"{\header" }).raw(match kind.pages {
                Pages::All if self.headers.has_even_pages() => "r",
                Pages::All => "",
                Pages::Even => "l",
                Pages::First => "f",
            });
            self.story(story, 0, r"\par");
            self.out.raw("}\n");
        }
    }
}
