//! Reads a child's CPU clock at the moments when it prints given words.
//!
//! libFuzzer's start-up takes longer than most searches do, and varies by more, so it cannot be subtracted.
//! Nor can a reader of the pipe keep up on a busy machine. So the child is stopped at each of its writes.

use std::io::{self, PipeReader, Read};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{self, End, Run};

/// What becomes of a child that has printed a word to stop at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterStop {
    Kill,
    /// It runs to its end, or to its limit.
    Wait,
}

pub enum Timing {
    /// The child printed both words. These are its CPU times at those moments, and with
    /// [`AfterStop::Wait`] what it printed later.
    Stopped { start: f64, stop: f64, rest: Option<String> },
    /// The child ended before it printed a word to stop at.
    Ended(Run),
}

/// Runs `command` in an empty folder, and times it from one of the words `starts` to one of the words `stops`.
pub fn time(
    mut command: Command,
    limit: u32,
    starts: &[&str],
    stops: &[&str],
    after: AfterStop,
) -> Result<Timing> {
    let folder = tempfile::tempdir()?;
    let (reader, writer) = io::pipe()?;
    let pipe = reader.as_raw_fd();
    // SAFETY: between fork and exec, the closure only makes system calls.
    unsafe { command.current_dir(&folder).pre_exec(move || stop_on_write(pipe)) };
    let id = process::spawn(command, writer, limit)?;
    let mut output = String::new();
    let mut started = None;
    loop {
        let (status, seconds) = process::wait(id, libc::WUNTRACED)?;
        output += &drain(&reader)?;
        if !libc::WIFSTOPPED(status) {
            return Ok(Timing::Ended(Run { end: End::of(status, seconds, limit), seconds, output }));
        }
        if started.is_none() && starts.iter().any(|start| output.contains(start)) {
            started = Some(seconds);
        }
        if stops.iter().any(|stop| output.contains(stop)) {
            let rest = match after {
                AfterStop::Kill => {
                    signal(id, libc::SIGKILL);
                    process::wait(id, 0)?;
                    None
                }
                AfterStop::Wait => Some(output_to_the_end(id, &reader)?),
            };
            let start = started.with_context(|| format!("none of {starts:?} came in:\n{output}"))?;
            return Ok(Timing::Stopped { start, stop: seconds, rest });
        }
        signal(id, libc::SIGCONT);
    }
}

/// Lets a stopped child go on until it ends, and gives what it prints.
fn output_to_the_end(id: libc::pid_t, reader: &PipeReader) -> Result<String> {
    let mut output = String::new();
    loop {
        signal(id, libc::SIGCONT);
        let (status, _) = process::wait(id, libc::WUNTRACED)?;
        output += &drain(reader)?;
        if !libc::WIFSTOPPED(status) {
            return Ok(output);
        }
    }
}

/// Sends a signal to a child that is stopped.
fn signal(id: libc::pid_t, signal: libc::c_int) {
    // SAFETY: a stopped child has not been reaped, so the id is still its own.
    unsafe { libc::kill(id, signal) };
}

/// Reads what the pipe holds now.
fn drain(mut reader: &PipeReader) -> io::Result<String> {
    let mut bytes = Vec::new();
    match reader.read_to_end(&mut bytes) {
        Err(error) if error.kind() != io::ErrorKind::WouldBlock => Err(error),
        _ => Ok(String::from_utf8_lossy(&bytes).into()),
    }
}

/// Has the kernel stop this process whenever the pipe gains data, and makes reading the pipe non-blocking.
#[cfg(target_os = "linux")]
fn stop_on_write(pipe: RawFd) -> io::Result<()> {
    // The libc crate lacks it.
    const F_SETSIG: i32 = 10;
    // SAFETY: these calls take only integers.
    let failed = unsafe {
        libc::fcntl(pipe, libc::F_SETOWN, libc::getpid()) < 0
            || libc::fcntl(pipe, F_SETSIG, libc::SIGSTOP) < 0
            || libc::fcntl(pipe, libc::F_SETFL, libc::O_ASYNC | libc::O_NONBLOCK) < 0
    };
    if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
}

#[cfg(not(target_os = "linux"))]
fn stop_on_write(_: RawFd) -> io::Result<()> {
    Err(io::Error::from_raw_os_error(libc::ENOTSUP))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Result<Timing> {
        shell_with(script, AfterStop::Kill)
    }

    fn shell_with(script: &str, after: AfterStop) -> Result<Timing> {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        time(command, 1, &["go"], &["found"], after)
    }

    #[test]
    fn a_child_that_is_waited_for_gives_the_rest_of_its_output() {
        let timing = shell_with("echo go; echo found; echo one; echo two; exit 1", AfterStop::Wait);
        assert!(matches!(timing, Ok(Timing::Stopped { rest: Some(rest), .. }) if rest == "one\ntwo\n"));
    }

    #[test]
    fn stops_at_the_word_or_tells_why_not() {
        assert!(
            matches!(shell("echo go; echo found >&2; exit 1"), Ok(Timing::Stopped { start, stop, rest: None }) if start <= stop)
        );
        assert!(matches!(shell("echo go; exit 1"), Ok(Timing::Ended(Run { end: End::Failed, .. }))));
        assert!(matches!(
            shell("echo go; while :; do :; done"),
            Ok(Timing::Ended(Run { end: End::OutOfTime, .. }))
        ));
        assert!(shell("echo found").is_err());
    }
}
