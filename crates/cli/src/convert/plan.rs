//! Decides, before anything is read, which inputs go where.

use std::borrow::Cow;
use std::path::PathBuf;

use docarc::{Error, Existing, Format, Registry, Result};

use super::{Arguments, list};
use crate::input::is_standard;
use crate::output::{check_printable, check_writable};

/// Inputs that become one output.
pub(super) struct Job {
    pub(super) inputs: Vec<PathBuf>,
    /// `None` is standard output.
    pub(super) output: Option<PathBuf>,
    pub(super) existing: Existing,
    /// The input only lay in a folder, and its name is not a document's.
    pub(super) is_doubtful: bool,
}

pub(super) fn output_format(arguments: &Arguments, registry: &Registry) -> Result<Format> {
    let hint = "name the format with -t, as in -t html; `docarc formats` lists them";
    let format = match (&arguments.to, &arguments.output) {
        (Some(name), _) => registry.format(name)?,
        (None, Some(path)) if !is_standard(path) => registry.format_for_path(path).map_err(|e| e.with_hint(hint))?,
        _ => return Err(Error::unsupported("the output's format is not known").with_hint(hint)),
    };
    check_writable(format).map_err(|error| error.with_hint(hint))?;
    Ok(*format)
}

/// The inputs on the command line, and those of `--files-from`.
pub(super) fn inputs(arguments: &Arguments) -> Result<Cow<'_, [PathBuf]>> {
    let mut inputs = Cow::from(&arguments.inputs);
    if let Some(path) = &arguments.files_from {
        inputs.to_mut().extend(list::read(path)?);
    }
    Ok(inputs)
}

/// The one job, unless each input gets an output of its own.
pub(super) fn single_job(arguments: &Arguments, inputs: &[PathBuf], format: &Format) -> Result<Option<Job>> {
    if arguments.inputs.iter().chain(&arguments.files_from).filter(|input| is_standard(input)).count() > 1 {
        return Err(Error::unsupported("standard input can be read only once"));
    }
    let is_batch = arguments.out_dir.is_some() || arguments.files_from.is_some() || arguments.resume;
    let output = match (&arguments.output, inputs) {
        (Some(_), []) => return Err(Error::unsupported("the list names no input")),
        (Some(_), [_, _, ..]) if arguments.verbatim => {
            return Err(Error::unsupported("--verbatim cannot join inputs").with_hint("use --out-dir"));
        }
        (Some(path), _) => Some(path.clone()).filter(|path| !is_standard(path)),
        (None, [_]) if !is_batch => None,
        (None, _) => return Ok(None),
    };
    if output.is_none() {
        check_printable(format, "-o")?;
    }
    let existing = if arguments.force { Existing::ReplaceAll } else { Existing::ReplaceTarget };
    Ok(Some(Job { inputs: inputs.to_vec(), output, existing, is_doubtful: false }))
}
