//! Makes up for what a child loses by being outside the terminal's foreground process group.

use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};

/// The process group of the child that is running, or 0. Children run one at a time.
static GROUP: AtomicI32 = AtomicI32::new(0);

/// From now on, Ctrl-Z stops `group` along with this process.
pub(super) fn extend_to(group: Option<i32>) {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // SAFETY: the handler has the form that `signal` expects, and makes only calls that a handler may make.
        unsafe {
            libc::signal(libc::SIGTSTP, on_stop as extern "C" fn(c_int) as libc::sighandler_t);
            // Children inherit this. One that reads the terminal then gets an error, where it would be stopped for ever.
            libc::signal(libc::SIGTTIN, libc::SIG_IGN);
            libc::signal(libc::SIGTTOU, libc::SIG_IGN);
        }
    });
    GROUP.store(group.unwrap_or(0), SeqCst);
}

extern "C" fn on_stop(_signal: c_int) {
    signal_group(libc::SIGTSTP);
    // SAFETY: the function has no precondition. It returns when the shell continues this process.
    unsafe { libc::raise(libc::SIGSTOP) };
    signal_group(libc::SIGCONT);
}

fn signal_group(signal: c_int) {
    let group = GROUP.load(SeqCst);
    if group != 0 {
        // SAFETY: the function has no precondition.
        unsafe { libc::killpg(group, signal) };
    }
}
