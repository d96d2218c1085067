//! The command line of macOS textutil.

use std::ffi::OsString;
use std::path::PathBuf;

use docarc::encoding::Encoding;
use docarc::{Error, Result};

use crate::changes::{Changes, Setting, parse_size};

pub(super) const USAGE: &str = "Usage: docarc textutil [COMMAND] [OPTIONS] FILE...

Commands:
  -help                    Print this (the default)
  -info                    Describe each file
  -convert FORMAT          Write a file beside each, with the format's extension
  -cat FORMAT              Join the files into one, which is called out.EXTENSION
  FORMAT is txt, html, rtf, rtfd, doc, docx, wordml, odt, webarchive, or another in `docarc formats`.

Options:
  -extension EXTENSION     Give the outputs this extension
  -output PATH             Give the first output this name
  -stdin                   Read standard input
  -stdout                  Send the first output to standard output
  -encoding ENCODING       Write text and HTML so: an IANA name or NSStringEncoding number (UTF-8)
  -inputencoding ENCODING  Read text so, and fail if it is not
  -format FORMAT           Read the files as this format
  -font NAME               The font that plain text gets (Helvetica)
  -fontsize POINTS         The size that plain text gets (12)
  --                       The rest are files

HTML and web archives:
  -noload                  Read no pictures, style sheets or frames
  -nostore                 Write no pictures
  -baseurl URL             Resolve relative URLs against this
  -timeout SECONDS         Accepted; nothing is fetched, so nothing is waited for
  -textsizemultiplier X    Multiply font sizes
  -excludedelements LIST   Write HTML without these elements, as in \"(span, head)\"
  -prefixspaces N          Indent nested HTML elements by this much (2)

Properties:
  -strip                   Leave out the input's
  -title TEXT              Set one; so do -author, -subject, -comment, -editor and -company
  -keywords LIST           Set the keywords, as in \"(one, two)\"
  -creationtime TIME       Set a date, as in 2024-05-01T09:30:00Z; so does -modificationtime

Examples:
  docarc textutil -convert txt *.doc
  docarc textutil -cat html -title Minutes -output all.html *.rtf
  docarc textutil -convert rtf -font Menlo -fontsize 10 -stdin -stdout < notes.txt
";

#[derive(Default)]
pub(super) enum Command {
    #[default]
    Help,
    Info,
    Convert(String),
    Cat(String),
}

#[derive(Default)]
pub(super) struct Flags {
    pub(super) command: Command,
    /// `-` is standard input.
    pub(super) files: Vec<PathBuf>,
    pub(super) extension: Option<OsString>,
    /// That of the first output. `-` is standard output.
    pub(super) output: Option<PathBuf>,
    pub(super) encoding: Option<NamedEncoding>,
    pub(super) input_encoding: Option<Encoding>,
    pub(super) format: Option<String>,
    pub(super) no_load: bool,
    pub(super) no_store: bool,
    pub(super) base_url: Option<String>,
    pub(super) size_factor: Option<f64>,
    pub(super) excluded: Vec<String>,
    pub(super) indent: Option<u8>,
    pub(super) changes: Changes,
}

#[derive(Clone, Copy)]
pub(super) struct NamedEncoding {
    pub(super) encoding: Encoding,
    /// The name leaves the byte order open, so a mark must tell it.
    pub(super) needs_mark: bool,
}

impl Flags {
    pub(super) fn parse(words: &[OsString]) -> Result<Self> {
        let (mut flags, mut words) = (Self::default(), words.iter());
        let (mut reads_stdin, mut writes_stdout) = (false, false);
        while let Some(word) = words.next() {
            match word.to_str().filter(|word| word.starts_with('-') && word.len() > 1) {
                None => flags.files.push(word.into()),
                Some("--") => flags.files.extend(words.by_ref().map(PathBuf::from)),
                Some("-help" | "--help" | "-h") => return Ok(Self::default()),
                Some("-info") => flags.command = Command::Info,
                Some("-stdin") => reads_stdin = true,
                Some("-stdout") => writes_stdout = true,
                Some("-noload") => flags.no_load = true,
                Some("-nostore") => flags.no_store = true,
                Some("-strip") => flags.changes.strip_properties = true,
                Some(flag) => flags.set(flag, words.next()).map_err(|cause| {
                    Error::unsupported(cause).at(flag).with_hint("`docarc textutil -help` lists the options")
                })?,
            }
        }
        if reads_stdin {
            flags.files.insert(0, "-".into());
        }
        if writes_stdout {
            flags.output = Some("-".into());
        }
        Ok(flags)
    }

    fn set(&mut self, flag: &str, value: Option<&OsString>) -> Result<(), String> {
        let word = || value.ok_or("a value must follow");
        let text = || word().map(|word| word.to_string_lossy().into_owned());
        let settings = &mut self.changes.settings;
        match flag {
            "-convert" => self.command = Command::Convert(text()?),
            "-cat" => self.command = Command::Cat(text()?),
            "-extension" => self.extension = Some(word()?.clone()),
            "-output" => self.output = Some(word()?.into()),
            "-encoding" => self.encoding = Some(parse_encoding(&text()?)?),
            "-inputencoding" => self.input_encoding = Some(parse_encoding(&text()?)?.encoding),
            "-format" => self.format = Some(text()?),
            "-font" => self.changes.font = Some(text()?),
            "-fontsize" => self.changes.font_size = Some(parse_size(&text()?)?),
            "-baseurl" => self.base_url = Some(text()?),
            "-timeout" => _ = parse_number(&text()?, 0.0, f64::MAX)?,
            "-textsizemultiplier" => self.size_factor = Some(parse_number(&text()?, 0.01, 100.0)?),
            "-excludedelements" => self.excluded = parse_list(&text()?.to_ascii_lowercase()),
            "-prefixspaces" => self.indent = Some(text()?.parse().map_err(|_| "give a number from 0 to 255")?),
            "-keywords" => settings.push(Setting::Keywords(parse_list(&text()?))),
            "-creationtime" => settings.push(Setting::new("created", &text()?)?),
            "-modificationtime" => settings.push(Setting::new("modified", &text()?)?),
            "-title" | "-author" | "-subject" | "-comment" | "-editor" | "-company" | "-copyright" => {
                settings.push(Setting::new(&flag[1..], &text()?)?);
            }
            _ => return Err("there is no such option".into()),
        }
        Ok(())
    }
}

fn parse_number(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| format!("{text:?} is no number, or out of range"))
}

fn parse_encoding(name: &str) -> Result<NamedEncoding, String> {
    let number = name.strip_prefix("0x").map_or_else(|| name.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok());
    let encoding = number.map_or_else(|| Encoding::for_label(name), for_cocoa_number);
    let encoding = encoding.ok_or_else(|| format!("there is no encoding {name:?}"))?;
    let names_order = match number {
        Some(number) => number & 0x1000_0000 != 0,
        None => ["le", "be"].iter().any(|order| name.to_ascii_lowercase().ends_with(order)),
    };
    Ok(NamedEncoding { encoding, needs_mark: encoding.is_unicode() && encoding != Encoding::UTF_8 && !names_order })
}

/// An `NSStringEncoding`. Beyond the first few, it is Core Foundation's number with the top bit set.
fn for_cocoa_number(number: u32) -> Option<Encoding> {
    match number {
        1 => Some(Encoding::ASCII),
        2 => Some(Encoding::NEXTSTEP),
        3 => Some(Encoding::EUC_JP),
        4 => Some(Encoding::UTF_8),
        5 => Some(Encoding::ISO_8859_1),
        6 => Some(Encoding::SYMBOL),
        8 => Some(Encoding::SHIFT_JIS_WINDOWS),
        9 => Encoding::for_label("ISO-8859-2"),
        10 => Some(Encoding::UTF_16LE),
        11..=14 => Encoding::for_code_page(1240 + number),
        15 => Encoding::for_code_page(1250),
        21 => Some(Encoding::ISO_2022_JP),
        30 => Some(Encoding::MAC_ROMAN),
        _ => Encoding::for_apple_number(number.checked_sub(0x8000_0000)?),
    }
}

/// `(a, "b, c")`, with or without the brackets.
fn parse_list(text: &str) -> Vec<String> {
    let text = text.trim();
    let mut characters = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text).chars();
    let (mut items, mut item, mut is_quoted) = (Vec::new(), String::new(), false);
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => item.extend(characters.next()),
            ',' if !is_quoted => items.push(std::mem::take(&mut item)),
            _ => item.push(character),
        }
    }
    items.iter().chain([&item]).map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_may_quote_their_items() {
        assert_eq!(parse_list(r#"( a b, "c, \"d\"", 庭, )"#), ["a b", r#"c, "d""#, "庭"]);
        assert_eq!([parse_list("a,b").len(), parse_list("()").len()], [2, 0]);
    }

    #[test]
    fn encodings_have_cocoa_numbers() {
        let found = |name| parse_encoding(name).ok().map(|named| (named.encoding.name(), named.needs_mark));
        assert_eq!(["12", "30"].map(found), [Some(("windows-1252", false)), Some(("macintosh", false))]);
        assert_eq!(["10", "utf-16"].map(found), [Some(("UTF-16LE", true)); 2]);
        assert_eq!(["0x90000100", "2415919360", "UTF-16BE"].map(found), [Some(("UTF-16BE", false)); 3]);
        assert_eq!(["7", "xyz"].map(found), [None; 2]);
    }
}
