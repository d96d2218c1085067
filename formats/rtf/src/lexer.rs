//! Splits RTF into tokens without copying.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Open,
    Close,
    /// A control word and its parameter.
    Word(&'a [u8], Option<i32>),
    /// A control symbol that is not an escaped character, such as `\~`.
    Symbol(u8),
    /// `\'hh`, `\\`, `\{` or `\}`.
    Byte(u8),
    /// Unescaped bytes, without line ends.
    Text(&'a [u8]),
    /// The data of `\binN`.
    Binary(&'a [u8]),
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    rest: &'a [u8],
    length: usize,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(input: &'a [u8]) -> Self {
        Self { rest: input, length: input.len() }
    }

    pub(crate) fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    pub(crate) fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    /// Consumes `bytes` if they come next, after any line ends.
    pub(crate) fn eat(&mut self, bytes: &[u8]) -> bool {
        let line_ends = self.rest.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        self.rest[line_ends..].strip_prefix(bytes).map(|rest| self.rest = rest).is_some()
    }

    /// Consumes the rest of the current group and its closing brace.
    pub(crate) fn skip_group(&mut self) {
        let mut depth = 1_usize;
        while depth > 0 {
            let Some(at) = memchr::memchr3(b'{', b'}', b'\\', self.rest) else { return self.rest = &[] };
            let found = self.rest[at];
            self.rest = &self.rest[at + 1..];
            match found {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                _ if self.rest.starts_with(b"bin") => drop(self.control()),
                _ => self.rest = self.rest.get(1..).unwrap_or_default(),
            }
        }
    }

    /// Skips the stand-in after `\uN`. Each byte or control is one character, and a brace ends it early.
    pub(crate) fn skip_fallback(&mut self, count: u8) {
        for _ in 0..count {
            self.eat(b"");
            match self.rest {
                [] | [b'{' | b'}', ..] => return,
                [b'\\', rest @ ..] => {
                    let mut after = Self { rest, ..*self };
                    // Writers that forget the stand-in would otherwise lose the next character or paragraph mark.
                    if let Some(Token::Word(b"u" | b"par" | b"cell", _)) = after.control() {
                        return;
                    }
                    *self = after;
                }
                [_, rest @ ..] => self.rest = rest,
            }
        }
    }

    /// What follows a backslash.
    #[inline]
    fn control(&mut self) -> Option<Token<'a>> {
        let letters = self.rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        if letters == 0 {
            return self.control_symbol();
        }
        let (word, rest) = self.rest.split_at(letters);
        self.rest = rest;
        let parameter = self.parameter();
        self.rest = self.rest.strip_prefix(b" ").unwrap_or(self.rest);
        if word == b"bin" {
            let length = usize::try_from(parameter.unwrap_or(0)).unwrap_or(0).min(self.rest.len());
            return self.rest.split_off(..length).map(Token::Binary);
        }
        Some(Token::Word(word, parameter))
    }

    #[inline]
    fn parameter(&mut self) -> Option<i32> {
        let negative = matches!(self.rest, [b'-', b'0'..=b'9', ..]);
        let digits = &self.rest[usize::from(negative)..];
        let (mut value, mut count) = (0_i64, 0);
        while let Some(digit @ b'0'..=b'9') = digits.get(count) {
            value = (value * 10 + i64::from(digit - b'0')).min(u32::MAX.into());
            count += 1;
        }
        self.rest = &digits[count..];
        // Identifiers are written both signed and unsigned, so large values wrap.
        (count > 0).then_some(if negative { -value } else { value } as i32)
    }

    fn control_symbol(&mut self) -> Option<Token<'a>> {
        Some(match *self.rest.split_off_first()? {
            b'\'' => {
                let mut digit = || {
                    self.eat(b"");
                    let value = char::from(*self.rest.first()?).to_digit(16)?;
                    self.rest = &self.rest[1..];
                    Some(value as u8)
                };
                match digit() {
                    Some(high) => Token::Byte(digit().map_or(high, |low| high << 4 | low)),
                    None => Token::Symbol(b'\''),
                }
            }
            literal @ (b'\\' | b'{' | b'}') => Token::Byte(literal),
            b'\r' | b'\n' => Token::Word(b"par", None),
            b'\t' => Token::Word(b"tab", None),
            symbol => Token::Symbol(symbol),
        })
    }

    #[inline]
    fn text(&mut self) -> &'a [u8] {
        // Two vector searches beat one scan by table. The first is bounded so that short lines stay linear.
        let window = &self.rest[..self.rest.len().min(256)];
        let markup = memchr::memchr3(b'\\', b'{', b'}', window).unwrap_or(window.len());
        let end = memchr::memchr2(b'\r', b'\n', &window[..markup]).unwrap_or(markup);
        let (text, rest) = self.rest.split_at(end);
        self.rest = rest;
        text
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let (&first, rest) = self.rest.split_first()?;
            if !matches!(first, b'{' | b'}' | b'\\' | b'\r' | b'\n') {
                return Some(Token::Text(self.text()));
            }
            self.rest = rest;
            match first {
                b'{' => return Some(Token::Open),
                b'}' => return Some(Token::Close),
                b'\\' => return self.control(),
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Token::*;
    use super::*;

    #[test]
    fn one_space_ends_a_word() {
        let tokens: Vec<_> = Lexer::new(b"{\\fi-36  a\r\n\\b-\\'e9\\bin2 }{\\\n}").collect();
        let expected = [
            Open,
            Word(b"fi", Some(-36)),
            Text(b" a"),
            Word(b"b", None),
            Text(b"-"),
            Byte(0xe9),
            Binary(b"}{"),
            Word(b"par", None),
            Close,
        ];
        assert_eq!(tokens, expected);
    }

    #[test]
    fn skipping_passes_escaped_and_binary_braces() {
        let mut lexer = Lexer::new(br"a{\}\bin1 }}\\}rest");
        lexer.skip_group();
        assert_eq!(lexer.rest, b"rest");
    }
}
