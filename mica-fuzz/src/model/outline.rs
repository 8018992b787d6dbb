//! What the macros have recorded about the names in the user's source. Emitted tests name types by it.

/// The surroundings of a signature or of a harness.
pub struct Outline {
    /// The files in which its tokens were written. There are several if a user's macro put them together.
    pub files: &'static [FileOutline],
    /// The crate that holds it, and the library of that crate's package.
    pub crates: &'static [CrateOutline],
}

/// The names in one source file, in whichever of its modules or functions they stand.
#[derive(Default, Clone, Copy)]
pub struct FileOutline {
    /// The name that `file!()` gives.
    pub name: &'static str,
    /// The paths in its private `use` items. A path may end in `self` or `*`.
    pub imports: PathList,
    /// The paths in its `pub use` items.
    pub exports: PathList,
    /// Every path and every single name that it mentions.
    pub paths: PathList,
    /// The names of the items that it defines or renames.
    pub definitions: PathList,
    /// The names of its bounded type parameters and of its const parameters.
    pub type_parameters: PathList,
}

/// The modules of one crate, by their full paths.
pub struct CrateOutline {
    /// Those declared `pub`.
    pub public: PathList,
    /// Those declared `pub(crate)` or `pub(in ..)`.
    pub pub_crate: PathList,
    /// Those declared `pub(super)`.
    pub pub_super: PathList,
    /// Those declared with no visibility.
    pub private: PathList,
}

/// Paths with a space between them. One literal costs the user's build far less than an array would.
#[derive(Default, Clone, Copy)]
pub struct PathList(pub &'static str);

impl PathList {
    /// Each path, as its segments.
    pub(crate) fn paths(self) -> impl Iterator<Item = Vec<&'static str>> {
        self.0.split_whitespace().map(|path| path.split("::").collect())
    }

    pub(crate) fn contains(self, path: &[&str]) -> bool {
        self.paths().any(|own| own == path)
    }
}

impl Outline {
    /// The file that is called `name`, or else the first, or else an empty one.
    pub(crate) fn file(&self, name: &str) -> FileOutline {
        let named = self.files.iter().find(|file| file.name == name);
        named.or(self.files.first()).copied().unwrap_or_default()
    }
}

impl CrateOutline {
    /// How many segments of the path `module` can be named in the module `from`. `None` means that this crate
    /// is not known to have such a module.
    pub(crate) fn visible_depth(&self, module: &[&str], from: &[&str]) -> Option<usize> {
        for depth in 1..module.len() {
            let scope = self.scope_of(&module[..=depth])?;
            if !from.starts_with(scope) {
                return Some(depth);
            }
        }
        Some(module.len())
    }

    /// The module within which `module` is visible. The empty path stands for everywhere.
    fn scope_of<'a>(&self, module: &'a [&'a str]) -> Option<&'a [&'a str]> {
        let length = if self.public.contains(module) {
            0
        } else if self.pub_crate.contains(module) {
            1
        } else if self.pub_super.contains(module) {
            module.len() - 2
        } else if self.private.contains(module) {
            module.len() - 1
        } else {
            return None;
        };
        Some(&module[..length])
    }
}

#[cfg(test)]
mod tests {
    use super::{CrateOutline, PathList};

    #[test]
    fn a_path_is_cut_at_its_first_invisible_module() {
        let library = CrateOutline {
            public: PathList("lib::a"),
            pub_crate: PathList("lib::a::b"),
            pub_super: PathList(""),
            private: PathList("lib::a::b::c"),
        };
        let module = ["lib", "a", "b", "c"];
        assert_eq!(library.visible_depth(&module, &["user"]), Some(2));
        assert_eq!(library.visible_depth(&module, &["lib", "other"]), Some(3));
        assert_eq!(library.visible_depth(&module, &["lib", "a", "b"]), Some(4));
        assert_eq!(library.visible_depth(&["lib", "unknown"], &["user"]), None);
    }
}
