//! Compiles a test file into a fuzz target, for `fuzz_target!(tests = "..")`.
//!
//! `include!` would refuse the file's inner attributes and drop its tests, and as a module the file would
//! lose its `crate::` paths. So `reader` reads and adjusts its tokens, and `register` has each test that may
//! hold a harness registered with the runtime.

mod reader;
mod register;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{LitStr, Result};

use crate::manifest;
use crate::syntax::{is_token, with_contents};

pub use register::register_test;

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let path: LitStr = syn::parse2(input)?;
    let mut reader = reader::Reader::default();
    let tokens = reader.read_root(&manifest::package_dir().join(path.value()))?;
    // The span decides the edition, which must be that of the user's crate.
    let items = respan(without_inner_attributes(tokens), path.span());
    let items = register::mark_tests(items);
    // Including the files as bytes makes cargo build again when one of them changes.
    let files = reader.files;
    Ok(quote!(#items #(const _: &[u8] = ::core::include_bytes!(#files);)*))
}

/// A macro may not produce inner attributes. Those of a test file are about lints and docs.
fn without_inner_attributes(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let mut items = &tokens[..];
    while let [hash, bang, TokenTree::Group(_), rest @ ..] = items
        && is_token(hash, "#")
        && is_token(bang, "!")
    {
        items = rest;
    }
    items.iter().cloned().collect()
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let respan_token = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = with_contents(group, respan(group.stream(), span));
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan_token).collect()
}
