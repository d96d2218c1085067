//! Reads documents, and writes what was read.

use docarc::encoding::Encoding;
use docarc::{ReadOptions, Registry, Source, WriteOptions};
use docarc_package::ZipBuilder;

use crate::{choose, limits, parts};

/// Detection costs more than most readers do, so most inputs get an encoding. `text` leaves it open.
pub(crate) fn options(data: &[u8], format: Option<&str>) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.format, options.limits) = (format.map(str::to_owned), limits());
    let labels = ["UTF-8", "UTF-8", "UTF-8", "windows-1252", "windows-1252", "Shift_JIS", ""];
    options.encoding = Encoding::for_label(choose::<&str>(data, &labels));
    options
}

/// Whatever a reader gives must be valid, and whatever a writer makes of that must open.
fn convert(data: &[u8], options: &ReadOptions) {
    let registry = Registry::new();
    let Ok(opened) = registry.read(&Source::new("", data), options) else { return };
    assert_eq!(opened.document.validate(), Ok(()));
    let formats = registry.formats().iter().filter(|format| format.writer.is_some() && format.reader.is_some());
    let format = choose(data, &formats.collect::<Vec<_>>()).name;
    let Ok((written, _)) = registry.write(&opened.document, format, &WriteOptions::default()) else { return };
    let mut options = ReadOptions::default();
    (options.format, options.encoding) = (Some(format.to_owned()), Encoding::for_label("UTF-8"));
    if let Err(error) = registry.read(&Source::new("", written), &options) {
        panic!("the {format} that was written does not open: {error}");
    }
}

/// A file of this format.
pub fn read(data: &[u8], format: &str) {
    convert(data, &options(data, Some(format)));
}

/// A file of whatever format it seems to be, in any carrier.
pub fn detected(data: &[u8]) {
    let mut options = options(data, None);
    options.salvage = true;
    convert(data, &options);
}

/// A zip file's members, each a part that starts with a line for its name.
pub fn package(data: &[u8], format: &str) {
    let mut zip = ZipBuilder::new();
    for part in parts(data) {
        let (name, content) = part.split_at(memchr::memchr(b'\n', part).map_or(0, |end| end + 1));
        if zip.store(String::from_utf8_lossy(name).trim(), content).is_err() {
            return;
        }
    }
    zip.finish().iter().for_each(|bytes| read(bytes, format));
}

/// A file that can also be converted with its own markup.
pub fn verbatim(data: &[u8], format: &str, target: &str) {
    read(data, format);
    let (source, options) = (Source::new("", data), options(data, Some(format)));
    let _ = Registry::new().convert_verbatim(&source, target, &options, &WriteOptions::default());
}

/// An Electric Pencil file, also as the pages that it printed.
pub fn pencil(data: &[u8]) {
    verbatim(data, "pencil", "txt");
    let mut options = options(data, Some("pencil"));
    options.print = Some(String::new());
    convert(data, &options);
}

/// Text in a detected encoding, and in the one that its first byte chooses. Kept, it must come back unchanged.
pub fn text(data: &[u8]) {
    let mut detecting = options(data, Some("txt"));
    detecting.encoding = None;
    convert(data, &detecting);
    let Some((&first, data)) = data.split_first() else { return };
    let mut reading = options(data, Some("txt"));
    reading.encoding = Some(Encoding::all()[usize::from(first) % Encoding::all().len()]);
    let (registry, mut writing) = (Registry::new(), WriteOptions::default());
    writing.encoding = docarc::Choice::Keep;
    if let Ok(opened) = registry.read(&Source::new("", data), &reading)
        && opened.carrier.is_none()
    {
        assert_eq!(registry.write(&opened.document, "txt", &writing).unwrap().0, data);
    }
}
