//! Finds a path to one of the user's items that compiles in the module of the harness.
//!
//! The compiler tells where an item is defined, but that module may be private, with the item exported from
//! another. So what the user wrote is asked first: the trait's own types, and then the outlines of the files.

use super::file_names::FileNames;
use super::origin::Origin;
use crate::model::TraitInfo;

/// The names that every module has, with the paths that bring them back once it has shadowed them.
pub(super) const PRELUDE: [(&str, &str); 9] = [
    ("Option", "std::option::Option"),
    ("Some", "std::option::Option::Some"),
    ("None", "std::option::Option::None"),
    ("Result", "std::result::Result"),
    ("Ok", "std::result::Result::Ok"),
    ("Err", "std::result::Result::Err"),
    ("Vec", "std::vec::Vec"),
    ("String", "std::string::String"),
    ("Box", "std::boxed::Box"),
];

pub(super) struct Resolver {
    signature: &'static TraitInfo,
    pub origin: Origin,
    pub harness_file: FileNames,
    trait_file: FileNames,
    /// The library types that the trait writes, if the harness is in the trait's module.
    pub spellings: Vec<TypeSpelling>,
}

pub(super) struct TypeSpelling {
    /// The type as `type_name` gives it.
    pub full: &'static str,
    pub written: &'static str,
}

impl Resolver {
    pub fn new(signature: &'static TraitInfo, origin: Origin) -> Self {
        let mut spellings = Vec::new();
        if origin.module == signature.module {
            for &(full, written) in &signature.spellings {
                if is_library_type(full, signature.module) && !is_in_prelude(without_arguments(written)) {
                    spellings.push(TypeSpelling { full, written });
                }
            }
        }
        Self {
            signature,
            origin,
            harness_file: FileNames::new(origin.outline.file(origin.file)),
            trait_file: FileNames::new(signature.outline.file(signature.file)),
            spellings,
        }
    }

    /// A path to the item `name`, which is defined in `module`.
    pub fn path_to(&self, module: &str, name: &str) -> String {
        if let Some(path) = self.as_the_trait_writes(module, name) {
            return path.to_owned();
        }
        let library = crate_of(module);
        let expr: String = self.origin.expr.split_whitespace().collect();
        match expr.rsplit_once("::") {
            // The path that leads to the expression enum also leads to what is defined beside it.
            Some((prefix, _)) if module == self.signature.module && !expr.contains('$') => {
                return format!("{prefix}::{name}");
            }
            Some(_) => {}
            // A crate cannot name itself, so such an import is from a library, even one with our crate's name.
            None => {
                if let Some(path) = self.as_imported(module, name, |first| first == library) {
                    return path;
                }
            }
        }
        if module == self.origin.module {
            name.to_owned()
        } else if library == crate_of(self.origin.module) {
            let imported = self.as_imported(module, name, |first| first == "crate");
            imported.unwrap_or_else(|| self.in_own_crate(module, name))
        } else {
            self.as_imported(module, name, is_external).unwrap_or_else(|| self.in_library(module, name))
        }
    }

    /// The path that the trait writes for the item, unless that is an alias under another name.
    fn as_the_trait_writes(&self, module: &str, name: &str) -> Option<&'static str> {
        let full = format!("{module}::{name}");
        let of_item = self.spellings.iter().filter(|spelling| without_arguments(spelling.full) == full);
        let mut paths = of_item.map(|spelling| without_arguments(spelling.written));
        paths.find(|path| path.rsplit("::").next() == Some(name))
    }

    /// The path by which the harness's file imports the item, or the expression enum that is beside it.
    fn as_imported(&self, module: &str, name: &str, is_wanted: impl Fn(&str) -> bool) -> Option<String> {
        let mut prefix = self.harness_file.imported_from(name, module, &is_wanted);
        if prefix.is_none() && module == self.signature.module {
            prefix = self.harness_file.imported_from(&self.enum_name(), module, &is_wanted);
        }
        Some(format!("{}::{name}", prefix?))
    }

    fn enum_name(&self) -> String {
        format!("{}Expr", self.signature.name)
    }

    /// A path to an item in another module of the harness's crate.
    fn in_own_crate(&self, module: &str, name: &str) -> String {
        let segments: Vec<_> = module.split("::").collect();
        let file = &self.harness_file;
        let mut depth = file.exported_depth(&segments, name);
        if depth.is_none() && module == self.signature.module {
            depth =
                file.exported_depth(&segments, &self.enum_name()).or_else(|| file.globbed_depth(&segments));
        }
        let depth = depth.or_else(|| self.visible_depth(&segments)).unwrap_or(segments.len());
        [&["crate"], &segments[1..depth], &[name]].concat().join("::")
    }

    /// A path to an item of another crate, which the harness's file does not import by name.
    fn in_library(&self, module: &str, name: &str) -> String {
        let files = [&self.harness_file, &self.trait_file];
        if let Some(path) = files.iter().find_map(|file| file.written_path(crate_of(module), name)) {
            return path;
        }
        let prefix = self.importing_module(module, name).unwrap_or_else(|| self.likely_module(module));
        format!("{prefix}::{name}")
    }

    /// The library module from which one of the files seems to get the item.
    fn importing_module(&self, module: &str, name: &str) -> Option<String> {
        let glob_in = |file: &FileNames| file.imported_from("*", module, |first| first == crate_of(module));
        // The imports of the trait's file mean the same in the harness only within one crate.
        let trait_is_ours = crate_of(self.signature.module) == crate_of(self.origin.module);
        if trait_is_ours && let Some(prefix) = self.trait_file.imported_from(name, module, is_external) {
            return Some(prefix);
        }
        if (module == self.signature.module || self.harness_file.mentions(name))
            && let Some(prefix) = glob_in(&self.harness_file)
        {
            return Some(prefix);
        }
        if trait_is_ours && self.trait_file.mentions(name) {
            return glob_in(&self.trait_file);
        }
        None
    }

    /// The library module that probably exports what `module` defines, when no import says so.
    fn likely_module(&self, module: &str) -> String {
        let segments: Vec<_> = module.split("::").collect();
        if let Some(depth) = self.visible_depth(&segments) {
            return segments[..depth].join("::");
        }
        // Libraries mostly export from their root what a private module defines.
        match segments[..] {
            [library, inner, ..] if module != self.signature.module && self.seems_private(library, inner) => {
                library.to_owned()
            }
            _ => module.to_owned(),
        }
    }

    /// How many segments of `module` the harness may name, if it is in the trait's package or the harness's.
    fn visible_depth(&self, module: &[&str]) -> Option<usize> {
        let from: Vec<_> = self.origin.module.split("::").collect();
        let mut crates = self.signature.outline.crates.iter().chain(self.origin.outline.crates);
        crates.find_map(|outline| outline.visible_depth(module, &from))
    }

    /// Whether the files import from the root of `library`, and never from its module `inner`.
    fn seems_private(&self, library: &str, inner: &str) -> bool {
        let imports: Vec<_> =
            self.harness_file.imports_from(library).chain(self.trait_file.imports_from(library)).collect();
        imports.iter().any(|import| import.len() == 2)
            && !imports.iter().any(|import| import.contains(&inner))
    }
}

/// Whether `full` is a named type that is defined neither in the standard library nor in `trait_module`.
fn is_library_type(full: &str, trait_module: &str) -> bool {
    let Some((module, _)) = without_arguments(full).rsplit_once("::") else { return false };
    full.starts_with(is_word) && module != trait_module && !is_standard(module)
}

pub(super) fn is_in_prelude(name: &str) -> bool {
    PRELUDE.iter().any(|(known, _)| *known == name)
}

pub(super) fn is_standard(module: &str) -> bool {
    matches!(crate_of(module), "std" | "core" | "alloc")
}

pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn crate_of(module: &str) -> &str {
    module.split("::").next().unwrap_or(module)
}

/// Whether a path with this first segment starts at another crate.
fn is_external(first: &str) -> bool {
    !matches!(first, "self" | "super" | "crate")
}

fn without_arguments(path: &str) -> &str {
    path.split('<').next().unwrap_or(path).trim_end_matches("::")
}
