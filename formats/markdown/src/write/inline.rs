//! The content of a paragraph.

use std::fmt::Write;

use docarc_codec::{LossKind, Report};
use docarc_html::AttachmentLinks;
use docarc_kit::links::{SCRIPT_LINKS, is_script};
use docarc_model::{
    Attachment, CharStyle, Document, Inline, NameId, NoteId, NoteKind, Paragraph, RubyId, Script, Strike,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::emphasis::{Delimiters, Emphasis};
use super::escape::{push_code, push_destination, push_text};

/// What Markdown can show of a character style.
#[derive(Clone, Copy, Default, PartialEq)]
struct Look {
    /// In the order of [`EMPHASES`].
    emphasis: [bool; 3],
    code: bool,
    script: Script,
    link: Option<NameId>,
    ruby: Option<RubyId>,
}

const EMPHASES: [Emphasis; 3] = [Emphasis::Strike, Emphasis::Bold, Emphasis::Italic];
const BOLD: usize = 1;

/// Something that is opened and closed around text.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Link(NameId),
    Ruby(RubyId),
    Emphasis(usize),
    Script(Script),
}

impl Look {
    fn of(style: &CharStyle, document: &Document) -> Self {
        let link = style.link.filter(|&link| !is_script(&document.styles[link]));
        let emphasis = [style.strike != Strike::None, style.bold, style.italic];
        Self { emphasis, code: style.code, script: style.script, link, ruby: style.ruby }
    }

    fn has(&self, mark: Mark) -> bool {
        match mark {
            Mark::Link(link) => self.link == Some(link),
            Mark::Ruby(ruby) => self.ruby == Some(ruby),
            Mark::Emphasis(kind) => self.emphasis[kind],
            Mark::Script(script) => self.script == script,
        }
    }

    fn marks(self) -> impl Iterator<Item = Mark> {
        let emphases = (0..EMPHASES.len()).filter(move |&kind| self.emphasis[kind]).map(Mark::Emphasis);
        let script = (self.script != Script::Normal).then_some(Mark::Script(self.script));
        emphases.chain(self.link.map(Mark::Link)).chain(self.ruby.map(Mark::Ruby)).chain(script)
    }
}

/// Runs that look the same in Markdown, or one object.
struct Piece {
    start: usize,
    end: usize,
    look: Look,
    object: Option<Inline>,
}

/// Where a paragraph stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Body,
    /// On one line.
    Cell,
    /// On one line, and bold without being marked.
    Heading,
}

pub(super) struct Inlines<'a> {
    document: &'a Document,
    /// By character style; `None` for hidden text.
    looks: Vec<Option<Look>>,
    /// The names that links point to.
    linked: FxHashSet<&'a str>,
    /// The notes in the order of their marks.
    pub(super) notes: Vec<NoteId>,
    note_numbers: FxHashMap<NoteId, usize>,
    pub(super) attachments: AttachmentLinks,
    pub(super) losses: Report,
    text: String,
    pieces: Vec<Piece>,
    line: String,
    /// Each with where it starts in `line`.
    open: Vec<(Mark, usize)>,
    delimiters: Delimiters,
}

impl<'a> Inlines<'a> {
    pub(super) fn new(document: &'a Document, attachments: AttachmentLinks) -> Self {
        let styles = &document.styles;
        let links: FxHashSet<_> = styles.chars().filter_map(|style| Some(&styles[style.link?])).collect();
        let mut losses = Report::new();
        losses.lose_many(LossKind::Structure, SCRIPT_LINKS, links.iter().filter(|link| is_script(link)).count() as u64);
        Self {
            document,
            looks: styles.chars().map(|style| (!style.hidden).then(|| Look::of(style, document))).collect(),
            linked: links.iter().filter_map(|link| link.strip_prefix('#')).collect(),
            notes: Vec::new(),
            note_numbers: FxHashMap::default(),
            attachments,
            losses,
            text: String::new(),
            pieces: Vec::new(),
            line: String::new(),
            open: Vec::new(),
            delimiters: Delimiters::default(),
        }
    }

    /// Appends the paragraph without white space at its ends. Starts of lines are not escaped.
    pub(super) fn write(&mut self, paragraph: &Paragraph, place: Place, out: &mut String) {
        self.gather(paragraph, place);
        let (text, pieces) = (std::mem::take(&mut self.text), std::mem::take(&mut self.pieces));
        let line_break = if place == Place::Body { "\\\n" } else { "<br>" };
        // White space waits until it is known which marks end before it.
        let mut written = None;
        for (at, piece) in pieces.iter().enumerate() {
            let words = text[piece.start..piece.end].trim_start_matches(char::is_whitespace);
            let start = piece.end - words.len();
            let words = words.trim_end_matches(char::is_whitespace);
            if words.is_empty() && piece.object.is_none() {
                continue;
            }
            self.close_marks(&piece.look);
            self.push_space(&text[written.unwrap_or(start)..start], line_break);
            self.open_marks(&pieces[at..]);
            written = Some(start + words.len());
            match piece.object {
                Some(object) => self.object(object, piece.look.link.is_some()),
                None if piece.look.code => self.push_code_lines(words, line_break),
                None => self.push_words(words, piece.look.link.is_some(), line_break),
            }
        }
        self.close_marks(&Look::default());
        self.delimiters.write(&self.line, out);
        self.line.clear();
        (self.text, self.pieces) = (text, pieces);
    }

    fn gather(&mut self, paragraph: &Paragraph, place: Place) {
        self.text.clear();
        self.pieces.clear();
        for span in paragraph.spans() {
            let Some(mut look) = self.looks[span.style.index()] else { continue };
            match span.inline {
                None | Some(Inline::Field(_)) | Some(Inline::Attachment(_)) => {}
                Some(Inline::Note(id)) if self.document[id].kind != NoteKind::Comment => look = Look::default(),
                Some(Inline::BookmarkStart(id)) if self.needs_anchor(&self.document[id].name, paragraph) => {
                    look = Look::default()
                }
                Some(_) => continue,
            }
            let (object, start) = (span.inline.filter(|inline| !matches!(inline, Inline::Field(_))), self.text.len());
            self.text.push_str(if object.is_none() { span.text } else { "" });
            let blank = object.is_none() && span.text.chars().all(char::is_whitespace);
            match self.pieces.last_mut() {
                Some(last) if last.object.or(object).is_none() && (last.look == look || (blank && !last.look.code)) => {
                    last.end = self.text.len()
                }
                _ => self.pieces.push(Piece { start, end: self.text.len(), look, object }),
            }
        }
        let shows = |piece: &&Piece| !self.text[piece.start..piece.end].chars().all(char::is_whitespace);
        if place == Place::Heading && self.pieces.iter().filter(shows).all(|piece| piece.look.emphasis[BOLD]) {
            self.pieces.iter_mut().for_each(|piece| piece.look.emphasis[BOLD] = false);
        }
    }

    /// Whether a bookmark is linked to, under a name that renderers do not give the paragraph themselves.
    fn needs_anchor(&self, name: &str, paragraph: &Paragraph) -> bool {
        let is_heading = self.document.styles[paragraph.style].heading > 0;
        self.linked.contains(name) && !(is_heading && crate::read::heading_id(paragraph.text()).eq(name.chars()))
    }

    fn push_space(&mut self, space: &str, line_break: &str) {
        match space.bytes().filter(|&byte| byte == b'\n').count() {
            0 if space.contains(['\r', '\u{b}', '\u{c}', '\u{85}']) => self.line.push(' '),
            0 => self.line.push_str(space),
            breaks => self.line.extend(std::iter::repeat_n(line_break, breaks)),
        }
    }

    fn push_words(&mut self, words: &str, in_link: bool, line_break: &str) {
        // After a note's mark these would make a link or a definition of it.
        if self.line.ends_with(']') && words.starts_with(['(', ':']) && !self.delimiters.has_edge_from(self.line.len())
        {
            self.line.push('\\');
        }
        let dropped = push_text(&mut self.line, words, in_link, line_break);
        self.losses.lose_many(LossKind::Characters, "control characters", dropped);
    }

    fn push_code_lines(&mut self, code: &str, line_break: &str) {
        for (number, line) in code.split('\n').map(str::trim).enumerate() {
            self.line.push_str(if number > 0 { line_break } else { "" });
            if !line.is_empty() {
                push_code(&mut self.line, line);
            }
        }
    }

    fn open_bracket(&mut self) {
        if self.line.ends_with('!') && !self.delimiters.has_edge_from(self.line.len()) {
            self.line.insert(self.line.len() - 1, '\\');
        }
        self.line.push('[');
    }

    /// Opens the first piece's marks, those that last longest outermost.
    fn open_marks(&mut self, pieces: &[Piece]) {
        const LOOKAHEAD: usize = 16;
        let lasts = |mark: &Mark| pieces.iter().take(LOOKAHEAD).take_while(|piece| piece.look.has(*mark)).count();
        loop {
            let missing = pieces[0].look.marks().filter(|mark| self.open.iter().all(|(open, _)| open != mark));
            let Some(mark) = missing.min_by_key(|mark| std::cmp::Reverse(lasts(mark))) else { return };
            match mark {
                Mark::Link(_) => self.open_bracket(),
                Mark::Ruby(_) => self.line.push_str("<ruby>"),
                Mark::Emphasis(kind) => self.delimiters.open(EMPHASES[kind], self.line.len()),
                Mark::Script(script) => self.line.push_str(if script == Script::Sub { "<sub>" } else { "<sup>" }),
            }
            self.open.push((mark, self.line.len()));
        }
    }

    fn close_marks(&mut self, next: &Look) {
        let kept = self.open.iter().take_while(|(mark, _)| next.has(*mark)).count();
        while self.open.len() > kept
            && let Some((mark, start)) = self.open.pop()
        {
            match mark {
                Mark::Link(link) => self.close_link(&self.document.styles[link], start),
                Mark::Ruby(ruby) => {
                    self.line.push_str("<rt>");
                    push_text(&mut self.line, &self.document[ruby], true, " ");
                    self.line.push_str("</rt></ruby>");
                }
                Mark::Emphasis(_) => self.delimiters.close(self.line.len()),
                Mark::Script(script) => self.line.push_str(if script == Script::Sub { "</sub>" } else { "</sup>" }),
            }
        }
    }

    fn close_link(&mut self, url: &str, start: usize) {
        let spelled_out = self.line[start..] == *url && url.starts_with("http") && url.contains("://");
        if spelled_out
            && url.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'>')
            && !self.delimiters.has_edge_from(start)
        {
            self.line.truncate(start - 1);
            return self.line.extend(["<", url, ">"]);
        }
        // It would be a note's mark.
        if self.line[start..].starts_with('^') && !self.delimiters.has_edge_from(start) {
            self.line.insert(start, '\\');
        }
        self.line.push_str("](");
        push_destination(&mut self.line, url);
        self.line.push(')');
    }

    fn object(&mut self, object: Inline, in_link: bool) {
        let document = self.document;
        match object {
            Inline::Attachment(id) => self.attachment(&document[id], in_link),
            Inline::Note(id) => {
                let number = *self.note_numbers.entry(id).or_insert_with(|| {
                    self.notes.push(id);
                    self.notes.len()
                });
                self.open_bracket();
                let _ = write!(self.line, "^{number}]");
            }
            Inline::BookmarkStart(id) => {
                let name = document[id].name.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
                self.line.extend(["<a id=\"", &name.replace(char::is_control, ""), "\"></a>"]);
            }
            _ => {}
        }
    }

    fn attachment(&mut self, attachment: &Attachment, in_link: bool) {
        let Some(link) = self.attachments.link(attachment) else {
            return self.push_words(attachment.alt_text.trim(), true, " ");
        };
        match &link.download {
            None => self.line.push_str("!["),
            Some(_) if in_link => self.line.push_str("!["),
            Some(_) => self.open_bracket(),
        }
        let words = link.download.as_ref().unwrap_or(&attachment.alt_text).trim();
        self.line.extend(words.starts_with('^').then_some('\\'));
        push_text(&mut self.line, words, true, " ");
        self.line.push_str("](");
        push_destination(&mut self.line, &link.url);
        self.line.push(')');
    }
}
