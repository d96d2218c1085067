//! Runs of text, and the elements around them.

use std::rc::Rc;

use docarc_codec::LossKind;
use docarc_kit::links::{SCRIPT_LINKS, is_script};
use docarc_model::{
    CharStyle, CharStyleId, Color, Inline, LINE_BREAK, PAGE_BREAK, Paragraph, RubyId, Script, Strike, Underline,
};

use super::PageWriter;
use super::declarations::{Base, has_unusual_line};
use super::escape::{Escaped, push_char, put, split_at_special};

/// The colour that browsers give links.
const LINK_COLOR: Color = Color::from_rgb(0x00_00ee);

#[derive(PartialEq)]
pub(super) struct Element {
    start: String,
    end: String,
    /// Keeps neighbours with the same guide apart.
    ruby: Option<RubyId>,
}

/// The elements around a run, from the outermost.
#[derive(Clone)]
pub(super) struct Elements {
    list: Rc<[Element]>,
    drops_script: bool,
}

impl Element {
    fn new(tag: &str, attributes: &str) -> Self {
        Self { start: format!("<{tag}{attributes}>"), end: format!("</{tag}>"), ruby: None }
    }
}

impl PageWriter<'_, '_> {
    /// The content of a paragraph other than a line of code.
    pub(super) fn line_content(&mut self, paragraph: &Paragraph, base: &Base, has_tabs: bool) {
        let start = self.out.len();
        if !(has_tabs && self.has_css() && self.tabbed_line(paragraph, base)) {
            self.runs(paragraph, base, false);
        }
        // An empty line has no height, and a break at the end starts no line.
        let blank = self.out.len() == start || paragraph.text().is_empty();
        if blank || paragraph.text().ends_with(LINE_BREAK) {
            self.out.extend(["<br", self.void_end()]);
        }
    }

    pub(super) fn runs(&mut self, paragraph: &Paragraph, base: &Base, preformatted: bool) {
        let styles = &self.document.styles;
        let mut open: Option<Rc<[Element]>> = None;
        for span in paragraph.spans() {
            let style = match span.inline {
                Some(Inline::BookmarkEnd(_) | Inline::CommentStart(_)) => continue,
                Some(Inline::BookmarkStart(_) | Inline::ColumnBreak) => None,
                _ if styles[span.style].hidden => continue,
                // These are links themselves, and links do not nest.
                Some(Inline::Note(_)) => None,
                Some(Inline::Attachment(_)) if styles[span.style].link.is_none() => None,
                _ => Some(span.style),
            };
            let wanted = style.map(|style| self.elements(base, style));
            if !self.gathering {
                self.switch(open.as_deref().unwrap_or(&[]), wanted.as_deref().unwrap_or(&[]));
                open = wanted;
            }
            match span.inline {
                Some(inline) => self.object(inline, span.text),
                None => self.text(span.text, preformatted),
            }
        }
        self.switch(open.as_deref().unwrap_or(&[]), &[]);
    }

    fn switch(&mut self, from: &[Element], to: &[Element]) {
        let shared = from.iter().zip(to).take_while(|(one, other)| one == other).count();
        self.out.extend(from[shared..].iter().rev().map(|element| element.end.as_str()));
        self.out.extend(to[shared..].iter().map(|element| element.start.as_str()));
    }

    pub(super) fn text(&mut self, mut text: &str, preformatted: bool) {
        if self.gathering {
            return;
        }
        let spells_spaces = !self.has_css() && !preformatted;
        while !text.is_empty() {
            let (plain, special, rest) = split_at_special(text);
            if spells_spaces {
                self.spell_spaces(plain)
            } else {
                self.out.push_str(plain)
            }
            match special {
                Some(LINE_BREAK) if !preformatted => self.out.extend(["<br", self.void_end()]),
                Some(PAGE_BREAK) if self.has_css() => {
                    self.out.push_str("<span style=\"display:block;break-after:page\"></span>")
                }
                Some(PAGE_BREAK) => self.out.extend(["<br", self.void_end()]),
                Some('\t') if spells_spaces => self.out.push('\u{2003}'),
                Some(character) if !push_char(&mut self.out, character) => {
                    self.lose(LossKind::Characters, "control characters")
                }
                _ => {}
            }
            text = rest;
        }
    }

    /// Without CSS, only no-break spaces keep a run of spaces from collapsing.
    fn spell_spaces(&mut self, text: &str) {
        for (number, word) in text.split(' ').enumerate() {
            if number > 0 {
                self.out.push_str(if self.out.ends_with(' ') { "&#160;" } else { " " });
            }
            self.out.push_str(word);
        }
    }

    fn elements(&mut self, base: &Base, style: CharStyleId) -> Rc<[Element]> {
        let elements = self.run_elements.get(&(*base, style)).cloned().unwrap_or_else(|| {
            let elements = self.derive_elements(base, &self.document.styles[style]);
            self.run_elements.insert((*base, style), elements.clone());
            elements
        });
        if elements.drops_script {
            self.lose(LossKind::Structure, SCRIPT_LINKS);
        }
        elements.list
    }

    fn derive_elements(&mut self, base: &Base, style: &CharStyle) -> Elements {
        let document = self.document;
        let target = style.link.map(|link| &document.styles[link]);
        let link = target.filter(|target| !is_script(target));
        let mut list = Vec::new();
        let mut around = *base;
        // A link within the page that is not underlined, as in a table of contents, looks like its text.
        let quiet = link.is_some_and(|link| link.starts_with('#')) && style.underline == Underline::None;
        if let Some(link) = link {
            let class =
                self.classes.attribute("quiet link", if quiet { "color:inherit;text-decoration:none" } else { "" });
            list.push(Element::new("a", &format!(" href=\"{}\"{class}", Escaped(link))));
            if !quiet {
                around.color = style.color.and(Some(LINK_COLOR));
            }
        }
        if let Some(ruby) = style.ruby {
            let end = format!("<rp>(</rp><rt>{}</rt><rp>)</rp></ruby>", Escaped(&document[ruby]));
            list.push(Element { start: "<ruby>".to_owned(), end, ruby: style.ruby });
        }
        list.extend(self.styled_element(style, around));
        let lined_by_css = self.has_css() && has_unusual_line(style);
        let struck_by_css = self.has_css() && style.strike == Strike::Double && !lined_by_css;
        let tags = [
            ("strong", style.bold && !base.bold),
            ("em", style.italic),
            ("u", style.underline != Underline::None && !lined_by_css && link.is_none()),
            ("s", style.strike != Strike::None && !struck_by_css),
            ("sup", style.script == Script::Super),
            ("sub", style.script == Script::Sub),
        ];
        list.extend(tags.into_iter().filter(|(_, used)| *used).map(|(tag, _)| Element::new(tag, "")));
        Elements { list: list.into(), drops_script: target != link }
    }

    /// The `span` or `code` that carries a run's CSS and language.
    fn styled_element(&mut self, style: &CharStyle, mut around: Base) -> Option<Element> {
        let (styles, mut css) = (&self.document.styles, self.css());
        let is_code = style.code && !around.code;
        if is_code {
            // Browsers give `code` a fixed-width font of their own.
            around.fonts = [style.font.filter(|&font| styles[font].family == "Courier New"), None, None];
        }
        css.base(&Base::of(style), &around);
        css.add(around.bold && !style.bold, "font-weight:normal", "regular");
        css.effects(style);
        let description = style.name.map_or(css.words.as_str(), |name| &styles[name]);
        let mut attributes = self.classes.attribute(description, &css.text).to_string();
        if let Some(language) = style.language.filter(|_| style.language != self.language) {
            put!(attributes, " lang=\"{}\"", Escaped(&styles[language]));
        }
        (is_code || !attributes.is_empty()).then(|| Element::new(if is_code { "code" } else { "span" }, &attributes))
    }
}
