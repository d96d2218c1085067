//! Fills one line at a time, as word processors do, and works out its tabs.

use docarc_model::{TabAlignment, TabLeader, TabStop};
use unicode_segmentation::UnicodeSegmentation;

use super::shape::Manner;
use super::{Kind, Piece, Type};
use crate::flow::Break;
use crate::geometry::{TOLERANCE, points};

/// Where a line and its tabs stand, measured from the margin at which lines start.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'t> {
    pub(crate) start: f32,
    pub(crate) end: f32,
    /// The other margin.
    pub(crate) margin: f32,
    /// How far beyond that a tab stop can lengthen the line.
    pub(crate) overhang: f32,
    /// The start of later lines, which is a tab stop for the first.
    pub(crate) indent: f32,
    /// In rising order.
    pub(crate) stops: &'t [TabStop],
    pub(crate) interval: f32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Wrapped,
    Forced(Option<Break>),
    Paragraph,
}

impl Ruler<'_> {
    /// The first stop after `x`, and the paragraph's own if it is one.
    fn stop_after(&self, x: f32) -> (f32, Option<&TabStop>) {
        let x = x + TOLERANCE;
        let own = self.stops.get(self.stops.partition_point(|stop| points(stop.position) <= x));
        match own {
            Some(stop) if self.indent <= x || points(stop.position) <= self.indent => (points(stop.position), own),
            _ if self.indent > x => (self.indent, None),
            _ => (((x / self.interval).floor() + 1.0) * self.interval, None),
        }
    }
}

impl Type<'_> {
    /// Moves the pieces of one line, at least one, from the front of `rest` into `line`.
    pub(crate) fn fill_line(&mut self, rest: &mut &mut [Piece], ruler: &Ruler<'_>, line: &mut Vec<Piece>) -> Ending {
        line.clear();
        let (taken, ending) = self.fit(rest, ruler, line);
        *rest = &mut std::mem::take(rest)[taken..];
        if let Some(last) = line.pop_if(|last| ending == Ending::Wrapped && matches!(last.kind, Kind::SoftHyphen)) {
            line.extend(self.phrase("-", last.look).0.into_iter().map(|hyphen| Piece { level: last.level, ..hyphen }));
        }
        ending
    }

    fn fit(&mut self, pieces: &mut [Piece], ruler: &Ruler<'_>, line: &mut Vec<Piece>) -> (usize, Ending) {
        let (mut x, mut end, mut last_break) = (ruler.start, ruler.end + TOLERANCE, None);
        for index in 0..pieces.len() {
            let mut piece = pieces[index];
            let hyphen = match line.last() {
                Some(Piece { kind: Kind::SoftHyphen, look, .. }) => self.looks[*look].size / 3.0,
                _ => f32::NEG_INFINITY,
            };
            if index > 0 && piece.may_start_line && x + hyphen <= end {
                last_break = Some(index);
            }
            match piece.kind {
                Kind::Break(kind) => {
                    line.push(piece);
                    return (index + 1, Ending::Forced(kind));
                }
                Kind::Space(_) | Kind::SoftHyphen => {}
                Kind::Tab(_) => {
                    let (to, leader) = self.tab(x, &pieces[index + 1..], ruler, &mut end);
                    if to > end && index > 0 {
                        return (index, Ending::Wrapped);
                    }
                    (piece.kind, piece.width) = (Kind::Tab(leader), (to.min(end) - x).max(0.0));
                }
                _ if x + piece.width <= end || (x <= end && self.may_hang(&piece)) => {}
                _ => {
                    if let Some(at) = last_break {
                        line.truncate(at);
                        return (at, Ending::Wrapped);
                    }
                    let head = self.split(&mut pieces[index], end - x, index == 0);
                    if head.is_some() || index > 0 {
                        line.extend(head);
                        return (index, Ending::Wrapped);
                    }
                }
            }
            x += piece.width;
            line.push(piece);
        }
        (pieces.len(), Ending::Paragraph)
    }

    /// Japanese commas and full stops may stand in the margin, since they cannot start a line.
    fn may_hang(&self, piece: &Piece) -> bool {
        matches!(piece.kind, Kind::Word(word) if matches!(&*self.words[word].text, "、" | "。" | "，" | "．"))
    }

    /// Where the text after a tab at `x` starts.
    fn tab(&self, x: f32, following: &[Piece], ruler: &Ruler<'_>, end: &mut f32) -> (f32, TabLeader) {
        let (position, Some(stop)) = ruler.stop_after(x) else { return (ruler.stop_after(x).0, TabLeader::None) };
        if position > *end {
            *end = end.max(position.clamp(ruler.margin, ruler.margin + ruler.overhang) + TOLERANCE);
        }
        if stop.alignment == TabAlignment::Start {
            return (position, stop.leader);
        }
        let (mut width, mut spaces, mut to_point) = (0.0, 0.0, None);
        for piece in following.iter().take_while(|piece| !matches!(piece.kind, Kind::Tab(_) | Kind::Break(_))) {
            if matches!(piece.kind, Kind::Space(_)) {
                spaces += piece.width;
                continue;
            }
            width += std::mem::take(&mut spaces);
            if stop.alignment == TabAlignment::Decimal && to_point.is_none() {
                to_point = self.width_before_point(piece).map(|part| width + part);
            }
            width += piece.width;
            if width > *end - x {
                break;
            }
        }
        let before = if stop.alignment == TabAlignment::Center { width / 2.0 } else { to_point.unwrap_or(width) };
        ((position - before).min(*end - width - TOLERANCE).max(x), stop.leader)
    }

    fn width_before_point(&self, piece: &Piece) -> Option<f32> {
        const WITH_COMMA: &str =
            "bg ca cs da de el es et fi fr hr hu id it lt lv nb nl no pl pt ro ru sk sl sr sv tr uk vi";
        let Kind::Word(word) = piece.kind else { return None };
        let (word, look) = (&self.words[word], &self.looks[piece.look]);
        let language = look.style.language.and_then(|id| self.document.styles[id].split('-').next());
        let has_comma = language.is_some_and(|language| WITH_COMMA.split(' ').any(|known| known == language));
        let point = word.text.find(if has_comma { ',' } else { '.' })?;
        let before = word.glyphs.iter().filter(|glyph| usize::from(glyph.text.start) < point);
        Some(before.map(|glyph| glyph.advance * look.size + look.spacing).sum())
    }

    /// Takes from a word that is longer than a line the letters that fit, and at least one if it `must`.
    fn split(&mut self, piece: &mut Piece, room: f32, must: bool) -> Option<Piece> {
        let Kind::Word(id) = piece.kind else { return None };
        let (word, look) = (&self.words[id], &self.looks[piece.look]);
        let mut widths = vec![0.0; word.text.len() + 1];
        for glyph in &word.glyphs {
            let spacing = if glyph.ends_cluster { look.letter_spacing(word) } else { 0.0 };
            widths[usize::from(glyph.text.start)] += glyph.advance * look.size + spacing;
        }
        let (mut cut, mut width) = (0, piece.padding[0]);
        for (at, _) in word.text.grapheme_indices(true).skip(1) {
            width += widths[cut..at].iter().sum::<f32>();
            if width > room && (cut > 0 || !must) {
                break;
            }
            cut = at;
        }
        let (text, manner) = (word.text.clone(), word.manner);
        let mut part = |text: &str, padding: [f32; 2]| {
            let word = self.words.shape(text, Manner { neighbours: [None; 2], ..manner });
            let width = self.word_width(word, piece.look) + padding[0] + padding[1];
            Piece { kind: Kind::Word(word), width, padding, ..*piece }
        };
        let head = (cut > 0).then(|| part(&text[..cut], [piece.padding[0], 0.0]))?;
        *piece = Piece { start: piece.start + cut, guide: None, ..part(&text[cut..], [0.0, piece.padding[1]]) };
        Some(head)
    }
}
