//! Draws surveys: programs whose answers show what each method does.
//!
//! A survey first asks some queries of a new value. Then come its episodes, which look like this:
//!
//! ```text
//! a.insert(3, 9);                      // The setup gives the subject something to work on.
//! a.get(3); a.get(3);                  // The witness shows whether it answers the same by itself.
//! a.remove(3); a.remove(3);            // So does the subject.
//! a.get(3); a.get(3);                  // The witness shows what the subject has done.
//! a.remove(3); a.get(3);               // It also shows whether the subject does that each time.
//! ```

use super::builder::Builder;
use crate::model::{AbstractType, Data, Form, Method, Var};
use crate::program::{Script, Step, repair};
use crate::search::tuning::inference as tuning;

/// One look at what a method does. Its methods are given by their positions in the table.
pub struct Episode {
    pub question: Question,
    pub setup: Option<usize>,
    pub witness: usize,
    /// How often the witness is called before the subject. It is at least twice.
    pub witness_calls: usize,
    pub subject: usize,
    /// How often the subject is called in a row.
    pub subject_calls: usize,
}

/// What an episode asks about its subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// Whether it changes an operand that it shares.
    Mutation,
    /// What it does to the size of a value.
    Trend,
}

/// A survey that calls each of `first_queries` on a new value, and then has `episodes`.
pub fn draw_survey(
    builder: &mut Builder,
    seed: u64,
    first_queries: &[usize],
    episodes: &[Episode],
) -> Script {
    builder.reset_for_opening(seed);
    // The calls of one episode are given the same key, and any other should be new.
    builder.values.swarm.reuse = 0;
    builder.values.swarm.spread = tuning::SPREAD;
    builder.push_supplier(AbstractType::SELF);
    let receiver = builder.receivers.current();
    let mut survey = Survey { builder, receiver, key: None, handles: Vec::new() };
    for &query in first_queries {
        survey.change_key();
        survey.push_call(query, Version::Kept);
    }
    for episode in episodes {
        survey.push_episode(episode);
    }
    let mut script = Script::new(std::mem::take(&mut builder.steps), false);
    script.mutators = builder.roles.behaviour.mutators.clone();
    repair(builder.table, &mut script);
    script
}

/// What becomes of an operand when a call returns a new version of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Kept,
    Replaced,
}

struct Survey<'a> {
    builder: &'a mut Builder,
    receiver: Option<Var>,
    /// The first concrete argument of the episode's calls.
    key: Option<Data>,
    /// The episode's operands other than the receiver.
    handles: Vec<(AbstractType, Var)>,
}

impl Survey<'_> {
    fn push_episode(&mut self, episode: &Episode) {
        if let Some(setup) = episode.setup {
            for chance in [tuning::SETUP_WITH_OTHER_KEY, tuning::SETUP_WITH_SAME_KEY] {
                self.change_key();
                if self.builder.rng().percent(chance) {
                    self.push_call(setup, Version::Replaced);
                }
            }
        } else {
            self.change_key();
        }
        let Some(witness) = self.push_call(episode.witness, Version::Kept) else { return };
        self.repeat(&witness, episode.witness_calls - 1);

        let version = if episode.question == Question::Trend { Version::Replaced } else { Version::Kept };
        let Some(subject) = self.push_call(episode.subject, version) else { return };
        self.repeat(&subject, episode.subject_calls - 1);
        self.repeat(&witness, 2);
        if episode.question == Question::Trend {
            self.repeat(&subject, 1);
            self.repeat(&witness, 1);
        }
    }

    fn change_key(&mut self) {
        self.key = None;
        self.handles.clear();
    }

    /// Appends a call of method `index` with the episode's key and operands, and returns a copy of it.
    fn push_call(&mut self, index: usize, version: Version) -> Option<Step> {
        let method = &self.builder.table.methods[index];
        let mut step = self.builder.draw_call(index);
        step.in_place = version == Version::Replaced && method.ownership.replaceable_operand.is_some();
        self.share_key(method, &mut step);
        self.builder.receivers.pin(self.receiver.as_slice());
        if !self.builder.append(step) {
            return None;
        }
        let mut step = self.builder.steps.pop()?;
        self.share_handles(method, &mut step);
        self.builder.steps.push(step.clone());
        Some(step)
    }

    fn share_key(&mut self, method: &Method, step: &mut Step) {
        let mut inputs = method.shapes().zip(&mut step.args).take(method.input_count);
        let Some((shape, arg)) = inputs.find(|(shape, _)| !shape.holds_operand()) else { return };
        let is_size = matches!(shape.form, Form::Int(int) if int.allocates);
        match &self.key {
            Some(key) if shape.admits(key) && !is_size => *arg = key.clone(),
            Some(_) => {}
            None => self.key = Some(arg.clone()),
        }
    }

    /// Gives `step` the handles that the episode has made or used, and notes its own. `repair` checks that they fit.
    fn share_handles(&mut self, method: &Method, step: &mut Step) {
        let earlier = self.handles.len();
        for (arg, operand) in step.args.iter_mut().zip(&method.ownership.operands) {
            let Some(operand) = operand.filter(|operand| operand.kind != AbstractType::SELF) else {
                continue;
            };
            match self.handles[..earlier].iter().find(|(kind, _)| *kind == operand.kind) {
                Some(&(_, handle)) => *arg = Data::Var(handle),
                None => self.handles.push((operand.kind, arg.var())),
            }
        }
        if step.defines() {
            let slots = method.result.slots.iter().enumerate();
            self.handles.extend(slots.map(|(slot, &kind)| (kind, step.result_var(slot))));
        }
    }

    fn repeat(&mut self, step: &Step, times: usize) {
        let copy = Step { label: Step::FRESH, ..step.clone() };
        self.builder.steps.extend(std::iter::repeat_n(copy, times));
    }
}
