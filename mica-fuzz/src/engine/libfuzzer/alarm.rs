//! Takes over the timer behind libFuzzer's `-timeout`.
//!
//! libFuzzer times a whole input, so it would take a program of many slow calls for a hang. It also looks at the
//! clock so seldom that a call can overrun unseen. It looks only when `SIGALRM` arrives, so Mica decides when that
//! is. Where there are no signals, libFuzzer keeps its own timer.

/// libFuzzer's default for `-timeout`, in seconds.
#[cfg(unix)]
const DEFAULT_TIMEOUT: u64 = 1200;

#[derive(Clone, Copy)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(super) struct Alarm {
    /// How far ahead the timer is set: well beyond the time-out.
    seconds: u32,
    /// libFuzzer ignores the signal on any thread but this one. It is a `pthread_t`, which may be a pointer.
    fuzzing_thread: usize,
}

#[cfg(unix)]
impl Alarm {
    /// Call this on the fuzzing thread, with libFuzzer's flag if that was given. Returns `None` if no timer is
    /// running, in which case nothing would handle the signal.
    pub fn take_over(timeout: Option<u64>) -> Option<Self> {
        // SAFETY: the function has no precondition.
        let seconds_left = unsafe { libc::alarm(0) };
        if seconds_left == 0 {
            return None;
        }
        let timeout = timeout.unwrap_or(DEFAULT_TIMEOUT).min(u16::MAX.into()) as u32;
        // SAFETY: the function has no precondition.
        let fuzzing_thread = unsafe { libc::pthread_self() } as usize;
        let alarm = Self { seconds: 2 * timeout + 10, fuzzing_thread };
        alarm.postpone();
        Some(alarm)
    }

    /// Puts off libFuzzer's next look at the clock. So it ends only a run that is stuck where the watchdog does not
    /// see it.
    pub fn postpone(self) {
        // SAFETY: the function has no precondition.
        unsafe { libc::alarm(self.seconds) };
    }

    /// Has libFuzzer look at the clock now. If the run is over the time-out, it saves the input and ends the process.
    pub fn ring(self) {
        // SAFETY: the fuzzing thread lives as long as the process.
        unsafe { libc::pthread_kill(self.fuzzing_thread as libc::pthread_t, libc::SIGALRM) };
    }
}

#[cfg(not(unix))]
impl Alarm {
    pub fn take_over(_timeout: Option<u64>) -> Option<Self> {
        None
    }

    pub fn postpone(self) {}

    pub fn ring(self) {}
}
