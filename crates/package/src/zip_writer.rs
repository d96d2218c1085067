//! Writes a zip file without dates, so that equal content gives equal bytes.

use std::io::{self, Cursor, Write};

use docarc_codec::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// A zip file being built in memory.
pub struct ZipBuilder(ZipWriter<Cursor<Vec<u8>>>);

impl Default for ZipBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl ZipBuilder {
    /// Compresses XML nearly as well as the default level, in a third of the time.
    const LEVEL: i64 = 2;

    /// An empty file.
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    /// Adds a member as it is.
    pub fn store(&mut self, name: &str, content: &[u8]) -> Result<()> {
        self.start(name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored))?;
        self.append(content)
    }

    /// Adds a compressed member. [`append`](Self::append) can add to it.
    pub fn deflate(&mut self, name: &str, content: &[u8]) -> Result<()> {
        let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
        self.start(name, options.compression_level(Some(Self::LEVEL)))?;
        self.append(content)
    }

    /// Adds to the last member.
    pub fn append(&mut self, content: &[u8]) -> Result<()> {
        Ok(self.0.write_all(content)?)
    }

    /// The whole file.
    pub fn finish(self) -> Result<Vec<u8>> {
        Ok(self.0.finish().map_err(io::Error::from)?.into_inner())
    }

    fn start(&mut self, name: &str, options: SimpleFileOptions) -> Result<()> {
        Ok(self.0.start_file(name, options).map_err(io::Error::from)?)
    }
}
