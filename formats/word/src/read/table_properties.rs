//! `tblPr`, `trPr` and `tcPr`

use docarc_codec::LossKind;
use docarc_kit::flow::Merge;
use docarc_model::{Alignment, Border, Color, Direction, Length, Sides, VerticalAlignment};
use docarc_package::{Element, Xml};

use super::paragraph_properties::alignment;
use super::values::{self, is_on, is_true, number, twips, value};
use super::{Reader, fragment};
use crate::names::{self, value_of};

/// The outer `None` is unset, and the inner one is no line.
type Line = Option<Option<Border>>;

/// What a table, a part of it or a cell says about the look of cells.
#[derive(Clone, Copy, Default)]
pub(super) struct BoxFormat {
    pub(super) borders: Sides<Line>,
    pub(super) between_rows: Line,
    pub(super) between_columns: Line,
    pub(super) padding: Sides<Option<Length>>,
    pub(super) fill: Option<Option<Color>>,
    pub(super) vertical_alignment: Option<VerticalAlignment>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct TableFormat {
    pub(super) look: BoxFormat,
    pub(super) width_percent: Option<u16>,
    pub(super) alignment: Alignment,
    pub(super) indent: Length,
    pub(super) direction: Direction,
    /// Which of its style's parts it uses, as the bits of `tblLook`.
    pub(super) parts: Option<u16>,
    /// How many rows, and columns, make one band.
    pub(super) band_sizes: [usize; 2],
}

pub(super) const FIRST_ROW: u16 = 0x20;
pub(super) const LAST_ROW: u16 = 0x40;
pub(super) const FIRST_COLUMN: u16 = 0x80;
pub(super) const LAST_COLUMN: u16 = 0x100;
pub(super) const NO_ROW_BANDS: u16 = 0x200;
pub(super) const NO_COLUMN_BANDS: u16 = 0x400;

#[derive(Clone, Copy, Default)]
pub(super) struct RowFormat {
    pub(super) height: Length,
    pub(super) header: bool,
    pub(super) columns_before: u16,
    pub(super) deleted: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct CellFormat {
    pub(super) look: BoxFormat,
    pub(super) width: Length,
    pub(super) columns: u16,
    pub(super) horizontal: Merge,
    pub(super) vertical: Merge,
}

/// Far more than Word allows, and few enough that a span cannot make a huge grid.
fn column_count(element: &Element<'_>) -> u16 {
    number(element, "val").unwrap_or(0).clamp(0, 256) as u16
}

fn width_in_twips(element: &Element<'_>) -> Option<Length> {
    twips(element, &["w"]).filter(|_| matches!(element.raw_attribute("type"), None | Some("dxa")))
}

impl Reader<'_> {
    pub(super) fn apply_table_properties(&mut self, properties: &str, format: &mut TableFormat) {
        let mut xml = fragment(properties);
        while let Some(element) = xml.child(&Element::TOP) {
            match element.name {
                "tblW" => {
                    let width = element.raw_attribute("w").filter(|_| element.raw_attribute("type") == Some("pct"));
                    let percent = width.and_then(|width| match width.strip_suffix('%') {
                        Some(percent) => percent.parse::<f64>().ok(),
                        None => width.parse().ok().map(|fiftieths: f64| fiftieths / 50.0),
                    });
                    format.width_percent = percent.map(|percent| percent.round() as u16).filter(|&percent| percent > 0);
                }
                "jc" => format.alignment = alignment(value(&element)),
                "tblInd" => format.indent = width_in_twips(&element).unwrap_or_default(),
                "bidiVisual" if is_on(&element) => format.direction = Direction::RightToLeft,
                "tblLook" => format.parts = Some(used_parts(&element)),
                "tblStyleRowBandSize" => format.band_sizes[0] = column_count(&element).into(),
                "tblStyleColBandSize" => format.band_sizes[1] = column_count(&element).into(),
                "tblpPr" => self.report.lose(LossKind::Layout, "the positions of floating tables"),
                _ => self.apply_box_property(&mut xml, &element, &mut format.look),
            }
        }
    }

    pub(super) fn read_row_properties(&mut self, xml: &mut Xml<'_>, properties: &Element<'_>) -> RowFormat {
        let mut format = RowFormat::default();
        while let Some(element) = xml.child(properties) {
            match element.name {
                "trHeight" => format.height = twips(&element, &["val"]).unwrap_or_default().max(Length::ZERO),
                "tblHeader" => format.header = is_on(&element),
                "gridBefore" => format.columns_before = column_count(&element),
                "del" | "ins" => {
                    format.deleted |= element.name == "del";
                    self.accept_change();
                }
                _ => {}
            }
        }
        format
    }

    pub(super) fn apply_cell_properties(&mut self, properties: &str, format: &mut CellFormat) {
        let mut xml = fragment(properties);
        while let Some(element) = xml.child(&Element::TOP) {
            let merge = || if value(&element) == "restart" { Merge::Start } else { Merge::Continue };
            match element.name {
                "tcW" => format.width = width_in_twips(&element).unwrap_or_default(),
                "gridSpan" => format.columns = column_count(&element),
                "hMerge" | "hmerge" => format.horizontal = merge(),
                "vMerge" | "vmerge" => format.vertical = merge(),
                "textDirection" | "textFlow" if !matches!(value(&element), "lrTb" | "lr-tb" | "tb") => {
                    self.report.lose(LossKind::Layout, "the rotation of text in cells");
                }
                _ => self.apply_box_property(&mut xml, &element, &mut format.look),
            }
        }
    }

    fn apply_box_property(&self, xml: &mut Xml<'_>, element: &Element<'_>, look: &mut BoxFormat) {
        match element.name {
            "shd" => look.fill = Some(values::shading(element, &self.theme)),
            "vAlign" => look.vertical_alignment = value_of(names::VERTICAL_ALIGNMENTS, value(element)),
            "tblBorders" | "tcBorders" => {
                while let Some(line) = xml.child(element) {
                    let place = match line.name {
                        "insideH" => Some(&mut look.between_rows),
                        "insideV" => Some(&mut look.between_columns),
                        _ => values::side(&line, &mut look.borders),
                    };
                    place.into_iter().for_each(|place| *place = Some(values::border(&line, &self.theme)));
                }
            }
            "tblCellMar" | "tcMar" => {
                while let Some(margin) = xml.child(element) {
                    values::side(&margin, &mut look.padding)
                        .into_iter()
                        .for_each(|side| *side = width_in_twips(&margin));
                }
            }
            _ => {}
        }
    }
}

fn used_parts(element: &Element<'_>) -> u16 {
    let flags = [
        ("firstRow", FIRST_ROW),
        ("lastRow", LAST_ROW),
        ("firstColumn", FIRST_COLUMN),
        ("lastColumn", LAST_COLUMN),
        ("noHBand", NO_ROW_BANDS),
        ("noVBand", NO_COLUMN_BANDS),
    ];
    flags.into_iter().fold(u16::from_str_radix(value(element), 16).unwrap_or(0), |bits, (name, bit)| {
        element.raw_attribute(name).map_or(bits, |flag| if is_true(flag) { bits | bit } else { bits & !bit })
    })
}
