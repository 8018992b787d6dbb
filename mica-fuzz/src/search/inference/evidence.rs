//! What surveys have shown, and what follows from it.
//!
//! Nothing here relies on how a survey was drawn: it reads the calls that were made. Conclusions are drawn anew
//! from all the evidence, since a witness may later turn out to have changed the value itself.

use std::collections::BTreeMap;

use super::answer::Answer;
use crate::model::{Method, Mode, Table, View};
use crate::program::{Script, Step};
use crate::search::behaviour::{Trend, returns_data};
use crate::search::tuning::inference as tuning;

pub(super) struct Evidence {
    table: &'static Table,
    /// One for each method.
    records: Vec<Record>,
    /// What each witness has said of each subject, by the subject and then the witness.
    testimonies: BTreeMap<(usize, usize), Testimony>,
}

/// What one method's own answers have shown.
#[derive(Clone, Default)]
struct Record {
    /// Whether its answer has changed when it was repeated at once.
    varies: bool,
    /// Whether such a repeat has answered something after nothing.
    refills: bool,
    /// How often such a repeat has answered nothing after something.
    runs_dry: u32,
    /// How much more often it has answered nothing than something, when it was asked of a new value.
    lead_of_nothing: i32,
    /// Whether another method has changed the amount in its answer.
    responds: bool,
}

/// What a witness has said before and after the calls of a subject.
#[derive(Default)]
struct Testimony {
    /// Whether its answer has changed in a way that only a shared operand of the subject explains.
    saw_mutation: bool,
    /// The same, where the answer had been nothing.
    saw_mutation_from_nothing: bool,
    sizes: SizeChanges,
}

#[derive(Default)]
struct SizeChanges {
    grew: u32,
    shrank: u32,
    /// The value grew again, or shrank again, when the same call was made once more.
    grew_again: bool,
    shrank_again: bool,
    /// A change has left something in the value.
    left_something: bool,
}

/// One call that was made once, or several times in a row.
struct Streak<'a> {
    step: &'a Step,
    /// The answer of each call.
    answers: Vec<Option<Answer>>,
    /// Whether every call returned.
    returned: bool,
}

/// Why a method is taken for a mutator.
#[derive(Clone, Copy)]
pub(super) enum Proof {
    /// Its own answer changed when it was repeated.
    OwnAnswer,
    /// The answer of this method changed after it.
    Witness(usize),
}

impl Evidence {
    pub fn new(table: &'static Table) -> Self {
        Self { table, records: vec![Record::default(); table.methods.len()], testimonies: BTreeMap::new() }
    }

    /// Takes in a survey, with what each side printed at each step.
    pub fn add(&mut self, survey: &Script, printed: &[[Option<String>; 2]]) {
        let streaks = streaks(self.table, survey, printed);
        for streak in streaks.iter().take_while(|streak| streak.answers.len() == 1) {
            if let Some(answer) = streak.answers[0] {
                self.records[streak.step.method].lead_of_nothing += if answer.is_nothing() { 1 } else { -1 };
            }
        }
        for streak in &streaks {
            self.add_repeats(streak);
        }
        for (at, window) in streaks.windows(3).enumerate() {
            let [before, subject, after] = window else { continue };
            if subject.returned && is_same_call(before.step, after.step) {
                let is_again = at > 0 && is_same_call(streaks[at - 1].step, subject.step);
                self.add_testimony(before, subject.step, after, is_again);
            }
        }
    }

    fn add_repeats(&mut self, streak: &Streak<'_>) {
        let record = &mut self.records[streak.step.method];
        for pair in streak.answers.windows(2) {
            let [Some(first), Some(second)] = *pair else { continue };
            // A call in place is repeated on another value, so its answer may change with no mutation.
            record.varies |= first != second && !streak.step.in_place;
            record.refills |= first.is_nothing() && !second.is_nothing();
            record.runs_dry += u32::from(!first.is_nothing() && second.is_nothing());
        }
    }

    /// `is_again` says that the same call of the subject came just before the witness's `earlier` calls too.
    fn add_testimony(&mut self, earlier: &Streak<'_>, subject: &Step, later: &Streak<'_>, is_again: bool) {
        let [.., Some(first), Some(before)] = earlier.answers[..] else { return };
        let Some(after) = later.answers[0] else { return };
        if first != before || before == after {
            return;
        }
        let witness = earlier.step;
        let testimony = self.testimonies.entry((subject.method, witness.method)).or_default();
        if !may_change_openly(&self.table.methods[subject.method], subject, witness) {
            testimony.saw_mutation = true;
            testimony.saw_mutation_from_nothing |= before.is_nothing();
        }

        // A query with an argument is about one item, of which only the presence says anything of the size.
        let most = if self.table.methods[witness.method].input_count > 1 { 1 } else { u64::MAX };
        let sizes = &mut testimony.sizes;
        sizes.left_something |= !after.is_nothing();
        match after.amount.min(most).cmp(&before.amount.min(most)) {
            std::cmp::Ordering::Equal => return,
            std::cmp::Ordering::Greater => {
                sizes.grew += 1;
                sizes.grew_again |= is_again;
            }
            std::cmp::Ordering::Less => {
                sizes.shrank += 1;
                sizes.shrank_again |= is_again;
            }
        }
        self.records[witness.method].responds = true;
    }

    /// What shows that the method at `index` changes an operand that it shares, if anything does.
    pub fn proof_of_mutation(&self, index: usize) -> Option<Proof> {
        let method = &self.table.methods[index];
        if !method.shares_operand() {
            return None;
        }
        if self.records[index].varies && !method.ownership.mutates {
            return Some(Proof::OwnAnswer);
        }
        // A witness such as `pop` answers differently by itself. But once it has run dry, only a change refills it.
        let is_credible = |witness: usize, testimony: &Testimony| {
            if self.is_steady(witness) {
                testimony.saw_mutation
            } else {
                testimony.saw_mutation_from_nothing && !self.records[witness].refills
            }
        };
        let (witness, _) = self.about(index).find(|&(witness, testimony)| is_credible(witness, testimony))?;
        Some(Proof::Witness(witness))
    }

    pub fn trend(&self, index: usize) -> Trend {
        let method = &self.table.methods[index];
        let sizes = self.size_changes(index);
        if sizes.shrank == 0 || sizes.shrank < tuning::SHRINKING_MAJORITY * sizes.grew {
            return match sizes.grew {
                0 => Trend::Unknown,
                _ if sizes.grew_again => Trend::PilesUp,
                _ => Trend::Grows,
            };
        }
        if method.input_count > 1 || sizes.shrank_again {
            Trend::Shrinks
        } else if sizes.left_something {
            // A method such as `dedup` shrinks a value once, so no loop of it drains anything.
            Trend::Unknown
        } else {
            Trend::Empties
        }
    }

    pub fn has_clear_trend(&self, index: usize) -> bool {
        let sizes = self.size_changes(index);
        sizes.grew + sizes.shrank >= tuning::CLEAR_TREND && self.trend(index) != Trend::Unknown
    }

    /// The changes of size that all reliable witnesses have seen of the method at `index`.
    fn size_changes(&self, index: usize) -> SizeChanges {
        let mut all = SizeChanges::default();
        for (witness, Testimony { sizes, .. }) in self.about(index) {
            if self.counts_from_nothing(witness) && self.is_steady(witness) {
                all.grew += sizes.grew;
                all.shrank += sizes.shrank;
                all.grew_again |= sizes.grew_again;
                all.shrank_again |= sizes.shrank_again;
                all.left_something |= sizes.left_something;
            } else if self.counts_from_nothing(witness) {
                all.grew += sizes.grew;
            }
        }
        // A method that finds nothing in a new value, and nothing where it has just found something, takes it out.
        if self.counts_from_nothing(index) {
            all.shrank += self.records[index].runs_dry;
        }
        all
    }

    fn about(&self, subject: usize) -> impl Iterator<Item = (usize, &Testimony)> {
        let testimonies = self.testimonies.range((subject, 0)..(subject + 1, 0));
        testimonies.map(|(&(_, witness), testimony)| (witness, testimony))
    }

    /// Whether the method has always answered the same when it was repeated, and cannot be expected not to.
    pub fn is_steady(&self, index: usize) -> bool {
        !self.records[index].varies && !self.table.methods[index].ownership.mutates
    }

    /// Whether more in the method's answer means more in the value. That holds of `len`, and not of `is_empty`.
    fn counts_from_nothing(&self, index: usize) -> bool {
        self.records[index].lead_of_nothing > 0 && !self.records[index].refills
    }

    /// Whether the method's answer has been seen to follow the size of a value.
    pub fn measures(&self, index: usize) -> bool {
        self.counts_from_nothing(index) && self.records[index].responds
    }

    /// Whether repeated calls of the method come to answer nothing and stay so, as those of `pop` do.
    pub fn drains(&self, index: usize) -> bool {
        !self.is_steady(index) && self.counts_from_nothing(index)
    }

    pub fn knows_answer_of_new_value(&self, index: usize) -> bool {
        self.records[index].lead_of_nothing.unsigned_abs() >= tuning::CLEAR_LEAD
    }
}

/// Whether the results of `method` can be compared with one another. The user's own comparison may allow any change.
pub(super) fn gives_answers(method: &Method) -> bool {
    returns_data(method) && method.info.view.compares() && !matches!(method.info.view, View::Custom { .. })
}

fn streaks<'a>(table: &Table, survey: &'a Script, printed: &[[Option<String>; 2]]) -> Vec<Streak<'a>> {
    let mut streaks: Vec<Streak<'a>> = Vec::new();
    for (step, printed) in survey.steps.iter().zip(printed) {
        let answer = if gives_answers(&table.methods[step.method]) { Answer::of(printed) } else { None };
        let returned = printed[0].is_some();
        match streaks.last_mut() {
            Some(streak) if is_same_call(streak.step, step) => {
                streak.answers.push(answer);
                streak.returned &= returned;
            }
            _ => streaks.push(Streak { step, answers: vec![answer], returned }),
        }
    }
    streaks
}

fn is_same_call(one: &Step, other: &Step) -> bool {
    one.method == other.method && one.args == other.args && one.in_place == other.in_place
}

/// Whether the types allow `subject`, a call of `method`, to change an operand of `witness`.
fn may_change_openly(method: &Method, subject: &Step, witness: &Step) -> bool {
    let mut may_change = subject.in_place;
    method.each_operand(&subject.args, |var, operand| {
        may_change |= operand.mode == Mode::Unique && witness.operands().contains(&var);
    });
    may_change
}
