//! Catches fatal signals before their previous handler does, which is Rust's runtime, libFuzzer or a sanitizer.

mod stack;

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::{mem, ptr};

use libc::{SA_ONSTACK, SA_SIGINFO, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SS_DISABLE};

use self::stack::BadAccess;
use super::sanitizer;
use crate::exec::CrashKind;

const FATAL_SIGNALS: [c_int; 5] = [SIGILL, SIGABRT, SIGFPE, SIGSEGV, SIGBUS];

/// The size of the stack for signal handlers. libFuzzer saves its input on this stack.
const SIGNAL_STACK_SIZE: usize = 256 << 10;
/// A signal stack of at least this size is left in place. Rust's is a few kilobytes, and a sanitizer's must stay.
const SUFFICIENT_STACK_SIZE: usize = SIGNAL_STACK_SIZE / 8;
/// The unit of `ru_maxrss`, in bytes.
const RSS_UNIT: u64 = if cfg!(target_os = "macos") { 1 } else { 1024 };

/// The values of `si_code` that say that an instruction failed. With any other, something sent the signal.
const FAULT_CODES: std::ops::RangeInclusive<c_int> = 1..=0xff;

/// Is called in a signal handler.
type OnCrash = fn(CrashKind);

struct Installed {
    on_crash: OnCrash,
    /// The action that each of [`FATAL_SIGNALS`] had before.
    previous: [libc::sigaction; FATAL_SIGNALS.len()],
}

static INSTALLED: OnceLock<Installed> = OnceLock::new();

thread_local! {
    /// The stack pointer that this thread had when it last installed its handlers.
    static OUTER_FRAME: Cell<usize> = const { Cell::new(0) };
}

/// While this value lives, its thread can handle the overflow of its own stack.
pub(super) struct Handlers {
    _signal_stack: Option<SignalStack>,
}

impl Handlers {
    /// From now on, `on_crash` is called on any thread that is about to end the process.
    pub fn install(on_crash: OnCrash) -> Self {
        INSTALLED.get_or_init(|| {
            let previous = FATAL_SIGNALS.map(take_over);
            // SAFETY: `on_exit` takes no argument, and does not unwind.
            unsafe { libc::atexit(on_exit) };
            sanitizer::after_error_report(on_sanitizer_error);
            Installed { on_crash, previous }
        });
        OUTER_FRAME.set(stack::pointer());
        Self { _signal_stack: SignalStack::install_if_needed() }
    }
}

/// Makes [`on_signal`] the handler of `signal`, and returns the action to hand the signal on to.
fn take_over(signal: c_int) -> libc::sigaction {
    // SAFETY: all zeros is a valid `sigaction`, with an empty mask and no flags.
    let mut previous: libc::sigaction = unsafe { mem::zeroed() };
    let mut ours = previous;
    ours.sa_sigaction = on_signal as extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void) as usize;
    ours.sa_flags = SA_SIGINFO | SA_ONSTACK;
    // SAFETY: both pointers are to live values, and the handler has the form that `SA_SIGINFO` promises.
    unsafe { libc::sigaction(signal, &ours, &mut previous) };
    // libFuzzer does not ask for the signal stack, and without it could not save an input that overflows the stack.
    previous.sa_flags |= SA_ONSTACK;
    previous
}

extern "C" fn on_exit() {
    if let Some(installed) = INSTALLED.get() {
        (installed.on_crash)(CrashKind::Exit);
    }
}

/// A sanitizer ends the process with no signal, and without running what `atexit` was given.
extern "C" fn on_sanitizer_error(_report: *const std::ffi::c_char) {
    if let Some(installed) = INSTALLED.get() {
        (installed.on_crash)(CrashKind::Crash);
    }
}

/// Reports the signal, restores the previous handler and lets the signal come again. That handler then sees the stack
/// with no frame of Mica's on it.
///
/// On a thread without [`Handlers`], this function has very little stack.
extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    let Some(installed) = INSTALLED.get() else { return };
    // SAFETY: the system passes a valid `siginfo_t`.
    let info = unsafe { &*info };
    let is_fault = signal != SIGABRT && FAULT_CODES.contains(&info.si_code);
    let mut kind = if signal == SIGABRT { CrashKind::Abort } else { CrashKind::Crash };
    if is_fault && matches!(signal, SIGSEGV | SIGBUS) {
        // SAFETY: for these faults `info` holds an address, and `context` is this handler's own.
        let access = unsafe {
            BadAccess { address: info.si_addr().addr(), stack_pointer: stack::interrupted_pointer(context) }
        };
        if access.is_overflow(OUTER_FRAME.get()) {
            kind = CrashKind::StackOverflow;
        }
    }
    (installed.on_crash)(kind);
    if let Some(at) = FATAL_SIGNALS.iter().position(|&known| known == signal) {
        // SAFETY: this puts back an action that the system handed out.
        unsafe { libc::sigaction(signal, &installed.previous[at], ptr::null_mut()) };
    }
    // An instruction that failed runs again when this handler returns.
    if !is_fault {
        // SAFETY: `raise` may be called in a signal handler.
        unsafe { libc::raise(signal) };
    }
}

/// The stack on which this thread's signal handlers run.
struct SignalStack {
    _memory: Vec<u8>,
    previous: libc::stack_t,
}

impl SignalStack {
    fn install_if_needed() -> Option<Self> {
        let mut previous = libc::stack_t { ss_sp: ptr::null_mut(), ss_flags: 0, ss_size: 0 };
        // SAFETY: with no new stack, the call only writes to `previous`.
        unsafe { libc::sigaltstack(ptr::null(), &mut previous) };
        let is_enabled = previous.ss_flags & SS_DISABLE == 0;
        if is_enabled && previous.ss_size >= SUFFICIENT_STACK_SIZE {
            return None;
        }
        if previous.ss_sp.is_null() {
            // macOS wants a size even to disable the stack.
            previous.ss_size = SIGNAL_STACK_SIZE;
        }
        let mut memory = vec![0; SIGNAL_STACK_SIZE];
        let ours = libc::stack_t { ss_sp: memory.as_mut_ptr().cast(), ss_flags: 0, ss_size: memory.len() };
        // SAFETY: `drop` takes the stack out of use before its memory is freed.
        unsafe { libc::sigaltstack(&ours, ptr::null_mut()) };
        Some(Self { _memory: memory, previous })
    }
}

impl Drop for SignalStack {
    fn drop(&mut self) {
        // SAFETY: this puts back the stack that was there, or none.
        unsafe { libc::sigaltstack(&self.previous, ptr::null_mut()) };
    }
}

/// The most memory that the process has held, in bytes.
pub(crate) fn peak_memory() -> u64 {
    // SAFETY: a `rusage` holds only integers, so all zeros is a valid one.
    let mut usage: libc::rusage = unsafe { mem::zeroed() };
    // SAFETY: the call only writes to `usage`.
    unsafe { libc::getrusage(libc::RUSAGE_SELF, &mut usage) };
    usage.ru_maxrss as u64 * RSS_UNIT
}
