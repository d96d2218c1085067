//! Cuts an attributed string into runs and paragraphs.

use docarc_codec::{LossKind, Result};
use docarc_inspect::{Id, Shape, Value, varints};
use docarc_model::{Attachment, CharStyleId, Inline, Paragraph};

use super::Reading;

/// A length in UTF-16 units, and the attributes.
type Run = (u64, Option<Id>);

/// The characters that end a run of plain text.
const MARKS: [char; 5] = ['\n', '\r', '\u{2029}', '\u{2028}', '\u{FFFC}'];

/// The paragraphs so far, each with the attributes of its first character.
#[derive(Default)]
struct Cutter {
    done: Vec<(Paragraph, Option<Id>)>,
    open: Option<(Paragraph, Option<Id>)>,
    follows_return: bool,
}

impl Reading<'_> {
    pub(super) fn attributed_string(&mut self, id: Id) -> Result<()> {
        let mut rest = self.graph.string(id).or_else(|| self.graph.string_at(id, "NSString")).unwrap_or_default();
        let runs = self.runs(id);
        self.spend(rest.len() + runs.len())?;
        // Runs are measured against the whole text, so one that ends inside a character does not shift the others.
        let (mut cutter, mut run_end, mut units) = (Cutter::default(), 0_u64, 0);
        for (length, attributes) in runs.into_iter().chain([(u64::MAX, None)]) {
            run_end = run_end.saturating_add(length);
            let end = rest.char_indices().find(|(_, character)| {
                let is_past = units >= run_end;
                units += if is_past { 0 } else { character.len_utf16() as u64 };
                is_past
            });
            let text;
            (text, rest) = rest.split_at(end.map_or(rest.len(), |(end, _)| end));
            if !text.is_empty() {
                self.run(text, attributes, &mut cutter)?;
            }
        }
        let mut placed = Vec::new();
        for (paragraph, attributes) in cutter.done.into_iter().chain(cutter.open) {
            placed.push(self.paragraph(paragraph, attributes)?);
        }
        let blocks = self.blocks(&mut placed, 0);
        self.document.body.extend(blocks);
        Ok(())
    }

    fn runs(&self, id: Id) -> Vec<Run> {
        let graph = self.graph;
        if let Some(runs) = graph.get(id, "runs") {
            let run = |run| (graph.number_at(run, "length").unwrap_or_default() as u64, graph.get(run, "attributes"));
            return graph.children(runs).map(run).collect();
        }
        let Some(attributes) = graph.get(id, "NSAttributes") else { return Vec::new() };
        if graph.value(attributes) != Value::Container(Shape::Array) {
            return vec![(u64::MAX, Some(attributes))];
        }
        let dictionary = |index: u64| graph.child(attributes, index.try_into().ok()?);
        match graph.get(id, "NSAttributeInfo").and_then(|info| graph.data(info)) {
            Some(info) => {
                let numbers: Vec<u64> = varints(info).collect();
                numbers.as_chunks().0.iter().map(|&[length, index]| (length, dictionary(index))).collect()
            }
            None => vec![(u64::MAX, dictionary(0))],
        }
    }

    fn run(&mut self, text: &str, attributes: Option<Id>, cutter: &mut Cutter) -> Result<()> {
        let style = attributes.map(|attributes| self.char_style(attributes)).transpose()?.unwrap_or_default();
        for piece in text.split_inclusive(MARKS) {
            if std::mem::replace(&mut cutter.follows_return, piece.ends_with('\r')) && piece == "\n" {
                continue;
            }
            let (paragraph, _) = cutter.open.get_or_insert_with(|| (Paragraph::default(), attributes));
            let plain = piece.trim_end_matches(MARKS);
            paragraph.push_text(plain, style);
            paragraph.mark_style = self.mark_style(style);
            match &piece[plain.len()..] {
                "" => {}
                "\u{2028}" => paragraph.push_text("\n", style),
                "\u{FFFC}" => match attributes.and_then(|attributes| self.attachment(attributes)) {
                    Some(file) => paragraph.push_inline(Inline::Attachment(self.document.add_attachment(file)), style),
                    None => self.report.lose(LossKind::Attachment, "attachments whose files the archive does not hold"),
                },
                _ => cutter.done.extend(cutter.open.take()),
            }
        }
        Ok(())
    }

    fn mark_style(&mut self, style: CharStyleId) -> CharStyleId {
        if self.document.styles[style].link.is_none() {
            style
        } else {
            self.document.styles.change_char(style, |style| style.link = None)
        }
    }

    fn attachment(&mut self, attributes: Id) -> Option<Attachment> {
        let graph = self.graph;
        let attachment = graph.get(attributes, "NSAttachment")?;
        let wrapped = || {
            let files = graph.opened(graph.get(graph.get(attachment, "NSFileWrapper")?, "NSFileWrapperData")?)?;
            graph.fields(files).take(64).find(|&(name, file)| !name.starts_with("__@") && graph.data(file).is_some())
        };
        let (name, file) = wrapped().or_else(|| Some(("", graph.get(attachment, "NS.contents")?)))?;
        let bytes = graph.data(file)?;
        let bytes = self.known.files.entry(file).or_insert_with(|| bytes.into()).clone();
        Some(docarc_picture::attachment(if name == ".." { "" } else { name }, bytes))
    }
}
