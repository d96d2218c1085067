//! The document's properties, which OLE keeps in two streams of property sets.

use docarc_codec::Report;
use docarc_encoding::Encoding;
use docarc_kit::properties::{COPYRIGHT, custom};
use docarc_model::{Properties, Timestamp};
use rustc_hash::FxHashMap;

use crate::bytes::{Get, Put, clip, pad, take, to_nul, utf16_to_nul};

pub(crate) const SUMMARY_STREAM: &str = "\u{5}SummaryInformation";
pub(crate) const DOCUMENT_STREAM: &str = "\u{5}DocumentSummaryInformation";

const SUMMARY_SET: &[u8] = b"\xe0\x85\x9f\xf2\xf9\x4f\x68\x10\xab\x91\x08\x00\x2b\x27\xb3\xd9";
const DOCUMENT_SET: &[u8] = b"\x02\xd5\xcd\xd5\x9c\x2e\x1b\x10\x93\x97\x08\x00\x2b\x2c\xf9\xae";
const CUSTOM_SET: &[u8] = b"\x05\xd5\xcd\xd5\x9c\x2e\x1b\x10\x93\x97\x08\x00\x2b\x2c\xf9\xae";

const SECONDS_FROM_1601_TO_1970: i64 = 11_644_473_600;
const TICKS_PER_SECOND: i64 = 10_000_000;

const NAMES: u32 = 0;
const CODE_PAGE: u32 = 1;
const SHORT: u16 = 2;
const TEXT: u16 = 30;
const TIME: u16 = 64;

/// A set's values by their identifiers.
#[derive(Default)]
struct Set<'a> {
    values: Vec<(u32, &'a [u8])>,
    code_page: u16,
}

impl<'a> Set<'a> {
    fn parse(stream: &'a [u8], index: usize) -> Self {
        if index >= stream.size32(24) {
            return Self::default();
        }
        let set = stream.after(stream.size32(44 + 20 * index));
        let entries = set.after(8).as_chunks::<8>().0.iter().take(set.size32(4));
        let mut places: Vec<_> = entries.map(|entry| (entry.size32(4), entry.u32_at(0))).collect();
        places.sort_unstable();
        // Each value ends where the next begins, so that no bytes are read twice.
        let ends = places.iter().skip(1).map(|place| place.0).chain([usize::MAX]);
        let values = places.iter().zip(ends).map(|(&(at, id), end)| (id, set.part(at, end - at))).collect();
        let set = Self { values, code_page: 0 };
        Self { code_page: set.value(CODE_PAGE).u16_at(4), ..set }
    }

    fn value(&self, id: u32) -> &'a [u8] {
        self.values.iter().find(|value| value.0 == id).map_or(&[], |value| value.1)
    }

    fn decode(&self, bytes: &[u8]) -> String {
        if self.code_page == 1200 {
            return utf16_to_nul(bytes);
        }
        let encoding = Encoding::for_code_page(self.code_page.into()).unwrap_or(Encoding::WINDOWS_1252);
        encoding.decode_lossy(to_nul(bytes)).into_owned()
    }

    fn spell(&self, value: &[u8]) -> Option<String> {
        Some(match value.u16_at(0) {
            SHORT => value.i16_at(4).to_string(),
            3 | 22 => value.i32_at(4).to_string(),
            5 => f64::from_le_bytes(*value.after(4).first_chunk()?).to_string(),
            11 => (value.u16_at(4) != 0).to_string(),
            19 | 23 => value.u32_at(4).to_string(),
            8 | TEXT => self.decode(value.part(8, value.size32(4))),
            31 => utf16_to_nul(value.part(8, 2 * value.size32(4))),
            _ => time(value)?.to_string(),
        })
    }

    fn text(&self, id: u32) -> String {
        self.spell(self.value(id)).unwrap_or_default().trim().to_owned()
    }

    fn names(&self) -> FxHashMap<u32, String> {
        let mut rest = self.value(NAMES);
        let count = take(&mut rest, 4).size32(0);
        let next = || {
            let head = rest.split_off(..8)?;
            let size = if self.code_page == 1200 { (2 * head.size32(4)).next_multiple_of(4) } else { head.size32(4) };
            Some((head.u32_at(0), self.decode(take(&mut rest, size))))
        };
        std::iter::from_fn(next).take(count).collect()
    }
}

fn time(value: &[u8]) -> Option<Timestamp> {
    let seconds = i64::from_le_bytes(*value.after(4).first_chunk()?) / TICKS_PER_SECOND;
    // A time in 1601 stands for none.
    let is_set = value.u16_at(0) == TIME && seconds > 366 * 86_400;
    Timestamp::from_unix(seconds - SECONDS_FROM_1601_TO_1970).filter(|_| is_set)
}

pub(crate) fn read(summary: &[u8], document: &[u8]) -> Properties {
    let (summary, custom, document) = (Set::parse(summary, 0), Set::parse(document, 1), Set::parse(document, 0));
    let mut properties = Properties::default();
    [properties.title, properties.subject, properties.author, properties.comment, properties.editor] =
        [2, 3, 4, 6, 8].map(|id| summary.text(id));
    properties.set_keywords(&summary.text(5));
    [properties.created, properties.modified] = [12, 13].map(|id| time(summary.value(id)));
    [properties.category, properties.manager, properties.company] = [2, 14, 15].map(|id| document.text(id));
    let mut names = custom.names();
    for &(id, value) in custom.values.iter().filter(|value| value.0 > CODE_PAGE) {
        match names.remove(&id).zip(custom.spell(value)) {
            Some((name, value)) if name == COPYRIGHT => properties.copyright = value,
            Some((name, value)) if !name.starts_with("_PID_") => properties.custom.push((name, value)),
            _ => {}
        }
    }
    properties
}

type Values = Vec<(u32, Vec<u8>)>;

fn texts(texts: impl IntoIterator<Item = (u32, impl AsRef<str>)>) -> Values {
    let value = |text: &str| {
        let mut value = Vec::new();
        value.u32(TEXT.into()).size32(text.len() + 1).bytes(text.as_bytes()).u8(0);
        value
    };
    texts.into_iter().map(|(id, text)| (id, value(text.as_ref()))).collect()
}

fn stream(sets: Vec<(&[u8], Values)>) -> Vec<u8> {
    let (mut stream, mut body) = (Vec::new(), Vec::new());
    let start = 28 + 20 * sets.len();
    stream.u16(0xfffe).u16(0).u32(0x0002_0105).zeros(16).size32(sets.len());
    for (kind, mut values) in sets {
        stream.bytes(kind).size32(start + body.len());
        values.push((CODE_PAGE, [SHORT, 0, 65001].map(u16::to_le_bytes).concat()));
        values.sort_by_key(|value| value.0);
        let (mut places, mut content) = (Vec::new(), Vec::new());
        for (id, value) in &values {
            places.u32(*id).size32(8 + 8 * values.len() + content.len());
            pad(content.bytes(value), 4);
        }
        body.size32(8 + places.len() + content.len()).size32(values.len()).bytes(&places).bytes(&content);
    }
    [stream, body].concat()
}

pub(crate) fn summary_stream(properties: &Properties) -> Vec<u8> {
    let Properties { title, subject, author, comment, editor, .. } = properties;
    let keywords = properties.keywords.join(", ");
    let all = [(2, title), (3, subject), (4, author), (5, &keywords), (6, comment), (8, editor)];
    let mut values = texts(all.into_iter().filter(|(_, text)| !text.is_empty()));
    for (id, moment) in [(12, properties.created), (13, properties.modified)] {
        let ticks = moment.map(|moment| (moment.unix() + SECONDS_FROM_1601_TO_1970).max(0) * TICKS_PER_SECOND);
        values.extend(ticks.map(|ticks| (id, [&u32::from(TIME).to_le_bytes()[..], &ticks.to_le_bytes()].concat())));
    }
    stream(vec![(SUMMARY_SET, values)])
}

pub(crate) fn document_stream(properties: &Properties, report: &mut Report) -> Vec<u8> {
    let all = [(2, &properties.category), (14, &properties.manager), (15, &properties.company)];
    let mut sets = vec![(DOCUMENT_SET, texts(all.into_iter().filter(|(_, text)| !text.is_empty())))];
    let kept = custom(properties, |name| clip(name, 255), report);
    if !kept.is_empty() {
        let mut names = Vec::new();
        names.size32(kept.len());
        for (id, (name, _)) in (2..).zip(&kept) {
            names.u32(id).size32(name.len() + 1).bytes(name.as_bytes()).u8(0);
        }
        let mut values = texts((2..).zip(kept.iter().map(|(_, value)| *value)));
        values.push((NAMES, names));
        sets.push((CUSTOM_SET, values));
    }
    stream(sets)
}
