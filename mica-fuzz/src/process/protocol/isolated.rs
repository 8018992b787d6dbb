//! What the child of an isolated test tells its parent. The exit status alone would not do: it is also 0 if the test
//! runner found no such test, or if the test called `exit(0)`.

use std::path::Path;

use super::wire::{MessageFile, impl_message};

/// How far the body of the test has come. There is no message until it starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TestStage {
    Started,
    Passed,
}
impl_message!(
    enum TestStage {
        Started,
        Passed,
    }
);

pub(crate) fn stage_file(folder: &Path) -> MessageFile<TestStage> {
    MessageFile::at(folder.join("stage"))
}
