//! Zip packages, read within limits and written the same way every time. Internal to docarc.

mod zip_reader;
mod zip_writer;

pub use zip_reader::{Stream, Zip, is_zip};
pub use zip_writer::ZipBuilder;
