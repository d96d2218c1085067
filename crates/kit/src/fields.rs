//! Word's field instructions, which RTF, DOC and DOCX share.

use std::iter::Peekable;

use docarc_model::{Field, Span, Styles};

/// What a field's instruction asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// The result is a link to this URL or `#bookmark`.
    Link(String),
    /// The result is the last value of a field that the model has.
    Value(Field),
    /// Text with a reading guide. It has no result.
    Ruby {
        /// The text itself.
        base: String,
        /// The guide above it.
        guide: String,
    },
    /// One character, which may have no result.
    Symbol {
        /// Its code in the font, or in Unicode.
        code: u32,
        /// The font's name, or empty.
        font: String,
    },
    /// The result is a picture from this path or URL, if it was stored at all.
    Picture(String),
    /// Text that the instruction itself holds, and that is shown if there is no result.
    Shown(String),
    /// A form's check box.
    CheckBox,
    /// A form's list of choices.
    DropDown,
    /// Anything else: the result stays as text.
    Other,
}

/// Reads an instruction.
pub fn parse(instruction: &str) -> Instruction {
    let instruction = instruction.trim();
    let (name, rest) = instruction.split_at(instruction.find([' ', '"', '\\']).unwrap_or(instruction.len()));
    let arguments = Arguments(split_arguments(rest));
    let first = || arguments.first().unwrap_or_default().to_owned();
    match name.to_ascii_uppercase().as_str() {
        "HYPERLINK" => match (arguments.first(), arguments.switch("l")) {
            (None | Some(""), None) => Instruction::Other,
            (url, None) => Instruction::Link(url.unwrap_or_default().to_owned()),
            (url, Some(anchor)) => Instruction::Link(format!("{}#{anchor}", url.unwrap_or_default())),
        },
        "PAGE" => Instruction::Value(Field::PageNumber),
        "NUMPAGES" => Instruction::Value(Field::PageCount),
        "DATE" => Instruction::Value(Field::Date),
        "TIME" => Instruction::Value(Field::Time),
        "FILENAME" => Instruction::Value(Field::FileName),
        "TITLE" => Instruction::Value(Field::Title),
        "AUTHOR" => Instruction::Value(Field::Author),
        "SUBJECT" => Instruction::Value(Field::Subject),
        "EQ" => parse_equation(rest),
        "SYMBOL" => parse_code(&first()).map_or(Instruction::Other, |code| Instruction::Symbol {
            code,
            font: arguments.switch("f").unwrap_or_default().to_owned(),
        }),
        "INCLUDEPICTURE" => Instruction::Picture(first()),
        "MACROBUTTON" | "GOTOBUTTON" => {
            Instruction::Shown(rest.trim_start().split_once(' ').map_or("", |(_, shown)| shown.trim()).to_owned())
        }
        "FORMCHECKBOX" => Instruction::CheckBox,
        "FORMDROPDOWN" => Instruction::DropDown,
        _ => Instruction::Other,
    }
}

/// The instruction for a field.
pub fn value_instruction(field: Field) -> &'static str {
    match field {
        Field::PageNumber => "PAGE",
        Field::PageCount => "NUMPAGES",
        Field::Date => "DATE",
        Field::Time => "TIME",
        Field::FileName => "FILENAME",
        Field::Title => "TITLE",
        Field::Author => "AUTHOR",
        Field::Subject => "SUBJECT",
        _ => "QUOTE",
    }
}

/// The instruction for a link.
pub fn link_instruction(target: &str) -> String {
    // Curly quotes would end the argument too.
    let quoted = |text: &str| {
        let plain = text.replace(char::is_control, "").replace('\\', r"\\");
        plain.replace('"', "%22").replace('“', "%E2%80%9C").replace('”', "%E2%80%9D")
    };
    match target.strip_prefix('#') {
        Some(bookmark) => format!(r#"HYPERLINK \l "{}""#, quoted(bookmark)),
        None => format!(r#"HYPERLINK "{}""#, quoted(target)),
    }
}

/// The instruction for a base text of a size in half points, with a guide of half that size.
pub fn ruby_instruction(base: &str, guide: &str, half_points: i32) -> String {
    let escaped =
        |text: &str| ["\\", "(", ")", ",", ";"].iter().fold(text.to_owned(), |t, c| t.replace(c, &format!("\\{c}")));
    let (size, rise, guide, base) = (half_points / 2, half_points / 2 - 1, escaped(guide), escaped(base));
    format!(r#"EQ \* jc2 \* "Font:MS Mincho" \* hps{size} \o\ad(\s\up {rise}({guide}),{base})"#)
}

fn parse_code(code: &str) -> Option<u32> {
    code.strip_prefix("0x").map_or_else(|| code.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok())
}

enum Argument {
    Switch(String),
    Text(String),
}

struct Arguments(Vec<Argument>);

impl Arguments {
    /// The first argument that belongs to no switch.
    fn first(&self) -> Option<&str> {
        let mut rest = self.0.iter();
        loop {
            match rest.next()? {
                Argument::Text(text) => return Some(text),
                Argument::Switch(name) if matches!(name.as_str(), "l" | "o" | "t" | "f" | "s" | "c" | "*" | "@") => {
                    rest.next();
                }
                Argument::Switch(_) => {}
            }
        }
    }

    fn switch(&self, wanted: &str) -> Option<&str> {
        self.0.windows(2).find_map(|pair| match pair {
            [Argument::Switch(name), Argument::Text(value)] if name == wanted => Some(value.as_str()),
            _ => None,
        })
    }
}

fn split_arguments(text: &str) -> Vec<Argument> {
    let is_quote = |character: char| matches!(character, '"' | '“' | '”');
    let (mut arguments, mut rest) = (Vec::new(), text.chars().peekable());
    while let Some(first) = rest.next() {
        if first.is_whitespace() || first.is_control() {
            continue;
        }
        if first == '\\'
            && let Some(name) = rest.next_if(|&next| next != '\\')
        {
            arguments.push(Argument::Switch(name.to_lowercase().collect()));
            continue;
        }
        let quoted = is_quote(first);
        let mut value: String = Some(first).filter(|_| !quoted && first != '\\').into_iter().collect();
        while let Some(next) = rest.next().filter(|&next| if quoted { !is_quote(next) } else { !next.is_whitespace() })
        {
            value.push(rest.next_if(|&escaped| next == '\\' && matches!(escaped, '\\' | '"')).unwrap_or(next));
        }
        arguments.push(Argument::Text(value));
    }
    arguments
}

/// Ruby is an overstrike, `\o\ad(\s\up 9(guide),base)`. Of any other equation, the text is kept.
fn parse_equation(equation: &str) -> Instruction {
    let Some((switches, body)) = equation.split_once('(') else { return Instruction::Other };
    let (mut parts, mut depth) = (vec![String::new()], 0_usize);
    let mut rest = body.chars().peekable();
    while let Some(next) = rest.next() {
        let literal = match next {
            '\\' => rest.next_if(|escaped| !escaped.is_ascii_alphabetic()).or_else(|| {
                while rest.next_if(|next| next.is_ascii_alphanumeric() || matches!(next, ' ' | '-')).is_some() {}
                None
            }),
            '(' | ')' => {
                depth = if next == '(' { depth + 1 } else { depth.saturating_sub(1) };
                None
            }
            ',' | ';' if depth == 0 => {
                parts.push(String::new());
                None
            }
            _ => Some(next),
        };
        parts.last_mut().into_iter().for_each(|part| part.extend(literal));
    }
    match &mut parts[..] {
        [guide, base] if switches.contains(r"\o") && body.starts_with(r"\s") => {
            Instruction::Ruby { base: std::mem::take(base), guide: std::mem::take(guide) }
        }
        _ => Instruction::Shown(parts.join(if switches.contains(r"\f") { "/" } else { " " }).trim().to_owned()),
    }
}

/// The text that one guide stands over: that of `first`, and of the runs after it that share its guide.
pub fn ruby_base<'a>(first: Span<'_>, rest: &mut Peekable<impl Iterator<Item = Span<'a>>>, styles: &Styles) -> String {
    let shares_guide = |next: &Span<'_>| next.inline.is_none() && styles[next.style].ruby == styles[first.style].ruby;
    let mut base = first.text.to_owned();
    base.extend(std::iter::from_fn(|| rest.next_if(shares_guide)).map(|next| next.text));
    base
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_join_their_address_and_anchor() {
        let link = |target: &str| Instruction::Link(target.to_owned());
        assert_eq!(parse(r#" hyperlink \o "tip" "http://a/b c" \l "top" "#), link("http://a/b c#top"));
        assert_eq!(parse(r#"HYPERLINK \l "_Toc1" \h"#), link("#_Toc1"));
        assert_eq!(parse("HYPERLINK http://bare"), link("http://bare"));
        assert_eq!(parse(&link_instruction(r"C:\a\b.doc")), link(r"C:\a\b.doc"));
    }

    #[test]
    fn equations_give_ruby_or_text() {
        let word = r#"EQ \* jc2 \* "Font:ＭＳ 明朝" \* hps10 \o\ad(\s\up 9(とうきょう),東京)"#;
        assert_eq!(parse(word), Instruction::Ruby { base: "東京".into(), guide: "とうきょう".into() });
        assert_eq!(
            parse(&ruby_instruction("a(1)", "x,y", 24)),
            Instruction::Ruby { base: "a(1)".into(), guide: "x,y".into() }
        );
        assert_eq!(parse(r"EQ \f(1,2)"), Instruction::Shown("1/2".into()));
    }

    #[test]
    fn symbols_name_their_font() {
        assert_eq!(parse(r#"SYMBOL 183 \f "Symbol" \s 10"#), Instruction::Symbol { code: 183, font: "Symbol".into() });
    }

    #[test]
    fn separators_and_quotes_in_the_text_end_nothing() {
        assert_eq!(
            parse(&ruby_instruction("a;b", "g", 24)),
            Instruction::Ruby { base: "a;b".into(), guide: "g".into() }
        );
        assert_eq!(parse(&link_instruction("http://a/“b”")), Instruction::Link("http://a/%E2%80%9Cb%E2%80%9D".into()));
    }
}
