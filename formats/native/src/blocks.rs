//! Paragraphs, and lists of blocks, in which the class tells the kind.

use docarc_archive::{Data, Encoded, Encoder, Item, Object, Result};
use docarc_model::{Block, CharStyleId, Paragraph, ParagraphStyleId, Section, Table, UnknownTag};

use crate::field::{Field, malformed, unknown_value};
use crate::reading::Reading;
use crate::record::{Record, Tag, read_key, write_object};
use crate::runs;
use crate::writing::Writing;

impl Record for Paragraph {
    const CLASS: &str = "DAParagraph";
    const TAG: Option<Tag<Self>> =
        Some(Tag { get: |paragraph| paragraph.unknown, set: |paragraph, tag| paragraph.unknown = tag });

    fn blank() -> Self {
        Self::default()
    }

    fn write_keys(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<()> {
        encoder.put_unless("text", self.text(), "")?;
        if !runs::is_plain(self) {
            writing.buffer.clear();
            runs::write(self, &mut writing.buffer)?;
            encoder.put("runs", &Data(&writing.buffer))?;
        }
        writing.key(encoder, "style", &self.style, &ParagraphStyleId::DEFAULT)?;
        writing.key(encoder, "markStyle", &self.mark_style, &CharStyleId::DEFAULT)
    }

    fn read_keys(&mut self, object: &Object, reading: &mut Reading) -> Result<()> {
        let text = reading.key(object, Self::CLASS, "text", |item, _| item.decode())?.unwrap_or("");
        let read_runs = |item: Item, reading: &mut Reading| runs::read(text, item.decode::<Data<_>>()?.0, reading);
        *self = reading.key(object, Self::CLASS, "runs", read_runs)?.unwrap_or_else(|| Self::plain(text));
        read_key(&mut self.style, object, Self::CLASS, "style", reading)?;
        read_key(&mut self.mark_style, object, Self::CLASS, "markStyle", reading)
    }
}

/// The body, a section break's header, and then the cells of nested tables.
const MAX_BLOCK_DEPTH: usize = Table::MAX_DEPTH + 2;

impl Field for Block {
    fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        match self {
            Self::Paragraph(paragraph) => paragraph.write(encoder, writing),
            Self::Table(table) => table.write(encoder, writing),
            Self::SectionBreak(section) => section.write(encoder, writing),
            _ => Err(unknown_value("this kind of block")),
        }
    }

    fn write_all(blocks: &[Self], encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        let mut members = Vec::with_capacity(blocks.len());
        // The array is begun first so that it stands before its members, where a cut-off file still has it.
        encoder.array_with(|encoder| {
            for block in blocks {
                match block.as_paragraph().filter(|paragraph| is_placeholder(paragraph, writing)) {
                    Some(placeholder) => write_placeholder(placeholder, &mut members, encoder, writing)?,
                    None => members.push(block.write(encoder, writing)?),
                }
            }
            Ok(members)
        })
    }

    fn read(item: Item, reading: &mut Reading) -> Result<Self> {
        if reading.block_depth >= MAX_BLOCK_DEPTH {
            return Err(malformed("tables are nested too deeply"));
        }
        reading.block_depth += 1;
        let block = read_by_class(item, reading);
        reading.block_depth -= 1;
        block
    }
}

fn read_by_class(item: Item, reading: &mut Reading) -> Result<Block> {
    let object = item.object()?;
    for class in object.classes() {
        match class {
            Paragraph::CLASS => return Paragraph::read(item, reading).map(Block::from),
            Table::CLASS => return Table::read(item, reading).map(Block::from),
            Section::CLASS => return Section::read(item, reading).map(Block::from),
            _ => {}
        }
    }
    if object.classes().next().is_none() {
        return Err(malformed("a block has no class"));
    }
    // A block of a later release is held by an empty paragraph, which edits move like any other.
    let mut placeholder = Paragraph::default();
    ((), placeholder.unknown) = reading.tagged(|reading| {
        reading.keep(object.keep(""));
        Ok(())
    })?;
    Ok(placeholder.into())
}

fn is_placeholder(paragraph: &Paragraph, writing: &mut Writing) -> bool {
    let kept = writing.tagged(paragraph.unknown, |writing| writing.kept());
    kept.is_some_and(|kept| kept.classes().next().is_some() && !kept.classes().any(|class| class == Paragraph::CLASS))
}

/// Writes the unknown block once, however often its placeholder was split. What was typed there follows as a paragraph.
fn write_placeholder(
    placeholder: &Paragraph,
    members: &mut Vec<Encoded>,
    encoder: &mut Encoder,
    writing: &mut Writing,
) -> Result<()> {
    let tag = placeholder.unknown;
    let is_first = writing.foreign_blocks.insert(tag);
    if is_first {
        members.push(writing.tagged(tag, |writing| write_object(Paragraph::CLASS, encoder, writing, |_, _| Ok(())))?);
    }
    let mut typed = placeholder.clone();
    typed.unknown = UnknownTag::default();
    if !is_first || !typed.is_empty() {
        members.push(typed.write(encoder, writing)?);
    }
    Ok(())
}
