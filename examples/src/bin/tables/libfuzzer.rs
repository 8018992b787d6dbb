//! Runs a planted fuzz target from an empty corpus.

use std::fs;
use std::process::Command;

use crate::catalog::Case;
use crate::{Result, repository};

/// An input that stopped libFuzzer.
pub struct Crash {
    pub bytes: Vec<u8>,
    /// The inputs run, this one included.
    pub runs: u64,
}

/// Fuzzes `case` until it crashes or `seconds` have passed. The first call for a study builds its target.
pub fn fuzz(case: &Case, seed: u64, seconds: u32) -> Result<Option<Crash>> {
    let folder = repository().join(format!("target/tables/{}", std::process::id()));
    let corpus = folder.join("corpus");
    let artifact = folder.join("crash");
    fs::create_dir_all(&corpus)?;
    let target = format!("{}_planted", case.study);
    let output = Command::new("cargo")
        .args(["fuzz", "run", "-s", "none", &target])
        .arg(corpus)
        .args(["--", "-print_final_stats=1", &format!("-seed={seed}"), &format!("-max_total_time={seconds}")])
        .arg(format!("-exact_artifact_path={}", artifact.display()))
        .env("FAULT", &case.name)
        .current_dir(repository())
        .output();
    let bytes = fs::read(artifact).ok();
    fs::remove_dir_all(folder)?;

    let output = output.map_err(|error| format!("cannot run cargo: {error}"))?;
    if output.status.success() {
        return Ok(None);
    }
    let log = String::from_utf8_lossy(&output.stderr);
    let runs = log
        .lines()
        .find_map(|line| line.strip_prefix("stat::number_of_executed_units:")?.trim().parse().ok());
    match bytes.zip(runs) {
        Some((bytes, runs)) => Ok(Some(Crash { bytes, runs })),
        None => Err(format!(
            "{log}\ncannot fuzz {target}. If cargo-fuzz is missing, run scripts/install-cargo-fuzz"
        )
        .into()),
    }
}
