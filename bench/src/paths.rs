//! Where the runner reads and writes.

use std::path::{Path, PathBuf};

/// The folder bench/.
pub fn bench() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Both versions of the cases are built here, so that they share their dependencies.
pub fn target() -> PathBuf {
    bench().join("target")
}

pub fn manual() -> PathBuf {
    bench().join("../docs/benchmarks.md")
}
