//! A program, with what each side returned at each step.

use std::fmt::Write;

use super::Context;
use super::names::Names;
use super::source::Source;
use super::text::{excerpt, headline, type_names, write_outcomes};
use crate::exec::Finding;
use crate::program::Script;

/// Past this many steps, results are left out. Placing them takes time that grows with the cube of it.
const STEPS: usize = 256;

/// `trace` has an entry for each step that was reached.
pub(crate) fn traced_source(context: &Context, script: &Script, trace: &[[Option<String>; 2]]) -> String {
    let names = Names::short(context.table);
    let (source, count) = (Source::new(context.table, &names, script, "S"), script.steps.len());
    let lines = source.statements(count);
    let (mut text, mut written) = (String::new(), 0);
    for group in script.groups().take_while(|group| group.end <= trace.len().min(STEPS)) {
        let end = source.statements_before(group.end, count).len();
        text.extend(lines[written..end].iter().map(|line| format!("    {line}\n")));
        written = end;
        for (step, results) in script.steps[group.clone()].iter().zip(&trace[group]) {
            let name = context.table.methods[step.method].info.name;
            let which = if step.iterations > 1 { format!("last `{name}`: ") } else { String::new() };
            let shown = |side: usize| match &results[side] {
                Some(own) => {
                    excerpt(own, results[1 - side].as_deref().filter(|other| other != own).unwrap_or(""))
                }
                None => "did not return".to_owned(),
            };
            let said = match results {
                [None, None] => "not called, or it panicked".to_owned(),
                _ if context.paired => format!("reference: {}   candidate: {}", shown(0), shown(1)),
                _ => shown(0),
            };
            let _ = writeln!(text, "        // {which}{}", said.replace('\n', " "));
        }
    }
    if written < lines.len() {
        text += if trace.len() > STEPS {
            "    // The other results are left out.\n"
        } else {
            "    // The run ended here.\n"
        };
    }
    text.extend(lines[written..].iter().map(|line| format!("    {line}\n")));
    if lines.is_empty() { "    // the empty program\n".to_owned() } else { text }
}

/// The headline of `finding`, and what each side did.
pub(crate) fn traced_finding(context: &Context, finding: &Finding) -> String {
    let mut text = headline(context, finding, &type_names(context)) + "\n\n";
    let _ = write_outcomes(&mut text, context, finding);
    text
}
