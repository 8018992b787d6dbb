//! Plays a user who has installed this cargo-mica.

use std::process::Command;

use scratch::{Project, Ran, repository};

pub fn install_cargo_fuzz() {
    Ran::of(&mut scratch::command(repository().join("scripts/install-cargo-fuzz"), repository())).passed();
}

/// A package whose tests/bugs.rs has every kind of bug.
pub fn buggy_project(name: &str) -> Project {
    let project = Project::new(name, "2024", "");
    project.write("rustfmt.toml", include_str!("../../../rustfmt.toml"));
    project.write("src/lib.rs", "\n");
    project.write("tests/bugs.rs", include_str!("../projects/bugs.rs"));
    project.write("tests/support/mod.rs", include_str!("../projects/support.rs"));
    project
}

/// Has `.check()` save a program that pushes two values and pops one.
pub fn save_misordered_pop(project: &Project) {
    project.with_bug("order", "test --test bugs stacks_agree").failed().says("Saved as mica-failures");
}

pub trait Mica {
    /// `cargo ARGUMENTS`, with `bug` planted.
    fn command_with_bug(&self, bug: &str, arguments: &str) -> Command;

    fn with_bug(&self, bug: &str, arguments: &str) -> Ran {
        Ran::of(&mut self.command_with_bug(bug, arguments))
    }

    /// `cargo mica ARGUMENTS`.
    fn mica(&self, arguments: &str) -> Ran {
        Ran::of(self.command_with_bug("", &format!("mica {arguments}")).env_remove("FAULT"))
    }
}

impl Mica for Project {
    fn command_with_bug(&self, bug: &str, arguments: &str) -> Command {
        // By its path, since cargo would prefer a cargo-mica that is installed.
        let program = if arguments.starts_with("mica ") { env!("CARGO_BIN_EXE_cargo-mica") } else { "cargo" };
        let mut command = self.command(program);
        command.args(arguments.split_whitespace()).env("FAULT", bug);
        command
    }
}
