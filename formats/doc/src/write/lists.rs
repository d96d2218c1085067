//! List definitions, each with the one override through which paragraphs use it.

use docarc_codec::{LossKind, Report};
use docarc_kit::word_codes::{self, twips};
use docarc_model::{Blocks, LabelPart, List, ListLevel, NumberFormat};

use super::characters::differences;
use super::fib::Fib;
use super::modifiers::Modifiers;
use super::styles::Styles;
use crate::bytes::Put;
use crate::part::Part;
use crate::sprm;

pub(super) const MOST_LISTS: usize = 0x7fe;
const LEVELS: usize = List::MAX_LEVELS as usize;
const NO_STYLE: u16 = 0xfff;
const LONGEST_LABEL: usize = 250;

pub(super) fn write(styles: &Styles<'_>, fib: &mut Fib, report: &mut Report) {
    let all = &styles.document.lists;
    let lists = &all[..all.len().min(MOST_LISTS)];
    report.lose_many(LossKind::Structure, "the labels of lists past Word's limit", (all.len() - lists.len()) as u64);
    if lists.is_empty() {
        return;
    }
    let (mut definitions, mut levels, mut overrides) = (Vec::new(), Vec::new(), Vec::new());
    definitions.u16(lists.len() as u16);
    overrides.size32(lists.len());
    for ((identity, list), indents) in (1..).zip(lists).zip(indents(styles, lists.len())) {
        definitions.u32(identity).u32(identity).bytes(&NO_STYLE.to_le_bytes().repeat(LEVELS)).u16(0);
        overrides.u32(identity).zeros(12);
        for (depth, indents) in (0..).zip(indents) {
            let level = list.level(depth);
            let is_foreign = word_codes::number_format_code(level.format).is_none();
            report.lose_many(LossKind::Formatting, "unusual list numbers, which became digits", is_foreign.into());
            write_level(styles, level, depth, indents.unwrap_or((720 * (i32::from(depth) + 1), -360)), &mut levels);
        }
    }
    overrides.bytes(&vec![0xff; 4 * lists.len()]);
    fib.add(Part::Lists, &definitions);
    fib.append(&levels);
    fib.add(Part::ListOverrides, &overrides);
}

/// For each level of each list, the indents of its first item, so that new items line up with it.
fn indents(styles: &Styles<'_>, count: usize) -> Vec<[Option<(i32, i32)>; LEVELS]> {
    let mut indents = vec![[None; LEVELS]; count];
    for paragraph in styles.document.stories().flat_map(|story| Blocks::new(story).paragraphs()) {
        let style = &styles.document.styles[paragraph.style];
        if let Some(item) = style.list.filter(|item| item.list.index() < count) {
            indents[item.list.index()][usize::from(item.level)]
                .get_or_insert((twips(style.start_indent), twips(style.first_line_indent)));
        }
    }
    indents
}

fn write_level(styles: &Styles<'_>, level: &ListLevel, depth: u8, (start, first_line): (i32, i32), out: &mut Vec<u8>) {
    let (mut label, mut numbers) = (Vec::new(), Vec::new());
    for part in level.template_parts() {
        match part {
            _ if label.len() >= 2 * LONGEST_LABEL => break,
            // A label can show only its own level and outer ones.
            LabelPart::Number(shown)
                if shown <= depth && numbers.len() <= depth.into() && level.format != NumberFormat::Bullet =>
            {
                numbers.push((label.u16(shown.into()).len() / 2) as u8);
            }
            LabelPart::Literal(literal) if literal >= ' ' => _ = label.utf16(literal.encode_utf8(&mut [0; 4])),
            _ => {}
        }
    }
    numbers.resize(LEVELS, 0);
    let (mut paragraph, mut characters) = (Vec::new(), Vec::new());
    paragraph.set(sprm::P_START_INDENT_80, start).set(sprm::P_FIRST_INDENT_80, first_line);
    paragraph.set(sprm::P_START_INDENT, start).set(sprm::P_FIRST_INDENT, first_line);
    if let Some(style) = level.label_style {
        let normal = styles.character_values(&styles.sheet.styles[0].chars);
        differences(&styles.character_values(&styles.document.styles[style]), &normal, &mut characters);
    }
    // A bullet is exactly one unit long; anything else is a label without a number.
    let format =
        if level.format == NumberFormat::Bullet && label.len() != 2 { NumberFormat::None } else { level.format };
    let code = word_codes::number_format_code(format).map_or(0, |(code, _)| code);
    out.size32(level.start.clamp(0, 0x7fff) as usize).u8(code).u8(u8::from(level.legal) << 2).bytes(&numbers).zeros(9);
    out.u8(characters.len() as u8).u8(paragraph.len() as u8).zeros(2).bytes(&paragraph).bytes(&characters);
    out.u16((label.len() / 2) as u16).bytes(&label);
}
