//! Markdown means the HTML that it stands for, and may hold any other. So it is read as that page.

use docarc_codec::{ReadOptions, Report, Result, Source};
use docarc_html::Page;
use docarc_model::{Document, Properties};
use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, TagEnd};
use rustc_hash::FxHashMap;

use crate::front_matter;

const STYLE: &str = "td, th { border: .5pt solid #999; padding: 3pt 6pt } th { text-align: start }
    table { margin-bottom: 1em } code { white-space: pre-wrap }";

pub(crate) fn read(source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let decoded = docarc_codec::text::decode(source, None, options, report)?;
    let text = if decoded.text.contains('\r') {
        decoded.text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        decoded.text
    };
    let (properties, text) = front_matter::read(&text, report);
    let html = to_html(text);
    let mut page = Page::new(&html);
    (page.neighbours, page.default_style) = (source.neighbours.as_deref(), STYLE);
    let mut document = page.read(&options.limits, report)?;
    if properties != Properties::default() {
        document.properties = properties;
    }
    document.origin = Some(decoded.origin);
    Ok(document)
}

fn to_html(text: &str) -> String {
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES | Options::ENABLE_TASKLISTS;
    let mut events: Vec<_> = Parser::new_ext(text, options).collect();
    name_headings(&mut events);
    let mut numbers = FxHashMap::default();
    let mut number = |label: CowStr<'_>| {
        let next = numbers.len() + 1;
        *numbers.entry(label.to_lowercase()).or_insert(next)
    };
    let events = events.into_iter().map(|event| match event {
        Event::FootnoteReference(label) => {
            Event::InlineHtml(format!("<a role=doc-noteref href='#footnote-{0}'>{0}</a>", number(label)).into())
        }
        Event::Start(Tag::FootnoteDefinition(label)) => {
            Event::Html(format!("<aside id=footnote-{}>", number(label)).into())
        }
        Event::End(TagEnd::FootnoteDefinition) => Event::Html("</aside>".into()),
        Event::InlineHtml(tag) if swallows_text(&tag) => Event::Text(tag),
        other => other,
    });
    let mut html = String::from("<!DOCTYPE html><body>");
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

/// Tags that would take in the rest of the document. In a sentence, GitHub shows them as text.
fn swallows_text(tag: &str) -> bool {
    const NAMES: [&str; 11] = [
        "title",
        "textarea",
        "style",
        "xmp",
        "iframe",
        "noembed",
        "noframes",
        "script",
        "plaintext",
        "template",
        "select",
    ];
    let name = tag.trim_start_matches(['<', '/']).split(|letter: char| !letter.is_ascii_alphanumeric()).next();
    name.is_some_and(|name| NAMES.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

/// Gives headings the ids that GitHub does, so that links to them hold.
fn name_headings(events: &mut [Event<'_>]) {
    let (mut start, mut slug, mut uses) = (None, String::new(), FxHashMap::<String, usize>::default());
    for at in 0..events.len() {
        match &events[at] {
            Event::Start(Tag::Heading { .. }) => start = Some(at),
            Event::Text(text) | Event::Code(text) if start.is_some() => slug.extend(heading_id(text)),
            Event::End(TagEnd::Heading(_)) => {
                let earlier = *uses.entry(slug.clone()).and_modify(|count| *count += 1).or_default();
                if let Some(Event::Start(Tag::Heading { id, .. })) = start.take().map(|start| &mut events[start]) {
                    *id = Some(if earlier == 0 { slug.clone() } else { format!("{slug}-{earlier}") }.into());
                }
                slug.clear();
            }
            _ => {}
        }
    }
}

/// The id that GitHub makes of a heading's text.
pub(crate) fn heading_id(text: &str) -> impl Iterator<Item = char> {
    let kept = text.chars().filter(|&letter| letter.is_alphanumeric() || matches!(letter, ' ' | '-' | '_'));
    kept.map(|letter| if letter == ' ' { '-' } else { letter }).flat_map(char::to_lowercase)
}
