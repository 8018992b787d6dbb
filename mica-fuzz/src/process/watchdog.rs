//! A second thread that watches the one that runs programs, and reports its crash.
//!
//! A thread in a signal handler may not allocate, and a thread that hangs can do nothing. So the watchdog's thread
//! writes the report.

use std::cell::Cell;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::signals::{Handlers, peak_memory};
use crate::exec::{Crash, CrashKind, Position, Side};
use crate::model::Table;
use crate::program::Script;

/// A megabyte, in bytes.
pub(crate) const MB: u64 = 1 << 20;

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The interval while memory is growing. libFuzzer ends the process at its limit without telling Mica, so the
/// watchdog must see that limit passed first.
const QUICK_POLL_INTERVAL: Duration = Duration::from_millis(1);
/// The most time that one poll counts for. The rest was spent in a debugger, or with the machine asleep.
const LONGEST_POLL: Duration = POLL_INTERVAL.saturating_mul(3);
/// How many polls a crashing thread waits for its report. That thread may hold a lock that the watchdog needs.
const POLLS_FOR_REPORT: u32 = 250;
/// A call that hangs and has allocated this much is running out of memory, only slowly.
const RUNAWAY_ALLOCATION: u64 = 128 * MB;

/// The time and memory that the watched thread has used, as of one poll. Memory is in bytes.
pub(crate) struct Usage {
    /// Whether a call has begun since the last poll.
    pub has_advanced: bool,
    /// How long the current call has run, on the side that has taken the longest over it.
    pub in_call: Duration,
    /// The most memory that the process has held.
    pub memory: u64,
    /// How much `memory` has grown since the watchdog started.
    pub grown: u64,
    /// How much `memory` has grown during the current call.
    pub grown_in_call: u64,
}

/// What the watched thread, its signal handler and the watchdog's thread share.
#[derive(Default)]
struct Shared {
    stopped: AtomicBool,
    /// The crash that the signal handler waits to have reported, as its index in [`CrashKind::ALL`] plus one.
    pending_crash: AtomicU8,
    /// Whether the crash that the signal handler posted has been reported.
    reported: AtomicBool,
}

impl Shared {
    fn post_crash(&self, kind: CrashKind) {
        self.pending_crash.store(kind as u8 + 1, SeqCst);
    }

    fn take_crash(&self) -> Option<CrashKind> {
        let index = self.pending_crash.swap(0, SeqCst).checked_sub(1)?;
        Some(CrashKind::ALL[usize::from(index)])
    }
}

thread_local! {
    /// The state of this thread's innermost watchdog, or null. A signal handler is given no argument of ours, so only
    /// a thread-local can tell it which watchdog is its thread's.
    static CURRENT: Cell<*const Shared> = const { Cell::new(ptr::null()) };
}

/// Watches one thread until it is dropped.
pub(crate) struct Watchdog {
    shared: Arc<Shared>,
    /// What [`CURRENT`] held before.
    outer: *const Shared,
    thread: Option<JoinHandle<()>>,
    _handlers: Handlers,
}

impl Watchdog {
    /// Watches this thread while it runs programs over `tables`.
    ///
    /// `exceeded_limit` is asked at each poll whether the program has gone over a limit. `report` is given each crash
    /// with its program. After a signal the process then ends by itself, and after a limit that is up to `report`.
    pub fn start(
        tables: Vec<&'static Table>,
        mut exceeded_limit: impl FnMut(&Usage) -> Option<CrashKind> + Send + 'static,
        mut report: impl FnMut(Crash, Option<Script>) + Send + 'static,
    ) -> Self {
        let shared = Arc::<Shared>::default();
        let state = Arc::clone(&shared);
        let position_address = Position::with(|position| ptr::from_ref(position).expose_provenance());
        let watch = move || {
            // SAFETY: a `Watchdog` stays on the watched thread and joins this one, so the watched thread's locals
            // outlive this closure.
            let position = unsafe { &*ptr::with_exposed_provenance::<Position>(position_address) };
            let mut meter = UsageMeter::new();
            while !state.stopped.load(SeqCst) {
                thread::park_timeout(meter.poll_interval());
                let signalled = state.take_crash();
                let usage = meter.read(position);
                if let Some(kind) = signalled.or_else(|| exceeded_limit(&usage)) {
                    report(locate(kind, &usage, position, &tables), position.script());
                    state.reported.store(signalled.is_some(), SeqCst);
                }
            }
        };
        let thread = thread::Builder::new().name("mica-watchdog".into()).spawn(watch).ok();
        let outer = CURRENT.replace(if thread.is_some() { Arc::as_ptr(&shared) } else { ptr::null() });
        Self { shared, outer, thread, _handlers: Handlers::install(wait_for_report) }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        CURRENT.set(self.outer);
        self.shared.stopped.store(true, SeqCst);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}

/// The crash with its side and its method.
fn locate(mut cause: CrashKind, usage: &Usage, position: &Position, tables: &[&'static Table]) -> Crash {
    if cause == CrashKind::Hang && usage.grown_in_call > RUNAWAY_ALLOCATION {
        cause = CrashKind::Memory;
    }
    let method = tables.iter().find_map(|table| position.method_in(&table.methods));
    Crash { cause, side: position.side(), method }
}

/// Has the watchdog report this thread's crash. It runs in a signal handler, so it only touches atomics and sleeps.
fn wait_for_report(kind: CrashKind) {
    // SAFETY: the `Watchdog` that set the pointer owns what it points to, and resets the pointer when it is dropped.
    let Some(shared) = (unsafe { CURRENT.get().as_ref() }) else { return };
    // A stack overflow is followed by an abort or by a sanitizer's error, which needs no second report.
    if !Position::with(Position::is_busy) || shared.reported.load(SeqCst) {
        return;
    }
    shared.post_crash(kind);
    for _ in 0..POLLS_FOR_REPORT {
        if shared.reported.load(SeqCst) {
            break;
        }
        thread::sleep(POLL_INTERVAL);
    }
}

struct UsageMeter {
    last_poll: Instant,
    /// [`Position::calls`] at the last poll.
    calls: usize,
    /// The time that the current call has spent in the reference, in the candidate, and in neither.
    in_call: [Duration; 3],
    memory_at_start: u64,
    memory_before_call: u64,
    /// The memory when it had last grown by a megabyte, and when that was.
    memory_at_growth: u64,
    last_growth: Option<Instant>,
}

impl UsageMeter {
    fn new() -> Self {
        let memory = peak_memory();
        Self {
            last_poll: Instant::now(),
            calls: 0,
            in_call: Default::default(),
            memory_at_start: memory,
            memory_before_call: memory,
            memory_at_growth: memory,
            last_growth: None,
        }
    }

    fn poll_interval(&self) -> Duration {
        let is_growing = self.last_growth.is_some_and(|growth| growth.elapsed() < LONGEST_POLL);
        if is_growing { QUICK_POLL_INTERVAL } else { POLL_INTERVAL }
    }

    fn read(&mut self, position: &Position) -> Usage {
        let since_last_poll = self.last_poll.elapsed().min(LONGEST_POLL);
        self.last_poll = Instant::now();
        let memory = peak_memory();
        if memory > self.memory_at_growth + MB {
            self.memory_at_growth = memory;
            self.last_growth = Some(self.last_poll);
        }

        let calls = position.calls();
        let has_advanced = calls != self.calls;
        if has_advanced || !position.is_busy() {
            self.calls = calls;
            self.in_call = Default::default();
            self.memory_before_call = memory;
        } else {
            let spender = position.side().map_or(Side::BOTH.len(), |side| side as usize);
            self.in_call[spender] += since_last_poll;
        }
        Usage {
            has_advanced,
            in_call: self.in_call.into_iter().max().unwrap_or_default(),
            memory,
            grown: memory - self.memory_at_start,
            grown_in_call: memory - self.memory_before_call,
        }
    }
}
