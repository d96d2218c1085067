//! One edit in a journal.
//!
//! Ordinary text is stored as it is. Anything richer travels in a document beside it, which also brings the tables up
//! to date, so the native format is the only one that spells out the model.

use docarc::{Error, Result};
use docarc_model::{Block, CharStyleId, Document, Paragraph, ParagraphStyleId};
use serde::{Deserialize, Serialize};

use super::{Identity, Status};
use crate::text::{Change, Path, Settings, Text};
use crate::view::View;

/// How much of a document's tables a backup already has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TableSizes {
    notes: usize,
    attachments: usize,
    others: usize,
}

impl TableSizes {
    pub(crate) fn of(text: &Text) -> Self {
        let Document { styles, lists, notes, attachments, bookmarks, rubies, .. } = text.tables();
        let formatting = styles.chars().len() + styles.paragraphs().len() + styles.cells().len();
        let referred = styles.fonts().len() + styles.names().len() + styles.tab_stops().len();
        let others = formatting + referred + lists.len() + bookmarks.len() + rubies.len();
        Self { notes: notes.len(), attachments: attachments.len(), others }
    }
}

#[derive(Serialize, Deserialize)]
struct Record {
    changes: Vec<StoredChange>,
    modified: bool,
    view: View,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    identity: Option<Identity>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum StoredChange {
    Runs { path: Path, start: usize, remove: usize, insert: StoredParagraph },
    Split { path: Path, at: usize, look: StoredParagraph },
    Join { path: Path },
    Look { path: Path, look: StoredParagraph },
    Blocks { path: Path, remove: usize, insert: usize },
    Settings { plain: bool },
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum StoredParagraph {
    Text {
        runs: Vec<(String, usize)>,
        style: usize,
        mark: usize,
    },
    /// The next block of the record's document.
    Carried,
}

fn store_paragraph(paragraph: &Paragraph, carried: &mut Vec<Block>) -> StoredParagraph {
    if paragraph.unknown.index().is_some() || paragraph.spans().any(|span| span.inline.is_some()) {
        carried.push(paragraph.clone().into());
        return StoredParagraph::Carried;
    }
    let runs = paragraph.spans().map(|span| (span.text.to_owned(), span.style.index())).collect();
    StoredParagraph::Text { runs, style: paragraph.style.index(), mark: paragraph.mark_style.index() }
}

fn store_change(change: Change, carried: &mut Vec<Block>) -> StoredChange {
    match change {
        Change::Runs { path, start, remove, insert } => {
            StoredChange::Runs { path, start, remove, insert: store_paragraph(&insert, carried) }
        }
        Change::Split { path, at, look } => StoredChange::Split { path, at, look: store_paragraph(&look, carried) },
        Change::Join { path } => StoredChange::Join { path },
        Change::Look { path, look } => StoredChange::Look { path, look: store_paragraph(&look, carried) },
        Change::Blocks { path, remove, insert } => {
            let stored = StoredChange::Blocks { path, remove, insert: insert.len() };
            carried.extend(insert);
            stored
        }
        Change::Settings(settings) => StoredChange::Settings { plain: settings.plain },
    }
}

/// Encodes changes that have been applied to `text`. `None` means that only a snapshot can hold them.
pub(crate) fn encode_record(
    text: &Text,
    changes: Vec<Change>,
    known: TableSizes,
    (before, status): (&Status, &Status),
) -> Result<Option<Vec<u8>>> {
    let has_settings = changes.iter().any(|change| matches!(change, Change::Settings(_)));
    let mut carried = Vec::new();
    let changes = changes.into_iter().map(|change| store_change(change, &mut carried)).collect();
    let identity = (status.identity != before.identity).then(|| status.identity.clone());
    let record = Record { changes, modified: status.modified, view: status.view.clone(), identity };
    if carried.is_empty() && !has_settings && known == TableSizes::of(text) {
        return super::encode(&record, None).map(Some);
    }
    // A later release's data is numbered anew in each archive, so it cannot be spread over several.
    if !text.tables().unknown.is_empty() {
        return Ok(None);
    }
    let mut carrier = text.copy_tables();
    carrier.body = carried;
    carrier.notes[..known.notes].fill(Default::default());
    carrier.attachments[..known.attachments].fill(Default::default());
    if has_settings {
        let Settings { properties, section, origin, .. } = text.settings();
        (carrier.properties, carrier.section, carrier.origin) = (properties, section, origin);
    }
    super::encode(&record, Some(&carrier)).map(Some)
}

fn load_paragraph(stored: StoredParagraph, carried: &mut impl Iterator<Item = Block>) -> Option<Paragraph> {
    let StoredParagraph::Text { runs, style, mark } = stored else { return carried.next()?.as_paragraph().cloned() };
    let mut paragraph = Paragraph::new(ParagraphStyleId::from_index(style));
    paragraph.mark_style = CharStyleId::from_index(mark);
    runs.iter().for_each(|(text, style)| paragraph.push_text(text, CharStyleId::from_index(*style)));
    Some(paragraph)
}

fn load_change(stored: StoredChange, carried: &mut impl Iterator<Item = Block>, carrier: &Document) -> Option<Change> {
    Some(match stored {
        StoredChange::Runs { path, start, remove, insert } => {
            Change::Runs { path, start, remove, insert: load_paragraph(insert, carried)? }
        }
        StoredChange::Split { path, at, look } => Change::Split { path, at, look: load_paragraph(look, carried)? },
        StoredChange::Join { path } => Change::Join { path },
        StoredChange::Look { path, look } => Change::Look { path, look: load_paragraph(look, carried)? },
        StoredChange::Blocks { path, remove, insert } => {
            Change::Blocks { path, remove, insert: carried.take(insert).collect() }
        }
        StoredChange::Settings { plain } => {
            let (properties, section) = (carrier.properties.clone(), carrier.section.clone());
            Change::Settings(Box::new(Settings { properties, section, origin: carrier.origin.clone(), plain }))
        }
    })
}

/// Makes the edit again.
pub(super) fn replay(bytes: &[u8], text: &mut Text, status: &mut Status) -> Result<()> {
    let (record, mut carrier): (Record, _) = super::decode(bytes)?;
    if let Some(carrier) = &mut carrier {
        let tables = text.tables_mut();
        std::mem::swap(&mut tables.styles, &mut carrier.styles);
        std::mem::swap(&mut tables.lists, &mut carrier.lists);
        std::mem::swap(&mut tables.rubies, &mut carrier.rubies);
        std::mem::swap(&mut tables.bookmarks, &mut carrier.bookmarks);
        tables.notes.extend(carrier.notes.drain(..).skip(tables.notes.len()));
        tables.attachments.extend(carrier.attachments.drain(..).skip(tables.attachments.len()));
    }
    let mut carrier = carrier.unwrap_or_default();
    let mut carried = std::mem::take(&mut carrier.body).into_iter();
    for stored in record.changes {
        let applied = load_change(stored, &mut carried, &carrier).and_then(|change| text.apply(change));
        applied.ok_or_else(|| Error::malformed("an edit in the journal does not fit the document"))?;
    }
    (status.modified, status.view) = (record.modified, record.view);
    record.identity.into_iter().for_each(|identity| status.identity = identity);
    Ok(())
}
