//! Whether a batch keeps its memory flat and uses a second core.
//!
//! `cargo bench --bench batch` converts 20,000 mixed files, or as many as follow `--`. It fails if two threads are
//! less than 1.7 times as fast as one, or if a run needs half as much memory again as one of a tenth of the files.
//! Memory is measured with GNU time. `TMPDIR` says where the files go.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SAMPLES: [&str; 10] = [
    "report.rtf",
    "report.docx",
    "report.doc",
    "report.odt",
    "page.html",
    "notes.md",
    "memo-sjis.txt",
    "menu.webarchive",
    "letter.ws",
    "sketch.rtfd",
];
const FILES_IN_A_FOLDER: usize = 250;
const ROUNDS: usize = 3;

fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        return Ok(fs::copy(from, to).map(drop)?);
    }
    fs::create_dir(to)?;
    fs::read_dir(from)?.flatten().try_for_each(|member| copy(&member.path(), &to.join(member.file_name())))
}

fn make_archive(root: &Path, count: usize) -> Result<()> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    for (number, sample) in SAMPLES.iter().cycle().take(count).enumerate() {
        let folder = root.join(format!("box-{}", number / FILES_IN_A_FOLDER));
        fs::create_dir_all(&folder)?;
        copy(&corpus.join(sample), &folder.join(format!("{number}-{sample}")))?;
    }
    Ok(())
}

/// The seconds and the peak megabytes of one run.
fn convert(archive: &Path, count: usize, threads: usize) -> Result<(f64, f64)> {
    let (output, peak) = (tempfile::tempdir()?, tempfile::NamedTempFile::new()?);
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o"]).arg(peak.path()).arg(env!("CARGO_BIN_EXE_docarc"));
    command.args(["convert", "--quiet", "-t", "docx", "-j", &threads.to_string()]);
    command.arg(archive).arg("--out-dir").arg(output.path());
    let start = Instant::now();
    let status = command.status().map_err(|error| format!("GNU time: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    let written: usize =
        fs::read_dir(output.path())?.flatten().flat_map(|f| fs::read_dir(f.path())).map(Iterator::count).sum();
    if !status.success() || written != count {
        return Err(format!("docarc wrote {written} of {count} files, and ended with {status}").into());
    }
    Ok((seconds, fs::read_to_string(peak.path())?.trim().parse::<f64>()? / 1024.0))
}

fn main() -> Result<ExitCode> {
    let count: usize = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(20_000);
    let scratch = tempfile::tempdir()?;
    let (small, large) = (scratch.path().join("small"), scratch.path().join("large"));
    make_archive(&small, count.div_ceil(10))?;
    make_archive(&large, count)?;

    let runs = [(&small, count.div_ceil(10), 2), (&large, count, 1), (&large, count, 2)];
    let mut results = [(f64::INFINITY, 0.0_f64); 3];
    for _ in 0..ROUNDS {
        for ((archive, count, threads), result) in runs.iter().zip(&mut results) {
            let (seconds, megabytes) = convert(archive, *count, *threads)?;
            *result = (result.0.min(seconds), result.1.max(megabytes));
        }
    }
    for ((_, count, threads), (seconds, megabytes)) in runs.iter().zip(results) {
        let rate = *count as f64 / seconds;
        println!("{count:>7} files, -j {threads}: {seconds:7.2} s, {rate:6.0} files a second, {megabytes:5.1} MB");
    }
    let (speed_up, growth) = (results[1].0 / results[2].0, results[2].1 / results[0].1);
    println!("two threads are {speed_up:.2} times as fast; ten times the files take {growth:.2} times the memory");
    Ok(if speed_up >= 1.7 && growth < 1.5 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
