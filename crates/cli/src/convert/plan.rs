//! Decides, before anything is read, which inputs go where.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use docarc::{Error, Existing, Format, Registry, Result, Shape};

use super::Arguments;
use crate::input::is_standard;

/// Inputs that become one output.
pub(super) struct Job<'a> {
    pub(super) inputs: &'a [PathBuf],
    /// `None` is standard output.
    pub(super) output: Option<PathBuf>,
    pub(super) existing: Existing,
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

pub(super) fn jobs<'a>(arguments: &'a Arguments, format: &Format) -> Result<Vec<Job<'a>>> {
    let inputs = arguments.inputs.as_slice();
    if inputs.iter().filter(|input| is_standard(input)).count() > 1 {
        return Err(Error::unsupported("standard input can be read only once"));
    }
    let existing = |otherwise| if arguments.force { Existing::ReplaceAll } else { otherwise };
    let output = match (&arguments.output, &arguments.out_dir, inputs) {
        (Some(path), ..) => Some(path.clone()).filter(|path| !is_standard(path)),
        (None, None, [_]) => None,
        (None, folder, _) => {
            let mut names = OutputNames { extension: format.extensions[0], taken: HashSet::new() };
            let job = |input: &'a PathBuf| Job {
                inputs: std::slice::from_ref(input),
                output: Some(names.choose(input, folder.as_deref())),
                existing: existing(Existing::Keep),
            };
            return Ok(inputs.iter().map(job).collect());
        }
    };
    if output.is_none() && format.shape != Shape::Text && std::io::stdout().is_terminal() {
        let cause = format!("{} is binary, and standard output is a terminal", format.name);
        return Err(Error::unsupported(cause).with_hint("name a file with -o, or redirect the output"));
    }
    Ok(vec![Job { inputs, output, existing: existing(Existing::ReplaceTarget) }])
}

/// Gives no two inputs one name, even where case does not count.
struct OutputNames {
    extension: &'static str,
    taken: HashSet<String>,
}

impl OutputNames {
    /// `a.md` for the first `a`, then `a.rtf.md`, then `a.rtf-2.md`.
    fn choose(&mut self, input: &Path, folder: Option<&Path>) -> PathBuf {
        let folder = folder.or(input.parent()).unwrap_or(Path::new(""));
        let input = if is_standard(input) { Path::new("stdin") } else { input };
        let mut number = 0;
        loop {
            let mut name =
                OsString::from(if number == 0 { input.file_stem() } else { input.file_name() }.unwrap_or_default());
            if number > 1 {
                name.push(format!("-{number}"));
            }
            name.push(format!(".{}", self.extension));
            let path = folder.join(name);
            if self.taken.insert(path.to_string_lossy().to_lowercase()) {
                return path;
            }
            number += 1;
        }
    }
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
