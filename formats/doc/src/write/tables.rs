//! Tables.

use docarc_codec::LossKind;
use docarc_kit::word_codes::{FARTHEST, twips};
use docarc_model::{Blocks, CellStyle, Direction, Length, Row, Slot, Table, VerticalAlignment};

use super::Writer;
use super::modifiers::Modifiers;
use crate::bytes::Put;
use crate::{look, sprm};

const MOST_CELLS: usize = 63;
const HALF_GAP: i32 = 108;

impl<'a> Writer<'a> {
    pub(super) fn table(&mut self, table: &'a Table, depth: usize) {
        let (room, edges) = (self.room, edges(table, self.room));
        for (row, slots) in table.grid().filter(|(_, slots)| !slots.is_empty()) {
            let (kept, excess) = slots.split_at(slots.len().min(MOST_CELLS));
            for (index, slot) in kept.iter().enumerate() {
                if index + 1 == MOST_CELLS && !excess.is_empty() {
                    self.joined_cells(&slots[index..], depth);
                } else {
                    self.room =
                        Length::from_twips(edges[slot.column + slot.columns] - edges[slot.column] - 2 * HALF_GAP);
                    self.blocks(content(slot), depth);
                }
            }
            let properties = self.row_properties(table, row, kept, &edges);
            self.row_end(depth, &properties);
        }
        self.room = room;
    }

    fn joined_cells(&mut self, slots: &[Slot<'a>], depth: usize) {
        self.report.lose(LossKind::Structure, "cells past the 63rd of a row, which were joined");
        for paragraph in slots.iter().flat_map(|slot| Blocks::new(content(slot)).paragraphs()) {
            self.paragraph(paragraph, depth, None);
        }
        self.blocks(&[], depth);
    }

    fn row_properties(&self, table: &Table, row: &Row, slots: &[Slot<'_>], edges: &[i32]) -> Vec<u8> {
        let style = |slot: &Slot<'_>| self.document.styles[slot.cell.map(|cell| cell.style).unwrap_or_default()];
        let styles: Vec<_> = slots.iter().map(style).collect();
        let (mut out, alignment) = (Vec::new(), look::alignment_code(table.alignment) % 3);
        out.set(sprm::T_HALF_GAP, HALF_GAP);
        let cells = cell_definitions(slots, &styles, edges);
        out.u16(sprm::T_CELLS).u16(cells.len() as u16 + 1).bytes(&cells);
        let settings = [
            (sprm::T_RIGHT_TO_LEFT, (table.direction == Direction::RightToLeft).into()),
            (sprm::T_ALIGNMENT_80, alignment.into()),
            (sprm::T_ALIGNMENT, alignment.into()),
            (sprm::T_HEADER, row.header.into()),
            (sprm::T_HEIGHT, twips(row.height).max(0)),
            (sprm::T_WIDTH, table.width_percent.map_or(0, |percent| (i32::from(percent.min(600)) * 50) << 8 | 2)),
        ];
        settings.into_iter().filter(|setting| setting.1 != 0).for_each(|(code, value)| _ = out.set(code, value));
        if styles.iter().any(|style| style.background.is_some()) {
            let short: Vec<_> =
                styles.iter().flat_map(|style| look::short_shading_record(style.background).to_le_bytes()).collect();
            out.set_record(sprm::T_SHADINGS_80, &short);
            for (code, styles) in [sprm::T_SHADINGS, sprm::T_SHADINGS_FROM_22, sprm::T_SHADINGS_FROM_44]
                .into_iter()
                .zip(styles.chunks(22))
            {
                out.set_record(
                    code,
                    &styles.iter().flat_map(|style| look::shading_record(style.background)).collect::<Vec<_>>(),
                );
            }
        }
        (0..).zip(&styles).for_each(|(index, style)| cell_details(index, style, &mut out));
        out
    }
}

fn content<'a>(slot: &Slot<'a>) -> &'a [docarc_model::Block] {
    slot.cell.filter(|_| !slot.continued).map_or(&[], |cell| &cell.blocks)
}

/// The positions of the grid's lines in twips, narrowed if the table is wider than Word allows.
fn edges(table: &Table, room: Length) -> Vec<i32> {
    let widths = table.column_widths(room);
    let left = twips(table.indent).clamp(-FARTHEST / 2, FARTHEST / 2);
    let total: f64 = widths.iter().map(|width| width.points() * 20.0).sum();
    let scale = (f64::from(FARTHEST - left.max(0)) / total).min(1.0);
    let rights = widths.iter().scan(0.0, |sum, width| {
        *sum += width.points() * 20.0 * scale;
        Some(left + sum.round() as i32)
    });
    [left].into_iter().chain(rights).collect()
}

fn cell_definitions(slots: &[Slot<'_>], styles: &[CellStyle], edges: &[i32]) -> Vec<u8> {
    const WIDTH_IN_TWIPS: u16 = 3 << 9;
    let mut out = vec![slots.len() as u8];
    slots.iter().fold(out.i16(edges[0]), |out, slot| out.i16(edges[slot.column + slot.columns]));
    for (slot, style) in slots.iter().zip(styles) {
        let merge = if slot.continued { 1 } else { 3 * u16::from(slot.rows > 1) };
        let alignment = match style.vertical_alignment {
            VerticalAlignment::Middle => 1,
            VerticalAlignment::Bottom => 2,
            _ => 0,
        };
        out.u16(merge << 5 | alignment << 7 | WIDTH_IN_TWIPS)
            .i16(edges[slot.column + slot.columns] - edges[slot.column]);
        out.bytes(look::in_order(style.borders).map(look::short_border_record).as_flattened());
    }
    out
}

/// What Word 97's definition of a cell has no room for.
fn cell_details(index: u8, style: &CellStyle, out: &mut Vec<u8>) {
    for (side, border) in look::in_order(style.borders).into_iter().enumerate() {
        if border.is_some_and(|border| look::palette_color(look::palette_index(border.color)) != border.color) {
            out.set_record(sprm::T_SET_BORDERS, vec![index, index + 1, 1 << side].bytes(&look::border_record(border)));
        }
    }
    for (side, padding) in style.padding.into_iter().flat_map(look::in_order).enumerate() {
        if twips(padding) != [0, HALF_GAP][side % 2] {
            out.set_record(sprm::T_SET_PADDING, vec![index, index + 1, 1 << side, 3].i16(twips(padding).max(0)));
        }
    }
}
