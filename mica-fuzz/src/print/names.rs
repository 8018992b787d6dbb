//! Names types and functions so that the module that holds the harness can reach them.
//!
//! The compiler tells where an item is defined, but that module may be private, with the item exported
//! from another. So what the user wrote is asked first: the trait's own types, and then the source files.

use super::origin::Origin;
use super::source_file::{SourceFile, crate_roots, is_word, visible_depth};
use crate::model::Table;
use crate::syntax::mentions;

/// The names that every module has, with the paths that bring them back once it has shadowed them.
const PRELUDE: [(&str, &str); 9] = [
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

pub(super) struct Names {
    table: &'static Table,
    /// `None` gives the last segment of each path, which reads best in a report.
    origin: Option<Origin>,
    /// The harness's file.
    file: SourceFile,
    /// The trait's file.
    trait_file: SourceFile,
}

impl Names {
    pub fn short(table: &'static Table) -> Self {
        Self { table, origin: None, file: SourceFile::default(), trait_file: SourceFile::default() }
    }

    pub fn at(table: &'static Table, origin: Origin) -> Self {
        Self {
            table,
            origin: Some(origin),
            file: SourceFile::read(origin.package_dir, origin.file),
            trait_file: SourceFile::read(table.info.package_dir, table.info.file),
        }
    }

    /// Whether this is for a test, and not for a report.
    pub fn must_compile(&self) -> bool {
        self.origin.is_some()
    }

    /// The library types that the trait writes, in full and as written, if the harness is in its module.
    fn spellings(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let beside = self.origin.is_some_and(|origin| origin.module == self.table.info.module);
        self.table.info.spellings.iter().copied().filter(move |(full, written)| {
            let is_path = full.starts_with(is_word) && without_arguments(full).contains("::");
            let is_local = without_arguments(full)
                .rsplit_once("::")
                .is_some_and(|(module, _)| module == self.table.info.module);
            let shadows = PRELUDE.iter().any(|(name, _)| *name == without_arguments(written));
            beside && is_path && !is_local && !shadows && !matches!(crate_of(full), "std" | "core" | "alloc")
        })
    }

    /// Rewrites the type `full`. Unlike [`Self::path`] it may give an alias, which is no constructor.
    pub fn ty(&self, full: &str) -> String {
        let is_whole = |at: usize, part: &str| {
            !full[..at].ends_with(|c| is_word(c) || c == ':')
                && !full[at + part.len()..].starts_with(|c| is_word(c) || c == ':' || c == '<')
        };
        let found = self.spellings().filter_map(|(part, written)| {
            let (at, _) = full.match_indices(part).find(|&(at, _)| is_whole(at, part))?;
            Some((at, part, written))
        });
        match found.min_by_key(|&(at, ..)| at) {
            Some((at, part, written)) => {
                self.path(&full[..at]) + written + &self.ty(&full[at + part.len()..])
            }
            None => self.path(full),
        }
    }

    pub fn declares(&self, name: &str) -> bool {
        let is_standard = |path: &str| path.starts_with("std::");
        let mut syntaxes = self.table.methods.iter().map(|method| &method.info.syntax);
        syntaxes.any(|syntax| {
            syntax.callee == name && !syntax.via.as_ref().is_some_and(|(path, _)| is_standard(path))
        })
    }

    /// Rewrites each path in `full`, which is as `std::any::type_name` gives it.
    pub fn path(&self, full: &str) -> String {
        let in_path = |c: char| is_word(c) || c == ':';
        let rewrite = |piece: &str| {
            let (path, rest) = piece.split_at(piece.trim_end_matches(|c| !in_path(c)).len());
            path.rsplit_once("::").map_or(path.to_owned(), |(module, name)| self.item(module, name)) + rest
        };
        full.split_inclusive(|c| !in_path(c)).map(rewrite).collect()
    }

    /// The path of a supertrait. A report leaves out the module of a standard one.
    pub fn supertrait(&self, path: &str) -> String {
        if self.must_compile() { self.written(self.table.info.module, path) } else { without_std(path) }
    }

    /// A path as the user wrote it in `module`.
    pub fn written(&self, module: &str, path: &str) -> String {
        let (head, rest) = path.split_at(path.find("::").unwrap_or(path.len()));
        let parent = module.rsplit_once("::").map_or(module, |(parent, _)| parent);
        match head {
            _ if self.origin.is_none_or(|origin| origin.module == module) => path.to_owned(),
            "" | "std" | "core" => path.to_owned(),
            "crate" => self.path(&format!("{}{rest}", crate_of(module))),
            "self" => self.path(&format!("{module}{rest}")),
            "super" => self.path(&format!("{parent}{rest}")),
            _ if rest.is_empty() || head.starts_with(char::is_uppercase) => self.item(module, head) + rest,
            _ => path.to_owned(),
        }
    }

    pub fn item(&self, module: &str, name: &str) -> String {
        let in_prelude = PRELUDE.iter().any(|(known, _)| *known == name);
        match (crate_of(module), self.origin) {
            ("mica_fuzz", _) => {
                format!("{}{}::{name}", self.table.info.runtime, &module["mica_fuzz".len()..])
            }
            ("std" | "core" | "alloc", _) if in_prelude => name.to_owned(),
            ("std" | "core" | "alloc", _) => {
                format!("std::{}::{name}", module.split("::").nth(1).unwrap_or("primitive"))
            }
            (_, None) => name.to_owned(),
            (_, Some(origin)) => match self.reach(origin, module, name) {
                bare if bare == name && in_prelude => format!("self::{name}"),
                path => path,
            },
        }
    }

    fn reach(&self, origin: Origin, module: &str, name: &str) -> String {
        let (library, full) = (crate_of(module), format!("{module}::{name}"));
        let spelled =
            self.spellings().map(|(own, written)| (without_arguments(own), without_arguments(written)));
        if let Some((_, written)) = spelled
            .filter(|(own, _)| *own == full)
            .find(|(_, written)| written.rsplit("::").next() == Some(name))
        {
            return written.to_owned();
        }
        let beside_trait = module == self.table.info.module;
        let expr = format!("{}Expr", self.table.info.name);
        let written: String = origin.expr.split_whitespace().collect();
        let import = |test: &dyn Fn(&[String]) -> bool| {
            let with_expr = || self.file.imported(&expr, module, test).filter(|_| beside_trait);
            self.file
                .imported(name, module, test)
                .or_else(with_expr)
                .map(|prefix| format!("{prefix}::{name}"))
        };
        // A crate cannot name itself, so this import is from a library, even one that has our crate's name.
        if let Some(path) = import(&|prefix| prefix[0] == library).filter(|_| !written.contains("::")) {
            return path;
        }
        if let Some((prefix, _)) =
            written.rsplit_once("::").filter(|_| beside_trait && !written.contains('$'))
        {
            return format!("{prefix}::{name}");
        }
        if module == origin.module {
            return name.to_owned();
        }
        if library != crate_of(origin.module) {
            return import(&is_external).unwrap_or_else(|| self.in_library(origin, module, name));
        }
        import(&|prefix| prefix[0] == "crate").unwrap_or_else(|| {
            let path: Vec<_> = module.split("::").collect();
            let near_trait =
                || self.file.exported_depth(&path, &expr).or_else(|| self.file.globbed_depth(&path));
            let depth =
                self.file.exported_depth(&path, name).or_else(|| near_trait().filter(|_| beside_trait));
            let depth = depth.or_else(|| self.visible_depth(origin, &path)).unwrap_or(path.len());
            [&["crate"], &path[1..depth], &[name]].concat().join("::")
        })
    }

    /// A path to an item of another crate, which the harness's file does not import by name.
    fn in_library(&self, origin: Origin, module: &str, name: &str) -> String {
        let (library, path) = (crate_of(module), module.split("::").collect::<Vec<_>>());
        let (files, beside_trait) = ([&self.file, &self.trait_file], module == self.table.info.module);
        if let Some(path) = files.iter().find_map(|file| file.spelled_out(library, name)) {
            return path;
        }
        let is_ours = crate_of(self.table.info.module) == crate_of(origin.module);
        let glob = |file: &SourceFile| file.imported("*", module, &|prefix| prefix[0] == library);
        let mut users = files.into_iter().take(1 + usize::from(is_ours));
        let prefix = (self.trait_file.imported(name, module, &is_external).filter(|_| is_ours))
            .or_else(|| glob(&self.file).filter(|_| beside_trait))
            .or_else(|| {
                users.find_map(|file| glob(file).filter(|_| file.tokens.iter().any(|word| word == name)))
            })
            .or_else(|| Some(path[..self.visible_depth(origin, &path)?].join("::")));
        // Libraries mostly export from their root what a private module defines.
        let from_root =
            !beside_trait && path.get(1).is_some_and(|inner| self.exports_from_root(library, inner));
        format!("{}::{name}", prefix.as_deref().unwrap_or(if from_root { library } else { module }))
    }

    /// How much of the module `path` the harness may name, if it is in the trait's package or its own.
    fn visible_depth(&self, origin: Origin, path: &[&str]) -> Option<usize> {
        let from: Vec<_> = origin.module.split("::").collect();
        let packages = [self.table.info.package_dir, origin.package_dir].into_iter().flatten();
        packages
            .flat_map(|package| crate_roots(package, path[0]))
            .find_map(|root| visible_depth(&root, path, &from))
    }

    /// Whether the files import from the root of `library`, and never name its module `inner`.
    fn exports_from_root(&self, library: &str, inner: &str) -> bool {
        let imports = || {
            self.file
                .imports
                .iter()
                .chain(&self.trait_file.imports)
                .filter(|path| path.first().is_some_and(|first| first == library))
        };
        imports().any(|path| path.len() == 2) && !imports().flatten().any(|part| part == inner)
    }

    /// The type under test on one side, as written unless that would not mean the same in a test of its own.
    pub fn side(&self, origin: Origin, side: usize) -> String {
        let written = origin.written[side].replace('\n', " ");
        let is_parameter = |pair: &[String]| {
            matches!(&*pair[0], "<" | "," | "const")
                && pair[2] == ":"
                && pair[3] != ":"
                && mentions(&written, &pair[1])
        };
        let generic = self
            .file
            .tokens
            .windows(4)
            .any(|window| window[1].starts_with(char::is_uppercase) && is_parameter(window));
        if generic || written.contains('$') { self.path(origin.full[side]) } else { written }
    }

    /// The paths to import, for those names of the prelude that a test needs and the file has shadowed.
    pub fn restored_prelude(&self, is_needed: impl Fn(&str) -> bool) -> Vec<&'static str> {
        let defines = |name: &str| {
            let keyword = |word: &str| {
                matches!(
                    word,
                    "struct" | "enum" | "type" | "trait" | "fn" | "const" | "static" | "as" | "mod"
                )
            };
            self.file.tokens.windows(2).any(|pair| pair[1] == name && keyword(&pair[0]))
                || self.file.imports.iter().any(|path| path.last().is_some_and(|last| last == name))
                || self.file.imports_variants()
        };
        PRELUDE.iter().filter(|(name, _)| is_needed(name) && defines(name)).map(|&(_, path)| path).collect()
    }
}

/// `source` with each path into `std` cut down to its last segment.
pub(super) fn without_std(source: &str) -> String {
    let in_path = |c: char| is_word(c) || c == ':';
    let cut =
        |piece| str::strip_prefix(piece, "std::").and_then(|rest| rest.rsplit("::").next()).unwrap_or(piece);
    source.split_inclusive(|c| !in_path(c)).map(cut).collect()
}

fn crate_of(module: &str) -> &str {
    module.split("::").next().unwrap_or(module)
}

fn is_external(path: &[String]) -> bool {
    !matches!(&*path[0], "self" | "super" | "crate")
}

fn without_arguments(path: &str) -> &str {
    path.split('<').next().unwrap_or(path).trim_end_matches("::")
}
