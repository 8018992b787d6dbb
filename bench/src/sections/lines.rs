//! The lines that each engine's user writes, counted from the modules of a case's file.

use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::Table;
use crate::options::Options;
use crate::paths;

/// A fuzz target for Mica: `#![no_main]`, one `use` and `fuzz_target!`.
const MICA_TARGET: usize = 3;
/// A derived target: `#![no_main]`, two lines to name the peer's file, and the four of `fuzz_target!` in
/// engines/derived.rs.
const DERIVED_TARGET: usize = 7;
/// Lines that start so only join a case to the benchmark's engines. A user would not write them.
const PLUMBING: [&str; 2] = ["pub type Expr =", "use crate::cases::transitions::*;"];

pub fn run(options: &Options) -> Result<String> {
    let mut table = Table::new("Case", ["Mica", Engine::Derived.title(), Engine::Machine.title()]);
    let adapter = lines_of_code(&source("engines/machine/adapter.rs")?);
    let mut totals = [0; 3];
    for case in options.cases("collections") {
        let peer = module_lines(case, "peer")?;
        let counts = [
            module_lines(case, "mica")? + MICA_TARGET,
            peer + DERIVED_TARGET,
            peer + module_lines(case, "machine")? + adapter,
        ];
        for (total, count) in totals.iter_mut().zip(counts) {
            *total += count;
        }
        table.row(case.title, counts);
    }
    table.row("**Total**", totals.map(|total| format!("**{total}**")));
    Ok(table.finish("Lines after rustfmt, without blank lines and comments. The shared models are left out."))
}

fn source(path: &str) -> Result<String> {
    fs::read_to_string(paths::bench().join(path)).with_context(|| format!("cannot read {path}"))
}

/// Counts the lines that a module would have as a file of its own, where its indentation wraps no line.
fn module_lines(case: Case, module: &str) -> Result<usize> {
    let path = format!("cases/{}/{}.rs", case.group, case.name);
    let body =
        module_body(&source(&path)?, module).with_context(|| format!("{path} lacks `mod {module}`"))?;
    Ok(lines_of_code(&formatted(&body)?))
}

fn module_body(source: &str, module: &str) -> Option<String> {
    let (_, rest) = source.split_once(&format!("mod {module} {{\n"))?;
    let (body, _) = rest.split_once("\n}\n")?;
    Some(body.to_owned())
}

fn formatted(source: &str) -> Result<String> {
    let mut input = tempfile::NamedTempFile::new()?;
    input.write_all(source.as_bytes())?;
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.current_dir(paths::bench()).arg("--edition=2024").stdin(File::open(input.path())?);
    let output = rustfmt.output().context("cannot run rustfmt")?;
    ensure!(output.status.success(), "rustfmt failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn lines_of_code(source: &str) -> usize {
    source.lines().filter(|line| is_code(line.trim())).count()
}

fn is_code(line: &str) -> bool {
    let is_plumbing = PLUMBING.iter().any(|start| line.starts_with(start));
    !line.is_empty() && !line.starts_with("//") && !is_plumbing
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_code_of_the_named_module_counts() {
        let source = "fn model() {}\n\
            pub mod mica {\n    pub type Expr = E;\n\n    // Why.\n    fn one() {\n    }\n}\n\
            mod peer {\n    fn other() {}\n}\n";
        assert_eq!(lines_of_code(&module_body(source, "mica").unwrap()), 2);
        assert_eq!(lines_of_code(&module_body(source, "peer").unwrap()), 1);
        assert_eq!(module_body(source, "machine"), None);
    }
}
