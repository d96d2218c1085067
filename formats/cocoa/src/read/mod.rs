//! Finds the texts in an archive, and joins them into a document.

mod characters;
mod paragraphs;
mod tables;
mod text;

use docarc_codec::{Error, LossKind, ReadOptions, Report, Result, Source};
use docarc_inspect::{Graph, Id, Options, Path, View};
use docarc_model::{Bytes, CharStyleId, Document, ListId};
use rustc_hash::FxHashMap;

pub(crate) fn read(source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let graph = Graph::read(source, &Options { raw: false, limits: options.limits })?;
    graph.damage().iter().for_each(|damage| report.lose(LossKind::Damage, format!("part of the archive ({damage})")));
    docarc_inspect::encoding_warning(source).into_iter().for_each(|warning| report.warn(warning));
    let path = Path::parse(options.archive_path.as_deref().unwrap_or_default());
    let view = View::new(&graph, &path, None)?;
    let mut texts = view.values(|id| is_text(&graph, id));
    texts.retain(|&id| is_text(&graph, id));
    if texts.is_empty() && options.archive_path.is_some() && graph.string(view.top()).is_some() {
        texts.push(view.top());
    }
    if texts.is_empty() {
        let place =
            if options.archive_path.is_some() { format!("the archive at {path}") } else { "this archive".into() };
        let error = match graph.damage().first() {
            Some(damage) => Error::malformed(format!("{damage}; what is left holds no attributed string")),
            None => Error::unsupported(format!("{place} holds no attributed string")),
        };
        return Err(error.with_hint("`docarc inspect` shows what it holds"));
    }
    read_texts(&graph, &texts, options, report)
}

/// Whether a value is styled text: an attributed string, or data that is RTF or flat RTFD.
pub fn is_text(graph: &Graph, id: Id) -> bool {
    match graph.data(id) {
        Some(bytes) if docarc_rtf::wrapper::is_wrapper(bytes) => {
            graph.opened(id).and_then(|files| graph.get(files, "TXT.rtf")).is_some()
        }
        Some(bytes) => bytes.starts_with(b"{\\rtf"),
        None => graph.base_class(id) == Some("NSAttributedString"),
    }
}

/// Joins texts, each of which [`is_text`] or is a plain string.
pub fn read_texts(graph: &Graph, texts: &[Id], options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let mut reading = Reading { graph, options, report, document: Document::new(), known: Known::default(), spent: 0 };
    for &text in texts {
        match graph.data(text) {
            Some(bytes) => reading.rich_text(bytes)?,
            None => reading.attributed_string(text)?,
        }
    }
    Ok(reading.document)
}

/// What has been made of the archive's objects, which its texts share.
#[derive(Default)]
struct Known {
    characters: FxHashMap<Id, CharStyleId>,
    rulers: FxHashMap<Id, paragraphs::Ruler>,
    files: FxHashMap<Id, Bytes>,
    /// Each list, and whether one of its items has had a marker in the text.
    lists: FxHashMap<Id, (ListId, bool)>,
}

struct Reading<'a> {
    graph: &'a Graph,
    options: &'a ReadOptions,
    report: &'a mut Report,
    document: Document,
    known: Known,
    spent: usize,
}

impl Reading<'_> {
    /// Counts bytes that are copied, since many texts can share one long string.
    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent += bytes;
        self.options.limits.check_expansion((self.spent.saturating_sub(self.graph.weight() * 2) / 8) as u64)
    }

    fn rich_text(&mut self, bytes: &[u8]) -> Result<()> {
        self.spend(bytes.len())?;
        let format = if bytes.starts_with(b"{") { docarc_rtf::RTF } else { docarc_rtf::RTFD };
        let Some(reader) = format.reader else { return Ok(()) };
        match reader.read(&Source::new("", bytes), self.options, self.report) {
            Ok(document) if docarc_kit::features::shows_something(&document.body) => {
                self.document.append(document);
                self.known = Known::default();
            }
            Ok(_) => {}
            Err(error) if error.kind() == docarc_codec::ErrorKind::OverLimit => return Err(error),
            Err(error) => self.report.lose(LossKind::Damage, format!("RTF data in the archive ({error})")),
        }
        Ok(())
    }
}
