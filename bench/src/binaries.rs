//! Builds the harnesses. All go in one target folder, where the two versions share Mica's build.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::root;
use crate::trial::Engine;

/// Which versions of the published crates, and which Mica.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    Faulty,
    Fixed,
    /// The faulty versions and the case studies, with a Mica that heeds `MICA_WITHOUT`.
    Ablation,
}

impl Build {
    fn package(self) -> &'static str {
        if self == Self::Fixed { "fixed" } else { "faulty" }
    }
}

/// Builds the binaries with these names, less their package's prefix, and returns where they are.
///
/// An ablation build takes the place of the plain one, so ask again before each use.
pub fn build(build: Build, engine: Engine, names: &[String]) -> Result<Vec<PathBuf>> {
    let names: Vec<_> = names.iter().map(|name| format!("{}-{name}", build.package())).collect();
    let (package, mut folder) = (root().join(build.package()), root().join("target"));
    let features = engine.name().to_owned() + if build == Build::Ablation { ",ablation" } else { "" };
    let mut cargo = Command::new("cargo");
    cargo.current_dir(root());
    if engine.is_libfuzzer() {
        cargo.args(["fuzz", "build", "--sanitizer=none", "--release", "--debug-assertions", "--fuzz-dir"]);
        // Debug information only slows the build. The encoded flags would replace cargo-fuzz's own.
        cargo.arg(package).env("RUSTFLAGS", "-Cdebuginfo=0").env_remove("CARGO_ENCODED_RUSTFLAGS");
        // It builds one target, or all.
        if names.iter().all(|name| *name == names[0]) {
            cargo.args(names.first());
        }
    } else {
        cargo.args(["build", "--release", "--manifest-path"]).arg(package.join("Cargo.toml"));
        cargo.args(names.iter().flat_map(|name| ["--bin", name]));
    }
    cargo.args(["--features", &features, "--target-dir"]).arg(&folder);
    let status = cargo.status().context("cannot run cargo")?;
    ensure!(
        status.success(),
        "this build failed (`scripts/install-cargo-fuzz` installs cargo-fuzz): {cargo:?}"
    );
    if engine.is_libfuzzer() {
        folder.push(rustc(&["--print", "host-tuple"])?);
    }
    Ok(names.iter().map(|name| folder.join("release").join(name)).collect())
}

/// Builds one binary against the faulty versions.
pub fn worker(engine: Engine, name: &str) -> Result<PathBuf> {
    Ok(build(Build::Faulty, engine, &[name.to_owned()])?.remove(0))
}

/// What rustc prints.
pub fn rustc(arguments: &[&str]) -> Result<String> {
    let output = Command::new("rustc").args(arguments).output().context("cannot run rustc")?;
    ensure!(output.status.success(), "rustc {arguments:?} failed");
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}
