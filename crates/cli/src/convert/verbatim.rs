//! `docarc convert --verbatim`

use docarc::Result;

use super::{Converter, Job, Outcome};
use crate::{input, terminal};

impl Converter<'_> {
    pub(super) fn convert_verbatim(&self, job: &Job<'_>, outcome: &mut Outcome) -> Result<()> {
        let path = &job.inputs[0];
        let source = input::load(path, &self.read_options.limits)?;
        let result = self.registry.convert_verbatim(&source, self.format.name, &self.read_options, &self.write_options);
        let result = result.map_err(|error| error.in_file(input::shown_name(path)))?;
        outcome.formats.push(result.format.name);
        match (outcome.accepts(result.report.clone(), self.arguments.strict), &job.output) {
            (true, Some(output)) => result.prepare_save(output)?.commit(job.existing).map(drop),
            (true, None) => terminal::write_result(&result.bytes),
            (false, _) => Ok(()),
        }
    }
}
