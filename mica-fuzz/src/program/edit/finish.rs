//! Ends an edit: checks it in our own tests, and then repairs the script.

use crate::model::{Data, Shape, Table};
use crate::program::{Script, repair};

/// What an edit leaves to `repair` by design.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Leftover {
    /// The script is well typed already.
    Nothing,
    /// The script is well typed once its steps are numbered again, and cut off at the limit.
    Labels,
    /// Labels, operands, earlier results, loops and the depth of recursive values may all be wrong. Each
    /// argument still fits its shape.
    Structure,
}

impl Leftover {
    /// What is left when `data` has been written to a place of `shape`.
    pub fn after_writing(shape: &Shape, data: &Data) -> Self {
        // Data with parts may nest too deep where it now stands.
        if shape.holds_operand() || data.item_count() > 0 { Self::Structure } else { Self::Nothing }
    }
}

/// Makes `script` well typed after an edit.
#[inline(always)]
#[cfg_attr(any(test, feature = "__properties"), track_caller)]
pub(crate) fn finish(table: &Table, script: &mut Script, leftover: Leftover) {
    #[cfg(any(test, feature = "__properties"))]
    checks::assert_leaves_only(table, script, leftover);
    #[cfg(not(any(test, feature = "__properties")))]
    let _ = leftover;
    repair(table, script);
}

#[cfg(any(test, feature = "__properties"))]
mod checks {
    use std::collections::BTreeMap;

    use super::*;
    use crate::model::limits;
    use crate::program::edit::for_each_value;
    use crate::program::{validate, validate_arguments};

    #[track_caller]
    pub fn assert_leaves_only(table: &Table, script: &Script, leftover: Leftover) {
        match leftover {
            Leftover::Nothing => assert_needs_no_repair(table, script),
            Leftover::Labels => assert_needs_no_repair(table, &relabelled(script)),
            Leftover::Structure => {
                if let Err(error) = validate_arguments(table, script) {
                    panic!("an edit wrote an argument that does not fit: {error}");
                }
            }
        }
    }

    #[track_caller]
    fn assert_needs_no_repair(table: &Table, script: &Script) {
        if let Err(error) = validate(table, script) {
            panic!("an edit left a script ill typed: {error}\n{script:?}");
        }
        // Any edit may leave a list of bytes to be packed, which a visit does.
        let mut packed = script.clone();
        for_each_value(table, &mut packed.steps, |_, _| {});
        let mut repaired = script.clone();
        repair(table, &mut repaired);
        assert_eq!(repaired, packed, "an edit left something to `repair`");
    }

    /// `script`, with each step's position as its label. A use of a label means the latest step that had it.
    fn relabelled(script: &Script) -> Script {
        let mut script = script.clone();
        script.steps.truncate(limits::STEPS);
        let mut positions = BTreeMap::new();
        for (position, step) in script.steps.iter_mut().enumerate() {
            let position_of = |label| positions.get(&label).copied().unwrap_or(u16::MAX);
            step.visit_mut(&mut |data| match data {
                Data::Var(var) => var.step = position_of(var.step),
                Data::Element(element) => element.list.step = position_of(element.list.step),
                Data::Earlier(earlier) => earlier.step = position_of(earlier.step),
                Data::EarlierText(earlier) => earlier.step = position_of(earlier.step),
                _ => {}
            });
            positions.insert(step.label, position as u16);
            step.label = position as u16;
        }
        script
    }
}
