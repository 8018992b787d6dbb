//! What each fuzzing process tells `cargo mica fuzz`.

use std::fs;
use std::path::{Path, PathBuf};

use super::version::{VERSION, VersionMismatch};
use super::wire::{MessageFile, impl_message};

/// libFuzzer's exit code for a run that was stopped. In fork mode, one job that exits so ends them all.
pub const EXIT_INTERRUPTED: i32 = 72;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// This field comes first, so that scripts/measure-workers finds it on the first line of the file.
    pub runs: u64,
    pub methods: Vec<MethodProgress>,
    /// Whether the process has found a bug and printed no report, because only the test can write a true one.
    pub report_deferred: bool,
    /// The warnings that hold however the search goes on.
    pub warnings: Vec<String>,
    /// The warnings that this process's search would give if it ended now. It is `None` if the process only replays.
    pub search_warnings: Option<Vec<String>>,
}
impl_message!(struct Progress { runs, methods, report_deferred, warnings, search_warnings });

#[derive(Debug, PartialEq, Eq)]
pub struct MethodProgress {
    /// The name with its trait, such as `Stack::pop`.
    pub name: String,
    /// Whether any call of the method has returned.
    pub returned: bool,
}
impl_message!(struct MethodProgress { name, returned });

/// The folder in which each fuzzing process keeps one file, called `PROCESS_ID.VERSION`.
///
/// Removing the folder asks every process to stop, which no one signal can do in fork mode.
pub struct ProgressFolder {
    path: PathBuf,
}

impl ProgressFolder {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned() }
    }

    pub(crate) fn file_of(&self, process_id: u32) -> MessageFile<Progress> {
        MessageFile::at(self.path.join(format!("{process_id}.{VERSION}")))
    }

    /// The id and the progress of each process, but for one that is in the middle of writing its file.
    pub fn read_all(&self) -> Result<Vec<(u32, Progress)>, VersionMismatch> {
        let mut reports = Vec::new();
        let Ok(entries) = fs::read_dir(&self.path) else { return Ok(reports) };
        for entry in entries.flatten() {
            let name = entry.file_name();
            let Some((process_id, VERSION)) = name.to_str().and_then(|name| name.split_once('.')) else {
                return Err(VersionMismatch);
            };
            if let Ok(process_id) = process_id.parse()
                && let Ok(progress) = self.file_of(process_id).read()
            {
                reports.push((process_id, progress));
            }
        }
        Ok(reports)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_files_of_this_version_are_read() {
        let temporary = tempfile::tempdir().unwrap();
        let folder = ProgressFolder::at(temporary.path());
        let progress = Progress { runs: 64, ..Progress::default() };
        folder.file_of(10).write(&progress).unwrap();
        fs::write(temporary.path().join(format!("11.{VERSION}")), "32\n").unwrap();
        assert_eq!(folder.read_all(), Ok(vec![(10, progress)]));

        fs::write(temporary.path().join("12"), "16\n+Stack::pop\n").unwrap();
        assert_eq!(folder.read_all(), Err(VersionMismatch));
    }
}
