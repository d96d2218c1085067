//! The readings of kanji, from a MeCab dictionary's source files.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::ops::Range;
use std::path::Path;

use docarc_codec::{Error, Result};
use docarc_encoding::Encoding;
use docarc_model::Paragraph;
use unicode_normalization::UnicodeNormalization;

use crate::characters::to_hiragana;
use crate::edit::{self, Edit};
use crate::{Class, Conversion};

/// A character that starts no word counts as a rare common noun.
static UNKNOWN: Word = Word { left: 1285, right: 1285, cost: 20_000, reading: String::new() };

/// Words with their readings, and how likely each is to follow another.
#[derive(Debug, Default)]
pub struct Dictionary {
    words: HashMap<String, Vec<Word>>,
    /// In characters.
    longest: usize,
    connections: Vec<i16>,
    left_classes: usize,
}

#[derive(Debug)]
struct Word {
    left: u16,
    right: u16,
    cost: i32,
    reading: String,
}

/// The cheapest way to reach the end of one word.
struct Step<'a> {
    word: Option<&'a Word>,
    cost: i64,
    /// The word's offset, and which of the steps that end there leads to it.
    from: (usize, usize),
}

impl Dictionary {
    /// Where Debian's mecab-ipadic package puts its files.
    pub const USUAL_FOLDER: &str = "/usr/share/mecab/dic/ipadic";

    /// Loads those words of IPAdic's CSV files that can occur in these texts.
    pub fn load<'a>(folder: &Path, texts: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut wanted: HashSet<char> = HashSet::new();
        for text in texts {
            wanted.extend(text.chars().chain(Conversion::FullWidth(&[Class::Katakana]).convert(text).chars()));
        }
        Self::read(folder, &wanted).map_err(|error| {
            error.in_file(folder.display()).with_hint(
                "kanji readings need IPAdic: install it with `apt install mecab-ipadic`, \
                 or name the folder of its CSV files with --dictionary",
            )
        })
    }

    fn read(folder: &Path, wanted: &HashSet<char>) -> Result<Self> {
        let mut dictionary = Self::default();
        let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.sort();
        let matrix = fs::read_to_string(folder.join("matrix.def")).map_err(|e| Error::from(e).at("matrix.def"))?;
        dictionary.read_connections(&matrix).ok_or_else(|| Error::malformed("matrix.def is no table of costs"))?;
        for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "csv")) {
            let bytes = fs::read(path)?;
            let text = str::from_utf8(&bytes).map_or_else(|_| Encoding::EUC_JP.decode_lossy(&bytes), Into::into);
            for (surface, rest) in text.lines().filter_map(|line| line.split_once(',')) {
                if surface.chars().all(|character| wanted.contains(&character))
                    && let Some(word) = parse_word(rest)
                {
                    dictionary.longest = dictionary.longest.max(surface.chars().count());
                    dictionary.words.entry(surface.to_owned()).or_default().push(word);
                }
            }
        }
        Ok(dictionary)
    }

    fn read_connections(&mut self, matrix: &str) -> Option<()> {
        let mut lines = matrix.lines();
        let (rights, lefts) = lines.next()?.split_once(' ')?;
        self.left_classes = lefts.parse().ok()?;
        self.connections = lines.map(|line| line.rsplit_once(' ')?.1.parse().ok()).collect::<Option<_>>()?;
        (self.left_classes.checked_mul(rights.parse().ok()?)? == self.connections.len()).then_some(())
    }

    /// Puts hiragana for kanji. Kana, and kanji that the dictionary lacks, stay.
    pub fn apply(&self, paragraph: &mut Paragraph) {
        let edits = self.edits(paragraph.text());
        edit::apply(paragraph, edits);
    }

    /// The byte range and the reading of each word's kanji.
    pub fn guides(&self, text: &str) -> Vec<(Range<usize>, String)> {
        self.edits(text).into_iter().map(|edit| (edit.range, edit.text)).collect()
    }

    /// The reading without voicing, as dictionaries order words, and then with it.
    pub(crate) fn sort_key(&self, text: &str) -> String {
        let mut paragraph = Paragraph::plain(text);
        self.apply(&mut paragraph);
        let reading: String = paragraph.text().chars().map(to_hiragana).collect();
        let enlarge = |kana| {
            let pair =
                "ぁぃぅぇぉっゃゅょゎ".chars().zip("あいうえおつやゆよわ".chars()).find(|(small, _)| *small == kana);
            pair.map_or(kana, |(_, large)| large)
        };
        let plain = reading.nfd().filter(|mark| !matches!(mark, '\u{3099}' | '\u{309a}')).map(enlarge);
        plain.chain(['\0']).chain(reading.chars()).collect()
    }

    fn edits(&self, text: &str) -> Vec<Edit> {
        if !text.contains(is_kanji) {
            return Vec::new();
        }
        let (steps, mut edits) = (self.lattice(text), Vec::new());
        let (mut end, mut index) = (text.len(), self.cheapest(&steps[text.len()], 0).1);
        while let Step { word: Some(word), from, .. } = steps[end][index] {
            if text[from.0..end].contains(is_kanji) && !word.reading.is_empty() {
                edits.push(reading_edit(from.0, &text[from.0..end], &word.reading));
            }
            (end, index) = from;
        }
        edits.reverse();
        edits
    }

    /// The steps that end at each offset (Viterbi's algorithm).
    fn lattice(&self, text: &str) -> Vec<Vec<Step<'_>>> {
        let mut steps: Vec<_> = (0..=text.len()).map(|_| Vec::new()).collect();
        steps[0].push(Step { word: None, cost: 0, from: (0, 0) });
        for (start, first) in text.char_indices() {
            let ends = text[start..].char_indices().take(self.longest).map(|(at, last)| start + at + last.len_utf8());
            let known =
                ends.flat_map(|end| self.words.get(&text[start..end]).into_iter().flatten().map(move |w| (end, w)));
            for (end, word) in known.chain([(start + first.len_utf8(), &UNKNOWN)]) {
                let (cost, index) = self.cheapest(&steps[start], word.left);
                steps[end].push(Step { word: Some(word), cost: cost + i64::from(word.cost), from: (start, index) });
            }
        }
        steps
    }

    /// The cost and index of the best step to put before a word of this class.
    fn cheapest(&self, steps: &[Step<'_>], left: u16) -> (i64, usize) {
        let cost = |step: &Step<'_>| {
            let row = usize::from(step.word.map_or(0, |word| word.right)).saturating_mul(self.left_classes);
            step.cost + self.connections.get(row.saturating_add(left.into())).map_or(0, |&cost| i64::from(cost))
        };
        steps.iter().map(cost).zip(0..).min().unwrap_or_default()
    }
}

fn parse_word(fields: &str) -> Option<Word> {
    const GRAMMAR_FIELDS: usize = 7;
    let mut fields = fields.split(',');
    let (left, right, cost) =
        (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
    Some(Word { left, right, cost, reading: fields.nth(GRAMMAR_FIELDS)?.chars().map(to_hiragana).collect() })
}

pub(crate) fn is_kanji(character: char) -> bool {
    matches!(character, '々' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}')
}

/// Leaves alone the kana at the word's two ends.
fn reading_edit(mut start: usize, surface: &str, reading: &str) -> Edit {
    let (mut old, mut new) = (surface.chars(), reading.chars());
    while let Some(kana) = old.clone().next().filter(|&kana| new.as_str().starts_with(to_hiragana(kana))) {
        start += kana.len_utf8();
        _ = (old.next(), new.next());
    }
    while old.clone().next_back().is_some_and(|kana| new.as_str().ends_with(to_hiragana(kana))) {
        _ = (old.next_back(), new.next_back());
    }
    Edit::new(start..start + old.as_str().len(), new.as_str())
}
