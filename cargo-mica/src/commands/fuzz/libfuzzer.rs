//! The command line that libFuzzer is given.

use std::ffi::{OsStr, OsString};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::project::{FuzzBinary, FuzzCrate};
use crate::terminal::{console, shell};
use crate::{config, files};

pub(super) struct Options<'a> {
    pub jobs: u16,
    pub keep_going: bool,
    /// The user's own flags for libFuzzer.
    pub flags: &'a [OsString],
}

impl Options<'_> {
    fn forks(&self) -> bool {
        self.jobs > 1 || self.keep_going || self.flags.iter().any(|flag| starts_with(flag, "-fork="))
    }

    /// The seconds of the user's `-timeout`. libFuzzer obeys the last one.
    pub fn timeout(&self) -> Option<u32> {
        self.flags.iter().rev().find_map(|flag| flag.to_str()?.strip_prefix("-timeout=")?.parse().ok())
    }
}

pub(super) fn check_flags(flags: &[OsString]) -> Result<()> {
    if let Some(flag) = flags.iter().find(|flag| starts_with(flag, "--")) {
        bail!(
            "libFuzzer would ignore {}: its flags have one dash, and ours go before the `--`",
            flag.display()
        );
    }
    Ok(())
}

/// Makes the folders that libFuzzer writes to, and returns the command that starts it.
pub(super) fn command(fuzz: &FuzzCrate, binary: &FuzzBinary, options: &Options<'_>) -> Result<Command> {
    for folder in [fuzz.artifacts(), fuzz.working_corpus()] {
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", files::shown(&folder)))?;
    }
    // In fork mode libFuzzer passes paths through a shell. A relative path is less likely to have a space in it.
    let here = env::current_dir()?;
    let artifacts = files::relative(&fuzz.artifacts(), &here);

    let mut command = binary.command();
    command.arg(format!("-artifact_prefix={artifacts}/"));
    command.arg(format!("-timeout={}", config::timeout_seconds()?));
    let mut flags = options.flags.to_vec();
    if options.forks() {
        ensure!(
            !shell::needs_quotes(&artifacts),
            "libFuzzer's fork mode cannot take the path {artifacts}: run this in the package's own folder"
        );
        command.arg(format!("-fork={}", options.jobs));
        // By default fork mode silently passes over time-outs and running out of memory.
        command.args(["-ignore_timeouts=0", "-ignore_ooms=0"]);
        if options.keep_going {
            command.arg("-ignore_crashes=1");
        }
        flags.retain(|flag| !starts_with(flag, "-seed="));
        if flags.len() < options.flags.len() {
            console::warning("-seed is left out: in fork mode it would make every job try the same programs");
        }
    }
    // libFuzzer writes to the first corpus folder only.
    command.arg(files::relative(&fuzz.working_corpus(), &here));
    if fuzz.corpus().is_dir() {
        command.arg(files::relative(&fuzz.corpus(), &here));
    }
    command.args(flags);
    Ok(command)
}

fn starts_with(flag: &OsStr, prefix: &str) -> bool {
    flag.as_encoded_bytes().starts_with(prefix.as_bytes())
}
