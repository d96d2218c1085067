//! The files of word processors and editors that are long gone, and the salvage of text from unknown ones.

mod pencil;
mod records;
mod salvage;
mod wordstar;

use docarc_codec::{Format, Shape};
use docarc_model::{CharStyleId, Document, Font, FontClass, Length};
pub use pencil::{ascii_to_pencil, pencil_to_ascii};

/// The Electric Pencil II for CP/M.
pub const PENCIL: Format = Format::new("pencil", "Electric Pencil II", &["pcl"], Shape::Binary)
    .with_reader(&pencil::Pencil)
    .with_writer(&pencil::Pencil);

/// WordStar's document mode.
pub const WORDSTAR: Format =
    Format::new("wordstar", "WordStar 3 to 7", &["ws", "wsd", "ws3", "ws4", "ws5", "ws6", "ws7"], Shape::Binary)
        .with_reader(&wordstar::WordStar);

/// Fixed or variable records, with JIS kanji between shift codes.
pub const RECORDS: Format =
    Format::new("records", "Mainframe records", &["jips"], Shape::Binary).with_reader(&records::Records);

/// The text in a file whose layout is not known.
pub const SALVAGE: Format =
    Format::new("salvage", "Text in Jedit 3 and 4, Sharp Pen and unknown files", &["pen"], Shape::Binary)
        .with_reader(&salvage::Salvage);

/// Ends the text in a CP/M file, whose length is a whole number of sectors.
const END_OF_FILE: u8 = 0x1A;
const SECTOR: usize = 128;

/// A printer's type. Its characters are 0.6 of its size wide.
fn typewriter(document: &mut Document, points: f64) -> CharStyleId {
    let font = document.styles.intern_font(Font::new("Courier New", FontClass::Monospace));
    let size = Length::from_points(points);
    document.styles.change_char(CharStyleId::DEFAULT, |style| (style.font, style.size) = (Some(font), Some(size)))
}
