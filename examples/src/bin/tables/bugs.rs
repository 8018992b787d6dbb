//! The table of planted bugs.

use mica_fuzz::Failure;

use crate::catalog::{Case, Check, cases};
use crate::page::{grouped, header, row};
use crate::{Result, libfuzzer};

/// Searches of each bug in each mode.
const SEEDS: u64 = 5;
/// The programs of a plain `cargo test`.
const DEFAULT_CASES: u64 = 512;
/// Where random mode gives up.
const CASES: u32 = 20_000;
/// Where coverage mode gives up.
const SECONDS: u32 = 5;

/// A search that found the bug.
struct Hit {
    programs: u64,
    failure: Failure,
}

/// What one mode's searches found, quickest first.
struct Hits(Vec<Hit>);

impl Hits {
    fn of(search: impl Fn(u64) -> Result<Option<Hit>>) -> Result<Self> {
        let mut hits = Vec::new();
        for seed in 1..=SEEDS {
            if let Some(hit) = search(seed)? {
                hits.push(hit);
            }
        }
        hits.sort_by_key(|hit| hit.programs);
        Ok(Self(hits))
    }

    /// The programs of the median search, unless that one was a miss.
    fn median(&self) -> Option<u64> {
        self.0.get(SEEDS as usize / 2).map(|hit| hit.programs)
    }

    fn calls(&self) -> impl Iterator<Item = u64> {
        self.0.iter().map(|hit| hit.failure.calls() as u64)
    }

    fn cells(&self) -> [String; 3] {
        let found =
            if self.0.is_empty() { "**missed**".to_owned() } else { format!("{}/{SEEDS}", self.0.len()) };
        let calls = match self.calls().min().zip(self.calls().max()) {
            Some((least, most)) if least < most => format!("{} to {}", grouped(least), grouped(most)),
            Some((least, _)) => grouped(least),
            None => String::new(),
        };
        [found, self.median().map(grouped).unwrap_or_default(), calls]
    }
}

fn random(case: &Case, seed: u64) -> Result<Option<Hit>> {
    let found = case.run(Check::Search { seed, cases: CASES })?;
    Ok(found.map(|failure| Hit { programs: failure.cases_run(), failure }))
}

fn coverage(case: &Case, seed: u64) -> Result<Option<Hit>> {
    let Some(crash) = libfuzzer::fuzz(case, seed, SECONDS)? else { return Ok(None) };
    // A timeout or a lack of memory leaves an input too, and is no finding.
    let failure = case.run(Check::Replay(&crash.bytes))?;
    let failure = failure
        .ok_or_else(|| format!("{} stopped libFuzzer without a difference (seed {seed})", case.name))?;
    Ok(Some(Hit { programs: crash.runs, failure }))
}

/// The table of all bugs, or of those of the study or bug called `only`.
pub fn table(only: Option<&str>) -> Result<String> {
    let mut cases = cases();
    if let Some(only) = only {
        let mut studies: Vec<_> = cases.iter().map(|case| case.study).collect();
        studies.dedup();
        cases.retain(|case| case.study == only || case.name == only);
        if cases.is_empty() {
            return Err(format!(
                "no study or bug is called {only:?}. The studies are {}",
                studies.join(", ")
            )
            .into());
        }
    }
    let titles = [
        "Study",
        "Bug",
        "Random: found",
        "programs",
        "shrunk calls",
        "Coverage: found",
        "programs",
        "shrunk calls",
    ];
    let mut table = header(&titles, 2);
    let mut measured = Vec::new();
    for case in &cases {
        eprintln!("{} {}", case.study, case.name);
        let modes = [Hits::of(|seed| random(case, seed))?, Hits::of(|seed| coverage(case, seed))?];
        let longest = modes.iter().flat_map(|hits| &hits.0).max_by_key(|hit| hit.failure.calls());
        if only.is_some()
            && let Some(hit) = longest
        {
            eprintln!("\n{}\n", hit.failure);
        }
        let words = [case.study.to_owned(), format!("**{}**: {}", case.name, case.mistake)];
        table += &row(words.into_iter().chain(modes.iter().flat_map(Hits::cells)));
        measured.push(modes);
    }
    Ok(format!("{}\n{table}", summary(&measured)))
}

fn summary(measured: &[[Hits; 2]]) -> String {
    let count = |test: fn(&[Hits; 2]) -> bool| measured.iter().filter(|modes| test(modes)).count();
    format!(
        "Each mode searches for each bug with {SEEDS} seeds. Random mode gives up after {} programs, and coverage mode\n\
         after {SECONDS} seconds.\n\n\
         - Bugs: {}. Found by some search: {}.\n\
         - Found with every seed: {} in random mode, {} in coverage mode.\n\
         - Found by the median search within the {DEFAULT_CASES} programs of a plain `cargo test`: {}.\n\
         - Found, and never shrunk below five calls: {}.\n",
        grouped(CASES.into()),
        measured.len(),
        count(|modes| modes.iter().any(|hits| !hits.0.is_empty())),
        count(|[random, _]| random.0.len() as u64 == SEEDS),
        count(|[_, coverage]| coverage.0.len() as u64 == SEEDS),
        count(|[random, _]| random.median().is_some_and(|programs| programs <= DEFAULT_CASES)),
        count(|modes| modes.iter().flat_map(Hits::calls).min() >= Some(5)),
    )
}
