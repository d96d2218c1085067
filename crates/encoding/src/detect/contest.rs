//! Ranks the eight-bit encodings: each reads the sample, and the reading that is least surprising in some language wins.

use super::habits;
use super::language::Language;
use super::sample::{Sample, Word};
use super::token::{BIT, Cost, Token, tokenize};
use crate::{Encoding, LineEnd, japanese, reverse};

/// Readings that fall this far behind, and by a share of the leader's cost, are given up.
const BEAM: Cost = 100 * BIT;
/// How much the ASCII words can count against a language: they may be markup, or the text may quote a foreign name.
const MOST_FOR_ASCII: Cost = 12 * BIT;
const UNUSUAL_PAIRING: Cost = 12 * BIT;

struct Entrant {
    encoding: Encoding,
    readings: Vec<(Language, Cost)>,
    /// The cost of its best reading; once that is given up, the cost so far with the leader's since.
    cost: Cost,
}

/// The encodings with their costs, best first. Those in `invited` take part even if no language is known to use them.
pub(super) fn rank(
    sample: &Sample<'_>,
    allowed: impl Fn(Encoding) -> bool,
    invited: &[Encoding],
) -> Vec<(Encoding, Cost)> {
    let mut entrants = entrants(sample, allowed, invited);
    let (mut text, mut tokens, mut lead) = (String::new(), Vec::new(), 0);
    for word in &sample.words {
        let running = entrants.iter_mut().filter(|entrant| !entrant.readings.is_empty());
        let best = running.map(|entrant| entrant.read(word, &mut text, &mut tokens)).min().unwrap_or(0);
        for entrant in &mut entrants {
            if entrant.readings.is_empty() {
                entrant.cost += best - lead;
            }
            entrant.readings.retain(|&(_, cost)| cost <= best + BEAM + best / 8);
        }
        lead = best;
    }
    entrants.sort_by_key(|entrant| entrant.cost);
    entrants.iter().map(|entrant| (entrant.encoding, entrant.cost)).collect()
}

/// Whether two encodings read the sample alike, apart from the names of the disputed Japanese signs.
pub(super) fn read_alike(sample: &Sample<'_>, one: Encoding, other: Encoding) -> bool {
    let fold = |character| match character {
        '―' => '—',
        _ => japanese::TWINS.iter().find(|twins| twins.0 == character).map_or(character, |twins| twins.1),
    };
    let (mut first, mut second) = (String::new(), String::new());
    sample.words.iter().all(|word| {
        word.decode(one, &mut first);
        word.decode(other, &mut second);
        first.chars().map(fold).eq(second.chars().map(fold))
    })
}

impl Entrant {
    fn read(&mut self, word: &Word<'_>, text: &mut String, tokens: &mut Vec<Token>) -> Cost {
        word.decode(self.encoding, text);
        tokenize(text, tokens);
        let mut shared = 4 * BIT * Cost::from(oversteps(self.encoding, word));
        if self.encoding == Encoding::UTF_8 {
            // Other encodings seldom make well-formed UTF-8 by chance, and a stray byte in it is common damage.
            let foreign = text.chars().filter(|character| !character.is_ascii());
            shared -= foreign.map(|character| if character == '\u{FFFD}' { 4 * BIT } else { 10 * BIT }).sum::<Cost>();
        }
        for (language, cost) in &mut self.readings {
            *cost += shared + language.cost(tokens) + 3 * BIT * Cost::from(word.spaced && language.is_unspaced());
        }
        self.cost = self.readings.iter().map(|&(_, cost)| cost).min().unwrap_or(self.cost);
        self.cost
    }
}

/// Whether the word has a code that the encoding reads only by courtesy, as it belongs to a wider one.
fn oversteps(encoding: Encoding, word: &Word<'_>) -> bool {
    if !matches!(encoding, Encoding::SHIFT_JIS | Encoding::EUC_KR | Encoding::GB2312 | Encoding::GBK | Encoding::BIG5) {
        return false;
    }
    let mut bytes = word.bytes.iter().map(|&byte| u32::from(byte));
    while let Some(lead) = bytes.next() {
        let single = lead <= 0x80 || (encoding == Encoding::SHIFT_JIS && (0xA0..0xE0).contains(&lead));
        if !single && bytes.next().is_some_and(|last| last < 0x40 || !reverse::is_written(encoding, lead << 8 | last)) {
            return true;
        }
    }
    false
}

fn entrants(sample: &Sample<'_>, allowed: impl Fn(Encoding) -> bool, invited: &[Encoding]) -> Vec<Entrant> {
    let languages = languages(sample);
    let entrant = |&encoding: &Encoding| {
        let habit = |language: &Language| {
            let (_, usual, further) = habits::of(language.name);
            usual.iter().chain(further).filter(|habit| habit.0 == encoding).map(|habit| habit.1 * BIT).min()
        };
        let fallback = match encoding {
            Encoding::UTF_8 => Some(0),
            _ => invited.contains(&encoding).then_some(UNUSUAL_PAIRING),
        };
        let platform = platform_bits(sample, encoding) * BIT;
        let readings: Vec<_> = (languages.iter())
            .filter_map(|(language, cost)| Some((*language, cost + platform + habit(language).or(fallback)?)))
            .collect();
        Some(Entrant { encoding, cost: readings.iter().map(|&(_, cost)| cost).min()?, readings })
    };
    Encoding::all().iter().filter(|&&encoding| allowed(encoding)).filter_map(entrant).collect()
}

/// Each language, with what its rarity and the sample's ASCII words count against it.
fn languages(sample: &Sample<'_>) -> Vec<(Language, Cost)> {
    let mut languages: Vec<_> = Language::all().map(|language| (language, 0)).collect();
    let (mut tokens, mut count) = (Vec::new(), 0);
    for word in sample.ascii_words() {
        tokenize(word, &mut tokens);
        count += 1;
        let latin = languages.iter_mut().filter(|(language, _)| language.is_latin());
        latin.for_each(|(language, cost)| *cost += language.cost(&tokens));
    }
    let best = languages.iter().filter(|(language, _)| language.is_latin()).map(|&(_, cost)| cost).min().unwrap_or(0);
    for (language, cost) in &mut languages {
        let ascii = if language.is_latin() { (*cost - best) / 2 } else { count * 2 * BIT };
        *cost = ascii.min(MOST_FOR_ASCII) + habits::of(language.name).0 * BIT;
    }
    languages
}

/// Line ends tell the platform, and so the likely kind of encoding.
fn platform_bits(sample: &Sample<'_>, encoding: Encoding) -> Cost {
    let mac = encoding == Encoding::MAC_ROMAN || encoding.name().starts_with("x-mac-");
    let has_backslash = || Encoding::SHIFT_JIS.decode_lossy(sample.window).contains('\\');
    match sample.line_end {
        // The Mac kind would turn backslashes into yen signs, which a line end alone does not justify.
        Some(LineEnd::Cr) if encoding == Encoding::SHIFT_JIS_MAC => -8 * Cost::from(!has_backslash()),
        Some(LineEnd::Cr) if mac => -6,
        Some(LineEnd::CrLf) if mac => 2,
        Some(LineEnd::CrLf) if encoding == Encoding::SHIFT_JIS => 2,
        _ => 0,
    }
}
