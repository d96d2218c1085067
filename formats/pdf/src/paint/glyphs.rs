//! Joins neighbouring words into runs of glyphs, each of which knows the text that it stands for.

use std::collections::BTreeSet;
use std::ops::Range;

use docarc_codec::{LossKind, Report};
use docarc_model::Color;
use krilla::geom::{Point, Transform};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use rustc_hash::FxHashSet;

use super::shapes::{pen, solid};
use crate::fonts::{Face, WHAT_TO_INSTALL};
use crate::text::{Look, LookId, Role, Type, Word, WordId};

const SLANT: f32 = 0.25;
/// From the baseline to the top and to the middle of an East Asian character, in ems.
const EM_TOP: f32 = 0.88;
const EM_MIDDLE: f32 = 0.38;

#[derive(Default)]
pub(super) struct Pen {
    run: Option<Run>,
    glyphs: Vec<KrillaGlyph>,
    /// Glyphs that stand for no text, each at its offset from the start.
    shapes: Vec<KrillaGlyph>,
    text: String,
    missing: BTreeSet<char>,
    missing_count: u64,
    faces_with_missing: FxHashSet<&'static Face>,
}

#[derive(Clone, Copy)]
struct Run {
    first: WordId,
    look: LookId,
    start: [f32; 2],
    /// Where its last word ends.
    end: f32,
}

impl Pen {
    pub(super) fn write(&mut self, surface: &mut Surface<'_>, set: &Type<'_>, id: WordId, look: LookId, at: [f32; 2]) {
        let (word, size) = (&set.words[id], set.looks[look].size);
        let kind = |word: &Word| (word.manner.face, word.manner.upright, word.manner.right_to_left);
        let goes_on =
            |run: &Run| run.look == look && run.start[1] == at[1] && kind(&set.words[run.first]) == kind(word);
        if !self.run.as_ref().is_some_and(goes_on) {
            self.lift(surface, set);
        }
        let run = self.run.get_or_insert(Run { first: id, look, start: at, end: at[0] });
        // Rounding errors are not worth an adjustment in the file.
        if let Some(last) = self.glyphs.last_mut().filter(|_| (at[0] - run.end).abs() > 0.01) {
            last.x_advance += (at[0] - run.end) / size;
            run.end = at[0];
        }
        let (base, spacing) = (self.text.len(), set.looks[look].letter_spacing(word) / size);
        let (mut x, mut lead) = ((run.end - run.start[0]) / size, 0.0);
        run.end += (word.advance + word.clusters * spacing) * size;
        self.text.push_str(&word.extracted);
        for glyph in &word.glyphs {
            let text = base + usize::from(glyph.text.start)..base + usize::from(glyph.text.end);
            if glyph.id == 0 && set.looks[look].role != Role::Invisible {
                self.note_missing(word.manner.face, text.clone());
            }
            let advance = glyph.advance + if glyph.ends_cluster { spacing } else { 0.0 };
            let (id, [right, up]) = (GlyphId::new(glyph.id), glyph.offset);
            if glyph.is_shape {
                self.shapes.push(KrillaGlyph::new(id, 0.0, x + right, up, 0.0, text, None));
                self.glyphs.last_mut().into_iter().for_each(|last| last.x_advance += advance);
                lead += if self.glyphs.is_empty() { advance } else { 0.0 };
            } else {
                let lead = std::mem::take(&mut lead);
                self.glyphs.push(KrillaGlyph::new(id, lead + advance, lead + right, up, 0.0, text, None));
            }
            x += advance;
        }
    }

    /// Draws the run.
    pub(super) fn lift(&mut self, surface: &mut Surface<'_>, set: &Type<'_>) {
        let Some(run) = self.run.take() else { return };
        let (manner, look) = (set.words[run.first].manner, &set.looks[run.look]);
        let mut start = [run.start[0], run.start[1] - look.rise];
        let slant = if look.style.italic && !manner.face.is_italic() { SLANT } else { 0.0 };
        let is_transformed = manner.upright || slant > 0.0;
        if manner.upright {
            self.glyphs.iter_mut().for_each(|glyph| glyph.y_advance = -std::mem::take(&mut glyph.x_advance));
            surface.push_transform(&Transform::from_row(
                0.0,
                -1.0,
                1.0,
                0.0,
                start[0],
                start[1] - EM_MIDDLE * look.size,
            ));
            start = [-look.size / 2.0, EM_TOP * look.size];
        } else if slant > 0.0 {
            surface.push_transform(&Transform::from_row(1.0, 0.0, -slant, 1.0, start[0], start[1]));
            start = [0.0; 2];
        }
        if let Some(font) = manner.face.embedded() {
            self.draw(surface, font, look, start, look.style.bold && !manner.face.is_bold());
        }
        if is_transformed {
            surface.pop();
        }
        self.glyphs.clear();
        self.shapes.clear();
        self.text.clear();
    }

    /// Shadows and the signs for invisible characters are shapes, so that nobody finds or copies them.
    fn draw(
        &self,
        surface: &mut Surface<'_>,
        font: &krilla::text::Font,
        look: &Look,
        [x, y]: [f32; 2],
        embolden: bool,
    ) {
        let mut draw = |offset: f32, fill: Color, stroke: Option<f32>, as_shapes: bool| {
            surface.set_fill(Some(solid(fill)));
            surface.set_stroke(stroke.map(|share| pen(look.color, look.size * share)));
            for (glyphs, as_shapes) in [(&self.glyphs, as_shapes), (&self.shapes, true)] {
                surface.draw_glyphs(
                    Point::from_xy(x + offset, y + offset),
                    glyphs,
                    font.clone(),
                    &self.text,
                    look.size,
                    as_shapes,
                );
            }
        };
        if look.style.shadow {
            draw(look.size / 20.0, Color::from_rgb(0xa0_a0a0), None, true);
        }
        if look.style.outline {
            draw(0.0, Color::WHITE, Some(0.025), false);
        } else {
            draw(0.0, look.color, embolden.then_some(0.03), look.role == Role::Invisible);
        }
    }

    fn note_missing(&mut self, face: &'static Face, text: Range<usize>) {
        // krilla keeps the text of every box but a face's first, so that one is drawn twice.
        if self.faces_with_missing.insert(face) {
            self.glyphs.push(KrillaGlyph::new(GlyphId::new(0), 0.0, 0.0, 0.0, 0.0, text.start..text.start, None));
        }
        self.missing.extend(self.text[text].chars().next());
        self.missing_count += 1;
    }

    pub(super) fn report_missing(&self, report: &mut Report) {
        const SHOWN: usize = 8;
        if self.missing_count == 0 {
            return;
        }
        report.lose_many(LossKind::Characters, "characters that no installed font has", self.missing_count);
        let codes: Vec<_> =
            self.missing.iter().take(SHOWN).map(|&missing| format!("U+{:04X}", u32::from(missing))).collect();
        let more = if self.missing.len() > SHOWN { " and others" } else { "" };
        report.warn(format!("no font has {}{more}; {WHAT_TO_INSTALL}", codes.join(", ")));
    }
}
