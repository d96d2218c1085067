//! Tables. Every row lists the cells that are merged from above too.

use docarc_codec::LossKind;
use docarc_kit::columns::Columns;
use docarc_model::{Alignment, CellStyle, Direction, Length, Sides, Slot, Table, VerticalAlignment};

use super::paragraph_properties::{alignment_name, borders};
use super::run_properties::shading;
use super::{Values, Writer};
use crate::names::{self, name_of};

impl<'a> Writer<'a> {
    pub(super) fn table(&mut self, table: &'a Table) {
        /// Word 2003 to 2019 refuse a file with more.
        const MOST_COLUMNS: usize = 63;
        let (columns, outer_room) = (Columns::of(table, self.room), self.room);
        let widths = &columns.widths;
        if widths.is_empty() {
            self.xml.empty("w:p", &[]);
            return;
        }
        if widths.len() > MOST_COLUMNS {
            self.report.warn("a table has more than 63 columns, which Word may refuse");
        }
        let xml = self.xml.open("w:tbl").open("w:tblPr");
        xml.switch("w:bidiVisual", table.direction == Direction::RightToLeft, false).open("w:tblW");
        match table.width_percent {
            Some(percent) => xml.number("w:w", u32::from(percent.min(600)) * 50).attribute("w:type", "pct").close(),
            None => xml.twips("w:w", columns.total()).attribute("w:type", "dxa").close(),
        };
        if matches!(table.alignment, Alignment::Center | Alignment::End) {
            xml.value("w:jc", alignment_name(table.alignment));
        } else {
            // Word 2003 measures to the first cell's text.
            let indent = table.indent + self.dialect.pick(Length::ZERO, Length::from_twips(108));
            xml.open("w:tblInd").twips("w:w", indent).attribute("w:type", "dxa").close();
        }
        if !table.columns.is_empty() && table.columns.iter().all(|&width| width > Length::ZERO) {
            xml.empty("w:tblLayout", &[("w:type", self.dialect.pick("fixed", "Fixed"))]);
        }
        xml.close().open("w:tblGrid");
        widths.iter().fold(xml, |xml, &width| xml.open("w:gridCol").twips("w:w", width).close()).close();

        for (row, slots) in table.grid() {
            self.report.lose_many(LossKind::Structure, "table rows without cells", slots.is_empty().into());
            if slots.is_empty() {
                continue;
            }
            self.xml.open("w:tr");
            if row.height > Length::ZERO || row.header {
                self.xml.open("w:trPr");
                if row.height > Length::ZERO {
                    self.xml.open("w:trHeight").twips("w:val", row.height).close();
                }
                self.xml.switch("w:tblHeader", row.header, false).close();
            }
            for slot in slots {
                self.room = columns.span(slot.column..slot.column + slot.columns);
                self.cell(slot);
            }
            self.xml.close();
        }
        self.xml.close();
        self.room = outer_room;
    }

    fn cell(&mut self, slot: Slot<'a>) {
        let style = slot.cell.map_or_else(CellStyle::default, |cell| self.document.styles[cell.style]);
        let xml = self.xml.open("w:tc").open("w:tcPr");
        xml.open("w:tcW").twips("w:w", self.room).attribute("w:type", "dxa").close();
        if slot.columns > 1 {
            xml.count("w:gridSpan", slot.columns as i64);
        }
        if slot.continued || slot.rows > 1 {
            xml.open(self.dialect.pick("w:vMerge", "w:vmerge"))
                .optional("w:val", (!slot.continued).then_some("restart"))
                .close();
        }
        borders("w:tcBorders", style.borders, Sides::default(), 0, xml);
        if style.background.is_some() {
            shading(style.background, xml);
        }
        let usual = Sides { left: Length::from_twips(108), right: Length::from_twips(108), ..Sides::default() };
        if let Some(padding) = style.padding.filter(|&padding| padding != usual) {
            xml.open("w:tcMar");
            for (side, width) in [
                ("w:top", padding.top),
                ("w:left", padding.left),
                ("w:bottom", padding.bottom),
                ("w:right", padding.right),
            ] {
                xml.open(side).twips("w:w", width).attribute("w:type", "dxa").close();
            }
            xml.close();
        }
        if style.vertical_alignment != VerticalAlignment::Top {
            xml.value("w:vAlign", name_of(names::VERTICAL_ALIGNMENTS, style.vertical_alignment));
        }
        xml.close();
        self.story(slot.cell.filter(|_| !slot.continued).map_or(&[], |cell| &cell.blocks));
        self.xml.close();
    }
}
