//! URLs, and the pictures and style sheets behind them. Nothing is fetched.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD_INDIFFERENT;
use docarc_codec::Neighbours;
use docarc_model::Bytes;
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

pub(super) struct Resources<'a> {
    /// What relative URLs start from.
    pub(super) base: Option<String>,
    /// Whether the neighbours know files by URL, not by path.
    by_url: bool,
    neighbours: Option<&'a dyn Neighbours>,
    loaded: FxHashMap<String, Option<Bytes>>,
}

impl<'a> Resources<'a> {
    pub(super) fn new(page: &super::Page<'a>) -> Self {
        let (base, neighbours) = (page.url.map(str::to_owned), page.neighbours);
        Self { by_url: base.is_some(), base, neighbours, loaded: FxHashMap::default() }
    }

    pub(super) fn resolve(&self, url: &str) -> String {
        let url = url.trim();
        self.base.as_ref().map_or_else(|| url.to_owned(), |base| join(base, url))
    }

    /// The content at a resolved URL, if the URL holds it or it lies beside the page.
    pub(super) fn load(&mut self, url: &str) -> Option<Bytes> {
        if is_data(url) {
            return decode_data(url).map(Bytes::from);
        }
        let neighbours = self.neighbours?;
        let key = match self.by_url {
            true => url.split('#').next()?.to_owned(),
            false if has_scheme(url) || url.starts_with('/') => return None,
            false => without_dots(&decoded(url.split(['?', '#']).next()?).replace('\\', "/")),
        };
        self.loaded.entry(key).or_insert_with_key(|key| neighbours.read(key)).clone()
    }
}

pub(super) fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

pub(super) fn is_data(url: &str) -> bool {
    url.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

pub(super) fn is_remote(url: &str) -> bool {
    url.starts_with("//") || url.get(..4).is_some_and(|scheme| scheme.eq_ignore_ascii_case("http")) && has_scheme(url)
}

fn has_scheme(url: &str) -> bool {
    url.find([':', '/', '?', '#']).is_some_and(|at| at > 0 && url.as_bytes()[at] == b':')
}

fn decode_data(url: &str) -> Option<Vec<u8>> {
    let (header, content) = url.split_once(',')?;
    let mut bytes: Vec<u8> = percent_decode_str(content).collect();
    if !header.to_ascii_lowercase().ends_with("base64") {
        return Some(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace());
    STANDARD_NO_PAD_INDIFFERENT.decode(bytes).ok()
}

/// As much of a URL as serves as a base. Every link on a page repeats it, so its length needs a bound.
pub fn as_base(url: &str) -> &str {
    &url[..url.floor_char_boundary(2048)]
}

/// Resolves a reference against a URL or a relative path.
pub fn join(base: &str, reference: &str) -> String {
    if has_scheme(reference) || reference.starts_with('#') {
        return reference.to_owned();
    }
    let base = as_base(base).split(['?', '#']).next().unwrap_or(base);
    let host = base.find("//").map(|at| at + 2);
    let (origin, path) =
        base.split_at(host.map_or(0, |host| base[host..].find('/').map_or(base.len(), |at| host + at)));
    let (reference, query) = reference.split_at(reference.find(['?', '#']).unwrap_or(reference.len()));
    if reference.starts_with("//") {
        return format!("{}{reference}{query}", &base[..host.map_or(0, |host| host - 2)]);
    }
    let folder = path.rfind('/').map_or(if origin.is_empty() { "" } else { "/" }, |at| &path[..=at]);
    let path = match reference.as_bytes() {
        [] => path.to_owned(),
        [b'/', ..] => without_dots(reference),
        _ => without_dots(&format!("{folder}{reference}")),
    };
    format!("{origin}{path}{query}")
}

fn without_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match (segment, kept.as_slice()) {
            (".", _) | ("..", [""]) => {}
            ("..", [.., last]) if *last != ".." => drop(kept.pop()),
            _ => kept.push(segment),
        }
    }
    kept.join("/")
}

#[cfg(test)]
mod tests {
    #[test]
    fn references_resolve() {
        let join = |reference| super::join("https://example.org/a/b/page?q=/x", reference);
        assert_eq!(join("../c.png?v=1"), "https://example.org/a/c.png?v=1");
        assert_eq!(join("/../c"), "https://example.org/c");
        assert_eq!(join("//example.com/c"), "https://example.com/c");
        assert_eq!(super::join("css/main.css", "../../up.css"), "../up.css");
        assert_eq!(super::join(&format!("http://a/{}/", "b".repeat(9000)), "c"), "http://a/c");
    }
}
