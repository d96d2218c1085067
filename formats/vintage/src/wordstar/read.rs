//! Joins lines into paragraphs, and follows the dot commands between them.

use docarc_codec::{LossKind, ReadOptions, Report, Result};
use docarc_encoding::Encoding;
use docarc_model::{Alignment, Block, Document, Inline, Length, NoteKind, Paragraph, Section, SectionStart};

use super::commands::{self, COLUMN, Settings};
use super::inline::{Hints, Story, Typist, take_indent};
use super::lines::{HEADER, Line, take_line};
use crate::{END_OF_FILE, SECTOR};

const HEADER_LINES: usize = 5;

pub(super) fn read(bytes: &[u8], options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let mut document = Document::new();
    let (style, encoding) = (crate::typewriter(&mut document, 12.0), options.encoding.unwrap_or(Encoding::DOS_437));
    document.default_tab = Some(Length::from_points(8.0 * COLUMN));
    let typist = Typist { document, report, style, encoding, weights: [false; 2], hints: Hints::default() };
    let mut reader = Reader {
        typist,
        settings: Settings::DEFAULT,
        paragraph: Paragraph::default(),
        indents: None,
        comments: Vec::new(),
        starts_page: false,
        section: Section::default(),
        section_changed: true,
        running: Default::default(),
        text_width: 0.0,
        copied: 0,
    };
    let mut rest = bytes.get(SECTOR..).filter(|_| bytes.starts_with(&HEADER)).unwrap_or(bytes);
    while let Some(line) = take_line(&mut rest) {
        reader.line(line);
        options.limits.check_objects(reader.typist.document.body.len() as u64)?;
        options.limits.check_expansion(reader.copied)?;
    }
    if reader.indents.is_some() || !reader.comments.is_empty() {
        reader.line(Line { bytes: &[], is_soft: false });
    }
    // From version 5, the style library follows the text.
    let goes_on = !bytes.starts_with(&HEADER) && rest.iter().skip(SECTOR).any(|byte| ![END_OF_FILE, 0].contains(byte));
    reader.typist.report.lose_many(LossKind::Damage, "data after the end mark", goes_on.into());
    Ok(reader.typist.document)
}

struct Reader<'a> {
    typist: Typist<'a>,
    settings: Settings,
    paragraph: Paragraph,
    /// In an open paragraph, the indents in columns of its first line and of its second.
    indents: Option<(f64, Option<f64>)>,
    comments: Vec<Inline>,
    starts_page: bool,
    /// The page setup for what follows, and whether the document has it yet.
    section: Section,
    section_changed: bool,
    /// The lines of the header, and those of the footer.
    running: [[Option<Paragraph>; HEADER_LINES]; 2],
    text_width: f64,
    /// How many bytes of headers have been repeated for new sections, in units of a small object.
    copied: u64,
}

impl Reader<'_> {
    fn line(&mut self, Line { mut bytes, is_soft }: Line<'_>) {
        if let [b'.', command @ ..] = bytes
            && (commands::is_known(command)
                || self.indents.is_none() && command.first().is_some_and(u8::is_ascii_alphabetic))
        {
            return self.command(command);
        }
        let indent = take_indent(&mut bytes, self.indents.is_some());
        self.indents = Some(match self.indents {
            None => (indent, None),
            Some((first, second)) => (first, second.or((!bytes.is_empty()).then_some(indent))),
        });
        self.typist.type_line(bytes, Story::Body, &mut self.paragraph);
        if !is_soft {
            self.end_paragraph();
        }
    }

    fn end_paragraph(&mut self) {
        if std::mem::take(&mut self.section_changed) {
            self.start_section();
        }
        let Self { typist, settings, paragraph, .. } = self;
        let (first, second) = self.indents.take().unwrap_or_default();
        let start = settings.left.max(second.unwrap_or(first) * COLUMN).min(self.text_width - 72.0);
        let first = settings.first_line.unwrap_or(settings.left).max(first * COLUMN).min(self.text_width - 72.0);
        let hinted = typist.hints.alignment.take().filter(|&hint| hint != Alignment::Justify || second.is_some());
        let alignment = if settings.is_centring { Alignment::Center } else { hinted.unwrap_or(settings.alignment) };
        // A line that the user ended is not bound by the ruler.
        let is_bound = second.is_some() || alignment != Alignment::Start;
        let right = settings.right.unwrap_or(Settings::TEXT_WIDTH).max(start + 72.0);
        self.comments.drain(..).for_each(|comment| paragraph.push_inline(comment, typist.style));
        paragraph.mark_style = typist.style;
        paragraph.style = typist.document.styles.change_paragraph(paragraph.style, |style| {
            (style.start_indent, style.first_line_indent) =
                (Length::from_points(start), Length::from_points(first - start));
            style.end_indent =
                Length::from_points(if is_bound { (self.text_width - right - 1.0).max(0.0) } else { 0.0 });
            (style.alignment, style.line_spacing) = (alignment, settings.line_spacing());
            style.page_break_before = std::mem::take(&mut self.starts_page);
        });
        typist.document.body.push(paragraph.take().into());
    }

    fn start_section(&mut self) {
        let mut section = self.section.clone();
        self.section.first_page_number = None;
        self.settings.set_up(&mut section);
        self.text_width = section.text_width().points();
        let lines = |lines: &[Option<Paragraph>]| lines.iter().flatten().cloned().map(Block::from).collect();
        (section.header.default, section.footer.default) = (lines(&self.running[0]), lines(&self.running[1]));
        self.copied += self.running.iter().flatten().flatten().map(|line| line.text().len() as u64 / 16).sum::<u64>();
        let document = &mut self.typist.document;
        if document.body.is_empty() {
            document.section = section;
        } else {
            section.start =
                if std::mem::take(&mut self.starts_page) { SectionStart::NewPage } else { SectionStart::Continuous };
            document.body.push(section.into());
        }
    }

    fn command(&mut self, command: &[u8]) {
        let (name, argument) = commands::split(command);
        let number = || commands::measure(String::from_utf8_lossy(argument).trim(), 1.0, 0.0);
        match &name {
            [b'.', _] => self.comment(&command[1..]),
            b"ig" => self.comment(argument),
            b"pa" => self.starts_page = true,
            b"pn" => self.section.first_page_number = number().map(|number| number as i32),
            b"co" => self.section.columns = number().map_or(1, |count| count.clamp(1.0, 8.0) as u16),
            b"cb" => self.paragraph.push_inline(Inline::ColumnBreak, self.typist.style),
            b"he" | b"fo" => self.running_line(name[0], 0, argument),
            &[kind @ (b'h' | b'f'), digit @ b'1'..=b'5'] => {
                self.running_line(kind, usize::from(digit - b'1'), argument)
            }
            _ if self.settings.apply(name, argument) => {}
            _ if commands::is_known(command) => {
                self.typist.report.lose(LossKind::Structure, format!(".{} commands", name.escape_ascii()));
            }
            // WordStar prints no such line either.
            _ => {
                self.typist.report.lose(LossKind::Structure, "unknown dot commands, which became comments");
                self.comment(command);
            }
        }
        self.section_changed |= matches!(&name, b"pn" | b"co" | b"po" | b"pl" | b"mt" | b"mb");
    }

    fn comment(&mut self, text: &[u8]) {
        self.comments.push(self.typist.note(NoteKind::Comment, text.trim_ascii()));
    }

    fn running_line(&mut self, kind: u8, index: usize, text: &[u8]) {
        let line = self.typist.aside(text.strip_prefix(b" ").unwrap_or(text), Story::Header).pop();
        self.running[usize::from(kind == b'f')][index] = line.filter(|line| !line.is_empty());
        self.section_changed = true;
    }
}
