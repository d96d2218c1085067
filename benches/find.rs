//! `docarc find` over a folder of DOCX files, against pandoc piped to grep on as many cores.
//!
//! `cargo bench --bench find` fails below 20 times pandoc's speed, or if the two name different files.
//! `DOCARC_BENCH_FILES` changes the number of files from 1,000.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

const PHRASE: &str = "harbour permit";
const LEAST_RATIO: f64 = 20.0;
const VOCABULARIES: [&str; 3] = [
    "the of and to a in that is for with on as by this will be from committee budget quarter report schedule delivery \
     contract review proposal estimate supplier invoice policy harbour council meeting approved revised pending annual",
    "der die und für über nicht Größe Prüfung Lieferung Vertrag le la déjà été réunion société coût année prévu général",
    "会議の 予算は 報告書を 来月までに 提出する。 契約の 見直しについて 担当者が 確認した。 資料を 配布し、 検討する。",
];

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Writes the same varied documents on every run.
struct Author {
    state: u64,
    words: Vec<&'static str>,
}

impl Author {
    fn new(number: usize) -> Self {
        let words = VOCABULARIES[[0, 0, 0, 1, 0, 0, 2][number % 7]].split_whitespace().collect();
        Self { state: number as u64, words }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }

    fn words(&mut self, least: usize, most: usize) -> String {
        let count = least + self.below(most - least + 1);
        let indexes: Vec<_> = (0..count).map(|_| self.below(self.words.len())).collect();
        indexes.into_iter().map(|index| self.words[index]).collect::<Vec<_>>().join(" ")
    }

    fn sentences(&mut self) -> String {
        let marks = [("**", "**"), ("*", "*"), ("[", "](https://example.org/)"), ("", ""), ("", "")];
        let sentence = |author: &mut Self| {
            let (open, close) = marks[author.below(marks.len())];
            format!("{} {open}{}{close} {}. ", author.words(3, 10), author.words(1, 3), author.words(2, 8))
        };
        (0..=self.below(6)).map(|_| sentence(self)).collect()
    }

    /// Mostly letters of a page or two, some reports, and now and then a long one.
    fn markdown(&mut self, has_phrase: bool) -> Outcome<String> {
        let blocks = match self.below(20) {
            0 => 150 + self.below(250),
            1..=5 => 30 + self.below(70),
            _ => 5 + self.below(20),
        };
        let (mut text, phrase_at) = (format!("# {}\n\n", self.words(2, 6)), self.below(blocks));
        for block in 0..blocks {
            match self.below(12) {
                _ if has_phrase && block == phrase_at => {
                    writeln!(text, "{}The harbour **per**mit is due.", self.sentences())?
                }
                0 => writeln!(text, "## {}", self.words(2, 6))?,
                1 => (0..2 + self.below(5)).try_for_each(|_| writeln!(text, "- {}", self.words(3, 14)))?,
                2 => {
                    text += "| Item | Note | Sum |\n|---|---|--:|\n";
                    for _ in 0..2 + self.below(10) {
                        writeln!(text, "| {} | {} | {} |", self.words(1, 2), self.words(2, 8), self.below(9000))?;
                    }
                }
                3 => writeln!(text, "{}[^{block}]\n\n[^{block}]: {}.", self.sentences().trim_end(), self.words(5, 15))?,
                _ => writeln!(text, "{}", self.sentences())?,
            }
            text.push('\n');
        }
        Ok(text)
    }
}

/// pandoc writes one file in ten, so that not all are in docarc's own dialect. Gives their size.
fn write_documents(folder: &Path, count: usize) -> Outcome<u64> {
    let (source, mut size) = (folder.join("source.md"), 0);
    std::fs::create_dir(folder.join("files"))?;
    for number in 0..count {
        let path = folder.join(format!("files/{number:04}.docx"));
        std::fs::write(&source, Author::new(number).markdown(number % 3 == 0)?)?;
        if number % 10 == 3 {
            timed(Command::new("pandoc").arg(&source).arg("-o").arg(&path))?;
        } else {
            docarc::convert(&source, &path)?;
        }
        size += path.metadata()?.len();
    }
    Ok(size)
}

/// How long a command takes, and its lines in order.
fn timed(command: &mut Command) -> Outcome<(Duration, Vec<String>)> {
    let start = Instant::now();
    let output = command.output().map_err(|error| format!("{:?}: {error}", command.get_program()))?;
    let time = start.elapsed();
    if !output.status.success() {
        return Err(format!("{command:?}: {}: {}", output.status, String::from_utf8_lossy(&output.stderr)).into());
    }
    let mut lines: Vec<_> = String::from_utf8(output.stdout)?.lines().map(str::to_owned).collect();
    lines.sort();
    Ok((time, lines))
}

fn main() -> Outcome<ExitCode> {
    let count = std::env::var("DOCARC_BENCH_FILES").map_or(Ok(1000), |count| count.parse())?;
    let (folder, cores) = (tempfile::tempdir()?, std::thread::available_parallelism()?.to_string());
    let version = timed(Command::new("sh").args(["-c", "pandoc --version | head -n 1"]))?.1.concat();
    let size = write_documents(folder.path(), count)?;

    let mut docarc = Command::new(env!("CARGO_BIN_EXE_docarc"));
    docarc.args(["find", "-H", "-j", &cores, PHRASE, "files"]).current_dir(folder.path());
    let mut runs = (0..3).map(|_| timed(&mut docarc)).collect::<Outcome<Vec<_>>>()?;
    runs.sort();
    let (ours, our_lines) = runs.swap_remove(1);

    let one = format!("pandoc --wrap=none -t plain \"$0\" | grep -H --label=\"$0\" \"{PHRASE}\"; true");
    let all = format!("printf '%s\\n' files/*.docx | xargs -n 1 -P {cores} sh -c '{one}'");
    let (theirs, their_lines) = timed(Command::new("sh").args(["-c", &all]).current_dir(folder.path()))?;

    let names =
        |lines: &[String]| lines.iter().filter_map(|line| Some(line.split_once(':')?.0.to_owned())).collect::<Vec<_>>();
    if names(&our_lines) != names(&their_lines) {
        return Err(format!("docarc found {:?}, and pandoc {:?}", names(&our_lines), names(&their_lines)).into());
    }
    let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
    println!("{count} files of {} kB in all, {} with a match, on {cores} cores", size / 1000, our_lines.len());
    println!("docarc find: {ours:.2?} (median of 3); {version} | grep: {theirs:.2?}; {ratio:.1} times as fast");
    Ok(if ratio >= LEAST_RATIO { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
