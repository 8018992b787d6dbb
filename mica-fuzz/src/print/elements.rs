//! Writes what is particular to tracked elements: a call with a fault, the headline of a misuse, and its test.

use super::context::Context;
use super::headline::is_to_blame;
use super::listing::Listing;
use super::regression::Writer;
use super::strides::Counter;
use crate::exec::elements::{Misuse, Moment};
use crate::exec::{Disagreement, Finding};
use crate::model::{Cause, Fault, Paths, Side, View};
use crate::syntax::{Block, Expr, Pattern, Statement, turbofish};

/// `catch_unwind` of `body`, in which the panic of `fault` is injected if it has one.
pub(super) fn caught(fault: Option<Fault>, mut body: Vec<Statement>, paths: &dyn Paths) -> Expr {
    if let Some(Fault { cause: Cause::Panic(callback), number, .. }) = fault {
        let trap = paths.callback(callback).method("panic_at", [Expr::int(number.into())]);
        body.insert(0, Statement::bind(Pattern::name("_trap"), trap));
    }
    let closure = Expr::closure([], Expr::Block(Block::lines(body)));
    Expr::call("std::panic::catch_unwind", [Expr::call("std::panic::AssertUnwindSafe", [closure])])
}

/// `callee` is the last call. After a fault it only happens to meet the damage, so it is not named.
pub(super) fn headline(finding: &Finding, misuse: Misuse, callee: &str, culprit: &str) -> String {
    let fate = match misuse {
        Misuse::DroppedTwice => "is dropped twice",
        Misuse::UsedAfterDrop => "is used after its drop",
        Misuse::NeverMade => "that was never made is read",
        Misuse::Leaked => "is never dropped",
    };
    if finding.failing_method().is_none() || finding.script.first_fault().is_some() {
        format!("An element {fate} in {culprit}")
    } else {
        format!("An element {fate} in {callee} of {culprit}")
    }
}

/// The end of a headline, which names the fault that came first, if one did.
pub(super) fn fault_clause(context: &Context, finding: &Finding) -> String {
    let Some((step, fault)) = finding.script.first_fault() else { return String::new() };
    let method = context.method_name(step.method);
    match fault.cause {
        Cause::Panic(_) | Cause::OwnPanic => format!(", after a panic in `{method}`"),
        Cause::Forget => format!(", after the result of `{method}` is forgotten"),
        Cause::Lie => format!(", after an untrue size hint in `{method}`"),
    }
}

impl Writer<'_> {
    pub fn needs_audit(&self) -> bool {
        matches!(self.finding.difference.about, Disagreement::Element(..))
            || self.finding.script.first_fault().is_some()
    }

    /// Runs the program on the side that is to blame, and checks what became of its elements.
    pub fn run_audited(&self) -> Vec<Statement> {
        let listing = self.listing(&self.own.implementor);
        let moment = match self.finding.difference.about {
            Disagreement::Element(_, moment) => moment,
            _ => Moment::Drop,
        };
        let steps = if moment == Moment::Drop || self.last_step().fault.is_some() {
            listing.all_steps()
        } else {
            [listing.steps_before_last(), self.misusing_call(&listing, moment)].concat()
        };

        let fault = self.finding.script.first_fault().map(|(_, fault)| fault);
        let allows_leaks = fault.is_some() || moment == Moment::PanickingCall;
        let audit = if allows_leaks { "mica_fuzz::audit_allowing_leaks" } else { "mica_fuzz::audit" };
        let ty = self.names.side(self.context.origin, self.audited_side(fault) as usize);
        let run = Expr::path(turbofish(&self.own.run, &[ty]));
        vec![self.run_function_of(steps), Statement::Expr(Expr::call(self.names.path(audit), [run]))]
    }

    /// A crash blames no side, so its test runs the one that the fault is for.
    fn audited_side(&self, fault: Option<Fault>) -> Side {
        let outcomes = &self.finding.difference.outcomes;
        let mut sides = self.context.sides().iter().copied();
        let blamed = sides.find(|&side| is_to_blame(&outcomes[side as usize]));
        let faulted = fault.map(|fault| fault.side).filter(|_| self.context.paired);
        blamed.or(faulted).unwrap_or(Side::Reference)
    }

    /// The last call. Mica has read every element of its result, so the test must do so too.
    fn misusing_call(&self, listing: &Listing<'_>, moment: Moment) -> Vec<Statement> {
        let counter = Counter::new(1);
        let last = listing.step(self.last_step(), &counter);
        let info = &self.last_method().info;
        let is_printable =
            info.view.compares() && !info.invariant && !matches!(info.view, View::Custom { .. });
        let call = if is_printable {
            Statement::discard(last.comparable().debug_formatted())
        } else {
            last.statement_without_variables()
        };
        match moment {
            Moment::PanickingCall => vec![Statement::discard(caught(None, vec![call], last.paths()))],
            _ => vec![call],
        }
    }
}
