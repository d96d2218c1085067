//! A paragraph's run table, as a string of varints.
//!
//! Each run is its length in bytes of UTF-8, then twice its character style, plus one if it is an inline. An inline
//! goes on with its kind and one argument.

use docarc_archive::Result;
use docarc_codec::LossKind;
use docarc_model::{AttachmentId, BookmarkId, CharStyleId, Field, Inline, NoteId, OBJECT, Paragraph};

use crate::field::{interned, malformed, unknown_value};
use crate::reading::Reading;

/// A field's argument is its position here.
const FIELDS: [Field; 8] = [
    Field::PageNumber,
    Field::PageCount,
    Field::Date,
    Field::Time,
    Field::FileName,
    Field::Title,
    Field::Author,
    Field::Subject,
];

fn kind_and_argument(inline: Inline) -> Option<[usize; 2]> {
    Some(match inline {
        Inline::Attachment(id) => [0, id.index()],
        Inline::Note(id) => [1, id.index()],
        Inline::Field(field) => [2, FIELDS.iter().position(|&known| known == field)?],
        Inline::CommentStart(id) => [3, id.index()],
        Inline::BookmarkStart(id) => [4, id.index()],
        Inline::BookmarkEnd(id) => [5, id.index()],
        Inline::ColumnBreak => [6, 0],
        _ => return None,
    })
}

fn inline(kind: usize, argument: usize) -> Option<Inline> {
    Some(match kind {
        0 => Inline::Attachment(AttachmentId::from_index(argument)),
        1 => Inline::Note(NoteId::from_index(argument)),
        2 => Inline::Field(*FIELDS.get(argument)?),
        3 => Inline::CommentStart(NoteId::from_index(argument)),
        4 => Inline::BookmarkStart(BookmarkId::from_index(argument)),
        5 => Inline::BookmarkEnd(BookmarkId::from_index(argument)),
        6 => Inline::ColumnBreak,
        _ => return None,
    })
}

/// Whether the paragraph is unformatted text, which needs no run table.
pub(crate) fn is_plain(paragraph: &Paragraph) -> bool {
    paragraph.spans().all(|span| span.style == CharStyleId::DEFAULT && span.inline.is_none())
}

pub(crate) fn write(paragraph: &Paragraph, table: &mut Vec<u8>) -> Result<()> {
    for span in paragraph.spans() {
        write_varint(table, span.text.len());
        write_varint(table, span.style.index() * 2 + usize::from(span.inline.is_some()));
        if let Some(inline) = span.inline {
            let numbers = kind_and_argument(inline).ok_or_else(|| unknown_value(inline))?;
            numbers.into_iter().for_each(|number| write_varint(table, number));
        }
    }
    Ok(())
}

pub(crate) fn read(mut text: &str, mut table: &[u8], reading: &mut Reading) -> Result<Paragraph> {
    let mut paragraph = Paragraph::default();
    while !table.is_empty() {
        let (length, flagged_style) = (read_varint(&mut table)?, read_varint(&mut table)?);
        let style = interned(&reading.ids.chars, flagged_style / 2, "character style")?;
        let past_the_text = || malformed("a run ends past the text, or inside a character");
        let (run, rest) = text.split_at_checked(length).ok_or_else(past_the_text)?;
        text = rest;
        if flagged_style % 2 == 0 {
            paragraph.push_text(run, style);
        } else {
            let inline = inline(read_varint(&mut table)?, read_varint(&mut table)?);
            push_inline(&mut paragraph, inline, run, style, reading)?;
        }
    }
    if text.is_empty() { Ok(paragraph) } else { Err(malformed("the runs end before the text")) }
}

fn push_inline(
    paragraph: &mut Paragraph,
    inline: Option<Inline>,
    text: &str,
    style: CharStyleId,
    reading: &mut Reading,
) -> Result<()> {
    match inline {
        None => {
            reading.report.lose(LossKind::Structure, "fields or markers from a later release");
            paragraph.push_text(text, style);
        }
        Some(Inline::Field(field)) => paragraph.push_field(field, text, style),
        Some(Inline::Attachment(id)) if reading.is_damaged && id.index() >= reading.attachment_count => {
            reading.report.lose(LossKind::Attachment, "attachments");
        }
        Some(inline) => {
            let is_object = matches!(inline, Inline::Attachment(_) | Inline::Note(_));
            if text != if is_object { OBJECT } else { "" } {
                return Err(malformed("an attachment, note or marker covers text"));
            }
            paragraph.push_inline(inline, style);
        }
    }
    Ok(())
}

fn write_varint(table: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        table.push(number as u8 | 0x80);
        number >>= 7;
    }
    table.push(number as u8);
}

fn read_varint(table: &mut &[u8]) -> Result<usize> {
    const MAX_BYTES: usize = 5;
    let last = table.iter().take(MAX_BYTES).position(|&byte| byte < 0x80);
    let (digits, rest) = table.split_at(last.ok_or_else(|| malformed("a number in the run table does not end"))? + 1);
    *table = rest;
    let number = digits.iter().rev().fold(0, |number, &digit| number << 7 | u64::from(digit & 0x7F));
    Ok(usize::try_from(number).unwrap_or(usize::MAX))
}
