//! The content of paragraphs.

use std::borrow::Cow;

use docarc_codec::LossKind;
use docarc_kit::fonts::{push_symbol, symbol_encoding};
use docarc_model::{Block, CharStyleId, Field, Paragraph};
use docarc_package::{Element, Node, Xml};
use percent_encoding::percent_decode_str;

use super::Parser;
use super::frames::is_drawing;
use super::scripts::OtherScripts;
use super::values::{is_true, number_of};
use crate::vocabulary::field_named;

/// A paragraph that is being read.
pub(super) struct Line {
    pub(super) paragraph: Paragraph,
    /// The text of its frames and shapes, which will follow it.
    pub(super) floating: Vec<Block>,
    pub(super) is_hidden: bool,
    /// Those of the element that is being read.
    pub(super) scripts: OtherScripts,
    /// Whether white space that comes next is dropped.
    pub(super) after_space: bool,
}

impl Line {
    pub(super) fn new(paragraph: Paragraph) -> Self {
        Self { paragraph, floating: Vec::new(), is_hidden: false, scripts: OtherScripts::default(), after_space: true }
    }

    /// Adds text whose white space counts.
    pub(super) fn push_exact(&mut self, text: &str, style: CharStyleId) {
        self.paragraph.push_text(text, style);
        self.after_space = false;
    }

    /// Adds character data, in which any stretch of white space is one space.
    fn push_collapsed(&mut self, text: &str, style: CharStyleId) {
        let text = if self.after_space { text.trim_ascii_start() } else { text };
        let bytes = text.as_bytes();
        let Some(last) = bytes.last() else { return };
        self.after_space = last.is_ascii_whitespace();
        // There is no early exit, so that the check is vectorised.
        let pairs = bytes.iter().zip(&bytes[1..]);
        if !pairs.fold(*last < b' ', |any, (&one, &next)| any | (one < b' ') | ((one == b' ') & (next == b' '))) {
            return self.paragraph.push_text(text, style);
        }
        let mut needs_space = bytes[0].is_ascii_whitespace();
        for word in text.split_ascii_whitespace() {
            self.paragraph.push_text(if needs_space { " " } else { "" }, style);
            self.paragraph.push_text(word, style);
            needs_space = true;
        }
        self.paragraph.push_text(if self.after_space { " " } else { "" }, style);
    }
}

impl<'a> Parser<'a> {
    pub(super) fn inlines(&mut self, xml: &mut Xml<'a>, parent: &Element<'a>, style: CharStyleId, line: &mut Line) {
        while let Some(node) = xml.node(parent) {
            match node {
                Node::Text(_) if self.deleting.is_some() => {}
                Node::Text(text) => {
                    if line.scripts.differ_in(&text, &self.document.styles[style]) {
                        self.report
                            .lose(LossKind::Formatting, "the separate size or emphasis of Asian and complex scripts");
                    }
                    line.push_collapsed(&self.with_symbols(&text, style), style);
                }
                Node::Element(element) => self.inline(xml, &element, style, line),
            }
        }
    }

    pub(super) fn inline(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        if self.has_failed() {
            return;
        }
        if self.is_too_deep() {
            return line.push_collapsed(&xml.text(element), style);
        }
        self.depth += 1;
        let outer_scripts = line.scripts;
        match element.name {
            "span" => {
                let style = self.span_style(element, style, &mut line.scripts);
                self.inlines(xml, element, style, line);
            }
            "change-start" | "change-end" => self.change_mark(element),
            "a" => self.link(xml, element, style, line),
            _ if self.deleting.is_some() => {}
            "s" => self.spaces(number_of(element, "c").unwrap_or(1), style, line),
            "tab" | "tab-stop" => line.push_exact("\t", style),
            "line-break" => line.push_exact("\n", style),
            "note" | "footnote" | "endnote" => self.note(xml, element, style, line),
            "annotation" => self.comment(xml, element, style, line),
            "annotation-end" => self.comment_end(element, style, line),
            "bookmark" | "bookmark-start" | "reference-mark" | "reference-mark-start" => {
                self.bookmark(element, style, line);
            }
            "bookmark-end" | "reference-mark-end" => self.bookmark_end(element, style, line),
            "ruby" => self.ruby(xml, element, style, line),
            "hidden-paragraph" => line.is_hidden |= is_true(element, "is-hidden"),
            "script" => self.report.lose(LossKind::Object, "macros"),
            "number" | "event-listeners" | "events" => {}
            name if is_drawing(name) && element.prefix != "text" => self.drawing(xml, element, style, line),
            _ => self.field(xml, element, style, line),
        }
        line.scripts = outer_scripts;
        self.depth -= 1;
    }

    /// Any other element keeps its text.
    fn field(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let is_moved = |field: Field| {
            field == Field::PageNumber && element.raw_attribute("select-page").is_some_and(|page| page != "current")
        };
        match field_named(element.name).filter(|&field| !is_true(element, "fixed") && !is_moved(field)) {
            Some(field) => {
                line.paragraph.push_field(field, &xml.text(element), style);
                line.after_space = false;
            }
            None => {
                let is_hidden = is_true(element, "is-hidden") || element.raw_attribute("display") == Some("none");
                let style = if is_hidden { self.hide(style) } else { style };
                self.inlines(xml, element, style, line);
            }
        }
    }

    fn spaces(&mut self, count: u64, style: CharStyleId, line: &mut Line) {
        const SPACES: &str = "                                                                ";
        let (whole, rest) = (count / SPACES.len() as u64, count % SPACES.len() as u64);
        if self.expand(whole) {
            (0..whole).for_each(|_| line.push_exact(SPACES, style));
            line.push_exact(&SPACES[..rest as usize], style);
        }
    }

    fn link(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let mut style = self.span_style(element, style, &mut line.scripts);
        if let Some(target) = element.attribute("href").filter(|target| !target.is_empty()) {
            let target = match target.strip_prefix("../") {
                // A package counts as a folder, so its neighbours are one step up.
                Some(beside) if self.zip.is_some() => beside.into(),
                _ if target.starts_with('#') => percent_decode_str(&target).decode_utf8_lossy(),
                _ => Cow::Borrowed(&*target),
            };
            let link = self.document.styles.intern_name(&target);
            style = self.document.styles.change_char(style, |style| style.link = Some(link));
        }
        self.inlines(xml, element, style, line);
    }

    fn ruby(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let id = self.document.add_ruby(String::new());
        let style = self.document.styles.change_char(style, |style| style.ruby = Some(id));
        while let Some(part) = xml.child(element) {
            match part.name {
                "ruby-text" => self.document.rubies[id.index()] = xml.text(&part).into_owned(),
                _ => self.inlines(xml, &part, style, line),
            }
        }
    }

    /// Documents that came from Word keep symbol fonts' codes in the private use area.
    fn with_symbols<'t>(&self, text: &'t str, style: CharStyleId) -> Cow<'t, str> {
        let styles = &self.document.styles;
        let font = styles[style].font.filter(|_| memchr::memchr(0xef, text.as_bytes()).is_some());
        let Some(family) = font.map(|id| &styles[id].family).filter(|family| symbol_encoding(family).is_some()) else {
            return text.into();
        };
        let mut mapped = String::new();
        for character in text.chars() {
            match character {
                '\u{f020}'..='\u{f0ff}' => push_symbol(character.into(), family, &mut mapped),
                _ => mapped.push(character),
            }
        }
        mapped.into()
    }
}
