//! The content of paragraphs.

use std::borrow::Cow;

use docarc_codec::LossKind;
use docarc_kit::links::{SCRIPT_LINKS, is_script};
use docarc_model::{CharStyle, Field, Inline, NoteId, NoteKind, Paragraph, RubyId, Span};

use super::automatic::Base;
use super::meta::local_time;
use super::{Place, Writer};
use crate::Form;
use crate::vocabulary::field_element;

impl Writer<'_> {
    pub(super) fn runs(&mut self, paragraph: &Paragraph, base: Base) {
        let (mut link, mut ruby, mut in_link) = (None, None, false);
        let mut after_space = true;
        for span in paragraph.spans() {
            let style = &self.document.styles[span.style];
            if (style.link, style.ruby) != (link, ruby) {
                self.close_if(in_link);
                if style.ruby != ruby {
                    self.change_ruby(ruby, style.ruby);
                }
                (link, ruby, in_link) = (style.link, style.ruby, self.open_link(style));
            }
            self.span(span, base, &mut after_space);
        }
        self.close_if(in_link);
        self.change_ruby(ruby, None);
    }

    fn close_if(&mut self, is_open: bool) {
        if is_open {
            self.xml.close();
        }
    }

    fn change_ruby(&mut self, old: Option<RubyId>, new: Option<RubyId>) {
        if let Some(old) = old {
            self.xml.close().open("text:ruby-text").text(&self.document[old]).close().close();
        }
        if new.is_some() {
            self.xml.open("text:ruby").open("text:ruby-base");
        }
    }

    fn open_link(&mut self, style: &CharStyle) -> bool {
        let Some(target) = style.link.map(|link| &self.document.styles[link]) else { return false };
        if is_script(target) {
            self.report.lose(LossKind::Structure, SCRIPT_LINKS);
            return false;
        }
        let target = self.reference(target);
        self.xml.open_with("text:a", &[("xlink:type", "simple"), ("xlink:href", &target)]);
        // Without a style of its own, a link gets the application's.
        let name = self.named.sheet.char_index_of(style).map(|index| &self.named.char_names[index]);
        self.xml.optional("text:style-name", name).optional("text:visited-style-name", name);
        true
    }

    /// A package counts as a folder, so its neighbours are one step up.
    pub(super) fn reference<'t>(&self, target: &'t str) -> Cow<'t, str> {
        let has_scheme = target.split(['/', '?', '#']).next().is_some_and(|first| first.contains(':'));
        match target.as_bytes().first() {
            Some(b'#') => format!("#{}", target[1..].replace('%', "%25").replace('#', "%23")).into(),
            Some(b'/' | b'\\') | None => escape_stray_percents(target),
            _ if has_scheme || self.form == Form::Flat => escape_stray_percents(target),
            _ => format!("../{}", escape_stray_percents(target)).into(),
        }
    }

    fn span(&mut self, span: Span<'_>, base: Base, after_space: &mut bool) {
        let is_shown = !span.text.is_empty() || matches!(span.inline, Some(Inline::Field(_)));
        let name = if is_shown { self.span_style(base, span.style) } else { None };
        if let Some(name) = &name {
            self.xml.open("text:span").attribute("text:style-name", name);
        }
        match span.inline {
            None => self.text(span.text, after_space),
            Some(inline) => {
                self.inline(inline, span.text);
                // Programs differ on whether such an element parts two spaces.
                *after_space |= !is_shown;
            }
        }
        self.close_if(name.is_some());
    }

    /// Readers collapse white space, so tabs, line breaks and further spaces are elements.
    fn text(&mut self, mut text: &str, after_space: &mut bool) {
        let bytes = text.as_bytes();
        let Some(&first) = bytes.first() else { return };
        let needs_care = |one: u8, next: u8| (next < b' ') | ((one == b' ') & (next == b' '));
        let before = if *after_space { b' ' } else { b'.' };
        // There is no early exit, so that the check is vectorised.
        if !bytes.iter().zip(&bytes[1..]).fold(needs_care(before, first), |any, (&a, &b)| any | needs_care(a, b)) {
            *after_space = text.ends_with(' ');
            self.xml.text(text);
            return;
        }
        while let Some(at) = text.find([' ', '\t', '\n', '\r']) {
            *after_space &= at == 0;
            self.xml.text(&text[..at]);
            text = &text[at..];
            let spaces = text.len() - text.trim_start_matches(' ').len();
            let literal = usize::from(spaces > 0 && !*after_space);
            self.xml.text(&text[..literal]);
            match spaces - literal {
                0 if spaces > 0 => {}
                0 => _ = self.xml.empty(if text.starts_with('\t') { "text:tab" } else { "text:line-break" }, &[]),
                1 => _ = self.xml.empty("text:s", &[]),
                count => _ = self.xml.open("text:s").number("text:c", count).close(),
            }
            (text, *after_space) = (&text[spaces.max(1)..], true);
        }
        *after_space &= text.is_empty();
        self.xml.text(text);
    }

    fn inline(&mut self, inline: Inline, text: &str) {
        let document = self.document;
        match inline {
            Inline::Attachment(id) => self.attachment(id),
            Inline::Field(field) => self.field(field, text),
            Inline::Note(id) if document[id].kind != NoteKind::Comment => self.note(id),
            Inline::Note(id) if self.ranges.has_start(id) => {
                self.xml.empty("office:annotation-end", &[("office:name", &comment_name(id))]);
            }
            Inline::Note(id) => self.comment(id),
            Inline::CommentStart(id) if self.ranges.has_start(id) && document[id].kind == NoteKind::Comment => {
                self.comment(id);
            }
            Inline::BookmarkStart(id) => {
                let element = if self.ranges.has_end(id) { "text:bookmark-start" } else { "text:bookmark" };
                self.xml.empty(element, &[("text:name", &document[id].name)]);
            }
            Inline::BookmarkEnd(id) => _ = self.xml.empty("text:bookmark-end", &[("text:name", &document[id].name)]),
            _ => {}
        }
    }

    fn field(&mut self, field: Field, value: &str) {
        let element = field_element(field).unwrap_or("text:span");
        self.xml.open(element).optional("text:select-page", (field == Field::PageNumber).then_some("current"));
        self.xml.optional("text:display", (field == Field::FileName).then_some("name-and-extension"));
        self.xml.text(value).close();
    }

    fn note(&mut self, id: NoteId) {
        let (note, name) = (&self.document[id], self.unique_name("note"));
        let is_endnote = note.kind == NoteKind::Endnote;
        let class = if is_endnote { "endnote" } else { "footnote" };
        self.xml.open_with("text:note", &[("text:id", &name), ("text:note-class", class)]).open("text:note-citation");
        if note.mark.is_empty() {
            let count = &mut self.notes[usize::from(is_endnote)];
            *count += 1;
            self.xml.text(&count.to_string());
        } else {
            self.xml.attribute("text:label", &note.mark).text(&note.mark);
        }
        self.xml.close().open("text:note-body");
        self.story(&note.blocks);
        self.xml.close().close();
    }

    fn comment(&mut self, id: NoteId) {
        let note = &self.document[id];
        self.xml.open("office:annotation").optional("office:name", self.ranges.has_start(id).then(|| comment_name(id)));
        self.xml.open("dc:creator").text(&note.author).close();
        if let Some(date) = note.date {
            self.xml.open("dc:date").text(&local_time(date)).close();
        }
        let outer = self.place;
        self.place = Place { in_comment: true, ..outer };
        self.story(&note.blocks);
        self.place = outer;
        self.xml.close();
    }
}

/// In a URL, a percent sign must begin two hexadecimal digits.
fn escape_stray_percents(target: &str) -> Cow<'_, str> {
    let Some((first, rest)) = target.split_once('%') else { return target.into() };
    let is_escape = |after: &str| after.as_bytes().get(..2).is_some_and(|two| two.iter().all(u8::is_ascii_hexdigit));
    let pieces = rest.split('%').flat_map(|after| [if is_escape(after) { "%" } else { "%25" }, after]);
    std::iter::once(first).chain(pieces).collect()
}

fn comment_name(id: NoteId) -> String {
    format!("comment{}", id.index() + 1)
}
