//! Mainframe records: one-byte letters and kana, and JIS kanji between two shift codes.

use docarc_codec::{Confidence, Error, LossKind, ReadOptions, Reader, RecordOptions, Report, Result, Source};
use docarc_encoding::Encoding;
use docarc_model::{Document, Paragraph};
use memchr::memmem;

/// The shift codes of NEC's JIPS.
const KANJI_IN: &[u8] = b"\x1A\x70";
const KANJI_OUT: &[u8] = b"\x1A\x71";
const CARD: usize = 80;
/// A card's last columns hold its number.
const SEQUENCE_FIELD: usize = 8;

pub(crate) struct Records;

impl Reader for Records {
    fn recognize(&self, source: &Source) -> Confidence {
        let head = &source.bytes[..source.bytes.len().min(4096)];
        let has_kanji = || {
            let start = memmem::find(head, KANJI_IN)? + KANJI_IN.len();
            let run = &head[start..start + memmem::find(&head[start..], KANJI_OUT)?];
            let controls = head.iter().filter(|&&byte| byte < b' ' && !b"\0\t\n\r\x1A".contains(&byte)).count();
            let is_jis = !run.is_empty() && run.len().is_multiple_of(2) && run.iter().all(u8::is_ascii_graphic);
            Some(is_jis && controls <= 2 + head.len() / 8 && Encoding::for_mark(head).is_none())
        };
        let is_text =
            |records: Vec<&[u8]>| records.len() > 1 && records.iter().all(|own| own.iter().all(|&byte| byte >= 0x1A));
        if has_kanji() == Some(true) || counted(&source.bytes, 4).is_some_and(is_text) {
            Confidence::Likely
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let layout = options.records.clone().unwrap_or_default();
        let shifts = layout.shift_codes.as_ref().map_or([KANJI_IN, KANJI_OUT], |(start, end)| [start, end]);
        if shifts.iter().any(|code| code.is_empty()) {
            return Err(Error::unsupported("a shift code cannot be empty"));
        }
        let mut records = split(&source.bytes, &layout, options, report)?;
        if layout.strip_line_numbers && !strip_numbers(&mut records) {
            report.warn("the records have no line numbers to leave out");
        }
        let mut document = Document::new();
        let mut decoder = Decoder { shifts, options, text: String::new(), unknown: 0 };
        document.body.extend(records.into_iter().map(|record| Paragraph::plain(decoder.decode(record)).into()));
        report.lose_many(
            LossKind::Characters,
            "codes outside JIS, such as a maker's own kanji",
            decoder.unknown as u64,
        );
        Ok(document)
    }
}

fn split<'a>(
    bytes: &'a [u8],
    layout: &RecordOptions,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Vec<&'a [u8]>> {
    let line_end = [b'\n', b'\r'].into_iter().find(|end| bytes.contains(end));
    let most = layout
        .length
        .map_or_else(|| memchr::memchr3_iter(b'\n', b'\r', 0, bytes).count(), |length| bytes.len() / length);
    options.limits.check_objects(most as u64)?;
    let fixed = |length: usize, report: &mut Report| {
        report.lose_many(LossKind::Damage, "the end of the last record", (!bytes.len().is_multiple_of(length)).into());
        Ok(bytes.chunks(length).collect())
    };
    if let Some(length) = layout.length {
        fixed(length.get(), report)
    } else if let Some(records) = counted(bytes, 4).or_else(|| counted(bytes, 2)) {
        Ok(records)
    } else if let Some(end) = line_end {
        let text = &bytes[..bytes.iter().rposition(|&byte| byte != crate::END_OF_FILE).map_or(0, |last| last + 1)];
        Ok(text.strip_suffix(&[end]).unwrap_or(text).split(|&byte| byte == end).collect())
    } else if bytes.len().is_multiple_of(CARD) {
        fixed(CARD, report)
    } else {
        Err(Error::malformed("the length of the records cannot be told").with_hint("name it with --record-length"))
    }
}

/// Records that each follow their length, if such fill the file. A header of four bytes counts itself.
fn counted(mut rest: &[u8], header: usize) -> Option<Vec<&[u8]>> {
    let mut records = Vec::new();
    while !rest.is_empty() {
        let length = match *rest.split_off(..header)? {
            [high @ (0 | 1), low, 0, 0] => usize::from(u16::from_be_bytes([high, low])).checked_sub(header)?,
            [high @ (0 | 1), low] => u16::from_be_bytes([high, low]).into(),
            _ => return None,
        };
        records.push(rest.split_off(..length)?);
    }
    Some(records)
}

/// Line numbers have one width and rise. They start each record, or else end it.
fn strip_numbers(records: &mut [&[u8]]) -> bool {
    let leading = |record: &[u8]| record.iter().take(SEQUENCE_FIELD).take_while(|byte| byte.is_ascii_digit()).count();
    let width = records.iter().map(|record| leading(record)).min().unwrap_or(0);
    if width > 0 && records.is_sorted_by(|one, next| one[..width] < next[..width]) {
        let is_spaced = records.iter().all(|record| record.get(width).is_none_or(|&byte| byte == b' '));
        records
            .iter_mut()
            .for_each(|record| *record = record.get(width + usize::from(is_spaced)..).unwrap_or_default());
        return true;
    }
    let fields: Option<Vec<_>> =
        records.iter().map(|record| record.trim_ascii_end().split_last_chunk::<SEQUENCE_FIELD>()).collect();
    let is_number = |field: &[u8; SEQUENCE_FIELD]| field[SEQUENCE_FIELD / 2..].iter().all(u8::is_ascii_digit);
    let fields =
        fields.filter(|all| all.iter().all(|own| is_number(own.1)) && all.is_sorted_by(|one, next| one.1 < next.1));
    fields.map(|fields| records.iter_mut().zip(fields).for_each(|(record, (text, _))| *record = text)).is_some()
}

struct Decoder<'a> {
    shifts: [&'a [u8]; 2],
    options: &'a ReadOptions,
    text: String,
    unknown: usize,
}

impl Decoder<'_> {
    /// Each record starts outside kanji, and its padding is no text.
    fn decode(&mut self, record: &[u8]) -> &str {
        self.text.clear();
        let mut rest = &record[..record.iter().rposition(|byte| !b" \0\r".contains(byte)).map_or(0, |last| last + 1)];
        // A code may itself end in what looks like padding.
        if self.shifts.iter().any(|code| code.ends_with(b" ") || code.ends_with(b"\0")) {
            rest = record;
        }
        let [start, end] = self.shifts;
        while !rest.is_empty() {
            let (narrow, after) = rest.split_at(memmem::find(rest, start).unwrap_or(rest.len()));
            self.push_narrow(narrow);
            let after = after.get(start.len()..).unwrap_or_default();
            let length = (0..after.len()).step_by(2).find(|&at| after[at..].starts_with(end)).unwrap_or(after.len());
            self.push_kanji(&after[..length]);
            rest = after.get(length + end.len()..).unwrap_or_default();
        }
        self.text.trim_end_matches(' ')
    }

    fn push_narrow(&mut self, bytes: &[u8]) {
        let encoding = self.options.encoding.unwrap_or(Encoding::SHIFT_JIS);
        let is_known = |byte: &u8| match byte {
            b'\t' | 0x0C | b' '..=b'~' | 0xA1..=0xDF => true,
            _ => !byte.is_ascii() && self.options.encoding.is_some(),
        };
        for run in bytes.chunk_by(|one, next| is_known(one) == is_known(next)) {
            if is_known(&run[0]) {
                self.push(encoding, run);
            } else {
                self.push_unknown(run.len());
            }
        }
    }

    fn push_kanji(&mut self, bytes: &[u8]) {
        for pair in bytes.chunks(2) {
            match *pair {
                [row @ 0x21..=0x7E, cell @ 0x21..=0x7E] => self.push(Encoding::EUC_JP, &[row | 0x80, cell | 0x80]),
                _ => self.push_unknown(1),
            }
        }
    }

    fn push(&mut self, encoding: Encoding, bytes: &[u8]) {
        let (text, malformed) = encoding.decode_with(bytes, &self.options.japanese);
        self.text.push_str(&text);
        self.unknown += malformed;
    }

    fn push_unknown(&mut self, count: usize) {
        self.text.extend(std::iter::repeat_n(char::REPLACEMENT_CHARACTER, count));
        self.unknown += count;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], change: impl FnOnce(&mut RecordOptions)) -> (String, usize) {
        let (mut options, mut report) = (ReadOptions::default(), Report::new());
        change(options.records.insert(RecordOptions::default()));
        let document = Records.read(&Source::new("", bytes), &options, &mut report).unwrap();
        (Vec::from_iter(document.paragraphs().map(Paragraph::text)).join("/"), report.losses().len())
    }

    #[test]
    fn variable_records_follow_their_length_or_end_in_a_line_end() {
        let record = b"A\xB1\x1Ap4A;z\x1Aq.";
        for file in [
            [b"\0\x0F\0\0", &record[..], b"\0\x05\0\0B"],
            [b"\0\x0B", record, b"\0\x01B"],
            [record, b"\r\n", b"B\r\n\x1A"],
        ] {
            assert_eq!(Records.recognize(&Source::new("", file.concat())), Confidence::Likely);
            assert_eq!(read(&file.concat(), |_| {}), ("Aｱ漢字./B".into(), 0));
        }
    }

    #[test]
    fn fixed_records_lose_their_padding_and_a_short_one_is_reported() {
        assert_eq!(read(format!("{:80}{:80}", "A", " B").as_bytes(), |_| {}), ("A/ B".into(), 0));
        assert_eq!(read(b"\x1Ap4AB   C", |layout| layout.length = 4.try_into().ok()), ("漢/B/C".into(), 1));
    }

    #[test]
    fn named_shift_codes_count_only_between_characters() {
        let codes = |layout: &mut RecordOptions| layout.shift_codes = Some((b"\x0E".into(), b"A;".into()));
        assert_eq!(read(b"\x0E4A;z\xB0\xA1A;x\n", codes), ("漢字\u{fffd}x".into(), 1));
    }

    #[test]
    fn line_numbers_stay_unless_they_are_to_be_stripped() {
        let strip = |layout: &mut RecordOptions| layout.strip_line_numbers = true;
        assert_eq!(read(b"0010 A\n0020  B\n", |_| {}).0, "0010 A/0020  B");
        assert_eq!(read(b"0010 A\n0020  B\n", strip).0, "A/ B");
        assert_eq!(read(b"0000105 A\n000020B\n", strip).0, "5 A/B");
        assert_eq!(read(b"A  PRG00010\nB  PRG00020\n", strip).0, "A/B");
        assert_eq!(read(b"20 A\n10 B\n", strip).0, "20 A/10 B");
    }
}
