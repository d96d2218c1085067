//! Plays Windows metafiles, the clip art, equations and previews of Word's documents, into paths, text and bitmaps.

mod device;
mod emf;
mod figures;
mod wmf;

use docarc_model::{Color, FontClass};
use krilla::geom::{Path, Transform};

/// In points, from the picture's top left.
#[derive(Default)]
pub(crate) struct Drawing {
    pub(crate) marks: Vec<Mark>,
    /// Whether something was left out.
    pub(crate) is_partial: bool,
}

pub(crate) enum Mark {
    Figure {
        path: Path,
        fill: Option<Color>,
        winding: bool,
        pen: Option<Pen>,
    },
    Words(Words),
    /// Later marks show only inside the path, or everywhere again.
    Clip(Option<Path>),
    /// A BMP file, the transform that puts its unit square in place, and Windows' code for how it covers what is below.
    Bitmap(Vec<u8>, Transform, u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub(crate) color: Color,
    pub(crate) width: f32,
    pub(crate) is_dashed: bool,
}

pub(crate) struct Words {
    pub(crate) text: String,
    /// From the point to which the text is aligned.
    pub(crate) transform: Transform,
    /// The shares of its width and of the font's ascent (negative: descent) that lie before that point.
    pub(crate) anchor: [f32; 2],
    /// One for each character, or none.
    pub(crate) advances: Vec<f32>,
    pub(crate) lettering: Lettering,
    pub(crate) color: Color,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Lettering {
    pub(crate) size: f32,
    pub(crate) class: FontClass,
    pub(crate) bold: bool,
    pub(crate) italic: bool,
}

/// `None` if the data is no metafile, or draws nothing that is understood.
pub(crate) fn play(data: &[u8], size: [f32; 2]) -> Option<Drawing> {
    let drawing = match docarc_picture::media_type(data, "") {
        docarc_picture::WMF => wmf::play(data, size),
        docarc_picture::EMF => emf::play(data, size),
        _ => None,
    };
    drawing.filter(|drawing| drawing.marks.iter().any(|mark| !matches!(mark, Mark::Clip(_))))
}

/// The parameters of a record.
#[derive(Clone, Copy)]
struct Record<'d>(&'d [u8]);

impl<'d> Record<'d> {
    fn bytes(self, at: usize, length: usize) -> Option<&'d [u8]> {
        self.0.get(at..)?.get(..length)
    }

    fn word(self, at: usize) -> Option<u16> {
        self.0.get(at..)?.first_chunk().copied().map(u16::from_le_bytes)
    }

    fn long(self, at: usize) -> Option<u32> {
        self.0.get(at..)?.first_chunk().copied().map(u32::from_le_bytes)
    }

    fn count(self, at: usize) -> Option<usize> {
        self.long(at).map(|count| count as usize)
    }

    /// A signed number of two or four bytes.
    fn number(self, at: usize, width: usize) -> Option<f32> {
        if width == 2 {
            self.word(at).map(|word| word.cast_signed().into())
        } else {
            self.long(at).map(|long| long.cast_signed() as f32)
        }
    }

    fn point(self, at: usize, width: usize) -> Option<[f32; 2]> {
        Some([self.number(at, width)?, self.number(at + width, width)?])
    }

    fn points(self, at: usize, count: usize, width: usize) -> Option<Vec<[f32; 2]>> {
        let bytes = self.bytes(at, count.checked_mul(2 * width)?)?;
        bytes.chunks_exact(2 * width).map(|point| Record(point).point(0, width)).collect()
    }

    fn color(self, at: usize) -> Option<Color> {
        self.0.get(at..)?.first_chunk().map(|&[red, green, blue]| Color { red, green, blue })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wmf(records: &[(u16, &[u16])]) -> Vec<u8> {
        let mut words = vec![1, 9, 0x300, 0, 0, 2, 0, 0, 0];
        for (function, parameters) in records {
            words.extend([parameters.len() as u16 + 3, 0, *function].iter().chain(*parameters));
        }
        words.into_iter().flat_map(u16::to_le_bytes).collect()
    }

    fn sample() -> Vec<u8> {
        wmf(&[
            (0x20c, &[100, 200]),
            (0x2fc, &[0, 0x00ff, 0, 0]),
            (0x12d, &[0]),
            (0x324, &[3, 0, 0, 200, 0, 100, 100]),
            (0x521, &[2, u16::from_le_bytes(*b"Hi"), 50, 20]),
            (0, &[]),
        ])
    }

    #[test]
    fn figures_and_text_are_scaled_from_the_window() {
        let drawing = play(&sample(), [100.0, 50.0]).unwrap();
        let [Mark::Figure { fill, .. }, Mark::Words(words)] = &drawing.marks[..] else { panic!("other marks") };
        assert_eq!((*fill, drawing.is_partial), (Some(Color::from_rgb(0xff_0000)), false));
        assert_eq!(
            (words.text.as_str(), words.transform.tx().round(), words.transform.ty().round()),
            ("Hi", 10.0, 25.0)
        );
    }

    #[test]
    fn enhanced_figures_are_scaled_from_the_frame() {
        // A device of ten pixels to the millimetre, and a frame of 10 by 10 millimetres.
        let mut longs = vec![
            1,
            88,
            0,
            0,
            0,
            0,
            0,
            0,
            1000,
            1000,
            u32::from_le_bytes(*b" EMF"),
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            1000,
            1000,
            100,
            100,
        ];
        longs.extend([37, 12, 0x8000_0004, 38, 28, 1, 0, 10, 0, 0xff, 37, 12, 1, 43, 24, 0, 0, 50, 50, 14, 8]);
        let data: Vec<_> = longs.into_iter().flat_map(u32::to_le_bytes).collect();
        let drawing = play(&data, [200.0; 2]).unwrap();
        let [Mark::Figure { fill, pen: Some(pen), .. }] = drawing.marks[..] else { panic!("other marks") };
        assert_eq!((fill, pen.color.rgb(), pen.width), (Some(Color::BLACK), 0xff_0000, 20.0));
    }

    #[test]
    fn a_cut_file_gives_its_start_and_says_so() {
        let data = sample();
        let drawing = play(&data[..data.len() - 8], [100.0, 50.0]).unwrap();
        assert!(drawing.is_partial && drawing.marks.len() == 1);
    }
}
