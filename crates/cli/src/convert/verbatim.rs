//! `docarc convert --verbatim`

use docarc::Result;

use super::{Converter, Job, Outcome, Worker};

impl Converter<'_> {
    pub(super) fn convert_verbatim(&self, job: &Job, worker: &mut Worker, outcome: &mut Outcome) -> Result<()> {
        let path = &job.inputs[0];
        let source = self.load(path, worker, outcome)?;
        let result = self.registry.convert_verbatim(&source, self.format.name, &self.read_options, &self.write_options);
        let result = result.map_err(|error| outcome.cannot_read(error, path))?;
        outcome.formats.push(result.format.name);
        match &job.output {
            Some(output) => {
                self.make_folder_for(output, worker)?;
                self.commit(result.prepare_save(output)?, job, outcome)
            }
            None if outcome.accepts(result.report, self.arguments.strict) => self.print(&result.bytes, outcome),
            None => Ok(()),
        }
    }
}
