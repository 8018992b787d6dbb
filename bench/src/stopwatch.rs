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

pub enum Timing {
    /// The child printed both words. These are its CPU times at those moments.
    Stopped { start: f64, stop: f64 },
    /// The child ended before it printed a word to stop at.
    Ended(Run),
}

/// Runs `command` in an empty folder, and times it from one of the words `starts` to one of the words `stops`.
pub fn time(mut command: Command, limit: u32, starts: &[&str], stops: &[&str]) -> Result<Timing> {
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
        let done = stops.iter().any(|stop| output.contains(stop));
        // SAFETY: the child has not been reaped, so the id is still its own.
        unsafe { libc::kill(id, if done { libc::SIGKILL } else { libc::SIGCONT }) };
        if done {
            process::wait(id, 0)?;
            let start = started.with_context(|| format!("none of {starts:?} came in:\n{output}"))?;
            return Ok(Timing::Stopped { start, stop: seconds });
        }
    }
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
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        time(command, 1, &["go"], &["found"])
    }

    #[test]
    fn stops_at_the_word_or_tells_why_not() {
        assert!(
            matches!(shell("echo go; echo found >&2; exit 1"), Ok(Timing::Stopped { start, stop }) if start <= stop)
        );
        assert!(matches!(shell("echo go; exit 1"), Ok(Timing::Ended(Run { end: End::Failed, .. }))));
        assert!(matches!(
            shell("echo go; while :; do :; done"),
            Ok(Timing::Ended(Run { end: End::OutOfTime, .. }))
        ));
        assert!(shell("echo found").is_err());
    }
}
