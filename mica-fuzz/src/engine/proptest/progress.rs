//! Tells the user, now and then, what a long check is doing.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::console::say;
use crate::print::{Context, type_names};

/// A check says nothing for this long. Each later wait is as long as the check has run so far.
const FIRST_WAIT: Duration = Duration::from_secs(10);
const LONGEST_WAIT: Duration = Duration::from_secs(300);

/// What a check is doing.
pub(super) enum Stage {
    Replaying,
    Searching,
    Shrinking {
        calls: usize,
        /// The file that holds the finding meanwhile.
        saved_as: Option<String>,
    },
}

/// While this lives, a thread of its own prints a line now and then. So the lines come during a slow call too.
pub(super) struct Progress {
    status: Arc<Status>,
    /// Dropping this ends the thread.
    _running: Sender<()>,
}

struct Status {
    /// The signature and the type under test, which tell this check from others that run beside it.
    subject: String,
    stage: Mutex<Stage>,
    programs: AtomicU64,
}

impl Progress {
    pub fn start(context: &Context) -> Self {
        let [reference, candidate] = type_names(context);
        let tested = if context.paired { candidate } else { reference };
        let status = Arc::new(Status {
            subject: format!("`{}` of {tested}", context.table.info.name),
            stage: Mutex::new(Stage::Replaying),
            programs: AtomicU64::new(0),
        });
        let (running, ended) = mpsc::channel();
        let shared = Arc::clone(&status);
        // Where no thread can be started, the check goes on in silence.
        let _ = thread::Builder::new().name("mica-progress".into()).spawn(move || shared.print_until(&ended));
        Self { status, _running: running }
    }

    pub fn enter(&self, stage: Stage) {
        *self.status.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }

    /// Notes how many programs the search has run.
    pub fn count(&self, programs: u64) {
        self.status.programs.store(programs, Relaxed);
    }
}

impl Status {
    fn print_until(&self, ended: &Receiver<()>) {
        let start = Instant::now();
        while ended.recv_timeout(next_wait(start.elapsed())) == Err(RecvTimeoutError::Timeout) {
            say(&self.line(start.elapsed()));
        }
    }

    fn line(&self, elapsed: Duration) -> String {
        let activity = match &*self.stage.lock().unwrap_or_else(PoisonError::into_inner) {
            Stage::Replaying => "replaying stored programs".to_owned(),
            Stage::Searching => format!("searching, at program {}", self.programs.load(Relaxed) + 1),
            Stage::Shrinking { calls, saved_as: None } => format!("shrinking a failure of {calls} calls"),
            Stage::Shrinking { calls, saved_as: Some(file) } => {
                format!("shrinking a failure of {calls} calls, which is saved as {file}")
            }
        };
        format!("mica: {}, after {} s: {activity}", self.subject, elapsed.as_secs())
    }
}

fn next_wait(elapsed: Duration) -> Duration {
    elapsed.clamp(FIRST_WAIT, LONGEST_WAIT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_grow_rarer() {
        let mut elapsed = Duration::ZERO;
        let mut next_line = || {
            elapsed += next_wait(elapsed);
            elapsed.as_secs()
        };
        assert_eq!([(); 8].map(|()| next_line()), [10, 20, 40, 80, 160, 320, 620, 920]);
    }
}
