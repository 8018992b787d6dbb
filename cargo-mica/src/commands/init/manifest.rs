//! Adds a target and its dependencies to fuzz/Cargo.toml. What is there stays, with its comments and layout.

use anyhow::{Context, Result, ensure};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike, Value, value};

use super::dependency;
use super::needs::Needs;
use crate::files::{self, TextFile};
use crate::project::fuzz_manifest::{self, LIBFUZZER_SYS};
use crate::project::{FuzzCrate, Project};

pub(super) fn parse(existing: &TextFile) -> Result<DocumentMut> {
    let document = existing.body().parse()?;
    ensure!(
        fuzz_manifest::is_for_cargo_fuzz(&document),
        "it lacks `cargo-fuzz = true` under [package.metadata]"
    );
    Ok(document)
}

/// The manifest of a new fuzz crate, with no target yet.
pub(super) fn new(project: &Project) -> Result<DocumentMut> {
    let mut document: DocumentMut = include_str!("templates/Cargo.toml.in").parse()?;
    // The fuzz crate of a package called `mica` cannot be `mica-fuzz`, since it depends on that.
    let name = format!("{}-fuzz", project.package.name).replace("mica-fuzz", "mica-targets");
    document["package"]["name"] = value(name);
    document["package"]["edition"] = value(project.package.edition.as_str());
    Ok(document)
}

/// Adds whatever the manifest lacks to build the project's test as a fuzz target.
pub(super) fn add_target(
    document: &mut DocumentMut,
    project: &Project,
    fuzz: &FuzzCrate,
    needs: &Needs,
) -> Result<()> {
    add_dependencies(document, project, fuzz, needs)?;
    if needs.features {
        mirror_features(document, project)?;
    }
    let members = project.workspace.workspace_packages();
    let is_member = members.iter().any(|member| member.manifest_path == fuzz.manifest());
    if document.contains_key("workspace") || !is_member {
        copy_patches(document, project, fuzz)?;
    }
    if fuzz_manifest::bin(document, &project.name).is_none() {
        add_bin(document, project)?;
    }
    Ok(())
}

fn has_library(project: &Project) -> bool {
    project.package.targets.iter().any(|target| target.is_lib() || target.is_rlib() || target.is_proc_macro())
}

fn add_dependencies(
    document: &mut DocumentMut,
    project: &Project,
    fuzz: &FuzzCrate,
    needs: &Needs,
) -> Result<()> {
    let dependencies = table(document, &["dependencies"])?;
    if !dependencies.contains_key("libfuzzer-sys") {
        dependencies.insert("libfuzzer-sys", value(LIBFUZZER_SYS.to_string()));
    }
    if has_library(project) {
        let entry = InlineTable::from_iter([("path", files::relative(project.root(), &fuzz.folder))]);
        add_dependency(dependencies, &project.package.name, entry, &project.test()?.required_features);
    }
    for needed in &needs.dependencies {
        let dependencies = match &needed.target {
            Some(platform) => table(document, &["target", &platform.to_string(), "dependencies"])?,
            None => table(document, &["dependencies"])?,
        };
        let entry = dependency::entry(needed, project, &fuzz.folder);
        add_dependency(dependencies, dependency::key(needed), entry, &needed.features);
    }
    Ok(())
}

/// Adds a dependency. If it is there already, it only gains the features that it lacks.
fn add_dependency(dependencies: &mut dyn TableLike, key: &str, entry: InlineTable, features: &[String]) {
    let shortest_form = match entry.get("version") {
        Some(version) if entry.len() == 1 => version.clone(),
        _ => entry.into(),
    };
    let entry = dependencies.entry(key).or_insert(Item::Value(shortest_form));
    for feature in features {
        add_feature(entry, feature);
    }
}

fn add_feature(entry: &mut Item, feature: &str) {
    // `name = "1"` has no room for features, so it becomes `name = { version = "1" }`.
    if let Item::Value(Value::String(version)) = entry {
        let mut long_form = Value::from(InlineTable::from_iter([("version", version.value().as_str())]));
        *long_form.decor_mut() = version.decor().clone();
        *entry = long_form.into();
    }
    let Some(keys) = entry.as_table_like_mut() else { return };
    let Some(features) = keys.entry("features").or_insert(value(Array::new())).as_array_mut() else { return };
    if features.iter().any(|known| known.as_str() == Some(feature)) {
        return;
    }
    features.push(feature);
    if let Some(inline) = entry.as_inline_table_mut() {
        inline.fmt();
    }
}

/// Gives the fuzz crate the package's features, so that `cfg(feature = ..)` means the same there as in the test.
fn mirror_features(document: &mut DocumentMut, project: &Project) -> Result<()> {
    let mut features = project.package.features.clone();
    let required = &project.test()?.required_features;
    if !required.is_empty() {
        features.entry("default".to_owned()).or_default().extend(required.iter().cloned());
    }
    for (name, implied) in &features {
        let mut enables = Array::from_iter(implied.iter().filter(|other| features.contains_key(*other)));
        if has_library(project) && name != "default" {
            enables.push(format!("{}/{name}", project.package.name));
        }
        table(document, &["features"])?.entry(name).or_insert(value(enables));
    }
    Ok(())
}

/// Copies the `[patch]` of the user's workspace, which does not hold in a fuzz crate that is a workspace of its own.
fn copy_patches(document: &mut DocumentMut, project: &Project, fuzz: &FuzzCrate) -> Result<()> {
    let root = project.workspace_root();
    let workspace: DocumentMut = TextFile::read(&root.join("Cargo.toml"))?.body().parse()?;
    let Some(registries) = workspace.get("patch").and_then(Item::as_table_like) else { return Ok(()) };
    for (registry, patches) in registries.iter() {
        let Some(patches) = patches.as_table_like() else { continue };
        for (name, patch) in patches.iter() {
            let Ok(Value::InlineTable(mut patch)) = patch.clone().into_value() else { continue };
            if let Some(path) = patch.get("path").and_then(Value::as_str) {
                patch.insert("path", files::relative(&root.join(path), &fuzz.folder).into());
            }
            patch.fmt();
            patch.decor_mut().clear();
            table(document, &["patch", registry])?.entry(name).or_insert(value(patch));
        }
    }
    Ok(())
}

fn add_bin(document: &mut DocumentMut, project: &Project) -> Result<()> {
    let mut bin = Table::new();
    bin["name"] = value(project.name.as_str());
    bin["path"] = value(format!("fuzz_targets/{}.rs", project.name));
    let test_edition = project.test()?.edition.as_str();
    let needs_edition = match document["package"].get("edition") {
        None => true,
        // An edition that is not a string is inherited from the workspace, and is taken to be the test's.
        Some(edition) => edition.as_str().is_some_and(|edition| edition != test_edition),
    };
    if needs_edition {
        bin["edition"] = value(test_edition);
    }
    for key in ["test", "doc", "bench"] {
        bin[key] = value(false);
    }
    let bins = document.entry("bin").or_insert(ArrayOfTables::new().into()).as_array_of_tables_mut();
    bins.context("the fuzz crate's `bin` is not written as [[bin]] tables")?.push(bin);
    Ok(())
}

/// The table at `path`, which is made if it is missing.
fn table<'a>(document: &'a mut DocumentMut, path: &[&str]) -> Result<&'a mut dyn TableLike> {
    let mut current: &mut dyn TableLike = document.as_table_mut();
    for key in path {
        let mut empty = Table::new();
        empty.set_implicit(true);
        let inner = current.entry(key).or_insert(empty.into()).as_table_like_mut();
        current = inner.with_context(|| format!("`{key}` is not a table in the fuzz crate"))?;
    }
    Ok(current)
}
