//! Tab stops, which CSS lacks. The text before each stop becomes a box that reaches to it.
//!
//! Which stop a tab reaches depends on the width of the text before it, and that can only be estimated.

use docarc_model::{Length, Paragraph, TabAlignment, TabLeader, TabStop};

use super::PageWriter;
use super::declarations::Base;
use super::escape::put;

const MOST_TABS: usize = 32;

impl PageWriter<'_, '_> {
    /// Writes a line whose tabs go to stops of its own. Says no, having written nothing, where plain tabs do better.
    pub(super) fn tabbed_line(&mut self, paragraph: &Paragraph, base: &Base) -> bool {
        let text = paragraph.text();
        let tabs: Vec<usize> = text.match_indices('\t').map(|(at, _)| at).take(MOST_TABS + 1).collect();
        let Some((start, stops)) = self.reached_stops(paragraph, &tabs, base) else { return false };
        let piece = |number: usize| {
            let start = number.checked_sub(1).map_or(0, |before| tabs[before] + 1);
            paragraph.slice(start..tabs.get(number).copied().unwrap_or(text.len()))
        };
        let (mut edge, mut written) = (start, false);
        for (number, stop) in stops.iter().enumerate() {
            let column = self.classes.attribute(
                "tab column",
                &format!("display:inline-flex;text-indent:0;min-width:{}", stop.position - edge),
            );
            put!(self.out, "<span{column}>");
            if !written {
                self.boxed(&piece(number), base);
            }
            let leader = match stop.leader {
                TabLeader::Dots => ";border-bottom:1.5px dotted;margin:-.4em 0 .25em",
                TabLeader::Dashes => ";border-bottom:1px dashed;margin:-.4em 0 .25em",
                TabLeader::Line => ";border-bottom:1px solid;margin:-.4em 0 .1em",
                _ => "",
            };
            put!(self.out, "<span{}>\t</span>", self.classes.attribute("tab", &format!("flex:1;tab-size:1{leader}")));
            written = stop.alignment != TabAlignment::Start;
            if written {
                self.boxed(&piece(number + 1), base);
            }
            self.out.push_str("</span>");
            edge = stop.position;
        }
        if !written {
            self.runs(&piece(stops.len()), base, false);
        }
        true
    }

    fn boxed(&mut self, piece: &Paragraph, base: &Base) {
        if !piece.is_empty() {
            self.out.push_str("<span>");
            self.runs(piece, base, false);
            self.out.push_str("</span>");
        }
    }

    /// Where the line starts, and for each tab its stop. A stop that is not `Start` lies at the far end of its text.
    fn reached_stops(&self, paragraph: &Paragraph, tabs: &[usize], base: &Base) -> Option<(Length, Vec<TabStop>)> {
        let (styles, text) = (&self.document.styles, paragraph.text());
        let style = &styles[paragraph.style];
        let own = &styles[style.tab_stops];
        let hangs = style.first_line_indent < Length::ZERO && style.list.is_none();
        let hidden = paragraph.spans().any(|span| styles[span.style].hidden && span.text.contains('\t'));
        if (own.is_empty() && !hangs)
            || hidden
            || tabs.len() > MOST_TABS
            || text[..*tabs.last()?].contains(['\n', '\u{c}'])
        {
            return None;
        }
        let em = base.size.unwrap_or(Length::from_points(12.0));
        let width = |text: &str| em.scaled(text.chars().map(estimated_width).sum());
        let start = style.start_indent + if style.list.is_none() { style.first_line_indent } else { Length::ZERO };
        let (mut pieces, line_end) = (text.split('\t'), self.document.section.text_width());
        let mut position = start + width(pieces.next()?);
        let mut stops = Vec::new();
        for piece in pieces {
            let indent = Some(TabStop::new(style.start_indent, TabAlignment::Start, TabLeader::None)).filter(|_| hangs);
            let ahead = own.iter().copied().chain(indent).filter(|stop| stop.position > position);
            let step = self.default_tab().points();
            let automatic = Length::from_points(((position.points() / step).floor() + 1.0) * step);
            let mut stop = ahead.min_by_key(|stop| stop.position).unwrap_or(TabStop::new(
                automatic,
                TabAlignment::Start,
                TabLeader::None,
            ));
            stop.position = stop.position
                + match stop.alignment {
                    TabAlignment::Center => width(piece).scaled(0.5),
                    TabAlignment::Decimal => width(piece.rfind(['.', ',']).map_or("", |at| &piece[at..])),
                    _ => Length::ZERO,
                };
            if position > line_end {
                return None;
            }
            stop.position = stop.position.min(line_end);
            position = stop.position + if stop.alignment == TabAlignment::Start { width(piece) } else { Length::ZERO };
            stops.push(stop);
        }
        Some((start, stops))
    }
}

/// In ems. It errs on the narrow side, because a box grows with its text.
fn estimated_width(character: char) -> f64 {
    match character {
        ' ' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | '.' | ',' | ':' | ';' | '(' | ')' | '-' => 0.28,
        'A'..='Z' | 'm' | 'w' => 0.66,
        '\u{2e80}'.. => 1.0,
        _ => 0.49,
    }
}
