//! A peer's results from earlier runs, in target/kept/. They do not change when Mica does.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{Read, Write};

use anyhow::{Context, Result};

use crate::cases::Case;
use crate::process::figure;
use crate::trial::{Effort, Engine, Find, Outcome};

pub struct Kept {
    file: File,
    /// By case and seed. A later line replaces an earlier.
    outcomes: HashMap<String, Outcome>,
}

impl Kept {
    pub fn open(engine: Engine, limit: u32) -> Result<Self> {
        let folder = crate::root().join("target/kept");
        fs::create_dir_all(&folder)?;
        let path = folder.join(format!("{}-{limit}s.txt", engine.name()));
        let file = File::options().read(true).append(true).create(true).open(&path);
        let mut file = file.with_context(|| format!("cannot open {}", path.display()))?;
        let mut text = String::new();
        file.read_to_string(&mut text)?;
        Ok(Self { file, outcomes: text.lines().filter_map(parse).collect() })
    }

    pub fn get(&self, case: Case, seed: u32) -> Option<Outcome> {
        self.outcomes.get(&key(case, seed)).cloned()
    }

    pub fn add(&self, case: Case, seed: u32, outcome: &Outcome) -> Result<()> {
        let figures = match outcome {
            Outcome::Found(Find { seconds, effort: Some(Effort { programs, calls }), .. }) => {
                format!("seconds={seconds} start_up=0 programs={programs} calls={calls}")
            }
            Outcome::Found(Find { seconds, start_up, .. }) => {
                format!("seconds={seconds} start_up={start_up}")
            }
            Outcome::TimedOut => "timed out".to_owned(),
            Outcome::Crashed(_) => return Ok(()),
        };
        // One write, so that parallel jobs do not mix their lines.
        Ok((&self.file).write_all(format!("{} {figures}\n", key(case, seed)).as_bytes())?)
    }
}

fn key(case: Case, seed: u32) -> String {
    format!("{}/{}/{seed}", case.name, case.fault.unwrap_or("0"))
}

fn parse(line: &str) -> Option<(String, Outcome)> {
    let (key, rest) = line.split_once(' ')?;
    if rest == "timed out" {
        return Some((key.to_owned(), Outcome::TimedOut));
    }
    let (seconds, start_up) = (figure(rest, "seconds").ok()?, figure(rest, "start_up").ok()?);
    let effort = figure(rest, "programs").ok().zip(figure(rest, "calls").ok());
    let effort = effort.map(|(programs, calls)| Effort { programs, calls });
    Some((key.to_owned(), Outcome::Found(Find { seconds, start_up, effort, shrunk: None })))
}
