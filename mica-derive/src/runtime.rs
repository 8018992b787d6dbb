//! How generated code names the runtime, mica-fuzz.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::manifest;

/// `mica_fuzz`, unless the user's manifest renames it.
pub fn name() -> String {
    manifest::renamed_runtime().map_or("mica_fuzz".to_owned(), |key| key.replace('-', "_"))
}

/// The path of the module that generated code uses.
pub fn private() -> TokenStream {
    let name = format_ident!("{}", name());
    quote!(::#name::__private)
}

/// Puts `items` in a scope where `__m` is that module. Lints are off there, because the items carry the
/// user's spans and a lint would blame the user.
pub fn in_scope(items: TokenStream) -> TokenStream {
    let runtime = private();
    quote! {
        #[allow(unused, deprecated, non_snake_case, non_local_definitions, unused_qualifications, unused_results, explicit_outlives_requirements)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use #runtime as __m;
            use #runtime::{Outer as _, Supported as _, Unguarded as _};
            #items
        };
    }
}
