//! Hears of deadly signals before whoever handled them until now: Rust's runtime, libFuzzer or a sanitizer.
//!
//! The C layouts are written out, for Linux and macOS on x86-64 and AArch64, to spare users a dependency.

use std::cell::Cell;
use std::ffi::c_int;
use std::ptr;
use std::sync::OnceLock;

use self::os::{Action, SA_ONSTACK, SA_SIGINFO, SIGBUS, SS_DISABLE, Stack};
use super::CrashKind;

#[cfg(target_os = "linux")]
mod os {
    use std::ffi::c_int;

    pub const SIGBUS: c_int = 7;
    pub const SA_SIGINFO: c_int = 4;
    pub const SA_ONSTACK: c_int = 0x0800_0000;
    pub const SS_DISABLE: c_int = 2;
    /// Where `si_addr` is in a `siginfo_t`, in words.
    pub const ADDRESS: usize = 2;
    /// The unit of `ru_maxrss`.
    pub const RSS_UNIT: u64 = 1024;

    #[derive(Clone, Copy, Default)]
    #[repr(C)]
    pub struct Action {
        pub handler: usize,
        pub mask: [u64; 16],
        pub flags: c_int,
        pub restorer: usize,
    }

    #[derive(Default)]
    #[repr(C)]
    pub struct Stack {
        pub start: usize,
        pub flags: c_int,
        pub size: usize,
    }
}

#[cfg(target_os = "macos")]
mod os {
    use std::ffi::c_int;

    pub const SIGBUS: c_int = 10;
    pub const SA_SIGINFO: c_int = 0x40;
    pub const SA_ONSTACK: c_int = 1;
    pub const SS_DISABLE: c_int = 4;
    pub const ADDRESS: usize = 3;
    pub const RSS_UNIT: u64 = 1;

    #[derive(Clone, Copy, Default)]
    #[repr(C)]
    pub struct Action {
        pub handler: usize,
        pub mask: u32,
        pub flags: c_int,
    }

    #[derive(Default)]
    #[repr(C)]
    pub struct Stack {
        pub start: usize,
        pub size: usize,
        pub flags: c_int,
    }
}

const SIGILL: c_int = 4;
const SIGABRT: c_int = 6;
const SIGFPE: c_int = 8;
const SIGSEGV: c_int = 11;
const SIGNALS: [c_int; 5] = [SIGILL, SIGABRT, SIGFPE, SIGSEGV, SIGBUS];

/// Enough for libFuzzer to save its input on.
const SIGNAL_STACK: usize = 256 << 10;
/// A bad address this close to the handler's thread's stack is taken for its guard page.
const LARGEST_STACK: usize = 256 << 20;

// SAFETY: these are POSIX's declarations, over the layouts above.
unsafe extern "C" {
    fn sigaction(signal: c_int, new: *const Action, old: *mut Action) -> c_int;
    fn sigaltstack(new: *const Stack, old: *mut Stack) -> c_int;
    fn getrusage(who: c_int, usage: *mut [i64; 18]) -> c_int;
    safe fn raise(signal: c_int) -> c_int;
    safe fn atexit(function: extern "C" fn()) -> c_int;
}

struct Installed {
    tell: fn(CrashKind),
    previous: [Action; SIGNALS.len()],
}

static INSTALLED: OnceLock<Installed> = OnceLock::new();

thread_local! {
    /// An address near the top of this thread's stack.
    static STACK_TOP: Cell<usize> = const { Cell::new(0) };
}

/// While it lives, its thread can handle the overflow of its own stack.
pub(super) struct Handlers {
    /// Our stack for signals, and the one that it replaced.
    stacks: Option<(Vec<u8>, Stack)>,
}

impl Handlers {
    /// From now on `tell` is called, in a signal handler, on any thread that is about to end the process.
    pub fn install(tell: fn(CrashKind)) -> Self {
        INSTALLED.get_or_init(|| {
            let handler = on_signal as extern "C" fn(c_int, *const usize, usize) as usize;
            let ours = Action { handler, flags: SA_SIGINFO | SA_ONSTACK, ..Action::default() };
            let mut previous = [Action::default(); SIGNALS.len()];
            for (signal, previous) in SIGNALS.into_iter().zip(&mut previous) {
                // SAFETY: both pointers are to live values, and the handler has the form that the flags promise.
                unsafe { sigaction(signal, &ours, previous) };
                // libFuzzer asks for no stack of its own, and so could not save the input that overflowed this one.
                previous.flags |= SA_ONSTACK;
            }
            atexit(on_exit);
            Installed { tell, previous }
        });
        let mut current = Stack::default();
        STACK_TOP.set((&raw const current).addr());
        // SAFETY: it only writes to `current`.
        unsafe { sigaltstack(ptr::null(), &mut current) };
        // The one that Rust gives a thread is a few kilobytes. A sanitizer's is large, and must stay.
        let stacks = (current.flags & SS_DISABLE != 0 || current.size < SIGNAL_STACK / 8).then(|| {
            let mut stack = vec![0; SIGNAL_STACK];
            let new = Stack { start: stack.as_mut_ptr().expose_provenance(), size: stack.len(), flags: 0 };
            // SAFETY: `drop` takes the stack out of use before it is freed.
            unsafe { sigaltstack(&new, ptr::null_mut()) };
            // macOS wants a size even to have no stack.
            (stack, Stack { size: if current.start == 0 { SIGNAL_STACK } else { current.size }, ..current })
        });
        Self { stacks }
    }
}

impl Drop for Handlers {
    fn drop(&mut self) {
        if let Some((_, previous)) = &self.stacks {
            // SAFETY: this puts back the stack that was there, or none.
            unsafe { sigaltstack(previous, ptr::null_mut()) };
        }
    }
}

extern "C" fn on_exit() {
    if let Some(installed) = INSTALLED.get() {
        (installed.tell)(CrashKind::Exit);
    }
}

/// It steps aside and lets the signal come again, so that the next handler sees the stack with no frame of ours.
/// On a thread that is not watched it has very little stack.
extern "C" fn on_signal(signal: c_int, info: *const usize, _context: usize) {
    let Some(installed) = INSTALLED.get() else { return };
    // SAFETY: the system passes a whole `siginfo_t`.
    let address = unsafe { info.add(os::ADDRESS).read() };
    (installed.tell)(match signal {
        SIGABRT => CrashKind::Abort,
        SIGSEGV | SIGBUS if STACK_TOP.get().wrapping_sub(address) < LARGEST_STACK => CrashKind::StackOverflow,
        _ => CrashKind::Crash,
    });
    if let Some(at) = SIGNALS.iter().position(|&known| known == signal) {
        // SAFETY: this puts back the handler that was there.
        unsafe { sigaction(signal, &installed.previous[at], ptr::null_mut()) };
    }
    // The others come from an instruction, which runs again.
    if signal == SIGABRT {
        raise(signal);
    }
}

/// The most memory that the process has held, in bytes.
pub(super) fn peak_memory() -> u64 {
    let mut usage = [0; 18];
    // SAFETY: a `rusage` is 18 words, of which the fifth is `ru_maxrss`.
    unsafe { getrusage(0, &mut usage) };
    usage[4] as u64 * os::RSS_UNIT
}
