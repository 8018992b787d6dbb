//! Edits that change which variables the operands are.

use super::finish::{Leftover, finish};
use crate::model::{Table, Var};
use crate::program::{Script, Step};

/// Passes each operand in `steps` through `to`. The caller has to finish.
pub(crate) fn redirect(steps: &mut [Step], mut to: impl FnMut(Var) -> Var) {
    for step in steps {
        step.visit_mut(&mut |data| {
            if let Some(var) = data.operand_mut() {
                *var = to(*var);
            }
        });
    }
}

/// Makes `steps` use `new` wherever they use `old`. The caller has to finish.
pub(crate) fn replace_var(steps: &mut [Step], old: Var, new: Var) {
    redirect(steps, |var| if var == old { new } else { var });
}

/// Turns each `a = a.insert(1)` among `steps` into `let b = a.insert(1)`, and later uses of `a` into uses of `b`.
pub(crate) fn bind_result(table: &Table, script: &mut Script, steps: std::ops::Range<usize>) {
    for at in steps {
        let step = &mut script.steps[at];
        if let Some(operand) = table.methods[step.method].ownership.replaceable_operand
            && step.in_place
            && !step.in_loop()
        {
            let old = step.args[operand].var();
            let new = Var { step: step.label, slot: 0 };
            step.in_place = false;
            replace_var(&mut script.steps[at + 1..], old, new);
        }
    }
    finish(table, script, Leftover::Nothing);
}
