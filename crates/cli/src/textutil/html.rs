//! `-excludedelements` and `-prefixspaces`.
//!
//! They rework docarc's own HTML, in which every `<` starts a tag, every `>` ends one, and elements are closed.

use docarc::model::Document;
use docarc::{Choice, Error, Format, Output, Report, Result, WriteOptions, Writer};
use docarc_codec::text::{TextSink, output_encoding};

use super::Flags;

/// Their content is indented.
const CONTAINERS: &str = "head style header footer section blockquote ul ol li table thead tbody tr td th";
/// Without them, their text would run into the next line's.
const LINES: &str = "p h1 h2 h3 h4 h5 h6 li tr pre";
/// Their content is no text of the document.
const HIDDEN: &str = "head style title";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// HTML with a writer that follows the flags.
pub(super) fn format(flags: &Flags) -> Format {
    let layout = Layout { excluded: flags.excluded.clone(), indent: flags.indent.unwrap_or(2).into() };
    docarc_html::FORMAT.with_writer(Box::leak(Box::new(layout)))
}

struct Layout {
    excluded: Vec<String>,
    indent: usize,
}

impl Writer for Layout {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let (encoding, mut options) = (output_encoding(document, options), options.clone());
        let mut bytes = Vec::new();
        let mut page = match output.name() {
            Some(name) => Output::named(&mut bytes, name),
            None => Output::stream(&mut bytes),
        };
        let writer = docarc_html::FORMAT.writer.ok_or_else(|| Error::unsupported("HTML cannot be written"))?;
        options.line_end = Choice::Use(docarc::encoding::LineEnd::Lf);
        writer.write(document, &options, &mut page, report)?;
        if !self.excludes("img") {
            page.into_files().into_iter().for_each(|(path, content)| output.add_file(path, content));
        }
        let unmarked = bytes.strip_prefix(encoding.mark()).unwrap_or(&bytes);
        options.bom = Choice::Use(unmarked.len() < bytes.len());
        let mut sink = TextSink::new(document, &options, output)?;
        sink.write(&self.rework(&encoding.decode_lossy(unmarked)))?;
        sink.finish(report)
    }
}

impl Layout {
    fn excludes(&self, name: &str) -> bool {
        self.excluded.iter().any(|excluded| excluded == name)
    }

    /// The element that stands for this one, if any.
    fn allowed<'a>(&self, name: &'a str) -> Option<&'a str> {
        let stand_in = match name {
            "strong" => "b",
            "em" => "i",
            "s" => "strike",
            "th" => "td",
            _ => name,
        };
        let is_orphan = self.excludes("table") && is_among("colgroup col thead tbody tr td th", name);
        [name, stand_in].into_iter().find(|name| !is_orphan && !self.excludes(name))
    }

    fn rework(&self, html: &str) -> String {
        let mut page = Page { indent: self.indent, ..Page::default() };
        let mut skipped = None;
        for piece in html.split('<').skip(1) {
            let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
            let (slash, rest) = tag.split_at(usize::from(tag.starts_with('/')));
            let (name, attributes) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
            let is_end = !slash.is_empty();
            match (skipped, self.allowed(if name == "!DOCTYPE" { "doctype" } else { name })) {
                (Some(open), _) => skipped = Some(open).filter(|&open| open != name),
                (None, Some("doctype")) => page.text.extend(["<", tag, ">"]),
                (None, Some(name)) => page.push_tag(slash, name, attributes),
                (None, None) if is_among(HIDDEN, name) => skipped = Some(name),
                (None, None) if is_end && is_among(LINES, name) && !self.excludes("br") => page.push("<br>"),
                (None, None) if is_end && is_among("td th", name) => page.push(" "),
                (None, None) => {}
            }
            if skipped.is_none() {
                text.split_inclusive('\n').for_each(|line| page.push(line));
            }
        }
        page.text
    }
}

#[derive(Default)]
struct Page {
    text: String,
    indent: usize,
    depth: usize,
    is_preformatted: bool,
}

impl Page {
    fn push_tag(&mut self, slash: &str, name: &str, attributes: &str) {
        let (is_start, step) = (slash.is_empty(), usize::from(is_among(CONTAINERS, name)));
        self.depth = self.depth.saturating_sub(if is_start { 0 } else { step });
        self.push("<");
        self.text.extend([slash, name, attributes, ">"]);
        self.depth += if is_start { step } else { 0 };
        if name == "pre" {
            self.is_preformatted = is_start;
        }
    }

    fn push(&mut self, text: &str) {
        if !self.is_preformatted && (self.text.is_empty() || self.text.ends_with('\n')) {
            if text == "\n" {
                return;
            }
            self.text.extend(std::iter::repeat_n(' ', self.depth * self.indent));
        }
        self.text += text;
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    fn reworked(excluded: &[&str], html: &str) -> String {
        Layout { excluded: excluded.iter().map(|&name| name.into()).collect(), indent: 1 }.rework(html)
    }

    #[test]
    fn blocks_are_indented_but_not_code() {
        let html = "<ul>\n<li><pre>a\n\nb\n</pre>\n<p>c</p>\n</li>\n</ul>\n";
        assert_eq!(reworked(&[], html), "<ul>\n <li><pre>a\n\nb\n</pre>\n  <p>c</p>\n </li>\n</ul>\n");
    }

    #[test]
    fn excluded_elements_leave_their_text() {
        let html =
            "<!DOCTYPE html>\n<head>\n<title>t</title>\n</head>\n<p id=\"a\"><strong>a</strong> <em>&lt;</em></p>\n";
        assert_eq!(reworked(&["doctype", "head", "p", "strong", "em", "i"], html), "<b>a</b> &lt;<br>\n");
    }
}
