//! Plays a user who has installed this cargo-mica.
#![allow(dead_code, reason = "each test file uses a part of it")]

use std::process::Command;

use scratch::{Project, Ran, repository};

pub fn install_cargo_fuzz() {
    Ran::of(&mut scratch::command(repository().join("scripts/install-cargo-fuzz"), repository())).passed();
}

/// A package whose tests/faults.rs has every kind of fault.
pub fn faulty_project(name: &str) -> Project {
    let project = Project::new(name, "2024", "");
    project.write("rustfmt.toml", include_str!("../../../rustfmt.toml"));
    project.write("src/lib.rs", "\n");
    project.write("tests/faults.rs", include_str!("../projects/faults.rs"));
    project.write("tests/support/mod.rs", include_str!("../projects/support.rs"));
    project
}

pub trait Mica {
    /// `cargo ARGUMENTS`, with `fault` planted.
    fn faulty(&self, fault: &str, arguments: &str) -> Command;

    fn with_fault(&self, fault: &str, arguments: &str) -> Ran {
        Ran::of(&mut self.faulty(fault, arguments))
    }

    /// `cargo mica ARGUMENTS`.
    fn mica(&self, arguments: &str) -> Ran {
        Ran::of(self.faulty("", &format!("mica {arguments}")).env_remove("FAULT"))
    }
}

impl Mica for Project {
    fn faulty(&self, fault: &str, arguments: &str) -> Command {
        // By its path, since cargo would prefer a cargo-mica that is installed.
        let program = if arguments.starts_with("mica ") { env!("CARGO_BIN_EXE_cargo-mica") } else { "cargo" };
        let mut command = self.command(program);
        command.args(arguments.split_whitespace()).env("FAULT", fault);
        command
    }
}
