//! Names types and functions: briefly in a report, and in a test so that the harness's module can reach them.

use super::origin::Origin;
use super::resolver::{PRELUDE, Resolver, TypeSpelling, crate_of, is_in_prelude, is_standard, is_word};
use crate::model::{TRACKED_MODULE, Table};
use crate::syntax::mentions;

pub(super) struct Names {
    table: &'static Table,
    /// Without a resolver, each path is cut to its last segment, which reads best in a report.
    resolver: Option<Resolver>,
}

impl Names {
    pub fn short(table: &'static Table) -> Self {
        Self { table, resolver: None }
    }

    pub fn at(table: &'static Table, origin: Origin) -> Self {
        Self { table, resolver: Some(Resolver::new(&table.info, origin)) }
    }

    /// Whether these names are for a test, and not for a report.
    pub fn must_compile(&self) -> bool {
        self.resolver.is_some()
    }

    /// Rewrites the type `full`. Unlike [`Self::path`] it may give an alias, which is no constructor.
    pub fn ty(&self, full: &str) -> String {
        let spellings = self.resolver.iter().flat_map(|resolver| &resolver.spellings);
        let occurrences = spellings.filter_map(|spelling| Some((find_type(full, spelling.full)?, spelling)));
        match occurrences.min_by_key(|&(start, _)| start) {
            Some((start, TypeSpelling { full: part, written })) => {
                self.path(&full[..start]) + written + &self.ty(&full[start + part.len()..])
            }
            None => self.path(full),
        }
    }

    /// Whether the signature has a method `name` that does not come from a standard trait.
    pub fn declares(&self, name: &str) -> bool {
        self.table.methods.iter().any(|method| {
            let syntax = &method.info.syntax;
            let is_from_std = syntax.via.as_ref().is_some_and(|(path, _)| path.starts_with("std::"));
            syntax.callee == name && !is_from_std
        })
    }

    /// Rewrites each path in `full`, which is as `std::any::type_name` gives it.
    pub fn path(&self, full: &str) -> String {
        replace_paths(full, |path| match path.rsplit_once("::") {
            Some((module, name)) => self.item(module, name),
            None => path.to_owned(),
        })
    }

    /// The path of a supertrait. A report leaves out the module of a standard one.
    pub fn supertrait(&self, path: &str) -> String {
        if self.must_compile() { self.written(self.table.info.module, path) } else { without_std(path) }
    }

    /// Rewrites a path that the user wrote in `module`.
    pub fn written(&self, module: &str, path: &str) -> String {
        if self.resolver.as_ref().is_none_or(|resolver| resolver.origin.module == module) {
            return path.to_owned();
        }
        let (first, rest) = path.split_at(path.find("::").unwrap_or(path.len()));
        let parent = module.rsplit_once("::").map_or(module, |(parent, _)| parent);
        match first {
            "" | "std" | "core" => path.to_owned(),
            "crate" => self.path(&format!("{}{rest}", crate_of(module))),
            "self" => self.path(&format!("{module}{rest}")),
            "super" => self.path(&format!("{parent}{rest}")),
            _ if rest.is_empty() || first.starts_with(char::is_uppercase) => self.item(module, first) + rest,
            _ => path.to_owned(),
        }
    }

    /// The path of the item `name`, which is defined in `module`.
    pub fn item(&self, module: &str, name: &str) -> String {
        if module == TRACKED_MODULE {
            return if self.must_compile() { self.item("mica_fuzz", name) } else { name.to_owned() };
        }
        if crate_of(module) == "mica_fuzz" {
            let module = module.replacen("mica_fuzz", self.table.info.runtime, 1);
            return format!("{module}::{name}");
        }
        if is_standard(module) && !is_in_prelude(name) {
            // The standard library exports its items from the modules at its top level.
            return format!("std::{}::{name}", module.split("::").nth(1).unwrap_or("primitive"));
        }
        let path = match &self.resolver {
            Some(resolver) if !is_standard(module) => resolver.path_to(module, name),
            _ => return name.to_owned(),
        };
        // A test imports the prelude's own `Option`, say, which would hide the user's.
        if path == name && is_in_prelude(name) { format!("self::{name}") } else { path }
    }

    /// The type under test on one side, as written unless that would not mean the same in a test of its own.
    pub fn side(&self, origin: Origin, side: usize) -> String {
        let written = origin.written[side].replace('\n', " ");
        let mut parameters =
            self.resolver.iter().flat_map(|resolver| resolver.harness_file.type_parameters());
        let is_generic = parameters.any(|parameter| mentions(&written, parameter));
        if is_generic || written.contains('$') { self.path(origin.full[side]) } else { written }
    }

    /// The paths to import, for those names of the prelude that a test needs and the file has shadowed.
    pub fn restored_prelude(&self, is_needed: impl Fn(&str) -> bool) -> Vec<&'static str> {
        let Some(resolver) = &self.resolver else { return Vec::new() };
        let shadowed =
            PRELUDE.iter().filter(|(name, _)| is_needed(name) && resolver.harness_file.may_shadow(name));
        shadowed.map(|&(_, path)| path).collect()
    }
}

/// `source` with each path into `std` cut down to its last segment.
pub(super) fn without_std(source: &str) -> String {
    replace_paths(source, |path| match path.rsplit_once("::") {
        Some((_, name)) if path.starts_with("std::") => name.to_owned(),
        _ => path.to_owned(),
    })
}

fn is_in_path(character: char) -> bool {
    is_word(character) || character == ':'
}

/// `source` with each path or single name in it replaced.
fn replace_paths(source: &str, replace: impl Fn(&str) -> String) -> String {
    let mut output = String::new();
    for piece in source.split_inclusive(|character| !is_in_path(character)) {
        let path = piece.trim_end_matches(|character| !is_in_path(character));
        output += &replace(path);
        output += &piece[path.len()..];
    }
    output
}

/// Where `part` first stands in the type `full` as a whole type, and not as a piece of a longer one.
fn find_type(full: &str, part: &str) -> Option<usize> {
    full.match_indices(part).map(|(start, _)| start).find(|&start| {
        let after = &full[start + part.len()..];
        !full[..start].ends_with(is_in_path) && !after.starts_with(is_in_path) && !after.starts_with('<')
    })
}
