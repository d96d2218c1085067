//! One self-contained page with the tree, a search and previews.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_codec::Result;
use docarc_picture as picture;

use super::line::{self, Role};
use crate::graph::{Id, Value};
use crate::view::{Event, Mention, View};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// Nothing is fetched, and previews run no script: their frames are sandboxed.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const OPEN_DEPTH: usize = 2;

impl View<'_> {
    /// The values as a page. `styled_text` gives the HTML that a value looks like, if it is styled text.
    pub fn html(&self, title: &str, styled_text: &dyn Fn(Id) -> Option<String>) -> Result<String> {
        let mut page = Page { view: self, styled_text, out: String::new() };
        page.head(title);
        self.walk(self.top(), |event| page.visit(event))?;
        for (number, &section) in self.sections.iter().enumerate() {
            let _ = write!(page.out, "<h2>@{number}</h2>");
            self.walk(section, |event| page.visit(event))?;
        }
        page.out.extend(["</main>\n<script>\n", SCRIPT, "</script>\n</html>\n"]);
        Ok(page.out)
    }
}

struct Page<'a> {
    view: &'a View<'a>,
    styled_text: &'a dyn Fn(Id) -> Option<String>,
    out: String,
}

impl Page<'_> {
    fn text(&mut self, text: &str) {
        text.chars().for_each(|character| match character {
            '<' => self.out.push_str("&lt;"),
            '>' => self.out.push_str("&gt;"),
            '&' => self.out.push_str("&amp;"),
            '"' => self.out.push_str("&quot;"),
            _ => self.out.push(character),
        });
    }

    fn element(&mut self, start_tag: &str, text: &str, end_tag: &str) {
        self.out.push_str(start_tag);
        self.text(text);
        self.out.push_str(end_tag);
    }

    fn head(&mut self, title: &str) {
        let _ = write!(
            self.out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n{STYLE}</style>\n"
        );
        self.element("<title>", title, "</title>\n");
        self.element("<header><h1>", title, "</h1>");
        self.element("<span class=\"note\">", self.view.graph.format(), "</span>\n");
        self.out.push_str(
            "<input id=\"search\" type=\"search\" placeholder=\"Search (Enter for the next)\" aria-label=\"Search\">\n\
             <output id=\"count\"></output>\n\
             <button id=\"expand\">Expand all</button> <button id=\"collapse\">Collapse all</button></header>\n",
        );
        for damage in self.view.graph.damage() {
            self.element("<p class=\"damage\">Damaged: ", &damage.to_string(), "</p>\n");
        }
        self.out.push_str("<main>\n");
    }

    fn visit(&mut self, event: Event) -> Result<bool> {
        let Event::Value { parent, edge, position, depth, mention, .. } = event else {
            self.out.push_str("</details>\n");
            return Ok(true);
        };
        let (graph, id) = (self.view.graph, edge.value);
        let is_home = depth == 0 || (mention != Mention::Pointer && self.view.home(id) == Some((parent, position)));
        let anchor = if is_home { format!(" id=\"v{}\"", id.index()) } else { String::new() };
        if mention == Mention::Open {
            let is_open = depth < OPEN_DEPTH && graph.summary(id).is_none();
            let _ = write!(self.out, "<details{}><summary{anchor}>", if is_open { " open" } else { "" });
        } else {
            let _ = write!(self.out, "<div{anchor}>");
        }
        if depth > 0 {
            self.element("<span class=\"key\">", &line::label(graph.name(edge.key), position), "</span>: ");
        }
        self.line(id, mention);
        if mention == Mention::Open {
            self.out.push_str("</summary>");
        }
        if mention != Mention::Pointer {
            self.preview(id);
        }
        self.out.push_str(if mention == Mention::Open { "\n" } else { "</div>\n" });
        graph.check_output(self.out.len() / 2).map(|()| true)
    }

    fn line(&mut self, id: Id, mention: Mention) {
        let graph = self.view.graph;
        let pieces = if mention == Mention::Pointer {
            line::short_pieces(graph, id)
        } else {
            line::pieces(graph, id, usize::MAX)
        };
        for (role, text) in pieces {
            let start_tag = match role {
                Role::Class => "<span class=\"class\">",
                Role::Text => "<span class=\"text\">",
                Role::Number => "<span class=\"number\">",
                Role::Key | Role::Note | Role::Pointer => "<span class=\"note\">",
            };
            self.element(start_tag, &text, "</span> ");
        }
        if let Some([red, green, blue, alpha]) =
            graph.base_class(id).filter(|&base| base == "NSColor").and_then(|_| graph.color(id))
        {
            let [red, green, blue] = [red, green, blue].map(|part| (part * 255.0).round());
            let _ = write!(self.out, "<i style=\"background:rgba({red},{green},{blue},{alpha})\"></i> ");
        }
        match mention {
            Mention::Pointer => self.element(&format!("<a href=\"#v{}\">→ ", id.index()), &self.view.path(id), "</a>"),
            Mention::Cut => self.out.push('…'),
            Mention::Open | Mention::Plain => {}
        }
    }

    fn preview(&mut self, id: Id) {
        if let Some(html) = (self.styled_text)(id) {
            self.element("<iframe sandbox loading=\"lazy\" title=\"Styled text\" srcdoc=\"", &html, "\"></iframe>");
        }
        let Value::Data(bytes) = self.view.graph.value(id) else { return };
        let media_type = picture::media_type(bytes, "");
        let (media_type, converted) = match picture::WEB_TYPES.contains(&media_type) {
            true => (media_type, None),
            false
                if media_type.starts_with("image/")
                    && let Some(png) = picture::to_png(bytes) =>
            {
                (picture::PNG, Some(png))
            }
            false => return,
        };
        let _ = write!(self.out, "<img alt=\"Preview\" src=\"data:{media_type};base64,");
        STANDARD.encode_string(converted.as_deref().unwrap_or(bytes), &mut self.out);
        self.out.push_str("\">");
    }
}
