//! Samples the resident memory of a child, from Linux's /proc.

use std::fs;
use std::io::{self, Read};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::process;

const POLL: Duration = Duration::from_millis(50);

/// Runs `command` in an empty folder, and gives its resident bytes at each of `moments`, which are in CPU seconds.
pub fn sample(mut command: Command, limit: u32, moments: &[f64]) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    let (mut reader, writer) = io::pipe()?;
    command.current_dir(&folder);
    let id = process::spawn(command, writer, limit)?;
    let output = std::thread::spawn(move || {
        let mut output = Vec::new();
        reader.read_to_end(&mut output).map(|_| output)
    });
    let samples: Result<Vec<f64>> = moments.iter().map(|&moment| resident_at(id, moment)).collect();
    // SAFETY: the child has not been reaped, so the id is still its own.
    unsafe { libc::kill(id, libc::SIGKILL) };
    process::wait(id, 0)?;
    let output = output.join().expect("reading a pipe does not panic")?;
    samples.with_context(|| format!("cannot sample this search:\n{}", String::from_utf8_lossy(&output)))
}

fn resident_at(id: libc::pid_t, moment: f64) -> Result<f64> {
    // These are positions among the fields that follow the command's name.
    const STATE: usize = 0;
    const USER_TICKS: usize = 11;
    const SYSTEM_TICKS: usize = 12;
    const RESIDENT_PAGES: usize = 21;
    // SAFETY: `sysconf` takes only an integer.
    let setting = |name| unsafe { libc::sysconf(name) } as f64;
    loop {
        let status = fs::read_to_string(format!("/proc/{id}/stat"))?;
        let (_, fields) = status.rsplit_once(')').context("/proc gives no command name")?;
        let fields: Vec<_> = fields.split_whitespace().collect();
        ensure!(fields[STATE] != "Z", "it ended before {moment} s");
        let ticks = fields[USER_TICKS].parse::<f64>()? + fields[SYSTEM_TICKS].parse::<f64>()?;
        if ticks / setting(libc::_SC_CLK_TCK) >= moment {
            return Ok(fields[RESIDENT_PAGES].parse::<f64>()? * setting(libc::_SC_PAGESIZE));
        }
        std::thread::sleep(POLL);
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Result<Vec<f64>> {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        sample(command, 5, &[0.02, 0.04])
    }

    #[test]
    fn samples_a_running_child_and_shows_the_output_of_one_that_ended() {
        let samples = shell("while :; do :; done").unwrap();
        assert!(samples.len() == 2 && samples.iter().all(|bytes| (1e4..1e8).contains(bytes)), "{samples:?}");
        assert!(shell("echo last words").unwrap_err().to_string().contains("last words"));
    }
}
