//! Reads what libFuzzer prints.

use std::path::PathBuf;

/// The beginnings of the lines that say nothing about the code under test.
const NOISE: &[&str] = &[
    "INFO: ",
    "WARNING: Failed to find function",
    "\tNEW_FUNC",
    "NOTE: libFuzzer has rudimentary",
    "      Combine libFuzzer with",
    "MS: ",
    "0x",
    "\\000mica",
    "Base64: ",
    "artifact_prefix=",
    DICTIONARY_BORDER,
    "Done ",
    "stat::",
    "SUMMARY: libFuzzer: deadly signal",
    // These two formats are libFuzzer's and ClusterFuzz's, for telling crashes apart.
    "DEDUP_TOKEN: ",
    "ASSERTION FAILED: FuzzerHash=",
];
/// Begins the lines before and after the dictionary that libFuzzer recommends.
const DICTIONARY_BORDER: &str = "###### ";

/// What libFuzzer has said so far.
#[derive(Default)]
pub(super) struct Log {
    pub runs: u64,
    pub edges: u64,
    /// The files that libFuzzer says it wrote.
    pub written: Vec<PathBuf>,
    /// The number of jobs that have failed. It is `None` unless fuzzing goes on after a failure.
    pub failed_jobs: Option<usize>,
    in_dictionary: bool,
}

impl Log {
    pub fn new(keep_going: bool) -> Self {
        Self { failed_jobs: keep_going.then_some(0), ..Self::default() }
    }

    /// Takes in one line, and returns whether the user should see it.
    pub fn read(&mut self, line: &str) -> bool {
        if let Some((_, path)) = line.split_once("Test unit written to ") {
            self.written.push(path.trim().into());
        }
        // A status line looks like `#512 NEW cov: 260 ft: 301 corp: 9/412b exec/s: 1085`.
        if line.contains("exec/s")
            && let Some(runs) = line.strip_prefix('#').and_then(leading_number)
        {
            self.runs = self.runs.max(runs);
            if let Some(edges) = line.split_once("cov: ").and_then(|(_, rest)| leading_number(rest)) {
                self.edges = self.edges.max(edges);
            }
            return false;
        }
        if line.contains("ERROR: ")
            && let Some(failed_jobs) = &mut self.failed_jobs
        {
            *failed_jobs += 1;
            return false;
        }
        if line.starts_with(DICTIONARY_BORDER) {
            self.in_dictionary = line.contains("Recommended");
        }
        !self.in_dictionary && !NOISE.iter().any(|start| line.starts_with(start))
    }
}

fn leading_number(text: &str) -> Option<u64> {
    text.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_kept_and_only_news_is_shown() {
        let lines = [
            "#512\tNEW    cov: 260 ft: 301 corp: 9/412b exec/s: 1085",
            "###### Recommended dictionary. ######",
            "\"entry\" # Uses: 3",
            "###### End of recommended dictionary. ######",
            "#3 0x55 in pop",
            "artifact_prefix='./'; Test unit written to ./crash-0a",
        ];
        let mut log = Log::new(false);
        let shown: Vec<_> = lines.into_iter().filter(|line| log.read(line)).collect();
        assert_eq!(shown, ["#3 0x55 in pop"]);
        assert_eq!((log.runs, log.edges), (512, 260));
        assert_eq!(log.written, [PathBuf::from("./crash-0a")]);
    }
}
