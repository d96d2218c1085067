//! What a front end reports.

use std::fmt;

/// Something that the user did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A key was pressed. An input method sends its characters this way too.
    Key(Key),
    /// Text was pasted from the system.
    Paste(String),
    /// The mouse acted at a column and a row.
    Mouse(Mouse, usize, usize),
}

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Mouse {
    Press,
    ShiftPress,
    Drag,
    Release,
    WheelUp,
    WheelDown,
}

/// A key without its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Code {
    Char(char),
    Function(u8),
    Enter,
    Tab,
    Backspace,
    Delete,
    Escape,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
}

const NAMES: &[(Code, &str)] = &[
    (Code::Char(' '), "Space"),
    (Code::Enter, "Enter"),
    (Code::Tab, "Tab"),
    (Code::Backspace, "Backspace"),
    (Code::Delete, "Delete"),
    (Code::Escape, "Esc"),
    (Code::Left, "Left"),
    (Code::Right, "Right"),
    (Code::Up, "Up"),
    (Code::Down, "Down"),
    (Code::Home, "Home"),
    (Code::End, "End"),
    (Code::PageUp, "PageUp"),
    (Code::PageDown, "PageDown"),
];

const ALIASES: &[(Code, &str)] = &[
    (Code::Char(' '), "SPC"),
    (Code::Enter, "Return"),
    (Code::Enter, "RET"),
    (Code::Escape, "Escape"),
    (Code::PageUp, "PgUp"),
    (Code::PageDown, "PgDn"),
];

const MODIFIERS: [&[&str]; 3] = [&["Ctrl", "Control", "C"], &["Alt", "Option", "Meta", "M"], &["Shift", "S"]];

/// A key with its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Key {
    pub code: Code,
    pub ctrl: bool,
    pub alt: bool,
    pub shift: bool,
}

impl Key {
    /// Reads a name such as `Ctrl-Shift-Left`. `ctrl+shift+left` and `C-S-Left` will do too.
    pub fn parse(mut name: &str) -> Option<Self> {
        let mut held = [false; 3];
        while let Some((modifier, rest)) = name.split_once(['-', '+']).filter(|(_, rest)| !rest.is_empty()) {
            let is_named = |names: &&[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(modifier));
            held[MODIFIERS.iter().position(is_named)?] = true;
            name = rest;
        }
        let named = NAMES.iter().chain(ALIASES).find(|(_, known)| known.eq_ignore_ascii_case(name));
        let function = || name.strip_prefix(['F', 'f'])?.parse().ok().map(Code::Function);
        let code = named.map(|(code, _)| *code).or_else(function).or_else(|| name.parse().ok().map(Code::Char))?;
        let [ctrl, alt, shift] = held;
        Some(Self { code, ctrl, alt, shift })
    }

    /// Reads names with spaces between, into the form in which bindings are compared.
    pub(crate) fn parse_sequence(names: &str) -> Result<Vec<Self>, String> {
        let parse = |name| Self::parse(name).map(Self::folded).ok_or_else(|| format!("there is no key {name:?}"));
        let keys = names.split_whitespace().map(parse).collect::<Result<Vec<_>, _>>()?;
        if keys.is_empty() { Err("no key is named".into()) } else { Ok(keys) }
    }

    pub(crate) fn names(keys: &[Self]) -> String {
        keys.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
    }

    /// The character that it types, or the control character that it stands for.
    pub(crate) fn literal(self) -> Option<char> {
        match self.code {
            Code::Char(letter @ ('@'..='_' | 'a'..='z')) if self.ctrl && !self.alt => {
                Some(char::from(letter as u8 & 0x1f))
            }
            Code::Tab => Some('\t'),
            Code::Enter => Some('\n'),
            Code::Escape => Some('\x1b'),
            _ => self.character(),
        }
    }

    /// The character that it types. Some systems report AltGr as Ctrl with Alt.
    pub(crate) fn character(self) -> Option<char> {
        let Code::Char(character) = self.code else { return None };
        Some(character).filter(|_| self.ctrl == self.alt && !(self.ctrl && character.is_ascii_alphabetic()))
    }

    /// The form in which bindings are compared: a letter's case does not count.
    pub(crate) fn folded(self) -> Self {
        match self.code {
            Code::Char(character) => {
                let shift = self.shift && character.is_alphabetic();
                Self { code: Code::Char(character.to_ascii_uppercase()), shift, ..self }
            }
            _ => self,
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modifiers = [(self.ctrl, "Ctrl-"), (self.alt, "Alt-"), (self.shift, "Shift-")];
        modifiers.iter().filter(|(is_held, _)| *is_held).try_for_each(|(_, name)| f.write_str(name))?;
        match (NAMES.iter().find(|(code, _)| *code == self.code), self.code) {
            (None, Code::Char(character)) => write!(f, "{character}"),
            (None, Code::Function(number)) => write!(f, "F{number}"),
            (named, _) => f.write_str(named.map_or("", |(_, name)| name)),
        }
    }
}
