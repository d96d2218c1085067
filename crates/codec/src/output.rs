//! Where a writer puts its result.

use std::io;

use docarc_model::Bytes;

use crate::Result;

/// A stream for the main file, and the files that go with it.
pub struct Output<'a> {
    stream: &'a mut dyn io::Write,
    name: Option<String>,
    files: Vec<(String, Bytes)>,
    folder: bool,
}

impl<'a> Output<'a> {
    /// An output that can hold only one stream of bytes, such as a pipe.
    pub fn stream(stream: &'a mut dyn io::Write) -> Self {
        Self { stream, name: None, files: Vec::new(), folder: false }
    }

    /// An output that will be stored under a file name, so that it can be a folder or have files beside it.
    pub fn named(stream: &'a mut dyn io::Write, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::stream(stream) }
    }

    /// The name under which it will be stored. Without one, a writer must put everything in the stream.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Appends to the main file. Nothing is buffered here, so write large pieces.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.stream.write_all(bytes)?)
    }

    /// Adds a file beside the main one, or in the folder, at a relative path with `/` separators.
    pub fn add_file(&mut self, relative_path: String, content: Bytes) {
        self.files.push((relative_path, content));
    }

    /// Makes the output a folder that holds the added files, with no main file.
    pub fn make_folder(&mut self) {
        self.folder = true;
    }

    /// Whether the writer made it a folder.
    pub fn is_folder(&self) -> bool {
        self.folder
    }

    /// The added files.
    pub fn into_files(self) -> Vec<(String, Bytes)> {
        self.files
    }
}

impl io::Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
