//! Reads the manifest of the package that is being compiled.
//!
//! This module looks at lines and does not parse TOML, since a parser would add a third to what users compile.

use std::fs;
use std::path::PathBuf;

/// The folder of the package that is being compiled.
pub fn package_dir() -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default())
}

/// The package's manifest, and then those of the folders above it.
fn manifests() -> impl Iterator<Item = String> {
    let paths: Vec<_> = package_dir().ancestors().map(|folder| folder.join("Cargo.toml")).collect();
    paths.into_iter().filter_map(|path| fs::read_to_string(path).ok())
}

/// The key under which the package depends on mica-fuzz, if its manifest or its workspace's renames it.
pub fn renamed_runtime() -> Option<String> {
    let mut manifests = manifests();
    let own = manifests.next().unwrap_or_default();
    if let Some(key) = renaming_key(&own) {
        return Some(key);
    }
    let workspace = manifests.find(|manifest| manifest.contains("[workspace"))?;
    let key = renaming_key(&workspace)?;
    let is_inherited = own.lines().any(|line| line.contains(&key) && !line.contains("mica-fuzz"));
    is_inherited.then_some(key)
}

/// A crate of the package.
pub struct CrateRoot {
    pub name: String,
    /// The file at the crate's root.
    pub file: PathBuf,
}

/// The integration test that is being compiled, the package's library, and its main binary if that is being
/// compiled. A target that is not in its usual place is left out.
pub fn crate_roots() -> Vec<CrateRoot> {
    let variable = |name| std::env::var(name).unwrap_or_default().replace('-', "_");
    let current = variable("CARGO_CRATE_NAME");
    let library = library_name().unwrap_or_else(|| variable("CARGO_PKG_NAME"));
    let root = |name: &str, file: &str| CrateRoot { name: name.to_owned(), file: package_dir().join(file) };
    let mut roots = vec![
        root(&current, &format!("tests/{current}.rs")),
        root(&current, &format!("tests/{current}/main.rs")),
        root(&library, "src/lib.rs"),
    ];
    if current == variable("CARGO_BIN_NAME") {
        roots.push(root(&current, "src/main.rs"));
    }
    roots.retain(|root| root.file.is_file());
    roots
}

/// The `name` under `[lib]`, if the manifest gives one.
fn library_name() -> Option<String> {
    let lines = lines(&manifests().next()?);
    let mut under_lib = lines.iter().filter(|line| line.table == "lib");
    under_lib.find_map(|line| line.text.strip_prefix("name=")).map(str::to_owned)
}

/// A line of a manifest, without its comment, spaces and quotes.
struct Line {
    /// The header of the table that holds the line, such as `dependencies`.
    table: String,
    text: String,
}

fn lines(manifest: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut table = String::new();
    for line in manifest.lines() {
        let code = line.split('#').next().unwrap_or(line);
        let text = code.replace(char::is_whitespace, "").replace(['"', '\'', '\u{feff}'], "");
        match text.strip_prefix('[') {
            Some(header) => table = header.trim_end_matches(']').to_owned(),
            None => lines.push(Line { table: table.clone(), text }),
        }
    }
    lines
}

/// The key of the dependency that says `package = "mica-fuzz"`.
fn renaming_key(manifest: &str) -> Option<String> {
    let renames = |line: &Line| {
        let mut parts = line.text.split(['{', ',', '}', '.']);
        line.table.contains("dependencies") && parts.any(|part| part == "package=mica-fuzz")
    };
    let line = lines(manifest).into_iter().find(renames)?;
    let key = if line.text.starts_with("package=") {
        line.table.rsplit('.').next()?
    } else {
        line.text.split(['=', '.']).next()?
    };
    is_crate_name(key).then(|| key.to_owned())
}

fn is_crate_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|character| character.is_alphanumeric() || "-_".contains(character))
}

#[cfg(test)]
mod tests {
    use super::renaming_key;

    #[test]
    fn finds_each_way_to_rename() {
        for manifest in [
            "[dev-dependencies]\nmica = { package = \"mica-fuzz\", version = \"0.1\" }",
            "\u{feff}[dependencies]\r\n\"mica\" = { version = '0.1', package = 'mica-fuzz' } # why\r\n",
            "[dev-dependencies.mica]\nversion = \"0.1\"\npackage = \"mica-fuzz\"",
            "[workspace.dependencies]\nmica.package = \"mica-fuzz\"",
        ] {
            assert_eq!(renaming_key(manifest).as_deref(), Some("mica"), "{manifest}");
        }
        assert_eq!(
            renaming_key("[dependencies]\nmica-fuzz = \"0.1\"\n# old = { package = \"mica-fuzz\" }"),
            None
        );
    }
}
