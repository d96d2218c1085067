//! Chooses between delimiters and HTML tags, so that emphasis is read as it was meant.
//!
//! CommonMark honours a delimiter only where it flanks its text: `**Note:**see` is not bold. Such a pair
//! becomes tags, which changes what its neighbours touch, so the check is repeated.

use super::escape::{is_punctuation, is_word};

const MOST_ROUNDS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Emphasis {
    Strike,
    Bold,
    Italic,
}

struct Pair {
    kind: Emphasis,
    as_tags: bool,
    /// Whether it was opened by three asterisks, which a lone one could close.
    opened_by_three: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    at: usize,
    pair: usize,
    opens: bool,
}

/// The places in a line where emphasis starts and ends.
#[derive(Default)]
pub(super) struct Delimiters {
    pairs: Vec<Pair>,
    edges: Vec<Edge>,
    open: Vec<usize>,
}

impl Delimiters {
    pub(super) fn open(&mut self, kind: Emphasis, at: usize) {
        self.edges.push(Edge { at, pair: self.pairs.len(), opens: true });
        self.open.push(self.pairs.len());
        self.pairs.push(Pair { kind, as_tags: false, opened_by_three: false });
    }

    pub(super) fn close(&mut self, at: usize) {
        self.edges.extend(self.open.pop().map(|pair| Edge { at, pair, opens: false }));
    }

    pub(super) fn has_edge_from(&self, at: usize) -> bool {
        self.edges.last().is_some_and(|edge| edge.at >= at)
    }

    /// Appends the line with its emphasis, and starts afresh.
    pub(super) fn write(&mut self, line: &str, out: &mut String) {
        if !(0..MOST_ROUNDS).any(|_| self.all_hold(line)) {
            self.pairs.iter_mut().for_each(|pair| pair.as_tags = true);
        }
        let mut from = 0;
        for &edge in &self.edges {
            out.push_str(&line[from..edge.at]);
            out.push_str(self.spelling(edge));
            from = edge.at;
        }
        out.push_str(&line[from..]);
        self.pairs.clear();
        self.edges.clear();
    }

    fn spelling(&self, edge: Edge) -> &'static str {
        let pair = &self.pairs[edge.pair];
        let [delimiter, start, end] = match pair.kind {
            Emphasis::Strike => ["~~", "<del>", "</del>"],
            Emphasis::Bold => ["**", "<strong>", "</strong>"],
            Emphasis::Italic => ["*", "<em>", "</em>"],
        };
        match (pair.as_tags, edge.opens) {
            (false, _) => delimiter,
            (true, true) => start,
            (true, false) => end,
        }
    }

    /// Turns the pairs that would be misread into tags. Says whether there were none.
    fn all_hold(&mut self, line: &str) -> bool {
        let (mut hold, mut start) = (true, 0);
        self.open.clear();
        while let Some(&first) = self.edges.get(start) {
            let sign = self.spelling(first).as_bytes()[0];
            let in_run = |edge: &&Edge| edge.at == first.at && self.spelling(**edge).as_bytes()[0] == sign;
            let end = start + self.edges[start..].iter().take_while(in_run).count();
            let faulty = sign != b'<' && !self.run_holds(line, start, end);
            let last_opens = self.edges[end - 1].opens;
            for edge in &self.edges[start..end] {
                self.pairs[edge.pair].as_tags |= faulty && edge.opens == last_opens;
                if edge.opens {
                    self.pairs[edge.pair].opened_by_three = sign == b'*' && end - start > 1;
                    self.open.push(edge.pair);
                } else {
                    self.open.pop();
                }
            }
            (hold, start) = (hold && !faulty, end);
        }
        hold
    }

    fn run_holds(&self, line: &str, start: usize, end: usize) -> bool {
        let Edge { at, opens, .. } = self.edges[start];
        let markup = |edge: usize| self.edges.get(edge).filter(|edge| edge.at == at).map(|_| '<');
        let before = markup(start.wrapping_sub(1)).or(line[..at].chars().next_back()).unwrap_or(' ');
        let after = markup(end).or(line[at..].chars().next()).unwrap_or(' ');
        let (inside, outside) = if opens { (after, before) } else { (before, after) };
        let flanks = !inside.is_whitespace() && (is_word(inside) || outside.is_whitespace() || is_punctuation(outside));
        let could_close = !(before.is_whitespace() || (is_punctuation(before) && is_word(after)));
        let closes_another = opens && could_close && self.open.iter().any(|&pair| self.pairs[pair].opened_by_three);
        flanks && self.edges[end - 1].opens == opens && !closes_another
    }
}
