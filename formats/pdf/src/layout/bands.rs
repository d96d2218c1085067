//! Headers and footers.

use docarc_codec::{LossKind, PageText};
use docarc_kit::flow::weight;
use docarc_model::{
    Alignment, Block, CharStyleId, Field, Length, Paragraph, ParagraphStyle, Section, TabAlignment, TabLeader, TabStop,
};

use super::galley::{Galley, Place, Story};
use super::{Sheet, Typesetter};
use crate::flow::Flow;
use crate::pages::{effort_of, measure, take_start};

/// Which of a section's headers a page has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Variant {
    Usual,
    First,
    Even,
}

impl Variant {
    pub(super) const ALL: [Self; 3] = [Self::Usual, Self::First, Self::Even];
}

/// A header or footer that is set.
pub(crate) struct Band<'a> {
    pub(crate) flow: Flow<'a>,
    /// Whether later pages can use it as it is.
    pub(crate) is_constant: bool,
}

impl<'a> Typesetter<'a> {
    /// Gives the most effort that they take on a page.
    pub(super) fn make_room_for_bands(&mut self, section: &'a Section, sheet: &mut Sheet) -> u64 {
        let mut efforts = [0; 2];
        for (side, set) in [&section.header, &section.footer].into_iter().enumerate() {
            let usual = self.height_and_effort(section, sheet, Variant::Usual, side);
            for (variant, own) in Variant::ALL.into_iter().zip([&None, &set.first, &set.even]) {
                let size = if own.is_some() { self.height_and_effort(section, sheet, variant, side) } else { usual };
                let Some((height, effort)) = size else { continue };
                sheet.make_room(variant, side, height);
                efforts[side] = efforts[side].max(effort);
            }
        }
        // What shows nothing is still walked, each time that a band is set anew.
        efforts.into_iter().chain(section.stories().map(weight)).sum()
    }

    fn height_and_effort(
        &mut self,
        section: &'a Section,
        sheet: &Sheet,
        variant: Variant,
        side: usize,
    ) -> Option<(f32, u64)> {
        let flow = self.band(section, sheet, variant, side).flow;
        let (placed, (height, is_cut)) = take_start(&flow, sheet.band_room(side));
        self.report.lose_many(LossKind::Text, "the ends of headers or footers that would fill the page", is_cut.into());
        (!flow.nodes.is_empty()).then(|| (height, effort_of(&placed, self)))
    }

    /// The header (side 0) or the footer.
    pub(crate) fn band(&mut self, section: &'a Section, sheet: &Sheet, variant: Variant, side: usize) -> Band<'a> {
        let (set, wish) = [(&section.header, &self.options.header), (&section.footer, &self.options.footer)][side];
        let special = [&None, &set.first, &set.even][variant as usize];
        let blocks: &[Block] = special.as_ref().unwrap_or(&set.default);
        let (width, room) = (sheet.text_width(), sheet.band_room(side));
        let place = Place {
            width,
            height: room.max(12.0),
            outside: sheet.outside(),
            setting: self.setting(),
            story: Story::Band,
            ..Place::default()
        };
        let mut galley = Galley::new(place);
        let lists = self.counters.lists.take();
        self.fields.met_in_band = false;
        match wish {
            PageText::Omit => {}
            PageText::OwnOr(template) if !docarc_kit::features::shows_something(blocks) => {
                self.set_template(template, &mut galley);
            }
            _ => self.blocks(blocks, &mut galley),
        }
        self.counters.lists = lists;
        let flow = galley.finish();
        // Setting an endless header anew on every page would take quadratic time.
        Band { is_constant: !self.fields.met_in_band || measure(&flow, room).1, flow }
    }

    fn set_template(&mut self, template: &str, galley: &mut Galley<'a>) {
        let width = f64::from(galley.place.width);
        let stop = |share, alignment| TabStop::new(Length::from_points(width * share), alignment, TabLeader::None);
        let stops = [stop(0.5, TabAlignment::Center), stop(1.0, TabAlignment::End)];
        for line in template.lines() {
            let parts: Vec<_> = line.splitn(3, '|').collect();
            let (mut paragraph, mut style) = (Paragraph::default(), ParagraphStyle::default());
            if parts.len() == 1 {
                style.alignment = Alignment::Center;
            }
            // Without a centre, the other parts may reach across the middle.
            let has_centre = parts.len() == 3 && !parts[1].is_empty();
            for (index, part) in
                parts.iter().enumerate().filter(|&(index, _)| has_centre || parts.len() < 3 || index != 1)
            {
                paragraph.push_text(if index > 0 { "\t" } else { "" }, CharStyleId::DEFAULT);
                self.fill_in(part, &mut paragraph);
            }
            self.paragraph(&paragraph, &style, &stops[usize::from(!has_centre)..], [None; 2], galley);
        }
    }

    fn fill_in(&mut self, mut template: &str, paragraph: &mut Paragraph) {
        const PLAIN: CharStyleId = CharStyleId::DEFAULT;
        while let Some((before, (name, after))) =
            template.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
        {
            paragraph.push_text(before, PLAIN);
            match (name, self.fields.named(name)) {
                ("page", _) => paragraph.push_field(Field::PageNumber, "", PLAIN),
                ("pages", _) => paragraph.push_field(Field::PageCount, "", PLAIN),
                (_, Some(value)) => paragraph.push_text(&value, PLAIN),
                (_, None) => {
                    self.report
                        .warn(format!("{{{name}}} is no field of headers and footers, so it is printed as it is"));
                    ["{", name, "}"].into_iter().for_each(|text| paragraph.push_text(text, PLAIN));
                }
            }
            template = after;
        }
        paragraph.push_text(template, PLAIN);
    }
}
