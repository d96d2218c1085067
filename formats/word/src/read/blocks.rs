//! Paragraphs, and the containers that can stand around blocks.

use docarc_codec::LossKind;
use docarc_kit::flow::{fit_depth, report_too_deep};
use docarc_model::{Block, Border, NameId, Paragraph, RubyId, Span};
use docarc_package::{Element, Xml};

use super::Reader;
use super::fields::OpenField;
use super::formats::content_of;
use super::paragraph_properties::Frame;

/// The state of the body, or of a note, header or text box.
#[derive(Default)]
pub(super) struct Story {
    pub(super) is_body: bool,
    /// What has been read since the last paragraph mark.
    pub(super) paragraph: Paragraph,
    /// The formatting that the paragraph's runs start from.
    pub(super) base: Option<usize>,
    /// The table style in force.
    pub(super) context: usize,
    pub(super) table_depth: usize,
    pub(super) fields: Vec<OpenField>,
    pub(super) link: Option<NameId>,
    pub(super) ruby: Option<RubyId>,
    /// The content of text boxes, which follows the paragraph that they are anchored in.
    pub(super) floating: Vec<Block>,
    pub(super) has_rule: bool,
    /// The length of a drop capital, which Word keeps in a paragraph of its own.
    drop_capital: usize,
}

impl Reader<'_> {
    /// A note, header or text box.
    pub(super) fn read_story(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>) -> Vec<Block> {
        let (outer, mut blocks) = (std::mem::take(&mut self.story), Vec::new());
        self.read_blocks(xml, parent, &mut blocks);
        self.finish_story(&mut blocks);
        self.report_unended_fields();
        self.story = outer;
        blocks
    }

    /// Keeps what no paragraph mark has ended.
    pub(super) fn finish_story(&mut self, blocks: &mut Vec<Block>) {
        let rest = self.story.paragraph.take();
        match blocks.last_mut() {
            Some(Block::Paragraph(last)) if rest.text().is_empty() => last.append(&rest),
            _ if rest.is_empty() => {}
            _ => blocks.push(rest.into()),
        }
        self.place_floating(blocks);
    }

    pub(super) fn read_blocks(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>, blocks: &mut Vec<Block>) {
        self.nested(|reader| {
            while let Some(element) = xml.child(parent) {
                reader.read_block(xml, &element, blocks);
            }
        });
    }

    pub(super) fn read_block(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, blocks: &mut Vec<Block>) {
        match element.name {
            _ if self.failure.is_some() => {}
            "p" => self.read_paragraph(xml, element, blocks),
            "tbl" => self.read_table(xml, element, blocks),
            "sectPr" => self.end_section(xml, element, blocks.len()),
            "altChunk" | "subDoc" => self.report.lose(LossKind::Text, "documents that are included from other files"),
            "r" | "oMath" | "oMathPara" => self.read_inline(xml, element),
            _ => {
                if let Some(content) = self.content_of_container(xml, element) {
                    self.read_blocks(xml, &content, blocks);
                }
            }
        }
    }

    /// The element whose children stand in place of this one, if any do. Markers are dealt with on the way.
    pub(super) fn content_of_container<'e, 'x: 'e>(
        &mut self,
        xml: &mut Xml<'x>,
        element: &Element<'e>,
    ) -> Option<Element<'e>> {
        let kind =
            if element.name == "annotation" { element.raw_attribute("type").unwrap_or_default() } else { element.name };
        match kind {
            "ins" | "moveTo" | "Word.Insertion" => self.accept_change(),
            "del" | "moveFrom" | "Word.Deletion" | "Word.Formatting" => {
                self.accept_change();
                return None;
            }
            "AlternateContent" => return std::iter::from_fn(|| xml.child(element)).find(is_understood),
            "bookmarkStart" | "Word.Bookmark.Start" | "bookmarkEnd" | "Word.Bookmark.End" => {
                self.bookmark(element, kind.ends_with("Start"));
                return None;
            }
            "commentRangeStart" | "Word.Comment.Start" => {
                self.start_comment(element);
                return None;
            }
            _ if element.name.ends_with("Pr") || element.name == "tblPrEx" => return None,
            _ => {}
        }
        Some(*element)
    }

    fn read_paragraph(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, blocks: &mut Vec<Block>) {
        let mut child = xml.child(element);
        let properties = child.take_if(|first| first.name == "pPr").map_or("", |first| xml.skip(&first));
        let format = self.paragraph_format(properties);
        let style = self.style_with_list(&format);
        self.story.base = Some(format.base);
        while let Some(content) = child.take().or_else(|| xml.child(element)) {
            self.read_inline(xml, &content);
        }

        self.end_field_value();
        if format.frame == Frame::DropCapital {
            self.story.drop_capital = self.story.paragraph.text().len();
            return self.report.lose(LossKind::Layout, "drop capitals");
        }
        if format.mark_is_deleted {
            return self.accept_change();
        }
        let mut paragraph = self.story.paragraph.take();
        (paragraph.style, paragraph.mark_style) = (style, format.mark);
        if self.story.drop_capital > 0 {
            paragraph = with_ordinary_capital(&paragraph, std::mem::take(&mut self.story.drop_capital));
        }
        if std::mem::take(&mut self.story.has_rule) {
            paragraph.style =
                self.document.styles.change_paragraph(style, |style| style.borders.bottom = Some(Border::THIN));
        }
        self.report.lose_many(LossKind::Layout, "the positions of frames", (format.frame == Frame::Positioned).into());
        // A paragraph that only carries a section's properties is the break itself.
        if !(format.ends_section && paragraph.is_empty()) {
            blocks.push(paragraph.into());
        }
        self.place_floating(blocks);
        if format.ends_section {
            let mut xml = super::fragment(content_of(properties, "sectPr").unwrap_or_default());
            self.end_section(&mut xml, &Element::TOP, blocks.len());
        }
    }

    fn place_floating(&mut self, blocks: &mut Vec<Block>) {
        if !self.story.floating.is_empty() {
            let mut flattened = false;
            blocks.extend(fit_depth(std::mem::take(&mut self.story.floating), self.story.table_depth, &mut flattened));
            if flattened {
                report_too_deep(self.report);
            }
        }
    }
}

/// Whether a branch of alternate content needs only what this reader knows. The fallback needs nothing.
fn is_understood(branch: &Element<'_>) -> bool {
    let known = ["wps", "wpg", "wpc", "wp14", "w14", "w15", "a14", "v", "m"];
    branch.raw_attribute("Requires").is_none_or(|needs| needs.split_whitespace().all(|prefix| known.contains(&prefix)))
}

/// Gives the first `length` bytes the formatting of what follows them.
fn with_ordinary_capital(paragraph: &Paragraph, length: usize) -> Paragraph {
    let length = paragraph.text().floor_char_boundary(length);
    let (mut start, rest) = (paragraph.slice(0..length), paragraph.slice(length..paragraph.text().len()));
    if let Some(Span { style, .. }) = rest.spans().next() {
        start.restyle(|_| style);
        start.append(&rest);
    }
    start
}
