//! Shrinks and saves what `Harness::check` has found. The finding is on disk all the while, so that a test which
//! is killed during a long shrink loses nothing.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::progress::{Progress, Stage};
use crate::console::warn;
use crate::exec::Finding;
use crate::print::{Bug, Context};
use crate::session::{SavedKind, Session, Shrunk, Store};

/// What it takes to finish with a finding.
pub(super) struct Finisher<'a> {
    pub store: &'a Store,
    pub progress: &'a Progress,
    /// When shrinking must end.
    pub deadline: Option<Instant>,
}

impl Finisher<'_> {
    /// Saves `finding` as it is. Returns the file, unless saving is off or has failed.
    pub fn save_unshrunk(&self, context: &Context, finding: &Finding) -> Option<PathBuf> {
        self.save(context, finding, SavedKind::Unshrunk)
    }

    /// Shrinks `finding`, which lies in `file` if it is stored.
    pub fn shrink(&self, session: &mut Session, finding: Finding, file: Option<&Path>) -> Shrunk {
        let saved_as = file.map(|path| self.store.shown(path));
        self.progress.enter(Stage::Shrinking { calls: finding.script.calls(), saved_as });
        session.shrink_until(finding, self.deadline)
    }

    /// Saves `shrunk` in place of the file `unshrunk`, and returns the file that now holds the failure.
    pub fn replace(&self, context: &Context, unshrunk: PathBuf, shrunk: &Shrunk) -> PathBuf {
        let Some(path) = self.save(context, &shrunk.finding, SavedKind::Difference) else { return unshrunk };
        if let Err(error) = fs::remove_file(&unshrunk)
            && unshrunk.exists()
        {
            warn(&format!("cannot remove {}: {error}", self.store.shown(&unshrunk)));
        }
        path
    }

    fn save(&self, context: &Context, finding: &Finding, kind: SavedKind) -> Option<PathBuf> {
        let bug = Bug::of(context, finding);
        self.store.save(&bug.summary(), &bug.bytes, kind)
    }
}
