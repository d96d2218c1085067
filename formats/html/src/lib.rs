//! Reads and writes HTML.
//!
//! Reading parses a page as browsers do, applies its style sheets, and resolves the result into the model.
//! Writing gives one semantic page that looks like the document.

mod attachments;
mod css;
mod dom;
#[doc(hidden)]
pub mod properties;
mod read;
#[doc(hidden)]
pub mod shapes;
mod sniff;
mod write;

#[doc(hidden)]
pub use attachments::{AttachmentLink, AttachmentLinks};
use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;
pub use read::Page;
#[doc(hidden)]
pub use {
    read::resources::as_base, read::resources::join as join_url, sniff::declared_encoding, sniff::has_more_attributes,
};

/// HTML and XHTML.
pub const FORMAT: Format =
    Format::new("html", "HTML web page", &["html", "htm", "xhtml"], Shape::Text).with_reader(&Html).with_writer(&Html);

struct Html;

impl Reader for Html {
    fn recognize(&self, source: &Source) -> Confidence {
        sniff::recognize(source)
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read_at(source, None, options, report)
    }
}

impl Writer for Html {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        write::write(document, options, output, report)
    }
}

/// Decodes and reads a page that was served from `url`. See [`Page::url`].
pub fn read_at(source: &Source, url: Option<&str>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let declared = sniff::declared_encoding(&source.bytes);
    let encoding = declared.map(|declared| sniff::believed_encoding(source, declared, options));
    let decoded = docarc_codec::text::decode(source, encoding, options, report)?;
    if let Some(declared) = declared.filter(|_| encoding != declared && encoding == Some(decoded.origin.encoding)) {
        report.warn(format!(
            "read as {}, though the page says {declared}; choose with --input-encoding",
            decoded.origin.encoding
        ));
    }
    let mut page = Page::new(&decoded.text);
    (page.url, page.neighbours) = (url, source.neighbours.as_deref());
    let mut document = page.read(&options.limits, report)?;
    document.origin = Some(decoded.origin);
    Ok(document)
}
