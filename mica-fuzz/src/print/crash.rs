//! The report and the test for a bug that kills the process.

use super::bug::{Blame, Bug, TEST_NAME, indented};
use super::test::test_source;
use super::text::{callee, type_names};
use super::{Context, program_source};
use crate::exec::{Crash, CrashKind};
use crate::exec::{Difference, Disagreement, Finding, Outcome};
use crate::program::Script;

/// A longer program is left to the shrinker.
const LINES: usize = 20;
/// A loop of this many turns may be just too much for a sound type.
const LARGE: u32 = 500;

/// A program, and the death that it leads to.
pub(crate) struct CrashReport {
    pub context: Context,
    pub script: Script,
    pub death: Crash,
    /// The last that the process printed.
    pub said: String,
}

impl CrashReport {
    pub fn headline(&self) -> String {
        let Crash { cause, side, method } = self.death;
        let what = match cause {
            CrashKind::StackOverflow => "Stack overflow",
            CrashKind::Abort => "Abort",
            CrashKind::Crash => "Crash",
            CrashKind::Exit => "Exit from the process",
            CrashKind::Hang => "Hang (timeout)",
            CrashKind::Memory => "Out of memory",
        };
        let callee = method.map(|method| callee(&self.context, self.context.table.methods[method].info.name));
        let culprit = side.map(|side| {
            let role =
                if self.context.paired { ["the reference, ", "the candidate, "][side as usize] } else { "" };
            format!("{role}{}", type_names(&self.context)[side as usize])
        });
        match (callee, culprit) {
            (Some(callee), Some(culprit)) => format!("{what} in {callee} of {culprit}"),
            (None, Some(culprit)) => format!("{what} in `drop` of {culprit}"),
            (Some(callee), None) => {
                format!("{what} outside both types, over the arguments or results of {callee}")
            }
            (None, None) => format!("{what}, in a call that could not be told"),
        }
    }

    /// The headline and the program.
    pub fn summary(&self) -> String {
        let program = indented(&program_source(self.context.table, &self.script));
        let mut lines: Vec<_> = program.lines().take(LINES).map(String::from).collect();
        if program.lines().count() > LINES {
            lines.push(format!("    // and {} more lines", program.lines().count() - LINES));
        }
        if self.script.probes {
            lines.push(
                "    // After each change, the methods that take no argument are called too.".to_owned(),
            );
        }
        format!("{}\n\n{}", self.headline(), lines.join("\n")).trim_end().to_owned()
    }

    /// `original` is the calls before it was shrunk, if it was. `how` ends the report.
    pub fn report(&self, original: Option<usize>, how: &str) -> String {
        let mut report = self.summary() + "\n\n";
        if !self.said.is_empty() {
            report += &format!("It printed:\n\n{}\n\n", indented(&self.said));
        }
        let by_size = self.death.cause.is_limit() || self.death.cause == CrashKind::StackOverflow;
        if by_size && self.script.steps.iter().any(|step| step.iterations >= LARGE) {
            report += "If the type is not meant for so large a value, keep loops shorter with `.max_size(..)` on the\n\
                       harness, or with MICA_MAX_SIZE.\n";
        }
        let calls = self.script.calls();
        let size = format!("{calls} call{}", if calls == 1 { "" } else { "s" });
        match original {
            _ if calls == 0 => report + how,
            Some(original) if original > calls => format!("{report}{size}, shrunk from {original}. {how}"),
            Some(_) => format!("{report}{size}. {how}"),
            None => format!("{report}{size}, not shrunk. {how}"),
        }
    }

    pub fn bug(&self) -> Bug {
        let Crash { cause, side, method } = self.death;
        let blame = Blame { kind: cause.name(), side, method, place: None };
        Bug::new(&self.context, &self.script, blame, self.headline(), self.test())
    }

    /// The test for a panic in the same place, in a process of its own.
    fn test(&self) -> String {
        let ends_there = self.script.steps.last().is_some_and(|last| last.iterations == 1 && !last.in_place);
        let about =
            if self.death.method.is_some() && ends_there { Disagreement::Panic } else { Disagreement::Drop };
        let difference = Difference { about, outcomes: [Outcome::Finished, Outcome::Finished] };
        let finding = Finding { script: self.script.clone(), difference, repeats: true };
        let test = test_source(&self.context, &finding, TEST_NAME);
        let opening = format!("fn {TEST_NAME}() {{\n");
        let (attributes, body) = test.split_once(&opening).expect("a test begins with its name");
        let body = indented(body.trim_end().strip_suffix('}').expect("a test ends with a brace"));
        // Only a hang needs a limit that the fixed code could ever come near.
        let seconds = if self.death.cause.is_limit() { 10 } else { 120 };
        let isolated = format!("{}::isolated", self.context.table.info.runtime);
        format!(
            "{attributes}{opening}    {isolated}(std::time::Duration::from_secs({seconds}), || {{\n{body}\n    }});\n}}\n"
        )
    }
}
