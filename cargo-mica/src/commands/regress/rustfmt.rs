//! Formats a new test as the project's rustfmt would.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::config;
use crate::project::Project;

/// `test`, formatted for a place that is `depth` modules deep. Without rustfmt the test is only indented.
pub(super) fn formatted(project: &Project, test: &str, depth: usize) -> String {
    format_nested(project, test, depth).unwrap_or_else(|| {
        let indent = "    ".repeat(depth);
        test.lines().map(|line| format!("{indent}{line}\n")).collect()
    })
}

/// Wraps `test` in modules, so that rustfmt breaks its lines as it would in place, and takes them off again.
fn format_nested(project: &Project, test: &str, depth: usize) -> Option<String> {
    let nested = format!("{}{test}{}", "mod m {\n".repeat(depth), "}\n".repeat(depth));
    let formatted = run_rustfmt(project, &nested)?;
    let lines = Vec::from_iter(formatted.lines());
    let inner = lines.get(depth..lines.len().checked_sub(depth)?)?;
    Some(inner.iter().map(|line| format!("{line}\n")).collect())
}

fn run_rustfmt(project: &Project, source: &str) -> Option<String> {
    let test = project.test().ok()?;
    let mut command = Command::new(config::rustfmt());
    // rustfmt looks for the project's settings from its current folder upwards.
    command.current_dir(test.src_path.parent()?).args(["--edition", test.edition.as_str()]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    child.stdin.take()?.write_all(source.as_bytes()).ok()?;
    let output = child.wait_with_output().ok()?;
    if !output.status.success() {
        return None;
    }
    String::from_utf8(output.stdout).ok()
}
