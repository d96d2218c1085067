//! SimpleText, TeachText and Tex-Edit.

use docarc_codec::{Confidence, LossKind, ReadOptions, Reader, Report, Result, Source};
use docarc_encoding::{Detector, Evidence};
use docarc_forks::ResourceFork;
use docarc_model::Document;

use crate::pictures;
use crate::styled::{Run, StyledText};

const FIRST_PICTURE: i16 = 1000;
/// SimpleText's, and Tex-Edit's.
const STYLE_IDS: [i16; 2] = [128, 1000];
const READ_ONLY: [u8; 4] = *b"ttro";

pub(crate) struct SimpleText;

impl Reader for SimpleText {
    fn recognize(&self, source: &Source) -> Confidence {
        let is_text = source.file_type.is_none_or(|kind| [*b"TEXT", *b"sEXT", READ_ONLY].contains(&kind));
        // Jedit's resources are its own, whatever their names.
        if !is_text || source.creator == Some(*b"JEDT") {
            return Confidence::No;
        }
        let fork = ResourceFork::read(&source.resource_fork);
        let is_styled = styles(&fork).is_some() || fork.get(b"PICT", FIRST_PICTURE).is_some();
        let is_own = is_styled || source.file_type == Some(READ_ONLY);
        if is_own && (source.file_type.is_some() || !source.bytes.contains(&0)) {
            Confidence::Certain
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let fork = crate::open_fork(source, report);
        let mut text = StyledText { text: &source.bytes, ..StyledText::default() };
        text.runs = Run::read_all(styles(&fork).unwrap_or_default(), u16::from_be_bytes, report);
        let found =
            source.text_encoding.as_deref().map(|name| Detector::new().with_attribute(Some(name)).detect(text.text));
        text.encoding = found.filter(|found| found.evidence == Evidence::Attribute).map(|found| found.encoding);
        for resource in fork.of_kind(b"PICT") {
            match usize::try_from(resource.id.saturating_sub(FIRST_PICTURE)) {
                Ok(index) => drop(text.anchored.insert(index, pictures::attachment(resource.data, index + 1, report))),
                Err(_) => report.lose(LossKind::Attachment, "pictures that the text does not show"),
            }
        }
        let first = text.anchored.last_key_value().map_or(1, |(index, _)| index + 2);
        let objects = pictures::in_soup(fork.of_kind(b"SOUP").next().map_or(&[], |soup| soup.data), report);
        for (number, (offset, data)) in (first..).zip(objects) {
            text.inline.insert(offset, pictures::attachment(data, number, report));
        }
        report.lose_many(LossKind::Object, "sounds", fork.of_kind(b"snd ").count() as u64);
        if source.resource_fork.is_empty() {
            report.warn("the file has no resource fork, so any styles and pictures that it had are gone");
        }
        let mut document = text.read(options, report)?;
        document.properties.read_only = source.file_type == Some(READ_ONLY);
        Ok(document)
    }
}

fn styles<'a>(fork: &ResourceFork<'a>) -> Option<&'a [u8]> {
    STYLE_IDS.iter().find_map(|&id| fork.get(b"styl", id)).map(|resource| resource.data)
}
