//! What every command checks before it writes.

use std::io::{self, IsTerminal};
use std::path::Path;

use docarc::{Error, Format, Result, Shape};

/// Fails if writing `output` would overwrite an input, or a part of one.
pub(crate) fn check_inputs_survive(inputs: &[impl AsRef<Path>], output: &Path) -> Result<()> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let mut real = inputs.iter().filter_map(|input| input.as_ref().canonicalize().ok());
    if real.any(|input| target.starts_with(&input) || input.starts_with(&target)) {
        let error = Error::unsupported("the output would overwrite an input").in_file(output.display());
        return Err(error.with_hint("choose another name, or pass --force"));
    }
    Ok(())
}

/// Fails if the format has no writer.
pub(crate) fn check_writable(format: &Format) -> Result<()> {
    let error = || Error::unsupported(format!("{} can be read, but not written", format.name));
    format.writer.map(drop).ok_or_else(error)
}

/// Fails if the format is binary, and standard output is a terminal. `flag` is the one that names a file.
pub(crate) fn check_printable(format: &Format, flag: &str) -> Result<()> {
    if format.shape != Shape::Text && io::stdout().is_terminal() {
        let error = Error::unsupported(format!("{} is binary, and standard output is a terminal", format.name));
        return Err(error.with_hint(format!("name a file with {flag}, or redirect the output")));
    }
    Ok(())
}
