//! Reasons to trust a passing search less.

use crate::exec::CallCounts;
use crate::model::Table;

/// A warning for each method that a whole search never saw return.
pub(super) fn untested_methods(table: &Table, counts: &[CallCounts]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (method, counts) in table.methods.iter().zip(counts) {
        let is_disabled = method.info.weight == 0;
        if is_disabled || counts.calls + counts.probes > 0 {
            continue;
        }
        let cause = match (counts.panics, counts.rejected) {
            (0, 0) => "never ran: raise `.cases(..)`, or check that something builds its operands".to_owned(),
            (0, rejected) => {
                format!(
                    "was always filtered out ({rejected} times): narrow its arguments with `range` or `with`"
                )
            }
            (panics, _) => {
                format!("always panicked, on both sides ({panics} times), so nothing was compared")
            }
        };
        warnings.push(format!("`{}::{}` {cause}", table.info.name, method.info.name));
    }
    warnings
}
