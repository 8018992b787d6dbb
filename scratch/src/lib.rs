//! For this repository's tests: throwaway cargo projects that use Mica as a user would.

mod process;
mod project;

use std::path::Path;

pub use process::{Ran, command, install_cargo_fuzz};
pub use project::{Project, fuzz_binary};

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the repository")
}
