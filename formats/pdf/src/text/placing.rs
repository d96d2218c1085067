//! Aligns and orders the pieces of a line, and turns them into things to draw.

use docarc_model::{Alignment, TabLeader};
use unicode_bidi::{BidiInfo, Level};

use super::{Ending, Kind, LookId, Piece, Role, Ruler, Type, width_of};
use crate::flow::{Item, Text};
use crate::geometry::Rect;

/// How a line lies between its margins.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) alignment: Alignment,
    pub(crate) right_to_left: bool,
    pub(crate) ending: Ending,
    /// The look of the paragraph mark.
    pub(crate) mark: LookId,
    pub(crate) shows_invisibles: bool,
}

/// A line's height above and below its baseline, and that of its text alone.
pub(crate) struct Extent {
    pub(crate) ascent: f32,
    pub(crate) descent: f32,
    pub(crate) text: f32,
}

impl Type<'_> {
    /// White space counts only in a line that has nothing else.
    pub(crate) fn extent(&self, line: &[Piece], mark: LookId) -> Extent {
        let tallest = |counts: fn(&Kind) -> bool| {
            let extents = line.iter().filter(|piece| counts(&piece.kind)).map(|piece| piece.extent);
            extents.reduce(|one, other| [one[0].max(other[0]), one[1].max(other[1])])
        };
        let (words, pictures) =
            (tallest(|kind| matches!(kind, Kind::Word(_))), tallest(|kind| matches!(kind, Kind::Picture(_))));
        let blank = || {
            let mark = &self.looks[mark];
            tallest(|kind| !matches!(kind, Kind::Picture(_))).unwrap_or_else(|| mark.extent(mark.face))
        };
        let [ascent, descent] = words.unwrap_or_else(blank);
        let picture = pictures.map_or(0.0, |[height, _]| height);
        let only_pictures = words.is_none() && picture > ascent + descent;
        Extent {
            ascent: ascent.max(picture),
            descent: if only_pictures { 0.0 } else { descent },
            text: ascent + descent,
        }
    }

    pub(crate) fn place_line(&mut self, line: &mut Vec<Piece>, ruler: &Ruler<'_>, span: Span) -> Vec<Item> {
        let is_blank = |piece: &Piece| matches!(piece.kind, Kind::Space(_) | Kind::Break(_));
        let visible = line.iter().rposition(|piece| !is_blank(piece)).map_or(0, |last| last + 1);
        let slack = (ruler.end - ruler.start - width_of(&line[..visible])).max(0.0);
        // Spaces at a paragraph's end can be underlined, as in a form.
        let mut room = if span.ending == Ending::Wrapped { 0.0 } else { slack };
        let fitting = line[visible..].iter().take_while(|piece| {
            room -= piece.width;
            room > 0.0
        });
        line.truncate(visible + fitting.count());
        let offset = match span.alignment {
            Alignment::Center => slack / 2.0,
            Alignment::End => slack,
            Alignment::Justify if matches!(span.ending, Ending::Wrapped | Ending::Forced(None)) => {
                line.truncate(visible);
                self.justify(line, slack);
                0.0
            }
            _ => 0.0,
        };
        let (start, width) = (ruler.start + offset, width_of(line));
        let left = if span.right_to_left { ruler.margin - start - width } else { start };
        reorder(line, visible, span.right_to_left);

        let mut items = Vec::with_capacity(line.len());
        self.place_pieces(line, left, 0.0, &mut items);
        if line.iter().any(|piece| piece.guide.is_some()) {
            self.place_guides(line, left, &mut items);
        }
        if span.shows_invisibles {
            self.place_invisibles(line, left, span, &mut items);
        }
        items
    }

    /// Widens the spaces and the gaps between East Asian characters after the last tab.
    fn justify(&self, line: &mut [Piece], slack: f32) {
        let after_tab = line.iter().rposition(|piece| matches!(piece.kind, Kind::Tab(_))).map_or(0, |tab| tab + 1);
        let indent = line[after_tab..].iter().take_while(|piece| matches!(piece.kind, Kind::Space(_))).count();
        let line = &mut line[after_tab + indent..];
        let share = |piece: &Piece, next: &Piece| match piece.kind {
            Kind::Space(word) => self.words[word].clusters,
            _ if next.may_start_line && (piece.is_east_asian || next.is_east_asian) => 1.0,
            _ => 0.0,
        };
        let shares: f32 = line.windows(2).map(|pair| share(&pair[0], &pair[1])).sum();
        for index in (1..line.len()).filter(|_| shares > 0.0) {
            line[index - 1].width += slack * share(&line[index - 1], &line[index]) / shares;
        }
    }

    pub(crate) fn place_phrase(&mut self, mut pieces: Vec<Piece>, x: f32, rise: f32, items: &mut Vec<Item>) {
        let length = pieces.len();
        reorder(&mut pieces, length, false);
        self.place_pieces(&pieces, x, rise, items);
    }

    fn place_pieces(&mut self, pieces: &[Piece], mut x: f32, rise: f32, items: &mut Vec<Item>) {
        for piece in pieces {
            let (look, width) = (piece.look, piece.width);
            let text = |word| Text { x: x + piece.padding[0], rise, width: width - piece.padding[0], word, look };
            match piece.kind {
                Kind::Word(word) | Kind::Space(word) => items.push(Item::Text(text(Some(word)))),
                Kind::Tab(leader) => {
                    items.push(Item::Text(text(None)));
                    self.place_leader(leader, x, piece, items);
                }
                Kind::Picture(id) => {
                    let height = piece.extent[0];
                    items.push(Item::Picture(Rect { x, y: -height, width, height }, id, look));
                }
                Kind::SoftHyphen | Kind::Break(_) => {}
            }
            x += width;
        }
    }

    /// The marks stand on a grid, so that those of neighbouring lines form columns.
    fn place_leader(&mut self, leader: TabLeader, x: f32, tab: &Piece, items: &mut Vec<Item>) {
        let mark = match leader {
            TabLeader::Dots => ".",
            TabLeader::Dashes => "-",
            TabLeader::Line => "_",
            _ => return,
        };
        let look = self.recast(tab.look, Role::Label);
        let (pieces, step) = self.phrase(mark, look);
        if let Some(&Piece { kind: Kind::Word(word), .. }) = pieces.first().filter(|_| step > 0.1) {
            let first = (x / step).ceil() * step;
            let count = ((x + tab.width - first) / step).min(2000.0) as u16;
            items.push(Item::Leader(Text { x: first, rise: 0.0, width: step, word: Some(word), look }, count));
        }
    }

    fn place_invisibles(&mut self, line: &[Piece], left: f32, span: Span, items: &mut Vec<Item>) {
        let mut x = left;
        for piece in line {
            let (sign, count) = match piece.kind {
                Kind::Space(word) => ("·", self.words[word].text.len()),
                Kind::Word(word) if &*self.words[word].text == "\u{3000}" => ("□", 1),
                Kind::Tab(_) => ("→", 1),
                _ => ("", 0),
            };
            let step = piece.width / count.max(1) as f32;
            (0..count).for_each(|index| {
                self.place_sign(sign, piece.look, |width| x + step * (index as f32 + 0.5) - width / 2.0, items)
            });
            x += piece.width;
        }
        let sign = match span.ending {
            Ending::Wrapped => return,
            Ending::Forced(_) => "↵",
            Ending::Paragraph => "¶",
        };
        self.place_sign(sign, span.mark, |width| if span.right_to_left { left - width } else { x }, items);
    }

    fn place_sign(&mut self, sign: &str, look: LookId, x_for_width: impl Fn(f32) -> f32, items: &mut Vec<Item>) {
        let look = self.recast(look, Role::Invisible);
        let (pieces, width) = self.phrase(sign, look);
        self.place_pieces(&pieces, x_for_width(width), 0.0, items);
    }
}

/// Puts pieces in the order in which they are seen. Tabs and trailing spaces go the paragraph's way.
fn reorder(line: &mut Vec<Piece>, visible: usize, right_to_left: bool) {
    if !right_to_left && line.iter().all(|piece| piece.level == 0) {
        return;
    }
    let level = |(index, piece): (usize, &Piece)| {
        let is_neutral = index >= visible || matches!(piece.kind, Kind::Tab(_));
        Level::from(if is_neutral { right_to_left.into() } else { piece.level })
    };
    let levels: Vec<_> = line.iter().enumerate().map(level).collect();
    *line = BidiInfo::reorder_visual(&levels).into_iter().map(|index| line[index]).collect();
}
