//! The arguments of `docarc text`.

use std::ffi::OsString;
use std::num::{NonZeroU8, NonZeroUsize, ParseIntError};
use std::path::PathBuf;

use clap::{Args, FromArgMatches, Subcommand, ValueEnum};
use docarc::encoding::Encoding;
use docarc_tools::{BreakRules, Class, Dictionary};

use crate::input::InputOptions;
use crate::tools::Matching;

// The operations are parsed in a second step, so that other commands need not build their options.
#[derive(Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Arguments {
    /// An operation and its arguments; `docarc text --help` lists them
    #[arg(trailing_var_arg = true, allow_hyphen_values = true, value_name = "OPERATION")]
    words: Vec<OsString>,
}

impl Arguments {
    pub(crate) fn operations() -> clap::Command {
        let command = Operation::augment_subcommands(clap::Command::new("docarc text"))
            .mut_subcommands(|operation| {
                let about = operation.get_about().cloned().unwrap_or_default();
                Files::augment_args(operation.next_help_heading("Files")).about(about)
            })
            .about("Change a document's text, keeping its formatting")
            .bin_name("docarc text")
            .subcommand_value_name("OPERATION")
            .subcommand_help_heading("Operations")
            .subcommand_required(true)
            .arg_required_else_help(true)
            .max_term_width(100)
            .no_binary_name(true);
        crate::examples::add(command, "docarc text")
    }

    pub(super) fn parse(&self) -> Result<(Operation, Files), clap::Error> {
        let matches = Self::operations().try_get_matches_from(&self.words)?;
        let own = matches.subcommand().map_or(&matches, |(_, own)| own);
        Ok((Operation::from_arg_matches(&matches)?, Files::from_arg_matches(own)?))
    }
}

#[derive(Args)]
pub(super) struct Files {
    /// The document; - is standard input
    #[arg(default_value = "-")]
    pub(super) file: PathBuf,
    /// Write this file [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// The output's format [default: from the extension of --output, else the input's]
    #[arg(short, long, value_name = "FORMAT")]
    pub(super) to: Option<String>,
    /// The encoding of text, HTML and Markdown output [default: the input's]
    #[arg(long)]
    pub(super) encoding: Option<Encoding>,
    /// Let --output overwrite the input
    #[arg(long)]
    pub(super) force: bool,
    #[command(flatten)]
    pub(super) input: InputOptions,
}

#[derive(Subcommand)]
pub(super) enum Operation {
    /// Break lines at a display width, by the Japanese line-break rules
    Wrap(Wrapping),
    /// Join lines up to each blank line
    Unwrap,
    /// Put text before each line
    Prefix { text: String },
    /// Take text off the start of each line
    Unprefix { text: String },
    /// Sort lines
    Sort(Sorting),
    /// Put the last line first
    Reverse,
    /// Remove lines that repeat the one before
    Uniq {
        /// Start each line with its number of occurrences
        #[arg(short, long)]
        count: bool,
    },
    /// Turn tabs into spaces
    Expand(Tabs),
    /// Turn spaces into tabs
    Unexpand(Tabs),
    /// Remove spaces and tabs from both ends of each line
    Trim {
        /// Only from the start
        #[arg(long)]
        start: bool,
        /// Only from the end
        #[arg(long, conflicts_with = "start")]
        end: bool,
    },
    /// Change to capitals
    Upper,
    /// Change to small letters
    Lower,
    /// Start each word with its only capital
    Capitalize,
    /// Change to full-width characters
    FullWidth(Classes),
    /// Change to half-width characters
    HalfWidth(Classes),
    /// Change katakana to hiragana
    Hiragana,
    /// Change hiragana to katakana
    Katakana,
    /// Change kanji to hiragana
    Reading(DictionaryFolder),
    /// Repair text that was once read in the wrong encoding
    Repair {
        /// The encoding in which it was wrongly read [default: guessed]
        #[arg(long, value_name = "ENCODING")]
        read_as: Option<Encoding>,
        /// The encoding that it had [default: guessed]
        #[arg(long, value_name = "ENCODING")]
        written_as: Option<Encoding>,
    },
    /// Keep only the matches of an expression, each on a line
    Extract {
        pattern: String,
        #[command(flatten)]
        matching: Matching,
    },
    /// List the characters that an encoding cannot hold
    Unencodable {
        #[arg(value_name = "ENCODING")]
        target: Encoding,
    },
    /// List each character's code point and bytes
    Codes {
        /// The encoding of the bytes [default: the input's]
        #[arg(long = "in", value_name = "ENCODING")]
        target: Option<Encoding>,
    },
    /// List the words that a Hunspell dictionary lacks
    Spell(Spelling),
}

#[derive(Args)]
pub(super) struct Spelling {
    /// A language such as en_GB, or a .dic file [default: the locale's, else English]
    #[arg(short, long)]
    pub(super) language: Option<String>,
    /// Also accept the words in this file, one on each line
    #[arg(long, value_name = "FILE")]
    pub(super) words: Option<PathBuf>,
    /// Add what may have been meant
    #[arg(short, long)]
    pub(super) suggest: bool,
}

#[derive(Args)]
pub(super) struct Wrapping {
    /// The columns of a line; a full-width character takes two
    #[arg(short, long, default_value = "80")]
    pub(super) width: NonZeroUsize,
    /// The line-break rules to start from
    #[arg(long, default_value = "standard")]
    rules: Preset,
    /// The characters that may not start a line
    #[arg(long, value_name = "CHARACTERS")]
    no_start: Option<String>,
    /// The characters that may not end a line
    #[arg(long, value_name = "CHARACTERS")]
    no_end: Option<String>,
    /// The characters that are not parted from a repeat of themselves
    #[arg(long, value_name = "CHARACTERS")]
    no_split: Option<String>,
    /// Let full stops and commas, or these characters, stand past the margin
    #[arg(long, value_name = "CHARACTERS", num_args = 0..=1, require_equals = true,
        default_missing_value = BreakRules::USUALLY_HANGING)]
    hang: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Preset {
    Simple,
    Standard,
    Strict,
}

impl Wrapping {
    pub(super) fn rules(&self) -> BreakRules {
        let preset = match self.rules {
            Preset::Simple => BreakRules::simple(),
            Preset::Standard => BreakRules::standard(),
            Preset::Strict => BreakRules::strict(),
        };
        BreakRules {
            no_start: self.no_start.clone().unwrap_or(preset.no_start),
            no_end: self.no_end.clone().unwrap_or(preset.no_end),
            no_split: self.no_split.clone().unwrap_or(preset.no_split),
            hanging: self.hang.clone().unwrap_or(preset.hanging),
        }
    }
}

type Fields = (NonZeroUsize, Option<NonZeroUsize>);

#[derive(Args)]
pub(super) struct Sorting {
    /// Compare from this field to the end, or to the last one named
    #[arg(short, long, value_name = "FIRST[,LAST]", value_parser = parse_fields)]
    pub(super) key: Option<Fields>,
    /// What divides fields [default: blanks]
    #[arg(long, value_name = "CHARACTER")]
    pub(super) field_separator: Option<char>,
    /// Compare from this character of the key
    #[arg(long, value_name = "N")]
    pub(super) column: Option<NonZeroUsize>,
    /// Compare the number that starts the key
    #[arg(short, long)]
    pub(super) numeric_sort: bool,
    /// Put the greatest first
    #[arg(short, long)]
    pub(super) reverse: bool,
    /// Let capitals equal small letters
    #[arg(long)]
    pub(super) ignore_case: bool,
    /// Let full-width characters equal half-width ones
    #[arg(long)]
    pub(super) ignore_width: bool,
    /// Compare Japanese readings
    #[arg(long, conflicts_with = "numeric_sort")]
    pub(super) reading: bool,
    #[command(flatten)]
    pub(super) folder: DictionaryFolder,
}

fn parse_fields(text: &str) -> Result<Fields, ParseIntError> {
    match text.split_once(',') {
        Some((first, last)) => Ok((first.parse()?, Some(last.parse()?))),
        None => Ok((text.parse()?, None)),
    }
}

#[derive(Args)]
pub(super) struct DictionaryFolder {
    /// The folder of IPAdic's CSV files
    #[arg(long, value_name = "DIR", default_value = Dictionary::USUAL_FOLDER)]
    pub(super) dictionary: PathBuf,
}

#[derive(Args)]
pub(super) struct Tabs {
    /// The columns between tab stops
    #[arg(long, value_name = "N", default_value = "8")]
    pub(super) tabs: NonZeroU8,
}

#[derive(Args)]
pub(super) struct Classes {
    /// Change only these characters [default: all]
    #[arg(long, value_name = "CLASSES", value_delimiter = ',')]
    only: Vec<ClassName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ClassName {
    Letters,
    Digits,
    Symbols,
    Spaces,
    Katakana,
}

impl Classes {
    pub(super) fn chosen(&self) -> Vec<Class> {
        let class = |name: &ClassName| match name {
            ClassName::Letters => Class::Letters,
            ClassName::Digits => Class::Digits,
            ClassName::Symbols => Class::Symbols,
            ClassName::Spaces => Class::Spaces,
            ClassName::Katakana => Class::Katakana,
        };
        if self.only.is_empty() { Class::ALL.to_vec() } else { self.only.iter().map(class).collect() }
    }
}
