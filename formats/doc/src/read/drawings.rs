//! Floating objects. Their pictures and text are kept; the drawing and its position are not.

use docarc_codec::{LossKind, Result};
use docarc_kit::features::shows_something;
use docarc_model::{CharStyleId, Length, Paragraph, Placement, Size};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use super::art::{Art, Shape};
use super::fib::File;
use super::story::OpenStory;
use crate::bytes::Get;
use crate::part::{Part, Story};

enum Anchor<'a> {
    Shape(&'a [u8]),
    /// A drawing of Word 6, with its text boxes.
    Old(std::ops::Range<usize>),
}

pub(super) struct Drawings<'a> {
    pub(super) art: Art<'a>,
    anchors: FxHashMap<usize, Anchor<'a>>,
    /// Linked boxes share one text, which is read at the first of them.
    read_boxes: FxHashSet<(bool, usize)>,
}

impl<'a> Drawings<'a> {
    pub(super) fn read(file: &File<'a>) -> Self {
        let mut anchors = FxHashMap::default();
        let tables = [
            (Story::Body, Part::BodyAnchors, Part::OldBodyDrawings),
            (Story::Headers, Part::HeaderAnchors, Part::OldHeaderDrawings),
        ];
        for (story, shapes, old_drawings) in tables {
            let (start, mut next_box) = (file.story(story).start, 0);
            for (place, record) in file.plc(old_drawings, 6).iter().filter(|_| file.is_old()) {
                anchors.insert(start + place.start, Anchor::Old(next_box..next_box + record.size8(4)));
                next_box += record.size8(4);
            }
            anchors.extend(
                file.plc(shapes, 26).iter().map(|(place, record)| (start + place.start, Anchor::Shape(record))),
            );
        }
        Self { art: Art::read(file.part(Part::Drawings)), anchors, read_boxes: FxHashSet::default() }
    }
}

impl Parser<'_> {
    pub(super) fn read_drawing(&mut self, story: &mut OpenStory, position: usize, style: CharStyleId) -> Result<()> {
        let mut is_whole = false;
        // Only these stories hold anchors, so text boxes do not nest.
        match self.drawings.anchors.remove(&position).filter(|_| matches!(story.kind, Story::Body | Story::Headers)) {
            Some(Anchor::Shape(anchor)) => {
                let shapes = self.drawings.art.shapes.remove(&anchor.u32_at(0)).unwrap_or_default();
                is_whole = !shapes.is_empty();
                for shape in shapes {
                    is_whole &= self.read_shape(story, &shape, anchor, style)?;
                }
            }
            Some(Anchor::Old(boxes)) => {
                for index in boxes {
                    is_whole |= self.read_text_box(story, index)?;
                }
            }
            None => {}
        }
        self.report.lose_many(LossKind::Object, "drawings", (!is_whole).into());
        Ok(())
    }

    /// Whether it had a picture or text.
    fn read_shape(&mut self, story: &mut OpenStory, shape: &Shape, anchor: &[u8], style: CharStyleId) -> Result<bool> {
        if shape.picture > 0 {
            let stored = self.drawings.art.pictures.get(shape.picture - 1).copied();
            let mut picture = self.shape_picture(shape, stored)?;
            if let Some(picture) = &mut picture {
                let [left, top, right, bottom] = [4, 8, 12, 16].map(|at| Length::from_twips(anchor.i32_at(at)));
                let (width, height) = ((right - left).scaled(shape.extent[0]), (bottom - top).scaled(shape.extent[1]));
                picture.size = Some(Size { width, height }).filter(|_| width.min(height) > Length::ZERO);
                if matches!(anchor.u16_at(20) >> 5 & 15, 0 | 2 | 4 | 5) && !story.is_in_shape_field() {
                    let nearer_side = if left + right > self.text_width { Placement::Right } else { Placement::Left };
                    picture.placement = shape.side.unwrap_or(nearer_side);
                }
                self.report.lose_many(LossKind::Layout, "the exact positions of pictures", shape.side.is_none().into());
            }
            self.emit_picture(story, picture, story.object(), style);
        }
        if !shape.word_art.is_empty() {
            story.floating.extend(shape.word_art.lines().map(|line| Paragraph::plain(line).into()));
            self.report.lose(LossKind::Object, "the effects of WordArt");
        }
        let has_text = shape.text_box > 0 && self.read_text_box(story, shape.text_box - 1)?;
        Ok(has_text || shape.picture > 0 || !shape.word_art.is_empty())
    }

    fn read_text_box(&mut self, story: &mut OpenStory, index: usize) -> Result<bool> {
        let in_header = story.kind == Story::Headers;
        let (kind, part) = if in_header {
            (Story::HeaderTextBoxes, Part::HeaderTextBoxes)
        } else {
            (Story::BodyTextBoxes, Part::BodyTextBoxes)
        };
        let Some((range, _)) = self.file.plc(part, if self.file.is_old() { 0 } else { 22 }).get(index) else {
            return Ok(false);
        };
        if !self.drawings.read_boxes.insert((in_header, index)) {
            return Ok(true);
        }
        let blocks = self.read_story(kind, range)?;
        let has_text = shows_something(&blocks);
        if has_text {
            self.report.lose(LossKind::Layout, "text boxes, which became paragraphs");
            story.floating.extend(blocks);
        }
        Ok(has_text)
    }
}
