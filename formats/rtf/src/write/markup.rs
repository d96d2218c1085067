//! RTF's syntax: control words, and text with its escapes.

use docarc_codec::{Output, Result};
use docarc_model::Length;

#[derive(Default)]
pub(super) struct Markup {
    text: Vec<u8>,
    /// Whether text would run into the last control word.
    after_word: bool,
}

impl Markup {
    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    pub(super) fn drain_into(&mut self, output: &mut Output<'_>) -> Result<()> {
        output.write(&self.text)?;
        self.text.clear();
        Ok(())
    }

    /// Braces and control words. A last letter or digit is taken to end a control word.
    pub(super) fn raw(&mut self, markup: &str) -> &mut Self {
        if let Some(last) = markup.as_bytes().last() {
            self.after_word = last.is_ascii_alphanumeric();
            self.text.extend_from_slice(markup.as_bytes());
        }
        self
    }

    pub(super) fn append(&mut self, other: &Self) -> &mut Self {
        self.text.extend_from_slice(&other.text);
        self.after_word = other.after_word;
        self
    }

    /// The byte that Apple expects, unescaped, after an attachment.
    pub(super) fn placeholder(&mut self) -> &mut Self {
        self.text.push(0xac);
        self
    }

    /// A control word, with its backslash, and a parameter.
    pub(super) fn word(&mut self, word: &str, value: impl itoa::Integer) -> &mut Self {
        self.text.extend_from_slice(word.as_bytes());
        self.raw(itoa::Buffer::new().format(value))
    }

    pub(super) fn flag(&mut self, word: &str, set: bool) -> &mut Self {
        if set { self.raw(word) } else { self }
    }

    pub(super) fn twips(&mut self, word: &str, length: Length) -> &mut Self {
        self.word(word, length.twips())
    }

    /// A word only if it has a value.
    pub(super) fn optional(&mut self, word: &str, value: Option<impl itoa::Integer>) -> &mut Self {
        if let Some(value) = value { self.word(word, value) } else { self }
    }

    /// A whole group that holds only text.
    pub(super) fn group(&mut self, opening: &str, text: &str) -> &mut Self {
        self.raw("{").raw(opening).text(text).raw("}")
    }

    /// Text in which a semicolon must not end a table's entry.
    pub(super) fn name(&mut self, name: &str) -> &mut Self {
        for character in name.chars().filter(|character| !character.is_control()) {
            if character == ';' {
                self.byte(b';')
            } else {
                self.text(character.encode_utf8(&mut [0; 4]))
            };
        }
        self
    }

    pub(super) fn text(&mut self, mut text: &str) -> &mut Self {
        loop {
            let plain = text
                .bytes()
                .take_while(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\\' | b'{' | b'}'))
                .count();
            if plain > 0 {
                self.delimit().text.extend_from_slice(&text.as_bytes()[..plain]);
            }
            let mut rest = text[plain..].chars();
            match rest.next() {
                None => return self,
                Some('\\') => self.raw(r"\\"),
                Some('{') => self.raw(r"\{"),
                Some('}') => self.raw(r"\}"),
                Some('\t') => self.raw(r"\tab"),
                Some('\n') => self.raw(r"\line"),
                Some('\u{c}') => self.raw(r"\page"),
                Some(other) => self.unicode(other),
            };
            text = rest.as_str();
        }
    }

    /// `\uN`, and a stand-in for old readers.
    pub(super) fn unicode(&mut self, character: char) -> &mut Self {
        for unit in character.encode_utf16(&mut [0; 2]) {
            self.word(r"\u", unit.cast_signed())
                .byte(u8::try_from(*unit).ok().filter(|&byte| byte >= 0xa0).unwrap_or(b'?'));
        }
        self
    }

    pub(super) fn byte(&mut self, byte: u8) -> &mut Self {
        self.raw(r"\'").push_hex(byte);
        self
    }

    pub(super) fn hex(&mut self, bytes: &[u8]) -> &mut Self {
        self.text.reserve(bytes.len() * 2 + bytes.len() / 64 + 1);
        for line in bytes.chunks(64) {
            self.raw("\n");
            line.iter().for_each(|&byte| self.push_hex(byte));
        }
        self
    }

    fn push_hex(&mut self, byte: u8) {
        self.text.extend([byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    }

    fn delimit(&mut self) -> &mut Self {
        self.flag(" ", self.after_word)
    }
}
