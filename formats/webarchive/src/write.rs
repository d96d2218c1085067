//! Writes the document as a page, with its pictures as resources.

use docarc_archive::plist::{Plist, Value};
use docarc_codec::{Error, Output, PictureMode, Report, Result, WriteOptions};
use docarc_model::Document;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::archive::{DATA, ENCODING, FRAME_NAME, MAIN, MEDIA_TYPE, SUBRESOURCES, URL};
use crate::plists;

const PAGE: &str = "index.html";
const IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'/');

pub(crate) fn write(document: &Document, options: &WriteOptions, report: &mut Report) -> Result<Vec<u8>> {
    let mut own = WriteOptions::default();
    (own.pictures, own.html) = (PictureMode::Files, options.html);
    let mut page = Vec::new();
    let mut output = Output::named(&mut page, PAGE);
    let writer = docarc_html::FORMAT.writer.ok_or_else(|| Error::unsupported("HTML cannot be written"))?;
    writer.write(document, &own, &mut output, report)?;

    let mut list = Plist::new();
    let mut resources = Vec::new();
    for (path, content) in output.into_files() {
        let (url, media_type) = (url_of(&path), docarc_picture::media_type(&content, &path));
        let entries =
            [(DATA, Value::Data(&content)), (MEDIA_TYPE, Value::String(media_type)), (URL, Value::String(&url))];
        resources.push(plists::add_dictionary(&mut list, &entries)?);
    }
    let url = url_of(PAGE);
    let strings = [(FRAME_NAME, ""), (MEDIA_TYPE, "text/html"), (ENCODING, "UTF-8"), (URL, &url)];
    let main = [&[(DATA, Value::Data(&page))][..], &strings.map(|(key, text)| (key, Value::String(text)))].concat();
    let mut entries = vec![(MAIN, plists::add_dictionary(&mut list, &main)?)];
    if !resources.is_empty() {
        entries.push((SUBRESOURCES, plists::add(&mut list, Value::Array(&resources))?));
    }
    plists::finish(list, &entries)
}

/// The Cocoa text system names its files so too.
fn url_of(path: &str) -> String {
    format!("file:///{}", utf8_percent_encode(path, IN_PATHS))
}
