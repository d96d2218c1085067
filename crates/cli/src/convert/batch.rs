//! Converts many inputs, each to an output of its own, on all cores.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use docarc::{Error, Result};
use docarc_store::interrupt;

use super::progress::Progress;
use super::report::{ReportFile, is_up_to_date};
use super::walk::{Roots, Task, Walk};
use super::{Converter, Ending, Job, Outcome, Worker, checksum, make_folder, media};
use crate::files;
use crate::{Status, terminal};

pub(super) fn run(converter: &Converter<'_>, inputs: &[PathBuf]) -> Result<Status> {
    let (arguments, start) = (converter.arguments, Instant::now());
    arguments.out_dir.as_deref().map_or(Ok(()), make_folder)?;
    let roots = Roots::new(converter, inputs)?;
    let batch = Batch {
        converter,
        report_file: ReportFile::open(arguments, &roots.documents())?,
        walk: Mutex::new(roots.walk()),
        tally: Mutex::default(),
        progress: Progress::on_terminal(arguments.quiet),
    };
    let threads = if roots.has_folder() { usize::MAX } else { inputs.len() }.min(arguments.files.threads());
    let status = thread::scope(|scope| {
        let shown = batch.progress.show(scope, || roots.walk().count());
        // If the system gives fewer threads, the others do the work.
        let others: Vec<_> =
            (1..threads).map_while(|_| files::worker().spawn_scoped(scope, || batch.work()).ok()).collect();
        let own = batch.work();
        let status = others.into_iter().map(|other| other.join().unwrap_or(Status::Failed)).fold(own, Status::max);
        drop(shown);
        status
    });
    if !arguments.quiet && (roots.has_folder() || inputs.len() != 1 || arguments.resume) {
        terminal::say(&lock(&batch.tally).summary(start.elapsed()), None);
    }
    Ok(status)
}

struct Batch<'a> {
    converter: &'a Converter<'a>,
    /// Only one thread walks at a time, so names are given in the same order in every run.
    walk: Mutex<Walk<'a>>,
    report_file: Option<ReportFile>,
    tally: Mutex<Tally>,
    progress: Progress,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Batch<'_> {
    fn work(&self) -> Status {
        let mut worker = Worker::default();
        let tasks = std::iter::from_fn(|| if interrupt::is_pending() { None } else { lock(&self.walk).next() });
        let run = |Task { job, ending }| {
            let outcome = ending.map(Outcome::from).or_else(|| self.done_before(&job));
            let outcome = outcome.unwrap_or_else(|| self.convert(&job, &mut worker));
            self.finish(&job, outcome)
        };
        tasks.map(run).max().unwrap_or(Status::Done)
    }

    fn convert(&self, job: &Job, worker: &mut Worker) -> Outcome {
        if job.is_doubtful && media::is_media(&job.inputs[0]) {
            return Ending::NO_DOCUMENT.into();
        }
        self.converter.run_job(job, worker)
    }

    /// The outcome of a job that a resumed run need not, or must not, do again.
    fn done_before(&self, job: &Job) -> Option<Outcome> {
        let (arguments, input, output) = (self.converter.arguments, &job.inputs[0], job.output.as_ref()?);
        if !arguments.resume || !is_up_to_date(input, output) {
            return None;
        }
        if self.report_file.as_ref().and_then(|file| file.vouches_for(input, output)) != Some(false) {
            return Some(Ending::Present.into());
        }
        let cause = format!("{} was made from another input", output.display());
        let error = Error::from(io::Error::new(io::ErrorKind::AlreadyExists, cause)).in_file(input.display());
        let hint = "the inputs have changed since the last run; --force makes it anew";
        (!arguments.force).then(|| Ending::Failed(error.with_hint(hint)).into())
    }

    fn finish(&self, job: &Job, mut outcome: Outcome) -> Status {
        if interrupt::is_pending() && matches!(outcome.ending, Ending::Failed(_)) {
            return Status::Failed;
        }
        let recorded = self.report_file.as_ref().map_or(Ok(()), |file| record(file, job, &mut outcome));
        outcome.until_recorded = None;
        lock(&self.tally).add(&outcome);
        self.progress.advance();
        if !outcome.has_news() && recorded.is_ok() {
            return Status::Done;
        }
        self.progress.make_room(|| {
            let status = outcome.announce(job, self.converter.arguments.quiet);
            recorded.map_or_else(|error| terminal::fail(&error), |()| status)
        })
    }
}

fn record(file: &ReportFile, job: &Job, outcome: &mut Outcome) -> Result<()> {
    if let (Ending::Present, Some(output)) = (&outcome.ending, &job.output) {
        if file.vouches_for(&job.inputs[0], output).is_some() {
            return Ok(());
        }
        outcome.checksums.extend(checksum::of_path(&job.inputs[0]));
    }
    file.record(job, outcome)
}

#[derive(Default)]
struct Tally {
    converted: u64,
    with_losses: u64,
    present: u64,
    skipped: u64,
    refused: u64,
    failed: u64,
}

impl Tally {
    fn add(&mut self, outcome: &Outcome) {
        *match outcome.ending {
            Ending::Converted => {
                self.with_losses += u64::from(!outcome.report.losses().is_empty());
                &mut self.converted
            }
            Ending::Present => &mut self.present,
            Ending::Skipped(_) => &mut self.skipped,
            Ending::Refused => &mut self.refused,
            Ending::Failed(_) => &mut self.failed,
        } += 1;
    }

    fn summary(&self, time: Duration) -> String {
        let mut summary = format!("{} converted", self.converted);
        if self.with_losses > 0 {
            summary += &format!(" ({} with losses)", self.with_losses);
        }
        let others = [
            (self.present, "done before"),
            (self.skipped, "skipped"),
            (self.refused, "refused"),
            (self.failed, "failed"),
        ];
        summary.extend(others.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!(", {count} {what}")));
        format!("{summary} in {:.1} s", time.as_secs_f64())
    }
}
