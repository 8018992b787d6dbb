//! How an associated type is written, however deep it lies.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use crate::syntax::{self, Substitution};

/// An associated type of the signature, or of a marked trait that bounds another associated type.
#[derive(Clone)]
pub struct Projection {
    /// The name by which the headers of all the parts know it, as `Self::alias`.
    pub alias: Ident,
    /// Its name in reports and stored inputs, such as `Txn::Table`.
    pub label: String,
    /// The type, such as `<Self::Txn<'__0> as Transaction>::Table<'__1>`.
    pub ty: TokenStream,
    /// How many lifetimes that has. With any, it is a borrowed type.
    pub lifetimes: usize,
}

impl Projection {
    /// The name of the lifetime at this position.
    pub fn lifetime(index: usize) -> Lifetime {
        Lifetime::new(&format!("'__{index}"), Span::call_site())
    }

    /// The alias of the associated type `name` of a trait that bounds this type.
    pub fn alias_of(&self, name: &Ident) -> Ident {
        format_ident!("{}__{}", self.alias, syntax::plain(name), span = name.span())
    }

    /// The type as the headers of the parts write it.
    pub fn under_alias(&self) -> TokenStream {
        let alias = &self.alias;
        let lifetimes = (0..self.lifetimes).map(Self::lifetime);
        quote!(Self::#alias<#(#lifetimes),*>)
    }

    /// The type on the side of `implementor`, with what `lifetime` gives for each position.
    pub fn on(&self, implementor: &impl ToTokens, lifetime: impl Fn(usize) -> TokenStream) -> TokenStream {
        let mut substitution = Substitution::of("Self", implementor);
        for index in 0..self.lifetimes {
            substitution.set(Self::lifetime(index), lifetime(index));
        }
        substitution.apply(&self.ty)
    }
}
