//! Repairs text that was once read in the wrong encoding.

use docarc_encoding::{Detector, Encoding, JapaneseOptions};
use docarc_model::Paragraph;

use crate::edit::{self, Edit};

/// The encodings that programs most often assume wrongly, the likeliest first.
const SUSPECTS: [&str; 9] =
    ["windows-1252", "iso-8859-1", "macintosh", "cp932", "euc-jp", "windows-1251", "cp437", "gbk", "koi8-r"];
const WESTERN_SUSPECTS: usize = 3;

/// How a text became garbled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Garbling {
    /// The encoding in which it was wrongly read.
    pub read_as: Encoding,
    /// The encoding that it had.
    pub written_as: Encoding,
}

impl Garbling {
    /// Guesses whichever of the two is not given. `None` if the texts do not look garbled.
    pub fn guess(texts: &[&str], read_as: Option<Encoding>, written_as: Option<Encoding>) -> Option<Self> {
        let texts: Vec<_> = texts.iter().copied().filter(|text| !text.is_ascii()).take(1000).collect();
        let suspects: Vec<_> = match read_as {
            Some(given) => vec![given],
            None => SUSPECTS.into_iter().filter_map(Encoding::for_label).collect(),
        };
        // Bytes are seldom UTF-8 by chance, so that most lines come out whole is good evidence.
        let pairs = suspects.iter().map(|&read_as| Self { read_as, written_as: written_as.unwrap_or(Encoding::UTF_8) });
        let repaired = |pair: &Self| texts.iter().filter(|text| pair.repaired(text).is_some()).count();
        let best = pairs.rev().map(|pair| (repaired(&pair), pair)).max_by_key(|(count, _)| *count)?;
        if written_as.is_some() || best.0 * 2 >= texts.len() {
            return (best.0 > 0).then_some(best.1);
        }
        let whole = texts.join("\n");
        // Any text decodes as something, so only Western letters that are too often accented raise suspicion.
        if read_as.is_none() && whole.chars().filter(|letter| !letter.is_ascii()).count() * 3 < whole.chars().count() {
            return None;
        }
        let mut western = suspects.into_iter().take(WESTERN_SUSPECTS);
        let (read_as, bytes) = western.find_map(|suspect| Some((suspect, suspect.encode(&whole).ok()?)))?;
        let found = Detector::new().detect(&bytes);
        let pair = Self { read_as, written_as: found.encoding };
        (!found.binary && found.close_call.is_none() && pair.repaired(&whole).is_some()).then_some(pair)
    }

    fn repaired(self, text: &str) -> Option<String> {
        let bytes = self.read_as.encode(text).ok()?;
        let (repaired, malformed) = self.written_as.decode_with(&bytes, &JapaneseOptions::default());
        (malformed == 0 && repaired != text && !repaired.contains(|c| matches!(c, '\u{80}'..='\u{9f}')))
            .then(|| repaired.into_owned())
    }

    /// Repairs each run that comes out whole, and counts the runs beyond ASCII that do not.
    pub fn repair(self, paragraph: &mut Paragraph) -> usize {
        let (mut edits, mut left) = (Vec::new(), 0);
        for (range, span) in edit::placed_spans(paragraph).filter(|(_, span)| span.inline.is_none()) {
            match self.repaired(span.text) {
                Some(text) => edits.push(Edit::new(range, text)),
                None => left += usize::from(!span.text.is_ascii()),
            }
        }
        edit::apply(paragraph, edits);
        left
    }
}
