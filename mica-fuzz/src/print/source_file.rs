//! What a user's source files say about the names in them. This reads words and punctuation, and does not parse.

use std::fs;
use std::path::{Path, PathBuf};

/// A file that could not be read is empty.
#[derive(Default)]
pub(super) struct SourceFile {
    pub tokens: Vec<String>,
    /// Each path that it imports.
    pub imports: Vec<Vec<String>>,
    /// Each path that it imports with `pub use`.
    exports: Vec<Vec<String>>,
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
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

impl SourceFile {
    /// `file` is relative to the workspace, which is the package's folder or one above it.
    pub fn read(package_dir: Option<&str>, file: &str) -> Self {
        let mut folders = Path::new(package_dir.unwrap_or(".")).ancestors();
        let source = folders.find_map(|folder| fs::read_to_string(folder.join(file)).ok());
        let tokens = tokens(&source.unwrap_or_default());
        let exports = imports(&tokens, true);
        Self { imports: [imports(&tokens, false), exports.clone()].concat(), exports, tokens }
    }

    /// The module that it imports `name` from, among those that pass `test`, that is most like `defined_in`.
    pub fn imported(&self, name: &str, defined_in: &str, test: &dyn Fn(&[String]) -> bool) -> Option<String> {
        let prefixes =
            self.imports.iter().filter_map(|path| path.split_last()).filter(|(last, _)| *last == name);
        let prefixes = prefixes.map(|(_, prefix)| prefix).filter(|prefix| !prefix.is_empty() && test(prefix));
        let likeness = |prefix: &&[String]| {
            prefix.iter().filter(|part| defined_in.split("::").any(|own| own == *part)).count()
        };
        prefixes.max_by_key(likeness).map(|prefix| prefix.join("::"))
    }

    /// The first path to `name` that starts at `library`, or at a module imported from it.
    pub fn spelled_out(&self, library: &str, name: &str) -> Option<String> {
        let root = [library.to_owned()];
        let modules = self.imports.iter().filter(|path| path.starts_with(&root));
        let modules =
            modules.map(|path| if path[path.len() - 1] == "self" { &path[..path.len() - 1] } else { path });
        [&root[..]].into_iter().chain(modules).find_map(|start| {
            (0..self.tokens.len()).filter(|&at| start.last() == Some(&self.tokens[at])).find_map(|at| {
                let steps =
                    self.tokens[at + 1..].chunks_exact(3).take_while(|step| step[0] == ":" && step[1] == ":");
                let path: Vec<_> =
                    steps.map(|step| step[2].as_str()).take_while(|word| word.starts_with(is_word)).collect();
                let end = path.iter().position(|segment| *segment == name)?;
                Some(format!("{}::{}", start.join("::"), path[..=end].join("::")))
            })
        })
    }

    /// How many segments of `path` lead to the outermost module that the file shows to export `name`.
    pub fn exported_depth(&self, path: &[&str], name: &str) -> Option<usize> {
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
    pub fn globbed_depth(&self, path: &[&str]) -> Option<usize> {
        let depth = |import: &Vec<String>| match &import[..] {
            [.., module, last] if last == "*" => path.iter().rposition(|own| own == module).map(|at| at + 1),
            _ => None,
        };
        self.imports.iter().filter_map(depth).max()
    }

    /// `use Kind::*` may bring in a `None` of its own.
    pub fn imports_variants(&self) -> bool {
        self.imports.iter().any(|path| matches!(&path[..], [.., parent, last] if last == "*" && parent.starts_with(char::is_uppercase)))
    }
}

/// The file at the root of the crate `name`, for each kind of target that the package may have it as.
pub(super) fn crate_roots(package_dir: &str, name: &str) -> Vec<PathBuf> {
    let manifest = fs::read_to_string(Path::new(package_dir).join("Cargo.toml")).unwrap_or_default();
    let mut roots = vec![format!("tests/{name}.rs"), format!("tests/{name}/main.rs")];
    if manifest.replace('-', "_").replace(' ', "").contains(&format!("name=\"{name}\"")) {
        roots.extend(["src/lib.rs".to_owned(), "src/main.rs".to_owned()]);
    }
    roots.iter().map(|root| Path::new(package_dir).join(root)).collect()
}

/// How many segments of the module `path` can be named in the module `from`, if `root` is the root of its crate.
pub(super) fn visible_depth(root: &Path, path: &[&str], from: &[&str]) -> Option<usize> {
    let mut words = tokens(&fs::read_to_string(root).ok()?);
    let mut folder = root.parent()?.to_owned();
    for (depth, &name) in path.iter().enumerate().skip(1) {
        let at = words.windows(3).position(|next| next[0] == "mod" && next[1] == name)?;
        let before: Vec<_> = words[..at].iter().map(String::as_str).collect();
        let scope = match before[..] {
            [.., "pub"] => 0,
            [.., "pub", "(", "super", ")"] => depth - 1,
            [.., ")"] => 1,
            _ => depth,
        };
        if !from.starts_with(&path[..scope]) {
            return Some(depth);
        }
        folder.push(name);
        words = match &*words[at + 2] {
            ";" => {
                let files = [folder.with_extension("rs"), folder.join("mod.rs")];
                tokens(&files.iter().find_map(|file| fs::read_to_string(file).ok())?)
            }
            _ => words.split_off(at + 2),
        };
    }
    Some(path.len())
}
