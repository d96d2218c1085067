//! Chooses an installed face for each font and character of a document.

mod face;
mod library;
mod substitutes;

use std::cell::OnceCell;

use docarc_codec::{Error, PdfOptions, Result};
use docarc_model::{Blocks, Document, FontClass, FontId};
pub(crate) use face::Face;
use library::Library;
use rustc_hash::FxHashMap;
use substitutes::{Han, normalize};
use unicode_script::{Script, UnicodeScript};

pub(crate) const WHAT_TO_INSTALL: &str = "on Debian or Ubuntu, install fonts-liberation, fonts-noto-core and \
    fonts-noto-cjk; or name a folder of TrueType or OpenType fonts with --font-dir";

/// What a style asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Wish {
    pub(crate) font: Option<FontId>,
    /// The class where there is no font.
    pub(crate) class: FontClass,
    pub(crate) bold: bool,
    pub(crate) italic: bool,
    pub(crate) han: Option<Han>,
}

/// A wish, as far as the installed fonts grant it.
#[derive(Clone, Copy)]
struct Choice {
    face: &'static Face,
    class: FontClass,
    han: Option<Han>,
}

pub(crate) struct Fonts<'a> {
    document: &'a Document,
    library: &'static Library,
    any: &'static Face,
    usual_han: OnceCell<Han>,
    choices: FxHashMap<Wish, Choice>,
    lists: FxHashMap<&'static str, Vec<Vec<&'static Face>>>,
    characters: FxHashMap<(Wish, char), &'static Face>,
    /// The outcome of searching every installed font.
    last_resorts: FxHashMap<char, Option<&'static Face>>,
}

impl<'a> Fonts<'a> {
    pub(crate) fn new(document: &'a Document, options: &PdfOptions) -> Result<Self> {
        let library = Library::shared(options);
        let none = || Error::unsupported("PDF needs fonts, and none were found").with_hint(WHAT_TO_INSTALL);
        Ok(Self {
            document,
            library,
            any: library.faces().next().ok_or_else(none)?,
            usual_han: OnceCell::new(),
            choices: FxHashMap::default(),
            lists: FxHashMap::default(),
            characters: FxHashMap::default(),
            last_resorts: FxHashMap::default(),
        })
    }

    /// The wish's own face, or its substitute.
    pub(crate) fn primary(&mut self, wish: Wish) -> &'static Face {
        self.choice(wish).face
    }

    /// A face that has the character, or else the primary one.
    pub(crate) fn for_character(&mut self, wish: Wish, character: char) -> &'static Face {
        if let Some(face) = self.characters.get(&(wish, character)) {
            return face;
        }
        let choice = self.choice(wish);
        let found = if choice.face.has(character) { None } else { self.fallback(wish, choice, character) };
        let face = found.unwrap_or(choice.face);
        self.characters.insert((wish, character), face);
        face
    }

    fn choice(&mut self, wish: Wish) -> Choice {
        if let Some(&choice) = self.choices.get(&wish) {
            return choice;
        }
        let font = wish.font.map(|id| &self.document.styles[id]);
        // OpenOffice.org lists alternatives after semicolons.
        let family = font.and_then(|font| font.family.split([';', ',']).next()).unwrap_or("");
        let name = normalize(family.chars());
        let east_asian = substitutes::east_asian(&name);
        let stated = font.map_or(wish.class, |font| docarc_kit::fonts::font(family, font.class).class);
        let class = east_asian.map_or(stated, |(_, class)| class);
        // A face such as Helvetica-Light falls back on its family.
        let names = [name.clone(), normalize(family.chars().take_while(|&letter| letter != '-'))];
        let own = names.iter().filter(|name| !name.is_empty()).find_map(|name| best(&self.library.named(name), wish));
        let for_han = east_asian.map_or([""; 2], |(han, _)| substitutes::for_han(han, class));
        let lists = [substitutes::similar(&name)].into_iter().chain(for_han).chain(substitutes::for_class(class));
        let face = own.or_else(|| self.first_of(lists, wish, |_| true)).or_else(|| self.last_resort('a'));
        let han = east_asian.map(|(han, _)| han).or(wish.han);
        let choice = Choice { face: face.unwrap_or(self.any), class, han };
        self.choices.insert(wish, choice);
        choice
    }

    fn fallback(&mut self, wish: Wish, choice: Choice, character: char) -> Option<&'static Face> {
        let has = |face: &Face| face.has(character);
        let script = character.script();
        let special = if is_east_asian(character) {
            self.east_asian_fallback(wish, choice, character)
        } else if matches!(
            script,
            Script::Common | Script::Inherited | Script::Latin | Script::Greek | Script::Cyrillic
        ) {
            self.first_of([substitutes::for_class(choice.class)[0]], wish, has)
        } else {
            let kinds =
                if choice.class == FontClass::Serif { ["notoserif", "notosans"] } else { ["notosans", "notoserif"] };
            let noto = kinds.map(|kind| normalize(kind.chars().chain(script.full_name().chars())));
            let noto = noto.iter().find_map(|name| best(&self.library.named(name), wish).filter(|face| has(face)));
            noto.or_else(|| self.first_of([substitutes::for_script(script)], wish, has))
        };
        special
            .or_else(|| self.first_of(substitutes::wide_ranging(choice.class), wish, has))
            .or_else(|| self.east_asian_fallback(wish, choice, character))
            .or_else(|| self.last_resort(character))
    }

    fn east_asian_fallback(&mut self, wish: Wish, choice: Choice, character: char) -> Option<&'static Face> {
        let han = choice.han.unwrap_or_else(|| *self.usual_han.get_or_init(|| usual_han(self.document)));
        let languages = [han, Han::Japanese, Han::Simplified, Han::Traditional, Han::Korean];
        let lists = languages.into_iter().flat_map(|han| substitutes::for_han(han, choice.class));
        self.first_of(lists, wish, |face| face.has(character))
    }

    /// The first family in these lists that is installed and suits.
    fn first_of(
        &mut self,
        lists: impl IntoIterator<Item = &'static str>,
        wish: Wish,
        suits: impl Fn(&Face) -> bool,
    ) -> Option<&'static Face> {
        lists.into_iter().find_map(|list| {
            let known = self.lists.entry(list).or_default();
            list.split_ascii_whitespace().enumerate().find_map(|(index, name)| {
                if index == known.len() {
                    known.push(self.library.named(name));
                }
                // A family's italic often lacks scripts that its upright has.
                let suitable: Vec<_> = known[index].iter().copied().filter(|face| suits(face)).collect();
                best(&suitable, wish)
            })
        })
    }

    fn last_resort(&mut self, character: char) -> Option<&'static Face> {
        // Apple's LastResort has a placeholder for everything.
        let is_real = |face: &Face| !face.families.iter().any(|family| family == "lastresort");
        let search = || {
            let faces = self.library.faces().filter(|face| is_real(face) && face.has(character));
            faces.min_by_key(|face| distance(face, false, false))
        };
        *self.last_resorts.entry(character).or_insert_with(search)
    }
}

fn best(faces: &[&'static Face], wish: Wish) -> Option<&'static Face> {
    faces.iter().copied().min_by_key(|face| distance(face, wish.bold, wish.italic))
}

fn distance(face: &Face, bold: bool, italic: bool) -> u32 {
    let weight = (face.weight - if bold { 700.0 } else { 400.0 }).abs();
    let slant = if face.is_italic == italic { 0.0 } else { 1000.0 };
    ((face.stretch - 1.0).abs() * 20_000.0 + slant + weight) as u32
}

/// Whether a character is set in a style's East Asian font.
pub(crate) fn is_east_asian(character: char) -> bool {
    matches!(character as u32, 0x1100..=0x11ff | 0x2e80..=0xa4cf | 0xac00..=0xd7ff | 0xf900..=0xfaff | 0xfe10..=0xfe1f
        | 0xfe30..=0xfe6f | 0xff00..=0xffef | 0x1b000..=0x1b2ff | 0x1f200..=0x1f2ff | 0x20000..=0x3ffff)
}

pub(crate) fn han_of_language(tag: &str) -> Option<Han> {
    let has = |parts: &[&str]| tag.split(['-', '_']).any(|own| parts.iter().any(|part| part.eq_ignore_ascii_case(own)));
    match tag.split(['-', '_']).next()? {
        "ja" => Some(Han::Japanese),
        "ko" => Some(Han::Korean),
        "zh" if has(&["Hant", "TW", "HK", "MO"]) => Some(Han::Traditional),
        "zh" => Some(Han::Simplified),
        _ => None,
    }
}

/// For text that names no language: kana, hangul, or the commonest characters that only one Chinese has, tell it.
fn usual_han(document: &Document) -> Han {
    let paragraphs = document.stories().flat_map(|story| Blocks::new(story).paragraphs());
    let mut counts = [Han::Japanese, Han::Simplified, Han::Traditional, Han::Korean].map(|han| (han, 0_usize));
    for character in paragraphs.flat_map(|paragraph| paragraph.text().chars()) {
        let index = match character {
            'ぁ'..='ヺ' => 0,
            '这' | '们' | '为' | '个' | '说' | '时' | '对' | '发' | '过' | '经' => 1,
            '這' | '們' | '說' | '對' | '發' | '會' | '來' | '國' | '學' | '體' => 2,
            '가'..='힣' => 3,
            _ => continue,
        };
        counts[index].1 += 1;
    }
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map_or(Han::Japanese, |(han, _)| han)
}
