//! Writes the identity of a returned handle: its position among the handles that the program holds.

use super::variables::Variables;
use crate::model::{AbstractType, Var};
use crate::syntax::{BinaryOp, Expr, Pattern};

/// What a report says before a last line that computes identities.
pub(super) const NOTE: &str =
    "Each returned handle is shown as the position of the earlier one that it equals.";
const HELD: &str = "held";

/// The variables and lists that the handles in a result are looked for in.
#[derive(Clone, Copy)]
pub(super) struct Witnesses<'a> {
    pub vars: &'a [Var],
    pub variables: &'a Variables<'a>,
}

impl Witnesses<'_> {
    pub fn has(&self, kind: AbstractType) -> bool {
        !self.of_kind(kind).is_empty()
    }

    fn of_kind(&self, kind: AbstractType) -> Vec<Var> {
        self.vars.iter().copied().filter(|&var| self.variables.abstract_type(var) == kind).collect()
    }

    /// Such as `[&key_1, &key_2].iter().rposition(|&held| *held == handle)`. The search is from the back, since a
    /// side that reuses keys means the newest handle that has one.
    pub fn position(&self, kind: AbstractType, handle: Expr) -> Expr {
        let vars = self.of_kind(kind);
        let variable = |&var: &Var| self.variables.expr(var);
        let by_reference = Pattern::name(HELD).behind_reference();
        let (handles, pattern) = match vars[..] {
            [only] if Variables::is_list(only) => (variable(&only), Pattern::name(HELD)),
            _ if vars.iter().any(|&var| Variables::is_list(var)) => (self.joined(&vars), by_reference),
            _ => (Expr::array(vars.iter().map(variable).map(Expr::borrowed).collect()), by_reference),
        };
        let is_equal = Expr::variable(HELD).dereferenced().binary(BinaryOp::Eq, handle);
        handles.method("iter", []).method("rposition", [Expr::closure([pattern], is_equal)])
    }

    /// A `Vec` of references to all the handles in `vars`.
    fn joined(&self, vars: &[Var]) -> Expr {
        let slice = |&var: &Var| match self.variables.expr(var) {
            list if Variables::is_list(var) => list.method("as_slice", []),
            single => Expr::call("std::slice::from_ref", [single.borrowed()]),
        };
        let slices = Expr::array(vars.iter().map(slice).collect());
        slices.method("iter", []).method("copied", []).method("flatten", []).collected()
    }
}
