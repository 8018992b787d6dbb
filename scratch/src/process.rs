//! Runs a command in a clean environment, and makes assertions about what it printed.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use crate::repository;

/// Variables that start with one of these come from the test run, and a user would not have them.
const HIDDEN_PREFIXES: [&str; 5] = ["PROPTEST_", "MICA_", "NEXTEST", "CARGO_PKG_", "CARGO_MANIFEST_"];
/// These variables would change how a project is built or what it prints.
const HIDDEN_VARIABLES: [&str; 5] =
    ["RUSTC_BOOTSTRAP", "RUST_BACKTRACE", "RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "CARGO_TARGET_DIR"];

fn is_hidden(variable: &str) -> bool {
    HIDDEN_VARIABLES.contains(&variable) || HIDDEN_PREFIXES.iter().any(|prefix| variable.starts_with(prefix))
}

/// A command that runs in `folder`, with none of the settings that only this repository or a test run has.
pub fn command(program: impl AsRef<OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    for (variable, _) in std::env::vars_os() {
        if is_hidden(&variable.to_string_lossy()) {
            command.env_remove(variable);
        }
    }
    command.current_dir(folder).env("CARGO_TERM_COLOR", "never");
    command
}

/// Installs cargo-fuzz, unless it is there.
pub fn install_cargo_fuzz() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let script = repository().join("scripts/install-cargo-fuzz");
        Ran::of(&mut command(script, repository())).passed();
    });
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
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        let stderr = String::from_utf8_lossy(&output.stderr);
        Self { code: output.status.code(), text: format!("{stdout}{stderr}"), stdout }
    }

    /// Asserts that the command succeeded.
    #[track_caller]
    pub fn passed(self) -> Self {
        assert_eq!(self.code, Some(0), "it failed:\n{}", self.text);
        self
    }

    /// Asserts that the command did not succeed.
    #[track_caller]
    pub fn failed(self) -> Self {
        assert_ne!(self.code, Some(0), "it passed:\n{}", self.text);
        self
    }

    /// Asserts that the command printed `part`.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        assert!(self.text.contains(part), "{part:?} is not in:\n{}", self.text);
        self
    }

    /// The number that follows the last `label` in the output: 12 for the label `"cov: "` and `cov: 12 ft: 30`.
    #[track_caller]
    pub fn number_after(&self, label: &str) -> u64 {
        let Some((_, rest)) = self.text.rsplit_once(label) else {
            panic!("{label:?} is not in:\n{}", self.text)
        };
        let digits: String = rest.chars().take_while(char::is_ascii_digit).collect();
        digits.parse().unwrap_or_else(|_| panic!("no number follows {label:?} in:\n{}", self.text))
    }
}
