//! The user's package and its cargo-fuzz crate: where things are in them, and how they are built.

pub mod artifacts;
mod fuzz_build;
mod fuzz_crate;
pub mod fuzz_manifest;
mod name;
mod package;
mod selection;
mod toolchain;

pub use self::fuzz_build::{BuildOptions, FuzzBinary};
pub use self::fuzz_crate::FuzzCrate;
pub use self::name::Name;
pub use self::package::Project;
pub use self::selection::Selection;
