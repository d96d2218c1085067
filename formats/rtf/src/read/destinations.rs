//! Groups that are not running text: which reader each goes to, and what happens at its end.

use docarc_codec::LossKind;
use docarc_model::{Bookmark, Inline};

use super::Parser;
use super::sections::header_kind;
use super::state::{Closing, Sink};
use super::text::special_character;
use crate::lexer::Token;

impl Parser<'_> {
    pub(super) fn symbol(&mut self, symbol: u8) {
        self.flush_text();
        if symbol != b'*' {
            return self.emit(special_character(&[symbol]).unwrap_or_default());
        }
        match self.lexer.peek() {
            // Word stars character styles for the sake of older readers, also in the middle of a group.
            Some(Token::Word(b"cs", _)) => {}
            Some(Token::Word(word, value)) => {
                self.lexer.next();
                if !self.destination(word, value) {
                    self.consume(Self::skip);
                }
            }
            _ => {}
        }
    }

    /// Lets `read` take the rest of the group, its closing brace included.
    pub(super) fn consume<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        if self.outer_states.len() <= 1 || self.state.closing != Closing::Nothing {
            // The word has no group of its own, and reading on would swallow the document or a whole note.
            let rest = std::mem::replace(&mut self.lexer, crate::lexer::Lexer::new(&[]));
            let empty = read(self);
            self.lexer = rest;
            return empty;
        }
        let result = read(self);
        self.leave_group();
        result
    }

    fn skip(&mut self) {
        self.lexer.skip_group();
    }

    pub(super) fn consume_text(&mut self) -> String {
        self.consume(Self::group_text)
    }

    /// Whether the word names a destination that is known.
    pub(super) fn destination(&mut self, word: &[u8], value: Option<i32>) -> bool {
        match word {
            b"fonttbl" => self.consume(Self::read_font_table),
            b"colortbl" => self.consume(Self::read_color_table),
            b"stylesheet" => self.consume(Self::read_style_sheet),
            b"info" => self.consume(Self::read_info),
            b"userprops" => self.consume(Self::read_custom_properties),
            b"listtable" => self.consume(Self::read_list_table),
            b"listoverridetable" => self.consume(Self::read_list_overrides),
            b"background" => self.consume(Self::read_background),
            b"pn" => self.state.paragraph.old_numbering = self.consume(Self::read_old_numbering),
            b"listtext" | b"pntext" => (self.state.sink, self.story.label) = (Sink::Label, Some(String::new())),
            b"pict" => self.picture(),
            b"NeXTGraphic" => self.attached_file(),
            b"NeXTHelpLink" | b"NeXTHelpMarker" => {
                self.consume(Self::skip);
                self.skip_placeholder();
                self.report.lose(LossKind::Structure, "NeXT help links");
            }
            b"bkmkstart" | b"bkmkend" => self.bookmark(word == b"bkmkstart"),
            b"nesttableprops" => self.state.in_nested_row = true,
            // The first group is for readers that know no Unicode.
            b"upr" if self.lexer.eat(b"{") => self.skip(),
            b"object" => {
                self.report.lose(LossKind::Object, "embedded objects, apart from their pictures");
                self.state.sink = Sink::Nowhere;
            }
            b"result" => {
                self.state.sink = self.outer_states.iter().rev().nth(1).map_or(Sink::Story, |outer| outer.sink)
            }
            b"moMath" => {
                self.report.lose(LossKind::Object, "the layout of equations");
                self.state.in_equation = true;
            }
            [b'm', .., b'P', b'r'] if self.state.in_equation => self.consume(Self::skip),
            b"shppict" => self.has_modern_picture = true,
            b"nonshppict" if !std::mem::take(&mut self.has_modern_picture) => {}
            b"ud" | b"moMathPara" => {}
            b"nonshppict" | b"list" | b"listlevel" | b"listname" | b"listoverride" | b"nonesttables" | b"shprslt"
            | b"mmathPict" | b"xe" | b"tc" | b"txe" | b"rxe" | b"revtbl" | b"filetbl" | b"template" | b"private"
            | b"ftnsep" | b"ftnsepc" | b"ftncn" | b"aftnsep" | b"aftnsepc" | b"aftncn" | b"pnseclvl" | b"generator"
            | b"objdata" | b"objclass" | b"docvar" | b"xmlnstbl" | b"xmlname" | b"xmlattrname" | b"xmlattrvalue"
            | b"factoidname" => self.consume(Self::skip),
            _ if self.state.closing != Closing::Nothing => return self.inner_destination(word, value),
            b"field" => self.begin_field(),
            b"footnote" | b"annotation" => self.begin_note(word == b"annotation"),
            b"shp" | b"shpgrp" | b"do" => self.begin_shape(word == b"shpgrp"),
            b"shptxt" | b"dptxbxtext" => self.begin_story(Closing::TextBox),
            _ => match header_kind(word) {
                Some(kind) => self.begin_story(Closing::Header(kind)),
                None => return self.inner_destination(word, value),
            },
        }
        true
    }

    fn inner_destination(&mut self, word: &[u8], value: Option<i32>) -> bool {
        self.field_part(word) || self.comment_part(word) || self.shape_part(word, value)
    }

    pub(super) fn close_destination(&mut self, closing: Closing) {
        match closing {
            Closing::Nothing => {}
            Closing::Field => self.end_field(),
            Closing::Note => self.end_note(),
            Closing::Shape => self.end_shape(),
            Closing::TextBox => self.end_text_box(),
            Closing::Header(kind) => {
                let blocks = self.end_story();
                self.sections.set_header(kind, blocks);
            }
        }
    }

    fn bookmark(&mut self, starts: bool) {
        let name = self.consume_text().trim().to_owned();
        let known = self.bookmarks.get(&name).copied();
        let marker = match known {
            Some(id) if !starts && !self.story.paragraph.is_empty() => Inline::BookmarkEnd(id),
            // `_GoBack` is only where Word's cursor last was.
            None if starts && !matches!(name.as_str(), "" | "_GoBack") && self.accepts_content() => {
                let id = self.document.add_bookmark(Bookmark::new(&name));
                self.bookmarks.insert(name, id);
                Inline::BookmarkStart(id)
            }
            _ => return,
        };
        self.emit_inline(marker);
    }
}
