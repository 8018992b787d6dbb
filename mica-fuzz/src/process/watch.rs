//! A second thread that watches the one that runs programs, and speaks for it when it dies.
//!
//! A thread in a signal handler may not allocate, and one that hangs says nothing. So all the work is done here.

use std::cell::Cell;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::signals::{Handlers, peak_memory};
use super::{Crash, CrashKind, MB};
use crate::exec::Position;
use crate::model::Table;
use crate::program::Script;

const POLL: Duration = Duration::from_millis(20);
/// How many polls a dying thread waits to be spoken for. It may hold a lock that the watcher needs.
const PATIENCE: u32 = 250;
/// A call that hangs and has taken this much is running out of memory, only slowly.
const GREEDY: u64 = 128 * MB;

/// What the watcher sees at one look.
pub(crate) struct Reading {
    /// The time since the last look.
    pub elapsed: Duration,
    /// How long the present call has run.
    pub in_call: Duration,
    /// The most memory that the process has held, in bytes.
    pub memory: u64,
    /// How much that has grown since the watch began.
    pub grown: u64,
    /// How much it has grown during the present call.
    pub grown_in_call: u64,
}

#[derive(Default)]
struct Shared {
    over: AtomicBool,
    /// The index in [`CrashKind::ALL`] of what is killing the thread, plus one.
    dying: AtomicU8,
    told: AtomicBool,
}

thread_local! {
    /// The innermost watch on this thread. A pointer, since a signal handler reads it.
    static CURRENT: Cell<*const Shared> = const { Cell::new(ptr::null()) };
}

/// The watch on one thread. It ends when this is dropped.
pub(crate) struct Watch {
    shared: Arc<Shared>,
    outer: *const Shared,
    watcher: Option<JoinHandle<()>>,
    _handlers: Handlers,
}

impl Watch {
    /// Watches this thread, while it runs programs over `tables`.
    ///
    /// `judge` says when a limit is passed. `tell` is given each death, with its
    /// program. After a signal the process then ends by itself; after a limit that is up to `tell`.
    pub fn start(
        tables: Vec<&'static Table>,
        mut judge: impl FnMut(&Reading) -> Option<CrashKind> + Send + 'static,
        mut tell: impl FnMut(Crash, Option<Script>) + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Shared::default());
        let (ours, position) =
            (Arc::clone(&shared), Position::with(|own| ptr::from_ref(own).expose_provenance()));
        let watch = move || {
            // SAFETY: a `Watch` stays on its thread and joins this one, so that thread's locals outlive it.
            let position = unsafe { &*ptr::with_exposed_provenance::<Position>(position) };
            let mut gauge = Gauge::new();
            while !ours.over.load(SeqCst) {
                thread::park_timeout(POLL);
                let dying =
                    ours.dying.swap(0, SeqCst).checked_sub(1).map(|at| CrashKind::ALL[usize::from(at)]);
                let reading = gauge.read(position);
                let Some(mut cause) = dying.or_else(|| judge(&reading)) else { continue };
                if cause == CrashKind::Hang && reading.grown_in_call > GREEDY {
                    cause = CrashKind::Memory;
                }
                let method = tables.iter().find_map(|table| position.method_in(&table.methods));
                tell(Crash { cause, side: position.side(), method }, position.script());
                ours.told.store(dying.is_some(), SeqCst);
            }
        };
        let watcher = thread::Builder::new().name("mica-watch".into()).spawn(watch).ok();
        let outer = CURRENT.replace(if watcher.is_some() { Arc::as_ptr(&shared) } else { ptr::null() });
        Self { shared, outer, watcher, _handlers: Handlers::install(await_watcher) }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        CURRENT.set(self.outer);
        self.shared.over.store(true, SeqCst);
        if let Some(watcher) = self.watcher.take() {
            watcher.thread().unpark();
            let _ = watcher.join();
        }
    }
}

/// Runs in a signal handler, so it only touches atomics and sleeps.
fn await_watcher(cause: CrashKind) {
    // SAFETY: the `Watch` that set the pointer owns what it points to, and takes it back when dropped.
    let Some(shared) = (unsafe { CURRENT.get().as_ref() }) else { return };
    // An overflow is followed by an abort, which is no news.
    if Position::with(Position::is_busy) && !shared.told.load(SeqCst) {
        shared.dying.store(cause as u8 + 1, SeqCst);
        (0..PATIENCE).take_while(|_| !shared.told.load(SeqCst)).for_each(|_| thread::sleep(POLL));
    }
}

struct Gauge {
    looked: Instant,
    calls: usize,
    in_call: Duration,
    at_start: u64,
    before_call: u64,
}

impl Gauge {
    fn new() -> Self {
        let memory = peak_memory();
        Self {
            looked: Instant::now(),
            calls: 0,
            in_call: Duration::ZERO,
            at_start: memory,
            before_call: memory,
        }
    }

    fn read(&mut self, position: &Position) -> Reading {
        // Time in a debugger, or with the machine asleep, does not count.
        let elapsed = std::mem::replace(&mut self.looked, Instant::now()).elapsed().min(3 * POLL);
        let (calls, memory) = (position.calls(), peak_memory());
        if calls == self.calls && position.is_busy() {
            self.in_call += elapsed;
        } else {
            (self.calls, self.in_call, self.before_call) = (calls, Duration::ZERO, memory);
        }
        let (grown, grown_in_call) = (memory - self.at_start, memory - self.before_call);
        Reading { elapsed, in_call: self.in_call, memory, grown, grown_in_call }
    }
}
