//! The modules of a crate, and the visibility of each.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use super::read;
use crate::manifest::CrateRoot;
use crate::syntax::{self, is_token};

/// The full paths of a crate's modules, by how each is declared.
#[derive(Clone, Default)]
pub struct CrateOutline {
    pub public: Vec<String>,
    /// `pub(crate)`, and `pub(in path)`, which is taken for the same.
    pub pub_crate: Vec<String>,
    pub pub_super: Vec<String>,
    pub private: Vec<String>,
}

impl CrateOutline {
    pub fn read(root: &CrateRoot) -> Self {
        let mut outline = Self::default();
        if let Some(text) = read::text(&root.file)
            && let Some(folder) = root.file.parent()
        {
            outline.add_file(&text, &root.name, folder);
        }
        outline
    }

    fn add_file(&mut self, text: &str, module: &str, folder: &Path) {
        // Most files declare no module but their tests, and skipping them keeps a large library cheap.
        if text.split("mod ").skip(1).any(|rest| !rest.starts_with("tests")) {
            self.add_children(read::tokens(text), module, folder);
        }
    }

    /// Adds the modules that `items` declare in `parent`. Their files are in `folder`.
    fn add_children(&mut self, items: TokenStream, parent: &str, folder: &Path) {
        let tokens = Vec::from_iter(items);
        for index in 0..tokens.len() {
            let (before, rest) = tokens.split_at(index);
            match rest {
                [keyword, TokenTree::Ident(name), body, ..] if is_token(keyword, "mod") => {
                    let name = syntax::plain(name);
                    let module = format!("{parent}::{name}");
                    self.list_for(before).push(module.clone());
                    self.add_body(body, &module, &folder.join(name));
                }
                // A macro such as `cfg_if!` may hold declarations.
                [bang, TokenTree::Group(arguments), ..] if is_token(bang, "!") => {
                    self.add_children(arguments.stream(), parent, folder);
                }
                _ => {}
            }
        }
    }

    /// `body` is what follows `mod name`: a block, or the `;` of a module in a file of its own.
    fn add_body(&mut self, body: &TokenTree, module: &str, folder: &Path) {
        if let TokenTree::Group(block) = body {
            return self.add_children(block.stream(), module, folder);
        }
        let files = [folder.with_extension("rs"), folder.join("mod.rs")];
        if let Some(text) = files.iter().find_map(|file| read::text(file)) {
            self.add_file(&text, module, folder);
        }
    }

    /// The list for a module whose `mod` keyword follows these tokens.
    fn list_for(&mut self, before: &[TokenTree]) -> &mut Vec<String> {
        match before {
            [.., keyword] if is_token(keyword, "pub") => &mut self.public,
            [.., keyword, TokenTree::Group(scope)] if is_token(keyword, "pub") => {
                if scope.stream().to_string() == "super" { &mut self.pub_super } else { &mut self.pub_crate }
            }
            _ => &mut self.private,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CrateOutline;

    #[test]
    fn sorts_modules_by_visibility() {
        let mut outline = CrateOutline::default();
        let text = "pub mod a { mod b { pub(super) mod c {} } } #[doc(hidden)] mod d {} pub(crate) mod e;";
        outline.add_file(text, "library", "no-such-folder".as_ref());
        assert_eq!(outline.public, ["library::a"]);
        assert_eq!(outline.private, ["library::a::b", "library::d"]);
        assert_eq!(outline.pub_super, ["library::a::b::c"]);
        assert_eq!(outline.pub_crate, ["library::e"]);
    }
}
