//! The native half of the Python module. `python/docarc` gives it its types and its documentation.

use std::path::{Path, PathBuf};
use std::{io, thread};

use docarc::encoding::Encoding;
use docarc::inspect::{InspectOptions, Inspection};
use docarc::{Choice, Error, ErrorKind, Existing, Opened, ReadOptions, Registry, Report, Result, Source, WriteOptions};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;

pyo3::create_exception!(_native, Failure, PyException, "An error's kind, message, hint and errno.");

#[derive(FromPyObject)]
enum Content {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

/// A document, and how to read it.
#[derive(FromPyObject)]
struct Input {
    content: Content,
    name: String,
    format: Option<String>,
    encoding: Option<String>,
    salvage: bool,
}

/// What to make of it.
#[derive(FromPyObject)]
struct Target {
    format: Option<String>,
    path: Option<PathBuf>,
    encoding: Option<String>,
    strict: bool,
    force: bool,
}

impl Input {
    fn path(&self) -> Option<&Path> {
        if let Content::Path(path) = &self.content { Some(path) } else { None }
    }

    fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        options.encoding = self.encoding.as_deref().map(parse_encoding).transpose()?;
        (options.format, options.salvage) = (self.format.clone(), self.salvage);
        Ok(options)
    }

    /// Runs `work` on the source, and names the file in its error.
    fn with<T>(&self, work: impl FnOnce(&Source, &ReadOptions) -> Result<T>) -> Result<T> {
        let options = self.options()?;
        let (source, name) = match &self.content {
            Content::Bytes(bytes) => (Source::new(&self.name, &**bytes), self.name.clone()),
            Content::Path(path) => (docarc::load(path, &options.limits)?, path.display().to_string()),
        };
        work(&source, &options).map_err(|error| if name.is_empty() { error } else { error.in_file(name) })
    }
}

fn parse_encoding(name: &str) -> Result<Encoding> {
    name.parse().map_err(Error::unsupported)
}

impl Target {
    fn format(&self, registry: &Registry) -> Result<&'static str> {
        match (&self.format, &self.path) {
            (Some(name), _) => Ok(registry.format(name)?.name),
            (None, Some(path)) => Ok(registry.format_for_path(path)?.name),
            (None, None) => Err(Error::unsupported("the output's format is not known").with_hint("pass `to`")),
        }
    }

    fn options(&self) -> Result<WriteOptions> {
        let mut options = WriteOptions::default();
        options.encoding = match self.encoding.as_deref() {
            None => Choice::Default,
            Some("keep") => Choice::Keep,
            Some(name) => Choice::Use(parse_encoding(name)?),
        };
        Ok(options)
    }

    fn check_spares(&self, input: &Input) -> Result<()> {
        let real = |path: Option<&Path>| path?.canonicalize().ok();
        match real(input.path()).zip(real(self.path.as_deref())) {
            Some((input, output)) if !self.force && (output.starts_with(&input) || input.starts_with(&output)) => {
                let error = Error::unsupported("the output would overwrite the input").in_file(output.display());
                Err(error.with_hint("choose another name, or pass force=True"))
            }
            _ => Ok(()),
        }
    }

    /// Gives the bytes of a result that goes to no file. With `strict`, a result with losses is not saved.
    fn write(&self, registry: &Registry, format: &str, opened: Opened) -> Result<(Vec<u8>, Report)> {
        let (Opened { document, mut report, .. }, options) = (opened, self.options()?);
        let Some(path) = &self.path else {
            let (bytes, written) = registry.write(&document, format, &options)?;
            report.merge(written);
            return Ok((bytes, report));
        };
        let pending = registry.prepare_save(&document, path, format, &options)?;
        report.merge(pending.report().clone());
        if !self.strict || report.losses().is_empty() {
            pending.commit(if self.force { Existing::ReplaceAll } else { Existing::ReplaceTarget })?;
        }
        Ok((Vec::new(), report))
    }
}

/// Works without the GIL, on a thread whose stack is enough for deeply nested documents, whatever the caller's is.
fn detached<T: Send>(python: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let spawn = || {
        thread::scope(|scope| {
            io::Result::Ok(thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work)?.join())
        })
    };
    let Ok(result) = python.detach(spawn)? else {
        let hint = "this is a bug in docarc; please report it, with the file if you can";
        return Err(Failure::new_err(("internal", "docarc failed on this file", hint, None::<i32>)));
    };
    result.map_err(|error| {
        let kind = match error.kind() {
            ErrorKind::Malformed => "malformed",
            ErrorKind::Encrypted => "encrypted",
            ErrorKind::OverLimit => "over-limit",
            ErrorKind::Unencodable => "unencodable",
            ErrorKind::Io if error.io_error().is_some_and(|io| io.kind() == io::ErrorKind::NotFound) => "not-found",
            ErrorKind::Io => "io",
            _ => "unsupported",
        };
        let errno = error.io_error().and_then(io::Error::raw_os_error);
        Failure::new_err((kind, error.to_string(), error.hint().map(str::to_owned), errno))
    })
}

/// The result's bytes, and as JSON its input's format, losses and warnings.
#[pyfunction]
fn convert(python: Python<'_>, input: Input, target: Target) -> PyResult<(Vec<u8>, String)> {
    detached(python, || {
        let registry = Registry::new();
        let format = target.format(&registry)?;
        target.check_spares(&input)?;
        input.with(|source, options| {
            let opened = registry.read(source, options)?;
            let read_as = opened.format.name;
            let (bytes, report) = target.write(&registry, format, opened)?;
            let facts =
                json!({"format": read_as, "losses": docarc_info::losses(&report), "warnings": report.warnings()});
            Ok((bytes, facts.to_string()))
        })
    })
}

/// What `docarc info --json` says of one file.
#[pyfunction]
fn info(python: Python<'_>, input: Input) -> PyResult<String> {
    let path = input.path().unwrap_or(Path::new(&input.name));
    detached(python, || {
        input.with(|source, options| Ok(docarc_info::describe(&Registry::new(), path, source, options)?.to_string()))
    })
}

/// What `docarc inspect --json` prints, and its warning.
#[pyfunction]
fn inspect(
    python: Python<'_>,
    input: Input,
    path: String,
    depth: Option<usize>,
    raw: bool,
) -> PyResult<(String, Option<String>)> {
    let mut options = InspectOptions::default();
    (options.path, options.depth, options.raw) = (path, depth, raw);
    detached(python, || {
        input.with(|source, _| {
            let inspection = Inspection::read(source, &options)?;
            Ok((inspection.json()?, inspection.warning().map(str::to_owned)))
        })
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Failure, convert, info, inspect};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
