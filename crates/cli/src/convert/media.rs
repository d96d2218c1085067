//! Tells pictures, films and the like by their first bytes, so that a folder's largest files are never read.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// No text starts with one of these, and no document that docarc reads.
const SIGNATURES: &[&[u8]] = &[
    b"\x89PNG",
    b"\xFF\xD8\xFF",
    b"GIF87a",
    b"GIF89a",
    b"II*\0",
    b"MM\0*",
    b"8BPS\0",
    b"%PDF-",
    b"OggS\0",
    b"fLaC\0",
    b"ID3\x03",
    b"ID3\x04",
    b"\x1A\x45\xDF\xA3",
    b"\x1F\x8B\x08",
    b"\x28\xB5\x2F\xFD",
    b"\xFD7zXZ\0",
    b"7z\xBC\xAF",
    b"Rar!\x1A",
    b"\x7FELF",
    b"\xCF\xFA\xED\xFE",
    b"MZ\x90\0",
    b"SQLite format 3\0",
];

/// Spreadsheets, slides and drawings come in the same containers as documents, and so look like damaged ones.
pub(super) fn is_named_as_other_office_file(path: &Path) -> bool {
    const EXTENSIONS: &str = "xls xlsb xlsm xlsx xlt xltx pot potx pps ppsx ppt pptm pptx vsd vsdx ods odp odg odf odb";
    path.extension().is_some_and(|own| EXTENSIONS.split(' ').any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub(super) fn is_media(path: &Path) -> bool {
    let mut start = [0; 16];
    if File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_err() {
        return false;
    }
    let is_film = start.starts_with(b"\0\0") && &start[4..8] == b"ftyp";
    let is_riff = start.starts_with(b"RIFF") && matches!(&start[8..12], b"WAVE" | b"AVI " | b"WEBP");
    is_film || is_riff || SIGNATURES.iter().any(|signature| start.starts_with(signature))
}
