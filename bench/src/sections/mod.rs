//! The tables.

mod ablation;
mod alarms;
mod bst;
mod bugs;
mod costs;
mod lines;
mod parsing;
mod race;
mod runs;
mod shrinking;
mod throughput;

use anyhow::Result;

pub use self::ablation::ABLATION_FLAGS;
use crate::options::Options;

#[derive(Clone, Copy)]
pub struct Section {
    /// Its name on the command line, and in its markers in the manual.
    pub name: &'static str,
    pub title: &'static str,
    /// Measures, and returns Markdown.
    pub run: fn(&Options) -> Result<String>,
}

pub const SECTIONS: &[Section] = &[
    Section { name: "collections", title: "Bugs in published collections", run: bugs::collections },
    Section { name: "puzzles", title: "Puzzles", run: parsing::puzzles },
    Section { name: "parsers", title: "Bugs in published parsers", run: parsing::parsers },
    Section { name: "dictionary", title: "Parsers, with a dictionary", run: parsing::dictionary },
    Section { name: "samples", title: "Parsers, with samples", run: parsing::samples },
    Section { name: "runs", title: "Runs a second", run: runs::run },
    Section { name: "alarms", title: "False alarms", run: alarms::run },
    Section { name: "bst", title: "Hughes's BST", run: bst::run },
    Section { name: "lock", title: "The three-constant lock", run: bugs::lock },
    Section { name: "throughput", title: "Throughput", run: throughput::run },
    Section { name: "shrinking", title: "Shrinking a large failure", run: shrinking::run },
    Section { name: "scaling", title: "Programs ten times as long", run: costs::scaling },
    Section { name: "memory", title: "Memory over a long run", run: costs::memory },
    Section { name: "lines", title: "Lines that the user writes", run: lines::run },
    Section { name: "ablation", title: "Ablation", run: ablation::run },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{markdown, paths};

    #[test]
    fn the_manual_has_a_place_for_each_section() {
        let page = std::fs::read_to_string(paths::manual()).unwrap();
        for section in SECTIONS {
            let once = markdown::spliced(&page, section.name, "new\n").expect(section.name);
            assert_eq!(markdown::spliced(&once, section.name, "new\n").as_ref(), Some(&once));
            assert_eq!(once.matches("<!--").count(), page.matches("<!--").count());
        }
    }
}
