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
    /// Reads a name such as `Ctrl-Shift-Left`.
    pub fn parse(mut name: &str) -> Option<Self> {
        let [ctrl, alt, shift] =
            ["Ctrl-", "Alt-", "Shift-"].map(|prefix| name.strip_prefix(prefix).map(|rest| name = rest).is_some());
        let named = NAMES.iter().find(|(_, known)| *known == name).map(|(code, _)| *code);
        let function = || name.strip_prefix('F')?.parse().ok().map(Code::Function);
        let code = named.or_else(function).or_else(|| name.parse().ok().map(Code::Char))?;
        Some(Self { code, ctrl, alt, shift })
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
