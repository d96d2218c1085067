//! Draws pages with krilla.

mod drawings;
mod glyphs;
mod lines;
mod margins;
mod metadata;
mod navigation;
mod pictures;
mod shapes;

use docarc_codec::{Error, Report, Result};
use krilla::SerializeSettings;
use krilla::error::KrillaError;
use krilla::geom::Transform;
use krilla::page::PageSettings;
use krilla::surface::Surface;

use self::glyphs::Pen;
use self::margins::Margins;
use self::navigation::Navigation;
use self::pictures::Pictures;
use crate::flow::Shape;
use crate::geometry::Rect;
use crate::layout::{Book, Sheet, Typesetter, Variant};
use crate::pages::{Page, Placed};

/// What lasts from page to page.
struct Painter<'p, 'a> {
    setter: &'p mut Typesetter<'a>,
    report: &'p mut Report,
    pen: Pen,
    pictures: Pictures,
    navigation: Navigation<'a>,
}

/// Where lines are measured from.
#[derive(Clone, Copy)]
struct Origin {
    page: usize,
    x: f32,
    y: f32,
    /// Lines run down from it, and follow each other to the left.
    vertical: bool,
}

impl Origin {
    fn of_body(page: usize, sheet: &Sheet, variant: Variant) -> Self {
        let body = sheet.body(variant);
        Self { page, x: if sheet.vertical { body.right() } else { body.x }, y: body.y, vertical: sheet.vertical }
    }

    fn transform(self) -> Transform {
        let (along, across) = if self.vertical { (0.0, 1.0) } else { (1.0, 0.0) };
        Transform::from_row(along, across, -across, along, self.x, self.y)
    }

    fn on_page(self, rect: Rect) -> Rect {
        let turned = Rect { x: -rect.bottom(), y: rect.x, width: rect.height, height: rect.width };
        if self.vertical { turned } else { rect }.moved(self.x, self.y)
    }
}

pub(crate) fn paint<'a>(
    setter: &mut Typesetter<'a>,
    book: &Book<'a>,
    pages: &[Page<'_>],
    report: &mut Report,
) -> Result<Vec<u8>> {
    let document = setter.document;
    let enable_tagging = document.attachments.iter().any(|picture| !picture.alt_text.is_empty());
    let mut pdf = krilla::Document::new_with(SerializeSettings {
        enable_tagging,
        xmp_metadata: false,
        ..SerializeSettings::default()
    });
    let navigation = Navigation::new(document, book, pages);
    setter.fields.page_count = pages.len();
    let mut painter = Painter { setter, report, pen: Pen::default(), pictures: Pictures::default(), navigation };
    let mut margins = Margins::default();
    let has_labels = pages.iter().zip(1_usize..).any(|(page, number)| page.label != number.to_string());
    for (index, page) in pages.iter().enumerate() {
        let sheet = &book.parts[page.part].sheet;
        let mut settings = PageSettings::from_wh(sheet.width, sheet.height).unwrap_or_default();
        if has_labels {
            settings = settings.with_page_label(krilla::page::PageLabel::new(None, Some(page.label.clone()), None));
        }
        let mut drawn = pdf.start_page_with(settings);
        painter.page(&mut drawn.surface(), book, index, page, &mut margins);
        painter.navigation.take_links().for_each(|link| drawn.add_annotation(link));
    }
    painter.pen.report_missing(painter.report);
    painter.navigation.finish(&mut pdf, &book.headings, painter.report);
    pictures::attach_files(document, &mut pdf, painter.report);
    pdf.set_metadata(metadata::of(document, painter.report));
    pdf.finish().map_err(failure)
}

impl<'a> Painter<'_, 'a> {
    fn page(
        &mut self,
        surface: &mut Surface<'_>,
        book: &Book<'a>,
        index: usize,
        page: &Page<'_>,
        margins: &mut Margins<'a>,
    ) {
        let part = &book.parts[page.part];
        let paper = Rect { width: part.sheet.width, height: part.sheet.height, ..Rect::default() };
        shapes::fill(surface, self.setter.page_color().map(|color| Shape::Fill(paper, color)).as_slice());
        let Some(variant) = page.variant else { return };
        let origin = Origin::of_body(index, &part.sheet, variant);
        self.setter.fields.page.clone_from(&page.label);
        self.band(surface, index, (page.part, part), (variant, 0), margins);
        self.ruling(surface, &part.sheet, variant, origin);
        self.draw(surface, &page.placed, origin);
        self.line_numbers(surface, &page.placed, origin, margins);
        self.band(surface, index, (page.part, part), (variant, 1), margins);
    }

    /// Fills go below all text, and rules above it.
    fn draw(&mut self, surface: &mut Surface<'_>, placed: &[Placed<'_>], origin: Origin) {
        let mut shapes = Vec::new();
        for &placed in placed {
            match placed {
                Placed::Shape(shape) => shapes.push(shape),
                Placed::Line(x, y, line) => self.decorate(line, x, y, origin, &mut shapes),
            }
        }
        surface.push_transform(&origin.transform());
        shapes::fill(surface, &shapes);
        for &placed in placed {
            if let Placed::Line(x, y, line) = placed {
                self.line(surface, line, x, y + line.baseline, origin);
            }
        }
        shapes::stroke(surface, &shapes);
        surface.pop();
    }
}

fn failure(error: KrillaError) -> Error {
    match error {
        KrillaError::Font(_, cause) => Error::unsupported(format!("an installed font cannot be embedded: {cause}"))
            .with_hint("remove the damaged font, or name a folder of good ones in DOCARC_FONT_PATH"),
        other => Error::unsupported(format!("the document is beyond what PDF can hold: {other:?}")),
    }
}
