//! What libFuzzer is given before it searches.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::cases::Case;
use crate::paths;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadStart {
    Nothing,
    /// The case's `DICTIONARY`, as `-dict`.
    Dictionary,
    /// The case's `SAMPLES`, as a corpus.
    Samples,
}

impl HeadStart {
    /// The folder in which engines/inputs.rs writes the dictionary and the samples of `case`.
    pub fn folder(case: Case) -> PathBuf {
        paths::target().join("inputs").join(case.name)
    }

    pub fn libfuzzer_arguments(self, case: Case) -> Vec<OsString> {
        let folder = Self::folder(case);
        match self {
            Self::Nothing => Vec::new(),
            Self::Dictionary => {
                let mut flag = OsString::from("-dict=");
                flag.push(folder.join("dictionary"));
                vec![flag]
            }
            // libFuzzer writes to the first corpus. That is the search's own empty folder, so the samples stay as
            // they are.
            Self::Samples => vec![".".into(), folder.join("samples").into()],
        }
    }
}
