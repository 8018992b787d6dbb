//! Adds a target and its dependencies to fuzz/Cargo.toml. What is there stays, with its comments and layout.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use cargo_metadata::Dependency;
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike, Value, value};

use super::needs::{Needs, git_keys, key};
use crate::files::{self, Text};
use crate::fuzz_crate::{self, FuzzCrate};
use crate::project::Project;

/// The manifest that is there, or the start of a new one.
pub fn parse(project: &Project, existing: Option<&Text>) -> Result<DocumentMut> {
    if let Some(text) = existing {
        let document = text.body().parse()?;
        ensure!(
            fuzz_crate::is_fuzz_manifest(text.body()),
            "it lacks `cargo-fuzz = true` under [package.metadata]"
        );
        return Ok(document);
    }
    let mut document: DocumentMut = include_str!("templates/Cargo.toml.in").parse()?;
    // mica-fuzz is taken, for whoever has called a package `mica`.
    document["package"]["name"] =
        value(format!("{}-fuzz", project.package.name).replace("mica-fuzz", "mica-targets"));
    document["package"]["edition"] = value(project.package.edition.as_str());
    Ok(document)
}

/// The text of the manifest before and after.
pub fn wire(
    mut document: DocumentMut,
    project: &Project,
    fuzz: &FuzzCrate,
    needs: &Needs,
) -> Result<(String, String)> {
    let (before, test) = (document.to_string(), project.test()?);
    let dependencies = table(&mut document, &["dependencies"])?;
    if !dependencies.contains_key("libfuzzer-sys") {
        dependencies.insert("libfuzzer-sys", value(fuzz_crate::LIBFUZZER_SYS.to_string()));
    }
    let has_library = project
        .package
        .targets
        .iter()
        .any(|target| target.is_lib() || target.is_rlib() || target.is_proc_macro());
    if has_library {
        let own = InlineTable::from_iter([("path", files::relative(project.root(), &fuzz.folder))]);
        add(dependencies, &project.package.name, own, &test.required_features);
    }
    for dependency in &needs.dependencies {
        let platform = dependency.target.as_ref().map(ToString::to_string);
        let path = platform
            .as_ref()
            .map_or(vec!["dependencies"], |platform| vec!["target", platform, "dependencies"]);
        add(
            table(&mut document, &path)?,
            key(dependency),
            origin(dependency, project, &fuzz.folder),
            &dependency.features,
        );
    }
    if needs.features {
        mirror_features(&mut document, project, has_library)?;
    }
    if document.contains_key("workspace")
        || project.workspace.workspace_packages().iter().all(|member| member.manifest_path != fuzz.manifest())
    {
        copy_patches(&mut document, project, &fuzz.folder)?;
    }
    if fuzz_crate::bin(&document, &project.name).is_none() {
        let mut bin = Table::new();
        bin["name"] = value(project.name.as_str());
        bin["path"] = value(format!("fuzz_targets/{}.rs", project.name));
        let edition = document["package"].get("edition");
        if edition
            .is_none_or(|edition| edition.as_str().is_some_and(|edition| edition != test.edition.as_str()))
        {
            bin["edition"] = value(test.edition.as_str());
        }
        ["test", "doc", "bench"].into_iter().for_each(|key| bin[key] = value(false));
        let bins = document.entry("bin").or_insert(ArrayOfTables::new().into());
        bins.as_array_of_tables_mut()
            .context("the fuzz crate's `bin` is not written as [[bin]] tables")?
            .push(bin);
    }
    Ok((before, document.to_string()))
}

/// The table at `path`, which is made if it is missing.
fn table<'a>(document: &'a mut DocumentMut, path: &[&str]) -> Result<&'a mut dyn TableLike> {
    path.iter().try_fold(document.as_table_mut() as &mut dyn TableLike, |outer, key| {
        let mut new = Table::new();
        new.set_implicit(true);
        outer
            .entry(key)
            .or_insert(new.into())
            .as_table_like_mut()
            .with_context(|| format!("`{key}` is not a table in the fuzz crate"))
    })
}

/// Adds a dependency, or if it is there, the features that it lacks.
fn add(dependencies: &mut dyn TableLike, key: &str, origin: InlineTable, features: &[String]) {
    let plain = origin.get("version").filter(|_| origin.len() == 1).cloned();
    let entry = dependencies.entry(key).or_insert(Item::Value(plain.unwrap_or(origin.into())));
    for feature in features {
        if let Some(version) = entry.as_value().filter(|entry| entry.is_str()).cloned() {
            let mut long =
                Value::from(InlineTable::from_iter([("version", version.as_str().unwrap_or_default())]));
            *long.decor_mut() = version.decor().clone();
            *entry = long.into();
        }
        let list =
            entry.as_table_like_mut().map(|entry| entry.entry("features").or_insert(value(Array::new())));
        if let Some(list) = list
            .and_then(Item::as_array_mut)
            .filter(|list| list.iter().all(|known| known.as_str() != Some(feature)))
        {
            list.push(feature);
            entry.as_inline_table_mut().into_iter().for_each(InlineTable::fmt);
        }
    }
}

/// Where a dependency comes from, as a manifest in `folder` says it. Cargo has already resolved `workspace = true`.
fn origin(dependency: &Dependency, project: &Project, folder: &Path) -> InlineTable {
    let mut entry = InlineTable::new();
    let mut set = |key: &str, text: &str| drop(entry.insert(key, text.into()));
    if dependency.rename.is_some() {
        set("package", &dependency.name);
    }
    let (version, git) = (dependency.req.to_string(), git_keys(dependency));
    if version != "*" || (dependency.path.is_none() && git.is_none()) {
        set("version", version.strip_prefix('^').unwrap_or(&version));
    }
    if let Some(path) = &dependency.path {
        // A path that was written in full stays so, and still holds when the project is moved.
        let manifests =
            [project.package.manifest_path.clone(), project.workspace.workspace_root.join("Cargo.toml")];
        let says = |text: String| ['"', '\''].iter().any(|quote| text.contains(&format!("{quote}{path}")));
        let in_full = manifests.iter().flat_map(std::fs::read_to_string).any(says);
        set("path", &if in_full { path.to_string() } else { files::relative(path.as_std_path(), folder) });
    } else if let Some(git) = git {
        git.iter().for_each(|(key, text)| set(key, text));
    } else if let Some(index) = &dependency.registry {
        set("registry-index", index);
    }
    if !dependency.uses_default_features {
        entry.insert("default-features", false.into());
    }
    entry
}

/// Gives the fuzz crate the package's features, so that `cfg(feature = ..)` means in it what it means in the test.
fn mirror_features(document: &mut DocumentMut, project: &Project, has_library: bool) -> Result<()> {
    let (package, required) = (&project.package, &project.test()?.required_features);
    let mut all = package.features.clone();
    if !required.is_empty() {
        all.entry("default".to_owned()).or_default().extend(required.iter().cloned());
    }
    for (name, implied) in &all {
        let mut list = Array::from_iter(implied.iter().filter(|other| all.contains_key(*other)));
        if has_library && name != "default" {
            list.push(format!("{}/{name}", package.name));
        }
        table(document, &["features"])?.entry(name).or_insert(value(list));
    }
    Ok(())
}

/// The fuzz crate is a workspace of its own, where the `[patch]` of the user's would not hold.
fn copy_patches(document: &mut DocumentMut, project: &Project, folder: &Path) -> Result<()> {
    let root = project.workspace.workspace_root.as_std_path();
    let theirs: DocumentMut = Text::read(&root.join("Cargo.toml"))?.body().parse()?;
    for (registry, patches) in
        theirs.get("patch").and_then(Item::as_table_like).into_iter().flat_map(TableLike::iter)
    {
        for (name, patch) in patches.as_table_like().into_iter().flat_map(TableLike::iter) {
            let Ok(Value::InlineTable(mut patch)) = patch.clone().into_value() else { continue };
            if let Some(path) = patch.get("path").and_then(Value::as_str) {
                patch.insert("path", files::relative(&root.join(path), folder).into());
            }
            patch.fmt();
            patch.decor_mut().clear();
            table(document, &["patch", registry])?.entry(name).or_insert(value(patch));
        }
    }
    Ok(())
}
