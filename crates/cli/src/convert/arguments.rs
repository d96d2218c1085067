//! The arguments of `docarc convert`.

use std::path::PathBuf;

use clap::ValueEnum;
use docarc::encoding::{Encoding, LineEnd, UnknownEncoding};
use docarc::{Choice, CssMode, PictureMode, WriteOptions};

use crate::changes::Changes;
use crate::files::FileOptions;
use crate::input::InputOptions;

const EXAMPLES: &str = "Examples:
  docarc convert letter.rtf -o letter.html
  docarc convert letter.rtf -t md | less
  docarc convert one.rtf two.md -o both.rtf
  docarc convert *.rtfd -t html --out-dir site
  docarc convert archive -t docx --out-dir new --report new.jsonl --resume
  find . -name '*.doc' -print0 | docarc convert --files-from - -t txt
  docarc convert notes.txt -o notes.rtf --font Menlo --font-size 11 --title Notes
  docarc convert memo.txt --encoding cp932 --eol crlf -o memo-sjis.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The documents, or with --out-dir folders of them; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "INPUT")]
    pub(super) inputs: Vec<PathBuf>,
    /// The output's format [default: from the extension of --output]
    #[arg(short, long, value_name = "FORMAT")]
    pub(super) to: Option<String>,
    /// Write one file, joining several inputs; - is standard output
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// Write a file for each input in this folder [default: standard output, or beside each of several inputs]
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    pub(super) out_dir: Option<PathBuf>,
    /// Take more inputs from this list, one a line or ended by NUL; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(super) files_from: Option<PathBuf>,
    /// In --out-dir, give each input the path that it has below this folder
    #[arg(long, value_name = "DIR", requires = "out_dir")]
    pub(super) root: Option<PathBuf>,
    /// Pass over inputs whose output is there and up to date
    #[arg(long, conflicts_with = "output")]
    pub(super) resume: bool,
    /// Write nothing for an input that would lose anything, and exit with 3
    #[arg(long)]
    pub(super) strict: bool,
    /// Overwrite an input, or a file whose name docarc chose
    #[arg(long)]
    pub(super) force: bool,
    /// Write a line of JSON for each input, with its losses or error, and checksums
    #[arg(long, value_name = "FILE")]
    pub(super) report: Option<PathBuf>,
    /// Show errors, but no losses, warnings, progress or summary
    #[arg(short, long)]
    pub(super) quiet: bool,
    /// Keep the input's own markup: a web archive's page to HTML, or Electric Pencil to text and back
    #[arg(long, conflicts_with_all = ["print", "encoding", "Changes"])]
    pub(super) verbatim: bool,
    #[command(flatten)]
    pub(super) files: FileOptions,
    #[command(flatten)]
    pub(super) input: InputOptions,
    #[command(flatten)]
    writing: OutputOptions,
    #[command(flatten)]
    pub(super) changes: Changes,
    #[cfg(feature = "pdf")]
    #[command(flatten)]
    pub(super) pdf: crate::pdf::PdfFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Writing")]
struct OutputOptions {
    /// The encoding of text, HTML and Markdown, or "keep". The input's own keeps its bytes [default: utf-8]
    #[arg(long, value_name = "ENCODING", value_parser = parse_encoding)]
    encoding: Option<Choice<Encoding>>,
    /// The line ends of text, HTML and Markdown [default: lf]
    #[arg(long)]
    eol: Option<Eol>,
    /// Start Unicode text with a byte-order mark
    #[arg(long, conflicts_with = "no_bom")]
    bom: bool,
    /// Write no byte-order mark, even where the input's encoding is kept
    #[arg(long)]
    no_bom: bool,
    /// Write ? for characters that the encoding lacks, instead of failing
    #[arg(long)]
    substitute: bool,
    /// Where HTML and Markdown put pictures [default: embed for HTML, files for Markdown]
    #[arg(long)]
    pictures: Option<Pictures>,
    /// Where HTML puts formatting
    #[arg(long, default_value = "embedded")]
    css: Css,
    /// Write HTML as well-formed XML [default: if --output ends in .xhtml]
    #[arg(long)]
    xhtml: bool,
    /// Keep every space and tab in HTML
    #[arg(long)]
    keep_whitespace: bool,
    /// Write RTFD as one file, not a folder
    #[arg(long)]
    flat: bool,
    /// With --verbatim, write tabs for the spaces in an Electric Pencil file
    #[arg(long, requires = "verbatim")]
    compress_spaces: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Eol {
    Lf,
    Crlf,
    Cr,
    Keep,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pictures {
    Embed,
    Files,
}

#[derive(Clone, Copy, ValueEnum)]
enum Css {
    Embedded,
    Inline,
    None,
}

fn parse_encoding(name: &str) -> Result<Choice<Encoding>, UnknownEncoding> {
    if name == "keep" { Ok(Choice::Keep) } else { name.parse().map(Choice::Use) }
}

impl Arguments {
    pub(super) fn write_options(&self) -> WriteOptions {
        let (given, mut options) = (&self.writing, WriteOptions::default());
        options.encoding = given.encoding.unwrap_or_default();
        options.line_end = match given.eol {
            None => Choice::Default,
            Some(Eol::Keep) => Choice::Keep,
            Some(Eol::Lf) => Choice::Use(LineEnd::Lf),
            Some(Eol::Crlf) => Choice::Use(LineEnd::CrLf),
            Some(Eol::Cr) => Choice::Use(LineEnd::Cr),
        };
        options.bom = if given.bom || given.no_bom { Choice::Use(given.bom) } else { Choice::Default };
        options.substitute = given.substitute;
        options.japanese = self.input.japanese();
        options.pictures = match given.pictures {
            None => PictureMode::Automatic,
            Some(Pictures::Embed) => PictureMode::Embed,
            Some(Pictures::Files) => PictureMode::Files,
        };
        options.html.css = match given.css {
            Css::Embedded => CssMode::Embedded,
            Css::Inline => CssMode::Inline,
            Css::None => CssMode::None,
        };
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        options.html.xhtml = given.xhtml || self.to.as_deref().or(extension).is_some_and(|name| name == "xhtml");
        options.html.keep_white_space = given.keep_whitespace;
        options.flat = given.flat;
        options.compress_spaces = given.compress_spaces;
        options
    }
}
