//! MathML as one line of text.

use docarc_package::{Element, Xml};

pub(super) fn linear_text(xml: &mut Xml<'_>, math: &Element<'_>) -> String {
    spell(xml, math, 0)
}

fn spell(xml: &mut Xml<'_>, element: &Element<'_>, depth: usize) -> String {
    const DEEPEST: usize = 48;
    let separators: &[&str] = match element.name {
        "annotation" | "annotation-xml" | "mphantom" => return String::new(),
        name if depth >= DEEPEST || matches!(name, "mi" | "mn" | "mo" | "ms" | "mtext") => {
            return xml.text(element).trim().to_owned();
        }
        "mfrac" => &["/"],
        "msub" | "munder" => &["_"],
        "msup" | "mover" => &["^"],
        "msubsup" | "munderover" => &["_", "^"],
        _ => &[],
    };
    let mut parts = Vec::new();
    while let Some(child) = xml.child(element) {
        parts.push(spell(xml, &child, depth + 1));
    }
    match (element.name, parts.as_slice()) {
        ("msqrt", _) => format!("√{}", grouped(&parts.concat())),
        ("mroot", [base, degree]) => format!("{}^(1/{})", grouped(base), grouped(degree)),
        ("mfenced", _) => format!("({})", parts.join(", ")),
        ("mtable", _) => parts.join("; "),
        ("mtr", _) => parts.join(" "),
        _ if separators.is_empty() => joined(&parts),
        _ => {
            let before = std::iter::once("").chain(separators.iter().copied()).chain(std::iter::repeat(""));
            before.zip(&parts).map(|(separator, part)| separator.to_owned() + &grouped(part)).collect()
        }
    }
}

fn grouped(part: &str) -> String {
    let is_whole = part.chars().nth(1).is_none() || part.chars().all(char::is_numeric);
    if is_whole { part.to_owned() } else { format!("({part})") }
}

/// Single letters side by side are a product, but words need a space between them.
fn joined(parts: &[String]) -> String {
    let is_word = |part: &str| part.chars().take_while(|character| character.is_alphabetic()).nth(1).is_some();
    let (mut text, mut after_word) = (String::new(), false);
    for part in parts {
        let touches = text.ends_with(char::is_alphanumeric) && part.starts_with(char::is_alphanumeric);
        text.extend([if touches && (after_word || is_word(part)) { " " } else { "" }, part]);
        after_word = is_word(part);
    }
    text
}
