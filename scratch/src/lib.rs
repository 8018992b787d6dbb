//! For this repository's tests: throwaway cargo projects that use Mica as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the repository")
}

/// A command with none of the settings that only this repository or a test run has.
pub fn command(program: impl AsRef<std::ffi::OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    let ours = |name: &str| {
        ["PROPTEST_", "MICA_", "NEXTEST", "CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(ours)) {
        command.env_remove(name);
    }
    for name in
        ["RUSTC_BOOTSTRAP", "RUST_BACKTRACE", "RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "CARGO_TARGET_DIR"]
    {
        command.env_remove(name);
    }
    command.current_dir(folder).env("CARGO_TERM_COLOR", "never");
    command
}

/// A finished command.
pub struct Ran {
    /// Its exit code, unless a signal ended it.
    pub code: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard output, and then its standard error.
    pub text: String,
}

impl Ran {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { code: output.status.code(), text: format!("{stdout}{stderr}"), stdout }
    }

    /// Asserts that it succeeded.
    #[track_caller]
    pub fn passed(self) -> Self {
        assert_eq!(self.code, Some(0), "it failed:\n{}", self.text);
        self
    }

    /// Asserts that it did not.
    #[track_caller]
    pub fn failed(self) -> Self {
        assert_ne!(self.code, Some(0), "it passed:\n{}", self.text);
        self
    }

    /// Asserts that it printed `part`.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        assert!(self.text.contains(part), "{part:?} is not in:\n{}", self.text);
        self
    }
}

/// A package in a temporary folder outside the repository.
///
/// All share one target folder, so that their dependencies are built once. Give each its own name.
pub struct Project {
    folder: TempDir,
}

impl Project {
    /// An empty library whose `[dev-dependencies]` hold mica-fuzz, followed by `more`.
    pub fn new(name: &str, edition: &str, more: &str) -> Self {
        let project = Self { folder: TempDir::with_prefix(name).expect("a temporary folder") };
        let mica = repository().join("mica-fuzz");
        let package = format!("[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = {edition:?}\n");
        let profile = "[profile.dev]\ndebug = false\nincremental = false\n";
        project.write(
            "Cargo.toml",
            format!("{package}\n{profile}\n[dev-dependencies]\nmica-fuzz = {{ path = {mica:?} }}\n{more}"),
        );
        project.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).expect("the lock file"));
        project.write("src/lib.rs", "");
        project
    }

    /// The path of something in it.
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

    /// A command that runs in it.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = command(program, self.folder.path());
        command.env("CARGO_TARGET_DIR", repository().join("target/scratch"));
        command
    }

    /// Runs cargo in it. `arguments` are split at spaces.
    pub fn cargo(&self, arguments: &str) -> Ran {
        Ran::of(self.command("cargo").args(arguments.split_whitespace()))
    }
}
