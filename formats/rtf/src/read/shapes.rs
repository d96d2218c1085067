//! Drawing objects. Their pictures and text are kept; the drawing and its position are not.

use docarc_codec::LossKind;
use docarc_kit::features::shows_something;
use docarc_model::{Attachment, Color, Length, Placement, Sides, Size};

use super::Parser;
use super::state::{Closing, Sink};

#[derive(Default)]
pub(super) struct Shape {
    is_group: bool,
    edges: Sides<i32>,
    picture: Option<Attachment>,
    alt_text: String,
    has_text: bool,
    /// Whether text flows beside it.
    wraps: bool,
    /// Where `posh` puts it, if it is not at an offset.
    side: Option<Placement>,
}

#[derive(Default)]
pub(super) struct Property {
    name: String,
    value: String,
    picture: Option<Attachment>,
}

impl Property {
    pub(super) fn as_pair(&self) -> (&str, &str) {
        (self.name.trim(), self.value.trim())
    }
}

impl Parser<'_> {
    pub(super) fn begin_shape(&mut self, is_group: bool) {
        self.shapes.push(Shape { is_group, ..Shape::default() });
        (self.state.closing, self.state.sink) = (Closing::Shape, Sink::Nowhere);
    }

    pub(super) fn shape_part(&mut self, word: &[u8], value: Option<i32>) -> bool {
        let Some(shape) = self.shapes.last_mut() else { return false };
        match (word, value.unwrap_or(0)) {
            (b"shpinst", _) => {}
            (b"shpleft", twips) => shape.edges.left = twips,
            (b"shptop", twips) => shape.edges.top = twips,
            (b"shpright", twips) => shape.edges.right = twips,
            (b"shpbottom", twips) => shape.edges.bottom = twips,
            (b"shpwr", kind) => shape.wraps = matches!(kind, 2 | 4 | 5),
            (b"sp", _) => self.shape_property(),
            _ => return false,
        }
        true
    }

    fn shape_property(&mut self) {
        let property = self.consume(|parser| parser.read_property_with(Self::read_picture));
        let Some(shape) = self.shapes.last_mut() else { return };
        match property.as_pair() {
            ("wzDescription", text) => text.clone_into(&mut shape.alt_text),
            ("posh", "1") => shape.side = Some(Placement::Left),
            ("posh", "2") => shape.side = Some(Placement::Inline),
            ("posh", "3") => shape.side = Some(Placement::Right),
            ("gtextUNICODE", text) => {
                shape.has_text = true;
                self.story.floating.push(docarc_model::Paragraph::plain(text).into());
                self.report.lose(LossKind::Object, "the effects of WordArt");
            }
            ("pib", _) => shape.picture = property.picture,
            _ => {}
        }
    }

    /// A property of a picture, which holds no further picture.
    pub(super) fn read_shape_property(&mut self) -> Property {
        self.read_property_with(|parser| {
            parser.lexer.skip_group();
            None
        })
    }

    /// The rest of `{\sp{\sn NAME}{\sv VALUE}}`.
    fn read_property_with(&mut self, read_picture: fn(&mut Self) -> Option<Attachment>) -> Property {
        let mut property = Property::default();
        self.walk_group(|parser, word, _, opens| {
            match word {
                _ if !opens => return false,
                b"sn" => property.name = parser.group_text(),
                b"sv" if property.name.trim() != "pib" => property.value = parser.group_text(),
                b"pict" => property.picture = read_picture(parser),
                _ => return false,
            }
            true
        });
        property
    }

    pub(super) fn end_text_box(&mut self) {
        let blocks = self.end_story();
        if shows_something(&blocks) {
            self.report.lose(LossKind::Layout, "text boxes, which became paragraphs");
            self.story.floating.extend(blocks);
            self.shapes.last_mut().into_iter().for_each(|shape| shape.has_text = true);
        }
    }

    pub(super) fn end_shape(&mut self) {
        let Some(shape) = self.shapes.pop() else { return };
        let Some(mut picture) = shape.picture else {
            return self.report.lose_many(LossKind::Object, "drawings", (!shape.has_text && !shape.is_group).into());
        };
        let [top, right, bottom, left] =
            [shape.edges.top, shape.edges.right, shape.edges.bottom, shape.edges.left].map(Length::from_twips);
        if right > left && bottom > top {
            picture.size = Some(Size { width: right - left, height: bottom - top });
        }
        if shape.wraps {
            let is_right = left + right > self.document.section.text_width();
            picture.placement = shape.side.unwrap_or(if is_right { Placement::Right } else { Placement::Left });
        }
        if !shape.alt_text.is_empty() {
            picture.alt_text = shape.alt_text;
        }
        self.report.lose_many(LossKind::Layout, "the exact positions of pictures", shape.side.is_none().into());
        let around = self.outer_states.iter().rev().find(|state| state.sink != Sink::Nowhere);
        self.state.sink = around.map_or(Sink::Story, |state| state.sink);
        self.emit_attachment(picture);
    }

    /// The page's colour is the fill of a shape.
    pub(super) fn read_background(&mut self) {
        self.walk_group(|parser, word, _, opens| {
            let is_property = word == b"sp" && opens;
            if is_property && let ("fillColor", number) = parser.read_shape_property().as_pair() {
                let color = number.parse().ok().map(|bgr: u32| Color::from_rgb(bgr.swap_bytes() >> 8));
                parser.document.background = color.filter(|&color| color != Color::WHITE);
            }
            is_property
        });
    }
}
