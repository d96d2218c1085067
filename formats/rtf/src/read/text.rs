//! From bytes and escapes to characters.

use docarc_encoding::Encoding;

use super::Parser;
use super::fonts::Charset;
use crate::lexer::Token;

/// Gathers bytes until their run ends, because a double-byte character can span several tokens.
#[derive(Default)]
pub(super) struct Decoder {
    bytes: Vec<u8>,
    /// The bytes are unescaped UTF-8, whatever the font.
    bytes_are_utf8: bool,
    text: String,
    high_surrogate: Option<u16>,
    pub(super) malformed: usize,
}

impl Decoder {
    pub(super) fn push_byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    fn is_empty(&self) -> bool {
        self.bytes.is_empty() && self.text.is_empty()
    }

    fn push_raw(&mut self, bytes: &[u8], utf8: bool, charset: Charset, default: Encoding) {
        if utf8 && !bytes.is_ascii() && !self.bytes_are_utf8 {
            self.decode(charset, default);
            self.bytes_are_utf8 = true;
        }
        self.bytes.extend_from_slice(bytes);
        if self.bytes_are_utf8 && str::from_utf8(&self.bytes).map_or_else(|e| e.error_len().is_some(), |_| true) {
            self.decode(charset, default);
        }
    }

    fn decode(&mut self, charset: Charset, default: Encoding) {
        let encoding = match charset {
            _ if std::mem::take(&mut self.bytes_are_utf8) => Encoding::UTF_8,
            Charset::Letters(encoding) | Charset::Symbols(encoding) => encoding,
            Charset::Default => default,
        };
        if !self.bytes.is_empty() {
            self.malformed += encoding.decode_into(&self.bytes, &mut self.text);
            self.bytes.clear();
        }
    }

    /// Takes the parameter of `\uN`: a signed UTF-16 unit, though some writers give a whole code point.
    fn push_unit(&mut self, parameter: i32, charset: Charset, default: Encoding) {
        self.decode(charset, default);
        let code = if parameter < 0 { u32::from(parameter as u16) } else { parameter.cast_unsigned() };
        let high = self.high_surrogate.take();
        self.malformed += usize::from(high.is_some() && !(0xdc00..0xe000).contains(&code));
        match (code, high, charset) {
            (0xd800..0xdc00, ..) => self.high_surrogate = Some(code as u16),
            (0xdc00..0xe000, Some(high), _) => self.text.extend(char::decode_utf16([high, code as u16]).flatten()),
            (0xf020..=0xf0ff, _, Charset::Symbols(encoding)) => {
                encoding.decode_into(&[code as u8], &mut self.text);
            }
            _ => match char::from_u32(code) {
                Some(character) => self.text.push(character),
                None => self.malformed += 1,
            },
        }
    }
}

/// What ends a stretch of text in a destination that holds names and values.
pub(super) enum Piece<'a> {
    Word(&'a [u8], Option<i32>),
    Open,
    /// Also the end of the input.
    Close,
    Semicolon,
}

/// The character that a control word or symbol stands for.
pub(super) fn special_character(word: &[u8]) -> Option<&'static str> {
    Some(match word {
        b"tab" | b"pmartabql" | b"pmartabqc" | b"pmartabqr" | b"pindtabql" | b"pindtabqc" | b"pindtabqr" => "\t",
        b"line" => "\n",
        b"page" => "\u{c}",
        b"emdash" => "—",
        b"endash" => "–",
        b"emspace" => "\u{2003}",
        b"enspace" => "\u{2002}",
        b"qmspace" => "\u{2005}",
        b"bullet" => "•",
        b"lquote" => "‘",
        b"rquote" => "’",
        b"ldblquote" => "“",
        b"rdblquote" => "”",
        b"zwj" => "\u{200d}",
        b"zwnj" => "\u{200c}",
        b"zwbo" => "\u{200b}",
        b"zwnbo" => "\u{2060}",
        b"ltrmark" => "\u{200e}",
        b"rtlmark" => "\u{200f}",
        b"~" => "\u{a0}",
        b"-" => "\u{ad}",
        b"_" => "\u{2011}",
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn raw_text(&mut self, bytes: &[u8]) {
        // No early exit, so that this is vectorised.
        let is_printable = bytes.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
        let charset = self.state.chars.charset;
        if is_printable
            && self.decoder.is_empty()
            && !matches!(charset, Charset::Symbols(_))
            && let Ok(text) = str::from_utf8(bytes)
        {
            return self.emit(text);
        }
        self.decoder.push_raw(bytes, self.header.raw_utf8, charset, self.header.encoding);
    }

    pub(super) fn unicode(&mut self, parameter: i32) {
        self.decoder.push_unit(parameter, self.state.chars.charset, self.header.encoding);
        self.lexer.skip_fallback(self.state.fallback_length);
    }

    /// Hands on the gathered text, before anything changes its formatting.
    #[inline]
    pub(super) fn flush_text(&mut self) {
        if !self.decoder.is_empty() {
            self.emit_decoded();
        }
    }

    fn emit_decoded(&mut self) {
        self.decoder.decode(self.state.chars.charset, self.header.encoding);
        let mut text = std::mem::take(&mut self.decoder.text);
        let is_special = |character: char| character < ' ' || matches!(character, '\u{2028}' | '\u{2029}');
        let mut rest = text.as_str();
        while let Some((at, special)) = rest.char_indices().find(|&(_, character)| is_special(character)) {
            self.emit(&rest[..at]);
            rest = &rest[at + special.len_utf8()..];
            match special {
                '\t' => self.emit("\t"),
                '\n' | '\u{b}' | '\u{2028}' => self.emit("\n"),
                '\u{c}' => self.emit("\u{c}"),
                '\r' | '\u{2029}' => {
                    rest = rest.strip_prefix('\n').unwrap_or(rest);
                    self.paragraph_mark();
                }
                _ => {}
            }
        }
        self.emit(rest);
        text.clear();
        self.decoder.text = text;
    }

    /// Appends text to `text` up to the next control word, brace or unescaped semicolon.
    pub(super) fn next_piece(&mut self, text: &mut String, encoding: Option<Encoding>) -> Piece<'a> {
        let (charset, default) = (encoding.map_or(Charset::Default, Charset::Letters), self.header.encoding);
        let mut decoder = Decoder::default();
        let piece = loop {
            let before = self.lexer.clone();
            match self.lexer.next() {
                None | Some(Token::Close) => break Piece::Close,
                Some(Token::Open) => break Piece::Open,
                Some(Token::Byte(byte)) => decoder.push_byte(byte),
                Some(Token::Text(bytes)) => {
                    let end = memchr::memchr(b';', bytes);
                    decoder.push_raw(&bytes[..end.unwrap_or(bytes.len())], self.header.raw_utf8, charset, default);
                    if let Some(end) = end {
                        self.lexer = before;
                        self.lexer.eat(&bytes[..=end]);
                        break Piece::Semicolon;
                    }
                }
                Some(Token::Word(b"u", Some(unit))) => {
                    decoder.push_unit(unit, charset, default);
                    self.lexer.skip_fallback(self.state.fallback_length);
                }
                Some(Token::Word(b"uc", length)) => self.state.fallback_length = length.unwrap_or(0).clamp(0, 16) as u8,
                Some(Token::Word(word, value)) => break Piece::Word(word, value),
                Some(Token::Symbol(symbol)) => {
                    decoder.decode(charset, default);
                    decoder.text.extend(special_character(&[symbol]));
                }
                Some(Token::Binary(_)) => {}
            }
        };
        decoder.decode(charset, default);
        text.push_str(&decoder.text);
        piece
    }

    /// The text of the rest of the current group, whose closing brace is read too.
    pub(super) fn group_text(&mut self) -> String {
        let (mut text, mut depth, fallback_length) = (String::new(), 0_usize, self.state.fallback_length);
        loop {
            match self.next_piece(&mut text, None) {
                Piece::Open if self.lexer.peek() == Some(Token::Symbol(b'*')) => self.lexer.skip_group(),
                Piece::Open => depth += 1,
                Piece::Close if depth > 0 => depth -= 1,
                Piece::Close => break,
                Piece::Semicolon => text.push(';'),
                Piece::Word(b"par", _) => text.push('\n'),
                Piece::Word(word, _) => text.extend(special_character(word)),
            }
        }
        self.state.fallback_length = fallback_length;
        text
    }

    /// Reads the rest of the current group, and hands `visit` each control word with whether it opens an inner group.
    /// `visit` says whether it has read that inner group to its end.
    pub(super) fn walk_group(&mut self, mut visit: impl FnMut(&mut Self, &'a [u8], Option<i32>, bool) -> bool) {
        let (mut depth, mut opens) = (0_usize, false);
        while let Some(token) = self.lexer.next() {
            match token {
                Token::Open => depth += 1,
                Token::Close if depth == 0 => return,
                Token::Close => depth -= 1,
                Token::Word(word, value) => depth -= usize::from(visit(self, word, value, opens) && opens),
                Token::Symbol(b'*') => continue,
                _ => {}
            }
            opens = token == Token::Open;
        }
    }
}
