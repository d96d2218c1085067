//! Paragraphs, and the lists and quotations that hold them.

use std::rc::Rc;

use docarc_codec::{LossKind, Result};
use docarc_model::{
    Alignment, Block, Direction, Label, LabelPart, Length, LineSpacing, ListId, ListItem, NumberFormat, Paragraph,
    ParagraphStyle, ParagraphStyleId, Sides,
};

use super::PageWriter;
use super::declarations::Base;
use super::escape::{CssString, put};
use crate::css::COUNTER_STYLES;
use crate::shapes::{continues_code, is_rule};

const MOST_QUOTES: u8 = 16;

/// What the enclosing elements have already done to a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub(super) indent: Length,
    pub(super) base: Base,
}

/// Everything that a paragraph's attributes depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BlockKey {
    tag: &'static str,
    style: ParagraphStyleId,
    before: Option<ParagraphStyleId>,
    after: Option<ParagraphStyleId>,
    base: Base,
    context: Context,
    keeps_spaces: bool,
    has_tabs: bool,
}

struct OpenList {
    list: ListId,
    level: u8,
    tag: &'static str,
    /// The number that a browser would give the next item.
    next: i32,
    /// Inside the open `li`, if it holds blocks.
    item: Option<Context>,
}

impl PageWriter<'_, '_> {
    /// Writes the body, a cell, a note or a header.
    pub(super) fn story(&mut self, blocks: &[Block]) -> Result<()> {
        let styles = &self.document.styles;
        let (mut lists, mut quotes, mut at) = (Vec::<OpenList>::new(), 0, 0);
        while let Some(block) = blocks.get(at) {
            let style = block.as_paragraph().map(|paragraph| &styles[paragraph.style]);
            let (item, quote_depth) =
                style.map_or((None, 0), |style| (self.shown_item(style), style.quote_depth.min(MOST_QUOTES)));
            // A quotation that begins inside an item stays in it.
            let quoted_in_item =
                item.is_some_and(|item| item.continuation) && quote_depth > quotes && !lists.is_empty();
            let requote = quote_depth != quotes && !quoted_in_item;
            self.close_lists(&mut lists, item.filter(|_| !requote));
            if requote {
                self.quote(quotes, quote_depth);
                quotes = quote_depth;
            }
            let mut taken = 1;
            match block {
                Block::Paragraph(paragraph) => {
                    if styles[paragraph.style].preformatted {
                        taken += self.further_code_lines(paragraph, &blocks[at + 1..]);
                    }
                    let neighbours =
                        [at.wrapping_sub(1), at + taken].map(|at| Some(blocks.get(at)?.as_paragraph()?.style));
                    self.quote(quotes, quote_depth);
                    self.place_paragraph(paragraph, &blocks[at + 1..at + taken], neighbours, &mut lists)?;
                    self.quote(quote_depth, quotes);
                }
                Block::Table(table) => self.table(table)?,
                _ => {}
            }
            at += taken;
            self.flush_if_full()?;
        }
        self.close_lists(&mut lists, None);
        self.quote(quotes, 0);
        Ok(())
    }

    /// Word processors put headings in an outline list even where it gives them no label.
    fn shown_item(&self, style: &ParagraphStyle) -> Option<ListItem> {
        style.list.filter(|item| style.heading == 0 || !self.document[item.list].level(item.level).template.is_empty())
    }

    fn quote(&mut self, from: u8, to: u8) {
        (to..from).for_each(|_| self.out.push_str("</blockquote>\n"));
        (from..to).for_each(|_| put!(self.out, "<blockquote{}>\n", self.classes.attribute("quotation", "margin:0")));
    }

    fn further_code_lines(&self, first: &Paragraph, rest: &[Block]) -> usize {
        let styles = &self.document.styles;
        let same_block =
            |&(before, next): &(ParagraphStyleId, ParagraphStyleId)| continues_code(&styles[before], &styles[next]);
        let later = rest.iter().map_while(|block| Some(block.as_paragraph()?.style));
        std::iter::once(first.style).chain(later.clone()).zip(later).take_while(same_block).count()
    }

    /// Closes the lists and items that cannot hold `item`.
    fn close_lists(&mut self, lists: &mut Vec<OpenList>, item: Option<ListItem>) {
        while let Some(open) = lists.last_mut() {
            let level = item.map(|item| item.level);
            if level > Some(open.level) || (level == Some(open.level) && item.is_some_and(|item| item.continuation)) {
                return;
            }
            if open.item.take().is_some() {
                self.out.push_str("</li>\n");
            }
            if item.is_some_and(|item| (item.list, item.level) == (open.list, open.level)) {
                return;
            }
            put!(self.out, "</{}>\n", open.tag);
            lists.pop();
        }
    }

    fn place_paragraph(
        &mut self,
        paragraph: &Paragraph,
        code_lines: &[Block],
        neighbours: [Option<ParagraphStyleId>; 2],
        lists: &mut Vec<OpenList>,
    ) -> Result<()> {
        let styles = &self.document.styles;
        let style = &styles[paragraph.style];
        let context =
            lists.iter().rev().find_map(|open| open.item).unwrap_or(Context { indent: Length::ZERO, base: self.base });
        let mut key = self.block_key(paragraph, neighbours, context);
        if let Some((item, label)) =
            self.shown_item(style).and_then(|item| Some((item, self.numbering.next_label(item)?)))
        {
            let attributes = self.start_item(item, &label, style, lists);
            let next = neighbours[1].and_then(|next| self.shown_item(&styles[next]));
            let holds_more =
                next.is_some_and(|next| next.level > item.level || (next.level == item.level && next.continuation));
            if key.tag == "p" && !holds_more {
                key.tag = "li";
                return self.paragraph(paragraph, &[], &key, &attributes);
            }
            key.context = self.open_item(style, &key, &attributes);
            if let Some(open) = lists.last_mut() {
                open.item = Some(key.context);
            }
        }
        self.paragraph(paragraph, code_lines, &key, "")
    }

    fn block_key(
        &self,
        paragraph: &Paragraph,
        neighbours: [Option<ParagraphStyleId>; 2],
        context: Context,
    ) -> BlockKey {
        let styles = &self.document.styles;
        let (style, text) = (&styles[paragraph.style], paragraph.text());
        let tag = match style.heading {
            _ if paragraph.is_empty() && is_rule(style) => "hr",
            _ if style.preformatted => "pre",
            level @ 1.. if !text.is_empty() => ["h1", "h2", "h3", "h4", "h5", "h6"][usize::from(level.min(6)) - 1],
            _ => "p",
        };
        let shown = paragraph.spans().filter(|span| !span.text.is_empty() && !styles[span.style].hidden);
        let main =
            shown.max_by_key(|span| (styles[span.style].link.is_none() && !styles[span.style].code, span.text.len()));
        let main = &styles[main.map_or(paragraph.mark_style, |span| span.style)];
        let mut base = Base { bold: tag.starts_with('h') && main.bold, code: tag == "pre", ..Base::of(main) };
        if main.link.is_some() {
            base.color = context.base.color;
        }
        if main.code && !base.code {
            base.fonts = context.base.fonts;
        }
        let has_tabs = memchr::memchr(b'\t', text.as_bytes()).is_some();
        let keeps_spaces = self.options.keep_white_space || has_tabs || has_significant_spaces(text);
        let depends_on_neighbours = style.contextual_spacing || style.borders != Sides::default();
        let [before, after] = neighbours.map(|neighbour| neighbour.filter(|_| depends_on_neighbours));
        BlockKey { tag, style: paragraph.style, before, after, base, context, keeps_spaces, has_tabs }
    }

    /// Opens the item's list if need be. Gives the attributes that make the item show its label.
    fn start_item(
        &mut self,
        item: ListItem,
        label: &Label,
        style: &ParagraphStyle,
        lists: &mut Vec<OpenList>,
    ) -> String {
        let level = self.document[item.list].level(item.level);
        let numbered = !matches!(level.format, NumberFormat::Bullet | NumberFormat::None);
        let plain = level.template_parts().eq([LabelPart::Number(item.level), LabelPart::Literal('.')]);
        let counter = COUNTER_STYLES.iter().find(|(_, format)| *format == level.format && plain).map(|(name, _)| *name);
        // Browsers count letters and ideographs in other ways than word processors.
        let counter = counter.filter(|name| {
            name.starts_with("decimal") || name.ends_with("roman") || (name.ends_with("alpha") && label.number <= 26)
        });
        let spelled = CssString { text: &format!("{} ", label.text), ascii: false }.to_string();
        if lists.last().is_none_or(|open| open.level < item.level) {
            let marker = match (counter, label.text.as_str()) {
                (Some(name), _) => name,
                _ if numbered => "decimal",
                (_, "") => "none",
                (_, "•") => "disc",
                (_, "◦" | "o") => "circle",
                (_, "▪") => "square",
                (_, text) => &CssString { text: &format!("{text} "), ascii: !self.encoding.is_unicode() }.to_string(),
            };
            let (tag, description) = if numbered { ("ol", "numbers") } else { ("ul", "bullets") };
            let class = self.classes.attribute(description, &format!("margin:0;padding:0;list-style-type:{marker}"));
            put!(self.out, "<{tag}{class}");
            self.list_attributes(level.format, label.number, style);
            lists.push(OpenList { list: item.list, level: item.level, tag, next: label.number, item: None });
        }
        let mut attributes = String::new();
        if let Some(open) = lists.last_mut().filter(|_| numbered)
            && std::mem::replace(&mut open.next, label.number.saturating_add(1)) != label.number
        {
            put!(attributes, " value=\"{}\"", label.number);
        }
        if numbered && counter.is_none() {
            match self.has_css() {
                true => put!(attributes, " style=\"list-style-type:{spelled}\""),
                false => self.lose(LossKind::Formatting, "the wording of list labels"),
            }
        }
        attributes
    }

    fn list_attributes(&mut self, format: NumberFormat, first: i32, style: &ParagraphStyle) {
        self.out.push_str(match format {
            NumberFormat::LowerLetter => " type=\"a\"",
            NumberFormat::UpperLetter => " type=\"A\"",
            NumberFormat::LowerRoman => " type=\"i\"",
            NumberFormat::UpperRoman => " type=\"I\"",
            _ => "",
        });
        if first != 1 && !matches!(format, NumberFormat::Bullet | NumberFormat::None) {
            put!(self.out, " start=\"{first}\"");
        }
        self.out.push_str(if style.direction == Direction::RightToLeft { " dir=\"rtl\">\n" } else { ">\n" });
    }

    /// Opens an item that holds blocks. It takes only the indent and the label's look, which they can undo.
    fn open_item(&mut self, style: &ParagraphStyle, key: &BlockKey, attributes: &str) -> Context {
        // A label stands outside the item, so it needs room there.
        let indent = style.start_indent.max(key.context.indent + Length::from_points(18.0));
        let base = Base { bold: false, code: false, ..key.base };
        let mut css = self.css();
        put!(css.text, "margin-inline-start:{};", indent - key.context.indent);
        css.base(&base, &key.context.base);
        let class = self.classes.attribute("item", &css.text);
        put!(self.out, "<li{}>", merge_styles(&class, attributes));
        Context { indent, base }
    }

    fn paragraph(
        &mut self,
        paragraph: &Paragraph,
        code_lines: &[Block],
        key: &BlockKey,
        attributes: &str,
    ) -> Result<()> {
        let styles = &self.document.styles;
        let style = &styles[paragraph.style];
        let own = self.block_attributes.get(key).cloned().unwrap_or_else(|| self.derive_attributes(key));
        self.out.extend(["<", key.tag, &merge_styles(&own, attributes)]);
        match key.tag {
            "hr" => self.out.push_str(self.void_end()),
            "pre" => {
                self.out.push_str("><code");
                if let Some(language) = style.code_language {
                    put!(self.out, " class=\"language-{}\"", super::escape::Escaped(&styles[language]));
                }
                self.out.push('>');
                for line in std::iter::once(paragraph).chain(code_lines.iter().filter_map(Block::as_paragraph)) {
                    self.runs(line, &key.base, true);
                    self.out.push('\n');
                    self.flush_if_full()?;
                }
                self.out.push_str("</code></pre>");
            }
            tag => {
                self.out.push('>');
                self.line_content(paragraph, &key.base, key.has_tabs);
                self.out.extend(["</", tag, ">"]);
            }
        }
        self.out.push('\n');
        Ok(())
    }

    fn derive_attributes(&mut self, key: &BlockKey) -> Rc<str> {
        let (style, mut css) = (self.style_in_place(key), self.css());
        css.margins(&style, self.document.section.vertical);
        css.paragraph(&style);
        let mut around = key.context.base;
        match key.tag {
            "hr" => css.text.insert_str(0, "border:0;"),
            "pre" => {
                css.add(key.base.fonts == around.fonts && key.base.fonts[0].is_none(), "font-family:monospace", "")
            }
            "li" => css.add(
                self.document.styles[key.style].first_line_indent >= Length::ZERO,
                "list-style-position:inside",
                "",
            ),
            "p" => {}
            _ => {
                css.add(!key.base.bold, "font-weight:normal", "");
                css.add(key.base.size == around.size, "font-size:1em", "");
            }
        }
        if key.tag == "pre" && key.base.fonts[0].is_some() {
            around.fonts = [None; 3];
        }
        css.base(&key.base, &around);
        css.add(key.keeps_spaces || key.tag == "pre", "white-space:pre-wrap", "");
        if key.has_tabs {
            css.tab_stops(&style);
        }
        let name = match (self.named_styles.index_of(key.style), key.tag, style.alignment) {
            (_, "hr", _) => "rule",
            (0, "li", _) => "item",
            (0, _, Alignment::Center) => "centered",
            (0, _, Alignment::End) => "flush end",
            (0, ..) if style.start_indent > Length::ZERO => "indented",
            (named, ..) => &self.named_styles.styles[named].name,
        };
        let mut attributes = self.classes.attribute(name, &css.text).to_string();
        if style.direction == Direction::RightToLeft {
            attributes.push_str(" dir=\"rtl\"");
        }
        if style.heading > 6 && key.tag == "h6" {
            put!(attributes, " aria-level=\"{}\"", style.heading);
        }
        self.block_attributes.entry(*key).or_insert(attributes.into()).clone()
    }

    /// A paragraph's formatting, less what its containers do and its neighbours cancel.
    fn style_in_place(&self, key: &BlockKey) -> ParagraphStyle {
        let styles = &self.document.styles;
        let mut style = styles[key.style];
        let [before, after] = [key.before, key.after].map(|neighbour| neighbour.map(|id| &styles[id]));
        let [close_above, close_below] = [before, after]
            .map(|other| style.contextual_spacing && other.is_some_and(|other| other.name == style.name));
        let [boxed_above, boxed_below] =
            [before, after].map(|other| key.tag != "hr" && other.is_some_and(|other| other.borders == style.borders));
        style.space_before = if close_above { Length::ZERO } else { style.space_before };
        style.space_after = if close_below { Length::ZERO } else { style.space_after };
        style.borders.top = style.borders.top.filter(|_| !boxed_above);
        style.borders.bottom = style.borders.bottom.filter(|_| !boxed_below);
        style.start_indent = style.start_indent - key.context.indent;
        if self.shown_item(&style).is_some_and(|item| !item.continuation)
            && (key.tag != "li" || style.first_line_indent < Length::ZERO)
        {
            style.first_line_indent = Length::ZERO;
            style.start_indent = if key.tag == "li" { style.start_indent } else { Length::ZERO };
        }
        let natural = key.base.size.unwrap_or(Length::from_points(12.0)).scaled(crate::css::Inherited::LINE_FACTOR);
        if matches!(style.line_spacing, LineSpacing::AtLeast(height) if height < natural) {
            style.line_spacing = LineSpacing::Single;
        }
        style
    }
}

/// Whether a browser would collapse spaces that show.
fn has_significant_spaces(text: &str) -> bool {
    let pairs = text.as_bytes().iter().zip(text.as_bytes().get(1..).unwrap_or(&[]));
    text.starts_with(' ') || pairs.fold(false, |found, (&byte, &next)| found | ((byte <= b' ') & (next == b' ')))
}

/// Joins two sets of attributes, of which the first may start and the second may end with `style`.
fn merge_styles<'a>(first: &'a str, second: &str) -> std::borrow::Cow<'a, str> {
    const STYLE: &str = " style=\"";
    match (first.strip_prefix(STYLE), second.strip_suffix('"')) {
        _ if second.is_empty() => first.into(),
        (Some(rest), Some(unclosed)) if second.contains(STYLE) => format!("{unclosed};{rest}").into(),
        _ => format!("{first}{second}").into(),
    }
}
