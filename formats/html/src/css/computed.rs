//! Applies declarations to what an element inherits.

use docarc_model::{
    Border, BorderKind, Caps, CharStyle, Color, Direction, Length, LineSpacing, NumberFormat, ParagraphStyle,
    Placement, Script, Sides, Size, Strike, Styles, Underline, VerticalAlignment,
};

use super::declarations::{Align, Declaration, Declarations, Display, Marker, WhiteSpace};
use super::{Ancestors, Measure};

const MEDIUM: Length = Length::from_points(12.0);

/// What an element hands down.
#[derive(Clone)]
pub(crate) struct Inherited {
    pub(crate) chars: CharStyle,
    /// Indents are the sum of those of the boxes around.
    pub(crate) paragraph: ParagraphStyle,
    pub(crate) align: Align,
    pub(crate) white_space: WhiteSpace,
    pub(crate) visible: bool,
    /// Inside Word's or Cocoa's wrapper for spaces, where no-break spaces stand for ordinary ones.
    pub(crate) converted_spaces: bool,
    pub(crate) marker: Marker,
    pub(crate) marker_inside: bool,
    pub(crate) root_size: Length,
    /// The width that percentages refer to.
    pub(crate) room: Length,
    pub(crate) ancestors: Ancestors,
}

impl Default for Inherited {
    fn default() -> Self {
        Self {
            chars: CharStyle::default(),
            paragraph: ParagraphStyle::default(),
            align: Align::Start,
            white_space: WhiteSpace::Collapse,
            visible: true,
            converted_spaces: false,
            marker: Marker::Counter(NumberFormat::Bullet),
            marker_inside: false,
            root_size: MEDIUM,
            room: Length::from_points(468.0),
            ancestors: Ancestors::default(),
        }
    }
}

impl Inherited {
    /// The font's height as a multiple of its size, by which CSS's line heights and the model's differ.
    pub(crate) const LINE_FACTOR: f64 = 1.15;

    pub(crate) fn em(&self) -> Length {
        self.chars.size.unwrap_or(MEDIUM)
    }

    /// Clamped to what word processors accept.
    pub(crate) fn length(&self, measure: Measure) -> Length {
        let most = Length::from_points(1584.0);
        measure.resolve(self.em(), self.root_size, self.room).clamp(-most, most)
    }

    fn side(&self, side: usize, logical: bool) -> usize {
        let mirrored = logical && self.paragraph.direction == Direction::RightToLeft;
        if mirrored { 4 - side } else { side }
    }
}

/// What belongs to an element alone. Sides count clockwise from the top.
#[derive(Default)]
pub(crate) struct BoxStyle {
    pub(crate) display: Display,
    pub(crate) margin: [Option<Measure>; 4],
    pub(crate) padding: [Option<Length>; 4],
    borders: [(Option<BorderKind>, Option<Length>, Option<Color>); 4],
    pub(crate) background: Option<Color>,
    pub(crate) width: Option<Measure>,
    pub(crate) height: Option<Measure>,
    pub(crate) paper: Option<Size>,
    pub(crate) float: Placement,
    pub(crate) cell_alignment: Option<VerticalAlignment>,
    pub(crate) vertical: bool,
    pub(crate) columns: u16,
    pub(crate) break_before: bool,
    pub(crate) break_after: bool,
    pub(crate) word_list: Option<(u32, u8)>,
    pub(crate) word_label: bool,
    pub(crate) tabs: u8,
    pub(crate) has_unsupported: bool,
    underline: bool,
    strike: bool,
    line_kind: Option<Underline>,
    line_color: Option<Color>,
    script: Option<Script>,
    line_height_exact: bool,
}

impl BoxStyle {
    pub(crate) fn borders(&self) -> Sides<Option<Border>> {
        let [top, right, bottom, left] = self.borders.map(|(kind, width, color)| {
            let width = width.unwrap_or(Length::from_points(2.25));
            let each_line = if kind? == BorderKind::Double { width.scaled(1.0 / 3.0) } else { width };
            Some(Border::new(kind?, each_line, color)).filter(|_| width > Length::ZERO)
        });
        Sides { top, right, bottom, left }
    }
}

/// Turns `style` from the parent's into the element's.
pub(crate) fn compute<'a>(
    blocks: impl Iterator<Item = &'a Declarations> + Clone,
    style: &mut Inherited,
    styles: &mut Styles,
) -> BoxStyle {
    let declarations = blocks.flat_map(|block| block.iter());
    let (parent, parent_em) = (style.chars, style.em());
    // Other lengths and sides depend on these two.
    for declaration in declarations.clone() {
        match declaration {
            Declaration::FontSize(Measure::Auto) => style.chars.size = None,
            Declaration::FontSize(Measure::Em(1.0) | Measure::Share(1.0)) => style.chars.size = parent.size,
            Declaration::FontSize(size) => {
                let size = size.resolve(parent_em, style.root_size, parent_em);
                style.chars.size = Some(size.clamp(Length::from_points(1.0), Length::from_points(1638.0)));
            }
            Declaration::Direction(direction) => style.paragraph.direction = *direction,
            _ => {}
        }
    }
    let mut own = BoxStyle::default();
    for declaration in declarations {
        apply_to_characters(declaration, &parent, style, &mut own, styles);
        apply_to_paragraph(declaration, style, &mut own, styles);
        apply_to_box(declaration, style, &mut own);
    }
    finish(style, &mut own, &parent);
    own
}

fn finish(style: &mut Inherited, own: &mut BoxStyle, parent: &CharStyle) {
    let chars = &mut style.chars;
    // Lines are drawn across descendants, which cannot take them away.
    if own.underline {
        (chars.underline, chars.underline_color) = (own.line_kind.unwrap_or(Underline::Single), own.line_color);
    }
    if own.strike {
        chars.strike = if own.line_kind == Some(Underline::Double) { Strike::Double } else { Strike::Single };
    }
    if chars.hidden && own.display == Display::None {
        own.display = Display::Inline;
    }
    if own.display == Display::Inline {
        chars.background = own.background.or(chars.background);
        if let Some(script) = own.script {
            // The model shrinks superscripts itself.
            (chars.script, chars.size) = (script, parent.size);
        }
    }
    if let (LineSpacing::AtLeast(height), true) = (style.paragraph.line_spacing, own.line_height_exact) {
        style.paragraph.line_spacing = LineSpacing::Exact(height);
    }
}

fn apply_to_characters(
    declaration: &Declaration,
    parent: &CharStyle,
    style: &mut Inherited,
    own: &mut BoxStyle,
    styles: &mut Styles,
) {
    let toggled = |caps: Caps, kind: Caps, on: bool| match on {
        true => kind,
        false if caps == kind => Caps::None,
        false => caps,
    };
    let chars = &mut style.chars;
    match *declaration {
        Declaration::Font(ref font, east_asian, ref id) => {
            let id = font.as_ref().map(|font| *id.get_or_init(|| styles.intern_font(font.clone())));
            *(if east_asian { &mut chars.east_asian_font } else { &mut chars.font }) = id;
        }
        Declaration::Bold(bold) => chars.bold = bold,
        Declaration::Italic(italic) => chars.italic = italic,
        Declaration::SmallCaps(on) => chars.caps = toggled(chars.caps, Caps::Small, on),
        Declaration::Uppercase(on) => chars.caps = toggled(chars.caps, Caps::All, on),
        Declaration::Color(color) => chars.color = color,
        Declaration::InheritColor => chars.color = parent.color,
        Declaration::Shadow(shadow) => chars.shadow = shadow,
        Declaration::Outline(outline) => chars.outline = outline,
        Declaration::Ligatures(ligatures) => chars.ligatures = ligatures,
        Declaration::Hidden => chars.hidden = true,
        Declaration::LetterSpacing(space) => style.chars.kerning = style.length(space),
        Declaration::Raise(rise) => style.chars.baseline = rise.resolve(style.em(), style.root_size, style.em()),
        Declaration::Lines { under, through } => (own.underline, own.strike) = (under, through),
        Declaration::LineKind(kind) => own.line_kind = Some(kind),
        Declaration::LineColor(color) => own.line_color = color,
        Declaration::Script(script) => own.script = Some(script),
        Declaration::Visible(visible) => style.visible = visible,
        Declaration::WhiteSpace(rule) => style.white_space = rule,
        Declaration::WordSpaces => style.converted_spaces = true,
        _ => {}
    }
}

fn apply_to_paragraph(declaration: &Declaration, style: &mut Inherited, own: &mut BoxStyle, styles: &mut Styles) {
    match *declaration {
        Declaration::Align(align) => style.align = align,
        Declaration::Indent(indent) => style.paragraph.first_line_indent = style.length(indent),
        Declaration::LineHeight(height) => {
            style.paragraph.line_spacing = match height {
                // Word processors write their own multiples as percentages.
                Measure::Share(factor) => LineSpacing::multiple(factor),
                Measure::Em(factor) => LineSpacing::multiple(factor / Inherited::LINE_FACTOR),
                _ if style.length(height) <= Length::ZERO => LineSpacing::Single,
                // An exact height would cut off the pictures and larger text that browsers let stand out.
                _ => LineSpacing::AtLeast(style.length(height)),
            }
        }
        Declaration::LineHeightExact(exact) => own.line_height_exact = exact,
        Declaration::Marker(ref marker) => style.marker = marker.clone(),
        Declaration::MarkerInside(inside) => style.marker_inside = inside,
        Declaration::BreakBefore(page) => own.break_before = page,
        Declaration::BreakAfter { page, avoid } => (own.break_after, style.paragraph.keep_with_next) = (page, avoid),
        Declaration::KeepTogether(keep) => style.paragraph.keep_together = keep,
        Declaration::TabStops(ref stops) => style.paragraph.tab_stops = styles.intern_tab_stops(stops),
        Declaration::WordList(list, level) => own.word_list = Some((list, level)),
        Declaration::WordLabel => own.word_label = true,
        Declaration::WordTabs(count) => own.tabs = count,
        _ => {}
    }
}

fn apply_to_box(declaration: &Declaration, style: &Inherited, own: &mut BoxStyle) {
    let given = |measure: Measure| Some(measure).filter(|measure| *measure != Measure::Auto);
    match *declaration {
        Declaration::Display(display) => own.display = display,
        Declaration::Background(color) => own.background = color,
        Declaration::Margin { side, logical, width } => own.margin[style.side(side, logical)] = Some(width),
        Declaration::Padding { side, logical, width } => {
            own.padding[style.side(side, logical)] = Some(style.length(width).max(Length::ZERO));
        }
        Declaration::BorderKind(side, kind) => own.borders[side].0 = kind,
        Declaration::BorderWidth(side, width) => own.borders[side].1 = given(width).map(|width| style.length(width)),
        Declaration::BorderColor(side, color) => own.borders[side].2 = color,
        Declaration::Width(width) => own.width = given(width),
        Declaration::Height(height) => own.height = given(height).filter(|height| !matches!(height, Measure::Share(_))),
        Declaration::Paper(width, height) => {
            let paper = Size { width: style.length(width), height: style.length(height) };
            own.paper = Some(paper).filter(|_| paper.width.min(paper.height) > Length::ZERO);
        }
        Declaration::Float(float) => own.float = float,
        Declaration::CellAlignment(alignment) => own.cell_alignment = Some(alignment),
        Declaration::Vertical(vertical) => own.vertical = vertical,
        Declaration::Columns(columns) => own.columns = columns,
        Declaration::Unsupported => own.has_unsupported = true,
        _ => {}
    }
}
