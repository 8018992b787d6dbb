//! Where a thread is in its program.
//!
//! This is the executor's only thread-local state. The panic hook and signal handlers take no argument of ours,
//! so they can find it in no other way. Each thread has its own, so calls on several threads need no more.

use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicUsize};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::Side;
use crate::model::Method;
use crate::program::Script;

/// Where one thread is. Only that thread writes to it, so a call costs a few plain stores. The watchdog's
/// thread reads it.
pub(crate) struct Position {
    /// The side whose code is running, plus one. It is 0 in Mica's own code.
    side: AtomicU8,
    /// The method being called, or null while values are dropped.
    method: AtomicPtr<Method>,
    calls: AtomicUsize,
    script: AtomicPtr<Script>,
    /// Whether another thread is reading `script`.
    script_is_read: AtomicBool,
    /// Where the last caught panic was raised. It is taken as soon as the panic is caught. With no destructor,
    /// the thread-local is safe to reach from a signal handler.
    panic_location: ManuallyDrop<Mutex<Option<String>>>,
}

thread_local! {
    static POSITION: Position = const {
        Position {
            side: AtomicU8::new(0),
            method: AtomicPtr::new(ptr::null_mut()),
            calls: AtomicUsize::new(0),
            script: AtomicPtr::new(ptr::null_mut()),
            script_is_read: AtomicBool::new(false),
            panic_location: ManuallyDrop::new(Mutex::new(None)),
        }
    };
}

impl Position {
    /// Calls `act` with this thread's position.
    #[inline]
    pub fn with<T>(act: impl FnOnce(&Self) -> T) -> T {
        POSITION.with(act)
    }

    #[inline]
    pub fn set_side(&self, side: Option<Side>) {
        self.side.store(side.map_or(0, |side| side as u8 + 1), Relaxed);
    }

    #[inline]
    pub(super) fn set_method(&self, method: Option<&'static Method>) {
        self.method.store(method.map_or(ptr::null(), ptr::from_ref).cast_mut(), Relaxed);
        self.calls.store(self.calls().wrapping_add(1), Relaxed);
    }

    pub(super) fn set_panic_location(&self, location: Option<String>) {
        *self.panic_location.lock().unwrap_or_else(PoisonError::into_inner) = location;
    }

    pub(super) fn take_panic_location(&self) -> Option<String> {
        self.panic_location.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// The side whose code is running.
    pub fn side(&self) -> Option<Side> {
        let index = self.side.load(Relaxed).checked_sub(1)?;
        Side::BOTH.get(usize::from(index)).copied()
    }

    /// The method being called, as its index in `methods`.
    pub fn method_in(&self, methods: &[Method]) -> Option<usize> {
        let current = self.method.load(Relaxed);
        methods.iter().position(|method| ptr::eq(method, current))
    }

    /// A number that changes with each call.
    #[inline]
    pub fn calls(&self) -> usize {
        self.calls.load(Relaxed)
    }

    /// Whether a program is running.
    pub fn is_busy(&self) -> bool {
        self.side().is_some() || !self.script.load(Relaxed).is_null()
    }

    /// Calls `run`, during which other threads can read `script` as this thread's program.
    #[inline]
    pub fn running<T>(script: &Script, run: impl FnOnce() -> T) -> T {
        let outer = Self::with(|position| position.script.swap(ptr::from_ref(script).cast_mut(), SeqCst));
        let _restore = RestoreScript(outer);
        run()
    }

    /// A copy of the program that is running, for the watchdog's thread.
    pub fn script(&self) -> Option<Script> {
        self.script_is_read.store(true, SeqCst);
        // SAFETY: the pointer is a shared borrow held by `running`, which does not return while the flag is set.
        let script = unsafe { self.script.load(SeqCst).as_ref() }.cloned();
        self.script_is_read.store(false, SeqCst);
        script
    }
}

/// When dropped, it puts back the script that was running before, and waits until nobody reads the other.
struct RestoreScript(*mut Script);

impl Drop for RestoreScript {
    fn drop(&mut self) {
        Position::with(|position| {
            position.script.store(self.0, SeqCst);
            while position.script_is_read.load(SeqCst) {
                std::thread::sleep(Duration::from_millis(1));
            }
        });
    }
}
