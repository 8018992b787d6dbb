//! The package that a command works on, and its test file.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Message, Metadata, MetadataCommand, Package, Target};

use super::name::Name;
use super::selection::{self, Selection};
use super::test_build::TestBuild;
use crate::{children, config};

/// A package, and the NAME in it that the command is about.
pub struct Project {
    pub name: Name,
    pub package: Package,
    pub workspace: Metadata,
}

impl Project {
    pub fn find(selection: &Selection) -> Result<Self> {
        let manifest = selection::nearest_manifest()?;
        // Without the dependencies, cargo reads no lock file and needs no network.
        let workspace = MetadataCommand::new().manifest_path(&manifest).no_deps().exec()?;
        let package = selection.member(&workspace, &manifest)?.clone();
        Ok(Self { name: selection.name.clone(), package, workspace })
    }

    /// The same package, as cargo sees it now, with another NAME.
    pub fn reloaded(&self, name: Name) -> Result<Self> {
        Self::find(&Selection { name, package: Some(self.package.name.to_string()) })
    }

    /// The package's folder.
    pub fn root(&self) -> &Path {
        selection::folder_of(&self.package)
    }

    pub fn workspace_root(&self) -> &Path {
        self.workspace.workspace_root.as_std_path()
    }

    pub fn holds_current_folder(&self) -> bool {
        env::current_dir().is_ok_and(|here| here.starts_with(self.root()))
    }

    pub fn has_test(&self) -> bool {
        self.test().is_ok()
    }

    /// The test target NAME, which is usually tests/NAME.rs.
    pub fn test(&self) -> Result<&Target> {
        let name = &self.name;
        selection::test_in(&self.package, name).with_context(|| {
            format!("`{}` has no tests/{name}.rs; `cargo mica init {name}` writes one", self.package.name)
        })
    }

    /// `cargo test --test NAME`, to which a caller adds variables and arguments.
    pub fn cargo_test(&self) -> Result<Command> {
        let test = self.test()?;
        let mut command = Command::new(config::cargo());
        command.current_dir(self.root()).args(["test", "--test", &test.name]);
        command.arg("--manifest-path").arg(&self.package.manifest_path);
        for feature in &test.required_features {
            command.args(["--features", feature]);
        }
        Ok(command)
    }

    /// Builds tests/NAME.rs, and returns the path of the executable.
    pub fn build_test(&self, build: &TestBuild) -> Result<PathBuf> {
        let mut command = self.cargo_test()?;
        build.apply_to(&mut command);
        command.args(["--no-run", "--quiet", "--message-format=json-render-diagnostics"]);
        let output = children::output(command.stderr(Stdio::inherit())).context("cannot run cargo")?;
        ensure!(output.status.success(), "tests/{}.rs does not build", self.name);
        let messages = Message::parse_stream(output.stdout.as_slice()).flatten();
        let executables = messages.filter_map(|message| match message {
            Message::CompilerArtifact(artifact) if artifact.target.is_test() => artifact.executable,
            _ => None,
        });
        Ok(executables.last().context("cargo built no test program")?.into())
    }

    /// NAME as a suggested command needs it: with `-p`, if NAME alone would be ambiguous in the current folder.
    pub fn argument(&self) -> String {
        let is_unique = selection::members_with_test(&self.workspace, &self.name).len() < 2;
        if is_unique || self.holds_current_folder() {
            self.name.to_string()
        } else {
            format!("{} -p {}", self.name, self.package.name)
        }
    }

    /// Where `.check()` saves the failures of tests/NAME.rs.
    pub fn saved_failures(&self) -> PathBuf {
        self.root().join("mica-failures").join(self.name.as_str().replace('-', "_"))
    }

    /// target/mica, for files that can be made again. The folder may not exist yet.
    pub fn output_folder(&self) -> PathBuf {
        self.workspace.target_directory.join("mica").into()
    }
}
