//! Finds the package that a NAME belongs to.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cargo_metadata::{Metadata, MetadataCommand, Package, Target};

use crate::name::Name;

/// The arguments that every command has.
#[derive(clap::Args)]
pub struct Selection {
    /// The test file tests/NAME.rs, and its fuzz target
    pub name: Name,
    /// The workspace member, if NAME alone does not tell
    #[arg(short, long, value_name = "PACKAGE")]
    pub package: Option<String>,
}

/// A package, and the NAME in it that the command is about.
pub struct Project {
    pub name: Name,
    pub package: Package,
    pub workspace: Metadata,
}

/// The cargo that started us.
pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// The members of the workspace that `manifest` is in. It reads no lock file and needs no network.
pub fn metadata(manifest: &Path) -> Result<Metadata> {
    Ok(MetadataCommand::new().manifest_path(manifest).no_deps().exec()?)
}

fn folder_of(package: &Package) -> &Path {
    package.manifest_path.as_std_path().parent().expect("a manifest is in a folder")
}

fn test_in<'a>(package: &'a Package, name: &Name) -> Option<&'a Target> {
    package.targets.iter().find(|target| target.is_test() && target.name == name.as_str())
}

impl Project {
    /// Looks from the current folder upwards, past any fuzz crate.
    pub fn find(selection: &Selection) -> Result<Self> {
        let (here, name) = (env::current_dir()?, selection.name.clone());
        let manifest = (here.ancestors().map(|folder| folder.join("Cargo.toml")))
            .find(|path| fs::read_to_string(path).is_ok_and(|text| !text.contains("cargo-fuzz = true")))
            .context("there is no Cargo.toml in this folder or above it")?;
        let workspace = metadata(&manifest)?;
        let members = workspace.workspace_packages();
        let current = members.iter().copied().find(|member| member.manifest_path == manifest);
        let holders: Vec<_> =
            members.iter().copied().filter(|member| test_in(member, &name).is_some()).collect();
        let package = match (&selection.package, current, &holders[..]) {
            (Some(wanted), ..) => (members.iter().copied().find(|member| member.name.as_str() == wanted))
                .with_context(|| format!("the workspace has no member `{wanted}`"))?,
            (None, Some(current), _) if holders.is_empty() || holders.contains(&current) => current,
            (None, _, [only]) => only,
            _ => bail!("say which package `{name}` is in, with --package"),
        }
        .clone();
        Ok(Self { name, package, workspace })
    }

    /// The package's folder.
    pub fn root(&self) -> &Path {
        folder_of(&self.package)
    }

    /// The test target NAME, which is usually tests/NAME.rs.
    pub fn test(&self) -> Result<&Target> {
        let name = &self.name;
        test_in(&self.package, name).with_context(|| {
            format!("`{}` has no tests/{name}.rs; `cargo mica init {name}` writes one", self.package.name)
        })
    }

    /// `cargo test --test NAME`, to which a caller adds variables and arguments.
    pub fn cargo_test(&self) -> Result<Command> {
        let mut command = cargo();
        command.current_dir(self.root()).args(["test", "--test", &self.test()?.name]);
        command.arg("--manifest-path").arg(&self.package.manifest_path);
        for feature in &self.test()?.required_features {
            command.args(["--features", feature]);
        }
        Ok(command)
    }

    /// target/mica, for what can be made again. It may not exist yet.
    pub fn output_folder(&self) -> PathBuf {
        self.workspace.target_directory.join("mica").into()
    }
}
