//! The frame of a page: its head, sections, header and footer.

use docarc_codec::{CssMode, LossKind, Result};
use docarc_kit::features::shows_something;
use docarc_model::{Block, HeaderSet, Length, Section, SectionStart, Sides};

use super::PageWriter;
use super::declarations::Base;
use super::escape::{Escaped, put};

/// As in word processors, scripts are small and do not push lines apart, and a code block has its paragraph's font.
const BASE_RULES: &str = "sub,sup{font-size:.65em;line-height:0}\npre>code{font-family:inherit}\n";

impl PageWriter<'_, '_> {
    pub(super) fn head(&mut self) {
        let (document, end) = (self.document, self.void_end());
        let charset = self.encoding.web_name().unwrap_or(self.encoding.name());
        if self.options.xhtml {
            put!(self.out, "<?xml version=\"1.0\" encoding=\"{charset}\"?>\n");
        }
        self.out.push_str("<!DOCTYPE html>\n<html");
        if self.options.xhtml {
            self.out.push_str(" xmlns=\"http://www.w3.org/1999/xhtml\"");
        }
        if let Some(language) = self.language {
            put!(self.out, " lang=\"{}\"", Escaped(&document.styles[language]));
        }
        put!(self.out, ">\n<head>\n<meta charset=\"{charset}\"{end}\n");
        put!(self.out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"{end}\n");
        put!(self.out, "<title>{}</title>\n", Escaped(&document.properties.title));
        self.properties();
        let body = self.body_declarations();
        match self.options.css {
            CssMode::None => self.out.push_str("</head>\n<body>\n"),
            CssMode::Inline => put!(self.out, "</head>\n<body style=\"{body}\">\n"),
            _ => {
                let page = page_rule(&document.section);
                put!(
                    self.out,
                    "<style>\n{page}body{{{body}}}\n{BASE_RULES}{}</style>\n</head>\n<body>\n",
                    self.classes.sheet
                );
            }
        }
    }

    fn properties(&mut self) {
        let (properties, end) = (&self.document.properties, self.void_end());
        let [created, modified] =
            [properties.created, properties.modified].map(|date| date.map(|date| date.to_string()));
        let named = [
            ("keywords", &properties.keywords.join(", ")),
            ("description", &properties.comment),
            ("dcterms.created", &created.unwrap_or_default()),
            ("dcterms.modified", &modified.unwrap_or_default()),
        ];
        for (name, value) in crate::properties::texts(properties).chain(named).filter(|(_, value)| !value.is_empty()) {
            put!(self.out, "<meta name=\"{name}\" content=\"{}\"{end}\n", Escaped(value));
        }
        for (name, value) in &properties.custom {
            put!(self.out, "<meta name=\"custom:{}\" content=\"{}\"{end}\n", Escaped(name), Escaped(value));
        }
    }

    fn body_declarations(&self) -> String {
        let (document, mut css) = (self.document, self.css());
        if document.section.vertical {
            let margins = document.section.margins_or_default();
            let height = document.section.paper_or_default().height - margins.top - margins.bottom;
            put!(css.text, "writing-mode:vertical-rl;max-height:{};margin:2em;", height.max(Length::from_points(72.0)));
        } else {
            let width = document.sections().map(Section::text_width).max().unwrap_or_default();
            put!(css.text, "max-width:{width};margin:3em auto;padding:0 1em;");
        }
        css.base(&self.base, &Base::default());
        if let Some(color) = document.background {
            put!(css.text, "background:{color};");
        }
        put!(css.text, "overflow-wrap:break-word;tab-size:{}", self.default_tab());
        css.text
    }

    pub(super) fn default_tab(&self) -> Length {
        self.document.default_tab.filter(|&width| width > Length::ZERO).unwrap_or(Length::from_points(36.0))
    }

    pub(super) fn body(&mut self) -> Result<()> {
        let document = self.document;
        self.running("header", |section| &section.header, "margin-block-end:2em")?;
        let parts = document.body.split(|block| matches!(block, Block::SectionBreak(_)));
        for (number, (section, blocks)) in document.sections().zip(parts).enumerate() {
            let mut css = self.css();
            css.add(number > 0 && section.start != SectionStart::Continuous, "break-before:page", "");
            if section.columns > 1 {
                let gap = section.column_gap.unwrap_or(Length::from_points(36.0));
                put!(css.text, "column-count:{};column-gap:{gap};", section.columns);
            }
            if section.vertical != document.section.vertical {
                self.lose(LossKind::Layout, "changes between vertical and horizontal writing");
            }
            if css.text.is_empty() {
                self.story(blocks)?;
            } else {
                put!(self.out, "<section{}>\n", self.classes.attribute("section", &css.text));
                self.story(blocks)?;
                self.out.push_str("</section>\n");
            }
        }
        self.note_lists()?;
        self.running("footer", |section| &section.footer, "margin-block-start:2em")
    }

    /// A page has one header and one footer: the first that the document shows.
    fn running(&mut self, tag: &str, set: fn(&Section) -> &HeaderSet, declarations: &str) -> Result<()> {
        let sets = self.document.sections().map(set);
        let all = sets.flat_map(|set| [Some(&set.default), set.first.as_ref(), set.even.as_ref()]).flatten();
        let mut shown = all.filter(|blocks| shows_something(blocks));
        let Some(first) = shown.next() else { return Ok(()) };
        let others = shown.filter(|other| *other != first).count() as u64;
        self.losses.lose_many(LossKind::Structure, "headers and footers other than the first", others);
        put!(self.out, "<{tag} data-running=\"\"{}>\n", self.classes.attribute(tag, declarations));
        self.story(first)?;
        put!(self.out, "</{tag}>\n");
        Ok(())
    }
}

fn page_rule(section: &Section) -> String {
    let size = section.paper.map(|paper| format!("size:{} {}", paper.width, paper.height));
    let margin =
        section.margins.map(|Sides { top, right, bottom, left }| format!("margin:{top} {right} {bottom} {left}"));
    let declarations: Vec<_> = size.into_iter().chain(margin).collect();
    if declarations.is_empty() { String::new() } else { format!("@page{{{}}}\n", declarations.join(";")) }
}
