//! `docarc find`

use std::fmt::Write;
use std::io::IsTerminal;
use std::ops::{ControlFlow, Range};
use std::path::PathBuf;

use docarc::{LossKind, ReadOptions, Registry, Report, Result};
use docarc_tools::{Line, Pattern};
use serde_json::json;

use super::{Matching, one_line};
use crate::files::{self, File, FileOptions};
use crate::input::{self, InputOptions};
use crate::{Status, terminal};

/// Grep's exit status 1.
const NOTHING_FOUND: Status = Status::Failed;
/// Grep's exit status 2.
const TROUBLE: Status = Status::WrongUsage;

#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = "Exit status: 0 found, 1 not found, 2 an error.")]
pub(crate) struct Arguments {
    /// A Ruby-style expression
    pattern: String,
    /// Documents and folders; - is standard input
    #[arg(value_name = "PATH", default_value = "-")]
    paths: Vec<PathBuf>,
    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Stop after this many lines in each file
    #[arg(short, long, value_name = "N")]
    max_count: Option<usize>,
    /// Show each file's number of selected lines
    #[arg(short, long)]
    count: bool,
    /// Show only the names of files with a selected line
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Show only the names of files without one
    #[arg(short = 'L', long, conflicts_with = "files_with_matches")]
    files_without_match: bool,
    /// Show only the matches, each on a line
    #[arg(short, long)]
    only_matching: bool,
    /// Show nothing, and stop at the first match
    #[arg(short, long)]
    quiet: bool,
    /// Show line numbers; a paragraph is a line
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Show file names, even for one file
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    with_filename: bool,
    /// Show no file names
    #[arg(short = 'h', long)]
    no_filename: bool,
    /// Show this many lines after each
    #[arg(short = 'A', long, value_name = "N")]
    after_context: Option<usize>,
    /// Show this many lines before each
    #[arg(short = 'B', long, value_name = "N")]
    before_context: Option<usize>,
    /// Show this many lines before and after each
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<usize>,
    /// Write a line of JSON for each selected line
    #[arg(long, conflicts_with_all = ["count", "files_with_matches", "files_without_match", "only_matching",
        "after_context", "before_context", "context"])]
    json: bool,
    /// Accepted as in grep; folders are always searched
    #[arg(short, long)]
    recursive: bool,
    /// Print help
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    input: InputOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    Finder::new(arguments).map_or_else(|error| terminal::wrong_usage(&error), |finder| finder.run())
}

struct Finder<'a> {
    arguments: &'a Arguments,
    registry: Registry,
    options: ReadOptions,
    pattern: Pattern,
    shows_names: bool,
    on_terminal: bool,
    colors: bool,
}

#[derive(Default)]
struct Searched {
    name: String,
    selected: bool,
    output: String,
    /// What may have hidden a match.
    unread: Report,
}

/// A selected line's index, and its matches.
type Hit = (usize, Vec<Range<usize>>);

impl<'a> Finder<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self> {
        let registry = Registry::new();
        let several = arguments.paths.len() > 1 || arguments.paths.iter().any(|path| files::is_folder(path));
        Ok(Self {
            arguments,
            options: arguments.input.resolve(&registry)?,
            registry,
            pattern: Pattern::new(&arguments.pattern, arguments.matching.options())?,
            shows_names: arguments.with_filename || (several && !arguments.no_filename),
            on_terminal: std::io::stdout().is_terminal(),
            colors: terminal::wants_color(),
        })
    }

    fn run(&self) -> Status {
        let (files, errors) = self.arguments.files.list(&self.arguments.paths);
        errors.iter().for_each(|error| _ = terminal::fail(error));
        let (mut found, mut failed, quiet) = (false, !errors.is_empty(), self.arguments.quiet);
        let take = |searched: Result<Searched>| {
            let shown = searched.and_then(|searched| {
                terminal::say_report(&searched.name, &searched.unread);
                let divider = if found && searched.selected && self.context().is_some() { "--\n" } else { "" };
                found |= searched.selected;
                if quiet { Ok(()) } else { terminal::write_verbatim([divider, &searched.output].concat().as_bytes()) }
            });
            failed |= shown.inspect_err(|error| _ = terminal::fail(error)).is_err();
            if found && quiet { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.arguments.files.for_each(&files, |file| self.search(file), take);
        match (found, failed) {
            (true, _) if quiet || !failed => Status::Done,
            (_, true) => TROUBLE,
            _ => NOTHING_FOUND,
        }
    }

    /// How many lines to show before and after each, if groups of lines are shown.
    fn context(&self) -> Option<(usize, usize)> {
        let given = self.arguments;
        let (before, after) = (given.before_context.or(given.context), given.after_context.or(given.context));
        let shows_lines = !(given.count || given.only_matching || self.wants_only_names());
        (shows_lines && before.or(after).is_some()).then(|| (before.unwrap_or(0), after.unwrap_or(0)))
    }

    fn wants_only_names(&self) -> bool {
        self.arguments.files_with_matches || self.arguments.files_without_match || self.arguments.quiet
    }

    fn search(&self, file: &File) -> Result<Searched> {
        let Some(opened) = files::open(file, &self.registry, &self.options)? else { return Ok(Searched::default()) };
        let lines: Vec<_> = docarc_tools::lines(&opened.document).collect();
        let hits = self.select(&lines)?;
        let mut unread = Report::new();
        for loss in opened.report.losses() {
            if matches!(loss.kind, LossKind::Damage | LossKind::Text | LossKind::Characters) {
                unread.lose_many(loss.kind, loss.what.clone(), loss.count);
            }
        }
        let name = input::shown_name(&file.path);
        let output =
            if self.arguments.json { json_lines(file, &lines, &hits) } else { self.show(&name, &lines, &hits) };
        Ok(Searched { name, selected: !hits.is_empty(), output, unread })
    }

    fn select(&self, lines: &[Line<'_>]) -> Result<Vec<Hit>> {
        let most = self.arguments.max_count.unwrap_or(usize::MAX);
        let most = if self.wants_only_names() { most.min(1) } else { most };
        let mut hits = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if hits.len() == most {
                break;
            }
            let matches = self.pattern.find(line.paragraph.text());
            let matches = matches.map_err(|error| error.at(format_args!("line {}", line.number)))?;
            if matches.is_empty() == self.arguments.invert_match {
                hits.push((index, matches));
            }
        }
        Ok(hits)
    }

    fn show(&self, name: &str, lines: &[Line<'_>], hits: &[Hit]) -> String {
        let (given, mut output) = (self.arguments, String::new());
        if self.wants_only_names() {
            if hits.is_empty() == given.files_without_match {
                self.paint(name, Some(NAME_COLOR), &mut output);
                output.push('\n');
            }
        } else if given.count {
            self.start_line(name, None, ':', &mut output);
            let _ = writeln!(output, "{}", hits.len());
        } else if given.only_matching {
            for (index, matches) in hits {
                for range in matches.iter().filter(|range| !range.is_empty()) {
                    self.start_line(name, Some(lines[*index].number), ':', &mut output);
                    self.paint(&lines[*index].paragraph.text()[range.clone()], Some(MATCH_COLOR), &mut output);
                    output.push('\n');
                }
            }
        } else {
            self.show_lines(name, lines, hits, &mut output);
        }
        output
    }

    fn show_lines(&self, name: &str, lines: &[Line<'_>], hits: &[Hit], output: &mut String) {
        let (before, after) = self.context().unwrap_or_default();
        let mut shown = 0;
        for (position, (index, matches)) in hits.iter().enumerate() {
            let start = index.saturating_sub(before).max(shown);
            if position > 0 && start > shown && self.context().is_some() {
                output.push_str("--\n");
            }
            let next = hits.get(position + 1).map_or(lines.len(), |(next, _)| *next);
            shown = (index + 1).saturating_add(after).min(next);
            for (at, line) in (start..).zip(&lines[start..shown]) {
                let (separator, matches) = if at == *index { (':', matches.as_slice()) } else { ('-', &[][..]) };
                self.start_line(name, Some(line.number), separator, output);
                let (text, mut done) = (line.paragraph.text(), 0);
                for range in matches {
                    self.paint(&text[done..range.start], None, output);
                    self.paint(&text[range.clone()], Some(MATCH_COLOR), output);
                    done = range.end;
                }
                self.paint(&text[done..], None, output);
                output.push('\n');
            }
        }
    }

    fn start_line(&self, name: &str, number: Option<usize>, separator: char, output: &mut String) {
        if self.shows_names {
            self.paint(name, Some(NAME_COLOR), output);
            output.push(separator);
        }
        if let Some(number) = number.filter(|_| self.arguments.line_number) {
            let _ = write!(output, "{number}{separator}");
        }
    }

    fn paint(&self, text: &str, color: Option<&str>, output: &mut String) {
        let mut text = one_line(text);
        if self.on_terminal {
            text = text.split('\t').map(terminal::escape).collect::<Vec<_>>().join("\t");
        }
        match color.filter(|_| self.colors) {
            Some(color) => output.extend(["\x1b[", color, "m", &text, "\x1b[m"]),
            None => output.push_str(&text),
        }
    }
}

const NAME_COLOR: &str = "35";
const MATCH_COLOR: &str = "1;31";

fn json_lines(file: &File, lines: &[Line<'_>], hits: &[Hit]) -> String {
    let mut output = String::new();
    for (index, matches) in hits {
        let (line, text) = (lines[*index], lines[*index].paragraph.text());
        let entry = |range: &Range<usize>| json!({"start": range.start, "end": range.end, "text": text[range.clone()]});
        let record = json!({
            "path": file.path.to_string_lossy(),
            "story": line.story,
            "line": line.number,
            "text": text,
            "matches": matches.iter().map(entry).collect::<Vec<_>>(),
        });
        // JSON lets these controls stand, but a terminal would obey them.
        for character in record.to_string().chars() {
            if character.is_control() {
                let _ = write!(output, "\\u{:04x}", u32::from(character));
            } else {
                output.push(character);
            }
        }
        output.push('\n');
    }
    output
}
