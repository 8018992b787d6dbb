//! The tables.

mod ablation;
mod alarms;
mod bst;
mod costs;
mod faults;
mod lines;
mod shrinking;
mod throughput;

use anyhow::Result;

pub use self::ablation::IDEAS;
use crate::options::Options;

pub struct Section {
    /// Its name on the command line, and in its markers in the manual.
    pub name: &'static str,
    pub title: &'static str,
    /// Measures, and returns Markdown.
    pub run: fn(&Options) -> Result<String>,
}

pub const SECTIONS: &[Section] = &[
    Section { name: "faults", title: "Faults in published crates", run: faults::published },
    Section { name: "alarms", title: "False alarms", run: alarms::run },
    Section { name: "bst", title: "Hughes's BST", run: bst::run },
    Section { name: "lock", title: "The three-constant lock", run: faults::lock },
    Section { name: "throughput", title: "Throughput", run: throughput::run },
    Section { name: "shrinking", title: "Shrinking a large failure", run: shrinking::run },
    Section { name: "scaling", title: "Programs ten times as long", run: costs::scaling },
    Section { name: "memory", title: "Memory over a long run", run: costs::memory },
    Section { name: "lines", title: "Lines that the user writes", run: lines::run },
    Section { name: "ablation", title: "Ablation", run: ablation::run },
];
