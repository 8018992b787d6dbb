//! Finds the package that a NAME belongs to.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cargo_metadata::{Metadata, MetadataCommand, Package, Target};

use crate::fuzz_crate;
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

/// At the root of a workspace with no such test: the one member that has such a fuzz target, or that the
/// root's fuzz crate tests, or else the only member.
fn sole_candidate<'a>(workspace: &'a Metadata, name: &Name) -> Option<&'a Package> {
    let mut members = workspace.workspace_packages();
    members.retain(|member| member.metadata["cargo-fuzz"] != true);
    let mut with_target = members.clone();
    with_target.retain(|member| fuzz_crate::declares(&folder_of(member).join("fuzz"), name));
    let shared = workspace.workspace_root.as_std_path().join("fuzz");
    let mut under_shared = members.clone();
    under_shared.retain(|member| {
        let uses_mica = member.dependencies.iter().any(|dependency| dependency.name == "mica-fuzz");
        uses_mica && fuzz_crate::declares(&shared, name) && fuzz_crate::depends_on(&shared, &member.name)
    });
    under_shared.truncate(1);
    [with_target, under_shared, members].into_iter().find(|found| found.len() == 1).map(|found| found[0])
}

impl Project {
    /// Looks from the current folder upwards, past any fuzz crate.
    pub fn find(selection: &Selection) -> Result<Self> {
        let (here, name) = (env::current_dir()?, selection.name.clone());
        let manifest = (here.ancestors().map(|folder| folder.join("Cargo.toml")))
            .filter(|path| path.is_file())
            .find(|path| !fs::read_to_string(path).is_ok_and(|text| fuzz_crate::is_fuzz_manifest(&text)))
            .context("there is no Cargo.toml in this folder or above it")?;
        let workspace = metadata(&manifest)?;
        let members = workspace.workspace_packages();
        let current = members.iter().copied().find(|member| member.manifest_path == manifest);
        let holders: Vec<_> =
            members.iter().copied().filter(|member| test_in(member, &name).is_some()).collect();
        let which = |packages: &[&Package]| {
            let names: Vec<_> = packages.iter().map(|package| package.name.as_str()).collect();
            format!("say with --package which of these `{name}` is for: {}", names.join(", "))
        };
        let package = match (&selection.package, current, &holders[..]) {
            (Some(wanted), ..) => (members.iter().copied().find(|member| member.name.as_str() == wanted))
                .with_context(|| format!("the workspace has no member `{wanted}`"))?,
            (None, Some(current), _) if holders.is_empty() || holders.contains(&current) => current,
            (None, _, [only]) => only,
            (None, None, []) => sole_candidate(&workspace, &name).with_context(|| which(&members))?,
            _ => bail!(which(&holders)),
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

    /// The same package, as cargo sees it now, with another NAME.
    pub fn reloaded(&self, name: Name) -> Result<Self> {
        Self::find(&Selection { name, package: Some(self.package.name.to_string()) })
    }

    /// NAME as the next command needs it: with the package, if it would not be found from here.
    pub fn argument(&self) -> String {
        let holders = self
            .workspace
            .workspace_packages()
            .into_iter()
            .filter(|member| test_in(member, &self.name).is_some());
        let inside = env::current_dir().is_ok_and(|here| here.starts_with(self.root()));
        if inside || holders.count() < 2 {
            self.name.to_string()
        } else {
            format!("{} -p {}", self.name, self.package.name)
        }
    }

    /// Where `.check()` saves the failures of tests/NAME.rs.
    pub fn saved_failures(&self) -> PathBuf {
        self.root().join("mica-failures").join(self.name.as_str().replace('-', "_"))
    }

    /// target/mica, for what can be made again. It may not exist yet.
    pub fn output_folder(&self) -> PathBuf {
        self.workspace.target_directory.join("mica").into()
    }
}
