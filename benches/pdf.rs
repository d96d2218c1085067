//! How long a folder of documents takes to become PDF, with docarc and with one LibreOffice process.
//!
//! `cargo bench --bench pdf -- FOLDER [STEP]` takes every STEP-th document below the folder that docarc reads, and
//! fails unless docarc, on one thread, is 5 times as fast. Folders named `expected` are left out.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use std::{env, fs, io};

const WANTED_RATIO: f64 = 5.0;
/// The formats that both programs read.
const SHARED_FORMATS: [&str; 8] = ["txt", "rtf", "html", "docx", "wordml", "doc", "odt", "fodt"];
/// LibreOffice's launcher drops arguments after some 250.
const MOST_ARGUMENTS: usize = 200;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = env::args().skip(1).filter(|argument| argument != "--bench");
    let Some(folder) = arguments.next() else {
        eprintln!("usage: cargo bench --bench pdf -- FOLDER [STEP]");
        return Ok(ExitCode::SUCCESS);
    };
    let step = arguments.next().map_or(Ok(1), |step| step.parse::<usize>())?.max(1);
    let scratch = tempfile::tempdir()?;
    let inputs = copy_documents(Path::new(&folder), step, scratch.path())?;
    let first = inputs.first().ok_or("the folder holds no documents")?;

    let mut docarc = Command::new(env!("CARGO_BIN_EXE_docarc"));
    docarc.args(["convert", "-q", "-j", "1", "-t", "pdf", "--out-dir", "docarc"]).args(&inputs);
    let ours = seconds(&mut docarc, scratch.path())?;

    // The first run makes the profile. Each further start is timed by itself and taken off.
    let office = |out: &str, inputs: &[PathBuf]| {
        let mut command = Command::new("soffice");
        command.arg(format!("-env:UserInstallation=file://{}/profile", scratch.path().display()));
        seconds(command.args(["--headless", "--convert-to", "pdf", "--outdir", out]).args(inputs), scratch.path())
    };
    office("warm", std::slice::from_ref(first))?;
    let start = office("warm", std::slice::from_ref(first))?;
    let batches = inputs.chunks(MOST_ARGUMENTS).map(|batch| office("office", batch)).collect::<io::Result<Vec<_>>>()?;
    let theirs = batches.iter().sum::<f64>() - start * (batches.len() - 1) as f64;

    for (name, folder, seconds) in [("docarc", "docarc", ours), ("LibreOffice", "office", theirs)] {
        let written = fs::read_dir(scratch.path().join(folder))?.count();
        println!("{name:12} {written} of {} files in {seconds:.2} s", inputs.len());
    }
    println!("docarc is {:.1} times as fast", theirs / ours);
    Ok(if theirs / ours >= WANTED_RATIO { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Gives each document a name of its own, with its format's extension.
fn copy_documents(folder: &Path, step: usize, to: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    list(folder, &mut paths)?;
    paths.sort();
    let formats = paths.iter().step_by(step).filter_map(|path| Some((path, docarc::open(path).ok()?.format)));
    let shared = formats.filter(|(_, format)| SHARED_FORMATS.contains(&format.name));
    let copies = shared.enumerate().map(|(number, (path, format))| {
        let name = PathBuf::from(format!("{number}.{}", format.extensions[0]));
        fs::copy(path, to.join(&name)).map(|_| name)
    });
    copies.collect()
}

fn list(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_dir() {
            paths.push(path);
        } else if !path.ends_with("expected") {
            list(&path, paths)?;
        }
    }
    Ok(())
}

fn seconds(command: &mut Command, folder: &Path) -> io::Result<f64> {
    let start = Instant::now();
    command.current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    Ok(start.elapsed().as_secs_f64())
}
