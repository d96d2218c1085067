//! Turns an archive into a document, with each frame's content in its place.

use docarc_codec::{Error, LossKind, ReadOptions, Report, Result};
use docarc_encoding::LineEnd;
use docarc_html::{Page, join_url};
use docarc_model::{Block, Blocks, CharStyleId, Document, Inline, Paragraph};
use percent_encoding::percent_decode_str;

use crate::archive::{Archive, Frames, Resource};
use crate::markup::{self, Filter, Tag};

/// A noncharacter, which stands around a frame's number while the page is read.
const MARK: char = '\u{fdd0}';

pub(crate) fn read(archive: &Archive<'_>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    // Frames can share one page's bytes.
    fn size(archive: &Archive<'_>) -> u64 {
        archive.main.data.len() as u64 + archive.frames.iter().map(size).sum::<u64>()
    }
    options.limits.check_inflated(size(archive))?;
    read_frame(archive, options, report)
}

fn read_frame(archive: &Archive<'_>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    if !archive.main.is_page() {
        return read_other(&archive.main, options, report);
    }
    let mut text = archive.main.text(options, report)?;
    let mut marker =
        Marker { base: archive.main.url, frames: Frames::of(archive), marked: Vec::new(), replaced: false };
    if !archive.frames.is_empty() {
        let (doctype, rest) = markup::rewrite(&text.replace(MARK, ""), &mut marker)?;
        text = doctype + &rest;
    }
    let mut page = Page::new(&text);
    page.url = Some(archive.main.url);
    page.neighbours = Some(archive);
    let mut document = page.read(&options.limits, report)?;
    if !archive.frames.is_empty() {
        place_frames(&mut document, marker, options, report)?;
    }
    Ok(document)
}

fn read_other(resource: &Resource<'_>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let mut document = Document::new();
    if resource.is_text() {
        let text = resource.text(options, report)?;
        document.body.extend(LineEnd::split(&text).map(|(line, _)| Paragraph::plain(line).into()));
    } else if !resource.data.is_empty() {
        let name = resource.url.split(['?', '#']).next().and_then(|path| path.rsplit('/').next()).unwrap_or_default();
        let file = docarc_picture::attachment(percent_decode_str(name).decode_utf8_lossy(), resource.data);
        let mut paragraph = Paragraph::default();
        paragraph.push_inline(Inline::Attachment(document.add_attachment(file)), CharStyleId::DEFAULT);
        document.body.push(paragraph.into());
    }
    Ok(document)
}

/// Puts a mark in place of each frame that the archive holds.
struct Marker<'a> {
    base: &'a str,
    frames: Frames<'a>,
    marked: Vec<Option<&'a Archive<'a>>>,
    /// Whether the last `iframe` gave way to a mark.
    replaced: bool,
}

impl Filter for Marker<'_> {
    fn tag(&mut self, mut tag: Tag, out: &mut String) {
        match tag.name.as_str() {
            "iframe" if tag.is_end && std::mem::take(&mut self.replaced) => return,
            "frame" | "iframe" if !tag.is_end => {
                let url = join_url(self.base, tag.get("src").unwrap_or("about:blank").trim());
                if let Some(frame) = self.frames.claim(tag.get("name"), &url) {
                    self.replaced = tag.name == "iframe";
                    // The element's attributes may hide it. A span does not end the paragraph that it is in.
                    "span".clone_into(&mut tag.name);
                    tag.write(out);
                    out.push_str(&format!("{MARK}{}{MARK}</span>", self.marked.len()));
                    return self.marked.push(Some(frame));
                }
                if tag.name == "frame" {
                    "embed".clone_into(&mut tag.name);
                }
            }
            "frameset" => "div".clone_into(&mut tag.name),
            _ => {}
        }
        tag.write(out);
    }

    fn style_sheet(&mut self, css: String) -> String {
        css
    }
}

/// A frame follows the paragraph or table that holds its mark.
fn place_frames(document: &mut Document, marker: Marker<'_>, options: &ReadOptions, report: &mut Report) -> Result<()> {
    let Marker { frames, mut marked, .. } = marker;
    let mut numbers_in = |block: &Block| -> Vec<_> {
        let texts = Blocks::new(std::slice::from_ref(block)).paragraphs().map(Paragraph::text);
        let numbers = texts.flat_map(|text| text.split(MARK).skip(1).step_by(2));
        numbers.filter_map(|number| marked.get_mut(number.parse::<usize>().ok()?)?.take()).collect()
    };
    let placed: Vec<_> = document.body.iter().map(&mut numbers_in).collect();
    document.visit_blocks_mut(|block, _| {
        if let Block::Paragraph(paragraph) = block {
            remove_marks(paragraph);
        }
    });
    let mut body = Vec::new();
    for (block, frames) in std::mem::take(&mut document.body).into_iter().zip(placed) {
        if frames.is_empty() || block.as_paragraph().is_none_or(|paragraph| !paragraph.text().trim().is_empty()) {
            body.push(block);
        }
        frames.into_iter().try_for_each(|frame| add_frame(document, &mut body, frame, options, report))?;
    }
    frames.unclaimed().try_for_each(|frame| add_frame(document, &mut body, frame, options, report))?;
    document.body = body;
    Ok(())
}

fn remove_marks(paragraph: &mut Paragraph) {
    if !paragraph.text().contains(MARK) {
        return;
    }
    for span in paragraph.take().spans() {
        match span.inline {
            Some(_) => paragraph.push_span(span),
            None => span.text.split(MARK).step_by(2).for_each(|text| paragraph.push_text(text, span.style)),
        }
    }
}

fn add_frame(
    document: &mut Document,
    body: &mut Vec<Block>,
    frame: &Archive<'_>,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<()> {
    let content = read_frame(frame, options, report).map_err(|error: Error| error.at("in a frame"))?;
    report.lose_many(LossKind::Layout, "the places and sizes of frames", (!content.body.is_empty()).into());
    // An empty document would take on the frame's title and page.
    document.body.push(Paragraph::default().into());
    document.append(content);
    body.extend(document.body.drain(..).skip(1).filter(|block| !matches!(block, Block::SectionBreak(_))));
    Ok(())
}
