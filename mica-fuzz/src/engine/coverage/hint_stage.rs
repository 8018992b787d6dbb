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
use crate::search::tuning::hints::{HINTS_PER_LOG, HINTS_PER_LOG_IN_CHAIN, MOST_EDGES_READ};
use crate::search::tuning::scheduling as tuning;
use crate::search::{
    ComparisonLog, Experiment, Extension, Guesser, HintSearch, History, Immediates, Mutator, Sketch, Success,
    mix,
};

/// Every urgent task goes before any routine one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Priority {
    /// Its script has a new edge, or a longer streak of matches than any before it.
    Urgent,
    Routine,
}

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
    /// Guesses for comparisons that are not traced. Only coverage can judge them.
    Guessing(Box<Guesser>),
    /// A script that is yet to be extended in each of these ways, and then searched.
    Extending {
        script: Script,
        extensions: Vec<Extension>,
    },
}

pub(super) struct HintStage {
    table: &'static Table,
    /// One queue for each [`Priority`]. In a queue, the last goes first.
    queues: [VecDeque<Task>; 2],
    history: History,
    /// How much of its budget each location has used for chains, and each value at each depth.
    followed: Sketch,
    /// For each location, the longest streak of matches that a hint has led to.
    streaks: Sketch,
    revisits: usize,
    immediates_near: fn(u32) -> Vec<Immediates>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl HintStage {
    pub fn new(table: &'static Table, immediates_near: fn(u32) -> Vec<Immediates>) -> Self {
        Self {
            table,
            queues: Default::default(),
            history: History::default(),
            followed: Sketch::default(),
            streaks: Sketch::default(),
            revisits: 0,
            immediates_near,
        }
    }

    /// Queues a new entry of the corpus. One with a new edge goes first, and is extended too.
    pub fn add_entry(&mut self, script: &Script, has_new_edge: bool, mutator: &mut Mutator, rng: &mut Rng) {
        if script.calls() > tuning::MOST_CALLS_FOR_HINTS {
            return;
        }
        let routine = &mut self.queues[Priority::Routine as usize];
        if has_new_edge {
            self.push(Priority::Urgent, tasks_for(script, 0, 0, mutator, rng));
        } else if routine.len() < tuning::MOST_TASKS {
            let work = Work::Waiting {
                script: script.clone(),
                first_step: 0,
                hints_per_log: HINTS_PER_LOG_IN_CHAIN,
            };
            routine.push_front(Task { depth: 0, work });
        }
    }

    /// Queues guesses from the constants in the code around `new_edges`, which `script` has reached.
    pub fn add_guesses(&mut self, script: &Script, new_edges: &[u32], mutator: &mut Mutator) {
        if new_edges.is_empty() || script.calls() > tuning::MOST_CALLS_FOR_HINTS {
            return;
        }
        let Some(mut guesser) = Guesser::new(self.table, script) else { return };
        for &edge in new_edges.iter().take(MOST_EDGES_READ) {
            for immediates in (self.immediates_near)(edge) {
                for token in guesser.add(&immediates) {
                    mutator.learn_token(&token);
                }
            }
        }
        self.push(Priority::Urgent, vec![Task { depth: 0, work: Work::Guessing(Box::new(guesser)) }]);
    }

    /// Queues an old entry, or a mutation of one, when nothing else is left to do.
    pub fn revisit(&mut self, script: &Script, mutator: &mut Mutator, rng: &mut Rng) {
        self.revisits += 1;
        if self.revisits.is_multiple_of(tuning::REVISITS_BETWEEN_FADES) {
            self.history.fade();
            self.followed.fade();
        }
        if script.calls() <= tuning::MOST_CALLS_FOR_HINTS {
            self.push(Priority::Routine, tasks_for(script, 0, 0, mutator, rng));
        }
    }

    fn push(&mut self, priority: Priority, tasks: Vec<Task>) {
        let queue = &mut self.queues[priority as usize];
        let excess = (queue.len() + tasks.len()).saturating_sub(tuning::MOST_TASKS);
        queue.drain(..excess);
        queue.extend(tasks);
    }

    /// The next experiment, unless no task is left.
    pub fn next(&mut self, mutator: &mut Mutator, rng: &mut Rng) -> Option<Experiment> {
        loop {
            let queue = self.queues.iter_mut().find(|queue| !queue.is_empty())?;
            let task = queue.back_mut()?;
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
                Work::Guessing(guesser) => {
                    if let Some(script) = guesser.next() {
                        return Some(Experiment { script, logging: None });
                    }
                }
                Work::Extending { script, extensions } => {
                    if let Some(extension) = extensions.pop() {
                        let mut script = script.clone();
                        let first_step = mutator.extend(&mut script, extension, rng.word());
                        let work =
                            Work::Waiting { script, first_step, hints_per_log: HINTS_PER_LOG_IN_CHAIN };
                        let depth = task.depth;
                        queue.push_back(Task { depth, work });
                        continue;
                    }
                }
            }
            queue.pop_back();
        }
    }

    /// Takes the outcome of the last experiment, which ran `script`. Returns whether that script has a longer
    /// streak of matches than any before it, and so is worth keeping.
    pub fn report(
        &mut self,
        script: &Script,
        run: Observed<'_>,
        mutator: &mut Mutator,
        rng: &mut Rng,
    ) -> bool {
        let running = self.queues.iter_mut().find_map(VecDeque::back_mut);
        let Some(Task { depth, work: Work::Searching(search) }) = running else { return false };
        let depth = depth.saturating_add(1);
        let was_starting = search.is_starting();
        let success = search.report(run.path, run.log, &mut self.history, rng);
        if was_starting {
            for token in search.tokens() {
                mutator.learn_token(&token);
            }
        }
        let Some(success) = success else { return false };
        if success.goal.is_constant {
            mutator.learn_constant(script, success.site);
        }
        if !AblationFlag::Chains.is_on() {
            return false;
        }
        let location = success.goal.location.0.into();
        let gain = success.streak.min(tuning::LONGEST_STREAK).saturating_sub(self.streaks.get(location));
        self.streaks.add(location, gain);
        let tasks = |mutator, rng| tasks_for(script, success.site.step, depth, mutator, rng);
        if gain > 0 {
            self.push(Priority::Urgent, tasks(mutator, rng));
        } else if !run.has_new_edge && self.may_follow(&success, depth) {
            // A program with a new edge comes back as an entry, once it has been minimized.
            self.push(Priority::Routine, tasks(mutator, rng));
        }
        gain > 0 && success.streak > 1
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

/// The search of `script` from `first_step` on, which goes first, and that of its extensions.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn tasks_for(
    script: &Script,
    first_step: usize,
    depth: u8,
    mutator: &mut Mutator,
    rng: &mut Rng,
) -> Vec<Task> {
    let extensions = mutator.extensions(script, rng.word());
    let hints_per_log = if depth == 0 { HINTS_PER_LOG } else { HINTS_PER_LOG_IN_CHAIN };
    vec![
        Task { depth, work: Work::Extending { script: script.clone(), extensions } },
        Task { depth, work: Work::Waiting { script: script.clone(), first_step, hints_per_log } },
    ]
}

/// What an experiment showed.
pub(super) struct Observed<'a> {
    pub path: u64,
    pub log: &'a ComparisonLog,
    pub has_new_edge: bool,
}
