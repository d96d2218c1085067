//! Pairs of brackets.

const PAIRS: [[char; 2]; 14] = [
    ['(', ')'],
    ['[', ']'],
    ['{', '}'],
    ['（', '）'],
    ['［', '］'],
    ['｛', '｝'],
    ['「', '」'],
    ['｢', '｣'],
    ['『', '』'],
    ['【', '】'],
    ['〔', '〕'],
    ['〈', '〉'],
    ['《', '》'],
    ['«', '»'],
];

/// One side of a pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bracket {
    pair: usize,
    opens: bool,
}

impl Bracket {
    /// The bracket that a character is.
    pub fn of(character: char) -> Option<Self> {
        let pair = PAIRS.iter().position(|pair| pair.contains(&character))?;
        Some(Self { pair, opens: PAIRS[pair][0] == character })
    }

    /// Whether its partner comes after it.
    pub fn opens(self) -> bool {
        self.opens
    }

    /// The place of its partner among the characters that lead away from it.
    pub fn partner<P>(self, onward: impl Iterator<Item = (P, char)>) -> Option<P> {
        Self::unpaired(onward.filter(|(_, character)| PAIRS[self.pair].contains(character)), self.opens)
    }

    /// The place of the first bracket that closes around a point, going forward from it, or opens, going backward.
    pub fn unpaired<P>(mut onward: impl Iterator<Item = (P, char)>, forward: bool) -> Option<P> {
        let mut depths = [0_isize; PAIRS.len()];
        onward.find_map(|(place, character)| {
            let bracket = Self::of(character)?;
            depths[bracket.pair] += if bracket.opens == forward { 1 } else { -1 };
            (depths[bracket.pair] < 0).then_some(place)
        })
    }
}
