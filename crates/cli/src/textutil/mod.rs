//! `docarc textutil`. Like the original, it overwrites without asking, and exits 0 or 1.

mod describe;
mod flags;
mod html;
mod read;

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use docarc::{Choice, CssMode, Error, Existing, Format, Opened, PictureMode, Registry, Result, WriteOptions};
use flags::{Command, Flags, USAGE};
use read::Reader;

use crate::files::guarded;
use crate::input::{is_standard, shown_name};
use crate::output::{check_printable, check_writable};
use crate::{Status, changes, terminal};

#[derive(clap::Args)]
#[command(disable_help_flag = true, override_help = USAGE)]
pub(crate) struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true, value_hint = clap::ValueHint::AnyPath)]
    words: Vec<OsString>,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    Flags::parse(&arguments.words).and_then(|flags| dispatch(&flags)).unwrap_or_else(|error| terminal::fail(&error))
}

fn dispatch(flags: &Flags) -> Result<Status> {
    let mut registry = Registry::new();
    registry.add(html::format(flags));
    let reader = Reader::new(flags, &registry)?;
    Ok(match &flags.command {
        Command::Help => terminal::print(USAGE),
        _ if flags.files.is_empty() => {
            return Err(Error::unsupported("no file is named").with_hint("-stdin reads a pipe"));
        }
        Command::Info => for_each(&flags.files, |path| {
            terminal::write_result(describe::describe(&registry, path, &reader.read(path)?)?.as_bytes())
        }),
        Command::Convert(format) => Converter::new(flags, &registry, reader, format)?.convert_each(),
        Command::Cat(format) => Converter::new(flags, &registry, reader, format)?.join().map(|()| Status::Done)?,
    })
}

fn for_each(files: &[PathBuf], mut work: impl FnMut(&Path) -> Result<()>) -> Status {
    let run = |path: &PathBuf| guarded(path, || work(path)).map_or_else(|e| terminal::fail(&e), |()| Status::Done);
    files.iter().map(run).max().unwrap_or(Status::Done)
}

struct Converter<'a> {
    flags: &'a Flags,
    registry: &'a Registry,
    reader: Reader<'a>,
    format: Format,
}

impl<'a> Converter<'a> {
    fn new(flags: &'a Flags, registry: &'a Registry, reader: Reader<'a>, format: &str) -> Result<Self> {
        let format = *registry.format(format)?;
        check_writable(&format)?;
        Ok(Self { flags, registry, reader, format })
    }

    fn convert_each(&self) -> Status {
        let (mut first_output, mut written) = (self.flags.output.clone(), HashSet::new());
        for_each(&self.flags.files, |path| {
            let output = first_output.take().unwrap_or_else(|| self.output_for(path));
            self.save(self.open(path)?, &output, &shown_name(path))?;
            if let Some(output) = written.replace(output) {
                terminal::say(&format!("{}: warning: it was written for an earlier input too", output.display()), None);
            }
            Ok(())
        })
    }

    fn join(&self) -> Result<()> {
        let mut joined = self.open(&self.flags.files[0])?;
        for path in &self.flags.files[1..] {
            let opened = self.open(path)?;
            changes::append(&mut joined.document, opened.document, &mut joined.report);
            joined.report.merge(opened.report);
        }
        let output = self.flags.output.clone().unwrap_or_else(|| self.output_for(Path::new("-")));
        self.save(
            joined,
            &output,
            &self.flags.files.iter().map(|path| shown_name(path)).collect::<Vec<_>>().join(" + "),
        )
    }

    fn open(&self, path: &Path) -> Result<Opened> {
        self.reader.read(path).map(|opened| self.reader.styled(opened, self.format.name != "txt"))
    }

    fn output_for(&self, input: &Path) -> PathBuf {
        let extension = self.flags.extension.as_deref().unwrap_or(OsStr::new(self.format.extensions[0]));
        let input = if is_standard(input) { Path::new("out") } else { input };
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        if !extension.is_empty() {
            name.extend([".".as_ref(), extension]);
        }
        input.with_file_name(name)
    }

    fn save(&self, opened: Opened, output: &Path, name: &str) -> Result<()> {
        let (options, Opened { mut document, mut report, .. }) = (self.write_options(opened.format.name), opened);
        self.flags.changes.set_properties(&mut document);
        if self.flags.no_store && matches!(self.format.name, "html" | "webarchive") {
            for attachment in &mut document.attachments {
                let name = Some(attachment.name.clone()).filter(|name| !name.is_empty());
                attachment.url = attachment.url.take().or(name);
                attachment.data = Default::default();
            }
        }
        report.merge(if is_standard(output) {
            check_printable(&self.format, "-output")?;
            let (bytes, report) = self.registry.write(&document, self.format.name, &options)?;
            terminal::write_result(&bytes).map(|()| report)?
        } else {
            self.registry.prepare_save(&document, output, self.format.name, &options)?.commit(Existing::ReplaceAll)?
        });
        terminal::say_report(name, &report);
        Ok(())
    }

    fn write_options(&self, input_format: &str) -> WriteOptions {
        let mut options = WriteOptions::default();
        if let Some(named) = self.flags.encoding {
            options.encoding = Choice::Use(named.encoding);
        }
        options.bom = Choice::Use(self.flags.encoding.is_some_and(|named| named.needs_mark));
        if [input_format, self.format.name] == ["txt"; 2] {
            options.line_end = Choice::Keep;
        }
        options.pictures = PictureMode::Files;
        if self.flags.excluded.iter().any(|element| ["style", "head"].contains(&element.as_str())) {
            options.html.css = CssMode::Inline;
        }
        options
    }
}
