//! Reads the Cargo.toml and the Cargo.lock of a cargo-fuzz crate.

use std::fs;
use std::path::Path;

use cargo_metadata::semver::Version;
use toml_edit::{DocumentMut, Item, Table};

use super::name::Name;

/// The first version of libfuzzer-sys whose `fuzz_target!` takes `init:`.
pub const LIBFUZZER_SYS: Version = Version::new(0, 4, 9);

/// The document at `path`, or `None` if it is missing or is not TOML.
pub fn read(path: &Path) -> Option<DocumentMut> {
    let text = fs::read_to_string(path).ok()?;
    text.trim_start_matches('\u{feff}').parse().ok()
}

/// The manifest of the crate in `folder`.
pub fn in_folder(folder: &Path) -> Option<DocumentMut> {
    read(&folder.join("Cargo.toml"))
}

/// Whether the manifest has `cargo-fuzz = true` under `[package.metadata]`.
pub fn is_for_cargo_fuzz(manifest: &DocumentMut) -> bool {
    let flag = ["package", "metadata", "cargo-fuzz"].into_iter().try_fold(manifest.as_item(), Item::get);
    flag.and_then(Item::as_bool) == Some(true)
}

/// The `[[bin]]` called `name`.
pub fn bin<'a>(manifest: &'a DocumentMut, name: &Name) -> Option<&'a Table> {
    named_table(manifest, "bin", name.as_str())
}

/// Whether the crate in `folder` has the target `name`.
pub fn declares(folder: &Path, name: &Name) -> bool {
    in_folder(folder).is_some_and(|manifest| bin(&manifest, name).is_some())
}

/// Whether the crate in `folder` depends on `package`.
pub fn depends_on(folder: &Path, package: &str) -> bool {
    let Some(manifest) = in_folder(folder) else { return false };
    manifest.get("dependencies").is_some_and(|dependencies| dependencies.get(package).is_some())
}

/// The version of libfuzzer-sys in the lock file of the crate in `folder`.
pub fn locked_libfuzzer(folder: &Path) -> Option<Version> {
    let lock = read(&folder.join("Cargo.lock"))?;
    let package = named_table(&lock, "package", "libfuzzer-sys")?;
    Version::parse(package.get("version")?.as_str()?).ok()
}

/// The `[[array]]` table that has this `name`.
fn named_table<'a>(document: &'a DocumentMut, array: &str, name: &str) -> Option<&'a Table> {
    let tables = document.get(array)?.as_array_of_tables()?;
    tables.iter().find(|table| table.get("name").and_then(Item::as_str) == Some(name))
}
