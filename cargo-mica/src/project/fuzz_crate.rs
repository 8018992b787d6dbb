//! Where things are in the cargo-fuzz crate of a project.

use std::fs;
use std::path::PathBuf;

use toml_edit::Item;

use super::fuzz_manifest;
use super::name::Name;
use super::package::Project;

pub struct FuzzCrate {
    pub folder: PathBuf,
    /// The fuzz target that the command is about.
    pub(super) name: Name,
}

impl FuzzCrate {
    /// The package's fuzz/, unless only the workspace's has the target. The crate may not exist yet.
    pub fn of(project: &Project) -> Self {
        let name = project.name.clone();
        let own = project.root().join("fuzz");
        let shared = project.workspace_root().join("fuzz");
        let is_shared = !fuzz_manifest::declares(&own, &name)
            && fuzz_manifest::declares(&shared, &name)
            && fuzz_manifest::depends_on(&shared, &project.package.name);
        let folder = if is_shared { shared } else { own };
        Self { folder, name }
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    pub fn has_target(&self) -> bool {
        self.source().is_some()
    }

    /// The source file of the target, if the manifest declares the target.
    pub fn source(&self) -> Option<PathBuf> {
        let manifest = fuzz_manifest::in_folder(&self.folder)?;
        let bin = fuzz_manifest::bin(&manifest, &self.name)?;
        Some(match bin.get("path").and_then(Item::as_str) {
            Some(path) => self.folder.join(path),
            None => self.folder.join(format!("src/bin/{}.rs", self.name)),
        })
    }

    /// Whether there is a target that names its own types, and does not take them from a test file.
    pub fn is_hand_written(&self) -> bool {
        let Some(source) = self.source() else { return false };
        let Ok(text) = fs::read_to_string(source) else { return false };
        let without_spaces: String = text.split_whitespace().collect();
        !without_spaces.contains("(tests=\"")
    }

    /// Where libFuzzer puts failing inputs.
    pub fn artifacts(&self) -> PathBuf {
        self.folder.join("artifacts").join(self.name.as_str())
    }

    /// Where libFuzzer puts the inputs that reached new coverage.
    pub fn working_corpus(&self) -> PathBuf {
        self.folder.join("corpus").join(self.name.as_str())
    }

    /// corpus/NAME, the small corpus that is committed.
    pub fn corpus(&self) -> PathBuf {
        self.folder.with_file_name("corpus").join(self.name.as_str())
    }
}
