//! A section's paper, margins and columns, brought within what can be printed on.

use docarc_codec::PdfOptions;
use docarc_model::{Length, Section, Sides, Size};

use super::Variant;
use crate::geometry::{LARGEST_PAGE, Rect, points, within};

const SMALLEST_PAGE: f32 = 72.0;
const NARROWEST_TEXT: f32 = 36.0;
/// Two centimetres, which leave room for 80 columns on A4.
const PLAIN_TEXT_MARGIN: Length = Length::from_points(56.7);

#[derive(Clone, Copy)]
pub(crate) struct Sheet {
    pub(crate) width: f32,
    pub(crate) height: f32,
    pub(crate) margins: Sides<f32>,
    /// From the paper's edge to the header, and to the footer.
    pub(crate) band_distances: [f32; 2],
    /// For each variant of page, from the paper's top and bottom to the body.
    insets: [[f32; 2]; 3],
    pub(crate) vertical: bool,
    columns: u16,
    gap: f32,
}

impl Sheet {
    pub(super) fn new(section: &Section, options: &PdfOptions, is_plain_text: bool) -> Self {
        let own = section.paper.filter(|paper| paper.width > Length::ZERO && paper.height > Length::ZERO);
        let paper = match (options.paper, own) {
            (Some(Size { width, height }), Some(own)) if own.width > own.height && width < height => {
                Size { width: height, height: width }
            }
            (given, own) => given.or(own).unwrap_or(Section::default().paper_or_default()),
        };
        let [width, height] = [paper.width, paper.height].map(|side| points(side).clamp(SMALLEST_PAGE, LARGEST_PAGE));
        let plain = is_plain_text.then_some(Sides::all(PLAIN_TEXT_MARGIN));
        let margins = options.margins.or(section.margins).or(plain).unwrap_or(section.margins_or_default());
        let [left, right] = fit_margins([margins.left, margins.right], width);
        let [top, bottom] = fit_margins([margins.top, margins.bottom], height);
        let distance =
            |own: Option<Length>, margin: f32| own.map_or((margin / 2.0).min(36.0), |own| within(own, height / 4.0));
        Self {
            width,
            height,
            margins: Sides { top, right, bottom, left },
            band_distances: [distance(section.header_distance, top), distance(section.footer_distance, bottom)],
            insets: [[top, bottom]; 3],
            vertical: section.vertical,
            columns: section.columns,
            gap: section.column_gap.map_or(36.0, |gap| within(gap, width / 2.0)),
        }
    }

    /// The most that a header or footer may take.
    pub(crate) fn band_room(&self, side: usize) -> f32 {
        let margin = [self.margins.top, self.margins.bottom][side];
        let body = self.height - self.margins.top - self.margins.bottom;
        (margin + body * 0.4 - self.band_distances[side]).max(0.0)
    }

    /// A header or footer that is taller than its margin pushes the body away.
    pub(super) fn make_room(&mut self, variant: Variant, side: usize, height: f32) {
        let margin = [self.margins.top, self.margins.bottom][side];
        let most = margin + (self.height - self.margins.top - self.margins.bottom) * 0.4;
        self.insets[variant as usize][side] = (self.band_distances[side] + height).clamp(margin, most);
    }

    pub(crate) fn text_width(&self) -> f32 {
        self.width - self.margins.left - self.margins.right
    }

    /// The room in the margins before and after the lines.
    pub(super) fn outside(&self) -> [f32; 2] {
        let Sides { top, right, bottom, left } = self.margins;
        if self.vertical { [top, bottom] } else { [left, right] }.map(|margin| (margin - 2.0).max(0.0))
    }

    /// Where the body stands on the page.
    pub(crate) fn body(&self, variant: Variant) -> Rect {
        let [top, bottom] = self.insets[variant as usize];
        Rect { x: self.margins.left, y: top, width: self.text_width(), height: self.height - top - bottom }
    }

    /// The room in the direction in which lines follow each other.
    pub(crate) fn depth(&self, variant: Variant) -> f32 {
        if self.vertical { self.text_width() } else { self.body(variant).height }
    }

    pub(super) fn least_depth(&self) -> f32 {
        Variant::ALL.map(|variant| self.depth(variant)).into_iter().fold(f32::MAX, f32::min)
    }

    pub(crate) fn line_length(&self) -> f32 {
        let heights = Variant::ALL.map(|variant| self.body(variant).height);
        if self.vertical { heights.into_iter().fold(f32::MAX, f32::min) } else { self.text_width() }
    }

    pub(crate) fn column_count(&self) -> u16 {
        self.columns.min(((self.line_length() + self.gap) / (NARROWEST_TEXT + self.gap)) as u16).max(1)
    }

    pub(crate) fn column_width(&self) -> f32 {
        (self.line_length() + self.gap) / f32::from(self.column_count()) - self.gap
    }

    pub(crate) fn column_start(&self, column: u16) -> f32 {
        f32::from(column) * (self.column_width() + self.gap)
    }
}

/// Word stores a margin that headers must not push as a negative one. Margins that leave no room take half the side.
fn fit_margins(margins: [Length; 2], side: f32) -> [f32; 2] {
    let margins = margins.map(|margin| points(margin).abs());
    let sum = margins[0] + margins[1];
    if side - sum >= NARROWEST_TEXT { margins } else { margins.map(|margin| margin / sum * side / 2.0) }
}
