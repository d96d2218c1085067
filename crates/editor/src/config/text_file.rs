//! Settings, scripts and word lists, however they were saved.

use std::io::{self, Read};
use std::path::Path;

use docarc::Existing;
use docarc::encoding::{Detection, Detector, Encoding, Evidence, JapaneseOptions, LineEnd};
use docarc_store::Staged;

const MOST_BYTES: u64 = 16 << 20;
/// With fewer bytes beyond ASCII, even a code page without a close rival is often the wrong one.
const TELLING_BYTES: usize = 16;

/// A small file of text, and the way that it is stored.
pub(crate) struct TextFile {
    /// With LF for each line end.
    pub(crate) text: String,
    /// Why the text may not be what its author wrote.
    pub(crate) doubt: Option<String>,
    is_damaged: bool,
    encoding: Encoding,
    has_mark: bool,
    line_end: LineEnd,
}

fn is_guess(detection: &Detection, bytes: &[u8]) -> bool {
    let telling = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    detection.evidence == Evidence::Content
        && !detection.encoding.is_unicode()
        && (detection.close_call.is_some() || (1..TELLING_BYTES).contains(&telling))
}

impl TextFile {
    pub(crate) fn new(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            doubt: None,
            is_damaged: false,
            encoding: Encoding::UTF_8,
            has_mark: false,
            line_end: LineEnd::Lf,
        }
    }

    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        Self::read(std::fs::File::open(path)?)
    }

    pub(crate) fn read(source: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if source.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES {
            return Err(io::Error::other("it is over 16 MiB"));
        }
        let is_utf8 = std::str::from_utf8(&bytes).is_ok() && !bytes.contains(&0) && !bytes.contains(&0x1b);
        let detection = (!is_utf8).then(|| Detector::new().detect(&bytes));
        if detection.as_ref().is_some_and(|detection| detection.binary) {
            return Err(io::Error::other("it is not text"));
        }
        let encoding = detection.as_ref().map_or(Encoding::UTF_8, |detection| detection.encoding);
        let (decoded, malformed) = encoding.decode_with(&bytes, &JapaneseOptions::default());
        let is_damaged = malformed > 0;
        let doubt = match is_damaged {
            true => Some(format!("some bytes are not {encoding}, and were read as U+FFFD")),
            false => detection
                .filter(|detection| is_guess(detection, &bytes))
                .map(|_| format!("read as {encoding}, which is a guess; save it as UTF-8")),
        };
        Ok(Self {
            text: decoded.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"),
            doubt,
            is_damaged,
            encoding,
            has_mark: decoded.starts_with('\u{feff}'),
            line_end: LineEnd::detect(&decoded).unwrap_or(LineEnd::Lf),
        })
    }

    /// Stores it as it was found, or in UTF-8 if its encoding cannot hold what was added.
    pub(crate) fn save(&self, path: &Path) -> docarc::Result<()> {
        if self.is_damaged {
            let cause = format!("some bytes are not {}, and would be lost", self.encoding);
            return Err(docarc::Error::malformed(cause).in_file(path.display()));
        }
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", self.text.replace('\n', self.line_end.as_str()));
        let bytes = self.encoding.encode(&text).unwrap_or(text.as_bytes().into());
        path.parent().into_iter().try_for_each(std::fs::create_dir_all)?;
        Staged::write(path, |output| output.write(&bytes))?.commit(Existing::ReplaceTarget)
    }
}
