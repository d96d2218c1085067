//! Character styles, worked out into sizes, colours and faces.

use std::ops::Index;

use docarc_model::{CharStyle, CharStyleId, Color, FontClass, Ligatures, NoteId, Script, Styles};
use rustc_hash::FxHashMap;

use crate::fonts::{Face, Fonts, Wish, han_of_language};
use crate::geometry::points;

/// What text is for, where that changes its style.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Text,
    /// Lower-case letters among small capitals.
    SmallCapital,
    /// A list's label, which is never underlined or linked.
    Label,
    /// A note's number: in the text, where it links to the note, or before the note.
    NoteMark(Option<NoteId>),
    /// A reading guide, at a percentage of its base's size.
    Guide(u8),
    /// The sign for a space, tab or line end.
    Invisible,
    LineNumber,
}

impl Role {
    /// Whether it takes room in the line, and is not drawn above or over other text.
    pub(crate) fn is_in_line(self) -> bool {
        !matches!(self, Self::Guide(_) | Self::Invisible)
    }
}

/// What the text's surroundings add to its style.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Setting {
    pub(crate) on_dark: bool,
    pub(crate) preformatted: bool,
    pub(crate) vertical: bool,
}

/// Distances are in points.
pub(crate) struct Look {
    pub(crate) style: CharStyle,
    pub(crate) role: Role,
    pub(crate) wish: Wish,
    pub(crate) face: &'static Face,
    pub(crate) size: f32,
    /// The size before shrinking, which sets the line's height.
    pub(crate) full_size: f32,
    pub(crate) rise: f32,
    pub(crate) spacing: f32,
    pub(crate) color: Color,
    key: Key,
}

impl Look {
    /// How far a face in this look reaches above and below the line's baseline.
    pub(crate) fn extent(&self, face: &Face) -> [f32; 2] {
        let metrics = face.metrics();
        let shift = shift(&self.style);
        [metrics.ascent * self.full_size + shift.max(0.0), metrics.descent * self.full_size - shift.min(0.0)]
    }

    pub(crate) fn ligatures(&self) -> Ligatures {
        if self.spacing == 0.0 && !self.key.setting.preformatted { self.style.ligatures } else { Ligatures::None }
    }

    pub(crate) fn is_vertical(&self) -> bool {
        self.key.setting.vertical
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    style: CharStyleId,
    role: Role,
    setting: Setting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LookId(u32);

pub(crate) struct Looks<'a> {
    styles: &'a Styles,
    /// The size of text that names none.
    pub(crate) usual_size: f32,
    black_text: bool,
    looks: Vec<Look>,
    known: FxHashMap<Key, LookId>,
}

impl Index<LookId> for Looks<'_> {
    type Output = Look;

    fn index(&self, id: LookId) -> &Look {
        &self.looks[id.0 as usize]
    }
}

impl<'a> Looks<'a> {
    pub(crate) fn new(styles: &'a Styles, usual_size: f32, black_text: bool) -> Self {
        Self { styles, usual_size, black_text, looks: Vec::new(), known: FxHashMap::default() }
    }

    pub(crate) fn get(&mut self, fonts: &mut Fonts<'_>, style: CharStyleId, role: Role, setting: Setting) -> LookId {
        let key = Key { style, role, setting };
        if let Some(&id) = self.known.get(&key) {
            return id;
        }
        let id = LookId(self.looks.len() as u32);
        self.looks.push(self.work_out(fonts, key));
        self.known.insert(key, id);
        id
    }

    /// The same style in another role.
    pub(crate) fn recast(&mut self, fonts: &mut Fonts<'_>, look: LookId, role: Role) -> LookId {
        let key = self[look].key;
        self.get(fonts, key.style, role, key.setting)
    }

    fn work_out(&self, fonts: &mut Fonts<'_>, key: Key) -> Look {
        let style = in_role(self.styles[key.style], key.role);
        let is_code = style.code || key.setting.preformatted;
        let wish = Wish {
            font: style.font,
            class: if is_code { FontClass::Monospace } else { FontClass::Serif },
            bold: style.bold,
            italic: style.italic,
            han: style.language.and_then(|id| han_of_language(&self.styles[id])),
        };
        let stated = style.size.map(points).filter(|&size| size > 0.0).unwrap_or(self.usual_size).clamp(1.0, 1638.0);
        let full_size = match key.role {
            Role::Guide(percent) => stated * f32::from(percent) / 100.0,
            Role::LineNumber => 8.0,
            _ => stated,
        };
        let (scale, rise) = match style.script {
            Script::Normal => (1.0, 0.0),
            Script::Super => (0.58, 0.36),
            Script::Sub => (0.58, -0.12),
        };
        let size = full_size * scale * if key.role == Role::SmallCapital { 0.8 } else { 1.0 };
        let on_dark = style.background.map_or(key.setting.on_dark, is_dark);
        let color = match key.role {
            Role::Invisible => Color::from_rgb(0x6a_9fd4),
            Role::LineNumber => Color::from_rgb(0x80_8080),
            _ => style.color.filter(|_| !self.black_text).unwrap_or(if on_dark { Color::WHITE } else { Color::BLACK }),
        };
        Look {
            role: key.role,
            wish,
            face: fonts.primary(wish),
            size,
            full_size,
            rise: rise * full_size + shift(&style),
            spacing: points(style.kerning).clamp(-size / 2.0, 1584.0),
            color,
            style,
            key,
        }
    }
}

fn shift(style: &CharStyle) -> f32 {
    points(style.baseline).clamp(-1584.0, 1584.0)
}

fn in_role(mut style: CharStyle, role: Role) -> CharStyle {
    let mut bare = CharStyle::default();
    (bare.font, bare.east_asian_font, bare.complex_font) = (style.font, style.east_asian_font, style.complex_font);
    (bare.size, bare.color, bare.language) = (style.size, style.color, style.language);
    match role {
        Role::Text | Role::SmallCapital => style,
        Role::NoteMark(_) => {
            (style.script, style.baseline, style.ruby) = (Script::Super, bare.baseline, None);
            style
        }
        Role::Label | Role::Guide(_) => {
            (bare.bold, bare.italic) = (style.bold, style.italic);
            bare
        }
        Role::Invisible | Role::LineNumber => bare,
    }
}

/// Whether text of no stated colour needs to be white on it.
pub(crate) fn is_dark(color: Color) -> bool {
    u32::from(color.red) * 76 + u32::from(color.green) * 151 + u32::from(color.blue) * 29 <= 62 * 256
}
