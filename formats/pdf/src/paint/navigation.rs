//! Links, named places and the outline.

use docarc_codec::{LossKind, Report};
use docarc_kit::links::{SCRIPT_LINKS, is_script};
use docarc_model::{Document, NameId};
use krilla::action::LinkAction;
use krilla::annotation::{Annotation, LinkAnnotation, Target};
use krilla::destination::{NamedDestination, XyzDestination};
use krilla::geom::Point;
use krilla::outline::{Outline, OutlineNode};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Origin;
use crate::flow::Mark;
use crate::geometry::Rect;
use crate::layout::Book;
use crate::pages::{Page, Placed};
use crate::text::{Look, Role};

const DEEPEST_ENTRY: u8 = 16;
const NOT_IN_URLS: &AsciiSet = &CONTROLS.add(b' ');

type Places = Vec<Option<XyzDestination>>;

pub(super) struct Navigation<'a> {
    document: &'a Document,
    bookmarks: Places,
    headings: Places,
    notes: Places,
    /// The places of bookmarks, and of headings by their titles.
    by_name: FxHashMap<String, XyzDestination>,
    /// The links of the page that is being drawn.
    links: Vec<Annotation>,
    scripts: FxHashSet<NameId>,
    broken: FxHashSet<NameId>,
}

impl<'a> Navigation<'a> {
    pub(super) fn new(document: &'a Document, book: &Book<'_>, pages: &[Page<'_>]) -> Self {
        let [mut bookmarks, mut headings, mut notes] =
            [document.bookmarks.len(), book.headings.len(), document.notes.len()].map(|count| vec![None; count]);
        for (index, page) in pages.iter().enumerate() {
            let Some(origin) =
                page.variant.map(|variant| Origin::of_body(index, &book.parts[page.part].sheet, variant))
            else {
                continue;
            };
            for placed in &page.placed {
                let &Placed::Line(x, y, line) = placed else { continue };
                for mark in placed.marks() {
                    let known = match mark {
                        Mark::Bookmark(id) => &mut bookmarks[id.index()],
                        Mark::Heading(index) => &mut headings[index],
                        Mark::NoteStart(id) => &mut notes[id.index()],
                        Mark::FootnoteCall(_) | Mark::PageField(_) => continue,
                    };
                    let corner = origin.on_page(Rect { x, y, width: 0.0, height: line.height });
                    known.get_or_insert_with(|| XyzDestination::new(origin.page, Point::from_xy(corner.x, corner.y)));
                }
            }
        }
        let titles = book.headings.iter().map(|(_, title)| slug(title)).zip(&headings);
        let names = document.bookmarks.iter().map(|bookmark| bookmark.name.clone()).zip(&bookmarks);
        let by_name = names.chain(titles).rev().filter_map(|(name, place)| Some((name, place.clone()?))).collect();
        let (scripts, broken) = Default::default();
        Self { document, bookmarks, headings, notes, by_name, links: Vec::new(), scripts, broken }
    }

    /// Makes a place on the page a link, if its look has one.
    pub(super) fn link(&mut self, look: &Look, place: Rect, origin: Origin) {
        let target = match (look.role, look.style.link) {
            (Role::NoteMark(Some(note)), _) => self.notes[note.index()].clone().map(inside),
            (_, Some(link)) => self.target(link),
            _ => return,
        };
        let Rect { x, y, width, height } = origin.on_page(place);
        if let Some((rect, target)) = krilla::geom::Rect::from_xywh(x, y, width, height).zip(target) {
            self.links.push(Annotation::new_link(LinkAnnotation::new(rect, target), None));
        }
    }

    fn target(&mut self, link: NameId) -> Option<Target> {
        let url = self.document.styles[link].trim();
        if is_script(url) {
            self.scripts.insert(link);
            return None;
        }
        let Some(name) = url.strip_prefix('#') else {
            return Some(Target::Action(LinkAction::new(utf8_percent_encode(url, NOT_IN_URLS).to_string()).into()));
        };
        let decoded = percent_decode_str(name).decode_utf8_lossy();
        let known = self.by_name.get(name).or_else(|| self.by_name.get(&*decoded));
        // OpenDocument links to a heading as `#Title|outline`.
        let known = known.or_else(|| self.by_name.get(&slug(decoded.trim_end_matches("|outline")))).cloned();
        let top = || matches!(name, "" | "top" | "_top").then(|| XyzDestination::new(0, Point::from_xy(0.0, 0.0)));
        let place = known.or_else(top);
        self.broken.extend(place.is_none().then_some(link));
        place.map(inside)
    }

    pub(super) fn take_links(&mut self) -> impl Iterator<Item = Annotation> {
        self.links.drain(..)
    }

    pub(super) fn finish(&self, pdf: &mut krilla::Document, headings: &[(u8, String)], report: &mut Report) {
        report.lose_many(LossKind::Structure, SCRIPT_LINKS, self.scripts.len() as u64);
        report.lose_many(
            LossKind::Structure,
            "links to places that the document does not show",
            self.broken.len() as u64,
        );
        let mut named = FxHashSet::default();
        for (bookmark, place) in self.document.bookmarks.iter().zip(&self.bookmarks) {
            if let Some(place) = place.clone().filter(|_| named.insert(&bookmark.name)) {
                // It fails only for a name that is taken.
                _ = pdf.register_named_destination(NamedDestination::new(bookmark.name.clone(), place));
            }
        }
        let entry = |((level, title), place): (&(u8, String), &Option<XyzDestination>)| {
            Some((*level, OutlineNode::new(title.clone(), place.clone()?)))
        };
        let mut entries: Vec<_> = headings.iter().zip(&self.headings).filter_map(entry).collect();
        if entries.is_empty() || self.document.bookmarks.iter().any(|bookmark| bookmark.parent.is_some()) {
            self.list_bookmarks(&mut entries);
        }
        if !entries.is_empty() {
            pdf.set_outline(outline(entries));
        }
    }

    /// Each bookmark after its parent. Word's own, whose names start with an underscore, are left out.
    fn list_bookmarks(&self, entries: &mut Vec<(u8, OutlineNode)>) {
        let all = &self.document.bookmarks;
        let (mut children, mut waiting) = (vec![Vec::new(); all.len()], Vec::new());
        for (index, bookmark) in all.iter().enumerate().rev() {
            match bookmark.parent {
                Some(parent) => children[parent.index()].push(index),
                None => waiting.push((1, index)),
            }
        }
        while let Some((level, index)) = waiting.pop() {
            let place = self.bookmarks[index].clone().filter(|_| !all[index].name.starts_with('_'));
            entries.extend(place.map(|place| (level, OutlineNode::new(all[index].name.clone(), place))));
            waiting.extend(children[index].iter().map(|&child| (DEEPEST_ENTRY.min(level + 1), child)));
        }
    }
}

fn inside(place: XyzDestination) -> Target {
    Target::Destination(place.into())
}

/// The name by which Markdown links to a heading.
fn slug(title: &str) -> String {
    let kept = title.chars().filter(|&letter| letter.is_alphanumeric() || matches!(letter, ' ' | '-' | '_'));
    kept.flat_map(char::to_lowercase).map(|letter| if letter == ' ' { '-' } else { letter }).collect()
}

fn outline(entries: Vec<(u8, OutlineNode)>) -> Outline {
    let (mut outline, mut open) = (Outline::new(), Vec::<(u8, OutlineNode)>::new());
    for entry in entries.into_iter().map(Some).chain([None]) {
        let level = entry.as_ref().map_or(0, |(level, _)| *level);
        while let Some((_, done)) = open.pop_if(|(own, _)| *own >= level) {
            match open.last_mut() {
                Some((_, parent)) => parent.push_child(done),
                None => outline.push_child(done),
            }
        }
        open.extend(entry);
    }
    outline
}
