//! Names types and functions so that the module that holds the harness can reach them.
//!
//! The compiler tells where an item is defined, but that module may be private, with the item exported
//! from another. So the `use` lines of the harness's file are asked first.

use std::path::Path;

use crate::signature::Table;

/// Where a harness was written, and how.
#[derive(Clone, Copy)]
pub struct Origin {
    /// Its module.
    pub module: &'static str,
    /// Its file, relative to the workspace.
    pub file: &'static str,
    /// Its line.
    pub line: u32,
    /// The folder of its package.
    pub package_dir: Option<&'static str>,
    /// The name of its binary, if it is in one.
    pub binary: Option<&'static str>,
    /// The expression type, as written.
    pub expr: &'static str,
    /// The types under test, as written.
    pub written: [&'static str; 2],
    /// The same, in full.
    pub full: [&'static str; 2],
}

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
    /// The words and punctuation of the harness's file.
    tokens: Vec<String>,
    /// Each path that it imports.
    imports: Vec<Vec<String>>,
    /// Each path that it imports with `pub use`.
    exports: Vec<Vec<String>>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether `word` stands in `source` by itself, and not after `::`.
pub(super) fn mentions(source: &str, word: &str) -> bool {
    source.match_indices(word).any(|(at, _)| {
        !source[..at].ends_with(is_word)
            && !source[..at].ends_with("::")
            && !source[at + word.len()..].starts_with(is_word)
    })
}

/// `source` with each whole `word` replaced.
pub(super) fn replace_word(source: &str, word: &str, by: &str) -> String {
    let replace = |piece: &str| {
        let end = piece.trim_end_matches(|c| !is_word(c));
        if end == word { format!("{by}{}", &piece[end.len()..]) } else { piece.to_owned() }
    };
    source.split_inclusive(|c| !is_word(c)).map(replace).collect()
}

fn tokens(source: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for piece in source
        .lines()
        .flat_map(|line| line.split("//").next())
        .flat_map(|line| line.split_inclusive(|c| !is_word(c)))
    {
        let (word, mark) = piece.split_at(piece.trim_end_matches(|c| !is_word(c)).len());
        tokens.extend([word, mark.trim()].into_iter().filter(|token| !token.is_empty()).map(String::from));
    }
    tokens
}

/// The paths in those `use` items that are `pub`, or else in the others.
fn imports(tokens: &[String], public: bool) -> Vec<Vec<String>> {
    let is_public = |at: usize| at > 0 && matches!(&*tokens[at - 1], "pub" | ")");
    let mut imports = Vec::new();
    for start in (0..tokens.len()).filter(|&at| tokens[at] == "use" && is_public(at) == public) {
        let (mut path, mut groups, mut renamed) = (Vec::new(), Vec::new(), false);
        for token in &tokens[start + 1..] {
            match token.as_str() {
                ":" => {}
                "as" => renamed = true,
                "{" => groups.push(path.len()),
                "," | "}" | ";" => {
                    imports.push(path.clone());
                    groups.pop_if(|_| token == "}");
                    path.truncate(groups.last().copied().unwrap_or(0));
                    renamed = false;
                }
                word if word == "*" || word.starts_with(is_word) => {
                    path.extend((!renamed).then(|| token.clone()))
                }
                _ => break,
            }
            if token == ";" {
                break;
            }
        }
    }
    imports
}

impl Names {
    pub fn short(table: &'static Table) -> Self {
        Self { table, origin: None, tokens: Vec::new(), imports: Vec::new(), exports: Vec::new() }
    }

    pub fn at(table: &'static Table, origin: Origin) -> Self {
        let folders = Path::new(origin.package_dir.unwrap_or(".")).ancestors();
        let source = folders
            .map(|folder| folder.join(origin.file))
            .find_map(|file| std::fs::read_to_string(file).ok());
        let tokens = tokens(&source.unwrap_or_default());
        let exports = imports(&tokens, true);
        Self {
            table,
            origin: Some(origin),
            imports: [imports(&tokens, false), exports.clone()].concat(),
            exports,
            tokens,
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
        let join = |prefix: &[String]| format!("{}::{name}", prefix.join("::"));
        let beside_trait = module == self.table.info.module;
        let expr = format!("{}Expr", self.table.info.name);
        let written: String = origin.expr.split_whitespace().collect();
        let imported = |name: &str, from: &dyn Fn(&[String]) -> bool| {
            let prefixes =
                self.imports.iter().filter_map(|path| path.split_last()).filter(|(last, _)| *last == name);
            let prefixes =
                prefixes.map(|(_, prefix)| prefix).filter(|prefix| !prefix.is_empty() && from(prefix));
            prefixes.max_by_key(|prefix| {
                prefix.iter().filter(|part| module.split("::").any(|own| own == *part)).count()
            })
        };
        let import = |from: &dyn Fn(&[String]) -> bool| {
            imported(name, from).or_else(|| imported(&expr, from).filter(|_| beside_trait))
        };
        // A crate cannot name itself, so this import is from a library, even one that has our crate's name.
        if let Some(prefix) =
            import(&|prefix| prefix[0] == crate_of(module)).filter(|_| !written.contains("::"))
        {
            return join(prefix);
        }
        if let Some((prefix, _)) =
            written.rsplit_once("::").filter(|_| beside_trait && !written.contains('$'))
        {
            return format!("{prefix}::{name}");
        }
        if module == origin.module {
            return name.to_owned();
        }
        let ours = crate_of(module) == crate_of(origin.module);
        if let Some(prefix) = import(&|prefix| {
            if ours { prefix[0] == "crate" } else { !matches!(&*prefix[0], "self" | "super" | "crate") }
        }) {
            return join(prefix);
        }
        if let Some(path) = self.spelled_out(crate_of(module), name).filter(|_| !ours) {
            return path;
        }
        match module.split_once("::") {
            _ if !ours
                && beside_trait
                && imported("*", &|prefix| prefix[0] == crate_of(module)).is_some() =>
            {
                name.to_owned()
            }
            _ if !ours && beside_trait => format!("{module}::{name}"),
            // Libraries mostly export from their root what a private module defines.
            Some((library, inner)) if !ours && self.exports_from_root(library, inner) => {
                format!("{library}::{name}")
            }
            _ if !ours => format!("{module}::{name}"),
            _ => {
                let path: Vec<_> = module.split("::").collect();
                let depth = self
                    .exported_depth(&path, name)
                    .or_else(|| self.exported_depth(&path, &expr).filter(|_| beside_trait));
                let depth = depth
                    .or_else(|| self.globbed_depth(&path).filter(|_| beside_trait))
                    .unwrap_or(path.len());
                [&["crate"], &path[1..depth], &[name]].concat().join("::")
            }
        }
    }

    /// The first path from `library` to `name` that stands anywhere in the file.
    fn spelled_out(&self, library: &str, name: &str) -> Option<String> {
        (0..self.tokens.len()).filter(|&at| self.tokens[at] == library).find_map(|at| {
            let steps =
                self.tokens[at + 1..].chunks_exact(3).take_while(|step| step[0] == ":" && step[1] == ":");
            let path: Vec<_> =
                steps.map(|step| step[2].as_str()).take_while(|word| word.starts_with(is_word)).collect();
            let end = path.iter().position(|segment| *segment == name)?;
            Some(format!("{library}::{}", path[..=end].join("::")))
        })
    }

    /// How many segments of `path` lead to the outermost module that the file shows to export `name`.
    fn exported_depth(&self, path: &[&str], name: &str) -> Option<usize> {
        let position = |segment: &String| path[1..].iter().position(|own| own == segment).map(|at| at + 1);
        let names = |import: &&Vec<String>| import.len() > 1 && import[import.len() - 1] == name;
        let taken = self
            .imports
            .iter()
            .filter(names)
            .filter_map(|import| Some(position(&import[import.len() - 2])? + 1));
        let passed_up = self
            .exports
            .iter()
            .filter(|export| names(export) || export.last().is_some_and(|last| last == "*"));
        let passed_up =
            passed_up.filter_map(|export| position(export.iter().find(|segment| *segment != "self")?));
        taken.chain(passed_up).min()
    }

    /// How many segments of `path` lead to the innermost module that the file imports all of.
    fn globbed_depth(&self, path: &[&str]) -> Option<usize> {
        let depth = |import: &Vec<String>| match &import[..] {
            [.., module, last] if last == "*" => path.iter().rposition(|own| own == module).map(|at| at + 1),
            _ => None,
        };
        self.imports.iter().filter_map(depth).max()
    }

    /// Whether the file takes the signature from the root of `library`, though it is defined deeper,
    /// and never names the module `inner`.
    fn exports_from_root(&self, library: &str, inner: &str) -> bool {
        let from_root = |path: &Vec<String>| path.len() == 2 && path[0] == library;
        self.table.info.module.starts_with(&format!("{library}::"))
            && self.imports.iter().any(from_root)
            && !self.imports.iter().flatten().any(|part| part == crate_of(inner))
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
            .tokens
            .windows(4)
            .any(|window| window[1].starts_with(char::is_uppercase) && is_parameter(window));
        if generic || written.contains('$') { self.path(origin.full[side]) } else { written }
    }

    /// The `use` lines that bring back those names of the prelude that `source` needs and the file has shadowed.
    pub fn restored_prelude(&self, source: &str) -> Vec<String> {
        let defines = |name: &str| {
            let keyword = |word: &str| {
                matches!(
                    word,
                    "struct" | "enum" | "type" | "trait" | "fn" | "const" | "static" | "as" | "mod"
                )
            };
            self.tokens.windows(2).any(|pair| pair[1] == name && keyword(&pair[0]))
                || self.imports.iter().any(|path| path.last().is_some_and(|last| last == name))
                || self.imports_variants()
        };
        PRELUDE
            .iter()
            .filter(|(name, _)| mentions(source, name) && defines(name))
            .map(|(_, path)| format!("use {path};"))
            .collect()
    }

    /// `use Kind::*` may bring in a `None` of its own.
    fn imports_variants(&self) -> bool {
        self.imports.iter().any(|path| matches!(&path[..], [.., parent, last] if last == "*" && parent.starts_with(char::is_uppercase)))
    }
}

fn crate_of(module: &str) -> &str {
    module.split("::").next().unwrap_or(module)
}
