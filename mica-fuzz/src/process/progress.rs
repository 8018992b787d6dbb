//! Tells `cargo mica fuzz` what libFuzzer cannot: which methods have been reached.
//!
//! Each process keeps one file in the folder that `MICA_PROGRESS` names. Its first line is the runs so far,
//! and then each method has a line that starts with `+` if it has returned and `-` if not.
//! Removing the folder asks every process to stop, which no one signal can do in fork mode.

use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, io, process};

use crate::session::Session;

pub(crate) fn is_wanted() -> bool {
    crate::config::progress_folder().is_some()
}

pub(crate) struct Progress {
    file: PathBuf,
    due: Instant,
    /// Whether the folder has gone.
    pub dismissed: bool,
}

impl Progress {
    pub fn from_environment() -> Option<Self> {
        let file = crate::config::progress_folder()?.join(process::id().to_string());
        Some(Self { file, due: Instant::now(), dismissed: false })
    }

    /// Writes the file if that is due, or if this is the `last` chance.
    pub fn note<'a>(&mut self, runs: u64, last: bool, sessions: impl Iterator<Item = &'a Session>) {
        if !last && !runs.is_power_of_two() && Instant::now() < self.due {
            return;
        }
        self.due = Instant::now() + Duration::from_millis(250);
        let mut text = format!("{runs}\n");
        for session in sessions {
            for method in session.stats(Vec::new()).methods() {
                let mark = if method.calls() + method.probes() > method.agreed_panics() { '+' } else { '-' };
                text += &format!("{mark}{}::{}\n", session.context.table.info.name, method.name());
            }
        }
        // Any other error is not worth stopping for.
        self.dismissed =
            fs::write(&self.file, text).is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    }
}
