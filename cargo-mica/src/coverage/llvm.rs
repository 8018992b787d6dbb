//! Finds and runs llvm-profdata and llvm-cov.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use object::read::archive::ArchiveFile;
use tempfile::TempDir;

use crate::children;
use crate::project::{Toolchain, llvm_version_in};

/// With link-time optimization an object file starts with these bytes, and llvm-cov cannot read it.
const BITCODE_MAGIC: &[u8] = b"BC\xc0\xde";

/// The tools of the same major version as rustc's LLVM. The format of the counts changes between versions.
pub struct LlvmTools {
    cov: PathBuf,
    profdata: PathBuf,
}

impl LlvmTools {
    /// Looks in the folder that the user has `given`, or else in the toolchain of `package` and then on PATH.
    pub fn find(package: &Path, toolchain: &Toolchain, given: Option<&Path>) -> Result<Self> {
        let wanted = toolchain.llvm_version.context("coverage needs a rustc that is built on LLVM")?;
        let folders = match given {
            Some(folder) => vec![std::path::absolute(folder)?],
            // A program with no folder is looked up on PATH.
            None => vec![Toolchain::llvm_tools_folder(package)?, PathBuf::new()],
        };
        let mut found = None;
        for folder in &folders {
            for suffix in [format!("-{wanted}"), String::new()] {
                let tool = |name: &str| folder.join(format!("{name}{suffix}{EXE_SUFFIX}"));
                let tools = Self { cov: tool("llvm-cov"), profdata: tool("llvm-profdata") };
                let Some(version) = version_of(&tools.cov) else { continue };
                if version != wanted {
                    found = Some(format!("{} is of LLVM {version}", tools.cov.display()));
                } else if version_of(&tools.profdata) != Some(wanted) {
                    found = Some(format!("{} is missing, or of another version", tools.profdata.display()));
                } else {
                    return Ok(tools);
                }
            }
        }
        let problem = found.unwrap_or_else(|| match given {
            Some(folder) => format!("they are not in {}", folder.display()),
            None => "they are neither in the toolchain nor on PATH".to_owned(),
        });
        bail!(
            "coverage needs llvm-cov and llvm-profdata of LLVM {wanted}, which rustc uses, but {problem}. \
             To get them:\n\n    rustup component add llvm-tools\n\n\
             Or install your system's package, such as Debian's llvm-{wanted}. --llvm-path names their folder."
        )
    }

    /// The coverage of `executable` in lcov's format, from the counts below the folder `profiles`.
    ///
    /// The linker leaves out an object file of which nothing is used, and with it the record of functions that were
    /// never called. That happens to a crate that is all generic. So the object files of `libraries` are read as well.
    pub fn export(&self, executable: &Path, libraries: &[PathBuf], profiles: &Path) -> Result<String> {
        let folder = TempDir::with_prefix("mica-export").context("cannot make a temporary folder")?;
        let merged = folder.path().join("merged.profdata");
        let objects = extract_objects(libraries, folder.path())?;
        run(Command::new(&self.profdata).args(["merge", "--sparse", "-o"]).arg(&merged).arg(profiles))?;
        let mut export = Command::new(&self.cov);
        export.args(["export", "--format=lcov", "--instr-profile"]).arg(&merged).arg(executable);
        for object in objects {
            export.arg("--object").arg(object);
        }
        run(&mut export)
    }
}

/// Copies the object files of each rlib into `folder`, since llvm-cov finds nothing in an rlib itself.
fn extract_objects(libraries: &[PathBuf], folder: &Path) -> Result<Vec<PathBuf>> {
    let mut objects = Vec::new();
    for library in libraries {
        let cannot_read = || format!("cannot read {}", library.display());
        let bytes = fs::read(library).with_context(cannot_read)?;
        for member in ArchiveFile::parse(bytes.as_slice()).with_context(cannot_read)?.members() {
            let member = member.with_context(cannot_read)?;
            let contents = member.data(bytes.as_slice()).with_context(cannot_read)?;
            if member.name().ends_with(b".rcgu.o") && !contents.starts_with(BITCODE_MAGIC) {
                let path = folder.join(format!("{}.o", objects.len()));
                fs::write(&path, contents)?;
                objects.push(path);
            }
        }
    }
    Ok(objects)
}

fn version_of(tool: &Path) -> Option<u32> {
    let output = Command::new(tool).arg("--version").output().ok()?;
    llvm_version_in(&String::from_utf8_lossy(&output.stdout))
}

/// Returns what the tool prints.
fn run(command: &mut Command) -> Result<String> {
    let tool = command.get_program().to_string_lossy().into_owned();
    let output = children::output(command).with_context(|| format!("cannot run {tool}"))?;
    ensure!(output.status.success(), "{tool} failed:\n{}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
