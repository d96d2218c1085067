//! Finds Word's streams in a file, and names the files that only look like Word's.

use std::borrow::Cow;

use docarc_codec::{Confidence, Error, LossKind, Report, Result};
use docarc_package::ole::{Ole, Scattered, is_ole};

use crate::bytes::Get;

pub(crate) const MAIN_STREAM: &str = "WordDocument";

/// The streams that tell what else a compound file is.
const OTHER_KINDS: &[(&str, &str)] = &[
    ("Workbook", "an Excel spreadsheet"),
    ("Book", "an Excel spreadsheet"),
    ("PowerPoint Document", "a PowerPoint presentation"),
    ("PP40", "a PowerPoint presentation"),
    ("__properties_version1.0", "an Outlook message"),
    ("__nameid_version1.0", "an Outlook message"),
    ("VisioDocument", "a Visio drawing"),
    ("Quill", "a Publisher publication"),
    ("Props", "a Project plan"),
    ("Props9", "a Project plan"),
    ("Props12", "a Project plan"),
    ("Props14", "a Project plan"),
    ("HwpSummaryInformation", "a Hangul (HWP) document"),
    ("JSRV_SegmentInformation", "an Ichitaro document"),
    ("StarWriterDocument", "a StarWriter document"),
    ("StarCalcDocument", "a StarCalc spreadsheet"),
    ("StarDrawDocument3", "a StarOffice drawing or presentation"),
    ("PerfectOffice_MAIN", "a WordPerfect document"),
    ("NativeContent_MAIN", "a Quattro Pro spreadsheet"),
    ("WksSSWorkBook", "a Works spreadsheet"),
    ("MN0", "a Works document"),
    ("Equation Native", "an Equation Editor object"),
    ("Catalog", "a thumbnail cache"),
    ("CONTENTS", "a Works document or an embedded object"),
];

pub(crate) struct Container<'a> {
    /// `None` for a main stream that was saved on its own.
    pub(crate) ole: Option<Ole<'a>>,
    pub(crate) main: Scattered<'a>,
}

impl<'a> Container<'a> {
    /// A stream of the root, which is empty if it is missing.
    pub(crate) fn stream(&self, name: &str) -> Cow<'a, [u8]> {
        self.ole.as_ref().and_then(|ole| Some(ole.read(ole.find(ole.root(), name)?))).unwrap_or_default()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.ole.as_ref().is_some_and(|ole| ole.find(ole.root(), name).is_some())
    }
}

pub(crate) fn recognize(bytes: &[u8]) -> Confidence {
    if is_ole(bytes) {
        Confidence::Certain
    } else if is_bare_stream(bytes) || older_word(bytes).is_some() {
        Confidence::Likely
    } else {
        Confidence::No
    }
}

fn is_bare_stream(bytes: &[u8]) -> bool {
    matches!(bytes, [0xdc | 0xec, 0xa5, 101..=255, 0, ..])
}

fn older_word(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x9b | 0x9c, 0xa5, _, 0, ..] => Some("Word 1 for Windows"),
        [0xdb, 0xa5, _, 0, ..] => Some("Word 2 for Windows"),
        [0xfe, 0x32 | 0x34 | 0x37, 0, ..] => Some("Word 5 or older for the Macintosh"),
        [0x31 | 0x32, 0xbe, 0, 0, 0, 0xab, ..] => Some("Word for DOS or Windows Write"),
        _ => None,
    }
}

pub(crate) fn open<'a>(bytes: &'a [u8], report: &mut Report) -> Result<Container<'a>> {
    let container =
        if is_ole(bytes) { open_ole(bytes, report)? } else { Container { ole: None, main: Cow::from(bytes).into() } };
    if let Some(program) = older_word(container.main.unbroken(0)) {
        return Err(Error::unsupported(format!("this is a document of {program}; docarc reads Word 6 and later"))
            .with_hint("open it in a word processor that knows it, and save it as RTF"));
    }
    if container.ole.is_none() && !is_bare_stream(container.main.unbroken(0)) {
        return Err(Error::malformed("this is not a Word document").at("byte 0"));
    }
    Ok(container)
}

fn open_ole<'a>(bytes: &'a [u8], report: &mut Report) -> Result<Container<'a>> {
    let error = match Ole::open(bytes) {
        Ok(ole) => {
            if let Some(error) = refusal(&ole) {
                return Err(error);
            }
            if let Some(entry) = ole.find(ole.root(), MAIN_STREAM) {
                let main = ole.locate(entry);
                let is_cut = main.size() < entry.size;
                report.lose_many(LossKind::Damage, "the end of the file, which is cut off", is_cut.into());
                return Ok(Container { ole: Some(ole), main });
            }
            Error::unsupported("this is an OLE file that holds no Word document")
        }
        Err(error) => error,
    };
    let main = salvage(bytes).ok_or(error)?;
    report.lose(LossKind::Damage, "the file's directory, which is damaged or cut off");
    Ok(Container { ole: None, main: Cow::from(main).into() })
}

/// Word puts the directory last, so a file that is cut off has only its main stream, which starts at a sector.
fn salvage(bytes: &[u8]) -> Option<&[u8]> {
    (512..bytes.len()).step_by(512).map(|at| bytes.after(at)).find(|rest| is_bare_stream(rest))
}

fn refusal(ole: &Ole<'_>) -> Option<Error> {
    let names = || ole.children(ole.root()).map(|entry| entry.name.trim_start_matches(char::is_control));
    let has = |name: &str| names().any(|own| own.eq_ignore_ascii_case(name));
    if has("EncryptedPackage") || has("DRMContent") {
        return Some(Error::encrypted());
    }
    let (_, kind) = OTHER_KINDS.iter().find(|(stream, _)| has(stream)).filter(|_| !has(MAIN_STREAM))?;
    let error = Error::unsupported(format!("this is {kind}, which docarc does not read"));
    Some(error.with_hint("export it from its own program as RTF, HTML or text"))
}
