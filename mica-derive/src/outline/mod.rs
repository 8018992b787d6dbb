//! Records what the user's source says about names, so that an emitted test can name types as the user would.
//!
//! At run time the compiler tells only where an item is defined, and that module may be private. The outline
//! adds what the surrounding file imports, and which modules of the package are visible from where. It only
//! improves those tests, so a file that cannot be read is left out and is never an error.

mod file;
mod markers;
mod modules;
mod read;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::manifest;
use file::FileOutline;
pub use markers::is_marker_trait;
use modules::CrateOutline;

/// An expression for the `&'static Outline` of the files in which `tokens` were written, and of the package.
/// `runtime` is the path of the runtime's `__private` module.
pub fn outline(tokens: TokenStream, runtime: &TokenStream) -> TokenStream {
    static FILES: Cache<FileOutline> = Cache::new();
    static CRATES: Cache<CrateOutline> = Cache::new();

    let mut sources = Vec::new();
    add_source_files(tokens, &mut sources);
    let files = sources.into_iter().map(|SourceFile { name, path }| {
        let outline = FILES.get(&path, || read::with_own_lexer(|| FileOutline::read(&path)));
        let FileOutline { imports, exports, paths, definitions, type_parameters } = outline;
        let lists = [imports, exports, paths, definitions, type_parameters];
        let [imports, exports, paths, definitions, type_parameters] =
            lists.map(|list| path_list(&list, runtime));
        quote!(#runtime::FileOutline {
            name: #name,
            imports: #imports,
            exports: #exports,
            paths: #paths,
            definitions: #definitions,
            type_parameters: #type_parameters,
        })
    });
    let crates = manifest::crate_roots().into_iter().map(|root| {
        let outline = CRATES.get(&root.file, || read::with_own_lexer(|| CrateOutline::read(&root)));
        let CrateOutline { public, pub_crate, pub_super, private } = outline;
        let lists = [public, pub_crate, pub_super, private];
        let [public, pub_crate, pub_super, private] = lists.map(|list| path_list(&list, runtime));
        quote!(#runtime::CrateOutline { public: #public, pub_crate: #pub_crate, pub_super: #pub_super, private: #private })
    });
    quote!(&#runtime::Outline { files: &[#(#files),*], crates: &[#(#crates),*] })
}

/// One literal for a whole list costs the compiler far less than an array of literals.
fn path_list(paths: &[String], runtime: &TokenStream) -> TokenStream {
    let joined = paths.join(" ");
    quote!(#runtime::PathList(#joined))
}

#[derive(PartialEq)]
struct SourceFile {
    /// The name that `file!()` gives.
    name: String,
    path: PathBuf,
}

/// There is more than one file if a user's macro has put the tokens together.
fn add_source_files(tokens: TokenStream, files: &mut Vec<SourceFile>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            add_source_files(group.stream(), files);
            continue;
        }
        let span = token.span().unwrap();
        let Some(path) = span.local_file() else { continue };
        let file = SourceFile { name: span.file(), path };
        if !files.contains(&file) {
            files.push(file);
        }
    }
}

/// Keeps what has been read from each file, since a crate may hold hundreds of harnesses.
struct Cache<T>(Mutex<BTreeMap<PathBuf, T>>);

impl<T: Clone> Cache<T> {
    const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    fn get(&self, file: &std::path::Path, read: impl FnOnce() -> T) -> T {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.entry(file.to_owned()).or_insert_with(read).clone()
    }
}
