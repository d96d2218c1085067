//! Tables.

use docarc_codec::Result;
use docarc_model::{Alignment, Direction, Length, Slot, Table};

use super::PageWriter;
use super::escape::put;

impl PageWriter<'_, '_> {
    pub(super) fn table(&mut self, table: &Table) -> Result<()> {
        self.open_table(table);
        // Cells cannot reach out of their group of rows.
        let heads = table.rows.iter().take_while(|row| row.header).count();
        let reaches_out = |(number, row): (usize, &docarc_model::Row)| {
            row.cells.iter().any(|cell| cell.row_span as usize > heads - number)
        };
        let grouped = heads > 0 && !table.rows[..heads].iter().enumerate().any(reaches_out);
        self.out.push_str(if grouped { "<thead>\n" } else { "<tbody>\n" });
        for (number, (row, slots)) in table.grid().enumerate() {
            if grouped && number == heads {
                self.out.push_str("</thead>\n<tbody>\n");
            }
            match row.height > Length::ZERO {
                true => put!(self.out, "<tr{}>\n", self.classes.attribute("row", &format!("height:{}", row.height))),
                false => self.out.push_str("<tr>\n"),
            }
            slots.iter().filter(|slot| !slot.continued).try_for_each(|slot| self.cell(slot, row.header))?;
            self.out.push_str("</tr>\n");
            self.flush_if_full()?;
        }
        self.out.push_str(if grouped && heads == table.rows.len() {
            "</thead>\n</table>\n"
        } else {
            "</tbody>\n</table>\n"
        });
        Ok(())
    }

    fn open_table(&mut self, table: &Table) {
        let total = table.columns.iter().fold(Length::ZERO, |sum, &width| sum + width);
        let fixed = total > Length::ZERO
            && table.columns.iter().all(|&width| width > Length::ZERO)
            && table.columns.len() >= table.column_count();
        let mut css = self.css();
        css.add(true, "border-collapse:collapse", "");
        css.add(fixed, "table-layout:fixed", "");
        match table.width_percent {
            Some(percent) => put!(css.text, "width:{percent}%;"),
            None if fixed => put!(css.text, "width:{total};"),
            None => {}
        }
        match table.alignment {
            Alignment::Center => css.text.push_str("margin-inline:auto"),
            Alignment::End => css.text.push_str("margin-inline-start:auto"),
            _ if table.indent != Length::ZERO => put!(css.text, "margin-inline-start:{}", table.indent),
            _ => {}
        }
        let direction = if table.direction == Direction::RightToLeft { " dir=\"rtl\"" } else { "" };
        put!(self.out, "<table{}{direction}>\n", self.classes.attribute("table", &css.text));
        if total > Length::ZERO && self.has_css() {
            self.out.push_str("<colgroup>");
            for &width in &table.columns {
                match table.width_percent {
                    _ if width <= Length::ZERO => self.out.push_str("<col"),
                    Some(_) if fixed => {
                        put!(self.out, "<col style=\"width:{:.2}%\"", 100.0 * width.points() / total.points())
                    }
                    _ => put!(self.out, "<col style=\"width:{width}\""),
                }
                self.out.push_str(self.void_end());
            }
            self.out.push_str("</colgroup>\n");
        }
    }

    fn cell(&mut self, slot: &Slot<'_>, heads: bool) -> Result<()> {
        let tag = if heads { "th" } else { "td" };
        let key = (slot.cell.map(|cell| cell.style).unwrap_or_default(), heads);
        if !self.cell_attributes.contains_key(&key) {
            let mut css = self.css();
            css.cell(&self.document.styles[key.0]);
            css.add(heads, "font-weight:normal;text-align:start", "");
            self.cell_attributes
                .insert(key, self.classes.attribute(if heads { "head cell" } else { "cell" }, &css.text));
        }
        self.out.extend(["<", tag, &self.cell_attributes[&key]]);
        for (name, span) in
            [("colspan", slot.columns), ("rowspan", slot.rows)].into_iter().filter(|(_, span)| *span > 1)
        {
            put!(self.out, " {name}=\"{span}\"");
        }
        self.out.push('>');
        self.story(slot.cell.map_or(&[], |cell| &cell.blocks))?;
        if self.out.ends_with('\n') {
            self.out.pop();
        }
        self.out.extend(["</", tag, ">\n"]);
        Ok(())
    }
}
