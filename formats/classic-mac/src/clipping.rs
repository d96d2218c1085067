//! Text clippings: one text in several flavours, in a property list or in resources.

use docarc_archive::plist::{Plist, Value};
use docarc_codec::{
    Confidence, Error, ErrorKind, Format, LossKind, Output, ReadOptions, Reader, Report, Result, Source, WriteOptions,
    Writer,
};
use docarc_encoding::Encoding;
use docarc_forks::ResourceFork;
use docarc_model::{CharStyleId, Document, Inline, Paragraph};
use docarc_webarchive::plists;

use crate::pictures;
use crate::styled::{Run, StyledText};

const BY_NAME: &str = "UTI-Data";
const BY_CODE: &str = "OSType-Data";
const RESOURCE_ID: i16 = 256;

/// A flavour's name in a property list, and its code there or in a resource fork.
type Flavour = (&'static str, &'static str);

const RTFD: Flavour = ("com.apple.flat-rtfd", "rtfd");
const RTF: Flavour = ("public.rtf", "RTF ");
const UTF_8: Flavour = ("public.utf8-plain-text", "utf8");
const UTF_16: Flavour = ("public.utf16-plain-text", "utxt");
const MARKED_UTF_16: Flavour = ("public.utf16-external-plain-text", "ut16");
const MAC_TEXT: Flavour = ("com.apple.traditional-mac-plain-text", "TEXT");
const STYLES: Flavour = ("", "styl");
const PICTURE: Flavour = ("com.apple.pict", "PICT");
/// The richest first: those that hold pictures, then those that hold only styles.
const RICH: [(Flavour, Format); 4] = [
    (RTFD, docarc_rtf::RTFD),
    (("com.apple.webarchive", "weba"), docarc_webarchive::FORMAT),
    (RTF, docarc_rtf::RTF),
    (("public.html", "HTML"), docarc_html::FORMAT),
];

pub(crate) struct Clipping;

enum Flavours<'a> {
    /// Little-endian.
    List(Box<Plist>),
    /// Big-endian.
    Resources(ResourceFork<'a>),
}

impl Flavours<'_> {
    fn get(&self, (name, code): Flavour) -> Option<&[u8]> {
        let found = match self {
            Self::List(list) => [(BY_NAME, name), (BY_CODE, code)]
                .into_iter()
                .find_map(|(table, key)| plists::bytes(list, list.get(list.get(list.root(), table)?, key)?)),
            Self::Resources(fork) => fork.get(code.as_bytes().first_chunk()?, RESOURCE_ID).map(|found| found.data),
        };
        found.filter(|bytes| !bytes.is_empty())
    }

    fn read_rich(&self, options: &ReadOptions, report: &mut Report) -> Result<Option<Document>> {
        for (flavour, format) in RICH {
            let Some(bytes) = self.get(flavour) else { continue };
            let mut own = Report::new();
            match read_as(format, Source::new("", bytes), options, &mut own) {
                Ok(document) => {
                    report.merge(own);
                    return Ok(Some(document));
                }
                Err(error) if error.kind() == ErrorKind::OverLimit => return Err(error),
                Err(_) => report.lose(LossKind::Damage, format!("the clipping's {} flavour", format.name)),
            }
        }
        Ok(None)
    }

    fn read_unicode(&self, options: &ReadOptions, report: &mut Report) -> Result<Option<Document>> {
        let native = if matches!(self, Self::List(_)) { Encoding::UTF_16LE } else { Encoding::UTF_16BE };
        let flavours = [(UTF_8, Encoding::UTF_8), (MARKED_UTF_16, Encoding::UTF_16BE), (UTF_16, native)];
        let found = flavours.into_iter().find_map(|(flavour, encoding)| Some((self.get(flavour)?, encoding)));
        let Some((bytes, encoding)) = found else { return Ok(None) };
        let mut options = options.clone();
        options.encoding = Some(encoding);
        read_as(docarc_text::FORMAT, Source::new("", bytes), &options, report).map(Some)
    }

    fn read_plain(&self, options: &ReadOptions, report: &mut Report) -> Result<Option<Document>> {
        let unicode = self.read_unicode(options, report)?;
        let Some(text) = self.get(MAC_TEXT).filter(|_| unicode.is_none() || self.get(STYLES).is_some()) else {
            return Ok(unicode);
        };
        let word = if matches!(self, Self::List(_)) { u16::from_le_bytes } else { u16::from_be_bytes };
        let runs = Run::read_all(self.get(STYLES).unwrap_or_default(), word, report);
        let styled = StyledText { text, runs, ..StyledText::default() }.read(options, report)?;
        // The styles belong to the Mac text, which stops at the first character that it cannot hold.
        let differs =
            |other: &Document| other.paragraphs().map(Paragraph::text).ne(styled.paragraphs().map(Paragraph::text));
        let unicode = unicode.filter(differs);
        report.lose_many(LossKind::Formatting, "styles that fit only part of the text", unicode.is_some().into());
        Ok(unicode.or(Some(styled)))
    }

    fn read_picture(&self, report: &mut Report) -> Option<Document> {
        let (mut document, mut paragraph) = (Document::new(), Paragraph::default());
        let id = document.add_attachment(pictures::attachment(self.get(PICTURE)?, 1, report));
        paragraph.push_inline(Inline::Attachment(id), CharStyleId::DEFAULT);
        document.body.push(paragraph.into());
        Some(document)
    }
}

impl Reader for Clipping {
    fn recognize(&self, source: &Source) -> Confidence {
        let extensions = crate::CLIPPING.extensions;
        if !source.bytes.is_empty() {
            return plists::recognize(source, &[BY_NAME, BY_CODE], extensions);
        }
        let is_dragged = ResourceFork::read(&source.resource_fork).of_kind(b"drag").next().is_some();
        if is_dragged || source.file_type == Some(*b"clpt") || source.has_extension(extensions) {
            Confidence::Certain
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let flavours = match (source.bytes.is_empty(), source.resource_fork.is_empty()) {
            (true, true) => {
                return Err(Error::malformed(
                    "the file is empty: its text was in its resource fork, which has been lost",
                )
                .with_hint("look for a file with ._ before this name, or zip the original in the Finder"));
            }
            (true, false) => Flavours::Resources(crate::open_fork(source, report)),
            (false, _) => Flavours::List(Box::new(plists::open(&source.bytes, &options.limits, report)?)),
        };
        let text = match flavours.read_rich(options, report)? {
            None => flavours.read_plain(options, report)?,
            rich => rich,
        };
        let is_blank = matches!(&flavours, Flavours::List(list) if list.get(list.root(), BY_NAME)
            .and_then(|table| list.string(list.get(table, UTF_8.0)?)) == Some(""));
        let document = text.or_else(|| flavours.read_picture(report)).or_else(|| is_blank.then(Document::new));
        let mut document = document.ok_or_else(|| Error::malformed("the clipping holds no text that can be read"))?;
        document.origin = None;
        Ok(document)
    }
}

impl Writer for Clipping {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        // Only the richest flavour's losses are the clipping's. Apple's programs see pictures only in RTFD.
        let (has_files, ignored) = (!document.attachments.is_empty(), &mut Report::new());
        let rtfd = has_files.then(|| write_as(docarc_rtf::RTFD, document, report)).transpose()?;
        let rtf = write_as(docarc_rtf::RTF, document, if has_files { &mut *ignored } else { report })?;
        let text = write_as(docarc_text::FORMAT, document, ignored)?;
        let text = String::from_utf8_lossy(text.strip_suffix(b"\n").unwrap_or(&text));
        let units: Vec<_> = text.replace('\n', "\r").encode_utf16().flat_map(u16::to_le_bytes).collect();

        let rtf = str::from_utf8(&rtf).map_or(Value::Data(&rtf), Value::String);
        let mut flavours = Vec::from_iter(rtfd.as_deref().map(|bytes| (RTFD.0, Value::Data(bytes))));
        flavours.extend([(RTF.0, rtf), (UTF_16.0, Value::Data(&units)), (UTF_8.0, Value::String(&text))]);
        let mut list = Plist::new();
        let table = plists::add_dictionary(&mut list, &flavours)?;
        output.write(&plists::finish(list, &[(BY_NAME, table)])?)
    }
}

fn read_as(format: Format, source: Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let reader = format.reader.ok_or_else(|| Error::unsupported(format!("{} cannot be read", format.name)))?;
    reader.read(&source, options, report)
}

fn write_as(format: Format, document: &Document, report: &mut Report) -> Result<Vec<u8>> {
    let writer = format.writer.ok_or_else(|| Error::unsupported(format!("{} cannot be written", format.name)))?;
    let mut bytes = Vec::new();
    writer.write(document, &WriteOptions::default(), &mut Output::stream(&mut bytes), report)?;
    Ok(bytes)
}
