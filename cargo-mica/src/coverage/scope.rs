//! Tells the files of the code under test from all the others that a build holds.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use cargo_metadata::Artifact;

use super::names;
use crate::files;
use crate::project::Project;
use crate::worker::protocol::HarnessInfo;

const MICA_CRATE: &str = "mica_fuzz";

/// Where a file of the code under test is.
pub struct Place {
    pub path: PathBuf,
    pub crate_name: String,
    /// A short form of the path. Outside the workspace it starts at the package: `indexmap-2.2.0/src/map.rs`.
    pub label: String,
}

/// One crate of the build.
struct Crate {
    name: String,
    /// Its first file, such as src/lib.rs.
    root: PathBuf,
    package_folder: PathBuf,
    rlib: Option<PathBuf>,
    is_under_test: bool,
}

impl Crate {
    fn source_folder(&self) -> &Path {
        self.root.parent().unwrap_or(&self.root)
    }
}

pub struct Scope {
    crates: Vec<Crate>,
    named_by_user: Vec<String>,
    workspace: PathBuf,
}

impl Scope {
    /// The libraries under test are the package's, those that the types of `harnesses` come from, and the `named`.
    pub fn new(
        project: &Project,
        built: &[Artifact],
        harnesses: &[HarnessInfo],
        named: &[String],
    ) -> Result<Self> {
        let named_by_user: Vec<_> = named.iter().map(|name| name.replace('-', "_")).collect();
        let type_paths = harnesses.iter().flat_map(|harness| &harness.type_paths);
        let mut wanted: Vec<&str> = type_paths.flat_map(|path| names::crates_in(path)).collect();
        wanted.retain(|name| *name != MICA_CRATE);
        wanted.extend(named_by_user.iter().map(String::as_str));

        let mut crates = Vec::new();
        for artifact in built {
            let target = &artifact.target;
            if target.is_custom_build() || target.is_proc_macro() {
                continue;
            }
            let name = target.name.replace('-', "_");
            let is_own = artifact.manifest_path == project.package.manifest_path;
            let is_library = artifact.executable.is_none();
            let rlib = artifact.filenames.iter().find(|file| file.extension() == Some("rlib"));
            crates.push(Crate {
                rlib: rlib.map(PathBuf::from),
                is_under_test: is_library && (is_own || wanted.contains(&name.as_str())),
                name,
                root: resolved(target.src_path.as_std_path()),
                package_folder: resolved(&artifact.manifest_path.as_std_path().with_file_name("")),
            });
        }
        for name in &named_by_user {
            let is_built = crates.iter().any(|known| known.is_under_test && known.name == *name);
            ensure!(is_built, "--crate: `{}` depends on no library called `{name}`", project.name);
        }
        Ok(Self { crates, named_by_user, workspace: resolved(project.workspace_root()) })
    }

    /// The crates that `--crate` has named, as Rust spells them.
    pub fn named_by_user(&self) -> &[String] {
        &self.named_by_user
    }

    /// The rlibs of the crates under test.
    pub fn libraries(&self) -> Vec<PathBuf> {
        let under_test = self.crates.iter().filter(|known| known.is_under_test);
        under_test.filter_map(|known| known.rlib.clone()).collect()
    }

    /// Returns `None` unless `file` is under test.
    pub fn place_of(&self, file: &Path) -> Option<Place> {
        let path = resolved(file);
        // A file belongs to the crate whose root is nearest. A library wins over the src/main.rs beside it.
        let around = self.crates.iter().filter(|known| path.starts_with(known.source_folder()));
        let owner = around.max_by_key(|known| {
            (known.root == path, known.source_folder().components().count(), known.is_under_test)
        })?;
        if !owner.is_under_test {
            return None;
        }
        let base = if path.starts_with(&self.workspace) {
            &self.workspace
        } else {
            owner.package_folder.parent()?
        };
        Some(Place { label: files::relative(&path, base), crate_name: owner.name.clone(), path })
    }
}

/// `path` without links, since cargo and LLVM may spell one file in two ways.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
