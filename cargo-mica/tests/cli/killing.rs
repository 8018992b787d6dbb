//! Whatever ends `cargo mica` ends all that it has started.

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use scratch::Project;

use crate::user::{Mica, buggy_project, save_misordered_pop};

/// The command lines of the live processes that work in `project`.
fn processes_in(project: &Project) -> Vec<String> {
    let folder = fs::canonicalize(project.path("")).unwrap();
    let mut processes = Vec::new();
    for entry in fs::read_dir("/proc").unwrap().flatten() {
        if fs::read_link(entry.path().join("cwd")).is_ok_and(|current| current.starts_with(&folder))
            && let Ok(command_line) = fs::read_to_string(entry.path().join("cmdline"))
        {
            processes.push(command_line);
        }
    }
    processes
}

#[track_caller]
fn wait_until(project: &Project, seconds: u32, holds: impl Fn(&[String]) -> bool) {
    for _ in 0..20 * seconds {
        if holds(&processes_in(project)) {
            return;
        }
        sleep(Duration::from_millis(50));
    }
    panic!("the processes are {:?}", processes_in(project));
}

/// Runs `cargo ARGUMENTS` until two processes have `marker` in their command line, and then sends it `signal`.
pub fn no_process_outlives(project: &Project, bug: &str, arguments: &str, marker: &str, signal: i32) {
    let mut command = project.command_with_bug(bug, arguments);
    // A shell starts a background job with `SIGINT` ignored, and the command would inherit that from this test.
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        });
    }
    let mut child = command.env("MICA_TIMEOUT", "300").stderr(Stdio::null()).spawn().unwrap();
    wait_until(project, 600, |processes| processes.iter().filter(|line| line.contains(marker)).count() >= 2);
    // SAFETY: the function has no precondition, and the child has not been waited for, so the id is still its own.
    unsafe { libc::kill(child.id().cast_signed(), signal) };
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
    wait_until(project, 60, <[String]>::is_empty);
}

#[test]
fn a_worker_and_its_hanging_child_end_with_the_command() {
    let project = buggy_project("killed");
    save_misordered_pop(&project);
    for signal in [libc::SIGTERM, libc::SIGINT, libc::SIGKILL] {
        no_process_outlives(&project, "stall", "mica replay bugs", "--exact", signal);
    }
}
