//! Sets a paragraph's lines, with their spacing, borders and rules for page breaks.

use std::borrow::Cow;

use docarc_model::{Direction, Length, LineSpacing, Paragraph, ParagraphStyle, Sides, TabStop};

use super::Typesetter;
use super::galley::{Galley, Place, Story};
use super::inline::Gathered;
use crate::flow::{Break, Content, Item, Line, Mark, Shape, thickness};
use crate::geometry::{Rect, points, within};
use crate::text::{Ending, Extent, Kind, Piece, Role, Ruler, Setting, Span, is_dark};

const NARROWEST_LINE: f32 = 12.0;
const LONGEST_TITLE: usize = 300;

/// A paragraph's borders and fill. Like neighbours share one box.
#[derive(Clone, Copy)]
struct Frame<'s> {
    style: &'s ParagraphStyle,
    left: f32,
    right: f32,
    /// Whether it goes on in the paragraph before, and in the one after.
    joins: [bool; 2],
}

impl<'a> Typesetter<'a> {
    pub(super) fn paragraph(
        &mut self,
        paragraph: &Paragraph,
        style: &ParagraphStyle,
        stops: &[TabStop],
        neighbours: [Option<&ParagraphStyle>; 2],
        galley: &mut Galley<'a>,
    ) {
        let place = galley.place;
        let setting = setting_of(style, place.setting);
        let space = |space: Length, neighbour: Option<&ParagraphStyle>| {
            let is_left_out = style.contextual_spacing && neighbour.is_some_and(|other| other.name == style.name);
            if is_left_out { 0.0 } else { points(space) }
        };
        if style.page_break_before {
            galley.clear_floats();
            galley.add_break(Break::Page);
        }
        let gap = galley.gap;
        galley.add_space(space(style.space_before, neighbours[0]));
        let stops = in_order(stops);
        let ruler = ruler(style, &stops, place, self.tab_interval());
        let mut own = self.gather(paragraph, style, setting, ruler.end - ruler.indent, galley);
        if own.shown.text.is_empty() && own.floats.is_empty() && self.document.styles[paragraph.mark_style].hidden {
            galley.gap = gap;
            return galley.marks.extend(own.marks.iter().map(|&(_, mark)| mark));
        }
        if style.heading > 0 && place.story == Story::Body {
            self.add_heading(style.heading, &mut own);
        }
        let right_to_left = style.direction == Direction::RightToLeft;
        let span = Span {
            alignment: style.alignment,
            right_to_left,
            ending: Ending::Paragraph,
            mark: self.text.look(paragraph.mark_style, Role::Text, setting),
            shows_invisibles: self.options.invisibles && place.story != Story::Band,
        };
        let [start, end] = [ruler.start.min(ruler.indent), ruler.end];
        let [left, right] = if right_to_left { [place.width - end, place.width - start] } else { [start, end] };
        let frame = Frame {
            style,
            left,
            right,
            joins: neighbours.map(|other| other.is_some_and(|other| shares_box(style, other))),
        };
        let first_node = galley.nodes.len();
        self.lines(own, ruler, span, frame, galley);
        keep_lines_together(&mut galley.nodes[first_node..], style, place);
        if galley.pending_break.is_none() {
            galley.add_space(space(style.space_after, neighbours[1]));
        }
    }

    fn add_heading(&mut self, level: u8, own: &mut Gathered) {
        let text = &own.shown.text[..own.shown.text.floor_char_boundary(LONGEST_TITLE)];
        let words =
            text.split(|letter: char| letter.is_whitespace() || letter == '\u{fffc}').filter(|word| !word.is_empty());
        let title = words.collect::<Vec<_>>().join(" ");
        if !title.is_empty() {
            // After a page break at the paragraph's start.
            let at = own.shown.text.len() - own.shown.text.trim_start().len();
            let index = own.marks.partition_point(|&(place, _)| place <= at);
            own.marks.insert(index, (at, Mark::Heading(self.counters.headings.len())));
            self.counters.headings.push((level, title));
        }
    }

    fn lines(
        &mut self,
        mut own: Gathered,
        mut ruler: Ruler<'_>,
        mut span: Span,
        frame: Frame<'_>,
        galley: &mut Galley<'a>,
    ) {
        let mut pieces = self.text.itemize(&own.shown, span.right_to_left);
        self.text.make_room_for_guides(&mut pieces, ruler.end - ruler.indent);
        let (mut rest, mut line) = (pieces.as_mut_slice(), Vec::new());
        let (mut marks, mut is_first) = (own.marks.iter().peekable(), true);
        loop {
            let narrowed = beside_floats(ruler, galley.beside_floats(), span.right_to_left);
            span.ending = self.text.fill_line(&mut rest, &narrowed, &mut line);
            let page_break = if let Ending::Forced(kind) = span.ending {
                kind.filter(|_| galley.place.is_main_text())
            } else {
                None
            };
            let is_last = rest.is_empty() && (span.ending != Ending::Forced(None));
            let end = rest.first().map_or(usize::MAX, |piece| piece.start);
            galley.marks.extend(std::iter::from_fn(|| marks.next_if(|(at, _)| *at < end)).map(|&(_, mark)| mark));
            // A break by itself takes no line, unless it is all that its page has.
            let is_only_break = page_break.is_some() && matches!(line[..], [Piece { kind: Kind::Break(_), .. }]);
            if !is_only_break || galley.pending_break.is_some() || galley.nodes.is_empty() || !own.floats.is_empty() {
                let extent = self.text.extent(&line, span.mark);
                let items = self.text.place_line(&mut line, &narrowed, span);
                let mut line = self.spaced(extent, frame.style.line_spacing, galley.place);
                line.counted = galley.place.is_main_text().then_some(is_first);
                finish_line(&mut line, items, std::mem::take(&mut own.floats), frame, [is_first, is_last], galley);
                galley.push(Content::Line(line), false);
                (ruler.start, is_first) = (ruler.indent, false);
            }
            if let Some(kind) = page_break {
                galley.clear_floats();
                galley.add_break(kind);
            }
            if is_last {
                return;
            }
        }
    }

    fn spaced(&self, extent: Extent, spacing: LineSpacing, place: Place) -> Line {
        let Extent { ascent, descent, text } = extent;
        let natural = ascent + descent;
        let (height, baseline) = match spacing {
            LineSpacing::Percent(percent @ 1..) => {
                let extra = text * (f32::from(percent.max(10)) / 100.0 - 1.0);
                (natural + extra, ascent + extra.min(0.0))
            }
            LineSpacing::AtLeast(least) if within(least, place.height) > natural => {
                (within(least, place.height), within(least, place.height) - descent)
            }
            LineSpacing::Exact(exact) if exact > Length::ZERO => {
                (within(exact, place.height), within(exact, place.height) * 0.8)
            }
            _ => (natural, ascent),
        };
        if let Some((pitch, rules)) = place.pitch.zip(self.rules) {
            let height = (natural / pitch - 0.2).ceil().max(1.0) * pitch;
            return Line { height, baseline: height - rules.baseline_height(), reach: height, ..Line::default() };
        }
        // The extra space below a page's last line may fall in the margin.
        Line { height, baseline, reach: height.min(baseline + descent), ..Line::default() }
    }
}

pub(super) fn setting_of(style: &ParagraphStyle, around: Setting) -> Setting {
    let on_dark = style.background.map_or(around.on_dark, is_dark);
    Setting { on_dark, preformatted: around.preformatted || style.preformatted, ..around }
}

fn in_order(stops: &[TabStop]) -> Cow<'_, [TabStop]> {
    let mut stops = Cow::Borrowed(stops);
    if !stops.is_sorted_by_key(|stop| stop.position) {
        stops.to_mut().sort_by_key(|stop| stop.position);
    }
    stops
}

/// Indents may reach into the margins, but not off the paper, and they leave room for some text.
fn ruler<'t>(style: &ParagraphStyle, stops: &'t [TabStop], place: Place, interval: f32) -> Ruler<'t> {
    let [before, after] =
        if style.direction == Direction::RightToLeft { [place.outside[1], place.outside[0]] } else { place.outside };
    let narrowest = NARROWEST_LINE.min(place.width);
    let end = (place.width - points(style.end_indent)).min(place.width + after).max(narrowest);
    let fitted = |start: f32| start.min(end - narrowest).max(-before);
    let indent = points(style.start_indent);
    let start = fitted(indent + points(style.first_line_indent));
    Ruler { start, end, margin: place.width, overhang: after, indent: fitted(indent), stops, interval }
}

fn beside_floats<'t>(ruler: Ruler<'t>, [left, right]: [f32; 2], right_to_left: bool) -> Ruler<'t> {
    let [before, after] = if right_to_left { [right, left] } else { [left, right] };
    let shift = if before > 0.0 { (before - ruler.start.min(ruler.indent)).max(0.0) } else { 0.0 };
    let end = if after > 0.0 { ruler.end.min(ruler.margin - after) } else { ruler.end };
    Ruler { start: ruler.start + shift, indent: ruler.indent + shift, end, ..ruler }
}

fn shares_box(style: &ParagraphStyle, other: &ParagraphStyle) -> bool {
    let look = |style: &ParagraphStyle| (style.borders, style.background, style.start_indent, style.end_indent);
    let Sides { top, right, left, .. } = style.borders;
    let is_rule = top.or(left).or(right).or(style.background.map(|_| docarc_model::Border::THIN)).is_none();
    !is_rule && look(style) == look(other)
}

/// Adds the marks, the floating pictures and this line's part of the paragraph's box.
fn finish_line(
    line: &mut Line,
    mut items: Vec<Item>,
    floats: Vec<Item>,
    frame: Frame<'_>,
    [is_first, is_last]: [bool; 2],
    galley: &mut Galley<'_>,
) {
    let Frame { style, left, right, joins } = frame;
    if style.background.is_some() || style.borders != Sides::default() {
        let mut borders = style.borders;
        borders.top = borders.top.filter(|_| is_first && !joins[0]);
        borders.bottom = borders.bottom.filter(|_| is_last && !joins[1]);
        let padded = |border, padding| if Option::is_some(&border) { thickness(border) + padding } else { 0.0 };
        let shared_gap = if is_first && joins[0] { std::mem::take(&mut galley.gap) } else { 0.0 };
        let (above, below) = (padded(borders.top, 1.0) + shared_gap, padded(borders.bottom, 1.0));
        (line.height, line.baseline) = (line.height + above + below, line.baseline + above);
        line.reach += above + below;
        let (top, bottom) = (thickness(borders.top) / 2.0, thickness(borders.bottom) / 2.0);
        let (x, end) = (left - padded(borders.left, 3.0), right + padded(borders.right, 3.0));
        let rect = Rect { x, y: top - line.baseline, width: end - x, height: line.height - top - bottom };
        items.splice(..0, Shape::of_box(rect, style.background, borders).map(Item::Shape));
    }
    for float in floats {
        if let Item::Picture(rect, id, look) = float {
            line.reach = line.reach.max(rect.height);
            items.push(Item::Picture(rect.moved(0.0, -line.baseline), id, look));
        }
    }
    items.extend(galley.marks.drain(..).map(Item::Mark));
    line.items = items.into();
}

/// No page ends after a paragraph's first line or before its last, nor after a heading. Ruled paper is filled up.
fn keep_lines_together(lines: &mut [crate::flow::Node<'_>], style: &ParagraphStyle, place: Place) {
    let count = lines.len();
    for (index, line) in lines.iter_mut().enumerate() {
        line.keeps_with_next |= if index + 1 == count {
            (style.keep_with_next || style.heading > 0) && !place.in_table
        } else {
            style.keep_together || (place.pitch.is_none() && (index == 0 || index + 2 == count))
        };
    }
}
