//! Turns the inputs of a batch into jobs. It holds only the folders that it is in, so memory stays flat.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::{fs, io, slice, vec};

use docarc::{Error, Existing, Format, PictureMode, Result};
use docarc_store::{folder_of, is_nib_folder};

use super::names::{Key, OutputNames};
use super::{Converter, Ending, Job};
use crate::files::{self, Kind, Member};
use crate::input::is_standard;

pub(super) struct Task {
    pub(super) job: Job,
    /// How it ends, if that is known without reading the input.
    pub(super) ending: Option<Ending>,
}

/// The inputs that the user named, and where their outputs go.
pub(super) struct Roots<'a> {
    converter: &'a Converter<'a>,
    roots: Vec<Root<'a>>,
    /// The real path of `--out-dir`.
    real_output: Option<PathBuf>,
}

struct Root<'a> {
    path: &'a Path,
    /// The real path of a folder that is to be walked.
    folder: Option<PathBuf>,
    /// The folder below `--out-dir` that its outputs go to. `None` if it lies outside `--root`.
    below: Option<PathBuf>,
}

impl<'a> Roots<'a> {
    pub(super) fn new(converter: &'a Converter<'a>, inputs: &'a [PathBuf]) -> Result<Self> {
        let arguments = converter.arguments;
        let real = |path: &Path| path.canonicalize().map_err(|error| Error::from(error).in_file(path.display()));
        let real_output = arguments.out_dir.as_deref().map(real).transpose()?;
        let base = arguments.root.as_deref().map(real).transpose()?;
        let root = |path: &'a PathBuf| {
            let is_walked = real_output.is_some() && converter.is_collection(path);
            Root { path, folder: is_walked.then(|| real(path).ok()).flatten(), below: None }
        };
        let mut roots: Vec<_> = inputs.iter().map(root).collect();
        roots.retain(|root| match &root.folder {
            // `*` takes in the output folder on a second run.
            Some(folder) => inputs.len() == 1 || Some(folder) != real_output.as_ref(),
            None => arguments.files.wants(root.path),
        });
        let (is_sole, mut real_folders) = (roots.len() == 1 && arguments.files_from.is_none(), RealFolders::default());
        for root in &mut roots {
            root.below = match (&base, &root.folder) {
                (Some(base), Some(folder)) => folder.strip_prefix(base).ok().map(Path::to_owned),
                (Some(base), None) => real_folders.of(root.path).strip_prefix(base).ok().map(Path::to_owned),
                (None, Some(_)) if !is_sole => Some(root.path.file_name().unwrap_or_default().into()),
                (None, _) => Some(PathBuf::new()),
            };
        }
        Ok(Self { converter, roots, real_output })
    }

    pub(super) fn has_folder(&self) -> bool {
        self.roots.iter().any(|root| root.folder.is_some())
    }

    pub(super) fn documents(&self) -> Vec<PathBuf> {
        self.roots.iter().filter(|root| root.folder.is_none()).map(|root| root.path.to_owned()).collect()
    }

    pub(super) fn walk(&self) -> Walk<'_> {
        let (converter, format) = (self.converter, self.converter.format);
        let has_companions = match converter.write_options.pictures {
            PictureMode::Embed => false,
            PictureMode::Files => matches!(format.name, "md" | "html"),
            _ => format.name == "md",
        };
        let arguments = converter.arguments;
        let own_files = [&arguments.out_dir, &arguments.report, &arguments.files_from];
        let may_overlap = if self.has_folder() { &*self.roots } else { &[] };
        let mut walk = Walk {
            all: self,
            waiting: self.roots.iter(),
            levels: Vec::new(),
            names: OutputNames::new(format.extensions[0], has_companions),
            in_place: HashSet::new(),
            met: may_overlap.iter().map(|root| (plain(root.path), false)).collect(),
            own_files: own_files.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect(),
            real_folders: RealFolders::default(),
        };
        self.roots.iter().for_each(|root| walk.reserve(root));
        walk
    }
}

impl Converter<'_> {
    /// Whether a named path is a folder of documents. One that holds nothing but a package's files is a package.
    fn is_collection(&self, path: &Path) -> bool {
        let is_more = |entry: fs::DirEntry| {
            entry.file_name() != "TXT.rtf" && (self.is_named_as_document(&entry.file_name()) || entry.path().is_dir())
        };
        let holds_more = || fs::read_dir(path).is_ok_and(|entries| entries.flatten().any(is_more));
        files::is_folder(path) && !is_nib_folder(path) && (!path.join("TXT.rtf").is_file() || holds_more())
    }

    fn is_named_as_document(&self, name: &OsStr) -> bool {
        // Most of Apple's archives hold no text.
        let is_document = |format: &&Format| format.reader.is_some() && !["keyed", "nib"].contains(&format.name);
        let mut readable = self.registry.formats().iter().filter(is_document);
        readable.any(|format| format.extensions.iter().any(|extension| has_extension(name, extension)))
    }
}

fn has_extension(name: &OsStr, extension: &str) -> bool {
    let stem_length = name.len().saturating_sub(extension.len() + 1);
    matches!(&name.as_encoded_bytes()[stem_length..], [b'.', own @ ..] if own.eq_ignore_ascii_case(extension.as_bytes()))
}

/// `./a` as `a`.
fn plain(path: &Path) -> &Path {
    path.strip_prefix(Component::CurDir).unwrap_or(path)
}

/// The real path of the folder that holds a file. It remembers the last, as files come folder by folder.
#[derive(Default)]
struct RealFolders(Option<(PathBuf, PathBuf)>);

impl RealFolders {
    fn of(&mut self, file: &Path) -> &Path {
        let folder = folder_of(file);
        self.0.take_if(|(known, _)| known != folder);
        let real = || folder.canonicalize().or_else(|_| std::path::absolute(folder)).unwrap_or_default();
        &self.0.get_or_insert_with(|| (folder.to_owned(), real())).1
    }
}

/// Gives the tasks in the same order, and with the same names, as long as the inputs are the same.
pub(super) struct Walk<'a> {
    all: &'a Roots<'a>,
    waiting: slice::Iter<'a, Root<'a>>,
    levels: Vec<Level>,
    names: OutputNames,
    /// Named inputs that are their own outputs. No other input may take their names.
    in_place: HashSet<&'a Path>,
    /// Whether each named input has been met, as one may lie inside another.
    met: HashMap<&'a Path, bool>,
    /// The real paths of the output folder, the report and the list, which are no inputs wherever they lie.
    own_files: Vec<PathBuf>,
    real_folders: RealFolders,
}

/// A folder that the walk is in.
struct Level {
    input: PathBuf,
    real_input: PathBuf,
    output: Destination,
    members: vec::IntoIter<Member>,
}

/// A folder for outputs.
struct Destination {
    path: PathBuf,
    key: Key,
}

impl<'a> Walk<'a> {
    fn destination(&mut self, root: &Root<'_>) -> Option<Destination> {
        let below = root.below.as_ref()?;
        Some(match self.all.converter.arguments.out_dir.as_ref().zip(self.all.real_output.as_ref()) {
            Some((given, real)) => Destination { path: given.join(below), key: Key::of(&real.join(below)) },
            None => Destination {
                path: root.path.parent().unwrap_or(Path::new("")).to_owned(),
                key: Key::of(self.real_folders.of(root.path)),
            },
        })
    }

    /// Keeps outputs away from the folders that a named input needs, and from the input itself.
    fn reserve(&mut self, root: &Root<'a>) {
        if let Some((real, below)) = self.all.real_output.as_ref().zip(root.below.as_ref()) {
            let folders = below.ancestors().filter(|folder| !folder.as_os_str().is_empty());
            folders.for_each(|folder| _ = self.names.reserve(Key::of(&real.join(folder))));
        }
        let name = root.path.file_name().unwrap_or_default();
        if root.folder.is_none() && has_extension(name, self.all.converter.format.extensions[0]) {
            let home = Key::of(self.real_folders.of(root.path));
            if self.destination(root).is_some_and(|output| output.key == home) && self.names.reserve(home.join(name)) {
                self.in_place.insert(root.path);
            }
        }
    }

    fn is_first_meeting(&mut self, path: &Path) -> bool {
        self.met.get_mut(plain(path)).is_none_or(|met| !std::mem::replace(met, true))
    }

    fn start(&mut self, root: &Root<'_>) -> Option<Task> {
        if !self.is_first_meeting(root.path) {
            return None;
        }
        let Some(output) = self.destination(root) else {
            let error = Error::from(io::Error::other("it does not lie in the folder of --root"));
            return Some(ended(root.path.to_owned(), Ending::Failed(error.in_file(root.path.display()))));
        };
        if let Some(real) = &root.folder {
            return self.enter(root.path.to_owned(), real.clone(), output);
        }
        let name = if is_standard(root.path) { "stdin".as_ref() } else { root.path.file_name().unwrap_or_default() };
        let name = if self.in_place.remove(root.path) { name.to_owned() } else { self.names.choose(output.key, name) };
        Some(self.task(root.path.to_owned(), output.path.join(name), false))
    }

    /// Gives a task only for a folder that cannot be listed.
    fn enter(&mut self, input: PathBuf, real_input: PathBuf, output: Destination) -> Option<Task> {
        let converter = self.all.converter;
        let mut members = match converter.arguments.files.members(&input) {
            Ok(members) => members,
            Err(error) => return Some(ended(input, Ending::Failed(error))),
        };
        for own in self.own_files.iter().filter(|own| own.parent() == Some(&real_input)) {
            members.retain(|member| own.file_name() != Some(&member.name));
        }
        if output.key == Key::of(&real_input) && output.path.canonicalize().is_ok_and(|real| real == real_input) {
            drop_earlier_outputs(&mut members, converter.format.extensions[0]);
        }
        for folder in members.iter_mut().filter(|member| member.kind == Kind::Folder) {
            if has_extension(&folder.name, "nib") && is_nib_folder(&input.join(&*folder.name)) {
                folder.kind = Kind::Package;
            } else {
                self.names.reserve(output.key.join(&folder.name));
            }
        }
        // Documents choose first, so that `a.png` leaves `a.md` to `a.rtf`.
        members.sort_by_cached_key(|m| (m.kind == Kind::Folder, !converter.is_named_as_document(&m.name)));
        self.levels.push(Level { input, real_input, output, members: members.into_iter() });
        None
    }

    /// Takes the next member of the innermost folder, or leaves it.
    fn step(&mut self) -> Option<Task> {
        let level = self.levels.last_mut()?;
        let Some(Member { name, kind }) = level.members.next() else { return self.levels.pop().and(None) };
        let path = level.input.join(&*name);
        // A link that the user named is followed when its turn comes.
        if kind == Kind::Special {
            let is_named = self.met.contains_key(plain(&path));
            return (!is_named).then(|| ended(path, Ending::Skipped("a link, pipe or device")));
        }
        if !self.is_first_meeting(&path) {
            return None;
        }
        let Level { real_input, output, .. } = self.levels.last()?;
        if kind == Kind::Folder {
            let inner = Destination { path: output.path.join(&*name), key: output.key.join(&name) };
            return self.enter(path, real_input.join(&*name), inner);
        }
        let output = output.path.join(self.names.choose(output.key, &name));
        Some(self.task(path, output, !self.all.converter.is_named_as_document(&name)))
    }

    fn task(&self, input: PathBuf, output: PathBuf, is_doubtful: bool) -> Task {
        let existing = if self.all.converter.arguments.force { Existing::ReplaceAll } else { Existing::Keep };
        Task { job: Job { inputs: vec![input], output: Some(output), existing, is_doubtful }, ending: None }
    }
}

impl Iterator for Walk<'_> {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        loop {
            let task = if self.levels.is_empty() {
                let root = self.waiting.next()?;
                self.start(root)
            } else {
                self.step()
            };
            if task.is_some() {
                return task;
            }
        }
    }
}

fn ended(input: PathBuf, ending: Ending) -> Task {
    let job = Job { inputs: vec![input], output: None, existing: Existing::Keep, is_doubtful: false };
    Task { job, ending: Some(ending) }
}

/// Where outputs go beside their inputs, what looks like an output is no input, or a second run would differ.
fn drop_earlier_outputs(members: &mut Vec<Member>, extension: &str) {
    let is_output = |member: &Member| member.kind != Kind::Folder && has_extension(&member.name, extension);
    let stems = members.iter().filter(|member| is_output(member)).filter_map(|m| Path::new(&m.name).file_stem());
    let companions: HashSet<_> = stems.map(|stem| format!("{}_files", docarc_store::name_as_text(stem))).collect();
    members.retain(|member| !is_output(member) && !member.name.to_str().is_some_and(|name| companions.contains(name)));
}
