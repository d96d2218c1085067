//! What holds for the whole page: properties, style sheets and page setup.

use std::borrow::Cow;

use docarc_codec::{LossKind, Report};
use docarc_encoding::Detector;
use docarc_model::{Document, Length, Properties, Sides, Timestamp};
use html5ever::local_name;
use rustc_hash::FxHashSet;

use super::resources::{Resources, is_data, join};
use crate::css::{Cascade, Inherited, Origin, compute, media_applies};
use crate::dom::NodeRef;

const MOST_IMPORT_DEPTH: usize = 8;

pub(super) struct Head<'a, 'page> {
    pub(super) cascade: &'a mut Cascade,
    pub(super) resources: &'a mut Resources<'page>,
    pub(super) report: &'a mut Report,
}

impl Head<'_, '_> {
    pub(super) fn read(&mut self, root: NodeRef<'_>, default_style: &str, document: &mut Document) {
        for sheet in [include_str!("defaults.css"), default_style] {
            self.cascade.add_sheet(sheet, Origin::Defaults, &mut |_, _| {});
        }
        let (mut seen, mut has_base) = (FxHashSet::default(), false);
        for node in root.descendants() {
            let applies = || media_applies(node.attribute("media").unwrap_or(""));
            match *node.atom() {
                local_name!("title")
                    if node.parent().is_some_and(|parent| matches!(parent.name(), "head" | "body")) =>
                {
                    set_property(&mut document.properties, "title", &collapsed(&node.inner_text()));
                }
                local_name!("meta") => {
                    if let Some((name, content)) = node.attribute("name").zip(node.attribute("content")) {
                        set_property(&mut document.properties, name, content.trim());
                    }
                }
                local_name!("base") if !has_base => {
                    let base = node.attribute("href").map(|href| self.resources.resolve(href));
                    has_base = base.is_some();
                    self.resources.base = base.filter(|base| base.len() <= 2048).or(self.resources.base.take());
                }
                local_name!("style") if applies() => self.add_sheet(&node.inner_text(), None, &mut seen, 0),
                local_name!("link") if node.has_word("rel", "stylesheet") && !node.has_word("rel", "alternate") => {
                    if let Some(href) = node.attribute("href").filter(|_| applies()) {
                        self.load_sheet(self.resources.resolve(href), &mut seen, 0);
                    }
                }
                _ => {}
            }
        }
        self.set_up_page(document);
    }

    fn add_sheet(&mut self, text: &str, url: Option<&str>, seen: &mut FxHashSet<String>, depth: usize) {
        let Self { cascade, resources, report } = self;
        let text = text.trim_start_matches('\u{feff}').replace("<![CDATA[", "").replace("]]>", "");
        cascade.add_sheet(&text, Origin::Author, &mut |cascade, import| {
            let import = url.map_or_else(|| resources.resolve(import), |url| join(url, import));
            Head { cascade, resources, report }.load_sheet(import, seen, depth + 1);
        });
    }

    fn load_sheet(&mut self, url: String, seen: &mut FxHashSet<String>, depth: usize) {
        if !seen.insert(url.clone()) {
            return;
        }
        match self.resources.load(&url).filter(|_| depth < MOST_IMPORT_DEPTH) {
            Some(bytes) => {
                let detected = |_| Detector::new().detect(&bytes).encoding.decode_lossy(&bytes);
                let text = str::from_utf8(&bytes).map_or_else(detected, Cow::Borrowed);
                self.add_sheet(&text, Some(&*url).filter(|url| !is_data(url)), seen, depth);
            }
            None => self.report.lose(LossKind::Formatting, "style sheets that are not beside the page"),
        }
    }

    fn set_up_page(&self, document: &mut Document) {
        let mut style = Inherited::default();
        // Word gives each section a rule. The first one counts.
        let page = compute(self.cascade.page.iter().rev(), &mut style, &mut document.styles);
        document.section.paper = page.paper;
        if page.margin.iter().any(Option::is_some) {
            let inch = Length::from_points(72.0);
            let [top, right, bottom, left] =
                page.margin.map(|margin| margin.map_or(inch, |margin| style.length(margin).max(Length::ZERO)));
            document.section.margins = Some(Sides { top, right, bottom, left });
        }
    }
}

pub(super) fn collapsed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn set_property(properties: &mut Properties, name: &str, value: &str) {
    if let Some(custom) = name.strip_prefix("custom:") {
        return properties.custom.push((custom.to_owned(), value.to_owned()));
    }
    let name = name.to_ascii_lowercase();
    let field = match name.trim_start_matches("dcterms.").trim_start_matches("dc.") {
        "title" => &mut properties.title,
        "creator" => &mut properties.author,
        "changedby" | "lastauthor" => &mut properties.editor,
        "publisher" => &mut properties.company,
        "rights" => &mut properties.copyright,
        "classification" => &mut properties.subject,
        "description" => &mut properties.comment,
        "keywords" => return properties.set_keywords(value),
        "created" | "date" | "creationtime" => return properties.created = Timestamp::parse(value),
        "modified" | "changed" | "modificationtime" => return properties.modified = Timestamp::parse(value),
        name => match crate::properties::text_mut(properties, name) {
            Some(field) => field,
            None => return,
        },
    };
    if field.is_empty() {
        value.clone_into(field);
    }
}
