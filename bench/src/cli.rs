//! The command line.

use anyhow::{Context, Result, bail, ensure};
use lexopt::prelude::*;

use crate::cases;
use crate::engine::Engine;
use crate::options::Options;
use crate::sections::{ABLATION_FLAGS, SECTIONS, Section};

const FLAGS: &str = "
Flags:
  --seeds N           Seeds for each cell, from 1 (5)
  --limit SECONDS     CPU time for one search (10, and 5 for a puzzle)
  --jobs N            Searches at once (2)
  --cases A,B         Only these published bugs and puzzles, by their names in bench/cases/list.rs
  --engines A,B       Only these of random, coverage, derived, machine, plain, profile
  --set-aside         Also run the puzzles and parsers that are kept from tuning, in tables of their own
  --keep-peers        Take a peer's results from an earlier run, where it has them
  --write             Rewrite each section's table in docs/benchmarks.md
  --verbose           Print each search's outcome, and Mica's report in random mode
  --bst-seeds N       Seeds for the BST's means (200)
  --alarm-time SECONDS    CPU time for each fixed version in each mode (60)
  --memory-time SECONDS   CPU time of the long run (600)
  --ablation-seeds N      Seeds for each bug in the ablation (7)
  --ablation-time SECONDS CPU time for one search in the ablation (1)
  --without A,B       The ablation flags to switch off in turn (all)
";

pub fn help() -> String {
    let mut text = "Usage: scripts/bench [SECTION]... [FLAG]...\n\nSections, all by default:\n".to_owned();
    for section in SECTIONS {
        text += &format!("  {:<19} {}\n", section.name, section.title);
    }
    text + FLAGS
}

pub enum Request {
    Help,
    Measure { sections: Vec<Section>, options: Options },
}

pub fn parse(mut parser: lexopt::Parser) -> Result<Request> {
    let mut options = Options::default();
    let mut sections = Vec::new();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("seeds") => options.seeds = positive(&mut parser, "seeds")?,
            Long("limit") => options.limit = Some(positive(&mut parser, "limit")?),
            Long("jobs") => options.jobs = positive(&mut parser, "jobs")?,
            Long("bst-seeds") => options.bst_seeds = positive(&mut parser, "bst-seeds")?,
            Long("alarm-time") => options.alarm_time = positive(&mut parser, "alarm-time")?,
            Long("memory-time") => options.memory_time = positive(&mut parser, "memory-time")?,
            Long("ablation-seeds") => options.ablation_seeds = positive(&mut parser, "ablation-seeds")?,
            Long("ablation-time") => options.ablation_time = positive(&mut parser, "ablation-time")?,
            Long("cases") => options.cases = Some(list(&mut parser, cases::ALL, |case| case.name)?),
            Long("engines") => options.engines = Some(list(&mut parser, &Engine::ALL, |it| it.name())?),
            Long("without") => options.without = Some(list(&mut parser, &ABLATION_FLAGS, |flag| flag)?),
            Long("set-aside") => options.set_aside = true,
            Long("keep-peers") => options.keep_peers = true,
            Long("write") => options.write = true,
            Long("verbose") => options.verbose = true,
            Long("help") | Short('h') => return Ok(Request::Help),
            Value(name) => sections.push(choose(&name.string()?, SECTIONS, |section| section.name)?),
            _ => bail!("{}; see --help", argument.unexpected()),
        }
    }
    if sections.is_empty() {
        sections = SECTIONS.to_vec();
    }
    ensure!(!options.write || options.cases.is_none(), "--write with --cases would drop rows from the page");
    for case in options.cases.iter().flatten() {
        ensure!(options.set_aside || !case.set_aside, "{} is set aside, and needs --set-aside", case.name);
    }
    Ok(Request::Measure { sections, options })
}

fn positive(parser: &mut lexopt::Parser, flag: &str) -> Result<u32> {
    let text = parser.value()?.string()?;
    match text.parse() {
        Ok(number) if number > 0 => Ok(number),
        _ => bail!("--{flag} needs a whole number above 0, not {text:?}"),
    }
}

fn list<T: Copy>(parser: &mut lexopt::Parser, all: &[T], name: fn(&T) -> &str) -> Result<Vec<T>> {
    let names = parser.value()?.string()?;
    names.split(',').map(|wanted| choose(wanted, all, name)).collect()
}

fn choose<T: Copy>(wanted: &str, all: &[T], name: fn(&T) -> &str) -> Result<T> {
    let names: Vec<_> = all.iter().map(name).collect();
    let chosen = all.iter().find(|item| name(item) == wanted);
    chosen.copied().with_context(|| format!("{wanted:?} is not one of {}", names.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(arguments: &str) -> Result<Options> {
        match parse(lexopt::Parser::from_args(arguments.split(' ')))? {
            Request::Measure { options, .. } => Ok(options),
            Request::Help => bail!("the help was asked for"),
        }
    }

    #[test]
    fn flags_narrow_the_cases_and_the_engines() {
        let options = options("--cases imbl,slab --engines machine,random").unwrap();
        let names: Vec<_> = options.cases("collections").iter().map(|case| case.name).collect();
        assert_eq!(names, ["slab", "imbl"]);
        assert_eq!(options.engines(&Engine::MICA), [Engine::Random]);
    }

    #[test]
    fn a_third_of_the_cases_run_only_when_asked_for() {
        for group in ["puzzles", "parsers"] {
            let usual = options("--seeds 1").unwrap().cases(group);
            let all = options("--set-aside").unwrap().cases(group);
            assert!(usual.iter().all(|case| !case.set_aside));
            assert_eq!(all.len() - usual.len(), all.len() / 3);
        }
    }

    #[test]
    fn bad_flags_are_refused() {
        for arguments in ["--seeds 0", "--cases nothing", "--cases slab --write", "nowhere", "--cases header"]
        {
            assert!(options(arguments).is_err(), "{arguments}");
        }
    }
}
