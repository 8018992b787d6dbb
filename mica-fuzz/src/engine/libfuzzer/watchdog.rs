//! Names the call in which a fuzz target dies, and stops a hang in seconds.

use std::process;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::Duration;

use super::{dedup, report};
use crate::config::{self, LibFuzzerFlags};
use crate::console::say;
use crate::exec::{Crash, CrashKind};
use crate::model::hash::Fnv;
use crate::print::{Context, CrashReport};
use crate::process::{MB, Usage, Watchdog};
use crate::program::Script;

/// How long one program may run. The scheduler keeps its own programs to about half a second.
const TIMEOUT: Duration = Duration::from_secs(10);
/// libFuzzer's own default.
const RSS_LIMIT_MB: u64 = 2048;

/// What the fuzzing thread and the watchdog's thread share.
#[derive(Default)]
struct Shared {
    /// The position of the harness that is running, among the target's.
    harness: AtomicUsize,
    run: AtomicU64,
    running: AtomicBool,
    shrinking: AtomicBool,
    /// Whether the time-out has just passed.
    overdue: AtomicBool,
}

/// The watchdog of a fuzz target.
pub(super) struct TargetWatchdog {
    contexts: Vec<Context>,
    shared: Arc<Shared>,
    flags: LibFuzzerFlags,
    timeout: Option<Duration>,
    thread: Option<Watchdog>,
}

impl TargetWatchdog {
    pub fn new(contexts: Vec<Context>, flags: LibFuzzerFlags) -> Result<Self, String> {
        let timeout = match flags.timeout {
            Some(0) => None,
            Some(seconds) => Some(Duration::from_secs(seconds)),
            None => config::timeout(TIMEOUT)?,
        };
        Ok(Self { contexts, shared: Arc::default(), flags, timeout, thread: None })
    }

    #[inline]
    pub fn begin_run(&mut self, harness: usize, run: u64) {
        if self.thread.is_none() {
            // This cannot be done at start-up, because libFuzzer installs no signal handler where it finds one.
            self.thread = Some(self.start());
        }
        self.shared.harness.store(harness, Relaxed);
        self.shared.run.store(run, Relaxed);
        self.shared.running.store(true, Relaxed);
    }

    #[inline]
    pub fn end_run(&self) {
        self.shared.running.store(false, Relaxed);
    }

    /// Shrinking runs thousands of programs, which libFuzzer would time as one. From here on, each call is timed.
    pub fn begin_shrinking(&self) {
        #[cfg(unix)]
        {
            // SAFETY: this is POSIX's declaration.
            unsafe extern "C" {
                safe fn alarm(seconds: std::ffi::c_uint) -> std::ffi::c_uint;
            }
            alarm(0);
        }
        self.shared.shrinking.store(true, Relaxed);
    }

    #[cold]
    fn start(&self) -> Watchdog {
        // libFuzzer ends the process without telling Mica, so the watchdog reports a little before its limits.
        let libfuzzer_has_timeout = self.flags.timeout.is_some();
        let memory = self.flags.rss_limit_mb.unwrap_or(RSS_LIMIT_MB) * MB / 10 * 9;
        let mut limits = Limits {
            shared: Arc::clone(&self.shared),
            memory: if memory == 0 { None } else { Some(memory) },
            timeout: self.timeout,
            head_start: if libfuzzer_has_timeout {
                self.timeout.unwrap_or_default() / 5
            } else {
                Duration::ZERO
            },
            run: 0,
            spent: Some(Duration::ZERO),
        };
        let tables = self.contexts.iter().map(|context| context.table).collect();
        let contexts = self.contexts.clone();
        let shared = Arc::clone(&self.shared);
        Watchdog::start(
            tables,
            move |usage| limits.passed(usage),
            move |crash, script| {
                report_crash(
                    contexts[shared.harness.load(Relaxed)],
                    &shared,
                    crash,
                    script.unwrap_or_default(),
                );
                let libfuzzer_will_stop_it = libfuzzer_has_timeout && !shared.shrinking.load(Relaxed);
                if shared.overdue.swap(false, Relaxed) && !libfuzzer_will_stop_it {
                    // libFuzzer saves the input, whichever thread aborts.
                    process::abort();
                }
            },
        )
    }
}

/// The limits on a run's time and memory, as the watchdog's thread applies them.
struct Limits {
    shared: Arc<Shared>,
    /// In bytes. It is `None` if there is no limit, or once the limit has been reported.
    memory: Option<u64>,
    timeout: Option<Duration>,
    /// How long before the time-out a slow run is reported.
    head_start: Duration,
    /// The run that is being timed.
    run: u64,
    /// The time that this run has taken. It is `None` once the run has been reported.
    spent: Option<Duration>,
}

impl Limits {
    /// The limit that has just been passed, if one has.
    fn passed(&mut self, usage: &Usage) -> Option<CrashKind> {
        let running = self.shared.running.load(Relaxed);
        let run = self.shared.run.load(Relaxed);
        if run != self.run || !running {
            self.run = run;
            self.spent = Some(Duration::ZERO);
        } else if let Some(spent) = &mut self.spent {
            *spent += usage.since_last_poll;
        }

        let is_busy = running || self.shared.shrinking.load(Relaxed);
        if is_busy && self.memory.is_some_and(|limit| usage.memory > limit) {
            self.memory = None;
            return Some(CrashKind::Memory);
        }

        let taken = (self.spent? + self.head_start).max(usage.in_call);
        if taken <= self.timeout? {
            return None;
        }
        self.spent = None;
        self.shared.overdue.store(true, Relaxed);
        Some(CrashKind::Hang)
    }
}

fn report_crash(context: Context, shared: &Shared, crash: Crash, script: Script) {
    let mut how = report::ending(&context, shared.run.load(Relaxed));
    if shared.shrinking.load(Relaxed) {
        how.insert_str(
            0,
            "This came up while a difference was being shrunk; the input shows that difference.\n",
        );
    }
    let report = CrashReport { context, script, crash, output: String::new() };
    let token = dedup::token(Fnv::of(report.headline().as_bytes()).finish());
    say(&format!("\nmica: {}\n\n{token}", report.report(None, &how)));
}
