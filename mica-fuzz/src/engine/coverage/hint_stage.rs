//! The hint stage: searches each new entry for comparison hints, and follows chains of them.
//!
//! A hint that passes one check often shows no new coverage: the next byte of a magic value is checked by the same
//! loop, and the next step of a protocol by the same line. So a hint that had its effect is followed up at once,
//! depth first, whatever the coverage says. Each location has a budget, which ends the chains that lead nowhere.

use std::collections::VecDeque;

use crate::config::AblationFlag;
use crate::model::Table;
use crate::program::Script;
use crate::search::rng::Rng;
use crate::search::tuning::hints::{HINTS_PER_LOG, HINTS_PER_LOG_IN_CHAIN};
use crate::search::tuning::scheduling as tuning;
use crate::search::{ComparisonLog, Experiment, Extension, HintSearch, Mutator, Sketch, Success, mix};

struct Task {
    /// How many hints in a row have led to its script.
    depth: u8,
    work: Work,
}

enum Work {
    /// A script whose search has not begun. Only its steps from `first_step` on are searched.
    Waiting {
        script: Script,
        first_step: usize,
        hints_per_log: usize,
    },
    Searching(Box<HintSearch>),
    /// A script that is yet to be extended in each of these ways, and then searched.
    Extending {
        script: Script,
        extensions: Vec<Extension>,
    },
}

pub(super) struct HintStage {
    table: &'static Table,
    /// The last goes first.
    tasks: VecDeque<Task>,
    /// How often each value has been aimed for at each location.
    tried: Sketch,
    /// How much of its budget each location has used for chains, and each value at each depth.
    followed: Sketch,
    /// For each location, the longest chain that has ended there.
    depths: Sketch,
    revisits: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl HintStage {
    pub fn new(table: &'static Table) -> Self {
        Self {
            table,
            tasks: VecDeque::new(),
            tried: Sketch::default(),
            followed: Sketch::default(),
            depths: Sketch::default(),
            revisits: 0,
        }
    }

    /// Queues a new entry of the corpus. One with a new edge goes first, and is extended too.
    pub fn add_entry(&mut self, script: &Script, has_new_edge: bool, mutator: &mut Mutator, rng: &mut Rng) {
        if script.calls() > tuning::MOST_CALLS_FOR_HINTS {
            return;
        }
        if has_new_edge {
            self.push_with_extensions(script, 0, 0, mutator, rng);
        } else if self.tasks.len() < tuning::MOST_TASKS {
            let work = Work::Waiting {
                script: script.clone(),
                first_step: 0,
                hints_per_log: HINTS_PER_LOG_IN_CHAIN,
            };
            self.tasks.push_front(Task { depth: 0, work });
        }
    }

    /// Queues an old entry, or a mutation of one, when nothing else is left to do.
    pub fn revisit(&mut self, script: &Script, mutator: &mut Mutator, rng: &mut Rng) {
        self.revisits += 1;
        if self.revisits.is_multiple_of(tuning::REVISITS_BETWEEN_FADES) {
            self.tried.fade();
            self.followed.fade();
        }
        self.add_entry(script, true, mutator, rng);
    }

    fn push_with_extensions(
        &mut self,
        script: &Script,
        first_step: usize,
        depth: u8,
        mutator: &mut Mutator,
        rng: &mut Rng,
    ) {
        let excess = (self.tasks.len() + 2).saturating_sub(tuning::MOST_TASKS);
        self.tasks.drain(..excess);
        let extensions = mutator.extensions(script, rng.word());
        self.tasks.push_back(Task { depth, work: Work::Extending { script: script.clone(), extensions } });
        let hints_per_log = if depth == 0 { HINTS_PER_LOG } else { HINTS_PER_LOG_IN_CHAIN };
        self.tasks.push_back(Task {
            depth,
            work: Work::Waiting { script: script.clone(), first_step, hints_per_log },
        });
    }

    /// The next experiment, unless no task is left.
    pub fn next(&mut self, mutator: &mut Mutator, rng: &mut Rng) -> Option<Experiment> {
        loop {
            let task = self.tasks.back_mut()?;
            match &mut task.work {
                Work::Waiting { script, first_step, hints_per_log } => {
                    let search =
                        HintSearch::new(self.table, std::mem::take(script), *first_step, *hints_per_log);
                    task.work = Work::Searching(Box::new(search));
                    continue;
                }
                Work::Searching(search) => {
                    if let Some(experiment) = search.next(rng) {
                        return Some(experiment);
                    }
                }
                Work::Extending { script, extensions } => {
                    if let Some(extension) = extensions.pop() {
                        let mut script = script.clone();
                        let first_step = mutator.extend(&mut script, extension, rng.word());
                        let work =
                            Work::Waiting { script, first_step, hints_per_log: HINTS_PER_LOG_IN_CHAIN };
                        let depth = task.depth;
                        self.tasks.push_back(Task { depth, work });
                        continue;
                    }
                }
            }
            self.tasks.pop_back();
        }
    }

    /// Takes the outcome of the last experiment, which ran `script`. Returns whether that script is the end of a
    /// longer chain than any before it, and so is worth keeping.
    pub fn report(
        &mut self,
        script: &Script,
        run: Observed<'_>,
        mutator: &mut Mutator,
        rng: &mut Rng,
    ) -> bool {
        let Some(Task { depth, work: Work::Searching(search) }) = self.tasks.back_mut() else { return false };
        let depth = depth.saturating_add(1);
        let was_starting = search.is_starting();
        let success = search.report(run.path, run.log, &mut self.tried, rng);
        if was_starting {
            for token in search.compared_strings() {
                mutator.learn_token(token);
            }
        }
        let Some(success) = success else { return false };
        if success.goal.is_constant {
            mutator.learn_constant(script, success.site);
        }
        // A program with a new edge comes back as an entry, once it has been minimized.
        if run.has_new_edge || !AblationFlag::Chains.is_on() || !self.may_follow(&success, depth) {
            return false;
        }
        self.push_with_extensions(script, success.site.step, depth, mutator, rng);
        let location = success.goal.location.0.into();
        let record = self.depths.get(location);
        self.depths.add(location, depth.saturating_sub(record));
        depth > record.max(1)
    }

    /// Whether the budgets allow a chain to go on from `success`. If they do, this charges them.
    fn may_follow(&mut self, success: &Success, depth: u8) -> bool {
        let location = u64::from(success.goal.location.0);
        let link = mix(mix(location, success.goal.operand), depth.into());
        if self.followed.get(link) >= tuning::MOST_REPEATS_OF_LINK || self.followed.get(location) == u8::MAX {
            return false;
        }
        let cost = match (success.goal.is_constant, success.same_path) {
            (false, _) => tuning::LINK_COST_WITH_VARIABLE,
            (true, true) => tuning::LINK_COST_WITHOUT_BRANCH,
            (true, false) => tuning::LINK_COST_WITH_BRANCH,
        };
        self.followed.add(link, 1);
        self.followed.add(location, cost);
        true
    }
}

/// What an experiment showed.
pub(super) struct Observed<'a> {
    pub path: u64,
    pub log: &'a ComparisonLog,
    pub has_new_edge: bool,
}
