//! Tells a difference between the types from one between the names of their folders.
//!
//! A result that prints the name is dealt with where it is compared. Any other that depends on the name, such as a
//! hash of the path, can be compared only if both sides see one name. That has a price, so it waits until it is needed:
//! a type that works in a thread of its own, or keeps a global table of open paths, would meet the other side there.

use super::shorten_names;
use crate::exec::{Difference, Executor, Outcome, RunOptions};
use crate::program::Script;

/// A difference that stays the same under this many pairs of random names is not due to them. A result with two
/// values that does depend on the name gets through each pair at most one time in four.
const PAIRS_OF_NAMES: usize = 16;

/// What the folders of the two sides are called.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FolderNames {
    #[default]
    Separate,
    /// The folders are still two, but each is moved to the same name while its side runs.
    Shared,
}

impl Executor {
    /// Does the work of [`run`](Self::run) for a signature that takes paths.
    #[inline(never)]
    pub(in crate::exec) fn run_in_folders(
        &mut self,
        script: &Script,
        mut options: RunOptions<'_, '_>,
    ) -> Option<Box<Difference>> {
        let difference = self.run_once(script, options.reborrow());
        let had_folders = self.remove_folders();
        let mut difference = difference?;
        if had_folders
            && self.folder_names() == FolderNames::Separate
            && self.depends_on_names(script, &difference)
        {
            self.set_folder_names(FolderNames::Shared);
            return self.run_in_folders(script, options);
        }
        shorten_names(&mut difference);
        Some(difference)
    }

    /// The names that the last run used.
    pub(in crate::exec) fn folder_names(&mut self) -> FolderNames {
        self.folders().map(|folders| folders.names).unwrap_or_default()
    }

    fn set_folder_names(&mut self, names: FolderNames) {
        if let Some(folders) = self.folders() {
            folders.names = names;
        }
    }

    fn remove_folders(&mut self) -> bool {
        self.folders().is_some_and(|folders| folders.end_run())
    }

    fn depends_on_names(&mut self, script: &Script, difference: &Difference) -> bool {
        // One run with a shared name settles nearly every true difference.
        if self.shows_again(script, difference, FolderNames::Shared) {
            return false;
        }
        !(0..PAIRS_OF_NAMES).all(|_| self.shows_again(script, difference, FolderNames::Separate))
    }

    /// Runs `script` with `names`, and leaves the log of the run that showed `difference` in place.
    fn shows_again(&mut self, script: &Script, difference: &Difference, names: FolderNames) -> bool {
        let mut log = std::mem::take(&mut self.log);
        self.set_folder_names(names);
        let again = self.run_once(script, RunOptions::default());
        self.set_folder_names(FolderNames::Separate);
        self.remove_folders();
        std::mem::swap(&mut self.log, &mut log);
        let at_same_call = log.done == self.log.done && log.probes.len() == self.log.probes.len();
        at_same_call && again.is_some_and(|again| is_alike(difference, &again))
    }
}

/// A panic is the same whatever path its message quotes, and whatever the other side returned.
fn is_alike(first: &Difference, second: &Difference) -> bool {
    let panicked = |difference: &Difference| {
        difference.outcomes.each_ref().map(|outcome| matches!(outcome, Outcome::Panicked { .. }))
    };
    if panicked(first).contains(&true) { panicked(first) == panicked(second) } else { first == second }
}
