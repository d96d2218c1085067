//! The `.docarc` format: the whole model in a keyed archive. `docs/native-format.md` lists its classes and keys.
//!
//! ```
//! use docarc_archive::{Decoder, Encoder, Form};
//! use docarc_model::{Document, Paragraph};
//!
//! let mut document = Document::new();
//! document.body.push(Paragraph::plain("Agenda").into());
//!
//! // A document can also be one value among others in an archive, such as a backup.
//! let mut encoder = Encoder::new();
//! encoder.put("path", "agenda.rtf")?;
//! encoder.put_with("document", |encoder| docarc_native::encode(&document, encoder))?;
//! let decoder = Decoder::new(&encoder.finish(Form::Binary)?)?;
//! assert_eq!(docarc_native::decode(decoder.get("document")?)?, document);
//! # Ok::<(), docarc_archive::Error>(())
//! ```

mod blocks;
mod classes;
mod document;
mod field;
mod file;
mod reading;
mod record;
mod runs;
mod unknown;
mod words;
mod writing;

use docarc_archive::{Encoded, Encoder, Item, Result};
use docarc_codec::{Format, Shape};
use docarc_model::Document;

use crate::reading::Reading;

/// The native format. It is written as a binary property list, and read from XML too.
pub const FORMAT: Format = Format::new("docarc", "docarc document", &["docarc"], Shape::Binary)
    .with_reader(&file::Native)
    .with_writer(&file::Native);

/// Encodes a valid document as one object of an archive.
pub fn encode(document: &Document, encoder: &mut Encoder) -> Result<Encoded> {
    document::write(document, encoder)
}

/// Decodes and validates a document that [`encode`] wrote.
pub fn decode(item: Item) -> Result<Document> {
    document::read(item, &mut Reading::new(false))
}
