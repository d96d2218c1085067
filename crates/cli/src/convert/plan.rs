//! Decides, before anything is read, which inputs go where.

use std::borrow::Cow;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use docarc::{Error, Existing, Format, Registry, Result, Shape};

use super::{Arguments, list};
use crate::input::is_standard;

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
    if format.writer.is_none() {
        return Err(Error::unsupported(format!("{} can be read, but not written", format.name)).with_hint(hint));
    }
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
    if output.is_none() && format.shape != Shape::Text && std::io::stdout().is_terminal() {
        let cause = format!("{} is binary, and standard output is a terminal", format.name);
        return Err(Error::unsupported(cause).with_hint("name a file with -o, or redirect the output"));
    }
    let existing = if arguments.force { Existing::ReplaceAll } else { Existing::ReplaceTarget };
    Ok(Some(Job { inputs: inputs.to_vec(), output, existing, is_doubtful: false }))
}

/// Fails if writing `output` would overwrite an input, or a part of one.
pub(super) fn check_inputs_survive(inputs: &[PathBuf], output: &Path) -> Result<()> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let overlaps = |input: PathBuf| target.starts_with(&input) || input.starts_with(&target);
    if inputs.iter().filter_map(|input| input.canonicalize().ok()).any(overlaps) {
        let error = Error::unsupported("the output would overwrite an input").in_file(output.display());
        return Err(error.with_hint("choose another name, or pass --force"));
    }
    Ok(())
}
