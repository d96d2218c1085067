//! Work that may take long. It runs on copies in another thread, so that an interrupt ends the wait at once and
//! leaves the document as it was.

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use docarc_model::Paragraph;

use crate::commands::Refusal;
use crate::editor::Editor;
use crate::interrupt::Interrupt;
use crate::text::{Path, Selection, Text};

const POLL: Duration = Duration::from_millis(10);
/// The bytes that are handed over at once. It starts small, as what is looked for is often near.
const BATCH: Range<usize> = 2 << 10..1 << 20;

/// A paragraph, and the bytes of it to work on, in order.
pub(crate) type Part = (Path, Vec<Range<usize>>);

impl Interrupt {
    /// Waits for `work`. If the wait is interrupted, its thread ends by itself and the result is dropped.
    pub(crate) fn wait_for<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Refusal> {
        self.check()?;
        let (sender, receiver) = mpsc::channel();
        let thread = docarc_tools::worker().spawn(move || _ = sender.send(work()));
        thread.map_err(docarc::Error::from)?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                Err(RecvTimeoutError::Disconnected) => return Err("docarc failed at this. Nothing changed.".into()),
            }
        }
    }

    /// What `work` finds in each part, as far as it is asked for.
    pub(crate) fn scan<T: Send + 'static, W>(
        &self,
        text: &Text,
        mut parts: impl Iterator<Item = Part>,
        work: W,
    ) -> impl Iterator<Item = Result<(Path, T), Refusal>>
    where
        W: Fn(&Paragraph, &[Range<usize>]) -> docarc::Result<Option<T>> + Send + Sync + 'static,
    {
        let (work, mut size) = (Arc::new(work), BATCH.start);
        let batches = std::iter::from_fn(move || {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            while bytes < size
                && let Some((path, ranges)) = parts.next()
            {
                let paragraph = text.paragraph(&path).clone();
                bytes += paragraph.text().len() + 16;
                batch.push((path, ranges, paragraph));
            }
            size = BATCH.end.min(size * 2);
            let wanted = Arc::downgrade(&work);
            (!batch.is_empty()).then(|| {
                let results = self.wait_for(move || {
                    let mut results = Vec::new();
                    for (path, ranges, paragraph) in batch {
                        match wanted.upgrade().map(|work| work(&paragraph, &ranges)) {
                            Some(Ok(found)) => results.extend(found.map(|found| Ok((path, found)))),
                            Some(Err(error)) => {
                                results.push(Err(explain(&error.at(format_args!("Line {}", path[0] + 1)))));
                                break;
                            }
                            None => break,
                        }
                    }
                    results
                });
                results.unwrap_or_else(|refusal| vec![Err(refusal)])
            })
        });
        batches.flatten()
    }
}

/// An error with its advice, unless that is about the command line's options.
pub(crate) fn explain(error: &docarc::Error) -> Refusal {
    let advice = error.hint().and_then(|hint| hint.split(", or ").next()).filter(|hint| !hint.contains(" -"));
    advice.map_or_else(|| error.to_string(), |advice| format!("{error}: {advice}")).into()
}

impl Text {
    /// The paragraphs of selections that are in order, each with what is selected and may change.
    pub(crate) fn parts_of<'a>(&'a self, selections: &'a [Selection]) -> impl Iterator<Item = Part> {
        let mut parts = selections.iter().flat_map(|selection| self.open_parts(selection)).peekable();
        std::iter::from_fn(move || {
            let (path, first) = parts.next()?;
            let more = std::iter::from_fn(|| parts.next_if(|(next, _)| *next == path).map(|(_, range)| range));
            let ranges = [first].into_iter().chain(more).collect();
            Some((path, ranges))
        })
    }

    /// Every paragraph once, from one on and round the document's end. That one comes again last.
    pub(crate) fn round_from(&self, origin: &[usize], forward: bool) -> impl Iterator<Item = Path> {
        let walk = move |first: Path| std::iter::successors(Some(first), move |path| self.neighbour(path, forward));
        let is_due = move |path: &Path| if forward { path.as_slice() <= origin } else { path.as_slice() >= origin };
        walk(origin.to_vec()).chain(walk(if forward { self.start() } else { self.end() }.path).take_while(is_due))
    }
}

impl Editor {
    /// What a tool works on, in order: the selections, or without one all that is shown.
    pub(crate) fn regions(&self) -> Vec<Selection> {
        match self.view().selections.as_slice() {
            [only] if only.is_empty() => vec![self.text().all()],
            _ => self.view().in_order().into_iter().cloned().collect(),
        }
    }

    /// The whole lines that the regions touch. The empty line after a file's last line end is none.
    pub(crate) fn region_lines(&self) -> Vec<Path> {
        self.text().lines_of(&self.regions())
    }
}
