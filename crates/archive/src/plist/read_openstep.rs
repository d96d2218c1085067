//! Reads OpenStep property lists and `.strings` files, with GNUstep's typed values. All else that is plain is a string.

use std::borrow::Cow;

use super::input::{Input, Places};
use super::{Form, Id, Plist, Value};
use crate::{Date, Error, Limits, Result};

/// What the octal escapes from 200 on stand for.
const NEXTSTEP_UPPER_HALF: &str = "\u{A0}ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖÙÚÛÜÝÞµ×÷©¡¢£⁄¥ƒ§¤’“«‹›ﬁﬂ®–†‡·¦¶•‚„”»…‰¬¿\
    ¹ˋ´ˆ˜¯˘˙¨²˚¸³˝˛ˇ—±¼½¾àáâãäåçèéêëìÆíªîïðñŁØŒºòóôõöæùúûıüýłøœßþÿ";

pub(super) fn is_unquoted(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_$/:.-".contains(character)
}

#[derive(PartialEq)]
enum Token<'a> {
    Mark(char),
    Text(Cow<'a, str>),
    /// What stands between angle brackets.
    Angled(&'a str),
    End,
}

struct Lexer<'a> {
    text: &'a str,
    /// Where the last token begins.
    start: usize,
    offset: usize,
}

impl<'a> Lexer<'a> {
    fn skip_comments(&mut self) -> Result<&'a str> {
        loop {
            let rest = self.text[self.offset..].trim_start();
            self.start = self.text.len() - rest.len();
            let length = if rest.starts_with("//") {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.find("*/").ok_or_else(|| Error::malformed("a comment has no end"))? + 4
            } else {
                return Ok(rest);
            };
            self.offset = self.start + length;
        }
    }

    fn next(&mut self) -> Result<Token<'a>> {
        let rest = self.skip_comments()?;
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some(mark @ ('{' | '}' | '(' | ')' | '=' | ';' | ',')) => (Token::Mark(mark), 1),
            Some('"' | '\'') => quoted(rest)?,
            Some('<') => {
                let end = rest.find('>').ok_or_else(|| Error::malformed("data has no end"))?;
                (Token::Angled(&rest[1..end]), end + 1)
            }
            Some(_) => match rest.find(|next| !is_unquoted(next) && next != '+').unwrap_or(rest.len()) {
                0 => return Err(Error::malformed("a character is out of place; a string with it needs quotes")),
                length => (Token::Text(rest[..length].into()), length),
            },
        };
        self.offset = self.start + length;
        Ok(token)
    }
}

fn quoted(source: &str) -> Result<(Token<'_>, usize)> {
    let (quote, mut escaped) = (source.as_bytes()[0], false);
    let length = source.bytes().skip(1).position(|byte| {
        let ends = byte == quote && !escaped;
        escaped = byte == b'\\' && !escaped;
        ends
    });
    let content = &source[1..=length.ok_or_else(|| Error::malformed("a string has no end"))?];
    Ok((Token::Text(if content.contains('\\') { unescape(content).into() } else { content.into() }), content.len() + 2))
}

fn unescape(mut rest: &str) -> String {
    let number = |rest: &mut &str, radix, most| {
        let length = rest.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let digits;
        (digits, *rest) = rest.split_at(length);
        u16::from_str_radix(digits, radix).unwrap_or_default()
    };
    let mut units = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        rest = escape;
        let Some(letter) = rest.chars().next() else { break };
        if letter.is_digit(8) {
            let code = number(&mut rest, 8, 3) & 0xFF;
            let upper = |index: u16| NEXTSTEP_UPPER_HALF.encode_utf16().nth(index.into()).unwrap_or(0xFFFD);
            units.push(code.checked_sub(0x80).map_or(code, upper));
            continue;
        }
        rest = &rest[letter.len_utf8()..];
        match (letter, "abtnvfr".find(letter)) {
            ('U' | 'u', _) => units.push(number(&mut rest, 16, 4)),
            (_, Some(index)) => units.push(7 + index as u16),
            _ => units.extend_from_slice(letter.encode_utf16(&mut [0; 2])),
        }
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}

/// Judges by the first tokens, so that prose which starts with a bracket is not taken for a list.
pub(super) fn detect(text: &str) -> Option<Form> {
    use Token::{Angled, End, Mark, Text};
    let mut lexer = Lexer { text, start: 0, offset: 0 };
    let tokens: Vec<_> = (0..4).map_while(|_| lexer.next().ok()).collect();
    match tokens[..] {
        [Mark('{'), Text(_), Mark('=' | ';'), ..]
        | [Mark('('), Mark('(' | '{') | Angled(_), ..]
        | [Mark('('), Mark(')'), End, ..]
        | [Mark('('), Text(_), Mark(','), ..]
        | [Mark('('), Text(_), Mark(')'), End] => Some(Form::OpenStep),
        [Mark('{'), Mark('}'), End, ..] if text.trim() != "{}" => Some(Form::OpenStep),
        [Text(_), Mark('='), Mark('(' | '{'), ..]
        | [Text(_), Mark('='), Text(_) | Angled(_), Mark(';')]
        | [Text(_), Mark(';'), Text(_), Mark('=' | ';')] => Some(Form::Strings),
        _ => None,
    }
}

pub(super) fn read(input: &Input, form: Form, limits: &Limits, places: &mut Places) -> Result<(Plist, Vec<Error>)> {
    let lexer = Lexer { text: &input.text, start: 0, offset: 0 };
    let mut reader = Reader { lexer, limits, places, list: Plist::new(), open: Vec::new(), children: Vec::new() };
    if form == Form::Strings {
        reader.open.push(Container { closer: Token::End, start: 0, first_child: 0 });
    }
    let read = reader.read_all();
    let damage = input.damage_after(read, reader.lexer.start, !reader.children.is_empty())?;
    while !reader.open.is_empty() {
        reader.close()?;
    }
    reader.list.root = reader.children[0];
    Ok((reader.list, damage))
}

struct Container {
    closer: Token<'static>,
    start: usize,
    /// Where its children begin in `Reader::children`.
    first_child: usize,
}

#[derive(Clone, Copy)]
enum Expected {
    /// A key, an item, or the container's end.
    Entry,
    Equals,
    Value,
    Separator,
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    limits: &'a Limits,
    places: &'a mut Places,
    list: Plist,
    open: Vec<Container>,
    /// The children so far of all open containers. A dictionary's keys and values alternate.
    children: Vec<Id>,
}

impl Reader<'_> {
    fn read_all(&mut self) -> Result<()> {
        let mut expected = Expected::Entry;
        while !self.open.is_empty() || self.children.is_empty() {
            self.limits.check_objects(self.list.count() + self.open.len())?;
            let token = self.lexer.next()?;
            expected = self.step(expected, token)?;
        }
        match self.lexer.next()? {
            Token::End | Token::Mark(';') => Ok(()),
            _ => Err(Error::malformed("text follows the end of the property list")),
        }
    }

    fn step(&mut self, expected: Expected, token: Token) -> Result<Expected> {
        let closer = self.open.last().map(|open| &open.closer);
        let in_dictionary = closer.is_some_and(|closer| *closer != Token::Mark(')'));
        Ok(match (expected, token) {
            (Expected::Entry | Expected::Separator, token) if Some(&token) == closer => {
                self.close()?;
                Expected::Separator
            }
            (_, Token::End) => return Err(Error::malformed("the file is cut off")),
            (Expected::Entry, Token::Text(key)) if in_dictionary => {
                self.push(Value::String(&key))?;
                Expected::Equals
            }
            (Expected::Entry, _) if in_dictionary => return Err(Error::malformed("a key is missing")),
            (Expected::Equals, Token::Mark('=')) => Expected::Value,
            // A key alone is its own value.
            (Expected::Equals, Token::Mark(';')) => {
                let key = self.children.last().and_then(|&key| self.list.string(key)).unwrap_or_default().to_owned();
                let id = self.push(Value::String(&key))?;
                self.places.record(id, self.lexer.start, self.lexer.start);
                self.places.extend(id, self.lexer.offset);
                Expected::Entry
            }
            (Expected::Equals, _) => return Err(Error::malformed("`=` is missing after a key")),
            (Expected::Separator, Token::Mark(';')) if in_dictionary => {
                self.places.extend(self.children[self.children.len() - 1], self.lexer.offset);
                Expected::Entry
            }
            (Expected::Separator, Token::Mark(',')) if !in_dictionary => Expected::Entry,
            (Expected::Separator, _) if in_dictionary => return Err(Error::malformed("`;` is missing after a value")),
            (Expected::Separator, _) => return Err(Error::malformed("`,` is missing after an item")),
            (Expected::Entry | Expected::Value, token) => self.value(token)?,
        })
    }

    fn value(&mut self, token: Token) -> Result<Expected> {
        let invalid = || Error::malformed("what stands between `<` and `>` is not valid");
        match token {
            Token::Mark(opener @ ('{' | '(')) => {
                let closer = Token::Mark(if opener == '{' { '}' } else { ')' });
                self.open.push(Container { closer, start: self.lexer.start, first_child: self.children.len() });
                return Ok(Expected::Entry);
            }
            Token::Text(text) => self.push(Value::String(&text))?,
            Token::Angled(text) if text.starts_with('*') => self.push(typed(text).ok_or_else(invalid)?)?,
            Token::Angled(digits) => self.push(Value::Data(&hexadecimal(digits).ok_or_else(invalid)?))?,
            Token::Mark(_) | Token::End => return Err(Error::malformed("a value is missing")),
        };
        Ok(Expected::Separator)
    }

    fn push(&mut self, value: Value) -> Result<Id> {
        let id = self.list.add(value)?;
        self.places.record(id, self.lexer.start, self.lexer.offset);
        self.children.push(id);
        Ok(id)
    }

    fn close(&mut self) -> Result<()> {
        let Some(container) = self.open.pop() else { return Ok(()) };
        let children = &self.children[container.first_child..];
        let id = match container.closer {
            Token::Mark(')') => self.list.add(Value::Array(children))?,
            _ => self.list.add_entries(children)?,
        };
        self.places.record(id, container.start, self.lexer.offset);
        self.children.truncate(container.first_child);
        self.children.push(id);
        Ok(())
    }
}

fn typed(text: &str) -> Option<Value<'static>> {
    match text.split_at_checked(2)? {
        ("*I", number) => number.parse().ok().map(Value::Integer),
        ("*R", number) => number.parse().ok().map(Value::Real),
        ("*B", letter @ ("Y" | "N")) => Some(Value::Bool(letter == "Y")),
        ("*D", date) => Date::from_iso8601(&date.replacen(' ', "T", 1).replace(' ', "")).map(Value::Date),
        _ => None,
    }
}

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digits = text.chars().filter(|digit| !digit.is_whitespace()).map(|digit| Some(digit.to_digit(16)? as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then(|| pairs.iter().map(|[high, low]| high << 4 | low).collect())
}
