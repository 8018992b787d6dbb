//! The command line.

use anyhow::{Context, Result, bail, ensure};
use lexopt::prelude::*;

use crate::cases::{Case, PUBLISHED};
use crate::sections::{SECTIONS, Section};
use crate::trial::Engine;

const FLAGS: &str = "
Flags:
  --seeds N           Seeds for each cell, from 1 (5)
  --limit SECONDS     CPU time for one search (10)
  --jobs N            Searches at once (2)
  --cases A,B         Only these published faults
  --engines A,B       Only these of random, coverage, derived, machine
  --keep-peers        Take a peer's results from an earlier run, where it has them
  --write             Rewrite each section's table in docs/benchmarks.md
  --verbose           Print each search's outcome, and Mica's report in random mode
  --bst-seeds N       Seeds for the BST's means (200)
  --alarm-time SECONDS    CPU time for each fixed version in each mode (60)
  --memory-time SECONDS   CPU time of the long run (600)
  --ablation-seeds N      Seeds for each fault in the ablation (7)
  --ablation-time SECONDS CPU time for one search in the ablation (1)
  --without A,B       The ideas that the ablation switches off (all)
";

pub fn help() -> String {
    let sections: String =
        SECTIONS.iter().map(|section| format!("  {:<19} {}\n", section.name, section.title)).collect();
    format!("Usage: scripts/bench [SECTION]... [FLAG]...\n\nSections, all by default:\n{sections}{FLAGS}")
}

pub struct Options {
    pub sections: Vec<&'static Section>,
    pub seeds: u32,
    pub limit: u32,
    pub jobs: u32,
    pub cases: Vec<Case>,
    engines: Option<Vec<Engine>>,
    pub keep_peers: bool,
    pub write: bool,
    pub verbose: bool,
    pub bst_seeds: u32,
    pub alarm_time: u32,
    pub memory_time: u32,
    pub ablation_seeds: u32,
    pub ablation_time: u32,
    pub without: Vec<&'static str>,
}

impl Options {
    /// `None` asks for the help.
    pub fn parse(mut parser: lexopt::Parser) -> Result<Option<Self>> {
        let mut options = Self {
            sections: Vec::new(),
            seeds: 5,
            limit: 10,
            jobs: 2,
            cases: PUBLISHED.to_vec(),
            engines: None,
            keep_peers: false,
            write: false,
            verbose: false,
            bst_seeds: 200,
            alarm_time: 60,
            memory_time: 600,
            ablation_seeds: 7,
            ablation_time: 1,
            without: crate::sections::IDEAS.to_vec(),
        };
        while let Some(argument) = parser.next()? {
            match argument {
                Long("seeds") => options.seeds = positive(&mut parser, "seeds")?,
                Long("limit") => options.limit = positive(&mut parser, "limit")?,
                Long("jobs") => options.jobs = positive(&mut parser, "jobs")?,
                Long("bst-seeds") => options.bst_seeds = positive(&mut parser, "bst-seeds")?,
                Long("alarm-time") => options.alarm_time = positive(&mut parser, "alarm-time")?,
                Long("memory-time") => options.memory_time = positive(&mut parser, "memory-time")?,
                Long("ablation-seeds") => options.ablation_seeds = positive(&mut parser, "ablation-seeds")?,
                Long("ablation-time") => options.ablation_time = positive(&mut parser, "ablation-time")?,
                Long("cases") => options.cases = list(&mut parser, &PUBLISHED, |case| case.name)?,
                Long("engines") => options.engines = Some(list(&mut parser, &Engine::ALL, |e| e.name())?),
                Long("without") => options.without = list(&mut parser, &crate::sections::IDEAS, |idea| idea)?,
                Long("keep-peers") => options.keep_peers = true,
                Long("write") => options.write = true,
                Long("verbose") => options.verbose = true,
                Long("help") | Short('h') => return Ok(None),
                Value(name) => options.sections.push(choose(&name.string()?, SECTIONS, |s| s.name)?),
                _ => bail!("{}; see --help", argument.unexpected()),
            }
        }
        if options.sections.is_empty() {
            options.sections = SECTIONS.iter().collect();
        }
        ensure!(
            !options.write || options.cases.len() == PUBLISHED.len(),
            "--write with --cases would drop rows from the page"
        );
        Ok(Some(options))
    }

    /// Those of a section's engines that the user wants.
    pub fn engines(&self, offered: &[Engine]) -> Vec<Engine> {
        let wanted = |engine: &Engine| self.engines.as_ref().is_none_or(|engines| engines.contains(engine));
        offered.iter().copied().filter(wanted).collect()
    }

    /// The engines that the user named, or else `usual`.
    pub fn engines_or(&self, usual: &[Engine]) -> Vec<Engine> {
        self.engines.clone().unwrap_or_else(|| usual.to_vec())
    }
}

fn positive(parser: &mut lexopt::Parser, flag: &str) -> Result<u32> {
    let text = parser.value()?.string()?;
    let number = text.parse().ok().filter(|&number| number > 0);
    number.with_context(|| format!("--{flag} needs a whole number above 0, not {text:?}"))
}

fn list<T: Copy>(parser: &mut lexopt::Parser, all: &[T], name: fn(&T) -> &str) -> Result<Vec<T>> {
    parser.value()?.string()?.split(',').map(|wanted| choose(wanted, all, name).copied()).collect()
}

fn choose<'a, T>(wanted: &str, all: &'a [T], name: fn(&T) -> &str) -> Result<&'a T> {
    all.iter().find(|item| name(item) == wanted).with_context(|| {
        format!("{wanted:?} is not one of {}", all.iter().map(name).collect::<Vec<_>>().join(", "))
    })
}
