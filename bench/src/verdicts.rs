//! Whether the figures of a section meet its targets.

use std::fmt::{self, Display};

/// A Markdown list, with one line for each target. A target whose engines did not run gets no line.
#[derive(Default)]
pub struct Verdicts(String);

impl Verdicts {
    /// Adds a target, with the figures that decide it.
    pub fn add(&mut self, target: &str, is_met: bool, figures: &str) {
        let verdict = if is_met { "met" } else { "**missed**" };
        self.0 += &format!("- {target}: {verdict} ({figures}).\n");
    }

    /// Adds a target that each of `total` cases must meet, with the names of those that do not.
    pub fn add_each(&mut self, target: &str, total: usize, missed: &[&str]) {
        if total == 0 {
            return;
        }
        let mut figures = format!("{} of {total}", total - missed.len());
        if !missed.is_empty() {
            figures += &format!("; not `{}`", missed.join("`, `"));
        }
        self.add(target, missed.is_empty(), &figures);
    }
}

impl Display for Verdicts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { Ok(()) } else { write!(formatter, "\n{}", self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_case_misses_a_target_and_no_case_meets_none() {
        let mut verdicts = Verdicts::default();
        verdicts.add_each("Nothing ran", 0, &[]);
        verdicts.add_each("All", 2, &[]);
        verdicts.add_each("Some", 3, &["im"]);
        assert_eq!(verdicts.to_string(), "\n- All: met (2 of 2).\n- Some: **missed** (2 of 3; not `im`).\n");
    }
}
