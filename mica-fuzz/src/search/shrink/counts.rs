//! What each pass has cost and gained.

/// What became of the candidates of one pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PassCounts {
    /// Those that were given to the test.
    pub runs: usize,
    /// Those that became the best script.
    pub kept: usize,
    /// Those that needed no run because they had had one.
    pub cached: usize,
    /// Those that needed no run because they were no smaller than the best script.
    pub no_smaller: usize,
}

/// The counts of each pass that has proposed a candidate, in the order in which they first did.
#[derive(Default)]
pub(crate) struct Counts {
    pub passes: Vec<(&'static str, PassCounts)>,
}

impl Counts {
    pub(super) fn add(&mut self, pass: &'static str, more: PassCounts) {
        if more == PassCounts::default() {
            return;
        }
        let Some((_, total)) = self.passes.iter_mut().find(|(name, _)| *name == pass) else {
            self.passes.push((pass, more));
            return;
        };
        total.runs += more.runs;
        total.kept += more.kept;
        total.cached += more.cached;
        total.no_smaller += more.no_smaller;
    }
}
