//! Builds well-formed XML in UTF-8.

use docarc_codec::{LossKind, Report};

/// XML under construction. An element that gets no content is written as an empty-element tag.
#[derive(Debug, Default)]
pub struct XmlWriter {
    text: String,
    open: Vec<&'static str>,
    in_start_tag: bool,
    dropped: u64,
}

impl XmlWriter {
    /// A file that starts with the XML declaration. `default` gives a fragment without one.
    pub fn document() -> Self {
        Self { text: "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n".to_owned(), ..Self::default() }
    }

    /// Starts an element. Its attributes follow, then its content.
    #[inline]
    pub fn open(&mut self, name: &'static str) -> &mut Self {
        self.end_start_tag();
        self.text.push('<');
        self.text.push_str(name);
        self.open.push(name);
        self.in_start_tag = true;
        self
    }

    /// Adds an attribute to the element that was just started.
    #[inline]
    pub fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        debug_assert!(self.in_start_tag, "the attribute {name} follows content");
        self.text.extend([" ", name, "=\""]);
        self.escape(value, true);
        self.text.push('"');
        self
    }

    /// Adds an attribute that is a whole number.
    pub fn number(&mut self, name: &str, value: impl itoa::Integer) -> &mut Self {
        self.attribute(name, itoa::Buffer::new().format(value))
    }

    /// Adds an attribute if there is a value.
    pub fn optional(&mut self, name: &str, value: Option<impl AsRef<str>>) -> &mut Self {
        if let Some(value) = value { self.attribute(name, value.as_ref()) } else { self }
    }

    /// Ends the innermost open element.
    #[inline]
    pub fn close(&mut self) -> &mut Self {
        match (self.open.pop(), std::mem::take(&mut self.in_start_tag)) {
            (Some(_), true) => self.text.push_str("/>"),
            (Some(name), false) => self.text.extend(["</", name, ">"]),
            (None, _) => {}
        }
        self
    }

    /// A whole element with these attributes and no content.
    pub fn empty(&mut self, name: &'static str, attributes: &[(&str, &str)]) -> &mut Self {
        self.open_with(name, attributes).close()
    }

    /// Starts an element with these attributes.
    pub fn open_with(&mut self, name: &'static str, attributes: &[(&str, &str)]) -> &mut Self {
        attributes.iter().fold(self.open(name), |xml, (name, value)| xml.attribute(name, value))
    }

    /// Adds characters. Those that XML cannot hold are dropped and counted.
    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.end_start_tag();
        self.escape(text, false);
        self
    }

    /// Adds content that is already XML.
    #[inline]
    pub fn raw(&mut self, markup: &str) -> &mut Self {
        if !markup.is_empty() {
            self.end_start_tag();
            self.text.push_str(markup);
        }
        self
    }

    /// How many bytes are waiting.
    pub fn pending(&self) -> usize {
        self.text.len()
    }

    /// Hands on what has been written so far, and forgets it.
    pub fn drain<T>(&mut self, take: impl FnOnce(&[u8]) -> T) -> T {
        let result = take(self.text.as_bytes());
        self.text.clear();
        result
    }

    /// Ends all open elements, reports the dropped characters, and gives what has not been drained.
    pub fn finish(mut self, report: &mut Report) -> String {
        while !self.open.is_empty() {
            self.close();
        }
        report.lose_many(LossKind::Characters, "control characters, which XML cannot hold", self.dropped);
        self.text
    }

    #[inline]
    fn end_start_tag(&mut self) {
        if std::mem::take(&mut self.in_start_tag) {
            self.text.push('>');
        }
    }

    fn escape(&mut self, text: &str, in_attribute: bool) {
        // EF begins U+FFFE and U+FFFF. There is no early exit, so that the check is vectorised.
        let needs_care = |byte: u8| (byte < b' ') | matches!(byte, b'<' | b'>' | b'&' | b'"' | 0xef);
        if !text.bytes().fold(false, |any, byte| any | needs_care(byte)) {
            return self.text.push_str(text);
        }
        for character in text.chars() {
            match character {
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '&' => self.text.push_str("&amp;"),
                '\r' => self.text.push_str("&#13;"),
                '"' if in_attribute => self.text.push_str("&quot;"),
                '\n' if in_attribute => self.text.push_str("&#10;"),
                '\t' if in_attribute => self.text.push_str("&#9;"),
                '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => self.dropped += 1,
                _ => self.text.push(character),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let (mut xml, mut report) = (XmlWriter::default(), Report::new());
        xml.open("a").attribute("v", "\"\n<").empty("b", &[]).text("]]>&\u{1b}\"");
        assert_eq!(xml.finish(&mut report), "<a v=\"&quot;&#10;&lt;\"><b/>]]&gt;&amp;\"</a>");
        assert_eq!(report.count(LossKind::Characters), 1);
    }
}
