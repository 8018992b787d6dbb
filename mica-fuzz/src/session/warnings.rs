//! Reasons to trust a passing search less.

use crate::exec::{CallCounts, MethodGaps};
use crate::model::{Method, Table};
use crate::search::byte_strings::takes_byte_string;

/// With fewer results than this, it says nothing that they were all alike.
const FEWEST_ALIKE: u64 = 20;

/// The warnings about each method, after a whole search.
pub(super) fn of_methods(table: &Table, counts: &[CallCounts], gaps: &[MethodGaps]) -> Vec<String> {
    let mut warnings = Vec::new();
    for ((method, counts), gaps) in table.methods.iter().zip(counts).zip(gaps) {
        let is_disabled = method.info.weight == 0;
        if is_disabled || table.info.quiet.contains(&method.info.syntax.callee) {
            continue;
        }
        let causes = [untested(counts), never_varied(method, counts), other_variants(gaps)];
        for cause in causes.into_iter().flatten() {
            warnings.push(format!("`{}::{}` {cause}", table.info.name, method.info.name));
        }
    }
    warnings
}

fn untested(counts: &CallCounts) -> Option<String> {
    if counts.calls + counts.probes > 0 {
        return None;
    }
    Some(match (counts.panics, counts.rejected) {
        (0, 0) => "never ran: raise `.cases(..)`, or check that something builds its operands".to_owned(),
        (0, rejected) => {
            format!("was always filtered out ({rejected} times): narrow its arguments with `range` or `with`")
        }
        (panics, _) => format!("always panicked, on both sides ({panics} times), so nothing was compared"),
    })
}

/// Warns of a method that always gave the answer which an implementation that does nothing would give.
fn never_varied(method: &Method, counts: &CallCounts) -> Option<String> {
    let [(class, count)] = counts.results()[..] else { return None };
    let inputs = &method.ownership.operands[..method.input_count];
    let takes_data = inputs.iter().any(Option::is_none);
    let takes_text = takes_byte_string(method);
    let is_suspect = match class {
        "None" | "Err" => !inputs.is_empty(),
        "false" => takes_data,
        "empty" => takes_text,
        _ => false,
    };
    if !is_suspect || count < FEWEST_ALIKE {
        return None;
    }
    let way_out = if takes_text {
        "give the harness `.samples(..)` that it accepts, make its argument `with` a function, or run `cargo mica fuzz`"
    } else if takes_data {
        "narrow its arguments with `range` or `with`, or add a method that gives it something to find"
    } else {
        "add a method that gives it something to find"
    };
    Some(format!(
        "was always {class} ({count} times), so little was compared: {way_out}. If that is meant, write \
         `#[signature(quiet({}))]`",
        method.info.syntax.callee
    ))
}

fn other_variants(gaps: &MethodGaps) -> Option<String> {
    let [reference, candidate] = gaps.variants.as_ref()?;
    let example = match (reference.name(), candidate.name()) {
        (Some(own), Some(other)) if own != other => format!(" (`{own}` and `{other}`)"),
        _ => String::new(),
    };
    Some(format!(
        "failed with another variant of `{}` on each side{example}, but its errors are compared only by having \
         failed: return a concrete error type with `PartialEq`, or use `compare`",
        reference.type_name
    ))
}
