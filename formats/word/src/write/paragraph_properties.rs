//! `pPr`

use docarc_model::{
    Alignment, Border, Direction, Length, LineSpacing, ParagraphStyle, ParagraphStyleId, Sides, Styles, TabLeader,
    TabStop,
};
use docarc_package::XmlWriter;

use super::run_properties::{hex, shading};
use super::{Values, Writer};
use crate::Dialect;
use crate::names::{self, name_of};

impl Writer<'_> {
    /// Writes the content of `pPr` that comes before the mark's formatting.
    pub(super) fn write_paragraph_properties(&mut self, id: ParagraphStyleId) {
        let known = self.paragraph_properties[id.index()].get_or_insert_with(|| {
            let (mut xml, named, styles) = (XmlWriter::default(), self.sheet.index_of(id), &self.document.styles);
            if named > 0 {
                xml.value("w:pStyle", &self.style_ids.paragraphs[named]);
            }
            differences(&styles[id], &self.sheet.styles[named].paragraph, styles, self.dialect, &mut xml);
            xml.finish(self.report)
        });
        self.xml.raw(known);
    }
}

pub(super) fn alignment_name(alignment: Alignment) -> &'static str {
    match alignment {
        Alignment::Center => "center",
        Alignment::End => "right",
        Alignment::Justify => "both",
        _ => "left",
    }
}

/// The sides that differ from the inherited ones, in an element. `space` keeps the lines from the text, in points.
pub(super) fn borders(
    name: &'static str,
    own: Sides<Option<Border>>,
    base: Sides<Option<Border>>,
    space: u8,
    xml: &mut XmlWriter,
) {
    if own == base {
        return;
    }
    xml.open(name);
    let sides = [
        ("w:top", own.top, base.top),
        ("w:left", own.left, base.left),
        ("w:bottom", own.bottom, base.bottom),
        ("w:right", own.right, base.right),
    ];
    for (side, line, _) in sides.into_iter().filter(|(_, own, base)| own != base) {
        xml.open(side).attribute("w:val", line.map_or("nil", |line| name_of(names::BORDERS, line.kind)));
        if let Some(line) = line {
            let eighths = (line.width.points() * 8.0).round().clamp(2.0, 96.0) as u8;
            xml.number("w:sz", eighths).number("w:space", space).attribute("w:color", &hex(line.color));
        }
        xml.close();
    }
    xml.close();
}

pub(super) fn differences(
    style: &ParagraphStyle,
    base: &ParagraphStyle,
    styles: &Styles,
    dialect: Dialect,
    xml: &mut XmlWriter,
) {
    xml.switch("w:keepNext", style.keep_with_next, base.keep_with_next).switch(
        "w:keepLines",
        style.keep_together,
        base.keep_together,
    );
    xml.switch("w:pageBreakBefore", style.page_break_before, base.page_break_before);
    if let Some(item) = style.list {
        xml.open(dialect.pick("w:numPr", "w:listPr")).count("w:ilvl", item.level);
        xml.count(dialect.pick("w:numId", "w:ilfo"), item.list.index() as i64 + 1).close();
    }
    borders("w:pBdr", style.borders, base.borders, 1, xml);
    if style.background != base.background {
        shading(style.background, xml);
    }
    if style.tab_stops != base.tab_stops {
        tabs(&styles[style.tab_stops], &styles[base.tab_stops], xml);
    }
    xml.switch("w:bidi", style.direction == Direction::RightToLeft, base.direction == Direction::RightToLeft);
    if (style.space_before, style.space_after, style.line_spacing)
        != (base.space_before, base.space_after, base.line_spacing)
    {
        let (line, rule) = match style.line_spacing {
            LineSpacing::Percent(percent) => (Length::from_points(f64::from(percent) * 0.12), "auto"),
            LineSpacing::AtLeast(height) => (height, "atLeast"),
            LineSpacing::Exact(height) => (height, "exact"),
            _ => (Length::from_points(12.0), "auto"),
        };
        xml.open("w:spacing")
            .twips("w:before", style.space_before.max(Length::ZERO))
            .twips("w:after", style.space_after.max(Length::ZERO));
        xml.twips("w:line", line).attribute(dialect.pick("w:lineRule", "w:line-rule"), &dialect.spell(rule)).close();
    }
    let indents = |style: &ParagraphStyle| (style.start_indent, style.end_indent, style.first_line_indent);
    // A list level has indents of its own.
    if indents(style) != indents(base) || style.list.is_some() {
        let first = style.first_line_indent;
        let name = if first < Length::ZERO { "w:hanging" } else { dialect.pick("w:firstLine", "w:first-line") };
        xml.open("w:ind")
            .twips("w:left", style.start_indent)
            .twips("w:right", style.end_indent)
            .twips(name, first.max(-first))
            .close();
    }
    xml.switch("w:contextualSpacing", style.contextual_spacing, base.contextual_spacing);
    if style.alignment != base.alignment {
        xml.value("w:jc", alignment_name(style.alignment));
    }
    if style.heading != base.heading {
        xml.count("w:outlineLvl", style.heading.checked_sub(1).unwrap_or(9));
    }
}

fn tabs(own: &[TabStop], inherited: &[TabStop], xml: &mut XmlWriter) {
    xml.open("w:tabs");
    for stop in inherited.iter().filter(|stop| !own.iter().any(|kept| kept.position == stop.position)) {
        xml.open_with("w:tab", &[("w:val", "clear")]).twips("w:pos", stop.position).close();
    }
    for stop in own {
        xml.open_with("w:tab", &[("w:val", name_of(names::TAB_ALIGNMENTS, stop.alignment))]);
        xml.optional("w:leader", (stop.leader != TabLeader::None).then(|| name_of(names::TAB_LEADERS, stop.leader)));
        xml.twips("w:pos", stop.position).close();
    }
    xml.close();
}
