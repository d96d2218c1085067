//! Reads an input as textutil's flags ask.

use std::path::Path;

use docarc::model::{Document, Length};
use docarc::{Error, LossKind, Opened, ReadOptions, Registry, Result, Source};
use docarc_html::join_url;
use docarc_inspect::edit::{self, Change};

use super::Flags;
use crate::changes::{Changes, restyle};
use crate::input;

const USUAL_FONT: &str = "Helvetica";
const USUAL_SIZE: Length = Length::from_points(12.0);

pub(super) struct Reader<'a> {
    flags: &'a Flags,
    registry: &'a Registry,
    options: ReadOptions,
}

impl<'a> Reader<'a> {
    pub(super) fn new(flags: &'a Flags, registry: &'a Registry) -> Result<Self> {
        let mut options = ReadOptions::default();
        options.format = flags.format.as_deref().map(|name| registry.format(name)).transpose()?.map(|f| f.name.into());
        options.encoding = flags.input_encoding;
        Ok(Self { flags, registry, options })
    }

    pub(super) fn read(&self, path: &Path) -> Result<Opened> {
        self.read_source(input::load(path, &self.options.limits)?).map_err(|e| e.in_file(input::shown_name(path)))
    }

    fn read_source(&self, mut source: Source) -> Result<Opened> {
        if self.flags.no_load {
            self.drop_subresources(&mut source);
        } else if let Some(folder) = self.flags.base_url.as_deref().and_then(local_folder) {
            source.neighbours = Some(docarc_store::neighbours_in(Path::new(&folder), self.options.limits));
        }
        let mut opened = self.registry.read(&source, &self.options)?;
        let is_garbled = opened.report.losses().iter().any(|loss| loss.kind == LossKind::Characters);
        if let Some(encoding) = self.options.encoding.filter(|_| is_garbled && opened.format.name == "txt") {
            let hint = "leave out -inputencoding to have the encoding detected";
            return Err(Error::malformed(format!("the text is not {encoding}")).with_hint(hint));
        }
        if let (Some(base), "html" | "md") = (&self.flags.base_url, opened.format.name) {
            resolve_urls(&mut opened.document, base);
        }
        Ok(opened)
    }

    fn drop_subresources(&self, source: &mut Source) {
        source.neighbours = None;
        if self.options.format.as_deref().or_else(|| Some(self.registry.detect(source)?.name)) != Some("webarchive") {
            return;
        }
        for key in ["/WebSubresources", "/WebSubframeArchives"] {
            let options = docarc_inspect::Options { raw: true, limits: self.options.limits };
            // An archive need not have the key.
            if let Ok(bytes) = edit::apply(source, &docarc_inspect::Path::parse(key), Change::Remove, &options) {
                source.bytes = bytes.into();
            }
        }
    }

    /// The document with the fonts and sizes that were asked for.
    pub(super) fn styled(&self, mut opened: Opened, is_wanted: bool) -> Opened {
        if !is_wanted {
            return opened;
        }
        let Changes { font, font_size, .. } = &self.flags.changes;
        let (font, font_size) = (font.clone().or(Some(USUAL_FONT.into())), font_size.or(Some(USUAL_SIZE)));
        Changes { font, font_size, ..Changes::default() }.style_plain_text(&mut opened);
        if let Some(factor) = self.flags.size_factor {
            restyle(&mut opened.document, |style| style.size = Some(style.size.unwrap_or(USUAL_SIZE).scaled(factor)));
        }
        opened
    }
}

/// The folder that relative URLs start from, if the base is on this machine.
fn local_folder(base: &str) -> Option<String> {
    let path = base.strip_prefix("file://localhost").or(base.strip_prefix("file://")).unwrap_or(base);
    let folder = path.get(..=path.rfind('/').filter(|_| path.starts_with('/'))?)?;
    Some(percent_encoding::percent_decode_str(folder).decode_utf8_lossy().into_owned())
}

fn resolve_urls(document: &mut Document, base: &str) {
    let links: Vec<_> = document.styles.chars().filter_map(|style| style.link).collect();
    let resolve = |link| {
        let url = join_url(base, &document.styles[link]);
        (link, document.styles.intern_name(&url))
    };
    let resolved: std::collections::HashMap<_, _> = links.into_iter().map(resolve).collect();
    restyle(document, |style| style.link = style.link.and_then(|link| resolved.get(&link).copied()));
    document.attachments.iter_mut().flat_map(|file| &mut file.url).for_each(|url| *url = join_url(base, url));
}
