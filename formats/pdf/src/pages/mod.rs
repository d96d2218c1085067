//! Cuts a book into pages.

mod columns;
mod effort;
mod fill;
mod footnotes;
mod rows;

use columns::{Body, Position};
use docarc_codec::Result;
use docarc_model::{NumberFormat, SectionStart};
use effort::Budget;
pub(crate) use effort::effort_of;
use fill::Room;
pub(crate) use fill::{Placed, measure, take_start};
use footnotes::Footnotes;

use crate::layout::{Book, Part, Typesetter, Variant};

pub(crate) struct Page<'f> {
    /// The part that gives it its paper and headers.
    pub(crate) part: usize,
    pub(crate) number: i32,
    /// The number as it is spelled.
    pub(crate) label: String,
    /// `None` for a blank page before a section that starts on an odd or even one.
    pub(crate) variant: Option<Variant>,
    /// The body and the footnotes, from the body's corner.
    pub(crate) placed: Vec<Placed<'f>>,
}

pub(crate) fn paginate<'f>(book: &'f Book<'_>, setter: &Typesetter<'_>) -> Result<Vec<Page<'f>>> {
    let mut budget = Budget::of(setter.document);
    let mut pages: Vec<Page<'f>> = Vec::new();
    let (mut position, mut notes) = (Position::default(), Footnotes::new(&book.footnotes));
    while position.part < book.parts.len() || notes.are_waiting() {
        let index = position.part.min(book.parts.len() - 1);
        let part = &book.parts[index];
        let is_first = pages.last().is_none_or(|last| last.part != index) && position.cursor.is_none();
        let mut number = pages.last().map_or(1, |last| last.number.saturating_add(1));
        if let Some(last) = pages.last().filter(|_| is_first && needs_blank_page(part, number)) {
            pages.push(Page::new(book, last.part, number, None));
            number = number.saturating_add(1);
        }
        number = part.section.first_page_number.filter(|_| is_first).unwrap_or(number);
        let has_title_page = part.section.header.first.is_some() || part.section.footer.first.is_some();
        let variant = match number % 2 {
            _ if is_first && has_title_page => Variant::First,
            0 => Variant::Even,
            _ => Variant::Usual,
        };
        let depth = part.sheet.depth(variant);
        let mut body = body_above_notes(book, &position, depth, &notes);
        notes.place(&mut body.placed, body.height, depth, part.sheet.line_length());
        budget.spend_on_page(part.effort_of_bands + effort_of(&body.placed, setter))?;
        pages.push(Page { placed: body.placed, ..Page::new(book, index, number, Some(variant)) });
        position = body.next;
    }
    Ok(pages)
}

fn needs_blank_page(part: &Part<'_>, number: i32) -> bool {
    part.section.start == if number % 2 == 0 { SectionStart::OddPage } else { SectionStart::EvenPage }
}

fn body_above_notes<'f>(book: &'f Book<'_>, position: &Position, depth: f32, notes: &Footnotes<'_>) -> Body<'f> {
    let carried = notes.carried(depth);
    // Notes from earlier pages come first, and may leave the body no room.
    let fill = |height| columns::body(&book.parts, position, Room { height, must_take: carried == 0.0 });
    if carried >= depth {
        return Body { placed: Vec::new(), height: 0.0, next: position.clone() };
    }
    let body = fill(depth - carried);
    notes.room_for_body(&body.placed, depth, carried).map_or(body, fill)
}

impl Page<'_> {
    fn new(book: &Book<'_>, part: usize, number: i32, variant: Option<Variant>) -> Self {
        let format = match book.parts[part].section.page_number_format {
            NumberFormat::Bullet | NumberFormat::None => NumberFormat::Decimal,
            own => own,
        };
        Self { part, number, label: format.spell(number), variant, placed: Vec::new() }
    }
}
