//! Embedded pictures, and the files of an RTFD package.

use docarc_codec::LossKind;
use docarc_model::{Attachment, Crop, Inline, Length, Size};

use super::Parser;
use super::text::Piece;
use crate::lexer::Token;

#[derive(Default)]
struct Picture<'a> {
    kind: &'a [u8],
    data: Vec<u8>,
    high_digit: Option<u8>,
    /// Each pair is across, then down.
    extent: [i32; 2],
    goal: [i32; 2],
    scale: [Option<i32>; 2],
    crop: Crop,
    alt_text: String,
}

impl Picture<'_> {
    fn push_hex(&mut self, text: &[u8]) {
        for digit in text.iter().filter_map(|&byte| char::from(byte).to_digit(16)) {
            match self.high_digit.take() {
                Some(high) => self.data.push(high << 4 | digit as u8),
                None => self.high_digit = Some(digit as u8),
            }
        }
    }

    /// The size before cropping and scaling, in twips.
    fn whole(&self, axis: usize) -> f64 {
        let twips_per_unit = match self.kind {
            b"wmetafile" | b"emfblip" => 1440.0 / 2540.0,
            b"macpict" => 20.0,
            _ => 15.0,
        };
        let pixels =
            || docarc_picture::pixel_size(&self.data).map(|(width, height)| [width, height][axis] as f64 * 15.0);
        match self.goal[axis] {
            1.. => self.goal[axis].into(),
            _ => pixels().unwrap_or(f64::from(self.extent[axis]) * twips_per_unit),
        }
    }

    fn into_attachment(self, number: usize) -> Option<Attachment> {
        let (whole, crop) = ([self.whole(0), self.whole(1)], self.crop);
        let shown = |axis: usize, cut: [i32; 2]| {
            let scale = f64::from(self.scale[axis].filter(|&scale| scale > 0).unwrap_or(100)) / 100.0;
            Length::from_points((whole[axis] - f64::from(cut[0]) - f64::from(cut[1])) * scale / 20.0)
        };
        let size = Size { width: shown(0, [crop.left, crop.right]), height: shown(1, [crop.top, crop.bottom]) };
        let data = match self.kind {
            _ if self.data.is_empty() => return None,
            b"wmetafile" if docarc_picture::media_type(&self.data, "") == docarc_picture::WMF => {
                docarc_picture::placeable_wmf(&self.data, size)
            }
            b"dibitmap" => docarc_picture::bmp_from_dib(&self.data)?,
            b"macpict" => [&[0; 512][..], &self.data].concat(),
            _ => self.data,
        };
        let mut attachment = docarc_picture::numbered_picture(number, data)?;
        let share =
            |twips: i32, axis: usize| if whole[axis] > 0.0 { (f64::from(twips) / whole[axis] * 1e5) as i32 } else { 0 };
        attachment.crop = Crop {
            top: share(crop.top, 1),
            right: share(crop.right, 0),
            bottom: share(crop.bottom, 1),
            left: share(crop.left, 0),
        };
        attachment.size = Some(size).filter(|size| size.width > Length::ZERO && size.height > Length::ZERO);
        attachment.alt_text = self.alt_text;
        Some(attachment)
    }
}

impl Parser<'_> {
    pub(super) fn picture(&mut self) {
        if let Some(attachment) = self.consume(Self::read_picture) {
            self.emit_attachment(attachment);
        }
    }

    pub(super) fn emit_attachment(&mut self, attachment: Attachment) {
        if self.accepts_content() {
            let id = self.document.add_attachment(attachment);
            self.emit_inline(Inline::Attachment(id));
        }
    }

    pub(super) fn read_picture(&mut self) -> Option<Attachment> {
        let mut picture = Picture::default();
        while let Some(token) = self.lexer.next() {
            match token {
                Token::Close => break,
                Token::Open => self.walk_group(|parser, word, _, opens| {
                    let is_property = word == b"sp" && opens;
                    if is_property && let ("wzDescription", text) = parser.read_shape_property().as_pair() {
                        text.clone_into(&mut picture.alt_text);
                    }
                    is_property
                }),
                Token::Text(text) => picture.push_hex(text),
                Token::Binary(bytes) => picture.data.extend_from_slice(bytes),
                Token::Word(word, value) => match (word, value.unwrap_or(0)) {
                    (b"wmetafile" | b"emfblip" | b"macpict" | b"dibitmap" | b"pngblip" | b"jpegblip", _) => {
                        picture.kind = word
                    }
                    (b"picw", value) => picture.extent[0] = value,
                    (b"pich", value) => picture.extent[1] = value,
                    (b"picwgoal" | b"picwGoal", value) => picture.goal[0] = value,
                    (b"pichgoal" | b"pichGoal", value) => picture.goal[1] = value,
                    (b"picscalex", _) => picture.scale[0] = value,
                    (b"picscaley", _) => picture.scale[1] = value,
                    (b"piccropt", value) => picture.crop.top = value,
                    (b"piccropr", value) => picture.crop.right = value,
                    (b"piccropb", value) => picture.crop.bottom = value,
                    (b"piccropl", value) => picture.crop.left = value,
                    _ => {}
                },
                Token::Symbol(_) | Token::Byte(_) => {}
            }
        }
        let attachment = picture.into_attachment(self.document.attachments.len() + 1);
        self.report.lose_many(
            LossKind::Attachment,
            "pictures that are empty or of an unknown kind",
            attachment.is_none().into(),
        );
        attachment
    }

    /// `{\NeXTGraphic NAME \widthW \heightH}` and a placeholder character.
    pub(super) fn attached_file(&mut self) {
        let (mut name, mut size) = (String::new(), Size::default());
        self.consume(|parser| {
            loop {
                match parser.next_piece(&mut name, None) {
                    Piece::Word(b"width", Some(twips)) => size.width = Length::from_twips(twips),
                    Piece::Word(b"height", Some(twips)) => size.height = Length::from_twips(twips),
                    Piece::Word(..) => {}
                    Piece::Semicolon => name.push(';'),
                    Piece::Open => parser.lexer.skip_group(),
                    Piece::Close => break,
                }
            }
        });
        self.skip_placeholder();
        let name = name.trim_end();
        let Some(data) = self.files.and_then(|find| find(name)) else {
            // Outside its package, the name is all that there is of the file. Word shows it too.
            self.emit(if self.files.is_none() { name } else { "" });
            return self.report.lose(LossKind::Attachment, format!("the attachment {name:?}, whose file is missing"));
        };
        let mut attachment = docarc_picture::attachment(name, data);
        // Without a size, Apple shows a pixel as a point.
        let points = |pixels: usize| Length::from_points(pixels as f64);
        let natural =
            docarc_picture::pixel_size(&attachment.data).map(|(w, h)| Size { width: points(w), height: points(h) });
        attachment.size = Some(size).filter(|size| size.width > Length::ZERO && size.height > Length::ZERO).or(natural);
        self.emit_attachment(attachment);
    }

    /// The byte AC, also as a text editor may have rewritten it.
    pub(super) fn skip_placeholder(&mut self) {
        let spellings: [&[u8]; 4] = [b"\xac", br"\'ac", "¬".as_bytes(), "\u{fffd}".as_bytes()];
        spellings.into_iter().any(|spelling| self.lexer.eat(spelling));
    }
}
