//! Finds out by observation which methods are mutators, and which make a value grow or shrink.
//!
//! [`Inference`] hands out a few surveys at fixed points of a search, and is told what their calls returned.

mod answer;
mod evidence;
mod plan;

use std::collections::BTreeMap;

use self::evidence::{Evidence, Proof};
use self::plan::Plan;
use super::behaviour::{Behaviour, is_mutator_by_header};
use super::generate::{Generator, draw_survey};
use super::rng::Rng;
use super::tuning::inference::ROUNDS;
use crate::model::{Purity, Table};
use crate::program::Script;

pub(crate) struct Inference {
    table: &'static Table,
    evidence: Evidence,
    behaviour: Behaviour,
    /// The position in [`ROUNDS`] of the first round that has not begun.
    next_round: usize,
    /// What is left of the round that has begun.
    plan: Option<Plan>,
}

impl Inference {
    pub fn new(table: &'static Table) -> Self {
        let behaviour = Behaviour::of_headers(table);
        Self { table, evidence: Evidence::new(table), behaviour, next_round: 0, plan: None }
    }

    /// What has been concluded so far.
    pub fn behaviour(&self) -> &Behaviour {
        &self.behaviour
    }

    /// Whether [`next_survey`](Self::next_survey) may have one, when this many ordinary programs have run.
    #[inline(always)]
    pub fn is_due(&self, programs: u64) -> bool {
        self.plan.is_some() || (self.next_round < ROUNDS.len() && ROUNDS[self.next_round].after <= programs)
    }

    /// The next survey of the round that is due, unless that has ended. Pass its results to [`learn`](Self::learn).
    pub fn next_survey(&mut self, generator: &mut Generator, seed: u64) -> Option<Script> {
        if self.plan.is_none() {
            self.plan = Some(Plan::new(self.table, *ROUNDS.get(self.next_round)?));
            self.next_round += 1;
        }
        let mut rng = Rng::new(seed);
        let Some(outline) = self.plan.as_mut()?.next(&self.evidence, &self.behaviour, &mut rng) else {
            self.plan = None;
            return None;
        };
        Some(draw_survey(&mut generator.builder, rng.word(), &outline.first_queries, &outline.episodes))
    }

    /// Takes in a survey, with what each side printed at each of its steps.
    pub fn learn(&mut self, survey: &Script, printed: &[[Option<String>; 2]]) {
        self.evidence.add(survey, printed);
        let methods = 0..self.table.methods.len();
        let mutators = methods.clone().filter(|&index| self.is_mutator(index)).collect();
        // A new mutator can set the scene for others. And a survey whose constructor failed has shown nothing.
        let had_value = survey
            .steps
            .iter()
            .zip(printed)
            .any(|(step, printed)| printed[0].is_some() && !step.operands().is_empty());
        if let Some(plan) = &mut self.plan
            && (mutators != self.behaviour.mutators || !had_value)
        {
            plan.ask_again_about_mutation();
        }
        self.behaviour =
            Behaviour { mutators, trends: methods.map(|index| self.evidence.trend(index)).collect() };
    }

    fn is_mutator(&self, index: usize) -> bool {
        let method = &self.table.methods[index];
        let is_open = method.info.purity == Purity::Inferred && !method.info.invariant;
        is_mutator_by_header(method) || (is_open && self.evidence.proof_of_mutation(index).is_some())
    }

    /// A warning for each method that is marked `pure`, and is not, by its position in the table.
    pub fn warnings(&self) -> BTreeMap<usize, String> {
        let mut warnings = BTreeMap::new();
        for (index, method) in self.table.methods.iter().enumerate() {
            if method.info.purity != Purity::Pure {
                continue;
            }
            let reason = match self.evidence.proof_of_mutation(index) {
                Some(Proof::OwnAnswer) => "the same call twice in a row gave two results".to_owned(),
                Some(Proof::Witness(witness)) => {
                    format!("a call of it changed the result of `{}`", self.table.methods[witness].info.name)
                }
                None if method.ownership.mutates && !method.shares_operand() => "it takes `&mut`".to_owned(),
                None => continue,
            };
            let name = format!("{}::{}", self.table.info.name, method.info.name);
            warnings.insert(index, format!(
                "`{name}` is marked `pure`, but {reason}: remove the attribute, or bugs that need its effect may be missed"
            ));
        }
        warnings
    }
}
