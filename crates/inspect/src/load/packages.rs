//! Packages, as dictionaries of their parts: folders, file wrappers, zip files and OLE files.

use std::collections::BTreeMap;

use docarc_codec::{Report, Result};
use docarc_package::Zip;
use docarc_package::ole::Ole;
use docarc_rtf::wrapper;

use super::Loader;
use crate::graph::{Id, Value};

/// Deeper folders keep the rest of their path as one name. This bounds the recursion.
const DEEPEST_FOLDER: usize = 32;

impl Loader<'_> {
    /// Files by their paths, nested in their folders.
    pub(super) fn parts<'a>(&mut self, files: impl Iterator<Item = (&'a str, &'a [u8])>) -> Result<Id> {
        let files: Vec<_> =
            files.map(|(path, bytes)| Ok((path, self.add(Value::Data(bytes))?))).collect::<Result<_>>()?;
        self.folder(&files, 0)
    }

    fn folder(&mut self, files: &[(&str, Id)], depth: usize) -> Result<Id> {
        let (mut entries, mut folders) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for &(path, content) in files {
            match path.split_once('/').filter(|_| depth < DEEPEST_FOLDER) {
                Some((folder, rest)) => folders.entry(folder).or_default().push((rest, content)),
                None => entries.push((path, content)),
            }
        }
        for (name, files) in folders {
            entries.push((name, self.folder(&files, depth + 1)?));
        }
        self.add_dictionary(&entries)
    }

    /// A wrapper around one file gives it the name that it prefers.
    pub(super) fn wrapper(&mut self, bytes: &[u8]) -> Result<Id> {
        let wrapper::Contents { mut files, damage } = wrapper::read(bytes)?;
        if damage.is_some() {
            self.report(damage, "the file wrapper is damaged or cut off");
        }
        let names = ["__@UTF8PreferredName@__", "__@PreferredName@__"];
        let preferred = names.iter().find_map(|name| files.iter().find(|(own, _)| own == name)).map(|&(_, name)| name);
        if let (Some(name), Some((own, _)), false) =
            (preferred, files.iter_mut().find(|(own, _)| own == ".."), self.options.raw)
        {
            *own = super::old_text(name).replace('/', ":");
            files.retain(|(own, _)| !names.contains(&own.as_str()));
        }
        self.parts(files.iter().map(|(path, bytes)| (path.as_str(), *bytes)))
    }

    pub(super) fn zip(&mut self, bytes: &[u8]) -> Result<Id> {
        let zip = Zip::open(bytes, &self.options.limits)?;
        let mut files = Vec::new();
        for name in zip.names().filter(|name| !name.ends_with('/')) {
            files.push((name, self.add(Value::Data(&zip.read(name)?.unwrap_or_default()))?));
        }
        let mut report = Report::new();
        zip.report_damage(&mut report);
        report.losses().iter().for_each(|loss| self.report(None, &loss.to_string()));
        self.folder(&files, 0)
    }

    pub(super) fn ole(&mut self, bytes: &[u8]) -> Result<Id> {
        let ole = Ole::open(bytes)?;
        let (mut files, mut storages) = (Vec::new(), vec![(String::new(), ole.root(), 0)]);
        // Streams that share their sectors could make a small file fill the memory.
        let mut room = bytes.len().saturating_mul(2);
        while let Some((folder, storage, depth)) = storages.pop() {
            for entry in ole.children(storage) {
                let path = format!("{folder}{}", entry.name);
                if entry.is_storage && depth < DEEPEST_FOLDER {
                    storages.push((path + "/", entry, depth + 1));
                    continue;
                }
                let content = if room == 0 || entry.is_storage { Default::default() } else { ole.read(entry) };
                room = room.saturating_sub(content.len());
                if content.len() < entry.size || entry.is_storage {
                    self.report(None, &format!("the stream {path:?} ends at its byte {}", content.len()));
                }
                files.push((path, self.add(Value::Data(&content))?));
            }
        }
        self.folder(&files.iter().map(|(path, id)| (path.as_str(), *id)).collect::<Vec<_>>(), 0)
    }
}
