//! The definitions of lists: Word 97's tables, Apple's markers, and Word 6's `\pn`.

use docarc_codec::LossKind;
use docarc_encoding::Encoding;
use docarc_kit::{fonts, word_codes};
use docarc_model::{CharStyle, LabelPart, Length, List, ListLevel, NumberFormat};

use super::Parser;
use super::characters::Characters;
use super::fonts::Charset;
use super::lists::{Level, OldNumbering, Override};
use super::paragraphs::ParagraphState;
use super::text::Piece;

impl Parser<'_> {
    pub(super) fn read_list_table(&mut self) {
        self.walk_group(|parser, word, _, opens| {
            match word {
                b"list" if opens => parser.read_list(),
                b"listpicture" if opens => parser.lexer.skip_group(),
                _ => return false,
            }
            true
        });
    }

    fn read_list(&mut self) {
        let (mut id, mut levels) = (0, Vec::new());
        self.walk_group(|parser, word, value, opens| {
            match word {
                b"listid" => id = value.unwrap_or(0),
                b"listlevel" if opens => levels.push(parser.read_level(levels.len())),
                _ => {}
            }
            word == b"listlevel"
        });
        levels.truncate(List::MAX_LEVELS.into());
        self.lists.definitions.insert(id, levels);
    }

    pub(super) fn read_list_overrides(&mut self) {
        self.walk_group(|parser, word, _, opens| {
            let is_override = word == b"listoverride" && opens;
            if is_override {
                parser.read_override();
            }
            is_override
        });
    }

    fn read_override(&mut self) {
        let (mut number, mut entry) = (0, Override::default());
        self.walk_group(|parser, word, value, opens| {
            let position = entry.levels.len().saturating_sub(1);
            match (word, entry.levels.last_mut()) {
                (b"ls", _) => number = value.unwrap_or(0),
                (b"listid", _) => entry.definition = value.unwrap_or(0),
                (b"lfolevel", _) => entry.levels.push((None, None)),
                (b"levelstartat", Some((start, _))) => *start = value,
                (b"listlevel", Some((_, level))) if opens => {
                    *level = Some(parser.read_level(position));
                    return true;
                }
                _ => {}
            }
            false
        });
        entry.levels.truncate(List::MAX_LEVELS.into());
        self.lists.overrides.insert(number, entry);
    }

    fn read_level(&mut self, position: usize) -> Level {
        let mut level = ListLevel::new(NumberFormat::Decimal, "");
        let (mut chars, mut paragraph) = (Characters::default(), ParagraphState::default());
        chars.style = CharStyle::default();
        let (mut template, mut marker, mut unknown_format) = (None, None, false);
        self.walk_group(|parser, word, value, opens| {
            match word {
                b"levelnfc" | b"levelnfcn" => {
                    let format = word_codes::number_format(value.unwrap_or(0));
                    (level.format, unknown_format) = (format.unwrap_or_default(), format.is_none());
                }
                b"levelstartat" => level.start = value.unwrap_or(1),
                b"levellegal" => level.legal = value != Some(0),
                b"levelmarker" if opens => marker = Some(parser.group_text()),
                // Its bytes are in the level's font, which is named after it.
                b"leveltext" if opens => {
                    template = Some(parser.lexer.clone());
                    parser.lexer.skip_group();
                }
                _ => {
                    let styles = &mut parser.document.styles;
                    let _ = chars.apply(word, value, &mut parser.header, styles)
                        || paragraph.apply(word, value, &mut parser.header, styles);
                    return false;
                }
            }
            matches!(word, b"levelmarker" | b"leveltext")
        });
        if let Some(template) = template {
            let after = std::mem::replace(&mut self.lexer, template);
            let text = self.read_label_text(&chars);
            self.lexer = after;
            level.template =
                word_codes::label_template(text.chars().skip(1).take(text.chars().next().map_or(0, |n| n as usize)));
        }
        if let Some(marker) = marker.filter(|_| self.header.cocoa) {
            apply_apple_marker(&mut level, &marker, position);
        }
        self.tidy_bullet(&mut level, &chars);
        Level { level, left: paragraph.left, first_line: paragraph.first_line, look: chars.style, unknown_format }
    }

    /// The rest of the group, up to a semicolon. A symbol font's codes are left as they are.
    fn read_label_text(&mut self, chars: &Characters) -> String {
        let encoding = match chars.charset {
            Charset::Letters(encoding) => Some(encoding),
            Charset::Symbols(_) => Encoding::for_code_page(28591),
            Charset::Default => None,
        };
        let (mut text, fallback_length) = (String::new(), self.state.fallback_length);
        loop {
            match self.next_piece(&mut text, encoding) {
                Piece::Close => break,
                Piece::Open => self.lexer.skip_group(),
                Piece::Semicolon => text.push(';'),
                Piece::Word(word, _) => text.extend(super::text::special_character(word)),
            }
        }
        self.state.fallback_length = fallback_length;
        // The format gives a label's length in one byte, which comes first, and ends it with a semicolon.
        if let Some((end, _)) = text.char_indices().nth(257) {
            text.truncate(end);
            self.report.lose(LossKind::Text, "the ends of list labels that are longer than RTF allows");
        }
        text
    }

    fn tidy_bullet(&self, level: &mut ListLevel, chars: &Characters) {
        if level.format == NumberFormat::Bullet {
            let family = chars.style.font.map_or("", |font| &self.document.styles[font].family);
            level.template = fonts::bullet_in_unicode(&level.template, family);
        }
    }

    /// Gives the definition's position, unless it switches numbering off.
    pub(super) fn read_old_numbering(&mut self) -> Option<u32> {
        let (mut level, mut chars) = (ListLevel::new(NumberFormat::None, ""), Characters::default());
        let (mut depth, mut continues, mut indent, mut with_outer) = (None, false, 0, false);
        let (mut before, mut after) = (String::new(), String::new());
        self.walk_group(|parser, word, value, opens| {
            match word {
                b"pnlvlblt" => (depth, level.format) = (Some(0), NumberFormat::Bullet),
                b"pnlvlbody" => depth = Some(0),
                b"pnlvlcont" => continues = true,
                b"pnlvl" => depth = Some((value.unwrap_or(1).clamp(1, 9) - 1) as u8),
                b"pnstart" => level.start = value.unwrap_or(1),
                b"pnindent" => indent = value.unwrap_or(0),
                b"pnprev" => with_outer = value != Some(0),
                b"pnf" => drop(chars.apply(b"f", value, &mut parser.header, &mut parser.document.styles)),
                b"pntxtb" if opens => before = parser.read_label_text(&chars),
                b"pntxta" if opens => after = parser.read_label_text(&chars),
                _ if level.format == NumberFormat::Bullet => {}
                b"pndec" | b"pncard" => level.format = NumberFormat::Decimal,
                b"pnord" | b"pnordt" => level.format = NumberFormat::Ordinal,
                b"pnucrm" => level.format = NumberFormat::UpperRoman,
                b"pnlcrm" => level.format = NumberFormat::LowerRoman,
                b"pnucltr" => level.format = NumberFormat::UpperLetter,
                b"pnlcltr" => level.format = NumberFormat::LowerLetter,
                _ => {}
            }
            matches!(word, b"pntxtb" | b"pntxta")
        });
        let depth = depth.filter(|_| !continues)?;
        let numbers: Vec<_> =
            (if with_outer { 0 } else { depth }..=depth).map(|shown| format!("%{}", shown + 1)).collect();
        let number = if matches!(level.format, NumberFormat::Bullet | NumberFormat::None) {
            String::new()
        } else {
            numbers.join(".")
        };
        level.template = [before.replace('%', "%%"), number, after.replace('%', "%%")].concat();
        if level.format == NumberFormat::Bullet && level.template.is_empty() {
            level.template.push('•');
        }
        self.tidy_bullet(&mut level, &chars);
        if level.template.is_empty() {
            return None;
        }
        self.lists.old.push(OldNumbering { level, depth, indent: Length::from_twips(indent) });
        Some(self.lists.old.len() as u32 - 1)
    }
}

/// Apple names a level's marker as CSS does, in a template such as `{decimal}.`, and its `\leveltext` can be wrong.
fn apply_apple_marker(level: &mut ListLevel, marker: &str, position: usize) {
    let Some((before, (name, after))) = marker.split_once('{').and_then(|(a, rest)| Some((a, rest.split_once('}')?)))
    else {
        return;
    };
    let bullet = match name {
        "disc" => "•",
        "circle" => "◦",
        "square" => "▪",
        "box" => "▫",
        "diamond" => "◆",
        "hyphen" => "⁃",
        "check" => "✓",
        _ => "",
    };
    level.format = match name {
        _ if !bullet.is_empty() => NumberFormat::Bullet,
        "none" => NumberFormat::None,
        "decimal" => NumberFormat::Decimal,
        "decimal-leading-zero" => NumberFormat::DecimalZero,
        "lower-alpha" | "lower-latin" => NumberFormat::LowerLetter,
        "upper-alpha" | "upper-latin" => NumberFormat::UpperLetter,
        "lower-roman" => NumberFormat::LowerRoman,
        "upper-roman" => NumberFormat::UpperRoman,
        "lower-greek" => NumberFormat::LowerGreek,
        _ => return,
    };
    // A template that shows the outer levels' numbers too is only in `\leveltext`.
    if !bullet.is_empty() || level.template_parts().filter(|part| matches!(part, LabelPart::Number(_))).count() < 2 {
        let shown = if bullet.is_empty() { format!("%{}", position.min(8) + 1) } else { bullet.to_owned() };
        level.template = [before.replace('%', "%%"), shown, after.replace('%', "%%")].concat();
    }
}
