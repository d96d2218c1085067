//! The list tables.

use docarc_codec::LossKind;
use docarc_kit::word_codes;
use docarc_model::{LabelPart, Length, List, ListLevel, NumberFormat};

use super::Writer;
use super::markup::Markup;

impl Writer<'_> {
    pub(super) fn list_tables(&mut self) {
        let lists = &self.document.lists;
        if lists.is_empty() {
            return;
        }
        self.out.raw(r"{\*\listtable");
        for (position, list) in lists.iter().enumerate() {
            self.out.word(r"{\list\listtemplateid", position + 1);
            (0..List::MAX_LEVELS).for_each(|depth| self.list_level(list.level(depth), depth));
            self.out.word(r"{\listname ;}\listid", position + 1).raw("}\n");
        }
        self.out.raw("}\n").raw(r"{\*\listoverridetable");
        for number in 1..=lists.len() {
            self.out.word(r"{\listoverride\listid", number).word(r"\listoverridecount0\ls", number).raw("}");
        }
        self.out.raw("}\n");
    }

    fn list_level(&mut self, level: &ListLevel, depth: u8) {
        let code = word_codes::number_format_code(level.format).map(|(code, _)| code);
        self.report.lose_many(LossKind::Formatting, "unusual list numbers, which became digits", code.is_none().into());
        let out = &mut self.out;
        out.word(r"{\listlevel\levelnfc", code.unwrap_or(0)).word(r"\levelnfcn", code.unwrap_or(0));
        out.word(r"\leveljc0\levelfollow0\levelstartat", level.start).flag(r"\levellegal1", level.legal);
        out.group(r"\*\levelmarker", &apple_marker(level, depth));
        label_text(level, out);
        if let Some(style) = level.label_style {
            out.append(&self.char_words[style.index()]);
        }
        out.twips(r"\fi-360\li", Length::from_points(36.0 * f64::from(depth + 1))).raw("}");
    }
}

/// The template after its length, with a byte for each level's number, and then where those bytes stand.
fn label_text(level: &ListLevel, out: &mut Markup) {
    let parts: Vec<_> = level.template_parts().take(100).collect();
    out.raw(r"{\leveltext").byte(parts.len() as u8);
    for part in &parts {
        match *part {
            LabelPart::Number(shown) => out.byte(shown),
            LabelPart::Literal(literal @ (';' | '\0'..='\u{1f}')) => out.byte((literal as u8).max(b' ')),
            LabelPart::Literal(literal) => out.text(literal.encode_utf8(&mut [0; 4])),
        };
    }
    out.raw(r";}{\levelnumbers");
    for (position, _) in (1..).zip(&parts).filter(|(_, part)| matches!(part, LabelPart::Number(_))) {
        out.byte(position);
    }
    out.raw(";}");
}

/// TextEdit reads a level's marker from a template such as `{decimal}.`.
fn apple_marker(level: &ListLevel, depth: u8) -> String {
    let name = match (level.format, level.template.as_str()) {
        (NumberFormat::Bullet, "◦" | "o") => return "{circle}".to_owned(),
        (NumberFormat::Bullet, "▪") => return "{square}".to_owned(),
        (NumberFormat::Bullet, "⁃" | "-" | "–") => return "{hyphen}".to_owned(),
        (NumberFormat::Bullet, _) => return "{disc}".to_owned(),
        (NumberFormat::None, _) => "{none}",
        (NumberFormat::LowerLetter, _) => "{lower-alpha}",
        (NumberFormat::UpperLetter, _) => "{upper-alpha}",
        (NumberFormat::LowerRoman, _) => "{lower-roman}",
        (NumberFormat::UpperRoman, _) => "{upper-roman}",
        _ => "{decimal}",
    };
    let spell = |part| match part {
        LabelPart::Number(shown) => if shown == depth { name } else { "" }.to_owned(),
        LabelPart::Literal(literal) => String::from(literal),
    };
    level.template_parts().map(spell).collect()
}
