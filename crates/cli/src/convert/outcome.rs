//! How a conversion went, and what people are told of it.

use std::path::Path;

use docarc::{Error, ErrorKind, Report};
use docarc_store::interrupt::Delay;

use super::{Job, media};
use crate::{Status, input, terminal};

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) ending: Ending,
    /// The format of each input that was read.
    pub(super) formats: Vec<&'static str>,
    /// That of each input that was loaded, if there is a report file.
    pub(super) checksums: Vec<String>,
    /// That of a result that went to standard output.
    pub(super) printed_checksum: Option<String>,
    pub(super) report: Report,
    /// Keeps Ctrl-C from falling between an output and its line in the report file.
    pub(super) until_recorded: Option<Delay>,
    pub(super) is_unknown_format: bool,
}

#[derive(Default)]
pub(super) enum Ending {
    #[default]
    Converted,
    /// An earlier run converted it.
    Present,
    /// It lay in a folder, and was passed over for this reason.
    Skipped(&'static str),
    /// `--strict` met a loss.
    Refused,
    Failed(Error),
}

impl Ending {
    pub(super) const NO_DOCUMENT: Self = Self::Skipped("not a document");
}

impl From<Ending> for Outcome {
    fn from(ending: Ending) -> Self {
        Self { ending, ..Self::default() }
    }
}

impl Outcome {
    /// Notes a reader's error, and names the file in it.
    pub(super) fn cannot_read(&mut self, error: Error, path: &Path) -> Error {
        self.is_unknown_format = error.kind() == ErrorKind::Unsupported || media::is_named_as_other_office_file(path);
        error.in_file(input::shown_name(path))
    }

    /// Adds the writer's report, and says whether the result may be kept.
    pub(super) fn accepts(&mut self, written: Report, strict: bool) -> bool {
        self.report.merge(written);
        let refuses = strict && !self.report.losses().is_empty();
        if refuses {
            self.ending = Ending::Refused;
        }
        !refuses
    }

    /// Whether [`announce`](Self::announce) may say anything.
    pub(super) fn has_news(&self) -> bool {
        matches!(self.ending, Ending::Failed(_)) || self.report != Report::new()
    }

    pub(super) fn announce(&self, job: &Job, quiet: bool) -> Status {
        let name = || job.inputs.iter().map(|path| input::shown_name(path)).collect::<Vec<_>>().join(" + ");
        match &self.ending {
            Ending::Failed(error) => terminal::fail(error),
            Ending::Refused => {
                let losses = terminal::summarize_losses(&self.report);
                let message = format!("{}: not written, as it would lose: {losses}", name());
                terminal::say(&message, Some("choose a format that holds more, or leave out --strict"));
                Status::StrictLoss
            }
            _ if quiet || !self.has_news() => Status::Done,
            _ => {
                terminal::say_report(&name(), &self.report);
                Status::Done
            }
        }
    }
}
