//! What the targets share.

mod signatures;

use std::sync::Once;

pub use signatures::*;

/// The number in a variable of the environment. Every digit takes the same edges here.
pub fn setting(variable: &str) -> usize {
    let digits = std::env::var(variable).expect("the test sets this variable");
    usize::from(digits.as_bytes()[0] - b'0')
}

// These declarations must stay out of a target's own crate. There they clash with those that the instrumentation
// adds, and libFuzzer is then told of no counters at all.
// SAFETY: the linker defines the two symbols around the edges' counters, and `atexit` is as C declares it.
unsafe extern "C" {
    static __start___sancov_cntrs: u8;
    static __stop___sancov_cntrs: u8;
    safe fn atexit(handler: extern "C" fn()) -> std::ffi::c_int;
}

extern "C" fn print_edges() {
    let start = &raw const __start___sancov_cntrs;
    let end = &raw const __stop___sancov_cntrs;
    // SAFETY: the counters are bytes that last as long as the process.
    let counters = unsafe { std::slice::from_raw_parts(start, end.addr() - start.addr()) }.to_vec();
    let edges = counters.iter().filter(|&&counter| counter > 0).count();
    eprintln!("edges in the last run: {edges}");
}

/// Arranges that the process prints, when it exits, how many edges libFuzzer was shown for the last run.
#[inline(never)]
pub fn print_edges_at_exit() {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| assert_eq!(atexit(print_edges), 0));
}
