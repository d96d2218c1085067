//! Gathers what a paragraph shows: its label, its visible text, and its fields, notes and pictures.

use docarc_codec::LossKind;
use docarc_model::{
    Attachment, AttachmentId, Caps, CharStyleId, Inline, NoteId, NoteKind, Numbering, OBJECT, Paragraph,
    ParagraphStyle, Placement, Span,
};

use super::Typesetter;
use super::galley::{Float, Galley, Story};
use crate::flow::{Item, Mark};
use crate::geometry::{Rect, points};
use crate::text::{COLUMN_BREAK, Role, Run, Setting, Shown};

/// Between a floating picture and the text beside it.
const FLOAT_GAP: f32 = 9.0;
const NARROWEST_BESIDE_FLOAT: f32 = 54.0;

#[derive(Default)]
pub(super) struct Gathered {
    pub(super) shown: Shown,
    /// Each with its place in the text.
    pub(super) marks: Vec<(usize, Mark)>,
    /// Floating pictures, measured from the paragraph's top.
    pub(super) floats: Vec<Item>,
}

impl<'a> Typesetter<'a> {
    pub(super) fn gather(
        &mut self,
        paragraph: &Paragraph,
        style: &ParagraphStyle,
        setting: Setting,
        room: f32,
        galley: &mut Galley<'a>,
    ) -> Gathered {
        let mut own = Gathered::default();
        own.shown.text.reserve(paragraph.text().len());
        if let Some(mark) = galley.note_mark.take() {
            let first = paragraph.spans().next().map_or(paragraph.mark_style, |span| span.style);
            own.shown.push(&mark, self.text.look(first, Role::NoteMark(None), setting));
            let gap = if points(style.first_line_indent) < 0.0 { "\t" } else { " " };
            own.shown.push(gap, self.text.look(first, Role::Label, setting));
        }
        self.label(paragraph, style, setting, &mut own.shown);
        for span in paragraph.spans() {
            let at = own.shown.text.len();
            match span.inline {
                Some(Inline::BookmarkStart(id)) => own.marks.push((at, Mark::Bookmark(id))),
                _ if self.document.styles[span.style].hidden => {}
                None => self.push_text(span.text, span.style, setting, &mut own.shown),
                Some(Inline::Field(field)) => {
                    let (value, mark) = self.fields.value(field, span.text, galley.place.story == Story::Band);
                    own.marks.extend(mark.map(|mark| (at, mark)));
                    self.push_text(&value, span.style, setting, &mut own.shown);
                }
                Some(Inline::Note(id)) => self.note_call(id, span, setting, galley.place.story, &mut own),
                Some(Inline::Attachment(id)) => self.attachment(id, span, setting, room, galley, &mut own),
                Some(Inline::ColumnBreak) => {
                    own.shown.text.push(COLUMN_BREAK);
                    own.shown.end_run(self.text.look(span.style, Role::Text, setting));
                }
                Some(_) => {}
            }
        }
        own
    }

    fn label(&mut self, paragraph: &Paragraph, style: &ParagraphStyle, setting: Setting, shown: &mut Shown) {
        let Some(item) = style.list else { return };
        let lists = self.counters.lists.get_or_insert_with(|| Numbering::new(&self.document.lists));
        let Some(label) = lists.next_label(item) else { return };
        let styles = &self.document.styles;
        // A source that gives the paragraph mark no style means the label to look like the text.
        let like_text =
            paragraph.spans().next().map(|span| span.style).filter(|_| paragraph.mark_style == CharStyleId::DEFAULT);
        let own = self.document[item.list].level(item.level).label_style;
        let look = self.text.look(own.or(like_text).unwrap_or(paragraph.mark_style), Role::Label, setting);
        if !styles[paragraph.mark_style].hidden && (!label.text.is_empty() || points(style.first_line_indent) < 0.0) {
            shown.push(&label.text, look);
            shown.push("\t", look);
        }
    }

    pub(super) fn push_text(&mut self, text: &str, style: CharStyleId, setting: Setting, shown: &mut Shown) {
        let look = self.text.look(style, Role::Text, setting);
        match self.document.styles[style].caps {
            Caps::All => shown.push(&text.to_uppercase(), look),
            Caps::Small => {
                let small = self.text.look(style, Role::SmallCapital, setting);
                let mut rest = text;
                while let Some(first) = rest.chars().next() {
                    let differs = |next: char| {
                        next.is_lowercase() != first.is_lowercase() && !matches!(next, '\u{300}'..='\u{36f}')
                    };
                    let (same, after) = rest.split_at(rest.find(differs).unwrap_or(rest.len()));
                    shown.push(&same.to_uppercase(), if first.is_lowercase() { small } else { look });
                    rest = after;
                }
            }
            _ => shown.push(text, look),
        }
    }

    fn note_call(&mut self, id: NoteId, span: Span<'_>, setting: Setting, story: Story, own: &mut Gathered) {
        match self.document[id].kind {
            NoteKind::Comment => {}
            _ if story != Story::Body => self.report.lose(LossKind::Text, "notes in headers, footers and other notes"),
            kind => {
                let mark = self.call_note(id);
                own.marks.extend((kind != NoteKind::Endnote).then_some((own.shown.text.len(), Mark::FootnoteCall(id))));
                own.shown.push(&mark, self.text.look(span.style, Role::NoteMark(Some(id)), setting));
            }
        }
    }

    fn attachment(
        &mut self,
        id: AttachmentId,
        span: Span<'_>,
        setting: Setting,
        room: f32,
        galley: &mut Galley<'a>,
        own: &mut Gathered,
    ) {
        let (attachment, look) = (&self.document[id], self.text.look(span.style, Role::Text, setting));
        if let Some(words) = words_for(attachment) {
            return own.shown.push(&format!("[{words}]"), look);
        }
        let [width, height] = picture_size(attachment, setting);
        let scale = (room / width).min(galley.place.height / height).min(1.0);
        let [width, height] = [width * scale, height * scale];
        let side = [Placement::Left, Placement::Right].iter().position(|&side| side == attachment.placement);
        let taken = galley.beside_floats();
        let fits = |&side: &usize| taken[side] == 0.0 && room - taken[1 - side] - width >= NARROWEST_BESIDE_FLOAT;
        if let Some(side) = side.filter(fits) {
            galley.floats[side] = Float { width: width + FLOAT_GAP, height: galley.gap + height };
            let x = if side == 0 { 0.0 } else { galley.place.width - width };
            own.floats.push(Item::Picture(Rect { x, y: 0.0, width, height }, id, look));
        } else {
            own.shown.text.push_str(OBJECT);
            own.shown.runs.push(Run { end: own.shown.text.len(), look, picture: Some((id, [width, height])) });
        }
    }
}

/// What stands in the text for an attached file, or for a picture that is absent and of no known size.
pub(crate) fn words_for(attachment: &Attachment) -> Option<&str> {
    if attachment.is_picture() && (!attachment.data.is_empty() || attachment.size.is_some()) {
        return None;
    }
    let names = [attachment.alt_text.as_str(), &attachment.name, "attachment"];
    names.into_iter().find(|name| !name.is_empty())
}

/// Along the line and across it.
pub(super) fn picture_size(attachment: &Attachment, setting: Setting) -> [f32; 2] {
    let size = docarc_picture::shown_size(attachment);
    if setting.vertical { [size.height, size.width] } else { [size.width, size.height] }.map(points)
}
