//! Resource forks, and the files that carry them off a Mac. Internal to docarc.
//!
//! Nothing here fails on damage: a reader gives what it can, and lists the [`Damage`].

mod apple_single;
mod binhex;
mod fields;
mod mac_binary;
mod resources;

use std::borrow::Cow;
use std::fmt;

pub use resources::{Resource, ResourceFork};

/// Decodes a name or other text in Mac Roman.
pub fn mac_roman(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::MACINTOSH.decode_without_bom_handling(bytes).0
}

/// A file type, a creator or a resource type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code(pub [u8; 4]);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&mac_roman(&self.0))
    }
}

/// A place where the input breaks its format's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage {
    /// In bytes from the start of what was read.
    pub offset: usize,
    /// What is wrong there.
    pub cause: &'static str,
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.cause, self.offset)
    }
}

/// The ways to put a Mac file's forks and Finder information in a plain file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Carrier {
    /// Everything in one file.
    AppleSingle,
    /// Everything but the data fork, in a file beside it.
    AppleDouble,
    /// MacBinary, with its version from 1 to 3.
    MacBinary(u8),
    /// BinHex 4.0.
    BinHex,
}

impl Carrier {
    /// Tells the carrier from the start of a file. The cost does not grow with the file.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        apple_single::detect(bytes)
            .or_else(|| mac_binary::version(bytes).map(Self::MacBinary))
            .or_else(|| binhex::start(bytes).map(|_| Self::BinHex))
    }

    /// Whether more than a BinHex file's own notice stands before its data, as in a mail message.
    pub fn has_preamble(self, bytes: &[u8]) -> bool {
        self == Self::BinHex && binhex::has_preamble(bytes)
    }

    /// Its name for people.
    pub fn name(self) -> &'static str {
        match self {
            Self::AppleSingle => "AppleSingle",
            Self::AppleDouble => "AppleDouble",
            Self::MacBinary(1) => "MacBinary I",
            Self::MacBinary(2) => "MacBinary II",
            Self::MacBinary(_) => "MacBinary III",
            Self::BinHex => "BinHex",
        }
    }
}

/// A Mac file, taken out of its carrier.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MacFile<'a> {
    /// What it was in.
    pub carrier: Carrier,
    /// Its name on the Mac.
    pub name: Option<String>,
    /// The Finder's file type, unless it is zero.
    pub file_type: Option<Code>,
    /// The Finder's creator, unless it is zero.
    pub creator: Option<Code>,
    /// The Finder's flags.
    pub flags: u16,
    /// The Finder's comment.
    pub comment: Option<String>,
    /// In seconds from 1970. MacBinary keeps local time, which is taken for UTC.
    pub created: Option<i64>,
    /// As `created`.
    pub modified: Option<i64>,
    /// The data fork. AppleDouble has none.
    pub data: Cow<'a, [u8]>,
    /// The resource fork, for [`ResourceFork::read`].
    pub resource_fork: Cow<'a, [u8]>,
    /// Extended attributes, by name.
    pub attributes: Vec<(String, &'a [u8])>,
    /// The entries of AppleSingle and AppleDouble that have no field here, by id.
    pub other_entries: Vec<(u32, &'a [u8])>,
    /// Where the carrier is cut off, or fails a checksum.
    pub damage: Vec<Damage>,
}

impl<'a> MacFile<'a> {
    /// Opens any carrier. `None` if the bytes are none.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let mut file = Self {
            carrier: Carrier::detect(bytes)?,
            name: None,
            file_type: None,
            creator: None,
            flags: 0,
            comment: None,
            created: None,
            modified: None,
            data: Cow::default(),
            resource_fork: Cow::default(),
            attributes: Vec::new(),
            other_entries: Vec::new(),
            damage: Vec::new(),
        };
        match file.carrier {
            Carrier::AppleSingle | Carrier::AppleDouble => apple_single::read(bytes, &mut file),
            Carrier::MacBinary(version) => mac_binary::read(bytes, version, &mut file),
            Carrier::BinHex => binhex::read(bytes, &mut file),
        }
        Some(file)
    }

    /// The value of an extended attribute.
    pub fn attribute(&self, name: &str) -> Option<&'a [u8]> {
        self.attributes.iter().find(|(own, _)| own == name).map(|&(_, value)| value)
    }

    /// Takes the type and the creator from the eight bytes that hold them in every carrier.
    fn set_codes(&mut self, bytes: &[u8]) {
        let code = |offset| fields::array(bytes, offset).filter(|&code| code != [0; 4]).map(Code);
        (self.file_type, self.creator) = (code(0), code(4));
    }

    fn report(&mut self, offset: usize, cause: &'static str) {
        self.damage.push(Damage { offset, cause });
    }
}
