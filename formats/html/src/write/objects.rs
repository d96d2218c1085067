//! What stands in a line besides text: pictures, notes' marks, bookmarks and fields.

use docarc_codec::{LossKind, Result};
use docarc_model::{Attachment, Crop, Field, Inline, NoteId, NoteKind, NumberFormat, Placement};
use rustc_hash::FxHashMap;

use super::escape::{CssString, Escaped, put};
use super::{FIELDS, PageWriter};

/// Each kind of note, with the word in its ids.
const KINDS: [(NoteKind, &str); 3] =
    [(NoteKind::Footnote, "footnote"), (NoteKind::Endnote, "endnote"), (NoteKind::Comment, "comment")];

/// The notes whose marks have been written.
#[derive(Default)]
pub(super) struct Notes {
    /// For each kind, its notes with their labels.
    listed: [Vec<(NoteId, String)>; 3],
    counts: [i32; 3],
    positions: FxHashMap<NoteId, usize>,
}

impl PageWriter<'_, '_> {
    pub(super) fn object(&mut self, inline: Inline, text: &str) {
        let document = self.document;
        match inline {
            Inline::Attachment(id) => self.attachment(&document[id]),
            Inline::Note(id) => self.note_mark(id),
            Inline::BookmarkStart(id) => put!(self.out, "<a id=\"{}\"></a>", Escaped(&document[id].name)),
            Inline::ColumnBreak if self.has_css() => {
                self.out.push_str("<span style=\"display:block;break-after:column\"></span>")
            }
            Inline::Field(field) => {
                let name = FIELDS.iter().find(|(known, _)| *known == field).map_or("", |(_, name)| name);
                let counts_pages = matches!(field, Field::PageNumber | Field::PageCount);
                put!(self.out, "<span data-field=\"{name}\">");
                self.text(if text.is_empty() && counts_pages { "1" } else { text }, false);
                self.out.push_str("</span>");
            }
            _ => {}
        }
    }

    fn attachment(&mut self, attachment: &Attachment) {
        let float = match attachment.placement {
            Placement::Left => "float:left;margin:0 9pt 4pt 0;",
            Placement::Right => "float:right;margin:0 0 4pt 9pt;",
            _ => "",
        };
        let mut css = format!("{float}max-width:100%;height:auto;");
        let size = attachment.size.filter(|size| size.width.points() > 0.0 && size.height.points() > 0.0);
        if let Some(size) = size {
            // The picture keeps the shape that the document gives it when a narrow window shrinks it.
            put!(css, "aspect-ratio:{}/{};", size.width.points(), size.height.points());
        }
        let Crop { top, right, bottom, left } = attachment.crop;
        if attachment.crop != Crop::default() {
            let [top, right, bottom, left] = [top, right, bottom, left].map(|share| f64::from(share) / 1000.0);
            let place = |near: f64, far: f64| if near + far > 0.0 { 100.0 * near / (near + far) } else { 50.0 };
            // Browsers without `object-view-box` get as close as covering the box allows.
            put!(css, "object-view-box:inset({top}% {right}% {bottom}% {left}%);object-fit:cover;");
            put!(css, "object-position:{:.1}% {:.1}%", place(left, right), place(top, bottom));
        }
        let class = self.classes.attribute("picture", &css);
        if self.gathering {
            return;
        }
        let Some(link) = self.attachments.link(attachment) else { return self.text(&attachment.alt_text, false) };
        if let Some(name) = link.download {
            return put!(self.out, "<a href=\"{}\" download=\"{1}\">{1}</a>", Escaped(&link.url), Escaped(&name));
        }
        put!(self.out, "<img{class} alt=\"{}\"", Escaped(&attachment.alt_text));
        if let Some(size) = size {
            let [width, height] = [size.width, size.height].map(|side| (side.points() / 0.75).round().max(1.0));
            put!(self.out, " width=\"{width}\" height=\"{height}\"");
        }
        if attachment.crop != Crop::default() {
            put!(self.out, " data-crop=\"{top} {right} {bottom} {left}\"");
        }
        let end = self.void_end();
        put!(self.out, " src=\"{}\"{end}", Escaped(&link.url));
    }

    fn note_mark(&mut self, id: NoteId) {
        let note = &self.document[id];
        let kind = KINDS.iter().position(|(kind, _)| *kind == note.kind).unwrap_or(0);
        let Notes { listed, counts, positions } = &mut self.notes;
        let (listed, word, first_use) = (&mut listed[kind], KINDS[kind].1, !positions.contains_key(&id));
        let position = *positions.entry(id).or_insert_with(|| {
            counts[kind] += i32::from(note.mark.is_empty());
            listed.push((
                id,
                match note.kind {
                    _ if !note.mark.is_empty() => note.mark.clone(),
                    NoteKind::Endnote => NumberFormat::LowerRoman.spell(counts[kind]),
                    NoteKind::Comment => format!("[{}]", counts[kind]),
                    _ => counts[kind].to_string(),
                },
            ));
            listed.len()
        });
        put!(self.out, "<sup><a href=\"#{word}-{position}\" role=\"doc-noteref\"");
        if first_use {
            put!(self.out, " id=\"{word}-{position}-mark\"");
        }
        put!(self.out, ">{}</a></sup>", Escaped(&listed[position - 1].1));
    }

    pub(super) fn note_lists(&mut self) -> Result<()> {
        for (notes, (_, word)) in std::mem::take(&mut self.notes.listed).iter().zip(KINDS) {
            if notes.is_empty() {
                continue;
            }
            let end = self.void_end();
            let rule =
                self.classes.attribute("notes rule", "width:25%;margin:2em 0 .5em;border:0;border-top:.5pt solid");
            put!(self.out, "<section class=\"footnotes\" aria-label=\"{word}s\">\n<hr{rule}{end}\n<ol>\n");
            for (number, (id, label)) in notes.iter().enumerate() {
                self.note(*id, label, word, number + 1)?;
            }
            self.out.push_str("</ol>\n</section>\n");
        }
        Ok(())
    }

    fn note(&mut self, id: NoteId, label: &str, word: &str, position: usize) -> Result<()> {
        let note = &self.document[id];
        put!(self.out, "<li id=\"{word}-{position}\"");
        if label != position.to_string() {
            match self.has_css() {
                true => put!(
                    self.out,
                    " style=\"list-style-type:{}\"",
                    CssString { text: &format!("{label} "), ascii: false }
                ),
                false if note.mark.is_empty() => {}
                false => self.lose(LossKind::Formatting, "the marks before notes"),
            }
        }
        let date = note.date.map(|date| date.to_string()).unwrap_or_default();
        for (name, value) in [("mark", &note.mark), ("author", &note.author), ("date", &date)] {
            if !value.is_empty() {
                put!(self.out, " data-{name}=\"{}\"", Escaped(value));
            }
        }
        self.out.push('>');
        self.story(&note.blocks)?;
        // The way back ends the last paragraph, not a line of its own.
        let end = if self.out.ends_with("</p>\n") { "</p>" } else { "" };
        if !end.is_empty() {
            self.out.truncate(self.out.len() - "</p>\n".len());
        }
        let author = if note.author.is_empty() { String::new() } else { format!("{} ", Escaped(&note.author)) };
        put!(self.out, " <a href=\"#{word}-{position}-mark\" role=\"doc-backlink\">{author}↩\u{fe0e}</a>{end}</li>\n");
        Ok(())
    }
}
