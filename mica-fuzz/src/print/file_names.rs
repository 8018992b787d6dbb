//! What the outline of a user's source file says about how to reach a name.

use crate::model::FileOutline;

/// The segments of a path.
type Path = Vec<&'static str>;

pub(super) struct FileNames {
    outline: FileOutline,
    /// The paths in all of the file's `use` items, public or not.
    imports: Vec<Path>,
}

impl FileNames {
    pub fn new(outline: FileOutline) -> Self {
        Self { outline, imports: outline.imports.paths().chain(outline.exports.paths()).collect() }
    }

    /// The module that the file imports `name` from, among those whose first segment passes `is_wanted`. Of
    /// several, it is the one that shares the most segments with `defined_in`.
    pub fn imported_from(
        &self,
        name: &str,
        defined_in: &str,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let mut modules = Vec::new();
        for import in &self.imports {
            if let [module @ .., last] = &import[..]
                && *last == name
                && module.first().is_some_and(|first| is_wanted(first))
            {
                modules.push(module);
            }
        }
        let is_shared = |segment: &&&str| defined_in.split("::").any(|own| own == **segment);
        let closest = modules.into_iter().max_by_key(|module| module.iter().filter(is_shared).count())?;
        Some(closest.join("::"))
    }

    /// The imports that start at the crate `library`.
    pub fn imports_from<'a>(&'a self, library: &'a str) -> impl Iterator<Item = &'a Path> {
        self.imports.iter().filter(move |import| import[0] == library)
    }

    /// The first path to `name` that the file writes from `library`, or from a module imported from there.
    pub fn written_path(&self, library: &str, name: &str) -> Option<String> {
        if let Some(path) = self.written_path_from(&[library], name) {
            return Some(path);
        }
        self.imports_from(library).find_map(|import| {
            let module = import.strip_suffix(&["self"]).unwrap_or(import);
            self.written_path_from(module, name)
        })
    }

    /// For the module `library::kinds`, finds `kinds::inner::Name` and gives `library::kinds::inner::Name`.
    fn written_path_from(&self, module: &[&str], name: &str) -> Option<String> {
        let module_name = module.last()?;
        self.outline.paths.paths().find_map(|path| {
            let start = path.iter().position(|segment| segment == module_name)?;
            let inside = &path[start + 1..];
            let end = inside.iter().position(|segment| *segment == name)?;
            Some([module, &inside[..=end]].concat().join("::"))
        })
    }

    /// How many segments of `module` lead to the outermost module that the file shows to export `name`.
    pub fn exported_depth(&self, module: &[&str], name: &str) -> Option<usize> {
        let index_of = |segment: &str| (1..module.len()).find(|&index| module[index] == segment);
        let mut depths = Vec::new();
        // `use a::b::Name` shows that `b` exports the name.
        for import in &self.imports {
            if let [.., parent, last] = import[..]
                && last == name
                && let Some(index) = index_of(parent)
            {
                depths.push(index + 1);
            }
        }
        // `pub use b::Name` and `pub use b::*` show that the parent of `b` does.
        for export in self.outline.exports.paths() {
            if let [_, .., last] = export[..]
                && (last == name || last == "*")
                && let Some(child) = export.iter().find(|segment| **segment != "self")
                && let Some(index) = index_of(child)
            {
                depths.push(index);
            }
        }
        depths.into_iter().min()
    }

    /// How many segments of `module` lead to the innermost module that the file imports all of.
    pub fn globbed_depth(&self, module: &[&str]) -> Option<usize> {
        let indices = self.globbed().filter_map(|globbed| module.iter().rposition(|own| *own == globbed));
        Some(indices.max()? + 1)
    }

    /// The `name` of each `use ..::name::*`.
    fn globbed(&self) -> impl Iterator<Item = &'static str> {
        self.imports.iter().filter_map(|import| match import[..] {
            [.., name, "*"] => Some(name),
            _ => None,
        })
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.outline.paths.paths().any(|path| path.contains(&name))
    }

    /// Whether the file may give `name` a meaning of its own. Even `use Kind::*` may bring in a `None`.
    pub fn may_shadow(&self, name: &str) -> bool {
        self.outline.definitions.contains(&[name])
            || self.imports.iter().any(|import| import.last() == Some(&name))
            || self.globbed().any(|globbed| globbed.starts_with(char::is_uppercase))
    }

    pub fn type_parameters(&self) -> impl Iterator<Item = &'static str> {
        self.outline.type_parameters.paths().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::FileNames;
    use crate::model::{FileOutline, PathList};

    #[test]
    fn follows_a_path_from_an_imported_module() {
        let file = FileNames::new(FileOutline {
            imports: PathList("library::kinds::self other::End"),
            paths: PathList("kinds::ends::End::Front"),
            ..FileOutline::default()
        });
        assert_eq!(file.written_path("library", "End").as_deref(), Some("library::kinds::ends::End"));
        assert_eq!(file.written_path("library", "Nested"), None);
    }
}
