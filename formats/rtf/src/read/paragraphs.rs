//! Control words that format paragraphs.

use docarc_kit::word_codes;
use docarc_model::{
    Alignment, Direction, Length, LineSpacing, ParagraphStyle, Sides, Styles, TabAlignment, TabLeader, TabStop,
    TabStopsId,
};

use super::borders::{self, Side};
use super::characters::Shading;
use super::header::Header;

#[derive(Clone, Copy, Default)]
pub(super) struct ParagraphState {
    /// Alignment and indents are kept apart until the direction is known.
    pub(super) style: ParagraphStyle,
    /// `Start` is left here, and `End` is right.
    alignment: Option<Alignment>,
    pub(super) left: Option<Length>,
    right: Length,
    pub(super) first_line: Option<Length>,
    line_spacing: i32,
    spacing_is_multiple: bool,
    next_tab: (TabAlignment, TabLeader),
    shading: Shading,
    border: Option<BorderTarget>,
    in_table: bool,
    table_depth: u16,
    /// The entry of the list override table. Word counts from 1, and OpenOffice from 0.
    pub(super) list: Option<i32>,
    pub(super) list_level: u8,
    /// The position of the paragraph's `\pn` definition, which Word 6 and WordPad use for lists.
    pub(super) old_numbering: Option<u32>,
    pub(super) positioned: bool,
}

#[derive(Clone, Copy)]
enum BorderTarget {
    One(Side),
    All,
    /// These three the model has no place for.
    Between,
    Characters,
    Page,
}

impl ParagraphState {
    /// Word allows no more in a paragraph.
    const MOST_TABS: usize = 64;

    /// Whether the word was one of these.
    #[inline]
    pub(super) fn apply(&mut self, word: &[u8], value: Option<i32>, header: &mut Header, styles: &mut Styles) -> bool {
        let (style, on, number) = (&mut self.style, value != Some(0), value.unwrap_or(0));
        let length = Length::from_twips(number);
        match word {
            b"pard" => *self = Self::default(),
            b"ql" => self.alignment = Some(Alignment::Start),
            b"qr" => self.alignment = Some(Alignment::End),
            b"qc" => self.alignment = Some(Alignment::Center),
            b"qj" | b"qd" | b"qk" | b"qt" => self.alignment = Some(Alignment::Justify),
            b"qnatural" => self.alignment = None,
            b"rtlpar" => style.direction = Direction::RightToLeft,
            b"ltrpar" => style.direction = Direction::LeftToRight,
            b"li" => self.left = Some(length),
            b"ri" => self.right = length,
            b"lin" | b"rin" if (word == b"lin") == (style.direction == Direction::RightToLeft) => self.right = length,
            b"lin" | b"rin" => self.left = Some(length),
            b"fi" => self.first_line = Some(length),
            b"sb" => style.space_before = length,
            b"sa" => style.space_after = length,
            b"sbauto" if on => style.space_before = word_codes::AUTOMATIC_SPACING,
            b"saauto" if on => style.space_after = word_codes::AUTOMATIC_SPACING,
            b"sl" => self.line_spacing = number,
            b"slmult" => self.spacing_is_multiple = number != 0,
            b"contextualspace" => style.contextual_spacing = on,
            b"keepn" => style.keep_with_next = on,
            b"keep" => style.keep_together = on,
            b"pagebb" => style.page_break_before = on,
            b"outlinelevel" => style.heading = if (0..9).contains(&number) { number as u8 + 1 } else { 0 },
            b"tqr" => self.next_tab.0 = TabAlignment::End,
            b"tqc" => self.next_tab.0 = TabAlignment::Center,
            b"tqdec" => self.next_tab.0 = TabAlignment::Decimal,
            b"tldot" | b"tlmdot" => self.next_tab.1 = TabLeader::Dots,
            b"tlhyph" => self.next_tab.1 = TabLeader::Dashes,
            b"tlul" | b"tlth" | b"tleq" => self.next_tab.1 = TabLeader::Line,
            b"tx" => self.add_tab(length, styles),
            b"cbpat" => self.shading.fill = header.fill(value),
            b"cfpat" => self.shading.pattern = header.fill(value),
            b"shading" => self.shading.set_share(value),
            b"intbl" => self.in_table = on,
            b"itap" => self.table_depth = number.clamp(0, u16::MAX.into()) as u16,
            b"ls" => self.list = Some(number),
            b"ilvl" => self.list_level = number.clamp(0, 255) as u8,
            b"posx" | b"posy" | b"posxc" | b"posxr" | b"posnegx" | b"posnegy" => self.positioned |= on,
            b"brdrt" | b"brdrr" | b"brdrb" | b"brdrl" => self.border = Some(BorderTarget::One(Side::of(word))),
            b"box" => self.border = Some(BorderTarget::All),
            b"brdrbtw" | b"brdrbar" => self.border = Some(BorderTarget::Between),
            b"chbrdr" => self.border = Some(BorderTarget::Characters),
            b"pgbrdrt" | b"pgbrdrr" | b"pgbrdrb" | b"pgbrdrl" => self.border = Some(BorderTarget::Page),
            _ if word.starts_with(b"brdr") => return self.describe_border(word, value, header),
            _ => return false,
        }
        true
    }

    /// What is lost, if this word gives a width to a border that cannot be kept.
    #[inline]
    pub(super) fn lost_border(&self, word: &[u8], value: Option<i32>) -> Option<&'static str> {
        let what = match self.border? {
            BorderTarget::One(_) | BorderTarget::All => return None,
            BorderTarget::Between => "lines between and beside paragraphs",
            BorderTarget::Characters => "borders of characters",
            BorderTarget::Page => "page borders",
        };
        (word == b"brdrw" && value > Some(0)).then_some(what)
    }

    /// Leaves the words that follow to a table's border.
    pub(super) fn end_border(&mut self) {
        self.border = None;
    }

    fn describe_border(&mut self, word: &[u8], value: Option<i32>, header: &mut Header) -> bool {
        let sides = &mut self.style.borders;
        match self.border {
            None => return false,
            Some(BorderTarget::Between | BorderTarget::Characters | BorderTarget::Page) => {}
            Some(BorderTarget::One(side)) => borders::describe(side.in_sides(sides), word, value, header),
            Some(BorderTarget::All) => {
                borders::describe(&mut sides.top, word, value, header);
                *sides = Sides::all(sides.top);
            }
        }
        true
    }

    fn add_tab(&mut self, position: Length, styles: &mut Styles) {
        let (alignment, leader) = std::mem::take(&mut self.next_tab);
        let known = &styles[self.style.tab_stops];
        let Err(at) = known.binary_search_by_key(&position, |stop| stop.position) else { return };
        if known.len() < Self::MOST_TABS {
            let stops = [&known[..at], &[TabStop::new(position, alignment, leader)], &known[at..]].concat();
            self.style.tab_stops = styles.intern_tab_stops(&stops);
        }
    }

    /// Takes on a named style's formatting, and stays where it is in tables and lists.
    pub(super) fn adopt(&mut self, named: &Self) {
        let (list, list_level) =
            if self.list.is_none() { (named.list, named.list_level) } else { (self.list, self.list_level) };
        *self = Self { in_table: self.in_table, table_depth: self.table_depth, list, list_level, ..*named };
    }

    /// How many tables hold the paragraph.
    pub(super) fn depth(&self) -> usize {
        usize::from(self.table_depth).max(self.in_table.into())
    }

    /// The paragraph's style, apart from its list.
    pub(super) fn resolve(&self) -> ParagraphStyle {
        let mut style = self.style;
        let (left, mirrored) = (self.left.unwrap_or_default(), style.direction == Direction::RightToLeft);
        (style.start_indent, style.end_indent) = if mirrored { (self.right, left) } else { (left, self.right) };
        style.first_line_indent = self.first_line.unwrap_or_default();
        style.alignment = match self.alignment {
            Some(Alignment::Start) if mirrored => Alignment::End,
            Some(Alignment::End) if mirrored => Alignment::Start,
            alignment => alignment.unwrap_or_default(),
        };
        style.line_spacing = match self.line_spacing {
            0 | 1000 => LineSpacing::Single,
            exact @ ..0 => LineSpacing::Exact(-Length::from_twips(exact)),
            lines if self.spacing_is_multiple => LineSpacing::multiple(f64::from(lines) / 240.0),
            least => LineSpacing::AtLeast(Length::from_twips(least)),
        };
        style.background = self.shading.color();
        style
    }

    /// Apple puts a tab before a list's label, and a stop where the label stands. This moves the first line there.
    pub(super) fn hang_at_first_tab(style: &mut ParagraphStyle, styles: &Styles) {
        let first = styles[style.tab_stops].first().filter(|stop| stop.position < style.start_indent);
        if let Some(stop) = first {
            (style.first_line_indent, style.tab_stops) = (stop.position - style.start_indent, TabStopsId::DEFAULT);
        }
    }
}
