//! Random valid documents, for property tests.
//!
//! Structs are spelled out in full here, so a new field does not compile until it is exercised.

use docarc_encoding::{Encoding, LineEnd};
use proptest::prelude::{Strategy, any};

use crate::*;

const CHOICES: usize = 2000;
const MAX_TABLE_DEPTH: usize = 2;

/// Documents that pass [`Document::validate`], with any value in any field. They shrink towards the empty document.
pub fn document() -> impl Strategy<Value = Document> {
    proptest::collection::vec(any::<u32>(), CHOICES)
        .prop_map(|choices| Maker { choices: choices.into_iter(), tables: Document::default() }.document())
}

/// Picks a variant of an enum, and does not compile if one is left out.
macro_rules! variant {
    ($maker:ident, $type:ident: $($variant:ident)*) => {{
        let _ = |value| match value { $($type::$variant)|* => () };
        $maker.pick(&[$($type::$variant),*])
    }};
}

/// Builds a document from a row of numbers. Zero always gives the plainest choice.
struct Maker {
    choices: std::vec::IntoIter<u32>,
    /// The tables made so far, into which ids may point.
    tables: Document,
}

#[derive(Clone, Copy)]
struct Place {
    in_body: bool,
    table_depth: usize,
}

impl Place {
    const BODY: Self = Self { in_body: true, table_depth: 0 };
    const ASIDE: Self = Self { in_body: false, table_depth: 0 };
}

/// Plain values.
impl Maker {
    fn next(&mut self) -> u32 {
        self.choices.next().unwrap_or(0)
    }

    fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.next()) * count as u64) >> 32) as usize
    }

    fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }

    fn flag(&mut self) -> bool {
        self.below(3) == 2
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.flag().then(|| make(self))
    }

    fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(most + 1)).map(|_| make(self)).collect()
    }

    fn id<T>(&mut self, count: usize, from_index: fn(usize) -> T) -> Option<T> {
        (count > 0 && self.flag()).then(|| from_index(self.below(count)))
    }

    /// Mostly a number of an everyday size, and sometimes an extreme.
    fn number(&mut self) -> i32 {
        match self.below(20) {
            0..6 => 0,
            6..16 => self.below(20_000) as i32,
            16..19 => -(self.below(5000) as i32),
            _ => self.pick(&[i32::MAX, i32::MIN]),
        }
    }

    fn text(&mut self) -> String {
        const PIECES: [&str; 20] = [
            "a",
            "word ",
            " ",
            "\t",
            "\n",
            "\u{c}",
            "é",
            "e\u{301}",
            "日本語",
            "שלום",
            "🦀",
            "<b>&\"'",
            "{\\}",
            "*_`#[",
            "%1",
            "$null",
            "\u{a0}",
            "\u{fffc}",
            "\r",
            "\0",
        ];
        self.several(3, |maker| maker.pick(&PIECES)).concat()
    }

    fn bytes(&mut self) -> Bytes {
        self.several(4, |maker| maker.next().to_le_bytes()).concat().into()
    }

    fn length(&mut self) -> Length {
        Length::from_centipoints(self.number())
    }

    fn size(&mut self) -> Size {
        Size { width: self.length(), height: self.length() }
    }

    fn sides<T>(&mut self, make: fn(&mut Self) -> T) -> Sides<T> {
        Sides { top: make(self), right: make(self), bottom: make(self), left: make(self) }
    }

    fn color(&mut self) -> Option<Color> {
        self.maybe(|maker| Color::from_rgb(maker.next()))
    }

    fn timestamp(&mut self) -> Option<Timestamp> {
        self.maybe(|maker| Timestamp::from_unix(i64::from(maker.next().cast_signed()) * 29))?
    }

    fn border(&mut self) -> Option<Border> {
        self.maybe(|maker| Border {
            kind: variant!(maker, BorderKind: Solid Double Dotted Dashed),
            width: maker.length(),
            color: maker.color(),
        })
    }

    fn alignment(&mut self) -> Alignment {
        variant!(self, Alignment: Start Center End Justify)
    }

    fn direction(&mut self) -> Direction {
        variant!(self, Direction: LeftToRight RightToLeft)
    }

    fn line_end(&mut self) -> LineEnd {
        variant!(self, LineEnd: Lf Cr CrLf)
    }

    fn number_format(&mut self) -> NumberFormat {
        variant!(self, NumberFormat: Decimal Bullet None DecimalZero LowerLetter UpperLetter LowerRoman UpperRoman
            Ordinal FullWidth Circled Ideographic Aiueo Iroha LowerCyrillic UpperCyrillic LowerGreek)
    }
}

/// Styles and lists.
impl Maker {
    fn name(&mut self) -> Option<NameId> {
        let name = self.maybe(Self::text)?;
        Some(self.tables.styles.intern_name(&name))
    }

    fn font(&mut self) -> Option<FontId> {
        let font = self.maybe(|maker| Font {
            family: maker.text(),
            class: variant!(maker, FontClass: Unknown Serif SansSerif Monospace Script Decorative),
        })?;
        Some(self.tables.styles.intern_font(font))
    }

    fn add_char_style(&mut self) -> CharStyleId {
        let style = CharStyle {
            name: self.name(),
            font: self.font(),
            east_asian_font: self.font(),
            complex_font: self.font(),
            size: self.maybe(Self::length),
            bold: self.flag(),
            italic: self.flag(),
            underline: variant!(self, Underline: None Single Words Double Thick Dotted Dashed DashDot DashDotDot Wave),
            underline_color: self.color(),
            strike: variant!(self, Strike: None Single Double),
            outline: self.flag(),
            shadow: self.flag(),
            caps: variant!(self, Caps: None All Small),
            color: self.color(),
            background: self.color(),
            script: variant!(self, Script: Normal Super Sub),
            baseline: self.length(),
            kerning: self.length(),
            ligatures: variant!(self, Ligatures: Standard None All),
            language: self.name(),
            hidden: self.flag(),
            code: self.flag(),
            link: self.name(),
            ruby: self.id(self.tables.rubies.len(), RubyId::from_index),
            unknown: UnknownTag::default(),
        };
        self.tables.styles.intern_char(style)
    }

    fn char_style(&mut self) -> CharStyleId {
        let count = self.tables.styles.chars().len();
        CharStyleId::from_index(self.below(count))
    }

    fn add_paragraph_style(&mut self) -> ParagraphStyleId {
        let style = ParagraphStyle {
            name: self.name(),
            heading: self.maybe(|maker| maker.below(10) as u8).unwrap_or(0),
            quote_depth: self.pick(&[0, 0, 0, 1, 2, u8::MAX]),
            preformatted: self.flag(),
            code_language: self.name(),
            alignment: self.alignment(),
            direction: self.direction(),
            start_indent: self.length(),
            end_indent: self.length(),
            first_line_indent: self.length(),
            space_before: self.length(),
            space_after: self.length(),
            contextual_spacing: self.flag(),
            line_spacing: self.line_spacing(),
            tab_stops: self.tab_stops(),
            list: self.list_item(),
            keep_with_next: self.flag(),
            keep_together: self.flag(),
            page_break_before: self.flag(),
            background: self.color(),
            borders: self.sides(Self::border),
            line_end: self.maybe(Self::line_end),
            unknown: UnknownTag::default(),
        };
        self.tables.styles.intern_paragraph(style)
    }

    fn line_spacing(&mut self) -> LineSpacing {
        let length = self.length();
        let percent = LineSpacing::Percent(self.number() as u16);
        self.pick(&[LineSpacing::Single, percent, LineSpacing::AtLeast(length), LineSpacing::Exact(length)])
    }

    fn tab_stops(&mut self) -> TabStopsId {
        let mut stops = self.several(2, |maker| TabStop {
            position: maker.length(),
            alignment: variant!(maker, TabAlignment: Start Center End Decimal),
            leader: variant!(maker, TabLeader: None Dots Dashes Line),
        });
        stops.sort_by_key(|stop| stop.position);
        self.tables.styles.intern_tab_stops(&stops)
    }

    fn add_cell_style(&mut self) -> CellStyleId {
        let style = CellStyle {
            borders: self.sides(Self::border),
            background: self.color(),
            padding: self.maybe(|maker| maker.sides(Self::length)),
            vertical_alignment: variant!(self, VerticalAlignment: Top Middle Bottom),
            unknown: UnknownTag::default(),
        };
        self.tables.styles.intern_cell(style)
    }

    fn list(&mut self) -> List {
        let levels = self.several(3, |maker| ListLevel {
            format: maker.number_format(),
            start: maker.maybe(Self::number).unwrap_or(1),
            template: maker.text(),
            legal: maker.flag(),
            label_style: maker.maybe(Self::char_style),
        });
        List { levels }
    }

    fn list_item(&mut self) -> Option<ListItem> {
        Some(ListItem {
            list: self.id(self.tables.lists.len(), ListId::from_index)?,
            level: self.below(List::MAX_LEVELS.into()) as u8,
            continuation: self.flag(),
            restart: self.maybe(Self::number),
        })
    }
}

/// Content.
impl Maker {
    fn blocks(&mut self, most: usize, place: Place) -> Vec<Block> {
        self.several(most, |maker| match maker.below(8) {
            6 if place.table_depth < MAX_TABLE_DEPTH => maker.table(place).into(),
            7 if place.in_body && place.table_depth == 0 => maker.section().into(),
            _ => maker.paragraph(place).into(),
        })
    }

    fn paragraph(&mut self, place: Place) -> Paragraph {
        let styles = self.tables.styles.paragraphs().len();
        let mut paragraph = Paragraph::new(ParagraphStyleId::from_index(self.below(styles)));
        paragraph.mark_style = self.char_style();
        self.several(5, |maker| match (maker.inline(place), maker.char_style()) {
            (Some(Inline::Field(field)), style) => paragraph.push_field(field, &maker.text(), style),
            (Some(inline), style) => paragraph.push_inline(inline, style),
            (None, style) => paragraph.push_text(&maker.text(), style),
        });
        paragraph
    }

    fn inline(&mut self, place: Place) -> Option<Inline> {
        let notes = if place.in_body { self.tables.notes.len() } else { 0 };
        let (attachments, bookmarks) = (self.tables.attachments.len(), self.tables.bookmarks.len());
        Some(match self.below(14) {
            7 if attachments > 0 => Inline::Attachment(AttachmentId::from_index(self.below(attachments))),
            8 if notes > 0 => Inline::Note(NoteId::from_index(self.below(notes))),
            9 if notes > 0 => Inline::CommentStart(NoteId::from_index(self.below(notes))),
            10 if bookmarks > 0 => Inline::BookmarkStart(BookmarkId::from_index(self.below(bookmarks))),
            11 if bookmarks > 0 => Inline::BookmarkEnd(BookmarkId::from_index(self.below(bookmarks))),
            12 => Inline::Field(variant!(self, Field: PageNumber PageCount Date Time FileName Title Author Subject)),
            13 => Inline::ColumnBreak,
            _ => return None,
        })
    }

    fn table(&mut self, place: Place) -> Table {
        let inside = Place { table_depth: place.table_depth + 1, ..place };
        let rows = self.several(3, |maker| Row {
            cells: maker.several(3, |maker| maker.cell(inside)),
            height: maker.length(),
            header: maker.flag(),
            unknown: UnknownTag::default(),
        });
        Table {
            rows,
            columns: self.several(3, Self::length),
            width_percent: self.maybe(|maker| maker.number() as u16),
            alignment: self.alignment(),
            indent: self.length(),
            direction: self.direction(),
            unknown: UnknownTag::default(),
        }
    }

    fn cell(&mut self, place: Place) -> Cell {
        let styles = self.tables.styles.cells().len();
        Cell {
            blocks: self.blocks(2, place),
            column_span: self.pick(&[1, 1, 1, 2, 3]),
            row_span: self.pick(&[1, 1, 1, 2, 5]),
            style: CellStyleId::from_index(self.below(styles)),
            unknown: UnknownTag::default(),
        }
    }

    fn section(&mut self) -> Section {
        Section {
            start: variant!(self, SectionStart: NewPage Continuous EvenPage OddPage),
            paper: self.maybe(Self::size),
            margins: self.maybe(|maker| maker.sides(Self::length)),
            header_distance: self.maybe(Self::length),
            footer_distance: self.maybe(Self::length),
            columns: self.pick(&[1, 1, 2, 3]),
            column_gap: self.maybe(Self::length),
            vertical: self.flag(),
            first_page_number: self.maybe(Self::number),
            page_number_format: self.number_format(),
            header: self.header_set(),
            footer: self.header_set(),
            unknown: UnknownTag::default(),
        }
    }

    fn header_set(&mut self) -> HeaderSet {
        let story = |maker: &mut Self| maker.blocks(1, Place::ASIDE);
        HeaderSet { default: story(self), first: self.maybe(story), even: self.maybe(story) }
    }

    fn note(&mut self) -> Note {
        Note {
            kind: variant!(self, NoteKind: Footnote Endnote Comment),
            blocks: self.blocks(2, Place::ASIDE),
            mark: self.text(),
            author: self.text(),
            date: self.timestamp(),
        }
    }

    fn attachment(&mut self) -> Attachment {
        Attachment {
            name: self.text(),
            media_type: self.pick(&["", "image/png", "image/tiff", "application/pdf"]).into(),
            data: self.bytes(),
            url: self.maybe(Self::text),
            size: self.maybe(Self::size),
            crop: self.sides(Self::number),
            alt_text: self.text(),
            placement: variant!(self, Placement: Inline Left Right),
        }
    }

    fn add_bookmark(&mut self) -> BookmarkId {
        let parent = self.id(self.tables.bookmarks.len(), BookmarkId::from_index);
        let bookmark = Bookmark { name: self.text(), parent };
        self.tables.add_bookmark(bookmark)
    }
}

/// The document and its attributes.
impl Maker {
    fn document(mut self) -> Document {
        self.tables.rubies = self.several(2, Self::text);
        self.several(4, Self::add_char_style);
        self.tables.lists = self.several(2, Self::list);
        self.several(4, Self::add_paragraph_style);
        self.several(2, Self::add_cell_style);
        self.several(3, Self::add_bookmark);
        self.tables.attachments = self.several(2, Self::attachment);
        self.tables.notes = self.several(2, Self::note);
        Document {
            default_tab: self.maybe(Self::length),
            background: self.color(),
            properties: self.properties(),
            window: self.window(),
            origin: self.maybe(Self::origin),
            section: self.section(),
            body: self.blocks(8, Place::BODY),
            styles: self.tables.styles,
            lists: self.tables.lists,
            notes: self.tables.notes,
            attachments: self.tables.attachments,
            bookmarks: self.tables.bookmarks,
            rubies: self.tables.rubies,
            unknown: Unknown::default(),
        }
    }

    fn properties(&mut self) -> Properties {
        Properties {
            title: self.text(),
            author: self.text(),
            editor: self.text(),
            manager: self.text(),
            company: self.text(),
            copyright: self.text(),
            subject: self.text(),
            category: self.text(),
            keywords: self.several(2, Self::text),
            comment: self.text(),
            created: self.timestamp(),
            modified: self.timestamp(),
            read_only: self.flag(),
            custom: self.several(2, |maker| (maker.text(), maker.text())),
        }
    }

    fn window(&mut self) -> Window {
        let offset = |maker: &mut Self| maker.number() as u64;
        let columns = WrapMode::Columns(self.number() as u16);
        Window {
            size: self.maybe(Self::size),
            position: self.maybe(|maker| (maker.length(), maker.length())),
            zoom: self.maybe(|maker| maker.number() as u16),
            wrap: self.maybe(|maker| maker.pick(&[WrapMode::Window, WrapMode::Page, columns, WrapMode::None])),
            selection: self.maybe(|maker| Selection { anchor: offset(maker), head: offset(maker) }),
            scroll: self.maybe(offset),
        }
    }

    fn origin(&mut self) -> TextOrigin {
        TextOrigin {
            encoding: self.pick(Encoding::all()),
            bom: self.flag(),
            line_end: self.line_end(),
            unterminated: self.flag(),
            original: self.maybe(Self::bytes),
        }
    }
}
