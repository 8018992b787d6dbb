//! Spells and lists paths.

use std::env;
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// `path` as the user would type it in the current folder.
pub fn shown(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

/// The way from `folder` to `path`, with `/` between its parts. Both must be absolute.
pub fn relative(path: &Path, folder: &Path) -> String {
    let path = without_parent_parts(path);
    let folder = without_parent_parts(folder);
    let shared = path.components().zip(folder.components()).take_while(|(left, right)| left == right).count();
    if shared == 0 {
        return path.display().to_string();
    }
    let steps_up = folder.components().count() - shared;
    let mut parts = vec!["..".into(); steps_up];
    for part in path.components().skip(shared) {
        parts.push(part.as_os_str().to_string_lossy());
    }
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

/// Turns `a/b/../c` into `a/c`, without asking the file system.
fn without_parent_parts(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        let went_up = part == Component::ParentDir && normal.pop();
        if !went_up {
            normal.push(part);
        }
    }
    normal
}

/// The files in `folder` and below it, in order, without hidden ones. A missing folder has none.
pub fn below(folder: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible);
    entries.flatten().map(DirEntry::into_path).filter(|path| path.is_file()).collect()
}

/// The root of a walk was asked for by name, so it counts as visible whatever it is called.
fn is_visible(entry: &DirEntry) -> bool {
    entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_relative_path_goes_up_and_then_down() {
        let from_fuzz = |path: &str| relative(Path::new(path), Path::new("/package/fuzz"));
        assert_eq!(from_fuzz("/package/tests/sets.rs"), "../tests/sets.rs");
        assert_eq!(from_fuzz("/package/tests/../fuzz/corpus"), "corpus");
        assert_eq!(from_fuzz("/package/fuzz"), ".");
    }
}
