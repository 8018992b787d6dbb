//! The NAME that every command takes.

use std::fmt;
use std::str::FromStr;

/// The name of a test file and its fuzz target. It is one path component, so it cannot lead out of the project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name(String);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Name {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let allowed = |letter: char| letter.is_alphanumeric() || "_-".contains(letter);
        if text.is_empty() || text.len() > 100 || text.starts_with('-') || !text.chars().all(allowed) {
            return Err(
                "a name is 1 to 100 letters, digits, `_` and `-`: for tests/sets.rs it is `sets`".into()
            );
        }
        Ok(Self(text.to_owned()))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}
