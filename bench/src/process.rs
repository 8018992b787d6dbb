//! Runs child processes under limits, and measures their CPU time.

use std::collections::BTreeMap;
use std::io::{self, PipeWriter, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::str::FromStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};

/// The address space of a child, in bytes.
const MEMORY: u64 = 4 << 30;

/// A command for a harness, free of the variables that would change its search.
pub fn command(binary: &Path) -> Command {
    let mut command = Command::new(binary);
    for (name, _) in std::env::vars_os() {
        if ["MICA_", "PROPTEST_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command.env("RUST_BACKTRACE", "0");
    command
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It exited with 0.
    Finished,
    OutOfTime,
    Failed,
}

impl End {
    pub fn of(status: i32, seconds: f64, limit: u32) -> Self {
        let killed =
            libc::WIFSIGNALED(status) && [libc::SIGKILL, libc::SIGXCPU].contains(&libc::WTERMSIG(status));
        match status {
            0 => Self::Finished,
            // The kernel counts towards the limit in ticks, so its sum differs a little from this one.
            _ if killed && seconds > 0.8 * f64::from(limit) => Self::OutOfTime,
            _ => Self::Failed,
        }
    }
}

pub struct Run {
    pub end: End,
    /// The CPU time of the whole process.
    pub seconds: f64,
    /// Standard output and standard error.
    pub output: String,
}

impl Run {
    /// The figure that an engine printed as `name=figure`.
    pub fn figure<T: FromStr>(&self, name: &str) -> Result<T> {
        figure(&self.output, name)
    }
}

pub fn figure<T: FromStr>(text: &str, name: &str) -> Result<T> {
    let value = text.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    value.and_then(|value| value.parse().ok()).with_context(|| format!("no figure `{name}` in:\n{text}"))
}

/// Runs `command` in an empty folder, for at most `limit` seconds of CPU time.
pub fn run(mut command: Command, limit: u32) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    let (mut reader, writer) = io::pipe()?;
    command.current_dir(&folder);
    let id = spawn(command, writer, limit)?;
    let mut output = Vec::new();
    reader.read_to_end(&mut output)?;
    let (status, seconds) = wait(id, 0)?;
    Ok(Run { end: End::of(status, seconds, limit), seconds, output: String::from_utf8_lossy(&output).into() })
}

/// Starts a child that writes all its output to `writer`. The caller must [`wait`] for it.
pub fn spawn(mut command: Command, writer: PipeWriter, limit: u32) -> Result<libc::pid_t> {
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    // SAFETY: between fork and exec, the closure only makes system calls.
    unsafe { command.pre_exec(move || confine(limit)) };
    Ok(command.spawn().with_context(|| format!("cannot run {command:?}"))?.id().try_into()?)
}

/// Runs a child that must finish.
pub fn finish(command: Command, limit: u32) -> Result<Run> {
    let shown = format!("{command:?}");
    let run = run(command, limit)?;
    anyhow::ensure!(run.end == End::Finished, "{shown} ended as {:?}:\n{}", run.end, run.output);
    Ok(run)
}

fn confine(seconds: u32) -> io::Result<()> {
    let limits = [(libc::RLIMIT_CPU, seconds.into()), (libc::RLIMIT_CORE, 0), (libc::RLIMIT_AS, MEMORY)];
    for (resource, most) in limits {
        // SAFETY: the pointer is to a live `rlimit`.
        let failed =
            unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: most, rlim_max: most }) } != 0;
        // macOS refuses to limit the address space.
        if failed && resource != libc::RLIMIT_AS {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}

/// A child's wait status and CPU time. `Child::wait` does not give the second.
pub fn wait(id: libc::pid_t, flags: i32) -> io::Result<(i32, f64)> {
    let mut status = 0;
    // SAFETY: `rusage` is all integers.
    let mut usage = unsafe { std::mem::zeroed::<libc::rusage>() };
    // SAFETY: both pointers are to live values of the right types.
    if unsafe { libc::wait4(id, &mut status, flags, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok((status, seconds(usage.ru_utime) + seconds(usage.ru_stime)))
}

/// Maps `tasks` on `jobs` threads, and keeps their order.
pub fn in_parallel<T: Sync, R: Send>(jobs: u32, tasks: &[T], act: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let results = Mutex::new(BTreeMap::new());
    let work = || loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(task) = tasks.get(index) else { break };
        let result = act(task);
        results.lock().expect("a job panicked").insert(index, result);
    };
    std::thread::scope(|scope| {
        for _ in 0..tasks.len().min(jobs as usize) {
            scope.spawn(work);
        }
    });
    results.into_inner().expect("a job panicked").into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str) -> End {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        run(command, 1).unwrap().end
    }

    #[test]
    fn parallel_results_keep_the_order_of_their_tasks() {
        let slow_first = |&millis: &u64| {
            std::thread::sleep(std::time::Duration::from_millis(millis));
            millis
        };
        assert_eq!(in_parallel(2, &[30, 0, 1], slow_first), [30, 0, 1]);
    }

    #[test]
    fn tells_the_ends_apart() {
        assert_eq!(shell("true"), End::Finished);
        assert_eq!(shell("exit 3"), End::Failed);
        assert_eq!(shell("kill -9 $$"), End::Failed);
        assert_eq!(shell("while :; do :; done"), End::OutOfTime);
    }
}
