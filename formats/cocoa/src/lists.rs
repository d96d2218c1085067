//! `NSTextList`'s marker formats, such as `{decimal}.` and `{disc}`.

use docarc_model::{LabelPart, ListLevel, NumberFormat};

const NUMBERS: [(&str, NumberFormat); 8] = [
    ("decimal", NumberFormat::Decimal),
    ("lower-alpha", NumberFormat::LowerLetter),
    ("upper-alpha", NumberFormat::UpperLetter),
    ("lower-roman", NumberFormat::LowerRoman),
    ("upper-roman", NumberFormat::UpperRoman),
    ("lower-latin", NumberFormat::LowerLetter),
    ("upper-latin", NumberFormat::UpperLetter),
    ("decimal-leading-zero", NumberFormat::DecimalZero),
];
const BULLETS: [(&str, &str); 7] =
    [("disc", "•"), ("circle", "◦"), ("square", "▪"), ("hyphen", "⁃"), ("box", "▫"), ("check", "✓"), ("diamond", "◆")];

pub(crate) fn level_of(marker: &str, level: u8) -> ListLevel {
    let parts = marker.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
    let Some((before, (name, after))) = parts else { return ListLevel::bullet(marker) };
    if let Some((_, bullet)) = BULLETS.iter().find(|&&(own, _)| own == name) {
        return ListLevel::bullet(&[before, bullet, after].concat());
    }
    let format = NUMBERS.iter().find(|&&(own, _)| own == name).map_or(NumberFormat::Decimal, |&(_, format)| format);
    ListLevel::new(format, format!("{}%{}{}", before.replace('%', "%%"), level + 1, after.replace('%', "%%")))
}

/// A marker holds only its own level's number.
pub(crate) fn marker_of(definition: &ListLevel, level: u8) -> String {
    let name = NUMBERS.iter().find(|&&(_, own)| own == definition.format).map_or("decimal", |&(name, _)| name);
    let mut marker = String::new();
    for part in definition.template_parts() {
        match part {
            LabelPart::Number(own) if own == level => marker.extend(["{", name, "}"]),
            LabelPart::Number(_) => marker.clear(),
            LabelPart::Literal(character) => marker.push(character),
        }
    }
    BULLETS.iter().find(|&&(_, bullet)| bullet == marker).map_or(marker, |(name, _)| format!("{{{name}}}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markers_become_templates_and_back() {
        for (marker, template) in [("({lower-roman})", "(%2)"), ("{disc}", "•"), ("→", "→")] {
            let level = level_of(marker, 1);
            assert_eq!((&*level.template, &*marker_of(&level, 1)), (template, marker));
        }
    }
}
