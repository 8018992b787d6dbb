//! Warns of returned handles that nothing has looked at.

use crate::exec::{Executor, HandleUse};
use crate::model::{AbstractType, Method, View};

/// A warning for each method that returns many handles, if those were not compared. A single handle needs none,
/// since later calls are given it.
pub(super) fn warnings(executor: &Executor) -> Vec<String> {
    let table = executor.table;
    let mut warnings = Vec::new();
    for (index, method) in table.methods.iter().enumerate() {
        let is_quiet = method.info.weight == 0 || table.info.quiet.contains(&method.info.syntax.callee);
        if is_quiet || !method.returns_many_handles() {
            continue;
        }
        let Some(cause) = why_not_compared(executor, method, executor.handle_use(index)) else { continue };
        let tested = if is_unordered(method) { "only their number is" } else { "only the first few are" };
        warnings.push(format!(
            "`{}::{}` returns handles that are not compared, so {tested} tested: {cause}. If that is meant, write \
             `#[signature(quiet({}))]`",
            table.info.name, method.info.name, method.info.syntax.callee
        ));
    }
    warnings
}

fn why_not_compared(executor: &Executor, method: &Method, used: HandleUse) -> Option<String> {
    let lacks_equality = |&&kind: &&AbstractType| kind != AbstractType::SELF && !executor.can_compare(kind);
    if let Some(kind) = method.result.slots.iter().find(lacks_equality) {
        let (name, _) = executor.table.info.kinds[usize::from(kind.0)];
        return Some(format!(
            "`{name}` must have `PartialEq` on both sides, and no method may take it by `&mut`"
        ));
    }
    if used == HandleUse::NeverCompared && is_unordered(method) {
        return Some("the reference never returned only handles that the program held".to_owned());
    }
    None
}

fn is_unordered(method: &Method) -> bool {
    let is_unordered = |view: &View| {
        matches!(view, View::Items { unordered: true, .. } | View::Iterator { unordered: true, .. })
    };
    method.info.view.any(&is_unordered)
}
