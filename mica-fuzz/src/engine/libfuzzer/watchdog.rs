//! Names the call in which a fuzz target dies, and stops a hang in seconds.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::Duration;
use std::{env, process};

use super::identity;
use crate::console::say;
use crate::exec::CrashKind;
use crate::model::hash::Fnv;
use crate::print::{Context, CrashReport};
use crate::process::{MB, Reading, Watch};

/// For one program. The steering keeps those that it makes to about half a second.
const TIMEOUT: Duration = Duration::from_secs(10);
/// libFuzzer's own default.
const RSS_LIMIT_MB: u64 = 2048;

#[derive(Default)]
struct State {
    member: AtomicUsize,
    run: AtomicU64,
    running: AtomicBool,
    shrinking: AtomicBool,
    /// Whether the time-out has just passed.
    overdue: AtomicBool,
}

pub(super) struct Guard {
    contexts: Vec<Context>,
    state: Arc<State>,
    timeout: Option<Duration>,
    /// Whether libFuzzer was given the time-out, and so enforces it.
    delegated: bool,
    watch: Option<Watch>,
}

/// The value of a libFuzzer flag. The last one counts.
fn flag(name: &str) -> Option<u64> {
    env::args_os().filter_map(|arg| arg.to_str()?.strip_prefix(name)?.parse().ok()).next_back()
}

fn ending(name: Option<&str>, run: u64) -> String {
    let name = name.unwrap_or("TARGET");
    if crate::process::progress::is_wanted() {
        // `cargo mica fuzz` goes on to say where the input is, and what to run.
        return format!("Found in run {run}.");
    }
    format!(
        "Found in run {run}. To make a test of the input that libFuzzer names below, or to see it again:\n\n    \
         cargo mica regress {name}\n    cargo fuzz run -s none {name} FILE"
    )
}

impl Guard {
    pub fn new(contexts: Vec<Context>) -> Result<Self, String> {
        let given = flag("-timeout=");
        let timeout = match given {
            Some(seconds) => (seconds > 0).then(|| Duration::from_secs(seconds)),
            None => crate::config::timeout(TIMEOUT)?,
        };
        Ok(Self { contexts, state: Arc::default(), timeout, delegated: given.is_some(), watch: None })
    }

    /// Whether libFuzzer throws the report away, for `cargo mica fuzz --keep-going` to shrink the input later.
    pub fn is_unheard(&self) -> bool {
        crate::process::progress::is_wanted() && flag("-ignore_crashes=") == Some(1)
    }

    /// The end of a report.
    pub fn ending(&self, run: u64) -> String {
        ending(self.contexts[0].origin.binary, run)
    }

    #[inline]
    pub fn enter(&mut self, member: usize, run: u64) {
        if self.watch.is_none() {
            // Not sooner: libFuzzer installs no handler of its own where it finds one.
            self.watch = Some(self.start());
        }
        self.state.member.store(member, Relaxed);
        self.state.run.store(run, Relaxed);
        self.state.running.store(true, Relaxed);
    }

    #[inline]
    pub fn leave(&self) {
        self.state.running.store(false, Relaxed);
    }

    /// Shrinking runs thousands of programs, which libFuzzer would time as one. From here each call is timed.
    pub fn allow_shrinking(&self) {
        #[cfg(unix)]
        {
            // SAFETY: this is POSIX's declaration.
            unsafe extern "C" {
                safe fn alarm(seconds: std::ffi::c_uint) -> std::ffi::c_uint;
            }
            alarm(0);
        }
        self.state.shrinking.store(true, Relaxed);
    }

    #[cold]
    fn start(&self) -> Watch {
        let (state, timeout, delegated) = (Arc::clone(&self.state), self.timeout, self.delegated);
        // libFuzzer ends the process without a word to us, so this speaks a little before its limits.
        let mut memory =
            Some(flag("-rss_limit_mb=").unwrap_or(RSS_LIMIT_MB) * MB / 10 * 9).filter(|&limit| limit > 0);
        let early = if delegated { timeout.unwrap_or_default() / 5 } else { Duration::ZERO };
        let (mut run, mut spent) = (0, Some(Duration::ZERO));
        let judge = move |reading: &Reading| {
            let running = state.running.load(Relaxed);
            if std::mem::replace(&mut run, state.run.load(Relaxed)) != run || !running {
                spent = Some(Duration::ZERO);
            } else if let Some(spent) = &mut spent {
                *spent += reading.elapsed;
            }
            if (running || state.shrinking.load(Relaxed))
                && memory.take_if(|limit| reading.memory > *limit).is_some()
            {
                return Some(CrashKind::Memory);
            }
            let limit = timeout?;
            spent.take_if(|spent| (*spent + early).max(reading.in_call) > limit)?;
            state.overdue.store(true, Relaxed);
            Some(CrashKind::Hang)
        };
        let (state, contexts) = (Arc::clone(&self.state), self.contexts.clone());
        let tables = contexts.iter().map(|context| context.table).collect();
        Watch::start(tables, judge, move |death, script| {
            let (context, shrinking) = (contexts[state.member.load(Relaxed)], state.shrinking.load(Relaxed));
            let fatality =
                CrashReport { context, script: script.unwrap_or_default(), death, said: String::new() };
            let mut how = ending(context.origin.binary, state.run.load(Relaxed));
            if shrinking {
                how.insert_str(
                    0,
                    "This came up while a difference was being shrunk; the input shows that difference.\n",
                );
            }
            let token = identity::token(Fnv::of(fatality.headline().as_bytes()).finish());
            say(&format!("\nmica: {}\n\n{token}", fatality.report(None, &how)));
            if state.overdue.swap(false, Relaxed) && (!delegated || shrinking) {
                // libFuzzer saves the input, whichever thread aborts.
                process::abort();
            }
        })
    }
}
