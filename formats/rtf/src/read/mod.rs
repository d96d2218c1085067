//! The RTF reader: one pass over the tokens, with a stack of group states.

mod borders;
mod characters;
mod destinations;
mod fields;
mod fonts;
mod header;
mod info;
mod list_table;
mod lists;
mod notes;
mod paragraphs;
mod pictures;
mod rows;
mod sections;
mod shapes;
mod state;
mod story;
mod text;

use std::borrow::Cow;

use docarc_codec::{Error, LossKind, ReadOptions, Report, Result};
use docarc_encoding::Encoding;
use docarc_model::{BookmarkId, Bytes, Document};
use rustc_hash::FxHashMap;

use crate::lexer::{Lexer, Token};
use state::{Closing, State};

/// Finds the file that `\NeXTGraphic` names. `None` outside a package.
pub(crate) type Files<'a> = Option<&'a dyn Fn(&str) -> Option<Bytes>>;

pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    let head = without_mark(&bytes[..bytes.len().min(256)]);
    let group = head.trim_ascii_start().strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    group.is_some_and(|group| group.starts_with(br"\rtf") || group.starts_with(br"\urtf"))
}

/// RTF that a text editor has saved with a byte-order mark, or as UTF-16, is read as UTF-8.
fn without_mark(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unmarked = match bytes {
        [b'{', 0, ..] => Some(Encoding::UTF_16LE),
        [0, b'{', ..] => Some(Encoding::UTF_16BE),
        _ => None,
    };
    let Some(encoding) = Encoding::for_mark(bytes).or(unmarked) else { return bytes.into() };
    let rest = bytes.strip_prefix(encoding.mark()).unwrap_or(bytes);
    if encoding == Encoding::UTF_8 {
        return rest.into();
    }
    encoding.decode_lossy(rest).into_owned().into_bytes().into()
}

pub(crate) fn read(bytes: &[u8], files: Files<'_>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    if !has_signature(bytes) {
        return Err(Error::malformed(r"it does not start with {\rtf, so it is not RTF").at("byte 0"));
    }
    let input = without_mark(bytes);
    // Templates are often filled with unescaped UTF-8, and a code page's bytes hardly ever pass for that.
    let raw_utf8 = options.encoding.is_none_or(Encoding::is_unicode) && str::from_utf8(&input).is_ok();
    let header = header::Header::new(options.encoding, raw_utf8);
    let mut parser = Parser {
        lexer: Lexer::new(input.trim_ascii_start()),
        state: State::new(&header),
        outer_states: Vec::new(),
        header,
        options,
        files,
        report,
        document: Document::new(),
        decoder: text::Decoder::default(),
        story: story::Story::default(),
        outer_stories: Vec::new(),
        sections: sections::Sections::default(),
        lists: lists::Lists::default(),
        fields: Vec::new(),
        notes: notes::Notes::default(),
        shapes: Vec::new(),
        bookmarks: FxHashMap::default(),
        has_modern_picture: false,
    };
    parser.run().map_err(|error| error.at(format!("byte {}", parser.lexer.offset())))?;
    Ok(parser.finish())
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    options: &'a ReadOptions,
    files: Files<'a>,
    report: &'a mut Report,
    document: Document,
    header: header::Header,
    state: State,
    outer_states: Vec<State>,
    decoder: text::Decoder,
    story: story::Story,
    outer_stories: Vec<story::Story>,
    sections: sections::Sections,
    lists: lists::Lists,
    fields: Vec<fields::OpenField>,
    notes: notes::Notes,
    shapes: Vec<shapes::Shape>,
    bookmarks: FxHashMap<String, BookmarkId>,
    /// Whether a `\shppict` has come, for which the next `\nonshppict` is only a stand-in.
    has_modern_picture: bool,
}

impl Parser<'_> {
    fn run(&mut self) -> Result<()> {
        let mut reopened = false;
        while let Some(token) = self.lexer.next() {
            match token {
                Token::Text(text) => self.raw_text(text),
                Token::Byte(byte) => self.decoder.push_byte(byte),
                Token::Word(b"u", Some(unit)) => self.unicode(unit),
                Token::Word(word, parameter) => {
                    self.flush_text();
                    self.word(word, parameter);
                    self.options.limits.check_expansion(self.sections.copied)?;
                }
                Token::Symbol(symbol) => self.symbol(symbol),
                Token::Binary(_) => {}
                Token::Open => self.open_group()?,
                Token::Close if self.outer_states.len() > 1 => self.close_group(),
                Token::Close if self.another_document_follows() => {
                    self.report.lose(LossKind::Text, "a second RTF document, after the end of the first");
                    return Ok(());
                }
                Token::Close if reopened || self.document_goes_on() => reopened = true,
                Token::Close => return Ok(()),
            }
        }
        let damage =
            if reopened { "the nesting of groups: a brace closes too early" } else { "the end: the file is cut off" };
        self.report.lose(LossKind::Damage, damage);
        Ok(())
    }

    fn another_document_follows(&self) -> bool {
        matches!(
            self.lexer.clone().take(8).find(|token| matches!(token, Token::Word(..))),
            Some(Token::Word(b"rtf", _))
        )
    }

    /// Whether more RTF follows the brace that closes the document. Padding and stray braces do not count.
    fn document_goes_on(&self) -> bool {
        let mut rest = self.lexer.clone().take(64).take_while(|token| !matches!(token, Token::Text([0, ..])));
        rest.any(|token| matches!(token, Token::Word(..)))
    }

    fn open_group(&mut self) -> Result<()> {
        self.flush_text();
        self.options.limits.check_depth(self.outer_states.len() + 1)?;
        self.outer_states.push(self.state);
        self.state.closing = Closing::Nothing;
        Ok(())
    }

    fn close_group(&mut self) {
        self.flush_text();
        let closing = self.state.closing;
        if closing != Closing::Nothing {
            self.close_destination(closing);
        }
        self.leave_group();
    }

    /// Restores the state around a group whose closing brace has been read.
    fn leave_group(&mut self) {
        if self.outer_states.len() > 1
            && let Some(outer) = self.outer_states.pop()
        {
            self.state = outer;
        }
    }

    fn word(&mut self, word: &[u8], parameter: Option<i32>) {
        if let Some(what) = self.state.paragraph.lost_border(word, parameter) {
            self.report.lose(LossKind::Formatting, what);
        }
        let styles = &mut self.document.styles;
        let _ = self.state.chars.apply(word, parameter, &mut self.header, styles)
            || self.state.paragraph.apply(word, parameter, &mut self.header, styles)
            || self.content_word(word)
            || self.table_word(word, parameter)
            || self.destination(word, parameter)
            || self.header_word(word, parameter)
            || self.sections.apply(word, parameter, &mut self.document);
    }

    fn finish(mut self) -> Document {
        self.flush_text();
        while self.outer_states.len() > 1 {
            self.close_group();
        }
        self.end_section(true);
        docarc_kit::lists::restore_continuations(&mut self.document);
        let undecodable = self.decoder.malformed as u64;
        self.report.lose_many(LossKind::Characters, "bytes that their font's code page lacks", undecodable);
        self.document
    }
}
