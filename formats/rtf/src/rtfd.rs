//! RTFD: an RTF file and its attachments, in a folder, a flat wrapper or a zip file.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use docarc_codec::{
    Confidence, Error, Limits, LossKind, Output, ReadOptions, Reader, Report, Result, Source, WriteOptions, Writer,
};
use docarc_kit::file_names::FileNames;
use docarc_model::{Bytes, Document};
use docarc_package::{Zip, is_zip};
use unicode_normalization::UnicodeNormalization;

use crate::{read, wrapper, write};

pub(crate) const TEXT_FILE: &str = "TXT.rtf";

pub(crate) struct Rtfd;

type Members = BTreeMap<String, Bytes>;

impl Reader for Rtfd {
    fn recognize(&self, source: &Source) -> Confidence {
        let bytes = &source.bytes;
        let is_zipped = || Zip::open(bytes, &Limits::default()).is_ok_and(|zip| package_folder(&zip).is_some());
        let is_folder = source.members.as_ref().is_some_and(|members| members.contains_key(TEXT_FILE));
        // The search spares other zip files from being listed.
        if is_folder || wrapper::is_wrapper(bytes) || (is_zip(bytes) && mentions_text_file(bytes) && is_zipped()) {
            Confidence::Certain
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let members = match &source.members {
            Some(members) => members.clone(),
            None if is_zip(&source.bytes) => unzip(&source.bytes, &options.limits, report)?,
            None => unwrap(&source.bytes, report)?,
        };
        let members: Members = members.into_iter().map(|(name, content)| (comparable(&name), content)).collect();
        let used = RefCell::new(BTreeSet::new());
        let find = |name: &str| {
            let (name, content) = members.get_key_value(&comparable(name))?;
            used.borrow_mut().insert(name);
            Some(content.clone())
        };
        let text = find(TEXT_FILE).ok_or_else(|| Error::malformed("the package has no file TXT.rtf"))?;
        let document = read::read(&text, Some(&find), options, report).map_err(|error| error.at(TEXT_FILE))?;
        let unused = members.keys().filter(|name| !used.borrow().contains(name) && !is_housekeeping(name));
        report.lose_many(
            LossKind::Attachment,
            "files in the package that the text does not show",
            unused.count() as u64,
        );
        Ok(document)
    }
}

/// Apple's file systems compare names without regard to case or to how accents are composed.
fn comparable(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

fn is_housekeeping(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("__@") || name.starts_with("quicklook/") || name == "icon\r"
}

fn mentions_text_file(bytes: &[u8]) -> bool {
    memchr::memmem::rfind(bytes, TEXT_FILE.as_bytes()).is_some()
}

/// The outermost folder in a zip file that holds a text file, with its slash.
fn package_folder<'a>(zip: &'a Zip<'_>) -> Option<&'a str> {
    let folders = zip.names().filter_map(|name| name.strip_suffix(TEXT_FILE));
    folders.filter(|folder| folder.is_empty() || folder.ends_with('/')).min_by_key(|folder| folder.len())
}

fn unzip(bytes: &[u8], limits: &Limits, report: &mut Report) -> Result<Members> {
    let zip = Zip::open(bytes, limits)?;
    let folder = package_folder(&zip).ok_or_else(|| Error::malformed("the zip file holds no RTFD package"))?;
    let mut members = Members::new();
    for name in zip.names().filter(|name| !name.ends_with('/') && !name.starts_with("__MACOSX/")) {
        match name.strip_prefix(folder) {
            Some(inner) => members.extend(zip.read(name)?.map(|content| (inner.to_owned(), content.into()))),
            None => report.lose(LossKind::Attachment, "other files in the zip file"),
        }
    }
    zip.report_damage(report);
    Ok(members)
}

fn unwrap(bytes: &[u8], report: &mut Report) -> Result<Members> {
    let contents = wrapper::read(bytes)?;
    if let Some(offset) = contents.damage {
        report.lose(LossKind::Damage, format!("the package from byte {offset} on: it is cut off or damaged"));
    }
    Ok(contents.files.into_iter().map(|(name, content)| (name, content.into())).collect())
}

impl Writer for Rtfd {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let mut attached = Attached::default();
        attached.names.claim(TEXT_FILE, "rtf");
        let mut text = Vec::new();
        write::write(document, Some(&mut attached), &mut Output::stream(&mut text), report)?;
        let mut files = attached.files;
        files.insert(0, (TEXT_FILE.to_owned(), text.into()));
        if options.flat || output.name().is_none() {
            let borrowed: Vec<_> = files.iter().map(|(name, content)| (name.as_str(), &**content)).collect();
            return output.write(&wrapper::write(&borrowed)?);
        }
        output.make_folder();
        files.into_iter().for_each(|(name, content)| output.add_file(name, content));
        Ok(())
    }
}

/// The files that the text has named so far.
#[derive(Default)]
pub(crate) struct Attached {
    names: FileNames,
    files: Vec<(String, Bytes)>,
    /// By the address of their content, so that a picture that is shown many times is stored once.
    /// Empty files all have the same address, so their names tell them apart.
    positions: BTreeMap<(usize, Option<String>), usize>,
}

impl Attached {
    /// The name under which a file is stored.
    pub(crate) fn add(&mut self, wanted: &str, extension: &str, content: Bytes) -> &str {
        let key = (content.as_ptr().addr(), content.is_empty().then(|| wanted.to_owned()));
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.files.push((self.names.claim(wanted, extension), content));
            self.files.len() - 1
        });
        &self.files[position].0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn empty_files_keep_their_own_names() {
        let mut attached = Attached::default();
        let names = ["a.txt", "b.txt", "a.txt"].map(|name| attached.add(name, "txt", Bytes::default()).to_owned());
        assert_eq!(names, ["a.txt", "b.txt", "a.txt"]);
    }
}
