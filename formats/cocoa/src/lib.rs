//! Cocoa's attributed strings, in keyed archives, typedstreams and nibs. Internal to docarc.

mod lists;
mod read;
mod write;

use docarc_archive::Form;
use docarc_codec::{Confidence, Format, ReadOptions, Reader, Report, Result, Shape, Source};
use docarc_inspect::Kind;
use docarc_model::Document;

pub use read::{is_text, read_texts};

/// `NSKeyedArchiver`'s format, binary or XML. It is written as one `NSAttributedString`.
pub const KEYED: Format =
    Format::new("keyed", "Attributed string in a keyed archive (Apple)", &["archive", "plist"], Shape::Binary)
        .with_reader(&Archived::Keyed)
        .with_writer(&write::Keyed);

/// `NSArchiver`'s format, as in Messages' `attributedBody` and old nibs.
pub const TYPEDSTREAM: Format =
    Format::new("typedstream", "Attributed strings in a typedstream (Apple)", &["typedstream"], Shape::Binary)
        .with_reader(&Archived::Typedstream);

/// Compiled nibs.
pub const NIB: Format = Format::new("nib", "Attributed strings in a NIBArchive (Apple)", &["nib"], Shape::Binary)
    .with_reader(&Archived::Nib);

enum Archived {
    Keyed,
    Typedstream,
    Nib,
}

impl Reader for Archived {
    fn recognize(&self, source: &Source) -> Confidence {
        let mentions = |word: &[u8]| {
            // With zeros between its letters, a word is UTF-16 in either byte order.
            let wide = word.chunks(1).collect::<Vec<_>>().join(&0);
            [word, &wide].iter().any(|spelling| memchr::memmem::find(&source.bytes, spelling).is_some())
        };
        match self {
            // Only likely: the native format, Web Archives and clippings are property lists too, and their readers know.
            Self::Keyed => match Form::detect(&source.bytes) {
                Some(Form::Binary) => Confidence::Likely,
                Some(_) if mentions(b"<key>$objects</key>") => Confidence::Likely,
                _ => Confidence::No,
            },
            Self::Typedstream if Kind::detect(&source.bytes) == Some(Kind::Typedstream) => Confidence::Certain,
            Self::Nib if Kind::detect(&source.bytes) == Some(Kind::Nib) => Confidence::Certain,
            _ => Confidence::No,
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read::read(source, options, report)
    }
}
