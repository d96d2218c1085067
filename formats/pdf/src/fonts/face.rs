//! One face of a font file. Faces live as long as the process, and each part is parsed when it is first needed.

use std::fs::File;
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::OnceLock;

use harfrust::{Shaper, ShaperData, ShaperInstance};
use skrifa::attribute::Style;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::raw::{FileRef, TableProvider};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, Tag};

use super::substitutes::normalize;

const WEIGHT_AXIS: &[u8; 4] = b"wght";

pub(crate) struct Face {
    data: &'static [u8],
    index: u32,
    font: FontRef<'static>,
    /// Whether `weight` is a place on a variable font's axis.
    is_instance: bool,
    pub(super) weight: f32,
    pub(super) is_italic: bool,
    pub(super) stretch: f32,
    /// Its families in every language, normalized.
    pub(super) families: Vec<String>,
    coverage: OnceLock<(Charmap<'static>, u128)>,
    metrics: OnceLock<Metrics>,
    shaper: OnceLock<Shaper<'static>>,
    embedded: OnceLock<Option<krilla::text::Font>>,
}

/// In ems. Distances are positive.
#[derive(Clone, Copy)]
pub(crate) struct Metrics {
    /// With the gap between lines, which word processors put above the text.
    pub(crate) ascent: f32,
    pub(crate) descent: f32,
    pub(crate) underline_depth: f32,
    pub(crate) underline_width: f32,
    pub(crate) strike_height: f32,
}

impl Face {
    /// The usable faces of a file. A variable font gives a regular and a bold one.
    pub(super) fn all_in(path: &Path) -> Vec<Self> {
        let Some(data) = map(path) else { return Vec::new() };
        let Ok(file) = FileRef::new(data) else { return Vec::new() };
        let mut faces = Vec::new();
        for (index, font) in (0..).zip(file.fonts().map_while(Result::ok)).filter(|(_, font)| is_usable(font)) {
            match font.axes().get_by_tag(Tag::new(WEIGHT_AXIS)).filter(|axis| axis.max_value() >= 400.0) {
                Some(axis) => faces.extend([400.0_f32, 700.0].map(|weight| {
                    Self::new(data, index, font.clone(), Some(weight.max(axis.min_value()).min(axis.max_value())))
                })),
                None => faces.push(Self::new(data, index, font, None)),
            }
        }
        faces
    }

    fn new(data: &'static [u8], index: u32, font: FontRef<'static>, instance: Option<f32>) -> Self {
        let attributes = font.attributes();
        Self {
            data,
            index,
            is_instance: instance.is_some(),
            weight: instance.unwrap_or(attributes.weight.value()),
            is_italic: attributes.style != Style::Normal,
            stretch: attributes.stretch.ratio(),
            families: names(&font, [StringId::FAMILY_NAME, StringId::TYPOGRAPHIC_FAMILY_NAME]),
            font,
            coverage: OnceLock::new(),
            metrics: OnceLock::new(),
            shaper: OnceLock::new(),
            embedded: OnceLock::new(),
        }
    }

    /// The names of this very face, by which Apple's documents ask for it.
    pub(super) fn own_names(&self) -> Vec<String> {
        names(&self.font, [StringId::POSTSCRIPT_NAME, StringId::FULL_NAME])
    }

    pub(crate) fn is_bold(&self) -> bool {
        self.weight >= 600.0
    }

    pub(crate) fn is_italic(&self) -> bool {
        self.is_italic
    }

    fn coverage(&self) -> &(Charmap<'static>, u128) {
        self.coverage.get_or_init(|| {
            let map = self.font.charmap();
            let present = (0..128_u8).filter(|&code| map.map(code).is_some_and(|glyph| glyph.to_u32() != 0));
            let ascii = present.fold(0, |bits, code| bits | 1 << code);
            (map, ascii)
        })
    }

    pub(crate) fn glyph(&self, character: char) -> Option<u32> {
        self.coverage().0.map(character).map(|glyph| glyph.to_u32()).filter(|&glyph| glyph != 0)
    }

    #[inline]
    pub(crate) fn has(&self, character: char) -> bool {
        if character.is_ascii() {
            self.coverage().1 >> character as u32 & 1 == 1
        } else {
            self.glyph(character).is_some()
        }
    }

    /// In ems.
    pub(crate) fn advance(&self, glyph: u32) -> f32 {
        self.font.glyph_metrics(Size::new(1.0), LocationRef::default()).advance_width(glyph.into()).unwrap_or(0.5)
    }

    pub(crate) fn metrics(&self) -> &Metrics {
        self.metrics.get_or_init(|| {
            let metrics = self.font.metrics(Size::new(1.0), LocationRef::default());
            let underline = metrics.underline.filter(|line| line.thickness > 0.0 && line.offset < 0.0);
            Metrics {
                ascent: (metrics.ascent + metrics.leading.max(0.0)).clamp(0.5, 3.0),
                descent: metrics.descent.abs().min(3.0),
                underline_depth: underline.map_or(0.11, |line| (line.thickness / 2.0 - line.offset).clamp(0.09, 0.2)),
                underline_width: underline.map_or(0.05, |line| line.thickness.clamp(0.04, 0.08)),
                strike_height: metrics.strikeout.map_or(0.26, |line| line.offset.clamp(0.22, 0.36)),
            }
        })
    }

    pub(crate) fn shaper(&self) -> &Shaper<'static> {
        self.shaper.get_or_init(|| {
            let data: &ShaperData = Box::leak(Box::new(ShaperData::new(&self.font)));
            let instance = self.is_instance.then(|| {
                &*Box::leak(Box::new(ShaperInstance::from_variations(
                    &self.font,
                    [(Tag::new(WEIGHT_AXIS), self.weight)],
                )))
            });
            data.shaper(&self.font).instance(instance).build()
        })
    }

    pub(crate) fn embedded(&self) -> Option<&krilla::text::Font> {
        let load = || {
            let weight = self.is_instance.then(|| (krilla::text::Tag::new(WEIGHT_AXIS), self.weight));
            krilla::text::Font::new_variable(self.data.into(), self.index, weight.as_slice())
        };
        self.embedded.get_or_init(load).as_ref()
    }
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Face {}

impl Hash for Face {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

#[expect(unsafe_code, reason = "a CJK font is tens of megabytes, of which a document reads a few pages")]
fn map(path: &Path) -> Option<&'static [u8]> {
    // SAFETY: the map is read-only, and installers replace font files instead of changing them in place.
    let map = unsafe { memmap2::Mmap::map(&File::open(path).ok()?) }.ok()?;
    Some(Box::leak(Box::new(map)))
}

fn is_usable(font: &FontRef<'_>) -> bool {
    let has = |tag: &[u8; 4]| font.table_data(Tag::new(tag)).is_some_and(|table| !table.is_empty());
    let has_scale = font.head().is_ok_and(|head| head.units_per_em() > 0);
    has_scale && has(b"cmap") && has(b"hmtx") && [b"glyf", b"CFF ", b"CFF2", b"CBDT", b"sbix"].into_iter().any(has)
}

fn names(font: &FontRef<'_>, kinds: [StringId; 2]) -> Vec<String> {
    let all = kinds.into_iter().flat_map(|kind| font.localized_strings(kind));
    let mut names: Vec<_> = all.map(|name| normalize(name.chars())).collect();
    names.sort_unstable();
    names.dedup();
    names
}
