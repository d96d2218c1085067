//! What reaches standard output and standard error.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

use docarc::{Error, Report};

use crate::Status;

/// Text with its control characters spelled out, so that it cannot steer a terminal. Those in `kept` stay.
fn escape_except<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let is_unsafe = |character: char| character.is_control() && !kept.contains(&character);
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) { escaped.extend(character.escape_default()) } else { escaped.push(character) }
    }
    escaped.into()
}

/// A name or value made safe to show within one line.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    escape_except(text, &[])
}

/// Writes a result. A terminal gets it with control characters escaped. A closed pipe ends the run quietly.
pub(crate) fn write_result(bytes: &[u8]) -> docarc::Result<()> {
    if !io::stdout().is_terminal() {
        return write_verbatim(bytes);
    }
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    write_verbatim(escape_except(&text, &['\n', '\t']).as_bytes())
}

/// Standard output for a result that comes in pieces, each of which is treated as by [`write_result`].
pub(crate) struct Results;

impl Write for Results {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_result(bytes).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether standard output is a terminal whose user has not declined colour.
pub(crate) fn wants_color() -> bool {
    let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    io::stdout().is_terminal() && !declined && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Writes a result that is escaped already, and may have colour codes.
pub(crate) fn write_verbatim(bytes: &[u8]) -> docarc::Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        other => other.map_err(|error| Error::from(error).in_file("standard output")),
    }
}

/// Writes a result, and says so if that fails.
pub(crate) fn print(text: &str) -> Status {
    write_result(text.as_bytes()).map_or_else(|error| fail(&error), |()| Status::Done)
}

/// Writes a value as JSON for programs, indented for people.
pub(crate) fn print_json(value: &serde_json::Value) -> Status {
    print(&format!("{value:#}\n"))
}

/// Writes a message in one piece, so that threads do not mix theirs.
pub(crate) fn say(message: &str, hint: Option<&str>) {
    let hint = hint.map(|hint| format!("  hint: {}\n", escape(hint))).unwrap_or_default();
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(format!("docarc: {}\n{hint}", escape(message)).as_bytes());
}

/// Reports an error.
pub(crate) fn fail(error: &Error) -> Status {
    // What fails because the user stopped the run is no news.
    if !docarc_store::interrupt::is_pending() {
        say(&error.to_string(), error.hint());
    }
    Status::Failed
}

/// Reports a request that makes no sense.
pub(crate) fn wrong_usage(error: &Error) -> Status {
    fail(error);
    Status::WrongUsage
}

/// As `1 file` or `2 files`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The losses in one line.
pub(crate) fn summarize_losses(report: &Report) -> String {
    report.losses().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

/// Reports the warnings and losses of one document.
pub(crate) fn say_report(name: &str, report: &Report) {
    report.warnings().iter().for_each(|warning| say(&format!("{name}: warning: {warning}"), None));
    if !report.losses().is_empty() {
        say(&format!("{name}: lost: {}", summarize_losses(report)), None);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn escape_sequences_are_spelled_out() {
        assert_eq!(super::escape("é\u{1b}[2J\u{9b}\n"), r"é\u{1b}[2J\u{9b}\n");
    }
}
