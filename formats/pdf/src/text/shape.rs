//! Turns words into glyphs. Each distinct word is shaped once, at no particular size.

use std::ops::{Index, Range};
use std::rc::Rc;

use docarc_model::{Ligatures, NameId, Styles};
use harfrust::{
    BufferClusterLevel, Direction, Feature, GlyphBuffer, Language, ShapeOptions, ShapePlan, Tag, UnicodeBuffer,
};
use rustc_hash::FxHashMap;
use unicode_script::Script;

use crate::fonts::Face;

/// Everything besides its text that decides a word's glyphs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Manner {
    pub(crate) face: &'static Face,
    pub(crate) script: Script,
    pub(crate) language: Option<NameId>,
    pub(crate) ligatures: Ligatures,
    pub(crate) right_to_left: bool,
    /// Stands upright in a vertical line.
    pub(crate) upright: bool,
    /// The letters before and after, where a word of a joining script is cut by a change of style.
    pub(crate) neighbours: [Option<char>; 2],
}

/// Distances are in ems.
#[derive(Clone)]
pub(crate) struct Glyph {
    pub(crate) id: u32,
    pub(crate) advance: f32,
    pub(crate) offset: [f32; 2],
    /// The bytes of the word that it stands for.
    pub(crate) text: Range<u16>,
    /// Whether letter spacing follows it.
    pub(crate) ends_cluster: bool,
    /// Whether another glyph stands for its text.
    pub(crate) is_shape: bool,
}

pub(crate) struct Word {
    pub(crate) manner: Manner,
    pub(crate) text: Rc<str>,
    /// The text as the PDF holds it.
    pub(crate) extracted: Rc<str>,
    /// From left to right.
    pub(crate) glyphs: Box<[Glyph]>,
    pub(crate) advance: f32,
    pub(crate) clusters: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct WordId(u32);

pub(crate) struct Words<'a> {
    styles: &'a Styles,
    words: Vec<Word>,
    known: FxHashMap<Manner, FxHashMap<Rc<str>, WordId>>,
    plans: FxHashMap<Manner, ShapePlan>,
    buffer: Option<UnicodeBuffer>,
}

impl Index<WordId> for Words<'_> {
    type Output = Word;

    fn index(&self, id: WordId) -> &Word {
        &self.words[id.0 as usize]
    }
}

impl<'a> Words<'a> {
    pub(crate) fn new(styles: &'a Styles) -> Self {
        Self { styles, words: Vec::new(), known: FxHashMap::default(), plans: FxHashMap::default(), buffer: None }
    }

    /// The text is at most a few hundred bytes.
    pub(crate) fn shape(&mut self, text: &str, manner: Manner) -> WordId {
        if let Some(&id) = self.known.get(&manner).and_then(|words| words.get(text)) {
            return id;
        }
        let shaped = self.run_shaper(text, manner);
        let mut glyphs = glyphs_of(&shaped, text, manner);
        self.buffer = Some(shaped.clear());
        let text = Rc::<str>::from(text);
        let mut extracted = text.clone();
        if manner.right_to_left {
            (glyphs, extracted) = prepare_for_reversal(&glyphs, &text, manner.face);
        }
        let advance = glyphs.iter().map(|glyph| glyph.advance).sum();
        let clusters = glyphs.iter().filter(|glyph| glyph.ends_cluster).count() as f32;
        let id = WordId(self.words.len() as u32);
        self.known.entry(manner).or_default().insert(text.clone(), id);
        self.words.push(Word { manner, text, extracted, glyphs: glyphs.into(), advance, clusters });
        id
    }

    fn run_shaper(&mut self, text: &str, manner: Manner) -> GlyphBuffer {
        let shaper = manner.face.shaper();
        let direction = if manner.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
        let tag = Tag::new_checked(manner.script.short_name().as_bytes()).ok();
        let script = tag.and_then(harfrust::Script::from_iso15924_tag).unwrap_or(harfrust::script::LATIN);
        let features = features(manner);
        let plan = self.plans.entry(Manner { neighbours: [None; 2], ..manner }).or_insert_with(|| {
            let tag = manner.language.map(|id| &self.styles[id]).filter(|tag| tag.is_ascii());
            ShapePlan::new(shaper, direction, Some(script), tag.and_then(Language::new).as_ref(), &features)
        });
        let mut buffer = self.buffer.take().unwrap_or_default();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.set_script(script);
        buffer.set_cluster_level(BufferClusterLevel::MonotoneGraphemes);
        let [before, after] = manner.neighbours.map(|letter| letter.map(u32::from));
        buffer.set_pre_context_codepoints(before.as_slice());
        buffer.set_post_context_codepoints(after.as_slice());
        shaper.shape(buffer, ShapeOptions::new().plan(Some(plan)).features(&features))
    }
}

fn features(manner: Manner) -> Vec<Feature> {
    let ligatures: &[_] = match manner.ligatures {
        Ligatures::None => &[(b"liga", 0), (b"clig", 0)],
        Ligatures::All => &[(b"dlig", 1), (b"hlig", 1)],
        _ => &[],
    };
    let vertical = manner.upright.then_some(&(b"vert", 1));
    ligatures.iter().chain(vertical).map(|&(tag, value)| Feature::new(Tag::new(tag), value, ..)).collect()
}

fn glyphs_of(shaped: &GlyphBuffer, text: &str, manner: Manner) -> Vec<Glyph> {
    let em = manner.face.shaper().units_per_em() as f32;
    let infos = shaped.glyph_infos();
    let glyphs = infos.iter().zip(shaped.glyph_positions()).enumerate().map(|(index, (info, position))| {
        let is_later = |other: &&harfrust::GlyphInfo| other.cluster > info.cluster;
        let next = if manner.right_to_left {
            infos[..index].iter().rfind(is_later)
        } else {
            infos[index..].iter().find(is_later)
        };
        Glyph {
            id: info.glyph_id,
            advance: position.x_advance as f32 / em,
            offset: [position.x_offset as f32 / em, position.y_offset as f32 / em],
            text: info.cluster as u16..next.map_or(text.len() as u16, |next| next.cluster as u16),
            ends_cluster: infos.get(index + 1).is_none_or(|next| next.cluster != info.cluster),
            is_shape: false,
        }
    });
    glyphs.collect()
}

/// Viewers read right-to-left text by reversing what stands on the baseline, some with the letters of a ligature and
/// some without. So each cluster's text goes to one glyph, in the order in which it is seen, and its marks become mere
/// shapes. Where the font has a blank of no width, that takes a ligature's first letter, which suits both kinds.
fn prepare_for_reversal(glyphs: &[Glyph], text: &str, face: &Face) -> (Vec<Glyph>, Rc<str>) {
    let blank =
        ['\u{200b}', '\u{feff}'].into_iter().filter_map(|blank| face.glyph(blank)).find(|&id| face.advance(id) == 0.0);
    let (mut prepared, mut extracted) = (Vec::with_capacity(glyphs.len()), text.to_owned());
    for cluster in glyphs.chunk_by(|one, other| one.text == other.text) {
        let Range { start, end } = cluster[0].text;
        let own = &text[usize::from(start)..usize::from(end)];
        if let ([ligature], Some(id), &[first, _]) = (cluster, blank, &own.chars().collect::<Vec<_>>()[..]) {
            let middle = start + first.len_utf8() as u16;
            prepared.push(Glyph { text: middle..end, ..*ligature });
            prepared.push(Glyph {
                id,
                advance: 0.0,
                offset: [0.0; 2],
                text: start..middle,
                ends_cluster: false,
                is_shape: false,
            });
            continue;
        }
        extracted.replace_range(usize::from(start)..usize::from(end), &own.chars().rev().collect::<String>());
        let widest = (0..cluster.len()).max_by(|&one, &other| cluster[one].advance.total_cmp(&cluster[other].advance));
        let glyphs = cluster.iter().enumerate();
        prepared.extend(glyphs.map(|(index, glyph)| Glyph { is_shape: Some(index) != widest, ..glyph.clone() }));
    }
    (prepared, extracted.into())
}
