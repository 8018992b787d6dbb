//! What the name of a file in fuzz/artifacts says about it. libFuzzer names each `KIND-HASH`.

use std::path::Path;

const FAILURE_PREFIXES: [&str; 5] = ["crash-", "timeout-", "oom-", "leak-", "minimized-"];

/// The part of the name before the hash, such as `crash`.
pub fn kind(path: &Path) -> Option<&str> {
    path.file_name()?.to_str()?.split('-').next()
}

/// Whether the file is a finding. libFuzzer also saves inputs that were merely slow.
pub fn is_finding(path: &Path) -> bool {
    !has_prefix(path, "slow-unit-")
}

/// Whether the name says that the input once failed.
pub fn once_failed(path: &Path) -> bool {
    FAILURE_PREFIXES.iter().any(|prefix| has_prefix(path, prefix))
}

fn has_prefix(path: &Path, prefix: &str) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(prefix.as_bytes()))
}
