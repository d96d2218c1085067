//! Plain text that is too long to be held in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use docarc_codec::{Output, ReadOptions, Report, Result, Source, WriteOptions};
use docarc_model::TextOrigin;
use docarc_store::{Loader, Staged};

use crate::{PendingSave, Registry, carriers};

/// As much of a file's start as any format is recognised by.
const HEAD: u64 = 64 << 10;
/// As much around the first telling byte as an encoding is detected by.
const WINDOW: u64 = 272 << 10;
const LEAD_IN: u64 = 1 << 10;

/// A file of plain text that changes its encoding and line ends piece by piece, in a few megabytes of memory.
/// The result is that of opening it and writing it as `txt`.
#[derive(Debug)]
pub struct LongText {
    file: File,
    origin: TextOrigin,
    reading: ReadOptions,
    warnings: Report,
}

impl Registry {
    /// Opens a file as a [`LongText`]. `None` if it is short or anything but plain text: open it as usual then.
    pub fn open_long_text(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Option<LongText> {
        let path = path.as_ref();
        // Opening a pipe would take its content from the reader that follows.
        path.metadata().ok().filter(|found| found.is_file() && found.len() >= LongText::SHORTEST)?;
        let file = File::open(path).ok()?;
        let sample = Loader::default().surround(path, sample(&file, options).ok()?, &options.limits);
        self.judge(file, &sample, options)
    }

    /// Like [`open_long_text`](Self::open_long_text), for a file without a name. It moves the file's position.
    pub fn read_long_text(&self, file: &File, options: &ReadOptions) -> Option<LongText> {
        let sample = Source::new("", sample(file, options).ok()?);
        self.judge(file.try_clone().ok()?, &sample, options)
    }

    fn judge(&self, file: File, sample: &Source, options: &ReadOptions) -> Option<LongText> {
        options.limits.check_input(file.metadata().ok()?.len()).ok()?;
        let is_bare = carriers::unwrap(self, sample, options, &mut Report::new()).ok()?.carrier.is_none();
        if !is_bare || sample.fork_damage.is_some() || self.choose(sample, options).ok()?.name != "txt" {
            return None;
        }
        let opened = self.read(sample, options).ok()?;
        let mut warnings = Report::new();
        opened.report.warnings().iter().for_each(|warning| warnings.warn(warning));
        Some(LongText { file, origin: opened.document.origin?, reading: options.clone(), warnings })
    }
}

impl LongText {
    /// The size in bytes below which a file is read whole.
    pub const SHORTEST: u64 = 4 << 20;

    /// Writes the text to a stream, which may have been given a part of it when an error comes.
    pub fn write(&mut self, stream: &mut dyn io::Write, options: &WriteOptions) -> Result<Report> {
        self.write_output(&mut Output::stream(stream), options)
    }

    /// Writes the text beside `path`, ready to take its place.
    pub fn prepare_save(&mut self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<PendingSave> {
        let mut report = Report::new();
        let write = |output: &mut Output<'_>| self.write_output(output, options).map(|written| report = written);
        Ok(PendingSave { staged: Staged::write(path.as_ref(), write)?, report })
    }

    fn write_output(&mut self, output: &mut Output<'_>, options: &WriteOptions) -> Result<Report> {
        let mark = if self.origin.bom { self.origin.encoding.mark() } else { &[] };
        self.file.seek(SeekFrom::Start(mark.len() as u64))?;
        let mut report = self.warnings.clone();
        docarc_text::transcode(&mut self.file, &self.origin, (&self.reading, options), output, &mut report)?;
        Ok(report)
    }
}

/// The file's start, and the part where it first shows its encoding.
fn sample(mut file: &File, options: &ReadOptions) -> io::Result<Vec<u8>> {
    let telling = if options.encoding.is_some() { 0 } else { first_telling_byte(file)?.unwrap_or(0) };
    let mut sample = Vec::new();
    for (start, length) in [(0, HEAD), (telling.saturating_sub(LEAD_IN).max(HEAD), WINDOW)] {
        file.seek(SeekFrom::Start(start))?;
        file.take(length).read_to_end(&mut sample)?;
    }
    Ok(sample)
}

/// The place of the first byte that is not ASCII, or is the escape of ISO 2022, or the zero of wide Unicode.
fn first_telling_byte(mut file: &File) -> io::Result<Option<u64>> {
    let tells = |byte: &u8| !byte.is_ascii() | matches!(byte, 0 | 0x1B);
    file.rewind()?;
    let (mut reader, mut passed) = (BufReader::with_capacity(HEAD as usize, file), 0);
    while let bytes @ [_, ..] = reader.fill_buf()? {
        // Without an early exit, the first look is vectorised.
        if bytes.iter().fold(false, |any, byte| any | tells(byte)) {
            return Ok(bytes.iter().position(tells).map(|at| passed + at as u64));
        }
        let length = bytes.len();
        reader.consume(length);
        passed += length as u64;
    }
    Ok(None)
}
