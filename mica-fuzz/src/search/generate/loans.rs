//! Draws the life of a loan: it is made, used several times and finished, and then its issuer is looked at.
//!
//! Calls that are drawn one by one would seldom get that far, since nearly any call on the issuer ends the loan.

use super::builder::Builder;
use super::loops::draw_looped_call;
use crate::model::{AbstractType, Method, Mode, Style, limits};
use crate::program::{Step, Typed};
use crate::search::tuning::loans::{self as tuning, Ending};
use crate::search::tuning::sizes::{MEDIUM_MAX_LEN, SMALL_MAX_LEN};

/// Appends a call of method `index`, and the life of each loan that it makes or needs. Returns whether that worked.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_call_with_loans(builder: &mut Builder, index: usize) -> bool {
    let first_label = builder.next_label();
    let method = &builder.table.methods[index];
    if let Some(&kind) = method.lending.taken.first() {
        let kept: Vec<_> = builder.live_loans().filter(|loan| loan.kind == kind).collect();
        let mut loan = builder.rng().choose(&kept).copied();
        if loan.is_none() || !builder.rng().percent(tuning::USE_KEPT_LOAN) {
            builder.receivers.choose(&mut builder.values.rng);
            builder.push_supplier(kind);
            // The new loan gets its uses first, and then any method that finishes it.
            if consumes(method, kind) {
                follow_new_loans(builder, first_label);
                return builder.next_label() > first_label;
            }
            loan = builder.newest_loan(first_label..u16::MAX);
        }
        builder.focus_on(loan);
    }
    let pushed = builder.push_call(index);
    builder.focus_on(None);
    follow_new_loans(builder, first_label);
    pushed
}

/// Appends a call where a mutation inserts one, which may be in the middle of a loan.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_inserted_call(builder: &mut Builder) {
    let first_label = builder.next_label();
    if let Some(loan) = builder.newest_loan(0..u16::MAX)
        && builder.scope().loans().is_exclusive(loan.var)
        && builder.rng().percent(tuning::STAY_IN_LOAN)
        && push_use(builder, loan)
    {
        return follow_loans(builder, first_label, 1);
    }
    let index = builder.draw_method();
    push_call_with_loans(builder, index);
}

/// Uses and ends the loans that the steps from `first_label` on have made, and then perhaps looks at the issuer.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn follow_new_loans(builder: &mut Builder, first_label: u16) {
    if builder.newest_loan(first_label..u16::MAX).is_none() {
        return;
    }
    follow_loans(builder, first_label, 0);
    if builder.rng().percent(tuning::QUERY_AFTER_LOAN)
        && let Some(&query) = builder.values.rng.choose(&builder.roles.queries_with_arguments)
    {
        let first_label = builder.next_label();
        let step = builder.draw_call(query);
        builder.append(step);
        end_loans(builder, first_label);
    }
}

/// Perhaps ends the loans that were made for a loop, by the steps from `first_label` on.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn end_loans_after_fill(builder: &mut Builder, first_label: u16) {
    if builder.table.has_loans() && builder.rng().percent(tuning::FINISH_AFTER_FILL) {
        end_loans(builder, first_label);
    }
}

/// Ends the loans from `first_label` on, innermost first, and gives them no further uses.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn end_loans(builder: &mut Builder, first_label: u16) {
    follow_loans(builder, first_label, tuning::DEEPEST_USE);
}

/// Uses and ends each live loan from `first_label` on, innermost first. `depth` loans are being used around them.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn follow_loans(builder: &mut Builder, first_label: u16, depth: usize) {
    let mut end_label = u16::MAX;
    while let Some(loan) = builder.newest_loan(first_label..end_label) {
        end_label = loan.var.step;
        // The loans of one result take turns, in any order.
        let mut siblings = builder.loans_of_step(loan.var.step);
        let first = builder.rng().below(siblings.len());
        siblings.rotate_left(first);
        if depth < tuning::DEEPEST_USE {
            push_uses(builder, &siblings, depth);
        }
        for &sibling in &siblings {
            push_ending(builder, sibling, depth);
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_uses(builder: &mut Builder, loans: &[Typed], depth: usize) {
    let uses = builder.rng().pick(if depth == 0 { &tuning::USES[..] } else { &tuning::NESTED_USES[..] });
    for _ in 0..uses {
        let loan = builder.rng().pick(loans);
        if builder.steps.len() >= limits::STEPS / 2 || !builder.scope().is_live(loan.var) {
            return;
        }
        let first_label = builder.next_label();
        let is_shared = !builder.scope().loans().is_exclusive(loan.var);
        if is_shared && builder.rng().percent(tuning::CALL_BESIDE_SHARED) {
            let index = builder.draw_method();
            builder.push_call(index);
        } else if !push_use(builder, loan) {
            return;
        }
        follow_loans(builder, first_label, depth + 1);
    }
}

/// Appends a call or a loop that takes `loan` and leaves it alive. Returns whether that worked.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_use(builder: &mut Builder, loan: Typed) -> bool {
    let uses = |method: &Method| method.lending.taken.contains(&loan.kind) && !consumes(method, loan.kind);
    let Some(index) = draw_method_where(builder, uses) else { return false };
    let method = &builder.table.methods[index];
    let max_len = builder.values.max_len;
    let may_loop = max_len > SMALL_MAX_LEN && method.ownership.can_loop && !method.lending.lends();
    let step = if may_loop && builder.rng().percent(tuning::USE_IS_LOOP) {
        let iterations = builder.values.count(max_len.min(MEDIUM_MAX_LEN)).max(2);
        draw_looped_call(builder, index, iterations as u32, None)
    } else {
        builder.draw_call(index)
    };
    append_on(builder, step, loan)
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_ending(builder: &mut Builder, loan: Typed, depth: usize) {
    if !builder.scope().is_live(loan.var) {
        return;
    }
    let is_exclusive = builder.scope().loans().is_exclusive(loan.var);
    let endings = if is_exclusive { &tuning::EXCLUSIVE_ENDING } else { &tuning::SHARED_ENDING };
    let ending = builder.rng().weighted(endings);
    if ending == Ending::Keep {
        return;
    }
    // A method such as `and_modify` makes another loan, so near the limit only one that does not will do.
    let may_lend = depth < 2 * tuning::DEEPEST_USE;
    let finishes = |method: &Method| {
        consumes(method, loan.kind)
            && method.info.syntax.style != Style::Drop
            && (may_lend || !method.lending.lends())
    };
    let finisher = if ending == Ending::Finish { draw_method_where(builder, finishes) } else { None };
    let Some(index) = finisher.or(builder.table.drop_method(loan.kind)) else { return };
    let first_label = builder.next_label();
    let step = builder.draw_call(index);
    if append_on(builder, step, loan) && may_lend {
        follow_loans(builder, first_label, depth + 1);
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn append_on(builder: &mut Builder, step: Step, loan: Typed) -> bool {
    builder.focus_on(Some(loan));
    let appended = builder.append(step);
    builder.focus_on(None);
    appended
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_method_where(builder: &mut Builder, test: impl Fn(&Method) -> bool) -> Option<usize> {
    let methods = &builder.table.methods;
    builder.method_weights.draw_where(&mut builder.values.rng, |index| test(&methods[index]))
}

/// Whether `method` moves a value of type `kind`.
fn consumes(method: &Method, kind: AbstractType) -> bool {
    method
        .ownership
        .operands
        .iter()
        .flatten()
        .any(|operand| operand.kind == kind && operand.mode == Mode::Move)
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Builder {
    /// The newest live loan that a step with one of these labels has made.
    fn newest_loan(&self, labels: std::ops::Range<u16>) -> Option<Typed> {
        self.live_loans().rfind(|loan| labels.contains(&loan.var.step))
    }

    fn loans_of_step(&self, label: u16) -> Vec<Typed> {
        self.live_loans().filter(|loan| loan.var.step == label).collect()
    }

    fn live_loans(&self) -> impl DoubleEndedIterator<Item = Typed> {
        self.scope().live().filter(|value| self.table.info.is_borrowed(value.kind))
    }
}
