//! The files of one harness: the failures that it has saved, and its corpus.

use std::path::{Path, PathBuf};
use std::{fs, io, process, thread};

use super::saved;
use crate::config;
use crate::console::warn;
use crate::model::hash::Fnv;
use crate::print::{Context, type_names};

/// The folder of the saved failures, in the package.
const FAILURES: &str = "mica-failures";
/// The most characters of a type's name that go into the name of a file.
const LONGEST_PREFIX: usize = 60;

/// What a saved program does, which its file's extension tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SavedKind {
    Difference,
    /// It shows a difference, and its file is replaced once it has been shrunk.
    Unshrunk,
    /// It kills its process, and so is replayed in another.
    Crash,
}

impl SavedKind {
    pub fn of(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_of_kind = |kind: &Self| name.ends_with(&format!(".{}", kind.extension()));
        [Self::Crash, Self::Unshrunk].into_iter().find(is_of_kind).unwrap_or(Self::Difference)
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Difference => "txt",
            Self::Unshrunk => "unshrunk.txt",
            Self::Crash => "fatal",
        }
    }
}

/// Where one harness keeps its files.
#[derive(Clone)]
pub(crate) struct Store {
    context: Context,
    package: PathBuf,
    /// The NAME of `tests/NAME.rs`, if the harness is in such a file.
    pub test_file: Option<String>,
    saves: bool,
}

impl Store {
    pub fn of(context: Context) -> Result<Self, String> {
        let saves = config::saves_failures()?;
        let built_in = context.origin.package_dir.map(PathBuf::from).filter(|folder| folder.is_dir());
        let package = built_in.or_else(config::running_package).unwrap_or_default();
        let test_file = test_file(&context, &package);
        Ok(Self { context, package, test_file, saves })
    }

    /// There is one folder for each signature in each crate. What broke one type is worth trying on the next,
    /// and renaming a type loses nothing.
    fn folder(&self) -> PathBuf {
        let info = &self.context.table.info;
        let mut signature: Vec<_> = info.module.split("::").skip(1).collect();
        signature.push(info.name);
        self.package
            .join(FAILURES)
            .join(crate_name(&self.context))
            .join(signature.join(".").replace("r#", ""))
    }

    /// How the names of this harness's own files begin: with the name of the type under test.
    fn prefix(&self) -> String {
        let [reference, candidate] = type_names(&self.context);
        let tested = if self.context.paired { candidate } else { reference };
        let words = tested.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        words.flat_map(|word| word.chars().chain(['-'])).take(LONGEST_PREFIX).collect()
    }

    /// Whether this harness saved the file, and not another harness of the same signature.
    pub fn is_own(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&self.prefix()))
    }

    /// The failures that were saved for this signature, this harness's own first.
    pub fn failures(&self) -> Vec<PathBuf> {
        let mut paths = files_below(&self.folder());
        paths.sort_by_cached_key(|path| !self.is_own(path));
        paths
    }

    /// The failures in the folders that were this signature's, if either the trait or the test file was renamed.
    pub fn failures_under_other_names(&self) -> Vec<PathBuf> {
        let own = self.folder();
        let mut paths = Vec::new();
        for crate_folder in entries(&self.package.join(FAILURES)) {
            for folder in entries(&crate_folder) {
                let same_crate = folder.parent() == own.parent();
                let same_signature = folder.file_name() == own.file_name();
                if same_crate != same_signature {
                    paths.extend(files_below(&folder));
                }
            }
        }
        paths
    }

    /// The files in `corpus/NAME` and in the folder that `MICA_CORPUS` names.
    pub fn corpus(&self) -> Result<Vec<PathBuf>, String> {
        let mut paths = Vec::new();
        if let Some(name) = &self.test_file {
            paths.extend(files_below(&self.package.join("corpus").join(name)));
        }
        if let Some(folder) = config::extra_corpus()? {
            paths.extend(files_below(&folder));
        }
        Ok(paths)
    }

    /// `path` as a message shows it: from the package's folder.
    pub fn shown(&self, path: &Path) -> String {
        path.strip_prefix(&self.package).unwrap_or(path).display().to_string()
    }

    /// Saves a program, with `summary` as its comment. Returns the file, unless saving is off or has failed.
    pub fn save(&self, summary: &str, bytes: &[u8], kind: SavedKind) -> Option<PathBuf> {
        if !self.saves {
            return None;
        }
        let folder = self.folder();
        let name = format!("{}{:08x}.{}", self.prefix(), Fnv::of(bytes).finish(), kind.extension());
        match write_atomically(&folder, &name, &saved::text(summary, bytes)) {
            Ok(()) => Some(folder.join(name)),
            Err(error) => {
                warn(&format!("cannot save the failure in {}: {error}", folder.display()));
                None
            }
        }
    }
}

fn crate_name(context: &Context) -> &'static str {
    context.origin.module.split("::").next().unwrap_or_default()
}

/// The NAME of `tests/NAME.rs`, if that is the root of the harness's crate.
fn test_file(context: &Context, package: &Path) -> Option<String> {
    let mut folders = Path::new(context.origin.file).iter().rev();
    let innermost = folders.find(|folder| *folder == "src" || *folder == "tests");
    if innermost.is_some_and(|folder| folder == "src") {
        return None;
    }
    let files = entries(&package.join("tests"));
    let mut names = files.iter().filter_map(|path| path.file_stem()?.to_str());
    names.find(|name| name.replace('-', "_") == crate_name(context)).map(String::from)
}

/// Writes a file whole or not at all, since other tests may be reading the folder.
fn write_atomically(folder: &Path, name: &str, text: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let draft = folder.join(format!(".{}-{:?}", process::id(), thread::current().id()));
    let written = fs::write(&draft, text).and_then(|()| fs::rename(&draft, folder.join(name)));
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}

/// What is in `folder`, in order, without hidden files.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let visible = entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The files in `folder` and below it, as libFuzzer finds them. A link to a folder is not followed.
fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in entries(folder) {
        if !path.is_dir() {
            files.push(path);
        } else if !path.is_symlink() {
            files.extend(files_below(&path));
        }
    }
    files
}
