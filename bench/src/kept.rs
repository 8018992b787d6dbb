//! A peer's results from earlier runs, in target/kept/. They do not change when Mica does.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{Read, Write};

use anyhow::{Context, Result};

use crate::cases::Case;
use crate::outcome::{Effort, Find, Outcome};
use crate::paths;
use crate::process::figure;

pub struct Kept {
    file: File,
    /// By case and seed. A later line replaces an earlier.
    outcomes: HashMap<String, Outcome>,
}

impl Kept {
    /// Opens the results that were measured under the conditions that `name` stands for.
    pub fn open(name: &str) -> Result<Self> {
        let folder = paths::target().join("kept");
        fs::create_dir_all(&folder)?;
        let path = folder.join(format!("{name}.txt"));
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
        // The line is written at once, so that parallel jobs do not mix their lines.
        Ok((&self.file).write_all(format!("{} {figures}\n", key(case, seed)).as_bytes())?)
    }
}

fn key(case: Case, seed: u32) -> String {
    format!("{}/{}/{seed}", case.name, case.bug.unwrap_or("0"))
}

fn parse(line: &str) -> Option<(String, Outcome)> {
    let (key, rest) = line.split_once(' ')?;
    if rest == "timed out" {
        return Some((key.to_owned(), Outcome::TimedOut));
    }
    let seconds = figure(rest, "seconds").ok()?;
    let start_up = figure(rest, "start_up").ok()?;
    let effort = match figure(rest, "programs") {
        Ok(programs) => Some(Effort { programs, calls: figure(rest, "calls").ok()? }),
        Err(_) => None,
    };
    Some((key.to_owned(), Outcome::Found(Find { seconds, start_up, effort, ..Find::default() })))
}
