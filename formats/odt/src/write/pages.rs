//! Sections. One that starts a page gets a master page; columns that change within a page get a `text:section`.

use docarc_codec::LossKind;
use docarc_kit::headers::has_title_page;
use docarc_model::{Block, HeaderSet, Length, Paragraph, Section, SectionStart, Sides};
use docarc_package::XmlWriter;

use super::Writer;
use super::automatic::Style;
use super::blocks::Break;
use super::properties::{Attributes, MARGINS, not_negative};
use crate::vocabulary::NUMBER_FORMATS;

/// The start of a page in a master page.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct NewPage {
    master: usize,
    number: Option<i32>,
}

impl Style {
    pub(super) fn start_page(&mut self, page: Option<NewPage>, before: Break) {
        self.master_page = page.map(|page| master_name(page.master));
        match (page, before) {
            (Some(NewPage { number: Some(number), .. }), _) => {
                self.own.set("style:page-number", number.max(1).to_string())
            }
            (None, Some(before)) => self.own.set("fo:break-before", before),
            _ => return,
        };
    }
}

pub(super) struct Master<'a> {
    section: &'a Section,
    has_columns: bool,
}

fn master_name(index: usize) -> String {
    if index == 0 { "Standard".to_owned() } else { format!("Page{}", index + 1) }
}

impl<'a> Writer<'a> {
    pub(super) fn body(&mut self) -> Vec<Master<'a>> {
        let sections: Vec<_> = self.document.sections().collect();
        let contents = self.document.body.split(|block| matches!(block, Block::SectionBreak(_)));
        let mut masters: Vec<Master<'a>> = Vec::new();
        let mut waiting = None;
        self.xml.open("office:body").open("office:text");
        for (index, (&section, blocks)) in sections.iter().zip(contents).enumerate() {
            let runs_on = |at: usize| {
                let is_same_page = |next: &Section| next.paper == sections[at - 1].paper;
                at > 0
                    && sections.get(at).is_some_and(|next| next.start == SectionStart::Continuous && is_same_page(next))
            };
            let shares_page = runs_on(index) || runs_on(index + 1);
            match masters.last().filter(|_| runs_on(index)) {
                Some(Master { section: page, .. }) => {
                    let differs = (page.margins, &page.header.default, &page.footer.default)
                        != (section.margins, &section.header.default, &section.footer.default);
                    self.report.lose_many(
                        LossKind::Layout,
                        "margins and headers that change in a page",
                        differs.into(),
                    );
                    let restarts = section.first_page_number.is_some();
                    self.report.lose_many(LossKind::Layout, "page numbers that start again in a page", restarts.into());
                }
                None => {
                    let page = NewPage { master: masters.len(), number: section.first_page_number };
                    self.next_page = Some(page).filter(|page| index > 0 || page.number.is_some());
                    masters.push(Master { section, has_columns: !shares_page });
                }
            }
            let picks_side = index > 0 && matches!(section.start, SectionStart::EvenPage | SectionStart::OddPage);
            self.report.lose_many(LossKind::Layout, "starts on odd or even pages", picks_side.into());
            // A section that starts a page needs no break before it.
            let before = waiting.filter(|_| runs_on(index));
            waiting = self.section(section, blocks, before, shares_page && section.columns > 1);
        }
        masters
    }

    /// Gives the break that the section ends with.
    fn section(&mut self, section: &Section, blocks: &[Block], before: Break, is_wrapped: bool) -> Break {
        self.place.room = section.text_width().scaled(1.0 / f64::from(section.columns));
        if is_wrapped {
            let name = self.unique_name("Section");
            let styles =
                self.automatic.xml.open_with("style:style", &[("style:name", &name), ("style:family", "section")]);
            write_columns(section, styles.open("style:section-properties"));
            styles.close().close();
            self.xml.open_with("text:section", &[("text:style-name", &name), ("text:name", &name)]);
        }
        let after = self.blocks(blocks, before);
        if blocks.is_empty() && self.next_page.is_some() {
            self.paragraph(&Paragraph::default(), None);
        }
        if is_wrapped {
            self.xml.close();
        }
        after
    }

    pub(super) fn master_pages(&mut self, masters: &[Master<'_>]) {
        self.xml.open("office:master-styles");
        for (index, master) in masters.iter().enumerate() {
            let (section, layout) = (master.section, format!("Layout{}", index + 1));
            self.page_layout(master, &layout);
            self.place.room = section.text_width();
            self.xml.open("style:master-page").attribute("style:name", &master_name(index));
            self.xml.attribute("style:page-layout-name", &layout);
            self.band(section, &section.header, ["style:header", "style:header-left", "style:header-first"]);
            self.band(section, &section.footer, ["style:footer", "style:footer-left", "style:footer-first"]);
            self.xml.close();
        }
    }

    /// The headers or the footers. LibreOffice has one switch for a different first page, so both get one or neither.
    fn band(&mut self, section: &Section, set: &HeaderSet, elements: [&'static str; 3]) {
        if !is_used(set) {
            return;
        }
        let first = set.first.as_ref().or(has_title_page(section).then_some(&set.default));
        for (element, blocks) in elements.into_iter().zip([Some(&set.default), set.even.as_ref(), first]) {
            if let Some(blocks) = blocks {
                self.xml.open(element);
                self.story(blocks);
                self.xml.close();
            }
        }
    }

    fn page_layout(&mut self, master: &Master<'_>, name: &str) {
        let (section, mut own) = (master.section, Attributes::default());
        let (paper, body) = (section.paper_or_default(), section.margins_or_default());
        // The file's margins end at the header and the footer; the model's end at the body.
        let edge = |set: &HeaderSet, distance: Option<Length>, margin: Length| match is_used(set) {
            true => distance.unwrap_or(Length::from_points(36.0).min(margin.scaled(0.5))),
            false => margin,
        };
        let top = edge(&section.header, section.header_distance, body.top);
        let bottom = edge(&section.footer, section.footer_distance, body.bottom);
        own.set("fo:page-width", paper.width.to_string()).set("fo:page-height", paper.height.to_string());
        own.set("style:print-orientation", if paper.width > paper.height { "landscape" } else { "portrait" });
        own.sides(MARGINS, Sides { top, bottom, ..body }, not_negative);
        own.set("style:num-format", NUMBER_FORMATS.word(section.page_number_format).unwrap_or("1"));
        own.set("style:writing-mode", if section.vertical { "tb-rl" } else { "lr-tb" });
        self.document.background.map(|color| own.set("fo:background-color", color.to_string()));

        let xml = self.automatic.xml.open("style:page-layout").attribute("style:name", name);
        own.open("style:page-layout-properties", xml);
        if master.has_columns && section.columns > 1 {
            write_columns(section, xml);
        }
        xml.close();
        let bands = [
            (&section.header, "style:header-style", "fo:margin-bottom", body.top - top),
            (&section.footer, "style:footer-style", "fo:margin-top", body.bottom - bottom),
        ];
        for (_, element, gap, height) in bands.into_iter().filter(|band| is_used(band.0)) {
            // The gap to the body gives way as the content grows, as in Word.
            let spare = not_negative(height - Length::from_points(3.0));
            let height = not_negative(height);
            let band = [("fo:min-height", height.as_str()), (gap, &spare), ("style:dynamic-spacing", "true")];
            xml.open(element).empty("style:header-footer-properties", &band).close();
        }
        xml.close();
    }
}

fn is_used(set: &HeaderSet) -> bool {
    [Some(&set.default), set.first.as_ref(), set.even.as_ref()].into_iter().flatten().any(|blocks| !blocks.is_empty())
}

fn write_columns(section: &Section, xml: &mut XmlWriter) {
    let gap = not_negative(section.column_gap.unwrap_or(Length::from_points(36.0)));
    xml.open("style:columns").number("fo:column-count", section.columns).attribute("fo:column-gap", &gap).close();
}
