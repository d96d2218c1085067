//! The file of `--report`. Each line is written as its input is done.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use base64::prelude::{BASE64_STANDARD, Engine};
use docarc::{Error, Existing, Result};
use docarc_store::Staged;
use serde_json::{Value, json};

use super::{Arguments, Ending, Job, Outcome, checksum};
use crate::output::check_inputs_survive;

pub(super) struct ReportFile {
    path: PathBuf,
    file: Mutex<File>,
    /// Which input each output of the earlier runs came from. Hashes of the paths keep it small.
    earlier: HashMap<u64, u64>,
    hasher: RandomState,
}

impl ReportFile {
    /// `documents` are the inputs that it must not overwrite.
    pub(super) fn open(arguments: &Arguments, documents: &[PathBuf]) -> Result<Option<Self>> {
        let Some(path) = arguments.report.clone() else { return Ok(None) };
        for inputs in [documents, arguments.files_from.as_slice()] {
            check_inputs_survive(inputs, &path).map_err(|error| error.with_hint("give --report another name"))?;
        }
        let (mut earlier, hasher) = (HashMap::new(), RandomState::new());
        let file = if arguments.resume && path.is_file() {
            keep_current_lines(&path, |input, output| {
                earlier.insert(identify(&hasher, output), identify(&hasher, input));
            })?;
            File::options().append(true).open(&path)
        } else {
            File::create(&path)
        };
        let file = Mutex::new(file.map_err(|error| Error::from(error).in_file(path.display()))?);
        Ok(Some(Self { path, file, earlier, hasher }))
    }

    /// Whether an earlier run made this output from this input, if the file has a line for the output.
    pub(super) fn vouches_for(&self, input: &Path, output: &Path) -> Option<bool> {
        self.earlier.get(&identify(&self.hasher, output)).map(|&known| known == identify(&self.hasher, input))
    }

    pub(super) fn record(&self, job: &Job, outcome: &Outcome) -> Result<()> {
        let lines = lines(job, outcome);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.write_all(lines.as_bytes()).map_err(|error| Error::from(error).in_file(self.path.display()))
    }
}

/// The same for every spelling of a path.
fn identify(hasher: &RandomState, path: &Path) -> u64 {
    hasher.hash_one(path.canonicalize().as_deref().unwrap_or(path))
}

/// Drops the lines of the inputs that a resumed run will try again, and a line that was cut off.
fn keep_current_lines(path: &Path, mut keep: impl FnMut(&Path, &Path)) -> Result<()> {
    let staged = Staged::write(path, |output| {
        let mut kept = BufWriter::new(output);
        for line in BufReader::new(File::open(path)?).split(b'\n') {
            let line = line?;
            let record = serde_json::from_slice(&line).unwrap_or_default();
            if let (Some(input), Some(output)) = (path_in(&record, "input"), path_in(&record, "output"))
                && is_up_to_date(&input, &output)
            {
                keep(&input, &output);
                kept.write_all(&line).and_then(|()| kept.write_all(b"\n"))?;
            }
        }
        Ok(kept.flush()?)
    });
    staged?.commit(Existing::ReplaceTarget)
}

/// Whether an output is there, and not older than its input. Saves are atomic, so one that is there is whole.
pub(super) fn is_up_to_date(input: &Path, output: &Path) -> bool {
    let Some((written, changed)) = last_change(output).zip(last_change(input)) else { return false };
    // A date in the future is a wrong clock's, and a file is not its own conversion.
    written > changed
        || (written == changed || changed > SystemTime::now())
            && input.canonicalize().ok() != output.canonicalize().ok()
}

fn last_change(path: &Path) -> Option<SystemTime> {
    let found = fs::metadata(path).ok()?;
    let members = found.is_dir().then(|| fs::read_dir(path).ok()).flatten().into_iter().flatten();
    members.filter_map(|member| member.ok()?.metadata().ok()?.modified().ok()).chain(found.modified().ok()).max()
}

fn lines(job: &Job, outcome: &Outcome) -> String {
    let (status, error, reason) = match &outcome.ending {
        Ending::Converted => ("converted", None, None),
        Ending::Present => ("present", None, None),
        Ending::Skipped(reason) => ("skipped", None, Some(*reason)),
        Ending::Refused => ("refused", None, None),
        Ending::Failed(error) => ("failed", Some(error.to_string()), None),
    };
    let is_written = matches!(outcome.ending, Ending::Converted | Ending::Present);
    let output = is_written.then(|| job.output.as_deref().unwrap_or(Path::new("-")));
    let saved_checksum = job.output.as_deref().filter(|_| is_written).and_then(checksum::of_path);
    let line = |(number, input): (usize, &PathBuf)| {
        let mut record = json!({
            "input": input.to_string_lossy(),
            "format": outcome.formats.get(number),
            "output": output.map(Path::to_string_lossy),
            "losses": docarc_info::losses(&outcome.report),
            "warnings": reason.map_or_else(|| json!(outcome.report.warnings()), |reason| json!([reason])),
            "error": error,
            "status": status,
            "checksum": outcome.checksums.get(number),
            "output_checksum": saved_checksum.as_ref().or(outcome.printed_checksum.as_ref()),
        });
        for (key, path) in [("input_base64", Some(&**input)), ("output_base64", output)] {
            if let Some(path) = path.filter(|path| path.to_str().is_none()) {
                record[key] = BASE64_STANDARD.encode(path.as_os_str().as_encoded_bytes()).into();
            }
        }
        format!("{record}\n")
    };
    job.inputs.iter().enumerate().map(line).collect()
}

fn path_in(record: &Value, key: &str) -> Option<PathBuf> {
    match record[format!("{key}_base64")].as_str() {
        Some(encoded) => Some(docarc_store::path_from_bytes(&BASE64_STANDARD.decode(encoded).ok()?)),
        None => record[key].as_str().map(PathBuf::from),
    }
}
