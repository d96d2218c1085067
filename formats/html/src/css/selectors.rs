//! Selectors: parsing, specificity and matching.

use std::hash::Hasher;

use cssparser::{ParseError, Parser, Token};
use html5ever::{LocalName, local_name};
use rustc_hash::FxHasher;

use crate::dom::{Kind, NodeRef};

/// Matching recurses once for each part.
const MOST_PARTS: usize = 48;

/// One step of a selector.
enum Part {
    Tag(LocalName),
    Class(String),
    Id(String),
    /// The name, the operator's first sign, and the value.
    Attribute(String, char, String),
    /// Every `step`th child from the `first`.
    Nth {
        step: i32,
        first: i32,
    },
    LastChild,
    Not(Vec<Part>),
    Descendant,
    Child,
    Adjacent,
}

pub(super) struct Selector {
    parts: Vec<Part>,
    /// Bits that an element's [`Ancestors`] must have.
    needs: Ancestors,
}

/// A Bloom filter of the tags, classes and ids around an element, which rules out most selectors at once.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ancestors([u64; 4]);

impl Ancestors {
    pub(super) fn add(&mut self, key: u64) {
        self.0[(key >> 6) as usize % 4] |= 1 << (key % 64);
    }

    fn holds(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(own, other)| own & other == other)
    }
}

fn key(sign: u8, name: &str) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_u8(sign);
    name.bytes().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
    hasher.finish()
}

/// The keys under which the rules that may match an element are filed.
pub(super) fn element_keys(element: NodeRef<'_>, keys: &mut Vec<u64>) {
    keys.push(key(b'<', element.name()));
    for (name, value) in element.attributes() {
        match *name {
            local_name!("class") => keys.extend(value.split_ascii_whitespace().map(|class| key(b'.', class))),
            local_name!("id") => keys.push(key(b'#', value)),
            _ => {}
        }
        keys.push(key(b'[', name));
    }
}

enum Outcome {
    Match,
    Miss,
    /// No element further out can match either, which keeps backtracking polynomial.
    Hopeless,
}

impl Part {
    fn is_combinator(&self) -> bool {
        matches!(self, Self::Descendant | Self::Child | Self::Adjacent)
    }

    /// Its specificity, and the key to file it under.
    fn weight(&self) -> (u32, Option<u64>) {
        match self {
            Self::Id(id) => (1 << 16, Some(key(b'#', id))),
            Self::Class(class) => (1 << 8, Some(key(b'.', class))),
            Self::Attribute(name, ..) => (1 << 8, Some(key(b'[', name))),
            Self::Nth { .. } | Self::LastChild => (1 << 8, None),
            Self::Tag(name) => (1, Some(key(b'<', name))),
            Self::Not(parts) => (parts.iter().map(|part| part.weight().0).sum(), None),
            Self::Descendant | Self::Child | Self::Adjacent => (0, None),
        }
    }

    fn holds_for(&self, element: NodeRef<'_>) -> bool {
        match self {
            Self::Tag(name) => element.atom() == name,
            Self::Class(class) => element.has_word("class", class),
            Self::Id(id) => element.attribute("id") == Some(id),
            Self::Attribute(name, operator, wanted) => element.attribute(name).is_some_and(|value| match operator {
                '=' => value.eq_ignore_ascii_case(wanted),
                '~' => element.has_word(name, wanted),
                '$' => value.ends_with(wanted),
                '*' => value.contains(wanted),
                _ => value.starts_with(wanted),
            }),
            Self::Nth { step, first } => {
                let (offset, step) = (i64::from(element.position()) - i64::from(*first), i64::from(*step));
                offset == 0 || (step != 0 && offset % step == 0 && offset / step > 0)
            }
            Self::LastChild => element.following().all(|node| node.kind() != Kind::Element),
            Self::Not(parts) => !parts.iter().all(|part| part.holds_for(element)),
            Self::Descendant | Self::Child | Self::Adjacent => false,
        }
    }
}

impl Selector {
    /// The selectors of a list that we can match.
    pub(super) fn parse_list(text: &str) -> Vec<Self> {
        let parse = |input: &mut Parser<'_>| parse_parts(input).map(Self::new).ok_or(ParseError::<()>::custom(()));
        Parser::new(text).parse_comma_separated_ignoring_errors(parse)
    }

    fn new(parts: Vec<Part>) -> Self {
        let (mut needs, mut is_ancestor) = (Ancestors::default(), false);
        for part in parts.iter().rev() {
            if part.is_combinator() {
                is_ancestor = !matches!(part, Part::Adjacent);
            } else if let Some(key) = part.weight().1.filter(|_| is_ancestor) {
                needs.add(key);
            }
        }
        Self { parts, needs }
    }

    pub(super) fn specificity(&self) -> u32 {
        self.parts.iter().map(|part| part.weight().0).fold(0, u32::saturating_add)
    }

    /// The rarest key that a matching element must have.
    pub(super) fn key(&self) -> Option<u64> {
        let subject = self.parts.iter().rev().take_while(|part| !part.is_combinator());
        subject.map(Part::weight).filter(|(_, key)| key.is_some()).max()?.1
    }

    pub(super) fn matches(&self, element: NodeRef<'_>, ancestors: &Ancestors, steps: &mut u64) -> bool {
        *steps += 1;
        ancestors.holds(&self.needs) && matches!(match_parts(&self.parts, element, steps), Outcome::Match)
    }
}

fn match_parts(parts: &[Part], element: NodeRef<'_>, steps: &mut u64) -> Outcome {
    *steps += 1;
    let Some((last, rest)) = parts.split_last() else { return Outcome::Match };
    match last {
        Part::Child => element.parent().map_or(Outcome::Hopeless, |parent| match_parts(rest, parent, steps)),
        Part::Adjacent => element.previous_element().map_or(Outcome::Miss, |before| match_parts(rest, before, steps)),
        Part::Descendant => std::iter::successors(element.parent(), |node| node.parent())
            .map(|ancestor| match_parts(rest, ancestor, steps))
            .find(|outcome| !matches!(outcome, Outcome::Miss))
            .unwrap_or(Outcome::Hopeless),
        _ if last.holds_for(element) => match_parts(rest, element, steps),
        _ => Outcome::Miss,
    }
}

fn parse_parts(input: &mut Parser<'_>) -> Option<Vec<Part>> {
    let (mut parts, mut combinator) = (Vec::new(), None);
    input.skip_whitespace();
    while let Ok(token) = input.next_including_whitespace().cloned() {
        let part = match token {
            Token::WhiteSpace(_) => {
                combinator.get_or_insert(Part::Descendant);
                continue;
            }
            Token::Delim(sign @ ('>' | '+')) => {
                combinator = Some(if sign == '>' { Part::Child } else { Part::Adjacent });
                continue;
            }
            Token::Delim('*') => None,
            Token::Ident(name) => Some(Part::Tag(name.to_ascii_lowercase().into())),
            Token::IDHash(id) => Some(Part::Id(id.to_string())),
            Token::Delim('.') => Some(Part::Class(input.expect_ident().ok()?.to_string())),
            Token::SquareBracketBlock => Some(nested(input, parse_attribute)?),
            Token::Colon => Some(parse_pseudo_class(input)?),
            _ => return None,
        };
        parts.extend(combinator.take().into_iter().chain(part));
    }
    (parts.len() <= MOST_PARTS).then_some(parts)
}

fn nested(input: &mut Parser<'_>, parse: impl FnOnce(&mut Parser<'_>) -> Option<Part>) -> Option<Part> {
    input.parse_nested_block(|input| parse(input).ok_or(ParseError::<()>::custom(()))).ok()
}

fn parse_attribute(input: &mut Parser<'_>) -> Option<Part> {
    let name = input.expect_ident().ok()?.to_ascii_lowercase();
    let operator = match input.next() {
        Err(_) => return Some(Part::Attribute(name, '^', String::new())),
        Ok(Token::Delim('=')) => '=',
        Ok(Token::IncludeMatch) => '~',
        Ok(Token::PrefixMatch | Token::DashMatch) => '^',
        Ok(Token::SuffixMatch) => '$',
        Ok(Token::SubstringMatch) => '*',
        Ok(_) => return None,
    };
    Some(Part::Attribute(name, operator, input.expect_ident_or_string().ok()?.to_string()))
}

fn parse_pseudo_class(input: &mut Parser<'_>) -> Option<Part> {
    match input.next_including_whitespace().ok()?.clone() {
        Token::Ident(name) => match name.to_ascii_lowercase().as_str() {
            "link" | "any-link" => Some(Part::Attribute("href".into(), '^', String::new())),
            "root" => Some(Part::Tag(local_name!("html"))),
            "first-child" => Some(Part::Nth { step: 0, first: 1 }),
            "last-child" => Some(Part::LastChild),
            _ => None,
        },
        Token::Function(name) if name.eq_ignore_ascii_case("nth-child") => {
            nested(input, |input| cssparser::parse_nth(input).ok().map(|(step, first)| Part::Nth { step, first }))
        }
        Token::Function(name) if name.eq_ignore_ascii_case("not") => nested(input, |input| {
            let simple = |part: &Part| !part.is_combinator() && !matches!(part, Part::Not(_));
            parse_parts(input).filter(|parts| parts.iter().all(simple)).map(Part::Not)
        }),
        _ => None,
    }
}
