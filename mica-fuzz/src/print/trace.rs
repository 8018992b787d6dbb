//! A program, with what each side returned at each step.

use super::context::Context;
use super::excerpt::excerpt;
use super::headline::headline;
use super::listing::{IMPLEMENTOR, Listing};
use super::names::Names;
use super::report::outcome_lines;
use crate::exec::Finding;
use crate::program::{Script, Step};
use crate::syntax::{self, Statement};

/// Past this many steps, results are left out.
const MAX_TRACED_STEPS: usize = 256;

/// `trace` has an entry for each step that was reached, with what each side returned.
pub(crate) fn traced_source(context: &Context, script: &Script, trace: &[[Option<String>; 2]]) -> String {
    if script.steps.is_empty() {
        return comment("the empty program", 1);
    }
    let names = Names::short(context.table);
    let listing = Listing::new(context.table, &names, script, IMPLEMENTOR);
    let traced_steps = trace.len().min(MAX_TRACED_STEPS);
    let end_of_trace = if trace.len() > MAX_TRACED_STEPS {
        "The other results are left out."
    } else {
        "The run ended here."
    };

    let mut text = String::new();
    for group in script.groups() {
        let is_first_untraced = group.contains(&traced_steps);
        if is_first_untraced {
            text += &comment(end_of_trace, 1);
        }
        text += &syntax::lines(&listing.group(group.clone(), &script.steps), 1);
        if group.end <= traced_steps {
            for position in group {
                text += &comment(&step_results(context, &script.steps[position], &trace[position]), 2);
            }
        }
    }
    text
}

/// The headline of `finding`, and what each side did.
pub(crate) fn traced_finding(context: &Context, finding: &Finding) -> String {
    format!("{}\n\n{}", headline(context, finding), outcome_lines(context, finding))
}

fn comment(text: &str, depth: usize) -> String {
    syntax::lines(&[Statement::Comment(text.to_owned())], depth)
}

fn step_results(context: &Context, step: &Step, [reference, candidate]: &[Option<String>; 2]) -> String {
    let results = if reference.is_none() && candidate.is_none() {
        "not called, or it panicked".to_owned()
    } else if context.paired {
        format!("reference: {}   candidate: {}", shown(reference, candidate), shown(candidate, reference))
    } else {
        shown(reference, candidate)
    };
    if step.iterations > 1 {
        format!("last `{}`: {results}", context.method_name(step.method))
    } else {
        results
    }
}

fn shown(result: &Option<String>, other_result: &Option<String>) -> String {
    match (result, other_result) {
        (None, _) => "did not return".to_owned(),
        (Some(text), Some(other_text)) if text != other_text => excerpt(text, other_text),
        (Some(text), _) => excerpt(text, ""),
    }
}
