//! `docarc text`

mod arguments;
mod listings;
mod operations;

use std::io::IsTerminal;
use std::path::Path;

pub(crate) use arguments::Arguments;
use arguments::{Files, Operation};
use docarc::encoding::Encoding;
use docarc::model::{Document, Paragraph};
use docarc::{Choice, Existing, Format, Opened, Registry, Result, WriteOptions};

use crate::output::{check_inputs_survive, check_printable, check_writable};
use crate::{Status, input, terminal};

pub(crate) fn run(arguments: &Arguments) -> Status {
    let (operation, files) = arguments.parse().unwrap_or_else(|error| error.exit());
    let registry = Registry::new();
    let plan = files.input.resolve(&registry).and_then(|options| Ok((options, asked_format(&files, &registry)?)));
    let (options, format) = match plan {
        Ok(plan) => plan,
        Err(error) => return terminal::wrong_usage(&error),
    };
    let done = input::open(&registry, &files.file, &options).and_then(|mut opened| {
        let status = perform(&operation, &mut opened)?;
        write(opened, format, &files, &registry).map(|()| status)
    });
    done.unwrap_or_else(|error| terminal::fail(&error.in_file(input::shown_name(&files.file))))
}

fn output_path(files: &Files) -> Option<&Path> {
    files.output.as_deref().filter(|path| !input::is_standard(path))
}

fn asked_format(files: &Files, registry: &Registry) -> Result<Option<Format>> {
    if let Some(output) = output_path(files).filter(|_| !files.force) {
        check_inputs_survive(&[&files.file], output)?;
    }
    Ok(match (&files.to, output_path(files)) {
        (Some(name), _) => Some(*registry.format(name)?),
        (None, Some(path)) if path.extension().is_some() => Some(*registry.format_for_path(path)?),
        (None, _) => None,
    })
}

/// Changes the document, or puts a listing in its place.
fn perform(operation: &Operation, opened: &mut Opened) -> Result<Status> {
    let own = opened.document.origin.as_ref().map_or(Encoding::UTF_8, |origin| origin.encoding);
    let (rows, are_faults) = match operation {
        Operation::Unencodable { target } => (listings::characters(&opened.document, *target, true), true),
        Operation::Codes { target } => (listings::characters(&opened.document, target.unwrap_or(own), false), false),
        Operation::Spell(given) => (listings::misspellings(&opened.document, given)?, true),
        _ => return operations::apply(operation, opened).map(|()| Status::Done),
    };
    opened.document = Document::new();
    opened.document.body = rows.iter().map(|row| Paragraph::plain(row).into()).collect();
    opened.format = *Registry::new().format("txt")?;
    Ok(if are_faults && !rows.is_empty() { Status::Failed } else { Status::Done })
}

fn write(mut opened: Opened, format: Option<Format>, files: &Files, registry: &Registry) -> Result<()> {
    let format = format.unwrap_or(opened.format);
    check_writable(&format).map_err(|error| error.with_hint("choose the output's format with -t"))?;
    let mut options = WriteOptions::default();
    options.japanese = files.input.japanese();
    if output_path(files).is_some() || !std::io::stdout().is_terminal() {
        options.encoding = files.encoding.map_or(Choice::Keep, Choice::Use);
    }
    if let Some(path) = output_path(files) {
        let pending = registry.prepare_save(&opened.document, path, format.name, &options)?;
        opened.report.merge(pending.commit(Existing::ReplaceTarget)?);
    } else {
        check_printable(&format, "-o")?;
        let (bytes, report) = registry.write(&opened.document, format.name, &options)?;
        opened.report.merge(report);
        terminal::write_result(&bytes)?;
    }
    terminal::say_report(&input::shown_name(&files.file), &opened.report);
    Ok(())
}
