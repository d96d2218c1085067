//! Lays documents out on pages and writes PDF. Internal to docarc.
//!
//! `text` makes lines of shaped words, `layout` stacks them into a `flow`, `pages` cuts that into pages, and `paint`
//! draws those. Unlike other formats, this one reads files: the installed fonts.

mod flow;
mod fonts;
mod geometry;
mod layout;
mod metafile;
mod pages;
mod paint;
#[cfg(test)]
mod tests;
mod text;

use docarc_codec::{Format, Output, Report, Result, Shape, WriteOptions, Writer};
use docarc_kit::features::{Feature, report_lacking};
use docarc_model::Document;
use layout::Typesetter;

/// Portable Document Format.
pub const FORMAT: Format = Format::new("pdf", "PDF", &["pdf"], Shape::Binary).with_writer(&PdfWriter);

struct PdfWriter;

impl Writer for PdfWriter {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let mut setter = Typesetter::new(document, &options.pdf, output.name())?;
        let mut book = setter.book();
        if setter.fields.depend_on_pages() {
            let pages = pages::paginate(&book, &setter)?;
            setter.fields.learn(&pages);
            book = setter.book();
        }
        report_lacking(document, &[Feature::Comments, Feature::CustomProperties, Feature::UnknownData], report);
        report.merge(std::mem::take(&mut setter.report));
        let pages = pages::paginate(&book, &setter)?;
        output.write(&paint::paint(&mut setter, &book, &pages, report)?)
    }
}
