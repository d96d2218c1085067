//! Works out the encoding of a text file.

mod contest;
mod declared;
mod habits;
mod language;
mod sample;
mod shape;
mod token;

use self::sample::Sample;
use self::token::{BIT, Cost};
use crate::Encoding;
use crate::catalogue::Kind;

/// A rival that reads the text otherwise and is within this of the winner makes a close call.
const CLOSE: Cost = 5 * BIT;
/// For each byte of the sample, the cost above which the best reading is no language.
const GIBBERISH: Cost = 8 * BIT;
/// Likewise, the cost above which UTF-16 is worth a try even without a telling control byte.
const POOR: Cost = 6 * BIT;
const MOST_CANDIDATES: usize = 8;

/// Works out an encoding from a mark, else the file's attribute, else a declaration in it, else its content.
///
/// ```
/// use docarc_encoding::{Detector, Encoding};
///
/// let detection = Detector::new().detect(b"\xf0\xd2\xc9\xd7\xc5\xd4, \xcd\xc9\xd2!");
/// assert_eq!(detection.encoding, Encoding::KOI8_R);
/// assert!(!detection.binary && detection.close_call.is_none());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Detector<'a> {
    attribute: Option<&'a str>,
    candidates: &'a [Encoding],
}

/// What a [`Detector`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// The likeliest encoding.
    pub encoding: Encoding,
    /// What decided it.
    pub evidence: Evidence,
    /// The likeliest encodings in order, from the chosen one on.
    pub candidates: Vec<Candidate>,
    /// An encoding that is almost as likely and gives other text.
    pub close_call: Option<Encoding>,
    /// Whether the bytes are no text at all. The other fields then mean little.
    pub binary: bool,
}

/// An encoding that a text may be in.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The encoding.
    pub encoding: Encoding,
    /// Its share of the likelihood, from 0 to 1. Encodings that give the same text divide their share.
    pub score: f32,
}

/// What decided a detection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// A byte order mark.
    Mark,
    /// The `com.apple.TextEncoding` attribute.
    Attribute,
    /// A declaration in the file.
    Declaration,
    /// The bytes themselves.
    Content,
}

impl<'a> Detector<'a> {
    /// A detector that chooses among all encodings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives it the value of the file's `com.apple.TextEncoding` attribute.
    #[must_use]
    pub fn with_attribute(self, attribute: Option<&'a str>) -> Self {
        Self { attribute, ..self }
    }

    /// Narrows it to these encodings, or to all if there are none. A mark and the attribute still count.
    #[must_use]
    pub fn with_candidates(self, candidates: &'a [Encoding]) -> Self {
        Self { candidates, ..self }
    }

    /// Judges a whole file.
    pub fn detect(&self, bytes: &[u8]) -> Detection {
        if let Some(encoding) = Encoding::for_mark(bytes) {
            return Detection {
                binary: shape::is_junk_in(encoding, bytes),
                ..Detection::sure(encoding, Evidence::Mark)
            };
        }
        let wide = self.wide_unicode(bytes);
        match self.attribute.and_then(declared::in_attribute).map(|named| in_byte_order(named, wide)) {
            // Programs that know nothing of the attribute leave it behind when they change the encoding.
            Some(named) if reads_cleanly(named, bytes) => Detection::sure(named, Evidence::Attribute),
            _ => match wide {
                Some(encoding) => Detection::sure(encoding, Evidence::Content),
                None if shape::is_binary(bytes) => Detection { binary: true, ..self.fallback() },
                None => self.detect_narrow(bytes),
            },
        }
    }

    fn allows(&self, encoding: Encoding) -> bool {
        self.candidates.is_empty() || self.candidates.contains(&encoding)
    }

    fn fallback(&self) -> Detection {
        let first = self.candidates.iter().find(|&&encoding| encoding.extends_ascii()).or(self.candidates.first());
        let first = first.copied().filter(|_| !self.allows(Encoding::UTF_8));
        Detection::sure(first.unwrap_or(Encoding::UTF_8), Evidence::Content)
    }

    /// Nearly all UTF-16 and UTF-32 has bytes that would be odd controls in other encodings.
    fn wide_unicode(&self, bytes: &[u8]) -> Option<Encoding> {
        shape::head(shape::unpadded(bytes))
            .iter()
            .find(|&&byte| shape::is_odd_control(byte) || matches!(byte, 0x0E | 0x0F))?;
        let (encoding, share) = shape::wide_unicode(bytes, |encoding| self.allows(encoding))?;
        let enough = if shape::is_binary(bytes) { 0.7 } else { 0.85 };
        (share >= enough).then_some(encoding)
    }

    fn detect_narrow(&self, bytes: &[u8]) -> Detection {
        let declared = declared::in_content(bytes).filter(|&named| self.allows(named) && named.extends_ascii());
        let sure = |encoding| {
            Detection::sure(
                encoding,
                if declared == Some(encoding) { Evidence::Declaration } else { Evidence::Content },
            )
        };
        if let Some(encoding) = shape::seven_bit(bytes).and_then(|shown| self.allowed_kin(shown)) {
            return sure(encoding);
        }
        if bytes.is_ascii() {
            return declared.map_or_else(|| self.fallback(), sure);
        }
        if self.allows(Encoding::UTF_8) && simdutf8::compat::from_utf8(bytes).is_ok() {
            return sure(Encoding::UTF_8);
        }
        let sample = Sample::of(bytes);
        if self.allows(Encoding::UTF_8) && shape::is_mostly_utf8(sample.window) {
            return sure(Encoding::UTF_8);
        }
        self.hold_contest(bytes, &sample, declared)
    }

    /// The encoding, or an allowed one that reads its escapes just as well.
    fn allowed_kin(&self, shown: Encoding) -> Option<Encoding> {
        let escaped = |encoding: &Encoding| matches!(encoding.kind(), Kind::Iso2022(_));
        let kin = self.candidates.iter().copied().find(|other| escaped(other) && escaped(&shown));
        if self.allows(shown) { Some(shown) } else { kin }
    }

    fn hold_contest(&self, bytes: &[u8], sample: &Sample<'_>, declared: Option<Encoding>) -> Detection {
        let invited = [self.candidates, declared.as_slice()].concat();
        let ranking = contest::rank(sample, |encoding| self.allows(encoding) && encoding.extends_ascii(), &invited);
        let Some(&(best, least)) = ranking.first() else { return self.fallback() };
        let gibberish = least > 24 * BIT + GIBBERISH * sample.size() as Cost;
        let poor = least > 24 * BIT + POOR * sample.size() as Cost;
        if poor && let Some((wide, 0.9..)) = shape::wide_unicode(bytes, |encoding| self.allows(encoding)) {
            return Detection::sure(wide, Evidence::Content);
        }
        // Files are often converted without a thought for their declarations, so one must also read well.
        let believed = ranking.iter().find(|&&(encoding, cost)| {
            Some(encoding) == declared
                && cost <= least + 20 * BIT + least / 16
                && reads_cleanly(encoding, sample.window)
        });
        if let Some(&(encoding, _)) = believed {
            return Detection::sure(encoding, Evidence::Declaration);
        }
        let mut close = ranking.iter().take_while(|&&(_, cost)| cost <= least + CLOSE).map(|&(encoding, _)| encoding);
        Detection {
            encoding: best,
            evidence: Evidence::Content,
            candidates: scored(&ranking),
            close_call: close.find(|&rival| !contest::read_alike(sample, best, rival)),
            binary: gibberish && shape::head(shape::unpadded(bytes)).iter().any(|&byte| shape::is_odd_control(byte)),
        }
    }
}

impl Detection {
    fn sure(encoding: Encoding, evidence: Evidence) -> Self {
        let candidates = vec![Candidate { encoding, score: 1.0 }];
        Self { encoding, evidence, candidates, close_call: None, binary: false }
    }
}

fn scored(ranking: &[(Encoding, Cost)]) -> Vec<Candidate> {
    let weight = |cost: Cost| ((ranking[0].1 - cost) as f32 / BIT as f32).exp2();
    let total: f32 = ranking.iter().map(|&(_, cost)| weight(cost)).sum();
    let leaders = ranking.iter().take(MOST_CANDIDATES);
    leaders.map(|&(encoding, cost)| Candidate { encoding, score: weight(cost) / total }).collect()
}

/// `utf-16` and `utf-32` name no byte order, so the content's is taken.
fn in_byte_order(named: Encoding, seen: Option<Encoding>) -> Encoding {
    seen.filter(|seen| seen.mark().len() == named.mark().len()).unwrap_or(named)
}

/// Whether the start of the bytes is text in this encoding, with a stray byte at most here and there.
fn reads_cleanly(encoding: Encoding, bytes: &[u8]) -> bool {
    let start = if encoding.extends_ascii() { encoding_rs::Encoding::ascii_valid_up_to(bytes) } else { 0 };
    let part = shape::head(&bytes[start..]);
    let text = encoding.decode_lossy(part);
    let broken = text.chars().filter(|character| matches!(character, '\u{80}'..='\u{9F}' | '\u{FFFD}')).count();
    let cut = usize::from(start + part.len() < bytes.len() && text.ends_with(char::REPLACEMENT_CHARACTER));
    let foreign = text.chars().filter(|character| !character.is_ascii()).count();
    (broken - cut) * 50 <= foreign && !shape::is_junk_in(encoding, bytes)
}
