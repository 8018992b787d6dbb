//! Where each thread is in its program, kept where a signal handler or another thread can read it.

use std::ptr;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicUsize};
use std::time::Duration;

use super::Side;
use crate::model::Method;
use crate::program::Script;

/// Only its own thread moves it, so a call pays for a few plain stores.
pub(crate) struct Position {
    /// The side whose code is running, plus one.
    side: AtomicU8,
    /// The method being called, or null while values are dropped.
    method: AtomicPtr<Method>,
    calls: AtomicUsize,
    script: AtomicPtr<Script>,
    /// Whether another thread is reading `script`.
    lent: AtomicBool,
}

thread_local! {
    static POSITION: Position = const {
        Position {
            side: AtomicU8::new(0),
            method: AtomicPtr::new(ptr::null_mut()),
            calls: AtomicUsize::new(0),
            script: AtomicPtr::new(ptr::null_mut()),
            lent: AtomicBool::new(false),
        }
    };
}

impl Position {
    /// This thread's.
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

    pub fn side(&self) -> Option<Side> {
        Side::BOTH.get(usize::from(self.side.load(Relaxed)).checked_sub(1)?).copied()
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

    /// Does `run`, with `script` on show as this thread's program.
    #[inline]
    pub fn running<T>(script: &Script, run: impl FnOnce() -> T) -> T {
        struct Restore(*mut Script);
        impl Drop for Restore {
            fn drop(&mut self) {
                Position::with(|position| {
                    position.script.store(self.0, SeqCst);
                    while position.lent.load(SeqCst) {
                        std::thread::sleep(Duration::from_millis(1));
                    }
                });
            }
        }
        let _restore = Restore(Self::with(|own| own.script.swap(ptr::from_ref(script).cast_mut(), SeqCst)));
        run()
    }

    /// A copy of the program that is running, for the thread that watches.
    pub fn script(&self) -> Option<Script> {
        self.lent.store(true, SeqCst);
        // SAFETY: the pointer is a shared borrow held by `running`, which does not return while `lent` is set.
        let script = unsafe { self.script.load(SeqCst).as_ref() }.cloned();
        self.lent.store(false, SeqCst);
        script
    }
}
