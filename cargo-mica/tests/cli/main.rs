//! Runs `cargo mica` in temporary cargo projects, as a user would. The projects' sources are in tests/projects.

mod coverage;
mod fuzzing;
mod init;
mod report;
mod saved;
mod user;
