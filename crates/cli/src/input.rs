//! The options and steps of every command that reads documents.

use std::path::Path;

use clap::ValueEnum;
use docarc::encoding::{self, Encoding, JapaneseOptions};
use docarc::{Limits, Opened, ReadOptions, Registry, Result, Source};
use docarc_store::Loader;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct InputOptions {
    /// The input's format [default: told from its content]
    #[arg(short, long, value_name = "FORMAT")]
    from: Option<String>,
    /// The encoding of text, HTML and Markdown input [default: detected]
    #[arg(long, value_name = "ENCODING")]
    input_encoding: Option<Encoding>,
    /// Detect only among these encodings
    #[arg(long, value_name = "ENCODINGS", value_delimiter = ',', conflicts_with = "input_encoding")]
    detect_among: Vec<Encoding>,
    /// In an Apple archive, the text to read, as `docarc inspect` shows its path [default: all, joined]
    #[arg(long = "path", value_name = "PATH")]
    archive_path: Option<String>,
    /// What byte 5C means in Shift JIS; either way, both signs can then be written
    #[arg(long, value_name = "SIGN")]
    yen: Option<Yen>,
    /// What byte 7E means in Shift JIS; either way, both signs can then be written
    #[arg(long, value_name = "SIGN")]
    overline: Option<Overline>,
    /// What the JIS wave dash is read as: U+301C or U+FF5E
    #[arg(long, value_name = "SIGN")]
    wave_dash: Option<WaveDash>,
    #[command(flatten)]
    vintage: crate::vintage::VintageOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Yen {
    Yen,
    Backslash,
}

#[derive(Clone, Copy, ValueEnum)]
enum Overline {
    Overline,
    Tilde,
}

#[derive(Clone, Copy, ValueEnum)]
enum WaveDash {
    Wave,
    Tilde,
}

impl InputOptions {
    /// Fails if the format is unknown.
    pub(crate) fn resolve(&self, registry: &Registry) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = self.from.as_deref().map(|name| registry.format(name)).transpose()?.map(|f| f.name.to_owned());
        options.encoding = self.input_encoding;
        options.candidates.clone_from(&self.detect_among);
        options.archive_path.clone_from(&self.archive_path);
        options.japanese = self.japanese();
        self.vintage.apply(&mut options);
        Ok(options)
    }

    pub(crate) fn japanese(&self) -> JapaneseOptions {
        let mut options = JapaneseOptions::default();
        options.yen_sign = match self.yen {
            None => encoding::YenSign::Usual,
            Some(Yen::Yen) => encoding::YenSign::Yen,
            Some(Yen::Backslash) => encoding::YenSign::Backslash,
        };
        options.overline = match self.overline {
            None => encoding::Overline::Usual,
            Some(Overline::Overline) => encoding::Overline::Overline,
            Some(Overline::Tilde) => encoding::Overline::Tilde,
        };
        options.wave_dash = match self.wave_dash {
            None => encoding::WaveDash::Usual,
            Some(WaveDash::Wave) => encoding::WaveDash::WaveDash,
            Some(WaveDash::Tilde) => encoding::WaveDash::FullwidthTilde,
        };
        options
    }
}

/// Whether a path stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub(crate) fn shown_name(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// Gathers a file, a package or standard input.
pub(crate) fn load(path: &Path, limits: &Limits) -> Result<Source> {
    load_with(&mut Loader::default(), path, limits)
}

/// As [`load`], for one of many files.
pub(crate) fn load_with(loader: &mut Loader, path: &Path, limits: &Limits) -> Result<Source> {
    let source = if is_standard(path) {
        docarc::load_stream(std::io::stdin().lock(), limits)
    } else {
        loader.load(path, limits)
    };
    source.map_err(|error| error.in_file(shown_name(path)))
}

/// Reads a file, a package or standard input.
pub(crate) fn open(registry: &Registry, path: &Path, options: &ReadOptions) -> Result<Opened> {
    registry.read(&load(path, &options.limits)?, options).map_err(|error| error.in_file(shown_name(path)))
}
