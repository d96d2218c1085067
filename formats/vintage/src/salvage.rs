//! Recovers the text in a file whose layout is not known. It gives words in their order, and no formatting.

use docarc_codec::{Confidence, Error, LossKind, ReadOptions, Reader, Report, Result, Source};
use docarc_encoding::{Detector, Encoding, LineEnd};
use docarc_model::{Document, Paragraph};

const JEDIT: [u8; 4] = *b"JEDT";
const SHORTEST_RUN: usize = 6;
/// Stretches this long without a control code are rare in anything but text.
const TELLING_RUN: usize = 24;

pub(crate) struct Salvage;

fn is_jedit(source: &Source) -> bool {
    source.creator == Some(JEDIT)
}

fn is_sharp_pen(source: &Source) -> bool {
    source.has_extension(crate::SALVAGE.extensions)
}

fn is_binary(bytes: &[u8]) -> bool {
    Detector::new().detect(bytes).binary || (bytes.contains(&0) && Encoding::for_mark(bytes).is_none())
}

impl Reader for Salvage {
    fn recognize(&self, source: &Source) -> Confidence {
        let has_styles = is_jedit(source) && !source.resource_fork.is_empty();
        // Without styles, both programs save plain text.
        if has_styles || ((is_jedit(source) || is_sharp_pen(source)) && is_binary(&source.bytes)) {
            Confidence::Likely
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let (own, what) = match (is_jedit(source), is_sharp_pen(source)) {
            (true, _) => (Some(Encoding::SHIFT_JIS_MAC), "Jedit's styles and objects"),
            (_, true) => (Some(Encoding::SHIFT_JIS), "Sharp Pen's styles and pictures"),
            _ => (None, "everything but the text that could be recognised"),
        };
        let pieces = if is_binary(&source.bytes) {
            recover(&source.bytes, options.encoding.or(own), options)
        } else {
            vec![docarc_codec::text::decode(source, None, options, report)?.text.into_owned()]
        };
        if pieces.is_empty() {
            return Err(
                Error::unsupported("no text was found in the file").with_hint("it may be compressed or encrypted")
            );
        }
        report.lose(LossKind::Object, what);
        let mut document = Document::new();
        for (line, _) in pieces.iter().flat_map(|piece| LineEnd::split(piece)) {
            document.body.push(Paragraph::plain(line).into());
            options.limits.check_objects(document.body.len() as u64)?;
        }
        Ok(document)
    }
}

/// The pieces of text in the order of the file.
fn recover(bytes: &[u8], encoding: Option<Encoding>, options: &ReadOptions) -> Vec<String> {
    let runs = || bytes.split(|&byte| is_control(byte.into())).filter(|run| run.len() >= SHORTEST_RUN);
    let read = |encoding: Encoding| -> Vec<_> {
        let pieces = runs().flat_map(|run| {
            let (text, offset) =
                (encoding.decode_with(run, &options.japanese).0, run.as_ptr().addr() - bytes.as_ptr().addr());
            Vec::from_iter(
                text.split(char::REPLACEMENT_CHARACTER).filter(|own| is_prose(own)).map(|own| (offset, own.to_owned())),
            )
        });
        pieces.collect()
    };
    let length = |pieces: &Vec<(usize, String)>| pieces.iter().map(|(_, text)| text.len()).sum::<usize>();
    let mut pieces = match encoding.filter(|named| named.mark().len() != 2) {
        Some(named) => read(named),
        None => {
            let telling: Vec<_> = runs().filter(|run| run.len() >= TELLING_RUN).take(1000).collect();
            let detected = Detector::new().with_candidates(&options.candidates).detect(&telling.join(&b'\n')).encoding;
            let [mut best, utf_8, japanese] = [detected, Encoding::UTF_8, Encoding::SHIFT_JIS].map(read);
            // Noise misleads detection, but rarely makes kana or whole UTF-8 sequences.
            let telltales = |pieces: &[(usize, String)], test: fn(char) -> bool| {
                pieces.iter().flat_map(|own| own.1.chars()).filter(|&c| test(c)).count()
            };
            if telltales(&japanese, is_kana) >= SHORTEST_RUN {
                best = japanese;
            }
            if telltales(&utf_8, |letter| !letter.is_ascii()) > 0 && 2 * length(&utf_8) > length(&best) {
                best = utf_8;
            }
            best
        }
    };
    // The other byte order gives much the same text a byte further on, with stray kanji in it.
    let wide = [u16::from_be_bytes, u16::from_le_bytes].map(|unit| wide_runs(bytes, unit));
    let merit = |runs: &Vec<(usize, String)>| {
        let letters = runs.iter().flat_map(|(_, text)| text.chars());
        (!runs.is_empty(), letters.map(|letter| if is_telling(letter) { 2 } else { -1 }).sum::<i64>())
    };
    pieces.extend(wide.into_iter().max_by_key(merit).unwrap_or_default());
    pieces.sort_by_key(|&(offset, _)| offset);
    pieces.into_iter().map(|(_, text)| text).collect()
}

/// Text in UTF-16. Any two ASCII bytes make a kanji, so it must have Western letters or kana too.
fn wide_runs(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<(usize, String)> {
    let is_usual =
        |code: u16| matches!(code, 0..0x500 | 0x2010..0x2030 | 0x3000..0x3100 | 0x4E00..0xA000 | 0xFF01..0xFFA0);
    let mut pieces = Vec::new();
    for shifted in [bytes, bytes.get(1..).unwrap_or_default()] {
        let runs = shifted.as_chunks().0.split(|&pair| is_control(unit(pair)) || !is_usual(unit(pair)));
        for run in runs.filter(|run| run.len() >= SHORTEST_RUN) {
            let text = String::from_iter(run.iter().filter_map(|&pair| char::from_u32(unit(pair).into())));
            let telling = text.chars().filter(|&letter| is_telling(letter)).count();
            if 3 * telling >= run.len() && is_prose(&text) {
                pieces.push((run.as_ptr().addr() - bytes.as_ptr().addr(), text));
            }
        }
    }
    pieces
}

fn is_control(code: u16) -> bool {
    matches!(code, 0..=8 | 0x0B | 0x0E..=0x1F | 0x7F)
}

fn is_telling(letter: char) -> bool {
    letter < '\u{500}' || is_kana(letter)
}

fn is_kana(letter: char) -> bool {
    matches!(letter, 'ぁ'..='ヶ' | '、' | '。')
}

/// Whether most of a text is words, or it is Japanese.
fn is_prose(text: &str) -> bool {
    let (length, kana) = (text.chars().count(), text.chars().filter(|&letter| is_kana(letter)).count());
    let words = text.split(|sign: char| sign.is_whitespace() || "-/'’".contains(sign));
    let words = words.map(|word| word.trim_matches(|sign| ".,:;!?()\"“”".contains(sign))).filter(|word| is_word(word));
    let (count, letters) = words.fold((0, 0), |(count, letters), word| (count + 1, letters + word.chars().count()));
    let visible = text.chars().filter(|sign| !sign.is_whitespace()).count();
    (kana >= 2 && 6 * kana >= length)
        || (letters >= if count > 1 { SHORTEST_RUN } else { 10 } && 10 * letters >= 6 * visible)
}

fn is_word(word: &str) -> bool {
    let rest = || word.chars().skip(1);
    let has_one_case = !rest().any(char::is_uppercase) || !word.chars().any(char::is_lowercase);
    let is_latin = 2 * word.chars().filter(char::is_ascii).count() >= word.chars().count();
    let is_other_alphabet = word.chars().all(|letter| ('\u{370}'..'\u{3000}').contains(&letter));
    let is_varied = word.len() < 3 || rest().any(|letter| !word.starts_with(letter));
    let is_spelled = word.chars().all(char::is_alphabetic) && has_one_case && (is_latin || is_other_alphabet);
    !word.is_empty() && is_varied && (is_spelled || word.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const JUNK: &[u8] = b"\0\0\x01\xF3q{Zx\xFF\x80#k\x02\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0UUUUUUUUUUUU\0\0";

    fn salvaged(source: &Source) -> Vec<String> {
        let mut report = Report::new();
        let document = Salvage.read(source, &ReadOptions::default(), &mut report).unwrap();
        assert_eq!((report.count(LossKind::Object), document.styles.chars().len()), (1, 1));
        document.paragraphs().map(Paragraph::text).map(str::to_owned).collect()
    }

    #[test]
    fn text_between_junk_is_found_in_its_encoding() {
        let texts = [
            (Encoding::UTF_8, "The café opens at ten."),
            (Encoding::UTF_16LE, "The café opens at ten."),
            (Encoding::UTF_16BE, "今日は晴れています。"),
            (Encoding::SHIFT_JIS, "今日は晴れています。"),
            (Encoding::WINDOWS_1251, "Сегодня хорошая погода, и мы идём гулять в парк."),
        ];
        for (encoding, text) in texts {
            let encoded = encoding.encode(text).unwrap();
            assert_eq!(
                salvaged(&Source::new("", [JUNK, &encoded, JUNK, &encoded, JUNK].concat())),
                [text, text],
                "{encoding}"
            );
        }
        assert!(Salvage.read(&Source::new("", JUNK), &ReadOptions::default(), &mut Report::new()).is_err());
    }

    #[test]
    fn jedit_and_sharp_pen_files_are_salvaged_only_if_they_have_styles() {
        let text = Encoding::SHIFT_JIS.encode("今日は晴れています。").unwrap();
        let mut jedit = Source::new("", &*text);
        jedit.creator = Some(JEDIT);
        assert_eq!(
            [&jedit, &Source::new("TEXT1.PEN", &*text)].map(|plain| Salvage.recognize(plain)),
            [Confidence::No; 2]
        );
        jedit.resource_fork = JUNK.into();
        for styled in [jedit, Source::new("TEXT1.PEN", [JUNK, &text, JUNK].concat())] {
            assert_eq!(
                (Salvage.recognize(&styled), salvaged(&styled)),
                (Confidence::Likely, vec!["今日は晴れています。".into()])
            );
        }
    }
}
