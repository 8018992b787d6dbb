//! Replays a harness's saved failures and its corpus, before it searches.

use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use super::commands;
use super::finish::Finisher;
use super::progress::Progress;
use crate::console::warn;
use crate::exec::Finding;
use crate::model::limits;
use crate::process::Host;
use crate::process::{CrashMinimizer, MinimizedBug};
use crate::program::Script;
use crate::session::{Provenance, SavedKind, Session, Store, Subject, saved};

/// A stored loop is replayed if it is at most this many times the harness's `max_size`.
const SIZE_MARGIN: usize = 4;

/// Where a stored program lies, which decides what it means if the program cannot be run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    /// Among the failures that were saved for this signature.
    Failures,
    /// Among those saved under other names, one of which may once have been this signature's.
    OtherNames,
    Corpus,
}

/// Replays the files of one harness.
pub(super) struct Replayer<'a> {
    pub subject: &'a Subject,
    pub session: &'a mut Session,
    pub store: &'a Store,
    /// The test that holds the harness, if it can be started again by name.
    pub test: Option<&'a Host>,
    pub progress: &'a Progress,
    /// How long a stored program that fails may be shrunk.
    pub time_limit: Option<Duration>,
}

impl Replayer<'_> {
    /// Returns the files of the corpus that Mica did not write, which are samples too, or else the report of the
    /// first file that fails.
    pub fn replay_all(&mut self) -> Result<Vec<Vec<u8>>, String> {
        let mut foreign_files = Vec::new();
        let mut too_large = 0;
        let max_size = self.subject.options.max_size().map_err(|failure| failure.to_string())?;
        let sources = [
            (Source::Failures, self.store.failures()),
            (Source::OtherNames, self.store.failures_under_other_names()),
            (Source::Corpus, self.store.corpus()?),
        ];
        for (source, paths) in sources {
            for path in paths {
                let file = match saved::read(&path) {
                    Ok(file) => file,
                    // A test that runs beside this one has shrunk its failure since the folder was listed.
                    Err(error)
                        if error.kind() == ErrorKind::NotFound
                            && SavedKind::of(&path) == SavedKind::Unshrunk =>
                    {
                        continue;
                    }
                    Err(error) => {
                        warn(&format!("cannot read {}: {error}", self.store.shown(&path)));
                        continue;
                    }
                };
                if source == Source::Corpus && !saved::is_ours(&file) {
                    foreign_files.push(file[..file.len().min(limits::LENGTH)].to_vec());
                }
                let Some(script) = self.open(&file, &path, source)? else { continue };
                // A large program that another harness found may be too much for this one's types.
                let longest_loop =
                    script.steps.iter().map(|step| step.iterations as usize).max().unwrap_or(0);
                let is_own_failure = source == Source::Failures && self.store.is_own(&path);
                if is_own_failure || longest_loop <= max_size.saturating_mul(SIZE_MARGIN) {
                    self.run(&script, &path, source)?;
                } else {
                    too_large += 1;
                }
            }
        }
        if too_large > 0 {
            let signature = self.subject.context.table.info.name;
            warn(&format!(
                "{too_large} of the stored programs for `{signature}` were not replayed, since they loop more than \
                 {SIZE_MARGIN} times the `max_size` of {max_size}: raise that to run them"
            ));
        }
        Ok(foreign_files)
    }

    /// The program in a file, or `None` if the file is to be passed over.
    fn open(&self, file: &[u8], path: &Path, source: Source) -> Result<Option<Script>, String> {
        let shown = self.store.shown(path);
        let is_foreign = saved::losses(self.session, file).iter().any(saved::is_foreign);
        let (script, warnings) = match (source, saved::open(self.session, file)) {
            (Source::OtherNames, Ok((script, _))) if saved::is_ours(file) => (script, Vec::new()),
            (Source::OtherNames, _) => return Ok(None),
            // The harnesses of one test file share its corpus.
            (Source::Corpus, _) if is_foreign => return Ok(None),
            (Source::Corpus, Err(refusal)) => (Script::default(), vec![refusal.to_string()]),
            (Source::Failures, Ok((script, _))) if !saved::is_ours(file) => {
                (script, vec!["this is not a saved failure, and is run as raw bytes".to_owned()])
            }
            // The folder was renamed along with the trait.
            (Source::Failures, Ok((script, _))) if is_foreign => (script, Vec::new()),
            (Source::Failures, Err(refusal)) => {
                return Err(format!("{shown}: {refusal}\n\nIf it is of no more use, delete it."));
            }
            (_, Ok(opened)) => opened,
        };
        for warning in warnings {
            warn(&format!("{shown}: {warning}"));
        }
        Ok(Some(script))
    }

    fn run(&mut self, script: &Script, path: &Path, source: Source) -> Result<(), String> {
        let shown = self.store.shown(path);
        let how = self.how_replayed(path, source);
        if SavedKind::of(path) == SavedKind::Crash
            && let Some(test) = self.test
        {
            let minimizer = CrashMinimizer::new(self.subject, test.clone());
            match minimizer.and_then(|minimizer| minimizer.minimize(script, &how)) {
                Ok(None) => return Ok(()),
                Ok(Some(MinimizedBug { report, .. })) => return Err(report),
                Err(error) => warn(&format!("cannot replay {shown} in a process of its own: {error}")),
            }
        }
        match self.session.judge(script, Provenance::Stored) {
            Some(finding) => Err(self.report(finding, path, source)),
            None => Ok(()),
        }
    }

    /// Shrinks the finding of a file and reports it. A file that this harness saved unshrunk is replaced.
    fn report(&mut self, finding: Finding, path: &Path, source: Source) -> String {
        let deadline = self.time_limit.and_then(|length| Instant::now().checked_add(length));
        let finisher = Finisher { store: self.store, progress: self.progress, deadline };
        let shrunk = finisher.shrink(self.session, finding, Some(path));
        let is_own_failure = source == Source::Failures && self.store.is_own(path);
        let mut path = path.to_owned();
        if is_own_failure && SavedKind::of(&path) == SavedKind::Unshrunk {
            path = finisher.replace(&self.subject.context, path, &shrunk);
        }
        let how = self.how_replayed(&path, source);
        self.session.report(shrunk, how).to_string()
    }

    /// The end of the report of a stored program.
    fn how_replayed(&self, path: &Path, source: Source) -> String {
        let shown = self.store.shown(path);
        let file = if source == Source::Failures { None } else { Some(shown.as_str()) };
        format!("Replayed from {shown}. {}", commands::after_stored(self.store, self.test, file))
    }
}
