//! Tells people and programs how a conversion went.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use docarc::{Error, Report, Result};
use serde_json::{Value, json};

use super::Arguments;
use super::plan::{Job, check_inputs_survive};
use crate::{Status, input, terminal};

#[derive(Default)]
pub(super) struct Outcome {
    /// The format of each input that was read.
    pub(super) formats: Vec<&'static str>,
    pub(super) report: Report,
    pub(super) error: Option<Error>,
    refused: bool,
}

impl Outcome {
    /// Adds the writer's report, and says whether the result may be kept.
    pub(super) fn accepts(&mut self, written: Report, strict: bool) -> bool {
        self.report.merge(written);
        self.refused = strict && !self.report.losses().is_empty();
        !self.refused
    }

    pub(super) fn announce(&self, job: &Job<'_>, quiet: bool, report_file: Option<&ReportFile>) -> Status {
        let name = job.inputs.iter().map(|path| input::shown_name(path)).collect::<Vec<_>>().join(" + ");
        let status = if let Some(error) = &self.error {
            terminal::fail(error)
        } else if self.refused {
            let message =
                format!("{name}: not written, as it would lose: {}", terminal::summarize_losses(&self.report));
            terminal::say(&message, Some("choose a format that holds more, or leave out --strict"));
            Status::StrictLoss
        } else {
            if !quiet {
                terminal::say_report(&name, &self.report);
            }
            Status::Done
        };
        let logged = report_file.map_or(Ok(()), |file| self.records(job).try_for_each(|record| file.append(&record)));
        logged.map_or_else(|error| terminal::fail(&error), |()| status)
    }

    fn records(&self, job: &Job<'_>) -> impl Iterator<Item = Value> {
        let written = self.error.is_none() && !self.refused;
        let output =
            written.then(|| job.output.as_ref().map_or("-".into(), |path| path.to_string_lossy().into_owned()));
        job.inputs.iter().enumerate().map(move |(number, path)| {
            json!({
                "input": path.to_string_lossy(),
                "format": self.formats.get(number),
                "output": output,
                "losses": terminal::losses_json(&self.report),
                "warnings": self.report.warnings(),
                "error": self.error.as_ref().map(ToString::to_string),
            })
        })
    }
}

/// The file of `--report`. Each line is written as its input is done.
pub(super) struct ReportFile {
    path: PathBuf,
    file: Mutex<File>,
}

impl ReportFile {
    pub(super) fn create(arguments: &Arguments) -> Result<Option<Self>> {
        let Some(path) = arguments.report.clone() else { return Ok(None) };
        check_inputs_survive(&arguments.inputs, &path)
            .map_err(|error| error.with_hint("give --report another name"))?;
        let file = File::create(&path).map_err(|error| Error::from(error).in_file(path.display()))?;
        Ok(Some(Self { path, file: Mutex::new(file) }))
    }

    fn append(&self, record: &Value) -> Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.write_all(format!("{record}\n").as_bytes())
            .map_err(|error| Error::from(error).in_file(self.path.display()))
    }
}
