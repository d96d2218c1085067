//! The root object, with the format's version and the tables that ids point into.

use docarc_archive::{Encoded, Encoder, Error, ErrorKind, Item, Kept, Object, Result};
use docarc_codec::LossKind;
use docarc_model::{CellStyleId, CharStyleId, Document, ParagraphStyleId, Styles, TabStop, TabStopsId, Unknown};

use crate::field::{Field, malformed};
use crate::reading::Reading;
use crate::record::{read_key, write_object};
use crate::unknown::Step;
use crate::writing::Writing;

pub(crate) const CLASS: &str = "DADocument";
/// Changes only when older releases would misread a file. New keys, words and classes need no change.
const VERSION: u32 = 1;

/// The keys apart from the style tables. Attachments are last, so that a cut-off file loses them rather than its text.
macro_rules! for_each_key {
    ($action:ident) => {
        $action! {
            "lists" => lists,
            "rubies" => rubies,
            "bookmarks" => bookmarks,
            "defaultTab" => default_tab,
            "background" => background,
            "properties" => properties,
            "window" => window,
            "notes" => notes,
            "section" => section,
            "body" => body,
            "origin" => origin,
            "attachments" => attachments,
        }
    };
}

pub(crate) fn write(document: &Document, encoder: &mut Encoder) -> Result<Encoded> {
    write_object(CLASS, encoder, &mut Writing::new(document), |encoder, writing| {
        encoder.put("version", &VERSION)?;
        write_styles(&document.styles, encoder, writing)?;
        let blank = Document::default();
        macro_rules! write_keys {
            ($($key:literal => $field:ident,)*) => { $(writing.key(encoder, $key, &document.$field, &blank.$field)?;)* };
        }
        for_each_key!(write_keys);
        Ok(())
    })
}

pub(crate) fn read(item: Item, reading: &mut Reading) -> Result<Document> {
    let object = item.object()?;
    if !object.is_a(CLASS) {
        return Err(item.mismatch("a docarc document"));
    }
    check_version(object.get("version")?)?;
    let mut document = Document::default();
    document.styles = read_styles(&object, reading)?;
    if reading.is_damaged {
        reading.attachment_count = object.get::<Vec<Item>>("attachments").map_or(0, |items| items.len());
    }
    macro_rules! read_keys {
        ($($key:literal => $field:ident,)*) => { $(read_key(&mut document.$field, &object, CLASS, $key, reading)?;)* };
    }
    for_each_key!(read_keys);
    reading.keep(object.keep(CLASS));
    let shares = reading.take_shares();
    if !shares.is_empty() {
        document.unknown = Unknown::new(shares);
    }
    document.validate().map_err(|invalid| malformed(invalid.to_string()))?;
    Ok(document)
}

fn check_version(version: u64) -> Result<()> {
    if version <= u64::from(VERSION) {
        return Ok(());
    }
    let cause = format!("the document is in version {version} of the format, and this release reads version {VERSION}");
    Err(Error::new(ErrorKind::Unsupported, cause))
}

/// The first entry of the last four tables is the default, and is left out.
fn write_styles(styles: &Styles, encoder: &mut Encoder, writing: &mut Writing) -> Result<()> {
    write_table("names", styles.names().map(str::to_owned), encoder, writing)?;
    write_table("fonts", styles.fonts().cloned(), encoder, writing)?;
    write_table("tabStops", styles.tab_stops().skip(1).map(<[TabStop]>::to_vec), encoder, writing)?;
    write_table("characterStyles", styles.chars().skip(1).copied(), encoder, writing)?;
    write_table("paragraphStyles", styles.paragraphs().skip(1).copied(), encoder, writing)?;
    write_table("cellStyles", styles.cells().skip(1).copied(), encoder, writing)
}

fn write_table<T: Field>(
    key: &'static str,
    entries: impl Iterator<Item = T>,
    encoder: &mut Encoder,
    writing: &mut Writing,
) -> Result<()> {
    writing.key(encoder, key, &entries.collect(), &Vec::<T>::new())
}

fn read_styles(object: &Object, reading: &mut Reading) -> Result<Styles> {
    let mut styles = Styles::default();
    reading.ids.names = read_table(object, "names", None, reading, |name: String| styles.intern_name(&name))?;
    reading.ids.fonts = read_table(object, "fonts", None, reading, |font| styles.intern_font(font))?;
    let intern = |stops: Vec<TabStop>| styles.intern_tab_stops(&stops);
    reading.ids.tab_stops = read_table(object, "tabStops", Some(TabStopsId::DEFAULT), reading, intern)?;
    let intern = |style| styles.intern_char(style);
    reading.ids.chars = read_table(object, "characterStyles", Some(CharStyleId::DEFAULT), reading, intern)?;
    let intern = |style| styles.intern_paragraph(style);
    reading.ids.paragraphs = read_table(object, "paragraphStyles", Some(ParagraphStyleId::DEFAULT), reading, intern)?;
    let intern = |style| styles.intern_cell(style);
    reading.ids.cells = read_table(object, "cellStyles", Some(CellStyleId::DEFAULT), reading, intern)?;
    Ok(styles)
}

/// Interns each entry, and gives the ids in the order of the file.
fn read_table<T: Field, Id: Copy + Ord>(
    object: &Object,
    key: &'static str,
    default: Option<Id>,
    reading: &mut Reading,
    mut intern: impl FnMut(T) -> Id,
) -> Result<Vec<Id>> {
    let mut ids = Vec::from_iter(default);
    let (mut newest, mut distinct) = (default, 0);
    reading.key(object, CLASS, key, |table, reading| {
        table.map(|item| {
            let (entry, share) =
                reading.apart(|reading| reading.under(Step::Index(distinct), |reading| T::read(item, reading)));
            let id = intern(entry.or_else(|error| T::stand_in().filter(|_| reading.is_damaged).ok_or(error))?);
            ids.push(id);
            if Some(id) > newest {
                (newest, distinct) = (Some(id), distinct + 1);
                reading.adopt(share);
            } else if !share.values().all(Kept::is_empty) {
                reading.report.lose(LossKind::Formatting, "a later release's details of fonts or tab stops");
            }
            Ok(())
        })
    })?;
    Ok(ids)
}
