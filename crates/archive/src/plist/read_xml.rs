//! Reads XML property lists. Like Apple's parser it keeps carriage returns and control characters in strings.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use quick_xml::events::Event;

use super::input::{Input, Places};
use super::write_xml::EXACT_DATE;
use super::{Id, Node, Plist, Value};
use crate::{Date, Error, Limits, Result};

const SNIFFED_LEN: usize = 16 * 1024;
const CR_LF_IN_MARKUP: [&str; 5] = ["?>\r\n", "<dict>\r\n", "<array>\r\n", "</key>\r\n", "</string>\r\n"];

pub(super) fn looks_like_plist(bytes: &[u8]) -> bool {
    if bytes.iter().find(|byte| !b"\0\t\n\r \xEF\xBB\xBF\xFE\xFF".contains(byte)) != Some(&b'<') {
        return false;
    }
    let input = Input::decode_roughly(&bytes[..bytes.len().min(SNIFFED_LEN)]);
    let mut reader = quick_xml::Reader::from_str(&input.text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => return matches!(tag.name().0, "plist" | "dict" | "array"),
            Ok(Event::DocType(declaration)) => return declaration.starts_with("plist"),
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

pub(super) fn read(input: &Input, limits: &Limits, places: &mut Places) -> Result<(Plist, Vec<Error>)> {
    let mut xml = quick_xml::Reader::from_str(&input.text);
    xml.config_mut().expand_empty_elements = true;
    let mut reader = Reader {
        xml,
        source: &input.text,
        limits,
        places,
        list: Plist::new(),
        open: Vec::new(),
        children: Vec::new(),
        start: 0,
        has_mixed_line_ends: input.text.contains('\r') && CR_LF_IN_MARKUP.iter().any(|end| input.text.contains(end)),
    };
    let read = reader.read_all();
    let damage = input.damage_after(read, reader.start, !reader.open.is_empty() || !reader.children.is_empty())?;
    while !reader.open.is_empty() {
        reader.close()?;
    }
    reader.list.root = reader.children[0];
    Ok((reader.list, damage))
}

struct Container {
    is_dictionary: bool,
    start: usize,
    /// Where its children begin in `Reader::children`.
    first_child: usize,
}

struct Reader<'a> {
    xml: quick_xml::Reader<&'a [u8]>,
    source: &'a str,
    limits: &'a Limits,
    places: &'a mut Places,
    list: Plist,
    open: Vec<Container>,
    /// The children so far of all open containers. A dictionary's keys and values alternate.
    children: Vec<Id>,
    /// Where the element that is being read begins.
    start: usize,
    /// Whether some lines of markup end in CR LF, so that one in a string is a line end too.
    has_mixed_line_ends: bool,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<Event<'a>> {
        self.xml.read_event().map_err(|error| {
            self.start = self.xml.error_position() as usize;
            Error::malformed(format!("the XML is damaged ({})", error.to_string().escape_debug()))
        })
    }

    fn read_all(&mut self) -> Result<()> {
        loop {
            self.start = self.xml.buffer_position() as usize;
            match self.next()? {
                Event::Start(tag) => self.element(tag.name().0)?,
                Event::End(_) if self.open.is_empty() => return Err(Error::malformed("the property list is empty")),
                Event::End(_) if self.position_in_dictionary().is_some_and(|position| position % 2 == 1) => {
                    return Err(Error::malformed("a key has no value"));
                }
                Event::End(_) => self.close()?,
                Event::Text(text) if text.trim_ascii().is_empty() => {}
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                    return Err(Error::malformed("text stands outside a value"));
                }
                Event::Eof => return Err(Error::malformed("the file is cut off")),
                _ => {}
            }
            if self.open.is_empty() && !self.children.is_empty() {
                return self.read_end();
            }
        }
    }

    /// An end tag that comes too early must not hide the values after it.
    fn read_end(&mut self) -> Result<()> {
        loop {
            self.start = self.xml.buffer_position() as usize;
            match self.next()? {
                Event::Start(_) => return Err(Error::malformed("a value follows the end of the top one")),
                Event::End(_) | Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    /// Takes a date's fraction from the comment that follows it, unless the date has been edited since.
    fn refine_date(&mut self, id: Id, source: &str) {
        let Node::Date(seconds) = &mut self.list.nodes[id.index()] else { return };
        let comment = source.strip_prefix(EXACT_DATE).and_then(|rest| rest.split(' ').next());
        let exact = comment.and_then(|number| number.parse::<f64>().ok());
        *seconds = exact.filter(|&exact| Date(exact).to_iso8601() == Date(*seconds).to_iso8601()).unwrap_or(*seconds);
    }

    fn position_in_dictionary(&self) -> Option<usize> {
        self.open.last().filter(|open| open.is_dictionary).map(|open| self.children.len() - open.first_child)
    }

    fn element(&mut self, name: &str) -> Result<()> {
        self.limits.check_objects(self.list.count() + self.open.len())?;
        if (name == "key") != self.position_in_dictionary().is_some_and(|position| position % 2 == 0) {
            return Err(Error::malformed(if name == "key" { "a key is out of place" } else { "a value has no key" }));
        }
        match name {
            "plist" if self.open.is_empty() => {}
            "dict" | "array" => {
                let (is_dictionary, first_child) = (name == "dict", self.children.len());
                self.open.push(Container { is_dictionary, start: self.start, first_child });
            }
            _ => {
                let text = self.text()?;
                let id = self.scalar(name, &text)?;
                let end = self.xml.buffer_position() as usize;
                self.places.record(id, self.start, end);
                self.refine_date(id, self.source.get(end..).unwrap_or_default());
                self.children.push(id);
            }
        }
        Ok(())
    }

    fn scalar(&mut self, name: &str, text: &str) -> Result<Id> {
        let bytes;
        let value = match name {
            "key" | "string" => Some(Value::String(text)),
            "true" | "false" => Some(Value::Bool(name == "true")),
            "integer" => parse_integer(text.trim_ascii()).map(Value::Integer),
            "real" => text.trim_ascii().parse().ok().map(Value::Real),
            "date" => Date::from_iso8601(text.trim_ascii()).map(Value::Date),
            "data" => {
                let digits: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
                bytes = STANDARD_PAD_INDIFFERENT.decode(digits).ok();
                bytes.as_deref().map(Value::Data)
            }
            _ => return Err(Error::malformed(format!("{name:?} is no element of a property list"))),
        };
        self.list.add(value.ok_or_else(|| Error::malformed(format!("the content of <{name}> is not valid")))?)
    }

    /// Reads up to the end of the current element.
    fn text(&mut self) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        loop {
            match self.next()? {
                Event::Text(part) if self.has_mixed_line_ends => text.to_mut().push_str(&part.replace("\r\n", "\n")),
                Event::Text(part) if text.is_empty() => text = part.into_inner(),
                Event::Text(part) => text.to_mut().push_str(&part),
                Event::CData(part) => text.to_mut().push_str(&part),
                Event::GeneralRef(name) => text.to_mut().push(entity(&name)?),
                Event::End(_) => return Ok(text),
                Event::Start(_) => return Err(Error::malformed("an element stands inside a plain value")),
                Event::Eof => return Err(Error::malformed("the file is cut off")),
                _ => {}
            }
        }
    }

    fn close(&mut self) -> Result<()> {
        let Some(container) = self.open.pop() else { return Ok(()) };
        let children = &self.children[container.first_child..];
        let id = if !container.is_dictionary {
            self.list.add(Value::Array(children))?
        } else if let Some(uid) = self.uid(children) {
            self.list.add(Value::Uid(uid))?
        } else {
            self.list.add_entries(children)?
        };
        self.places.record(id, container.start, self.xml.buffer_position() as usize);
        self.children.truncate(container.first_child);
        self.children.push(id);
        Ok(())
    }

    fn uid(&self, entries: &[Id]) -> Option<u64> {
        let &[key, value] = entries else { return None };
        match (self.list.string(key), self.list.value(value)) {
            (Some("CF$UID"), Value::Integer(uid)) => uid.try_into().ok(),
            _ => None,
        }
    }
}

fn parse_integer(text: &str) -> Option<i128> {
    let Some((sign, digits)) = text.split_once("0x").or_else(|| text.split_once("0X")) else {
        return text.parse().ok();
    };
    let magnitude = i128::from(u64::from_str_radix(digits, 16).ok()?);
    match sign {
        "" | "+" => Some(magnitude),
        "-" => Some(-magnitude),
        _ => None,
    }
}

fn entity(name: &str) -> Result<char> {
    let code = match name {
        "lt" => return Ok('<'),
        "gt" => return Ok('>'),
        "amp" => return Ok('&'),
        "quot" => return Ok('"'),
        "apos" => return Ok('\''),
        _ => match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => name.strip_prefix('#').and_then(|digits| digits.parse().ok()),
        },
    };
    code.and_then(char::from_u32).ok_or_else(|| Error::malformed(format!("the entity {name:?} is not known")))
}
