//! Makes and removes temporary folders, and finds those that a crash has left.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{io, process};

/// A name goes on with the id of its process and a random number. Emitted tests name their folders in the same way.
const NAME_PREFIX: &str = "mica-paths-";
const ID_DIGITS: usize = 8;
const RANDOM_DIGITS: usize = 16;

/// A name that no folder has had. All have one length, so that the length of a path is the same on both sides.
pub(super) fn fresh_name() -> String {
    let random = RandomState::new().hash_one(());
    format!("{}{random:0RANDOM_DIGITS$x}", prefix_of_process())
}

/// How the name of each folder of this process begins.
pub(super) fn prefix_of_process() -> String {
    format!("{NAME_PREFIX}{:0ID_DIGITS$x}-", process::id())
}

/// A new folder that no other user can enter. It is removed when this value is dropped.
pub(super) struct Folder {
    pub path: PathBuf,
    /// It shows a process in another container, which cannot see this one's id, that the folder is in use.
    _lock: Option<File>,
}

impl Folder {
    /// Fails if anything is at `path` already, even a symbolic link.
    pub fn create(path: PathBuf) -> io::Result<Self> {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, unix::OWNER_ONLY);
        builder.create(&path)?;
        Ok(Self { _lock: lock(&path), path })
    }

    pub fn name(&self) -> &str {
        self.path.file_name().and_then(OsStr::to_str).expect("a fresh name is ASCII")
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        remove(&self.path);
    }
}

/// Removes the folder and all that is in it, without following a symbolic link. What resists is left to a later sweep.
pub(super) fn remove(folder: &Path) {
    if fs::remove_dir_all(folder).is_err() {
        #[cfg(unix)]
        unix::restore_permissions(folder);
        let _ = fs::remove_dir_all(folder);
    }
}

#[cfg(unix)]
use unix::lock;
#[cfg(unix)]
pub(super) use unix::sweep;

#[cfg(not(unix))]
fn lock(_: &Path) -> Option<File> {
    None
}

/// Nothing here tells whether a process has ended, so no folder is taken for abandoned.
#[cfg(not(unix))]
pub(super) fn sweep(_: &Path) {}

#[cfg(unix)]
mod unix {
    use std::fs::{self, DirEntry, File, Permissions};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::path::Path;

    use super::{ID_DIGITS, NAME_PREFIX, RANDOM_DIGITS, remove};

    pub(super) const OWNER_ONLY: u32 = 0o700;

    /// Removes the folders in `parent` that processes which have ended left there.
    pub fn sweep(parent: &Path) {
        for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
            if is_abandoned(&entry) {
                remove(&entry.path());
            }
        }
    }

    fn is_abandoned(entry: &DirEntry) -> bool {
        let Some(process) = entry.file_name().to_str().and_then(process_named_in) else { return false };
        // SAFETY: the call takes no argument and cannot fail.
        let user = unsafe { libc::geteuid() };
        // The metadata of an entry is that of a symbolic link itself.
        let is_own_folder =
            entry.metadata().is_ok_and(|metadata| metadata.is_dir() && metadata.uid() == user);
        is_own_folder && has_ended(process) && lock(&entry.path()).is_some()
    }

    /// The id of the process, if `name` has exactly the form of a fresh name.
    fn process_named_in(name: &str) -> Option<libc::pid_t> {
        let (id, random) = name.strip_prefix(NAME_PREFIX)?.split_once('-')?;
        let is_number =
            |text: &str, digits| text.len() == digits && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        if !is_number(id, ID_DIGITS) || !is_number(random, RANDOM_DIGITS) {
            return None;
        }
        libc::pid_t::from_str_radix(id, 16).ok()
    }

    fn has_ended(process: libc::pid_t) -> bool {
        // SAFETY: the signal 0 is never sent. The call only asks whether the process exists.
        let status = unsafe { libc::kill(process, 0) };
        status != 0 && io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH)
    }

    /// Locks `folder` for as long as the returned file is open, unless it is locked already.
    pub(super) fn lock(folder: &Path) -> Option<File> {
        let file = File::open(folder).ok()?;
        // SAFETY: the descriptor is open, since `file` owns it.
        let status = unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) };
        (status == 0).then_some(file)
    }

    /// Makes `folder` and the folders inside it writable again, after a type has made them read-only.
    pub(super) fn restore_permissions(folder: &Path) {
        if !fs::symlink_metadata(folder).is_ok_and(|metadata| metadata.is_dir()) {
            return;
        }
        let _ = fs::set_permissions(folder, Permissions::from_mode(OWNER_ONLY));
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            restore_permissions(&entry.path());
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn a_sweep_removes_only_the_folders_of_processes_that_have_ended() {
        let parent = tempfile::tempdir().unwrap();
        let of_ended_process =
            |number: u64| parent.path().join(format!("{NAME_PREFIX}{:x}-{number:016x}", i32::MAX));
        let abandoned = of_ended_process(0);
        let live = parent.path().join(fresh_name());
        let unrelated = parent.path().join(format!("{NAME_PREFIX}notes"));
        for folder in [&abandoned, &live, &unrelated] {
            fs::create_dir_all(folder.join("inside")).unwrap();
        }
        symlink(&unrelated, abandoned.join("link")).unwrap();
        let link = of_ended_process(1);
        symlink(&unrelated, &link).unwrap();
        let locked = Folder::create(of_ended_process(2)).unwrap();

        sweep(parent.path());
        assert!(!abandoned.exists());
        for kept in [&live, &unrelated.join("inside"), &link, &locked.path] {
            assert!(kept.exists(), "{kept:?} is gone");
        }
    }
}
