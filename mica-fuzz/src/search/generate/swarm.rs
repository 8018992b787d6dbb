//! The swarm configuration: the habits that one program draws at its start and keeps throughout.

use crate::config::AblationFlag;
use crate::search::rng::{Percent, Rng};
use crate::search::tuning::sizes::SMALL_MAX_LEN;
use crate::search::tuning::swarm::{self, Alphabet, opening};

/// How one program draws its calls. Each field is explained at its constant in [`swarm`].
#[derive(Default)]
pub struct CallSwarm {
    pub receivers: usize,
    pub keep_receiver: Percent,
    pub query_after_change: Percent,
    pub mirror_change: Percent,
    pub in_place: Percent,
    pub from_result: Percent,
    pub text_from_result: Percent,
    pub from_choice: Percent,
    pub subset_of_methods: bool,
}

/// How one program draws its arguments. Each field is explained at its constant in [`swarm`].
#[derive(Default)]
pub struct ValueSwarm {
    pub reuse: Percent,
    pub payloads: bool,
    pub small_number: Percent,
    pub negative: Percent,
    pub spread: usize,
    pub alphabet: Alphabet,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl CallSwarm {
    /// `can_combine` says whether some method takes two values.
    pub fn draw(rng: &mut Rng, can_combine: bool, max_len: usize) -> Self {
        let receivers =
            rng.pick(if can_combine { &swarm::RECEIVERS_WHEN_COMBINING } else { &swarm::RECEIVERS });
        let keep_receiver = rng.pick(&swarm::KEEP_RECEIVER);
        let query_after_change = rng.pick(&swarm::QUERY_AFTER_CHANGE);
        let mirror_change = if can_combine && receivers > 1 { rng.pick(&swarm::MIRROR_CHANGE) } else { 0 };
        let in_place = rng.pick(&swarm::IN_PLACE);
        let mut from_result = rng.pick(&swarm::FROM_RESULT);
        if !AblationFlag::Results.is_on() {
            from_result = 0;
        } else if max_len > SMALL_MAX_LEN {
            from_result += swarm::FROM_RESULT_WHEN_LARGE;
        }
        let subset_of_methods = rng.percent(swarm::SUBSET_OF_METHODS) && AblationFlag::Swarm.is_on();
        Self {
            receivers,
            keep_receiver,
            query_after_change,
            mirror_change,
            in_place,
            from_result,
            text_from_result: 0,
            from_choice: 0,
            subset_of_methods,
        }
    }

    /// Lets calls take texts from results. It is for a signature that both returns and takes texts.
    pub fn allow_texts_from_results(&mut self, rng: &mut Rng) {
        if AblationFlag::Results.is_on() {
            self.text_from_result = rng.pick(&swarm::TEXT_FROM_RESULT);
        }
    }

    /// Lets calls take the numbers that the candidate chose. It is for a signature that has such results.
    pub fn allow_chosen_numbers(&mut self, rng: &mut Rng) {
        if AblationFlag::Results.is_on() {
            self.from_choice = rng.pick(&swarm::FROM_CHOICE);
        }
    }

    pub fn adapt_to_opening(&mut self, probe_count: usize, can_combine: bool) {
        let lacks_probes = probe_count < opening::ENOUGH_PROBES;
        self.receivers = if can_combine { opening::RECEIVERS_WHEN_COMBINING } else { 1 };
        self.keep_receiver = opening::KEEP_RECEIVER;
        self.query_after_change = if lacks_probes { opening::QUERY_AFTER_CHANGE } else { 0 };
        self.mirror_change = 0;
        self.subset_of_methods = false;
    }

    /// Whether a change may be followed by calls that belong to it.
    #[inline(always)]
    pub fn follows_changes(&self) -> bool {
        self.query_after_change + self.mirror_change > 0
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl ValueSwarm {
    pub fn draw(rng: &mut Rng) -> Self {
        Self {
            reuse: if AblationFlag::Reuse.is_on() { rng.pick(&swarm::REUSE) } else { 0 },
            payloads: rng.percent(swarm::PAYLOADS),
            small_number: rng.pick(&swarm::SMALL_NUMBER),
            negative: rng.pick(&swarm::NEGATIVE),
            spread: rng.pick(&swarm::SPREAD),
            alphabet: rng.pick(&swarm::ALPHABETS),
        }
    }

    /// Keeps to a few keys, so that they meet often, and to payloads that differ.
    pub fn adapt_to_opening(&mut self) {
        self.reuse = self.reuse.min(opening::REUSE_AT_MOST);
        self.payloads = true;
        self.small_number = opening::SMALL_NUMBER;
        self.spread = opening::SPREAD;
    }
}
