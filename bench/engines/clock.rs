//! The engines' clock.

/// The CPU time of this thread. While a limit on CPU time is set, Linux moves the clock of the whole process only
/// at each tick, which is too coarse for searches that take a millisecond.
pub fn seconds() -> f64 {
    cpu_time::ThreadTime::now().as_duration().as_secs_f64()
}
