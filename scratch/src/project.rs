//! A cargo package in a temporary folder.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::process::{Ran, command, install_cargo_fuzz};
use crate::repository;

fn target_folder() -> PathBuf {
    repository().join("target/scratch")
}

/// Where [`Project::cargo_fuzz`] leaves the binary of the fuzz target `name`.
pub fn fuzz_binary(name: &str) -> PathBuf {
    let version = Ran::of(command("rustc", repository()).arg("-vV")).passed().stdout;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).expect("rustc names its host");
    target_folder().join(host).join("release").join(name)
}

/// A package in a temporary folder outside the repository.
///
/// All projects share one target folder, so that their dependencies are built once. Give each its own name.
pub struct Project {
    folder: TempDir,
}

impl Project {
    /// An empty library whose `[dev-dependencies]` hold mica-fuzz, followed by `more`.
    pub fn new(name: &str, edition: &str, more: &str) -> Self {
        let project = Self { folder: TempDir::with_prefix(name).expect("a temporary folder") };
        let mica = repository().join("mica-fuzz");
        let package = format!("[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = {edition:?}\n");
        let dependencies = format!("[dev-dependencies]\nmica-fuzz = {{ path = {mica:?} }}\n");
        project.write("Cargo.toml", format!("{package}\n{dependencies}{more}"));
        project.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).expect("the lock file"));
        project.write(".cargo/config.toml", include_str!("profiles.toml"));
        project.write("src/lib.rs", "");
        project
    }

    /// The path of something in the project.
    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.path().join(relative)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, relative: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a writable folder");
        fs::write(path, contents).expect("a writable file");
    }

    /// Reads a text file.
    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative))
            .unwrap_or_else(|error| panic!("cannot read {relative}: {error}"))
    }

    /// A command that runs in the project.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = command(program, self.folder.path());
        command.env("CARGO_TARGET_DIR", target_folder());
        command
    }

    /// Runs cargo in the project. `arguments` are split at spaces.
    pub fn cargo(&self, arguments: &str) -> Ran {
        Ran::of(self.command("cargo").args(arguments.split_whitespace()))
    }

    /// The command `cargo fuzz VERB`. It asks for no sanitizer, so that every fuzz crate shares one build of Mica.
    pub fn cargo_fuzz(&self, verb: &str) -> Command {
        install_cargo_fuzz();
        let mut command = self.command("cargo");
        command.args(["fuzz", verb, "--sanitizer", "none"]);
        // `cargo mica` builds with these flags, and other flags would cost a second build.
        let flags = "-Cllvm-args=-max-loads-per-memcmp=0 -Cllvm-args=-sanitizer-coverage-prune-blocks=0";
        command.env("RUSTFLAGS", flags);
        command
    }
}
