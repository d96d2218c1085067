//! Writes OpenDocument 1.3. The text is written first, because it decides which automatic styles come before it.

mod automatic;
mod blocks;
mod lists;
mod meta;
mod named;
mod pages;
mod parts;
mod pictures;
mod properties;
mod runs;
mod tables;
#[cfg(test)]
mod tests;

use docarc_codec::{Output, Report, Result};
use docarc_kit::features::{Feature, report_lacking};
use docarc_kit::ranges::Ranges;
use docarc_model::{Document, Length};
use docarc_package::XmlWriter;

use self::automatic::Automatic;
use self::named::Named;
use crate::Form;

pub(crate) fn write(document: &Document, form: Form, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
    if matches!(form, Form::Flat) {
        docarc_kit::reuse::check_pictures(document)?;
    }
    report_lacking(document, &[Feature::Ligatures, Feature::BookmarkHierarchy, Feature::UnknownData], report);
    let named = Named::derive(document);
    let mut writer = Writer {
        document,
        form,
        report,
        named: &named,
        ranges: Ranges::of(document),
        xml: XmlWriter::default(),
        automatic: Automatic::new(""),
        pictures: Default::default(),
        lists: Default::default(),
        place: Place::default(),
        next_page: None,
        notes: [0; 2],
        serial: 0,
    };
    let pages = writer.body();
    let content = writer.take_part(Automatic::new("M"));
    writer.master_pages(&pages);
    let masters = writer.take_part(Automatic::new(""));
    let parts = parts::Parts { document, named: &named, content, masters, pictures: writer.pictures };
    match form {
        Form::Package => parts.write_package(output, report),
        Form::Flat => parts.write_flat(output, report),
    }
}

/// Where the blocks that are being written stand.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The width that a table can fill.
    room: Length,
    /// A comment holds only paragraphs and lists.
    in_comment: bool,
}

struct Writer<'a> {
    document: &'a Document,
    form: Form,
    report: &'a mut Report,
    named: &'a Named,
    ranges: Ranges,
    xml: XmlWriter,
    automatic: Automatic,
    pictures: pictures::Pictures,
    lists: lists::Begun,
    place: Place,
    /// The master page that the next block begins.
    next_page: Option<pages::NewPage>,
    /// How many footnotes and endnotes have been numbered.
    notes: [u64; 2],
    /// Makes the names of tables, frames, notes and sections unique.
    serial: u64,
}

/// Markup with the automatic styles that it uses.
struct Part {
    styles: String,
    markup: String,
}

impl Writer<'_> {
    fn take_part(&mut self, next: Automatic) -> Part {
        let styles = std::mem::replace(&mut self.automatic, next).finish(self.document, self.report);
        Part { styles, markup: std::mem::take(&mut self.xml).finish(self.report) }
    }

    fn unique_name(&mut self, kind: &str) -> String {
        self.serial += 1;
        format!("{kind}{}", self.serial)
    }
}
