//! Feedback: decides which of the counters that a run has set are new.
//!
//! A counter says how often an edge was taken, summed over all the calls and both sides. In a program of a few calls
//! that count describes an argument, as it does for a byte fuzzer, so each of AFL's ranges of counts is a feature. In
//! a long program it mostly describes the program's length, so only a count in a higher range than before is new.
//!
//! As in Zest, an edge is new once more when an input that is accepted first takes it. A parser often checks its
//! fields at the end, so the first input to reach an edge is seldom one that gets through.

use crate::program::Script;
use crate::search::mix;

/// A program of at most this many calls is short, if no method is called twice.
const SHORT_PROGRAM: usize = 4;

/// A counter that a run has set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hit {
    pub counter: u32,
    pub count: u8,
}

/// A counter with a range of counts that no earlier run has had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Feature {
    counter: u32,
    /// The bit of the range.
    range: u8,
    /// Whether no earlier run has set the counter at all, or no earlier one whose input was accepted.
    pub is_new_edge: bool,
    /// If the input must be accepted too, this is the counter that says so.
    acceptance: Option<u32>,
}

impl Feature {
    /// Whether `hits`, which are in the order of their counters, reach the feature's range.
    pub fn is_in(&self, hits: &[Hit]) -> bool {
        if self.acceptance.is_some_and(|counter| !ends_with(hits, counter)) {
            return false;
        }
        let found = hits.binary_search_by_key(&self.counter, |hit| hit.counter);
        found.is_ok_and(|at| RANGES[usize::from(hits[at].count)] >= self.range)
    }
}

/// For each count, a bit for its range: 1, 2, 3, 4 to 7, 8 to 15, 16 to 31, 32 to 127, or more.
static RANGES: [u8; 256] = {
    let mut ranges = [0; 256];
    let mut count = 1;
    while count < 256 {
        ranges[count] = match count {
            1..=3 => 1 << (count - 1),
            4..=31 => 2 << count.ilog2(),
            32..=127 => 64,
            _ => 128,
        };
        count += 1;
    }
    ranges
};

/// The ranges that have been seen of one counter, as bits.
#[derive(Clone, Copy, Default)]
struct Seen {
    in_short_programs: u8,
    in_any_program: u8,
    with_valid_input: bool,
}

/// All the coverage so far.
pub(super) struct Feedback {
    seen: Vec<Seen>,
    /// Whether one call can affect the next. If none can, the counts of a long program say nothing.
    pub is_stateful: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Feedback {
    pub fn new(counters: usize, is_stateful: bool) -> Self {
        Self { seen: vec![Seen::default(); counters], is_stateful }
    }

    /// The features of a run of `script` that are new. From now on they count as seen.
    pub fn claim(&mut self, script: &Script, hits: &[Hit]) -> Vec<Feature> {
        let is_short = is_short(script);
        let mut features = Vec::new();
        for hit in hits {
            let seen = &mut self.seen[hit.counter as usize];
            let range = RANGES[usize::from(hit.count)];
            let known = if is_short { seen.in_short_programs } else { seen.in_any_program };
            if known & range != 0 || (known != 0 && !is_short && !self.is_stateful) {
                continue;
            }
            features.push(Feature {
                counter: hit.counter,
                range,
                is_new_edge: seen.in_any_program == 0,
                acceptance: None,
            });
            seen.in_any_program |= range | (range - 1);
            if is_short {
                seen.in_short_programs |= range;
            }
        }
        features
    }

    /// Whether the edges that only `script` takes can be those of the code under test. If no call affects another,
    /// a short program takes any of those, and an edge that needs a long one is in the code that the macros generate.
    pub fn is_telling(&self, script: &Script) -> bool {
        self.is_stateful || is_short(script)
    }

    /// If the run's last step accepted its input, adds the edges that no such run has taken before.
    pub fn claim_for_valid_input(&mut self, hits: &[Hit], features: &mut Vec<Feature>) {
        let acceptance = self.seen.len() as u32 - 1;
        if !ends_with(hits, acceptance) {
            return;
        }
        for hit in hits {
            if !std::mem::replace(&mut self.seen[hit.counter as usize].with_valid_input, true) {
                features.push(Feature {
                    counter: hit.counter,
                    range: 1,
                    is_new_edge: true,
                    acceptance: Some(acceptance),
                });
            }
        }
    }
}

#[inline(always)]
fn ends_with(hits: &[Hit], counter: u32) -> bool {
    hits.last().is_some_and(|hit| hit.counter == counter)
}

#[inline(always)]
fn is_short(script: &Script) -> bool {
    let steps = &script.steps;
    let is_first_call = |at: usize| {
        steps[at].iterations == 1 && steps[..at].iter().all(|earlier| earlier.method != steps[at].method)
    };
    steps.len() <= SHORT_PROGRAM && (0..steps.len()).all(is_first_call)
}

/// The counters of those `features` that are new edges.
pub(super) fn new_edges(features: &[Feature]) -> Vec<u32> {
    features.iter().filter(|feature| feature.is_new_edge).map(|feature| feature.counter).collect()
}

/// A hash of the edges that a run took, and of the ranges of their counts.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn path(hits: &[Hit]) -> u64 {
    let mut path = 0u64;
    for hit in hits {
        path = path.wrapping_add(mix(hit.counter.into(), RANGES[usize::from(hit.count)].into()));
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Step;

    /// Whether a count is new, in a program of this many calls.
    fn is_new(feedback: &mut Feedback, calls: u32, count: u8) -> bool {
        let script = Script::new(vec![Step { iterations: calls, ..Step::new(0, 0, Vec::new()) }], false);
        !feedback.claim(&script, &[Hit { counter: 0, count }]).is_empty()
    }

    #[test]
    fn an_old_edge_is_new_once_more_with_an_input_that_is_accepted() {
        let mut feedback = Feedback::new(2, false);
        let [edge, accepted] = [0, 1].map(|counter| Hit { counter, count: 1 });
        let mut features = Vec::new();
        feedback.claim_for_valid_input(&[edge], &mut features);
        assert_eq!(features, []);
        for _ in 0..2 {
            feedback.claim_for_valid_input(&[edge, accepted], &mut features);
        }
        assert_eq!(features.len(), 2);
        assert!(features[0].is_in(&[edge, accepted]) && !features[0].is_in(&[edge]));
    }

    #[test]
    fn in_long_programs_only_a_higher_range_is_new() {
        let mut feedback = Feedback::new(1, true);
        let news = [9, 15, 2, 16, 255, 40].map(|count| is_new(&mut feedback, 50, count));
        assert_eq!(news, [true, false, false, true, true, false]);
    }

    #[test]
    fn in_short_programs_each_range_is_new_once_whatever_long_ones_have_had() {
        let mut feedback = Feedback::new(1, true);
        assert!(is_new(&mut feedback, 50, 255));
        let news = [9, 15, 2, 3, 2].map(|count| is_new(&mut feedback, 1, count));
        assert_eq!(news, [true, false, true, true, false]);
    }
}
