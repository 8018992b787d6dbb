//! Writes files so that a failure or Ctrl-C leaves each one whole.

use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

/// `contents` in a temporary file beside `path`.
fn staged(path: &Path, contents: &[u8]) -> std::io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made as any file is, so that the umask decides its permissions.
    let mut file =
        tempfile::Builder::new().prefix(".mica").make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(contents)?;
    Ok(file)
}

/// Writes `path` in one step, over what is there. A link and the permissions are kept.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let file = staged(&path, contents.as_ref())?;
        if let Ok(old) = fs::metadata(&path) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", shown(path)))
}

/// `path` as the user would type it from here.
pub fn shown(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

/// Writes `path` in one step, unless it exists. Returns whether it did.
pub fn create(path: &Path, contents: impl AsRef<[u8]>) -> Result<bool> {
    if fs::symlink_metadata(path).is_ok() {
        return Ok(false);
    }
    let write = || -> std::io::Result<_> { Ok(staged(path, contents.as_ref())?.persist_noclobber(path)?) };
    write().map(|_| true).with_context(|| format!("cannot write {}", shown(path)))
}

/// The way from `folder` to `path`, with `/` between its parts. Both are absolute.
pub fn relative(path: &Path, folder: &Path) -> String {
    let (path, folder) = (tidy(path), tidy(folder));
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.display().to_string();
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let parts: Vec<_> =
        up.chain(path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy())).collect();
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

/// `path` without `..` in it.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !tidy.pop() {
            tidy.push(part);
        }
    }
    tidy
}

/// The files in `folder` and below it, in order, without hidden ones. A missing folder has none.
pub fn below(folder: &Path) -> Vec<PathBuf> {
    let visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries =
        walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(visible).flatten();
    entries.map(walkdir::DirEntry::into_path).filter(|path| path.is_file()).collect()
}

/// A user's text file, which keeps its byte-order mark and line ends when it is edited.
pub struct Text {
    path: PathBuf,
    original: String,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self> {
        let original = fs::read_to_string(path).with_context(|| format!("cannot read {}", shown(path)))?;
        Ok(Self { path: path.to_owned(), original })
    }

    /// All but the byte-order mark.
    pub fn body(&self) -> &str {
        self.original.trim_start_matches('\u{feff}')
    }

    /// `text` with the line ends that most of the file has.
    pub fn in_its_manner(&self, text: &str) -> String {
        let windows = 2 * self.original.matches("\r\n").count() > self.original.matches('\n').count();
        text.replace("\r\n", "\n").replace('\n', if windows { "\r\n" } else { "\n" })
    }

    /// Replaces all but the byte-order mark.
    pub fn write(&self, body: &str) -> Result<()> {
        let mark = &self.original[..self.original.len() - self.body().len()];
        replace(&self.path, format!("{mark}{body}"))
    }

    /// Puts the file back as it was read.
    pub fn restore(&self) -> Result<()> {
        replace(&self.path, &self.original)
    }
}
