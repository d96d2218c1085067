//! The commands under `docarc archive`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use docarc_archive::Form;
use docarc_inspect::edit::Type;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print one value: a plain one bare, any other as a tree
    Get {
        #[command(flatten)]
        target: Target,
        /// Write the JSON of `inspect --json`
        #[arg(long)]
        json: bool,
    },
    /// Change or add a value, in place; the index + appends to an array
    Set {
        #[command(flatten)]
        target: Target,
        /// The new value
        #[arg(allow_negative_numbers = true)]
        value: String,
        /// How to read the value [default: as the one that it replaces, else a string]
        #[arg(short = 't', long = "type", value_name = "TYPE")]
        kind: Option<ValueType>,
        /// Write the result here, and leave the file as it is; - is standard output
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Take out a key or an item, in place
    Remove {
        #[command(flatten)]
        target: Target,
        /// Write the result here, and leave the file as it is; - is standard output
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Compare two archives by meaning; exits 0 if they are the same, 1 if not, 2 on a failure
    Diff {
        /// The first archive
        old: PathBuf,
        /// The second archive
        new: PathBuf,
        /// Write a JSON array with an object for each difference
        #[arg(long)]
        json: bool,
    },
    /// Write each attachment and data value to a file
    Extract(Extract),
    /// Convert a property list or keyed archive to another form, without loss
    Convert(Convert),
}

#[derive(Args)]
pub(super) struct Target {
    /// The archive; - is standard input
    pub(super) file: PathBuf,
    /// The value's path, such as /root/items/0
    pub(super) path: String,
    /// Follow the path through the table as it is stored, as in /$objects/1
    #[arg(long)]
    pub(super) raw: bool,
}

#[derive(Args)]
pub(super) struct Extract {
    /// The archive or package; - is standard input
    pub(super) file: PathBuf,
    /// Only the data at or under this path
    #[arg(long, default_value = "/", hide_default_value = true)]
    pub(super) path: String,
    /// The folder for the files; - sends a single one to standard output
    #[arg(short, long, visible_alias = "output", value_name = "DIR", default_value = ".")]
    pub(super) out_dir: PathBuf,
    /// Replace files that are there already
    #[arg(long)]
    pub(super) force: bool,
}

#[derive(Args)]
pub(super) struct Convert {
    /// The property list; - is standard input
    pub(super) file: PathBuf,
    /// The new form [default: from the extension of --output]
    #[arg(short, long, value_name = "FORM", required_unless_present = "output")]
    pub(super) to: Option<FormName>,
    /// Write a file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// Let the output replace the input
    #[arg(long)]
    pub(super) force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ValueType {
    String,
    #[value(alias = "int")]
    Integer,
    #[value(alias = "float")]
    Real,
    Bool,
    /// Such as 2001-01-01T00:00:00Z
    Date,
    /// Base64
    Data,
    /// Any value, as `archive convert` writes it
    Json,
}

impl From<ValueType> for Type {
    fn from(kind: ValueType) -> Self {
        match kind {
            ValueType::String => Self::String,
            ValueType::Integer => Self::Integer,
            ValueType::Real => Self::Real,
            ValueType::Bool => Self::Bool,
            ValueType::Date => Self::Date,
            ValueType::Data => Self::Data,
            ValueType::Json => Self::Json,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum FormName {
    #[value(aliases = ["binary1", "bplist", "bin"])]
    Binary,
    #[value(alias = "xml1")]
    Xml,
    Json,
    Openstep,
    Strings,
}

impl From<FormName> for Form {
    fn from(name: FormName) -> Self {
        match name {
            FormName::Binary => Self::Binary,
            FormName::Xml => Self::Xml,
            FormName::Json => Self::Json,
            FormName::Openstep => Self::OpenStep,
            FormName::Strings => Self::Strings,
        }
    }
}
