//! Zip packages, OLE compound files and XML, read within limits and written the same way every time. Internal to docarc.

pub mod ole;
mod ole_stream;
mod xml_reader;
mod xml_tokens;
mod xml_writer;
mod zip_reader;
mod zip_writer;

pub use xml_reader::{Element, Node, Xml, XmlText};
pub use xml_writer::XmlWriter;
pub use zip_reader::{Zip, is_zip};
pub use zip_writer::ZipBuilder;
