//! plutil's flags, which have one dash and may stand anywhere among the files.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use docarc::{Error, Result};
use docarc_archive::Form;
use docarc_inspect::Path;
use docarc_inspect::edit::{Literal, Notation, Type};

pub(super) const USAGE: &str = "Usage: docarc plutil [COMMAND] [OPTIONS] FILE...

Commands:
  -lint                              Check the files' syntax (the default)
  -p                                 Print them for people
  -convert FORMAT [-header]          Rewrite them in place; -header adds a .h file to objc
  -insert KEYPATH -TYPE [VALUE]      Add a value; with -append, to the array at KEYPATH
  -replace KEYPATH -TYPE VALUE       Overwrite a value
  -remove KEYPATH                    Delete a value
  -extract KEYPATH FORMAT            Replace the file by one value; raw goes to standard output
  -type KEYPATH                      Print a value's type
  -create FORMAT                     Make empty property lists
  -help                              Print this

Options:
  -expect TYPE   With -extract and -type, fail on a value of another type
  -o PATH        Write here instead; - is standard output
  -e EXTENSION   Write beside each file, with this extension
  -r             Indent JSON, and sort its keys
  -n             No line end after a raw value
  -s             Say nothing on success
  --             The rest are files; the file - is standard input

FORMAT:  xml1 binary1 json swift objc raw
-TYPE:   -bool -integer -float -string -date -data -xml -json, and without a value -array -dictionary
KEYPATH: keys and indexes with dots between them; \\. is a dot in a key

Examples:
  docarc plutil -convert xml1 -o - Info.plist
  docarc plutil -replace CFBundleVersion -string 2.1 Info.plist
  docarc plutil -extract CFBundleURLTypes.0.CFBundleURLName raw Info.plist
";

pub(super) const TYPE_NAMES: [&str; 8] = ["bool", "integer", "float", "string", "date", "data", "array", "dictionary"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Plist(Form),
    Code(Notation),
    Raw,
}

#[derive(Default)]
pub(super) enum Command {
    #[default]
    Lint,
    Help,
    Print,
    Convert(Format),
    Insert(Path, Literal),
    Replace(Path, Literal),
    Remove(Path),
    Extract(Path, Format),
    Type(Path),
    Create(Format),
}

#[derive(Default)]
pub(super) struct Flags {
    pub(super) command: Command,
    pub(super) files: Vec<PathBuf>,
    pub(super) output: Option<PathBuf>,
    pub(super) extension: Option<String>,
    pub(super) expected: Option<String>,
    pub(super) append: bool,
    pub(super) header: bool,
    pub(super) readable: bool,
    pub(super) no_line_end: bool,
    pub(super) silent: bool,
}

fn usage(cause: String) -> Error {
    Error::unsupported(cause).with_hint("`docarc plutil -help` lists the flags")
}

struct Words<'a>(std::slice::Iter<'a, OsString>);

impl<'a> Words<'a> {
    fn file_after(&mut self, flag: &str) -> Result<&'a OsStr> {
        self.0.next().map(OsString::as_os_str).ok_or_else(|| usage(format!("{flag} lacks an argument")))
    }

    fn after(&mut self, flag: &str) -> Result<&'a str> {
        self.file_after(flag)?.to_str().ok_or_else(|| usage(format!("the argument of {flag} is not UTF-8")))
    }

    fn path(&mut self, flag: &str) -> Result<Path> {
        self.after(flag).map(Path::parse_dotted)
    }

    fn format(&mut self, flag: &str) -> Result<Format> {
        Ok(match (flag, self.after(flag)?) {
            (_, "xml1") => Format::Plist(Form::Xml),
            (_, "binary1") => Format::Plist(Form::Binary),
            (_, "json") => Format::Plist(Form::CompactJson),
            ("-convert", "swift") => Format::Code(Notation::Swift),
            ("-convert", "objc") => Format::Code(Notation::ObjectiveC),
            ("-convert" | "-extract", "raw") => Format::Raw,
            (_, other) => return Err(usage(format!("{flag} has no format {other:?}"))),
        })
    }

    fn literal(&mut self, flag: &str) -> Result<Literal> {
        let kind = match self.after(flag)? {
            "-array" => return Ok(Literal::new("[]", Some(Type::Json))),
            "-dictionary" => return Ok(Literal::new("{}", Some(Type::Json))),
            "-bool" => {
                let word = self.after("-bool")?;
                let is_true = word.eq_ignore_ascii_case("yes") || word.eq_ignore_ascii_case("true");
                return Ok(Literal::new(is_true.to_string(), Some(Type::Bool)));
            }
            "-integer" => Type::Integer,
            "-float" => Type::Real,
            "-string" => Type::String,
            "-date" => Type::Date,
            "-data" => Type::Data,
            "-xml" => Type::Xml,
            "-json" => Type::Json,
            other => return Err(usage(format!("{other:?} is no type of value"))),
        };
        Ok(Literal::new(self.after(flag)?, Some(kind)))
    }

    fn command(&mut self, flag: &str) -> Result<Command> {
        Ok(match flag {
            "-help" | "-h" | "--help" => Command::Help,
            "-lint" => Command::Lint,
            "-p" => Command::Print,
            "-convert" => Command::Convert(self.format(flag)?),
            "-insert" => Command::Insert(self.path(flag)?, self.literal(flag)?),
            "-replace" => Command::Replace(self.path(flag)?, self.literal(flag)?),
            "-remove" => Command::Remove(self.path(flag)?),
            "-extract" => Command::Extract(self.path(flag)?, self.format(flag)?),
            "-type" => Command::Type(self.path(flag)?),
            "-create" => Command::Create(self.format(flag)?),
            _ => return Err(usage(format!("there is no flag {flag}"))),
        })
    }
}

impl Flags {
    pub(super) fn parse(words: &[OsString]) -> Result<Self> {
        let (mut flags, mut words, mut command) = (Self::default(), Words(words.iter()), None);
        while let Some(word) = words.0.next() {
            match word.to_str().unwrap_or_default() {
                "--" => flags.files.extend(words.0.by_ref().map(Into::into)),
                "-o" => flags.output = Some(words.file_after("-o")?.into()),
                "-e" => flags.extension = Some(words.after("-e")?.into()),
                "-expect" => flags.expected = Some(words.after("-expect")?.into()),
                "-append" => flags.append = true,
                "-header" => flags.header = true,
                "-r" => flags.readable = true,
                "-n" => flags.no_line_end = true,
                "-s" => flags.silent = true,
                flag if flag.len() > 1 && flag.starts_with('-') => {
                    if command.replace(words.command(flag)?).is_some() {
                        return Err(usage(format!("{flag} is a second command")));
                    }
                }
                _ => flags.files.push(word.into()),
            }
        }
        flags.command = command.unwrap_or_default();
        flags.check().map_or(Ok(flags), |cause| Err(usage(cause.into())))
    }

    fn check(&self) -> Option<&'static str> {
        let faults = [
            (self.files.is_empty() && !matches!(self.command, Command::Help), "no file is named"),
            (self.files.len() > 1 && self.output.as_ref().is_some_and(|path| path != "-"), "-o takes only one file"),
            (self.append && !matches!(self.command, Command::Insert(..)), "-append goes with -insert"),
            (
                self.header && !matches!(self.command, Command::Convert(Format::Code(Notation::ObjectiveC))),
                "-header goes with -convert objc",
            ),
            (self.expected.as_deref().is_some_and(|name| !TYPE_NAMES.contains(&name)), "-expect names no type"),
        ];
        faults.into_iter().find_map(|(is_at_fault, cause)| is_at_fault.then_some(cause))
    }
}
