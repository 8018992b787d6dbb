//! What the user asked to measure, and for how long.

use crate::cases::{self, Case};
use crate::engine::Engine;

/// The CPU seconds of one search, where neither the user nor the section sets another limit.
const USUAL_LIMIT: u32 = 10;

pub struct Options {
    /// With no seeds, a section builds what it needs and searches nothing.
    pub seeds: u32,
    /// The CPU seconds of one search.
    pub limit: Option<u32>,
    pub jobs: u32,
    pub cases: Option<Vec<Case>>,
    pub engines: Option<Vec<Engine>>,
    pub set_aside: bool,
    pub keep_peers: bool,
    pub verbose: bool,
    pub bst_seeds: u32,
    /// The CPU seconds of one search of a fixed version.
    pub long_time: u32,
    /// The runs of the false alarms, if the user chose them.
    pub alarm_runs: Option<Vec<(Engine, Case)>>,
    pub memory_time: u32,
    pub ablation_seeds: Option<u32>,
    pub ablation_time: u32,
    /// The ablation flags to switch off in turn.
    pub without: Option<Vec<&'static str>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seeds: 5,
            limit: None,
            jobs: 2,
            cases: None,
            engines: None,
            set_aside: false,
            keep_peers: false,
            verbose: false,
            bst_seeds: 200,
            long_time: 60,
            alarm_runs: None,
            memory_time: 600,
            ablation_seeds: None,
            ablation_time: 1,
            without: None,
        }
    }
}

impl Options {
    /// The same options, with no seeds of any kind.
    pub fn for_building(self) -> Self {
        Self { seeds: 0, bst_seeds: 0, ablation_seeds: Some(0), ..self }
    }

    pub fn only_builds(&self) -> bool {
        self.seeds == 0
    }

    pub fn limit(&self) -> u32 {
        self.limit.unwrap_or(USUAL_LIMIT)
    }

    /// The cases of a group that the user wants.
    pub fn cases(&self, group: &str) -> Vec<Case> {
        let mut wanted = cases::group(group);
        if !self.set_aside {
            wanted.retain(|case| !case.set_aside);
        }
        if let Some(named) = &self.cases {
            wanted.retain(|case| named.contains(case));
        }
        wanted
    }

    /// Those of a section's engines that the user wants.
    pub fn engines(&self, offered: &[Engine]) -> Vec<Engine> {
        let mut wanted = offered.to_vec();
        if let Some(named) = &self.engines {
            wanted.retain(|engine| named.contains(engine));
        }
        wanted
    }
}
