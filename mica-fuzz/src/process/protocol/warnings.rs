//! Keeps a warning from being given twice, by a fuzz target and by `cargo mica fuzz` alike.

use std::collections::BTreeSet;

/// The warnings that have been given.
#[derive(Default)]
pub struct GivenWarnings {
    topics: BTreeSet<String>,
}

impl GivenWarnings {
    /// Notes `warning`, and returns whether it is new. One that differs only in its counts is not.
    pub fn insert(&mut self, warning: &str) -> bool {
        self.topics.insert(without_counts(warning))
    }
}

/// The digits between backticks stay, since they are part of a name.
fn without_counts(warning: &str) -> String {
    let mut topic = String::new();
    let mut in_code = false;
    for letter in warning.chars() {
        in_code ^= letter == '`';
        let is_count = letter.is_ascii_digit() || letter == ',';
        if in_code || !is_count {
            topic.push(letter);
        }
    }
    topic
}

#[cfg(test)]
mod tests {
    use super::GivenWarnings;

    #[test]
    fn a_later_count_is_no_news_and_another_method_is() {
        let mut given = GivenWarnings::default();
        assert!(given.insert("`Read::u16` always panicked (80 times)"));
        assert!(!given.insert("`Read::u16` always panicked (1,900 times)"));
        assert!(given.insert("`Read::u32` always panicked (80 times)"));
    }
}
