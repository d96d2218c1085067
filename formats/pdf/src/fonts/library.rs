//! The installed fonts. Each set of folders is listed once in a process, and files are opened only as needed.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{env, fs};

use docarc_codec::PdfOptions;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Face;
use super::substitutes::normalize;

pub(super) struct Library {
    folders: Vec<PathBuf>,
    files: Vec<FontFile>,
    by_name: OnceLock<FxHashMap<String, Vec<&'static Face>>>,
}

struct FontFile {
    path: PathBuf,
    stem: String,
    faces: OnceLock<Vec<Face>>,
}

impl FontFile {
    fn faces(&self) -> &[Face] {
        self.faces.get_or_init(|| Face::all_in(&self.path))
    }
}

impl Library {
    pub(super) fn shared(options: &PdfOptions) -> &'static Self {
        static LIBRARIES: Mutex<Vec<&Library>> = Mutex::new(Vec::new());
        let mut folders = options.font_folders.clone();
        if !options.ignore_system_fonts {
            folders.extend(system_folders());
        }
        let mut libraries = LIBRARIES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = libraries.iter().find(|library| library.folders == folders) {
            return known;
        }
        let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
        folders.iter().for_each(|folder| list(folder, &mut seen, &mut files));
        let library = Box::leak(Box::new(Self { folders, files, by_name: OnceLock::new() }));
        libraries.push(library);
        library
    }

    pub(super) fn faces(&'static self) -> impl Iterator<Item = &'static Face> {
        self.files.iter().flat_map(FontFile::faces)
    }

    /// The faces that answer to a normalized name. Most files are named after their family, which spares opening the rest.
    pub(super) fn named(&'static self, name: &str) -> Vec<&'static Face> {
        let likely = self.files.iter().filter(|file| file.stem.starts_with(name)).flat_map(FontFile::faces);
        let found: Vec<_> = likely.filter(|face| face.families.iter().any(|family| family == name)).collect();
        if found.is_empty() { self.by_name().get(name).cloned().unwrap_or_default() } else { found }
    }

    fn by_name(&'static self) -> &'static FxHashMap<String, Vec<&'static Face>> {
        self.by_name.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for face in self.faces() {
                let names = face.families.iter().cloned().chain(face.own_names());
                names.for_each(|name| index.entry(name).or_default().push(face));
            }
            index
        })
    }
}

/// Lists in the order of the names, so that the choice between equal fonts does not depend on the file system.
fn list(folder: &Path, seen: &mut FxHashSet<PathBuf>, files: &mut Vec<FontFile>) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    if !fs::canonicalize(folder).is_ok_and(|real| seen.insert(real)) {
        return;
    }
    let mut entries: Vec<_> =
        entries.flatten().filter_map(|entry| Some((entry.path(), entry.file_type().ok()?))).collect();
    entries.sort_by(|one, other| one.0.as_os_str().cmp(other.0.as_os_str()));
    for (path, kind) in entries {
        let extension = path.extension().unwrap_or_default();
        if ["ttf", "otf", "ttc", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            let stem = normalize(path.file_stem().unwrap_or_default().to_string_lossy().chars());
            files.push(FontFile { path, stem, faces: OnceLock::new() });
        } else if kind.is_dir() || kind.is_symlink() {
            list(&path, seen, files);
        }
    }
}

fn system_folders() -> Vec<PathBuf> {
    if let Some(given) = env::var_os("DOCARC_FONT_PATH") {
        return env::split_paths(&given).collect();
    }
    let under = |variable: &str, rest: &str| env::var_os(variable).map(|base| Path::new(&base).join(rest));
    if cfg!(windows) {
        [under("LOCALAPPDATA", r"Microsoft\Windows\Fonts"), under("WINDIR", "Fonts")].into_iter().flatten().collect()
    } else if cfg!(target_os = "macos") {
        let shared = ["/Library/Fonts", "/System/Library/Fonts"].map(PathBuf::from);
        under("HOME", "Library/Fonts").into_iter().chain(shared).collect()
    } else {
        let own = [under("XDG_DATA_HOME", "fonts").or(under("HOME", ".local/share/fonts")), under("HOME", ".fonts")];
        let data = env::var_os("XDG_DATA_DIRS").unwrap_or_default();
        let data = env::split_paths(&data).filter(|base| base.is_absolute());
        let shared = data.chain(["/usr/local/share", "/usr/share"].map(PathBuf::from));
        own.into_iter().flatten().chain(shared.map(|base| base.join("fonts"))).collect()
    }
}
