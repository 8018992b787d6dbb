//! Tells the engine which bug this is, since every difference aborts from the same stack.

use crate::config;
use crate::console::say;
use crate::process::sanitizer;

/// The line by which libFuzzer's `-minimize_crash` knows that a smaller input still shows the same bug.
pub(super) fn token(id: u32) -> String {
    format!("DEDUP_TOKEN: {id:08x}")
}

/// ClusterFuzz puts the text of a failed assertion before the top two frames, and groups crashes by those
/// three lines. It merges groups that look alike, unless they say `FuzzerHash=`. It would blank out a number,
/// so the id ends in a letter.
fn assertion(id: u32, summary: &str) -> String {
    format!("ASSERTION FAILED: FuzzerHash={id:08x}h {summary}")
}

/// Names the bug, and aborts. This and its caller are the top two frames, so neither may be inlined.
#[inline(never)]
pub(super) fn abort(id: u32, summary: &str) -> ! {
    say(&format!("{}\n{}", token(id), assertion(id, summary)));
    if !config::sanitizer_handles_abort() {
        // The stack is Mica's own and the same for every difference, and would push the report off the screen.
        sanitizer::silence();
    }
    std::process::abort()
}
