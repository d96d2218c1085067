//! `docarc convert`

mod arguments;
mod outcome;
mod plan;
mod verbatim;

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

pub(crate) use arguments::Arguments;
use docarc::model::Document;
use docarc::{Error, Existing, Format, LossKind, ReadOptions, Registry, Result, WriteOptions};
use outcome::{Outcome, ReportFile};
use plan::Job;

use crate::{Status, input, terminal};

pub(crate) fn run(arguments: &Arguments) -> Status {
    match Converter::plan(arguments) {
        Ok(converter) => converter.run().unwrap_or_else(|error| terminal::fail(&error)),
        Err(error) => terminal::wrong_usage(&error),
    }
}

struct Converter<'a> {
    arguments: &'a Arguments,
    registry: Registry,
    format: Format,
    read_options: ReadOptions,
    write_options: WriteOptions,
    jobs: Vec<Job<'a>>,
}

impl<'a> Converter<'a> {
    fn plan(arguments: &'a Arguments) -> Result<Self> {
        let registry = Registry::new();
        if arguments.verbatim && arguments.output.is_some() && arguments.inputs.len() > 1 {
            return Err(Error::unsupported("--verbatim cannot join inputs").with_hint("use --out-dir"));
        }
        let format = plan::output_format(arguments, &registry)?;
        let (read_options, write_options) = (arguments.input.resolve(&registry)?, arguments.write_options());
        Ok(Self { arguments, jobs: plan::jobs(arguments, &format)?, registry, format, read_options, write_options })
    }

    fn run(&self) -> Result<Status> {
        if let Some(folder) = &self.arguments.out_dir {
            fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder.display()))?;
        }
        let report_file = ReportFile::create(self.arguments)?;
        let next = AtomicUsize::new(0);
        let work = || {
            let jobs = std::iter::from_fn(|| self.jobs.get(next.fetch_add(1, Ordering::Relaxed)));
            let statuses = jobs.map(|job| self.run_job(job).announce(job, self.arguments.quiet, report_file.as_ref()));
            statuses.max().unwrap_or(Status::Done)
        };
        Ok(thread::scope(|scope| {
            const STACK: usize = 8 << 20;
            // If the system gives fewer threads, the others do the work.
            let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..self.thread_count()).filter_map(spawn).collect();
            let own = work();
            others.into_iter().map(|thread| thread.join().unwrap_or(Status::Failed)).fold(own, Status::max)
        }))
    }

    fn thread_count(&self) -> usize {
        let cores = || thread::available_parallelism().ok();
        if self.jobs.len() == 1 {
            1
        } else {
            self.arguments.jobs.or_else(cores).map_or(1, NonZeroUsize::get).min(self.jobs.len())
        }
    }

    /// A fault of docarc's own in one file must not stop the rest.
    fn run_job(&self, job: &Job<'_>) -> Outcome {
        let mut outcome = Outcome::default();
        let result = catch_unwind(AssertUnwindSafe(|| self.convert(job, &mut outcome))).unwrap_or_else(|_| {
            let error = Error::unsupported("docarc failed on this file").in_file(input::shown_name(&job.inputs[0]));
            Err(error.with_hint("this is a bug in docarc; please report it, with the file if you can"))
        });
        outcome.error = result.err();
        outcome
    }

    fn convert(&self, job: &Job<'_>, outcome: &mut Outcome) -> Result<()> {
        if let (Some(output), Existing::ReplaceTarget) = (&job.output, job.existing) {
            plan::check_inputs_survive(job.inputs, output)?;
        }
        if self.arguments.verbatim {
            return self.convert_verbatim(job, outcome);
        }
        let mut document = Document::new();
        for path in job.inputs {
            let opened = input::open(&self.registry, path, &self.read_options)?;
            outcome.formats.push(opened.format.name);
            outcome.report.merge(opened.report);
            let drops_unknown = outcome.formats.len() > 1 && !opened.document.unknown.is_empty();
            outcome.report.lose_many(LossKind::Metadata, "data from a later release of docarc", drops_unknown.into());
            document.append(opened.document);
        }
        let written = self.write(&document, job, outcome);
        if self.jobs.len() == 1 {
            // The process is about to end, and freeing a long document piece by piece takes time.
            std::mem::forget(document);
        }
        written
    }

    fn write(&self, document: &Document, job: &Job<'_>, outcome: &mut Outcome) -> Result<()> {
        let (format, options) = (self.format.name, &self.write_options);
        if let Some(path) = &job.output {
            let pending = self.registry.prepare_save(document, path, format, options)?;
            if outcome.accepts(pending.report().clone(), self.arguments.strict) {
                pending.commit(job.existing)?;
            }
            return Ok(());
        }
        let written = self.registry.write(document, format, options);
        let (bytes, report) = written.map_err(|error| error.in_file(input::shown_name(&job.inputs[0])))?;
        if outcome.accepts(report, self.arguments.strict) { terminal::write_result(&bytes) } else { Ok(()) }
    }
}
