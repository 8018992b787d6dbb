//! Counts the regions of a library's source that a run reached, with LLVM's coverage tools.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cases::Case;
use crate::{machine, paths};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    pub reached: u32,
    pub total: u32,
}

/// The tools of the same LLVM as rustc's.
pub struct LlvmTools {
    profdata: PathBuf,
    cov: PathBuf,
}

impl LlvmTools {
    pub fn find() -> Result<Self> {
        Ok(Self { profdata: find_tool("llvm-profdata")?, cov: find_tool("llvm-cov")? })
    }

    /// The regions of the fixed version of the parser `case`, from a `profile` that `binary` wrote.
    pub fn regions(&self, binary: &Path, profile: &Path, case: Case) -> Result<Regions> {
        let indexed = profile.with_extension("profdata");
        output(
            Command::new(&self.profdata).args(["merge", "--sparse"]).arg(profile).arg("-o").arg(&indexed),
        )?;
        let report =
            output(Command::new(&self.cov).arg("report").arg(binary).arg("--instr-profile").arg(&indexed))?;
        let folder = library_folder(case)?;
        let regions = sum_of_folder(&report, &folder)?;
        ensure!(regions.total > 0, "llvm-cov reports no file in {folder}");
        Ok(regions)
    }
}

fn find_tool(name: &str) -> Result<PathBuf> {
    let version = machine::rustc_field("LLVM version")?;
    let major = version.split('.').next().unwrap_or_default();
    let libraries = PathBuf::from(machine::ask_rustc(&["--print", "target-libdir"])?);
    let candidates = [libraries.with_file_name("bin").join(name), format!("{name}-{major}").into()];
    let found = candidates.into_iter().find(|tool| Command::new(tool).arg("--version").output().is_ok());
    found
        .with_context(|| format!("there is no {name} of LLVM {major}; run `rustup component add llvm-tools`"))
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// The folder in which cargo unpacks the library, such as `shlex-1.0.0`. A model may use another version of it.
fn library_folder(case: Case) -> Result<String> {
    let library = case.library();
    let manifest = fs::read_to_string(paths::bench().join("fixed/Cargo.toml"))?;
    let version = pinned_version(&manifest, library);
    Ok(format!("{library}-{}", version.with_context(|| format!("fixed/Cargo.toml does not pin {library}"))?))
}

fn pinned_version<'a>(manifest: &'a str, library: &str) -> Option<&'a str> {
    let line = manifest.lines().find(|line| line.starts_with(&format!("{library} = ")))?;
    let (_, rest) = line.split_once("\"=")?;
    rest.split('"').next()
}

/// A row of `llvm-cov report` starts with a file, its regions, and those of them that were missed.
fn sum_of_folder(report: &str, folder: &str) -> Result<Regions> {
    let mut sum = Regions::default();
    for row in report.lines() {
        let Some((_, rest)) = row.split_once(&format!("/{folder}/")) else { continue };
        let mut figures = rest.split_whitespace().skip(1).map(str::parse::<u32>);
        let unreadable = || format!("cannot read this row of llvm-cov's report: {row}");
        let total = figures.next().with_context(unreadable)?.with_context(unreadable)?;
        let missed = figures.next().with_context(unreadable)?.with_context(unreadable)?;
        sum.total += total;
        sum.reached += total - missed;
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases;

    #[test]
    fn only_the_files_of_the_library_count() {
        let report = "Filename Regions Missed Regions Cover\n\
            src/shlex-1.0.0/src/lib.rs 100 30 70.00%\n\
            src/shlex-1.0.0/src/bytes.rs 10 10 0.00%\n\
            src/shlex-2.0.1/src/lib.rs 500 1 99.80%\n\
            TOTAL 610 41 93.28%\n";
        assert_eq!(sum_of_folder(report, "shlex-1.0.0").unwrap(), Regions { reached: 70, total: 110 });
    }

    #[test]
    fn each_parser_names_a_pinned_library() {
        for case in cases::group("parsers") {
            library_folder(case).unwrap();
        }
        assert_eq!(library_folder(Case::named("shlex")).unwrap(), "shlex-1.0.0");
    }
}
