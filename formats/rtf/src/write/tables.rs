//! Tables. Every row lists its cells' edges, and the cells that are merged from above.

use docarc_model::{Alignment, CellStyle, Direction, Length, Row, Slot, Table, VerticalAlignment};

use super::Writer;

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table, depth: usize) {
        let mut edges = vec![table.indent];
        for width in table.column_widths(self.room) {
            edges.push(edges[edges.len() - 1] + width);
        }
        let outer_room = self.room;
        for (row, slots) in table.grid().filter(|(_, slots)| !slots.is_empty()) {
            if depth == 1 {
                self.row_definition(table, row, &slots, &edges);
            }
            for slot in &slots {
                self.room = edges[slot.column + slot.columns] - edges[slot.column];
                let blocks = slot.cell.filter(|_| !slot.continued).map_or(&[][..], |cell| &cell.blocks);
                self.story(blocks, depth, if depth == 1 { r"\cell" } else { r"\nestcell" });
            }
            self.out.word(r"\pard\intbl\itap", depth);
            if depth == 1 {
                // Word takes the definition that stands last, and a nested row's may have come between.
                if row.cells.iter().flat_map(|cell| &cell.blocks).any(|block| block.as_table().is_some()) {
                    self.row_definition(table, row, &slots, &edges);
                }
                self.out.raw("\\row\n");
            } else {
                self.out.raw(r"{\*\nesttableprops");
                self.row_definition(table, row, &slots, &edges);
                self.out.raw("\\nestrow}{\\nonesttables\\par}\n");
            }
        }
        self.room = outer_room;
    }

    fn row_definition(&mut self, table: &Table, row: &Row, slots: &[Slot<'_>], edges: &[Length]) {
        let out = &mut self.out;
        out.raw(r"\trowd\trgaph108").twips(r"\trleft", edges[0]).flag(r"\trhdr", row.header);
        out.flag(r"\trqc", table.alignment == Alignment::Center).flag(r"\trqr", table.alignment == Alignment::End);
        out.flag(r"\rtlrow", table.direction == Direction::RightToLeft);
        out.optional(r"\trrh", Some(row.height.twips()).filter(|&height| height > 0));
        out.optional(r"\trftsWidth2\trwWidth", table.width_percent.map(|percent| u32::from(percent) * 50));
        for slot in slots {
            let style = slot.cell.map_or_else(CellStyle::default, |cell| self.document.styles[cell.style]);
            out.flag(r"\clvmrg", slot.continued).flag(r"\clvmgf", !slot.continued && slot.rows > 1);
            out.flag(r"\clvertalc", style.vertical_alignment == VerticalAlignment::Middle);
            out.flag(r"\clvertalb", style.vertical_alignment == VerticalAlignment::Bottom);
            self.palette.borders([r"\clbrdrt", r"\clbrdrl", r"\clbrdrb", r"\clbrdrr"], style.borders, out);
            out.optional(r"\clcbpat", self.palette.number(style.background));
            if let Some(padding) = style.padding {
                // Word has the words for the top and the left the wrong way round.
                out.twips(r"\clpadfl3\clpadl", padding.top).twips(r"\clpadft3\clpadt", padding.left);
                out.twips(r"\clpadfb3\clpadb", padding.bottom).twips(r"\clpadfr3\clpadr", padding.right);
            }
            out.twips(r"\cellx", edges[slot.column + slot.columns]);
        }
        out.raw("\n");
    }
}
