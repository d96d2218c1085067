//! The elements that stand between paragraphs.

use docarc_codec::LossKind;
use docarc_model::{Block, CharStyleId, Paragraph};
use docarc_package::{Element, Xml};

use super::Parser;
use super::frames::is_drawing;
use super::inline::Line;
use super::lists::Item;
use super::sheet::Family;
use super::values::is_true;

impl<'a> Parser<'a> {
    pub(super) fn blocks(
        &mut self,
        xml: &mut Xml<'a>,
        parent: &Element<'a>,
        blocks: &mut Vec<Block>,
        mut item: Option<&mut Item>,
    ) {
        while let Some(child) = xml.child(parent) {
            self.block(xml, &child, blocks, item.as_deref_mut());
        }
    }

    pub(super) fn block(
        &mut self,
        xml: &mut Xml<'a>,
        element: &Element<'a>,
        blocks: &mut Vec<Block>,
        item: Option<&mut Item>,
    ) {
        if self.has_failed() {
            return;
        }
        if self.is_too_deep() {
            return blocks.push(Paragraph::plain(&xml.text(element)).into());
        }
        self.depth += 1;
        match element.name {
            "p" | "h" => self.paragraph(xml, element, blocks, item),
            "list" | "ordered-list" | "unordered-list" => self.list(xml, element, blocks, item),
            "numbered-paragraph" => self.numbered_paragraph(xml, element, blocks),
            "table" | "sub-table" => self.table(xml, element, blocks),
            "section" => self.section(xml, element, blocks),
            "tracked-changes" => self.tracked_changes(xml, element),
            "change-start" | "change-end" => self.change_mark(element),
            name if name == "a" || is_drawing(name) => self.page_drawing(xml, element, blocks),
            // An index's templates hold no text of the document.
            name if name.ends_with("-source") || matches!(name, "forms" | "number") => {}
            _ => self.blocks(xml, element, blocks, item),
        }
        self.depth -= 1;
    }

    fn section(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, blocks: &mut Vec<Block>) {
        let outer = (self.place.hidden, self.pages.section_columns);
        self.place.hidden |= element.raw_attribute("display") == Some("none") || is_true(element, "is-hidden");
        let style = self.sheet.style_of(Family::Section, element);
        match style.and_then(|index| self.sheet.styles[index].columns) {
            Some(_) if self.place.nested => self.report.lose(LossKind::Layout, "columns in cells and frames"),
            columns => self.pages.section_columns = columns.or(outer.1),
        }
        self.blocks(xml, element, blocks, None);
        (self.place.hidden, self.pages.section_columns) = outer;
    }

    /// A drawing that is anchored to a page gets a paragraph of its own.
    fn page_drawing(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, blocks: &mut Vec<Block>) {
        let mut line = Line::new(Paragraph::default());
        self.inline(xml, element, CharStyleId::DEFAULT, &mut line);
        blocks.extend((!line.paragraph.is_empty()).then(|| line.paragraph.into()));
        blocks.append(&mut line.floating);
    }

    /// Deleted text is usually kept here, so passing over it accepts the changes.
    fn tracked_changes(&mut self, xml: &mut Xml<'a>, changes: &Element<'a>) {
        while let Some(region) = xml.child(changes) {
            self.report.lose(LossKind::TrackedChanges, "tracked changes, which were accepted");
            if xml.child(&region).is_some_and(|change| change.name == "deletion") {
                self.deletions.extend(region.raw_attribute("id"));
            }
        }
    }

    /// Some programs leave deleted text in place, between two marks.
    pub(super) fn change_mark(&mut self, mark: &Element<'a>) {
        let id = mark.raw_attribute("change-id").filter(|id| self.deletions.contains(id));
        if mark.name == "change-start" {
            self.deleting = self.deleting.or(id);
        } else if self.deleting == id {
            self.deleting = None;
        }
    }
}
