//! What a test file needs from its package's manifest.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::{Dependency, DependencyKind, MetadataCommand};

use crate::project::Project;
use crate::{console, files};

pub struct Needs {
    /// Each dependency that the file names, with its features as a test has them.
    pub dependencies: Vec<Dependency>,
    /// Whether the file asks about the package's features.
    pub features: bool,
}

/// The key of a dependency in a manifest.
pub fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_ref().unwrap_or(&dependency.name)
}

/// For a dependency from git: `git` and its address, and then any `branch`, `tag` or `rev`.
pub fn git_keys(dependency: &Dependency) -> Option<Vec<(String, String)>> {
    let git = dependency.source.as_ref()?.repr.strip_prefix("git+")?.split('#').next()?;
    let (address, query) = git.split_once('?').unwrap_or((git, ""));
    let pins = form_urlencoded::parse(query.as_bytes()).into_owned();
    Some([("git".to_owned(), address.to_owned())].into_iter().chain(pins).collect())
}

/// The package's dependency on mica-fuzz.
pub fn mica(project: &Project) -> Option<&Dependency> {
    for_tests(project).find(|dependency| dependency.name == "mica-fuzz")
}

fn for_tests(project: &Project) -> impl Iterator<Item = &Dependency> {
    project.package.dependencies.iter().filter(|dependency| dependency.kind != DependencyKind::Build)
}

/// The name under which the package's tests know mica-fuzz.
pub fn runtime(project: &Project) -> Result<String> {
    let mica = mica(project).with_context(|| {
        format!(
            "`{}` does not depend on mica-fuzz. To add it, with the --git or --path that cargo-mica came from if any:\n\n    cargo add --dev mica-fuzz",
            project.package.name
        )
    })?;
    Ok(key(mica).replace('-', "_"))
}

impl Needs {
    pub fn of(project: &Project) -> Result<Self> {
        let test = project.test()?.src_path.as_std_path();
        let words = words_from(test);
        if !words.contains("harness") {
            console::warning(format!(
                "{} has no `harness!` yet, so there is nothing to fuzz",
                files::shown(test)
            ));
        }
        let libraries = library_names(project);
        let mut dependencies: Vec<Dependency> = Vec::new();
        for dependency in for_tests(project) {
            let library = libraries.get(&dependency.name).filter(|_| dependency.rename.is_none());
            let named = words.contains(&library.map_or(key(dependency), String::as_str).replace('-', "_"));
            if !named && dependency.name != "mica-fuzz" && dependency.name != *project.package.name {
                continue;
            }
            match dependencies
                .iter_mut()
                .find(|known| key(known) == key(dependency) && known.target == dependency.target)
            {
                Some(known) => {
                    known.features.extend(dependency.features.iter().cloned());
                    known.uses_default_features |= dependency.uses_default_features;
                }
                None => dependencies.push(dependency.clone()),
            }
        }
        Ok(Self { dependencies, features: words.contains("feature") })
    }
}

/// For each package, the name of its library, which need not be its own. Empty if cargo cannot tell without a network.
fn library_names(project: &Project) -> BTreeMap<String, String> {
    let mut command = MetadataCommand::new();
    let options = ["--offline", "--locked", "--filter-platform=host-tuple"].map(String::from);
    let packages = command.manifest_path(&project.package.manifest_path).other_options(options).exec();
    let packages = packages.map_or_else(|_| project.workspace.packages.clone(), |all| all.packages);
    let library = |package: cargo_metadata::Package| {
        let target = package.targets.into_iter().find(|target| target.is_lib() || target.is_proc_macro())?;
        Some((package.name.to_string(), target.name))
    };
    packages.into_iter().filter_map(library).collect()
}

/// The words of `root`, and of each file that it may have as a module or include. One too many does no harm.
fn words_from(root: &Path) -> BTreeSet<String> {
    let (mut words, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![root.to_owned()]);
    while let Some(file) = pending.pop() {
        let Some(text) = fs::canonicalize(&file)
            .ok()
            .filter(|file| seen.insert(file.clone()))
            .and_then(|file| fs::read_to_string(file).ok())
        else {
            continue;
        };
        let folder = file.parent().unwrap_or(&file);
        let code = || text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let found: Vec<_> = code()
            .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .filter(|word| !word.is_empty())
            .collect();
        for module in found.windows(2).filter(|pair| pair[0] == "mod").map(|pair| pair[1]) {
            for base in [folder.join(module), file.with_extension("").join(module)] {
                pending.push(base.with_extension("rs"));
                pending.extend(
                    files::below(&base)
                        .into_iter()
                        .filter(|path| path.extension().is_some_and(|end| end == "rs")),
                );
            }
        }
        let paths = code().flat_map(|line| line.split('"')).filter(|part| part.ends_with(".rs"));
        pending.extend(paths.map(|path| folder.join(PathBuf::from(path))));
        words.extend(found.into_iter().map(String::from));
    }
    words
}
