//! From stored inputs to the distinct faults that they show.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::figures::counted;
use crate::worker::{Answer, Answers, Harness, Task, Worker};
use crate::{console, files};

/// One fault, by the smallest program that shows it. As JSON it is the documented form of a finding.
#[derive(Serialize)]
pub struct Fault {
    pub id: String,
    pub kind: String,
    signature: String,
    pub method: String,
    side: Option<String>,
    reference: String,
    candidate: Option<String>,
    pub headline: String,
    calls: usize,
    program: String,
    pub report: String,
    /// The files that show it.
    pub inputs: Vec<String>,
    /// The file that the command wrote for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    #[serde(skip)]
    pub harness: Harness,
    #[serde(skip)]
    pub bytes: Vec<u8>,
    /// Its test, with `mica_test_name` for a name.
    #[serde(skip)]
    pub test: String,
}

impl Fault {
    fn new(answer: &Answer, input: &Path) -> Result<Self> {
        let (harness, given) =
            (answer.harness.clone(), |text: String| Some(text).filter(|text| !text.is_empty()));
        Ok(Self {
            id: answer.get("id"),
            kind: answer.get("kind"),
            signature: harness.signature.clone(),
            method: answer.get("method"),
            side: given(answer.get("side")),
            reference: harness.reference.clone(),
            candidate: given(harness.candidate.clone()),
            headline: answer.get("headline"),
            calls: answer.get("calls").parse()?,
            program: answer.get("program"),
            report: answer.get("report").trim_end().to_owned(),
            inputs: vec![files::shown(input)],
            output: None,
            harness,
            bytes: answer.bytes()?,
            test: answer.get("test"),
        })
    }

    /// Prints its report, or one line of JSON.
    pub fn print(&self, json: bool) -> Result<()> {
        let others = match self.inputs.len() - 1 {
            0 => String::new(),
            more => format!(" and {}", counted(more, "other input")),
        };
        let words = || format!("\n{} From {}{others}.\n", self.report, self.inputs[0]);
        console::result(if json { serde_json::to_string(self)? } else { words() });
        Ok(())
    }
}

/// Says that `input` is next, after `done` of `total`, in ten lines at the most.
pub fn announce(input: &Path, done: usize, total: usize) {
    if total <= 10 {
        console::status("Shrinking", files::shown(input));
    } else if done.is_multiple_of(total.div_ceil(10)) {
        console::status("Shrinking", format!("input {} of {total}", done + 1));
    }
}

#[derive(Default)]
pub struct Triage {
    pub faults: Vec<Fault>,
    pub passed: Vec<PathBuf>,
    /// The inputs that cannot be run, and why.
    pub refused: Vec<(PathBuf, String)>,
}

impl Triage {
    /// Shrinks each input that fails, and merges those that seem to show one fault.
    pub fn of(worker: &Worker, inputs: &[PathBuf]) -> Result<Self> {
        let mut triage = Self::default();
        for (done, input) in inputs.iter().enumerate() {
            announce(input, done, inputs.len());
            triage.examine(worker, input)?;
        }
        Ok(triage)
    }

    /// The same for one more input.
    pub fn examine(&mut self, worker: &Worker, input: &Path) -> Result<()> {
        match worker.ask(Task::Minimize, input)? {
            Answers::Refused(reason) => self.refused.push((input.to_owned(), reason)),
            Answers::Read(answers) => {
                warn_of_losses(input, &answers[0]);
                if !answers.iter().any(|answer| answer.failed) {
                    self.passed.push(input.to_owned());
                }
                for answer in answers.iter().filter(|answer| answer.failed) {
                    self.add(Fault::new(answer, input)?);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, mut fault: Fault) {
        let Some(known) = self.faults.iter_mut().find(|known| known.id == fault.id) else {
            return self.faults.push(fault);
        };
        if (fault.calls, fault.program.len()) < (known.calls, known.program.len()) {
            std::mem::swap(known, &mut fault);
        }
        known.inputs.append(&mut fault.inputs);
        known.inputs.dedup();
    }

    /// Says what became of the inputs that showed no fault. It is an error if one could not be run and none did.
    pub fn account_for_the_rest(&self) -> Result<()> {
        for input in &self.passed {
            console::status("Passed", format!("{}: it shows no fault", files::shown(input)));
        }
        for (input, reason) in &self.refused {
            console::warning(format!("{}: {reason}", files::shown(input)));
        }
        ensure!(
            self.refused.is_empty() || !self.faults.is_empty(),
            "{} could not be run",
            counted(self.refused.len(), "input")
        );
        Ok(())
    }
}

pub fn warn_of_losses(input: &Path, answer: &Answer) {
    answer
        .get("warnings")
        .lines()
        .for_each(|warning| console::warning(format!("{}: {warning}", files::shown(input))));
}
