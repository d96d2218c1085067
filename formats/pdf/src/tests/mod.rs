//! Layout with a font of boxes, in which a letter of 10 points is 5 wide, a kana 10, and a line 10 tall.

mod absurd;
mod lines;
mod pages;
mod tables;

use docarc_codec::{Output, PdfOptions, Report, WriteOptions, Writer};
use docarc_model::{Block, CharStyle, CharStyleId, Document, Length, Paragraph, ParagraphStyle, Sides, Size};

use crate::flow::Item;
use crate::layout::Typesetter;
use crate::pages::{Placed, paginate};

fn pt(points: f64) -> Length {
    Length::from_points(points)
}

fn options() -> PdfOptions {
    let mut options = PdfOptions::default();
    options.font_folders = vec![concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fonts").into()];
    options.ignore_system_fonts = true;
    options
}

/// A document whose pages have no margins, and hold 20 letters by 10 lines.
struct Sample {
    document: Document,
    plain: CharStyleId,
}

/// A line as it stands on its page.
#[derive(Debug)]
struct Seen {
    y: f32,
    /// Each with its left and right end.
    words: Vec<(String, f32, f32)>,
    text: String,
}

impl Sample {
    fn new() -> Self {
        let mut document = Document::new();
        document.section.paper = Some(Size { width: pt(100.0), height: pt(100.0) });
        document.section.margins = Some(Sides::default());
        let plain = document.styles.change_char(CharStyleId::DEFAULT, |style| style.size = Some(pt(10.0)));
        Self { document, plain }
    }

    fn chars(&mut self, change: impl FnOnce(&mut CharStyle)) -> CharStyleId {
        self.document.styles.change_char(self.plain, change)
    }

    fn paragraph(&self, text: &str) -> Paragraph {
        let mut paragraph = Paragraph::default();
        paragraph.mark_style = self.plain;
        paragraph.push_text(text, self.plain);
        paragraph
    }

    fn numbered(&self, prefix: &str, count: usize) -> Vec<Block> {
        (1..=count).map(|number| self.paragraph(&format!("{prefix}{number}")).into()).collect()
    }

    fn add(&mut self, block: impl Into<Block>) -> &mut Self {
        self.document.body.push(block.into());
        self
    }

    fn add_lines(&mut self, count: usize) -> &mut Self {
        self.document.body.extend(self.numbered("", count));
        self
    }

    fn add_styled(&mut self, text: &str, change: impl FnOnce(&mut ParagraphStyle)) -> &mut Self {
        let mut paragraph = self.paragraph(text);
        paragraph.style = self.document.styles.change_paragraph(paragraph.style, change);
        self.add(paragraph)
    }

    fn add_text(&mut self, text: &str) -> &mut Self {
        self.add_styled(text, |_| ())
    }

    fn pages(&self) -> Vec<Vec<Seen>> {
        let options = options();
        let mut setter = Typesetter::new(&self.document, &options, None).unwrap();
        let book = setter.book();
        let seen = |placed: &Placed<'_>| {
            let &Placed::Line(x, y, line) = placed else { return None };
            let words = line.items.iter().filter_map(|item| {
                let Item::Text(text) = item else { return None };
                Some((setter.text.words[text.word?].text.to_string(), x + text.x, x + text.x + text.width))
            });
            let words: Vec<_> = words.collect();
            Some(Seen { y, text: words.iter().map(|word| word.0.as_str()).collect(), words })
        };
        paginate(&book, &setter).unwrap().iter().map(|page| page.placed.iter().filter_map(seen).collect()).collect()
    }

    /// The lines of each page, between bars.
    fn texts(&self) -> Vec<String> {
        let joined = |page: Vec<Seen>| page.into_iter().map(|line| line.text).collect::<Vec<_>>().join("|");
        self.pages().into_iter().map(joined).collect()
    }

    /// The left end and the top of a word, and its page.
    #[track_caller]
    fn place(&self, word: &str) -> (f32, f32, usize) {
        let on_page = |(number, page): (usize, &Vec<Seen>)| {
            page.iter().find_map(|line| Some((line.words.iter().find(|own| own.0 == word)?.1, line.y, number + 1)))
        };
        self.pages().iter().enumerate().find_map(on_page).unwrap()
    }

    fn write(&self, pdf: PdfOptions) -> docarc_codec::Result<(Vec<u8>, Report)> {
        let (mut bytes, mut report, mut options) = (Vec::new(), Report::new(), WriteOptions::default());
        options.pdf = pdf;
        crate::PdfWriter.write(&self.document, &options, &mut Output::stream(&mut bytes), &mut report)?;
        Ok((bytes, report))
    }
}
