//! Named styles for writers. The model keeps only the names, so each style is defined by its commonest use.

use std::collections::BTreeMap;

use docarc_model::{
    Blocks, CharStyle, CharStyleId, Document, Length, NameId, ParagraphStyle, ParagraphStyleId, Script, Styles,
};
use rustc_hash::FxHashMap;

/// A paragraph style to define.
#[derive(Clone, Debug)]
pub struct NamedStyle {
    /// Unique in any case. Headings without a name of their own are `Heading 1` and so on.
    pub name: String,
    /// Its paragraph formatting, without list membership.
    pub paragraph: ParagraphStyle,
    /// Its character formatting, without links and the like.
    pub chars: CharStyle,
}

impl NamedStyle {
    /// Its name in RTF and DOCX. Word knows its own headings only as `heading 1` and so on.
    pub fn name_in_word(&self) -> String {
        self.name.strip_prefix("Heading ").map_or_else(|| self.name.clone(), |level| format!("heading {level}"))
    }
}

/// The named styles that a document uses.
#[derive(Clone, Debug)]
pub struct StyleSheet {
    /// The paragraph styles. The first is always `Normal`.
    pub styles: Vec<NamedStyle>,
    /// The character styles' names, each with its commonest formatting.
    /// Links and code that have no style of their own get `Hyperlink` and `Source Text`.
    pub char_styles: Vec<(String, CharStyle)>,
    by_char_name: FxHashMap<CharName, usize>,
    by_paragraph_style: Vec<usize>,
}

impl StyleSheet {
    /// Derives the styles from all the document's stories.
    pub fn derive(document: &Document) -> Self {
        let styles = &document.styles;
        let (names, by_paragraph_style) = name_styles(styles);
        let mut paragraph_votes = vec![Votes::default(); names.len()];
        let mut char_votes = vec![Votes::default(); names.len()];
        let mut char_name_votes: BTreeMap<CharName, Votes> = BTreeMap::new();
        for paragraph in document.stories().flat_map(|story| Blocks::new(story).paragraphs()) {
            let named = by_paragraph_style[paragraph.style.index()];
            if styles[paragraph.style].list.is_none() || named != 0 {
                paragraph_votes[named].add(paragraph.style.index(), paragraph.text().len() + 1);
            }
            char_votes[named].add(paragraph.mark_style.index(), 0);
            for span in paragraph.spans() {
                match CharName::of(&styles[span.style]) {
                    Some(name) => char_name_votes.entry(name).or_default(),
                    None => &mut char_votes[named],
                }
                .add(span.style.index(), span.text.len());
            }
        }
        let chars = |votes: &Votes| styles[CharStyleId::from_index(votes.winner())];
        let define = |(index, name): (usize, String)| NamedStyle {
            name,
            paragraph: inheritable_paragraph(styles[ParagraphStyleId::from_index(paragraph_votes[index].winner())]),
            chars: inheritable_chars(chars(&char_votes[index])),
        };
        let (mut char_styles, mut by_char_name, mut positions) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for (&name, votes) in &char_name_votes {
            let position = positions.entry(name.text(styles).to_lowercase()).or_insert_with(|| {
                char_styles.push((name.text(styles).to_owned(), chars(votes)));
                char_styles.len() - 1
            });
            by_char_name.insert(name, *position);
        }
        Self {
            styles: names.into_iter().enumerate().map(define).collect(),
            char_styles,
            by_char_name,
            by_paragraph_style,
        }
    }

    /// The position in `char_styles` of a run's named style, if it has one.
    pub fn char_index_of(&self, style: &CharStyle) -> Option<usize> {
        self.by_char_name.get(&CharName::of(style)?).copied()
    }

    /// The position in `styles` of a paragraph's named style.
    pub fn index_of(&self, style: ParagraphStyleId) -> usize {
        self.by_paragraph_style[style.index()]
    }

    /// A paragraph's named style.
    pub fn style_of(&self, style: ParagraphStyleId) -> &NamedStyle {
        &self.styles[self.index_of(style)]
    }
}

/// The names, and which of them each paragraph style has.
fn name_styles(styles: &Styles) -> (Vec<String>, Vec<usize>) {
    let mut names = vec!["Normal".to_owned()];
    let mut positions = FxHashMap::from_iter([("normal".to_owned(), 0)]);
    let position = |style: &ParagraphStyle| {
        let name = match style.name {
            Some(name) if !styles[name].trim().is_empty() => styles[name].to_owned(),
            _ if style.heading > 0 => format!("Heading {}", style.heading),
            _ if style.preformatted => PREFORMATTED.to_owned(),
            _ if style.quote_depth > 0 => QUOTE.to_owned(),
            _ => return 0,
        };
        *positions.entry(name.to_lowercase()).or_insert_with(|| {
            names.push(name);
            names.len() - 1
        })
    };
    let by_paragraph_style = styles.paragraphs().map(position).collect();
    (names, by_paragraph_style)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum CharName {
    Own(NameId),
    Code,
    Link,
}

impl CharName {
    fn of(style: &CharStyle) -> Option<Self> {
        style.name.map(Self::Own).or(style.code.then_some(Self::Code)).or(style.link.map(|_| Self::Link))
    }

    fn text(self, styles: &Styles) -> &str {
        match self {
            Self::Own(name) => &styles[name],
            Self::Code => "Source Text",
            Self::Link => "Hyperlink",
        }
    }
}

const PREFORMATTED: &str = "Preformatted Text";
const QUOTE: &str = "Quote";

#[derive(Clone, Default)]
struct Votes(FxHashMap<usize, usize>);

impl Votes {
    fn add(&mut self, index: usize, weight: usize) {
        *self.0.entry(index).or_default() += weight;
    }

    fn winner(&self) -> usize {
        self.0.iter().max_by_key(|&(&index, &weight)| (weight, std::cmp::Reverse(index))).map_or(0, |(&index, _)| index)
    }
}

fn inheritable_paragraph(mut style: ParagraphStyle) -> ParagraphStyle {
    (style.list, style.line_end, style.page_break_before) = (None, None, false);
    style
}

fn inheritable_chars(mut style: CharStyle) -> CharStyle {
    (style.name, style.link, style.ruby, style.hidden) = (None, None, None, false);
    (style.script, style.baseline, style.background) = (Script::Normal, Length::ZERO, None);
    style
}

/// For readers: gives a paragraph style its name, and the meaning that well-known names have.
pub fn apply_paragraph_name(style: &mut ParagraphStyle, name: &str, styles: &mut Styles) {
    // Word appends aliases after commas.
    let name = name.split(',').next().unwrap_or(name).trim();
    let lower = name.to_lowercase();
    match lower.as_str() {
        "" | "normal" | "standard" | "default" | "default style" | "default paragraph style" => return,
        "quote" | "intense quote" | "block text" | "quotations" | "block quote" => style.quote_depth = 1,
        "preformatted text" | "source code" => style.preformatted = true,
        _ => {}
    }
    style.name = Some(match lower.strip_prefix("heading").map(|level| level.trim_start().as_bytes()) {
        Some(&[digit @ b'1'..=b'9']) => {
            style.heading = digit - b'0';
            styles.intern_name(&format!("Heading {}", style.heading))
        }
        _ => styles.intern_name(name),
    });
}

/// For readers: gives a character style its name, and the meaning that well-known names have.
pub fn apply_char_name(style: &mut CharStyle, name: &str, styles: &mut Styles) {
    let name = name.split(',').next().unwrap_or(name).trim();
    match name.to_lowercase().as_str() {
        "" | "default paragraph font" | "hyperlink" | "internet link" => return,
        "source text" | "verbatim char" | "html code" => style.code = true,
        _ => {}
    }
    style.name = Some(styles.intern_name(name));
}

#[cfg(test)]
mod tests {
    use docarc_model::Paragraph;

    use super::*;

    #[test]
    fn a_style_is_defined_by_most_of_its_text() {
        let mut document = Document::new();
        let mut heading = ParagraphStyle::default();
        apply_paragraph_name(&mut heading, "heading 2,h2", &mut document.styles);
        let heading = document.styles.intern_paragraph(heading);
        let bold = document.styles.change_char(CharStyleId::DEFAULT, |style| style.bold = true);
        let mut paragraph = Paragraph::new(heading);
        paragraph.push_text("a", CharStyleId::DEFAULT);
        paragraph.push_text("mostly bold", bold);
        document.body.push(paragraph.into());
        let sheet = StyleSheet::derive(&document);
        let derived = sheet.style_of(heading);
        assert_eq!((derived.name.as_str(), derived.paragraph.heading, derived.chars.bold), ("Heading 2", 2, true));
        assert!(!sheet.styles[0].chars.bold);
    }
}
