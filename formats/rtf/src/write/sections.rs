//! Page setup, headers and footers.

use docarc_model::{Block, HeaderSet, NumberFormat, Section, SectionStart};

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
            _ => "",
        });
        let title_page = section.header.first.is_some() || section.footer.first.is_some();
        out.flag(r"\titlepg", title_page).raw("\n");
        self.room = section.text_width();
        self.header_set(0, &section.header, title_page);
        self.header_set(1, &section.footer, title_page);
    }

    /// `side` is 0 for headers and 1 for footers.
    fn header_set(&mut self, side: usize, set: &HeaderSet, title_page: bool) {
        let or_default = |own: &'_ Option<Vec<Block>>| own.clone().unwrap_or_else(|| set.default.clone());
        let stories = [
            (if self.facing_pages { "r" } else { "" }, Some(set.default.clone())),
            ("l", self.facing_pages.then(|| or_default(&set.even))),
            ("f", title_page.then(|| or_default(&set.first))),
        ];
        for (kind, (suffix, story)) in stories.into_iter().enumerate() {
            // A section inherits each header that it does not replace, so an empty one is written after a full one.
            let Some(story) = story.filter(|story| !story.is_empty() || self.headers_in_force[side][kind]) else {
                continue;
            };
            self.headers_in_force[side][kind] = !story.is_empty();
            self.out.raw([r"{\header", r"{\footer"][side]).raw(suffix);
            self.story(&story, 0, r"\par");
            self.out.raw("}\n");
        }
    }
}
