//! Names the call in which a fuzz target dies, and stops a hang in seconds.
//!
//! A limit is reported only once it has been passed. The run then never returns, so each report has its artifact.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::Duration;
use std::{process, thread};

use super::alarm::Alarm;
use super::{dedup, report};
use crate::config::{self, LibFuzzerFlags};
use crate::console::say;
use crate::exec::{Crash, CrashKind};
use crate::model::hash::Fnv;
use crate::print::{Context, CrashReport};
use crate::process::{MB, Usage, Watchdog, peak_memory};
use crate::program::Script;

/// How long one call may run.
const TIMEOUT: Duration = Duration::from_secs(10);
/// libFuzzer's own default.
const RSS_LIMIT_MB: u64 = 2048;
/// How long libFuzzer is given to end the process. Under a sanitizer it first prints a profile of the heap.
const SECONDS_FOR_LIBFUZZER: u32 = 30;

/// What the fuzzing thread and the watchdog's thread share.
#[derive(Default)]
struct Shared {
    /// The position of the harness that is running, among the target's.
    harness: AtomicUsize,
    run: AtomicU64,
    /// Whether a run is under way. The thread that clears this decides whether the run ends or is stopped.
    running: AtomicBool,
    shrinking: AtomicBool,
}

/// The watchdog of a fuzz target.
pub(super) struct TargetWatchdog {
    contexts: Vec<Context>,
    shared: Arc<Shared>,
    flags: LibFuzzerFlags,
    /// How long one call may run.
    pub timeout: Option<Duration>,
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

    /// Does not return if the run has passed a limit, so that libFuzzer saves this input and not a later one.
    #[inline]
    pub fn end_run(&self) {
        if !self.shared.running.swap(false, Relaxed) {
            wait_for_the_end();
        }
    }

    /// The limits hold for the calls that shrinking makes too.
    pub fn begin_shrinking(&self) {
        self.shared.shrinking.store(true, Relaxed);
        self.shared.running.store(true, Relaxed);
    }

    #[cold]
    fn start(&self) -> Watchdog {
        let limits = Limits {
            shared: Arc::clone(&self.shared),
            megabytes: Some(self.flags.rss_limit_mb.unwrap_or(RSS_LIMIT_MB)).filter(|&limit| limit > 0),
            timeout: self.timeout,
            alarm: Alarm::take_over(self.flags.timeout),
            libfuzzer_has_timeout: self.flags.timeout.is_some(),
        };
        let tables = self.contexts.iter().map(|context| context.table).collect();
        let contexts = self.contexts.clone();
        let polled_limits = limits.clone();
        Watchdog::start(
            tables,
            move |usage| polled_limits.passed(usage),
            move |crash, script| {
                let context = contexts[limits.shared.harness.load(Relaxed)];
                report_crash(context, &limits.shared, crash, script.unwrap_or_default());
                if crash.cause.is_limit() {
                    limits.end_process();
                }
            },
        )
    }
}

#[cold]
fn wait_for_the_end() -> ! {
    loop {
        thread::park();
    }
}

/// The limits on a call's time and on the process's memory, as the watchdog's thread applies them.
#[derive(Clone)]
struct Limits {
    shared: Arc<Shared>,
    megabytes: Option<u64>,
    timeout: Option<Duration>,
    alarm: Option<Alarm>,
    /// Whether `timeout` came from libFuzzer's own flag.
    libfuzzer_has_timeout: bool,
}

impl Limits {
    /// The limit that the run has passed, if it has passed one. That run is then stopped.
    fn passed(&self, usage: &Usage) -> Option<CrashKind> {
        if usage.has_advanced
            && let Some(alarm) = self.alarm
        {
            alarm.postpone();
        }
        // libFuzzer compares whole megabytes.
        let kind = if self.megabytes.is_some_and(|limit| usage.memory / MB > limit) {
            CrashKind::Memory
        } else if self.timeout.is_some_and(|limit| usage.in_call > limit) {
            CrashKind::Hang
        } else {
            return None;
        };
        let was_running = self.shared.running.swap(false, Relaxed);
        if was_running { Some(kind) } else { None }
    }

    /// Lets libFuzzer end the process if the limit is also its own, since it then names the artifact after the limit.
    fn end_process(&self) -> ! {
        let is_over_memory = self.megabytes.is_some_and(|limit| peak_memory() / MB > limit);
        let is_shrinking = self.shared.shrinking.load(Relaxed);
        if (is_over_memory || self.libfuzzer_has_timeout) && !is_shrinking {
            for _ in 0..SECONDS_FOR_LIBFUZZER {
                if !is_over_memory && let Some(alarm) = self.alarm {
                    alarm.ring();
                }
                thread::sleep(Duration::from_secs(1));
            }
        }
        // libFuzzer saves the input, whichever thread aborts.
        process::abort()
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
