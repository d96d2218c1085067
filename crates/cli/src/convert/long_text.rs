//! `docarc convert` from long plain text to plain text, which needs no document.

use std::io::{self, Read, Seek, Write};
use std::path::Path;

use docarc::{Choice, LongText, Result, Source};

use super::{Converter, Job, Outcome, Worker, checksum};
use crate::{input, terminal};

pub(super) enum Input {
    Whole(Source),
    Long(Box<LongText>),
}

impl Converter<'_> {
    pub(super) fn gather(&self, path: &Path, job: &Job, worker: &mut Worker, outcome: &mut Outcome) -> Result<Input> {
        // A pipe cannot be read again for its checksum.
        let (is_piped_in, has_report) = (input::is_standard(path), self.arguments.report.is_some());
        if self.format.name == "txt" && job.inputs.len() == 1 && !(has_report && (is_piped_in || job.output.is_none()))
        {
            if is_piped_in {
                return self.gather_standard_input().map_err(|error| error.in_file(input::shown_name(path)));
            }
            if let Some(text) = self.registry.open_long_text(path, &self.read_options) {
                outcome.checksums.extend(has_report.then(|| checksum::of_path(path)).flatten());
                return Ok(Input::Long(text.into()));
            }
        }
        self.load(path, worker, outcome).map(Input::Whole)
    }

    /// A long input goes to a nameless file, since its encoding may show only near its end.
    fn gather_standard_input(&self) -> Result<Input> {
        let (limits, mut start) = (&self.read_options.limits, Vec::new());
        let mut stdin = io::stdin().lock().take(limits.input_bytes.saturating_add(1));
        if (stdin.by_ref().take(LongText::SHORTEST).read_to_end(&mut start)? as u64) < LongText::SHORTEST {
            return Ok(Input::Whole(Source::new("", start)));
        }
        let mut all = start.chain(stdin);
        let Ok(mut copy) = tempfile::tempfile() else { return docarc::load_stream(all, limits).map(Input::Whole) };
        limits.check_input(io::copy(&mut all, &mut copy)?)?;
        if let Some(text) = self.registry.read_long_text(&copy, &self.read_options) {
            return Ok(Input::Long(text.into()));
        }
        copy.rewind()?;
        docarc::load_stream(copy, limits).map(Input::Whole)
    }

    pub(super) fn transcode(
        &self,
        text: &mut LongText,
        job: &Job,
        worker: &mut Worker,
        outcome: &mut Outcome,
    ) -> Result<()> {
        let (options, strict) = (&self.write_options, self.arguments.strict);
        outcome.formats.push("txt");
        if let Some(path) = &job.output {
            self.make_folder_for(path, worker)?;
            return self.commit(text.prepare_save(path, options)?, job, outcome);
        }
        let mut write = |stream: &mut dyn Write| text.write(stream, options);
        // What has gone down a pipe cannot be taken back, so a run that may be refused is rehearsed.
        let may_lack_characters = matches!(options.encoding, Choice::Use(encoding) if !encoding.is_unicode());
        if !strict && (options.substitute || !may_lack_characters) {
            outcome.accepts(write(&mut terminal::Results)?, strict);
        } else if outcome.accepts(write(&mut io::sink())?, strict) {
            write(&mut terminal::Results)?;
        }
        Ok(())
    }
}
