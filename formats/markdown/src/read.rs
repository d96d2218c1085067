//! Markdown means the HTML that it stands for, and may hold any other. So it is read as that page.

use std::borrow::Cow;
use std::collections::VecDeque;

use docarc_codec::{Limits, ReadOptions, Report, Result, Source};
use docarc_html::Page;
use docarc_model::{Document, Properties};
use pulldown_cmark::{CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};
use rustc_hash::FxHashMap;

use crate::{front_matter, nesting};

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_TASKLISTS);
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
    nesting::check(text, EXTENSIONS, &options.limits)?;
    let html = to_html(text, &options.limits)?;
    let mut page = Page::new(&html);
    (page.neighbours, page.default_style) = (source.neighbours.as_deref(), STYLE);
    let mut document = page.read(&options.limits, report)?;
    if properties != Properties::default() {
        document.properties = properties;
    }
    document.origin = Some(decoded.origin);
    Ok(document)
}

/// The parser stops resolving references once their targets add up to the text's length, which a picture that is
/// embedded once and shown twice can do. A blank first line gives it more room.
fn to_html(text: &str, limits: &Limits) -> Result<String> {
    const LEAST_ROOM: usize = 100_000;
    let mut padded = Cow::Borrowed(text);
    loop {
        let (html, resolved) = render(&padded);
        if resolved < padded.len().max(LEAST_ROOM) {
            return Ok(html);
        }
        limits.check_expansion(resolved as u64 / 16)?;
        padded = [&" ".repeat(resolved * 3), "\n", text].concat().into();
    }
}

/// The page, and how many bytes of targets and titles the references stood for.
fn render(text: &str) -> (String, usize) {
    let mut resolved = 0;
    let events = with_heading_ids(Parser::new_ext(text, EXTENSIONS)).inspect(|event| {
        if let Event::Start(
            Tag::Link { link_type, dest_url, title, .. } | Tag::Image { link_type, dest_url, title, .. },
        ) = event
            && matches!(link_type, LinkType::Reference | LinkType::Collapsed | LinkType::Shortcut)
        {
            resolved += dest_url.len() + title.len();
        }
    });
    let mut numbers = FxHashMap::default();
    let mut number = |label: CowStr<'_>| {
        let next = numbers.len() + 1;
        *numbers.entry(label.to_lowercase()).or_insert(next)
    };
    let events = events.map(|event| match event {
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
    (html, resolved)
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
fn with_heading_ids<'a>(mut events: impl Iterator<Item = Event<'a>>) -> impl Iterator<Item = Event<'a>> {
    let (mut held, mut uses) = (VecDeque::new(), FxHashMap::<String, usize>::default());
    std::iter::from_fn(move || {
        let mut event = held.pop_front().or_else(|| events.next())?;
        if let Event::Start(Tag::Heading { id, .. }) = &mut event {
            let mut slug = String::new();
            while !matches!(held.back(), Some(Event::End(TagEnd::Heading(_)))) {
                if let Event::Text(text) | Event::Code(text) = held.push_back_mut(events.next()?) {
                    slug.extend(heading_id(text));
                }
            }
            let earlier = *uses.entry(slug.clone()).and_modify(|count| *count += 1).or_default();
            *id = Some(if earlier == 0 { slug } else { format!("{slug}-{earlier}") }.into());
        }
        Some(event)
    })
}

/// The id that GitHub makes of a heading's text.
pub(crate) fn heading_id(text: &str) -> impl Iterator<Item = char> {
    let kept = text.chars().filter(|&letter| letter.is_alphanumeric() || matches!(letter, ' ' | '-' | '_'));
    kept.map(|letter| if letter == ' ' { '-' } else { letter }).flat_map(char::to_lowercase)
}
