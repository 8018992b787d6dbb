//! The machine and the toolchain that measure.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// What rustc prints for `arguments`.
pub fn ask_rustc(arguments: &[&str]) -> Result<String> {
    let output = Command::new("rustc").args(arguments).output().context("cannot run rustc")?;
    ensure!(output.status.success(), "rustc {} failed", arguments.join(" "));
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// One line of `rustc -vV`, such as `host`.
pub fn rustc_field(name: &str) -> Result<String> {
    let fields = ask_rustc(&["-vV"])?;
    Ok(field(&fields, name).with_context(|| format!("rustc -vV prints no {name}"))?.to_owned())
}

/// The cores, the processor and the version of Rust, as words for a sentence.
pub fn description() -> Result<String> {
    let cores = std::thread::available_parallelism()?;
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let processor = field(&processors, "model name").unwrap_or(std::env::consts::ARCH);
    Ok(format!("{cores} cores of {processor}, with Rust {}", rustc_field("release")?))
}

/// The value on the first line of the form `name: value`.
fn field<'a>(lines: &'a str, name: &str) -> Option<&'a str> {
    let (_, value) =
        lines.lines().filter_map(|line| line.split_once(':')).find(|(key, _)| key.trim() == name)?;
    Some(value.trim())
}
