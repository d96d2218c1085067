//! `docarc convert`

mod arguments;
mod batch;
mod checksum;
mod list;
mod long_text;
mod media;
mod names;
mod outcome;
mod plan;
mod progress;
mod report;
mod verbatim;
mod walk;

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) use arguments::Arguments;
use docarc::model::Document;
use docarc::{Error, ErrorKind, Existing, Format, PendingSave, ReadOptions, Registry, Result, Source, WriteOptions};
use docarc_store::Loader;
use docarc_store::interrupt::Delay;
use long_text::Input;
use outcome::{Ending, Outcome};
use plan::Job;
use report::ReportFile;

use crate::files::guarded;
use crate::{Status, changes, input, output, terminal};

pub(crate) fn run(arguments: &Arguments) -> Status {
    let planned = Converter::new(arguments).and_then(|converter| {
        let inputs = plan::inputs(arguments)?;
        Ok((plan::single_job(arguments, &inputs, &converter.format)?, inputs, converter))
    });
    let ran = match planned {
        Ok((Some(job), _, converter)) => converter.run_single(&job),
        Ok((None, inputs, converter)) => batch::run(&Converter { is_batch: true, ..converter }, &inputs),
        Err(error) if error.kind() == ErrorKind::Io => Err(error),
        Err(error) => return terminal::wrong_usage(&error),
    };
    ran.unwrap_or_else(|error| terminal::fail(&error))
}

struct Converter<'a> {
    arguments: &'a Arguments,
    registry: Registry,
    format: Format,
    read_options: ReadOptions,
    write_options: WriteOptions,
    is_batch: bool,
}

/// What a thread remembers from job to job, to spare system calls.
#[derive(Default)]
struct Worker {
    loader: Loader,
    made_folder: PathBuf,
}

impl<'a> Converter<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self> {
        let registry = Registry::new();
        let format = plan::output_format(arguments, &registry)?;
        let (read_options, write_options) = (arguments.input.resolve(&registry)?, arguments.write_options());
        Ok(Self { arguments, registry, format, read_options, write_options, is_batch: false })
    }

    fn run_single(&self, job: &Job) -> Result<Status> {
        let report_file = ReportFile::open(self.arguments, &job.inputs)?;
        let outcome = self.run_job(job, &mut Worker::default());
        let status = outcome.announce(job, self.arguments.quiet);
        report_file.map_or(Ok(()), |file| file.record(job, &outcome)).map(|()| status)
    }

    fn run_job(&self, job: &Job, worker: &mut Worker) -> Outcome {
        let mut outcome = Outcome::default();
        if let Err(error) = guarded(&job.inputs[0], || self.convert(job, worker, &mut outcome)) {
            let is_no_document = job.is_doubtful && outcome.is_unknown_format;
            outcome.ending = if is_no_document { Ending::NO_DOCUMENT } else { Ending::Failed(error) };
        }
        outcome
    }

    fn convert(&self, job: &Job, worker: &mut Worker, outcome: &mut Outcome) -> Result<()> {
        if let (Some(output), Existing::ReplaceTarget) = (&job.output, job.existing) {
            output::check_inputs_survive(&job.inputs, output)?;
        }
        if self.arguments.verbatim {
            return self.convert_verbatim(job, worker, outcome);
        }
        let mut document = Document::new();
        for path in &job.inputs {
            let read = match self.gather(path, job, worker, outcome)? {
                Input::Whole(source) => self.registry.read(&source, &self.read_options),
                Input::Long(mut text) => return self.transcode(&mut text, job, worker, outcome),
            };
            let mut opened = read.map_err(|error| outcome.cannot_read(error, path))?;
            self.arguments.changes.style_plain_text(&mut opened);
            outcome.formats.push(opened.format.name);
            outcome.report.merge(opened.report);
            changes::append(&mut document, opened.document, &mut outcome.report);
        }
        self.arguments.changes.set_properties(&mut document);
        let written = self.write(&document, job, worker, outcome);
        if !self.is_batch {
            // The process is about to end, and freeing a long document piece by piece takes time.
            std::mem::forget(document);
        }
        written
    }

    fn load(&self, path: &Path, worker: &mut Worker, outcome: &mut Outcome) -> Result<Source> {
        let source = input::load_with(&mut worker.loader, path, &self.read_options.limits)?;
        if self.arguments.report.is_some() {
            outcome.checksums.push(checksum::of_source(&source));
        }
        Ok(source)
    }

    fn write(&self, document: &Document, job: &Job, worker: &mut Worker, outcome: &mut Outcome) -> Result<()> {
        let (format, options) = (self.format.name, &self.write_options);
        #[cfg(feature = "pdf")]
        let options = &*self.arguments.pdf.apply(options, format, &job.inputs[0]);
        if let Some(path) = &job.output {
            self.make_folder_for(path, worker)?;
            return self.commit(self.registry.prepare_save(document, path, format, options)?, job, outcome);
        }
        let (bytes, report) = self.registry.write(document, format, options)?;
        if outcome.accepts(report, self.arguments.strict) { self.print(&bytes, outcome) } else { Ok(()) }
    }

    fn make_folder_for(&self, output: &Path, worker: &mut Worker) -> Result<()> {
        let folder = docarc_store::folder_of(output);
        if self.arguments.out_dir.is_some() && folder != worker.made_folder {
            make_folder(folder)?;
            folder.clone_into(&mut worker.made_folder);
        }
        Ok(())
    }

    fn commit(&self, pending: PendingSave, job: &Job, outcome: &mut Outcome) -> Result<()> {
        if outcome.accepts(pending.report().clone(), self.arguments.strict) {
            outcome.until_recorded = (self.is_batch && self.arguments.report.is_some()).then(Delay::new).transpose()?;
            pending.commit(job.existing)?;
        }
        Ok(())
    }

    fn print(&self, bytes: &[u8], outcome: &mut Outcome) -> Result<()> {
        outcome.printed_checksum = self.arguments.report.is_some().then(|| checksum::of_bytes(bytes));
        terminal::write_result(bytes)
    }
}

fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder.display()))
}
