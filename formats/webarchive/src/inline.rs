//! The archived page itself as one file, with its resources in `data:` URLs and without its scripts.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_codec::{Error, LossKind, ReadOptions, Report, Result, Source};
use docarc_html::{as_base, join_url};
use docarc_kit::links::is_script;

use crate::archive::{Archive, Frames, Resource};
use crate::markup::{self, Filter, Tag};
use crate::plists;

/// The policy keeps a browser from fetching what the archive lacks.
const HEAD: &str = "<meta charset=\"utf-8\"><meta http-equiv=\"Content-Security-Policy\" \
    content=\"default-src data:; style-src data: 'unsafe-inline'; script-src 'none'; object-src 'none'\">\n";
const MOST_IMPORT_DEPTH: usize = 8;

/// A web archive's page with its own markup and style sheets, as one HTML file in UTF-8.
pub fn inline_page(source: &Source, options: &ReadOptions, report: &mut Report) -> Result<String> {
    let list = plists::open(&source.bytes, &options.limits, report)?;
    // A page can name one resource any number of times.
    let most = (source.bytes.len() as u64 * 64 + (32 << 20)).min(options.limits.inflated_bytes);
    let mut room = Some(most);
    let page = inline(&Archive::open(&list, report)?, options, &mut room, report)?;
    room.map(|_| page).ok_or_else(|| Error::over_limit("the size of the inlined resources in bytes", most))
}

fn inline(archive: &Archive<'_>, options: &ReadOptions, room: &mut Option<u64>, report: &mut Report) -> Result<String> {
    let (main, frames) = (&archive.main, Frames::of(archive));
    let mut inliner =
        Inliner { archive, base: as_base(main.url).to_owned(), frames, options, room, report, failure: None };
    let mut page = HEAD.to_owned();
    if main.is_page() {
        let (doctype, rest) = markup::rewrite(&main.text(options, inliner.report)?, &mut inliner)?;
        page = doctype + HEAD + &rest;
    } else if main.is_text() {
        page.push_str("<pre>\n");
        markup::escape(&main.text(options, inliner.report)?, &mut page);
        page.push_str("</pre>\n");
    } else if main.media_type.starts_with("image/") {
        page.extend(["<img alt=\"\" src=\"", &inliner.embed(main), "\">\n"]);
    } else {
        let url = inliner.data_url("application/octet-stream", main.data);
        page.extend(["<a download href=\"", &url, "\">The archived file</a>\n"]);
    }
    let Inliner { frames, failure, report, .. } = inliner;
    report.lose_many(LossKind::Object, "frames that the page does not show", frames.unclaimed().count() as u64);
    failure.map_or(Ok(page), Err)
}

struct Inliner<'a> {
    archive: &'a Archive<'a>,
    base: String,
    frames: Frames<'a>,
    options: &'a ReadOptions,
    /// How many more bytes may be inlined. `None` once there were too many.
    room: &'a mut Option<u64>,
    report: &'a mut Report,
    failure: Option<Error>,
}

impl Filter for Inliner<'_> {
    fn tag(&mut self, mut tag: Tag, out: &mut String) {
        let starts = u64::from(!tag.is_end);
        match tag.name.as_str() {
            "script" => self.report.lose_many(LossKind::Object, "scripts", starts),
            "object" | "embed" | "applet" => self.report.lose_many(LossKind::Object, "plug-ins", starts),
            // These can turn a link into a script.
            "set" | "animate" => self.report.lose_many(LossKind::Object, "animations", starts),
            "base" => {
                let base = tag.get("href").map(|href| join_url(self.archive.main.url, href.trim()));
                if let Some(base) = base.filter(|base| base.len() <= 2048) {
                    self.base = base;
                }
            }
            "link" => self.link(&tag, out),
            "meta" if tag.get("name").is_none() || tag.get("http-equiv").or(tag.get("charset")).is_some() => {}
            "noscript" | "param" => {}
            _ => {
                self.attributes(&mut tag);
                tag.write(out);
            }
        }
    }

    fn style_sheet(&mut self, css: String) -> String {
        self.css(&css, &self.base.clone(), 0)
    }
}

impl Inliner<'_> {
    fn link(&mut self, tag: &Tag, out: &mut String) {
        let is = |kind: &str| tag.get("rel").unwrap_or("").split(' ').any(|word| word.eq_ignore_ascii_case(kind));
        let Some(href) = tag.get("href").filter(|_| is("stylesheet") && !is("alternate")) else { return };
        if let Some(css) = self.imported(&join_url(&self.base, href.trim()), 0) {
            out.push_str("<style media=\"");
            markup::escape(tag.get("media").unwrap_or("all"), out);
            out.extend(["\">", &markup::escape_style_sheet(&css), "</style>"]);
        }
    }

    fn attributes(&mut self, tag: &mut Tag) {
        let is_frame = matches!(tag.name.as_str(), "frame" | "iframe") && !tag.is_end;
        let frame = if is_frame { self.frame(tag) } else { None };
        let chosen = self.archived_candidate(tag);
        let base = self.base.clone();
        for (name, value) in std::mem::take(&mut tag.attributes) {
            let is_link = matches!(name.as_str(), "href" | "xlink:href" | "action" | "formaction" | "cite");
            let value = match name.as_str() {
                "src" if is_frame || chosen.is_some() => continue,
                "srcset" | "srcdoc" | "ping" | "manifest" => continue,
                "style" => self.css(&value, &base, 0),
                "src" | "poster" | "background" => self.resource(&base, &value),
                _ if is_link && tag.name == "image" => self.resource(&base, &value),
                _ if name.starts_with("on") || is_link && (is_script(&value) || is_script(&base)) => {
                    self.report.lose(LossKind::Object, "scripts");
                    continue;
                }
                _ if is_link => self.link_target(&value),
                _ => value,
            };
            tag.attributes.push((name, value));
        }
        tag.attributes.extend(frame.or(chosen).map(|url| ("src".to_owned(), url)));
    }

    fn link_target(&self, href: &str) -> String {
        let url = join_url(&self.base, href.trim());
        let own = as_base(self.archive.main.url).split('#').next().unwrap_or_default();
        url.strip_prefix(own).filter(|rest| rest.starts_with('#')).map_or_else(|| url.clone(), str::to_owned)
    }

    /// A browser loads only one of a picture's sizes, so the archive may lack the one in `src`.
    fn archived_candidate(&mut self, tag: &Tag) -> Option<String> {
        let archive = self.archive;
        let find = |url: &str| archive.resource(&join_url(&self.base, url.trim_matches(',')));
        let candidates = tag.get("srcset").filter(|_| tag.name == "img" && tag.get("src").and_then(find).is_none())?;
        let found = candidates.split_ascii_whitespace().find_map(find)?;
        Some(self.embed(found))
    }

    fn frame(&mut self, tag: &Tag) -> Option<String> {
        let url = join_url(&self.base, tag.get("src").unwrap_or("about:blank").trim());
        let Some(frame) = self.frames.claim(tag.get("name"), &url) else {
            self.report.lose(LossKind::Object, "frames that the archive lacks");
            return None;
        };
        self.spend(frame.main.data.len())?;
        let page = inline(frame, self.options, self.room, self.report).map_err(|error| self.failure = Some(error));
        Some(self.data_url("text/html", page.ok()?.as_bytes()))
    }

    /// The URL under which the page finds a picture, font or sound.
    fn resource(&mut self, base: &str, reference: &str) -> String {
        let (archive, url) = (self.archive, join_url(base, reference.trim()));
        let is_held = |kind: &str| url.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind));
        if url.starts_with('#') || is_held("data:") && !is_held("data:text/") {
            return url;
        }
        if let Some(resource) = archive.resource(&url) {
            return self.embed(resource);
        }
        self.report.lose(LossKind::Attachment, "pictures and fonts that the archive lacks");
        if is_script(&url) { String::new() } else { url }
    }

    fn embed(&mut self, resource: &Resource<'_>) -> String {
        // The archive's own media type could make a browser run the content.
        self.data_url(docarc_picture::media_type(resource.data, resource.url), resource.data)
    }

    fn data_url(&mut self, media_type: &str, data: &[u8]) -> String {
        let mut url = format!("data:{media_type};base64,");
        if self.spend(data.len()).is_some() {
            STANDARD.encode_string(data, &mut url);
        }
        url
    }

    fn spend(&mut self, bytes: usize) -> Option<u64> {
        *self.room = self.room.and_then(|room| room.checked_sub(bytes as u64));
        *self.room
    }

    fn imported(&mut self, url: &str, depth: usize) -> Option<String> {
        let Some(sheet) = self.archive.resource(url).filter(|_| depth < MOST_IMPORT_DEPTH) else {
            self.report.lose(LossKind::Formatting, "style sheets that the archive lacks");
            return None;
        };
        self.spend(sheet.data.len())?;
        Some(self.css(&sheet.style_sheet(), url, depth + 1))
    }

    /// Replaces the URLs in a style sheet.
    fn css(&mut self, css: &str, base: &str, depth: usize) -> String {
        let (mut out, mut rest, mut imports) = (String::new(), css, false);
        while let Some(first) = rest.chars().next() {
            let starts = |word: &str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
            let (length, url) = match first {
                '/' if starts("/*") => (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), None),
                '"' | '\'' => (quoted(rest).1, imports.then(|| quoted(rest).0)),
                'u' | 'U' if starts("url(") => url_function(rest),
                _ => (first.len_utf8(), None),
            };
            imports = (imports || starts("@import")) && first != ';';
            match url {
                Some(url) => {
                    let url = if std::mem::take(&mut imports) {
                        let sheet = self.imported(&join_url(base, url), depth).unwrap_or_default();
                        self.data_url("text/css;charset=utf-8", sheet.as_bytes())
                    } else {
                        self.resource(base, url)
                    };
                    out.extend(["url(\"", &url.replace('"', "%22"), "\")"]);
                }
                None => out.push_str(&rest[..length]),
            }
            rest = &rest[length..];
        }
        out
    }
}

/// The content of the string that starts a text, and the string's length.
fn quoted(text: &str) -> (&str, usize) {
    let (quote, mut escaped) = (text.as_bytes()[0], false);
    let end = text.bytes().skip(1).position(|byte| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        escaped = byte == b'\\' && !was_escaped;
        !was_escaped && (byte == quote || byte == b'\n')
    });
    end.map_or((&text[1..], text.len()), |end| (&text[1..=end], end + 2))
}

/// The length of the `url(…)` that starts a text, and its URL.
fn url_function(text: &str) -> (usize, Option<&str>) {
    let inner = text[4..].trim_start();
    let (url, skipped) = if inner.starts_with(['"', '\'']) { quoted(inner) } else { ("", 0) };
    let Some(end) = inner[skipped..].find(')') else { return (text.len(), None) };
    (text.len() - inner.len() + skipped + end + 1, Some(if skipped == 0 { inner[..end].trim() } else { url }))
}
