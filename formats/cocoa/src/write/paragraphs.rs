//! `NSParagraphStyle`, with its tabs and lists.

use docarc_archive::{Encoded, Encoder, Result};
use docarc_codec::LossKind;
use docarc_model::{
    Alignment, Direction, LabelPart, Length, LineSpacing, ListItem, ParagraphStyle, ParagraphStyleId, TabAlignment,
    TabLeader, TabStop,
};

use super::Writing;
use crate::lists;

/// Makes a marker start with those of the lists around it.
const PREPENDS_OUTER_MARKERS: u8 = 1;

impl Writing<'_> {
    /// Cocoa counts within one `NSTextList`, so each sublist, and each resumed or renumbered list, is a new one.
    pub(super) fn open_lists(&mut self, item: Option<ListItem>, number: Option<i32>) -> Result<()> {
        let Some(item) = item else {
            self.lists.clear();
            return Ok(());
        };
        let level = usize::from(item.level);
        let goes_on = item.restart.is_none() && self.lists.get(level).is_some_and(|&(list, _)| list == item.list);
        self.lists.truncate(level + usize::from(goes_on));
        for level in self.lists.len() as u8..=item.level {
            let definition = self.document[item.list].level(level);
            let start = number.filter(|_| level == item.level).unwrap_or(definition.start);
            let list = self.encoder.object(&["NSTextList"], |encoder| {
                encoder.put("NSMarkerFormat", &lists::marker_of(definition, level))?;
                if definition.template_parts().any(|part| matches!(part, LabelPart::Number(own) if own != level)) {
                    encoder.put("NSOptions", &PREPENDS_OUTER_MARKERS)?;
                }
                encoder.put_unless("NSStart", &start, &1)
            })?;
            self.lists.push((item.list, list));
        }
        Ok(())
    }

    /// The index of the paragraph style for the open lists and cells.
    pub(super) fn ruler(&mut self, id: ParagraphStyleId) -> Result<usize> {
        let is_plain = self.lists.is_empty() && self.cells.is_empty();
        if let Some(&index) = self.known.plain_rulers.get(&id).filter(|_| is_plain) {
            return Ok(index);
        }
        let (document, lists) = (self.document, self.lists.iter().map(|&(_, list)| list).collect::<Vec<_>>());
        let style = &document.styles[id];
        let tabs = &document.styles[style.tab_stops];
        let leaders = tabs.iter().filter(|tab| tab.leader != TabLeader::None).count();
        self.report.lose_many(LossKind::Formatting, "tab leaders", leaders as u64);
        let ruler = self.encoder.object(&["NSParagraphStyle"], |encoder| {
            measures(encoder, style, document.default_tab)?;
            match tabs {
                [] => encoder.put("NSTabStops", &None::<&str>)?,
                _ => encoder.put_with("NSTabStops", |encoder| encoder.array(tabs, tab_stop))?,
            }
            let nested = [("NSTextLists", &lists), ("NSTextBlocks", &self.cells)];
            nested.iter().filter(|(_, items)| !items.is_empty()).try_for_each(|(key, items)| encoder.put(key, items))
        })?;
        let index = self.known.rulers.len();
        self.known.rulers.push(ruler);
        self.known.plain_rulers.extend(is_plain.then_some((id, index)));
        Ok(index)
    }
}

fn measures(encoder: &mut Encoder, style: &ParagraphStyle, default_tab: Option<Length>) -> Result<()> {
    let is_reversed = style.direction == Direction::RightToLeft;
    let alignment = match style.alignment {
        Alignment::End => u8::from(!is_reversed),
        Alignment::Center => 2,
        Alignment::Justify => 3,
        _ => 4,
    };
    let whole = [
        ("NSAlignment", alignment),
        ("NSWritingDirection", 2 * u8::from(is_reversed)),
        ("NSHeaderLevel", style.heading),
    ];
    whole.iter().try_for_each(|(key, value)| encoder.put_unless(key, value, &0))?;
    let (least, most, multiple) = match style.line_spacing {
        LineSpacing::Percent(percent) => (0.0, 0.0, f64::from(percent) / 100.0),
        LineSpacing::AtLeast(height) => (height.points(), 0.0, 0.0),
        LineSpacing::Exact(height) => (height.points(), height.points(), 0.0),
        _ => (0.0, 0.0, 0.0),
    };
    let lengths = [
        ("NSHeadIndent", style.start_indent.points()),
        ("NSFirstLineHeadIndent", style.start_indent.points() + style.first_line_indent.points()),
        ("NSTailIndent", -style.end_indent.points().max(0.0)),
        ("NSParagraphSpacingBefore", style.space_before.points()),
        ("NSParagraphSpacing", style.space_after.points()),
        ("NSMinLineHeight", least),
        ("NSMaxLineHeight", most),
        ("NSLineHeightMultiple", multiple),
        ("NSDefaultTabInterval", default_tab.map_or(0.0, Length::points)),
    ];
    lengths.iter().try_for_each(|(key, value)| encoder.put_unless(key, value, &0.0))
}

fn tab_stop(encoder: &mut Encoder, tab: &TabStop) -> Result<Encoded> {
    let (kind, alignment) = match tab.alignment {
        TabAlignment::End => (1, 1),
        TabAlignment::Center => (2, 2),
        TabAlignment::Decimal => (3, 1),
        _ => (0, 0),
    };
    encoder.object(&["NSTextTab"], |encoder| {
        encoder.put("NSLocation", &tab.position.points())?;
        encoder.put_unless("NSType", &kind, &0)?;
        encoder.put_unless("NSTextAlignment", &alignment, &0)
    })
}
