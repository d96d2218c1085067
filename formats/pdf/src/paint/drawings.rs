//! Draws a metafile once, as a graphic that pages can use many times.

use docarc_model::Attachment;
use krilla::blend::BlendMode;
use krilla::geom::{Point, Size};
use krilla::graphic::Graphic;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};

use super::pictures::decode;
use super::shapes::{pen, solid};
use crate::fonts::{Fonts, Wish};
use crate::metafile::{Drawing, Lettering, Mark, Words};

/// The graphic, and whether it is all of the drawing.
pub(super) fn graphic(surface: &mut Surface<'_>, drawing: Drawing, fonts: &mut Fonts<'_>) -> (Graphic, bool) {
    let (mut builder, mut is_whole) = (surface.stream_builder(), !drawing.is_partial);
    let mut surface = builder.surface();
    let mut is_clipped = false;
    for mark in drawing.marks.into_iter().chain([Mark::Clip(None)]) {
        match mark {
            Mark::Clip(path) => {
                if std::mem::replace(&mut is_clipped, path.is_some()) {
                    surface.pop();
                }
                path.inspect(|path| surface.push_clip_path(path, &FillRule::EvenOdd));
            }
            Mark::Figure { path, fill, winding, pen: outline } => {
                let rule = if winding { FillRule::NonZero } else { FillRule::EvenOdd };
                surface.set_fill(fill.map(|color| Fill { rule, ..solid(color) }));
                surface.set_stroke(
                    outline.map(|outline| Stroke {
                        line_cap: LineCap::Round,
                        line_join: LineJoin::Round,
                        dash: outline
                            .is_dashed
                            .then(|| StrokeDash { array: vec![outline.width.max(1.0) * 3.0], offset: 0.0 }),
                        ..pen(outline.color, outline.width)
                    }),
                );
                surface.draw_path(&path);
            }
            Mark::Words(words) => is_whole &= write(&mut surface, &words, fonts),
            Mark::Bitmap(bmp, place, operation) => {
                let Some((image, unit)) = decode(&Attachment::new("", "", bmp)).zip(Size::from_wh(1.0, 1.0)) else {
                    is_whole = false;
                    continue;
                };
                // A picture with a mask is drawn by AND, and then OR or XOR.
                surface.push_blend_mode(match operation {
                    0x0088_00c6 => BlendMode::Darken,
                    0x00ee_0086 => BlendMode::Lighten,
                    0x0066_0046 => BlendMode::Difference,
                    _ => BlendMode::Normal,
                });
                surface.push_transform(&place);
                surface.draw_image(image, unit);
                surface.pop();
                surface.pop();
            }
        }
    }
    surface.finish();
    (Graphic::new(builder.finish(), false), is_whole)
}

/// A metafile's text is already laid out, a glyph for each character. Tells whether the fonts had them all.
fn write(surface: &mut Surface<'_>, words: &Words, fonts: &mut Fonts<'_>) -> bool {
    let Lettering { size, class, bold, italic } = words.lettering;
    let wish = Wish { font: None, class, bold, italic, han: None };
    let letters = words.text.char_indices().enumerate().filter(|(_, (_, letter))| !letter.is_control());
    let letters = letters.map(|(index, (at, letter))| {
        let face = fonts.for_character(wish, letter);
        let id = face.glyph(letter).unwrap_or(0);
        let advance = words.advances.get(index).map_or_else(|| face.advance(id), |advance| advance / size);
        (face, KrillaGlyph::new(GlyphId::new(id), advance, 0.0, 0.0, 0.0, at..at + letter.len_utf8(), None))
    });
    let letters: Vec<_> = letters.collect();
    let metrics = fonts.primary(wish).metrics();
    let mut x = -words.anchor[0] * size * letters.iter().map(|(_, glyph)| glyph.x_advance).sum::<f32>();
    let y = words.anchor[1] * size * if words.anchor[1] > 0.0 { metrics.ascent } else { metrics.descent };
    surface.push_transform(&words.transform);
    surface.set_fill(Some(solid(words.color)));
    surface.set_stroke(None);
    for run in letters.chunk_by(|one, other| one.0 == other.0) {
        let glyphs: Vec<_> = run.iter().map(|(_, glyph)| glyph.clone()).collect();
        if let Some(font) = run[0].0.embedded() {
            surface.draw_glyphs(Point::from_xy(x, y), &glyphs, font.clone(), &words.text, size, false);
        }
        x += size * glyphs.iter().map(|glyph| glyph.x_advance).sum::<f32>();
    }
    surface.pop();
    letters.iter().all(|(_, glyph)| glyph.glyph_id != GlyphId::new(0))
}
