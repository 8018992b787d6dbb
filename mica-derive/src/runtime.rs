//! The name under which the user's crate depends on mica-fuzz.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// `mica_fuzz`, unless the manifest or its workspace's renames it.
///
/// This looks at lines and does not parse TOML, since a parser would add a third to what users compile.
pub fn name() -> String {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut manifests =
        folder.ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next().unwrap_or_default();
    let inherited = || {
        let key = renamed(&manifests.find(|manifest| manifest.contains("[workspace"))?)?;
        own.lines().any(|line| line.contains(&key) && !line.contains("mica-fuzz")).then_some(key)
    };
    renamed(&own).or_else(inherited).unwrap_or_else(|| "mica-fuzz".into()).replace('-', "_")
}

/// The path of the module that generated code uses.
pub fn private() -> TokenStream {
    let name = format_ident!("{}", name());
    quote!(::#name::__private)
}

/// The key of the dependency that says `package = "mica-fuzz"`.
fn renamed(manifest: &str) -> Option<String> {
    let mut table = String::new();
    for line in manifest.lines() {
        let line: String = line
            .split('#')
            .next()?
            .chars()
            .filter(|c| !c.is_whitespace() && !"\"'\u{feff}".contains(*c))
            .collect();
        if let Some(header) = line.strip_prefix('[') {
            table = header.trim_end_matches(']').to_owned();
        } else if table.contains("dependencies")
            && line.split(['{', ',', '}', '.']).any(|part| part == "package=mica-fuzz")
        {
            let key = if line.starts_with("package=") {
                table.rsplit('.').next()
            } else {
                line.split(['=', '.']).next()
            };
            let is_name = |key: &&str| {
                key.starts_with(char::is_alphabetic)
                    && key.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
            };
            return key.filter(is_name).map(String::from);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::renamed;

    #[test]
    fn finds_each_way_to_rename() {
        for manifest in [
            "[dev-dependencies]\nmica = { package = \"mica-fuzz\", version = \"0.1\" }",
            "\u{feff}[dependencies]\r\n\"mica\" = { version = '0.1', package = 'mica-fuzz' } # why\r\n",
            "[dev-dependencies.mica]\nversion = \"0.1\"\npackage = \"mica-fuzz\"",
            "[workspace.dependencies]\nmica.package = \"mica-fuzz\"",
        ] {
            assert_eq!(renamed(manifest).as_deref(), Some("mica"), "{manifest}");
        }
        assert_eq!(renamed("[dependencies]\nmica-fuzz = \"0.1\"\n# old = { package = \"mica-fuzz\" }"), None);
    }
}
