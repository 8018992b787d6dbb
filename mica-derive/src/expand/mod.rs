//! Turns a model into tokens: the table that describes it, and the dispatch to any two implementors.

mod closure;
mod dispatch;
pub mod expr;
mod plans;
mod table;

pub use plans::{PRIMITIVES, narrowed};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::model::{Generic, Model};
use crate::syntax::Substitution;

pub fn expr_name(signature: &Ident) -> Ident {
    format_ident!("{}Expr", signature)
}

/// Everything but the enum itself. `conversions` is the rest of its `Signature` impl.
pub fn implementation(model: &Model, conversions: &TokenStream) -> TokenStream {
    let (expr, table) = (expr_name(&model.name), table::table(model));
    let dispatch =
        model.unbuildable.as_ref().map_or_else(|| dispatch::dispatch(model), |why| refusal(&expr, why));
    let closures = closure::types(model);
    in_scope(quote! {
        impl __m::Signature for #expr {
            fn table() -> &'static __m::Table {
                static TABLE: ::std::sync::OnceLock<__m::Table> = ::std::sync::OnceLock::new();
                TABLE.get_or_init(|| #table)
            }
            #conversions
        }
        #closures
        #dispatch
    })
}

/// A dispatch that gives `harness!` the error `why`.
fn refusal(expr: &Ident, why: &str) -> TokenStream {
    quote! {
        #[diagnostic::on_unimplemented(message = #why, label = "no program can be built for this type")]
        trait Buildable {}
        impl<__A: Buildable, __B> __m::Dispatch<__A, __B> for #expr {
            fn machine() -> __m::Box<dyn __m::Machine> { ::core::unreachable!() }
        }
    }
}

/// Impls that let `harness!` compile after an error has been reported, so that it adds none of its own.
pub fn stand_in(signature: &Ident, error: syn::Error) -> TokenStream {
    let (expr, error) = (expr_name(signature), error.into_compile_error());
    let impls = in_scope(quote! {
        impl __m::Signature for #expr {
            fn table() -> &'static __m::Table { ::core::unreachable!() }
            fn from_node(_: __m::Node) -> Self { ::core::unreachable!() }
            fn to_node(&self) -> __m::Node { ::core::unreachable!() }
        }
        impl<__A, __B> __m::Dispatch<__A, __B> for #expr {
            fn machine() -> __m::Box<dyn __m::Machine> { ::core::unreachable!() }
        }
    });
    quote!(#error #impls)
}

/// `items`, where `__m` is the runtime. They carry the user's spans, so lints would blame the user.
pub fn in_scope(items: TokenStream) -> TokenStream {
    let runtime = crate::runtime::private();
    quote! {
        #[allow(unused, deprecated, non_snake_case, non_local_definitions, unused_qualifications, unused_results, explicit_outlives_requirements)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use #runtime as __m;
            use #runtime::{Outer as _, Supported as _};
            #items
        };
    }
}

impl Generic {
    fn tokens(&self) -> TokenStream {
        match self {
            Self::Type(tokens) => tokens.clone(),
            Self::Const(tokens) => quote!({ #tokens }),
            Self::Inferred => quote!(_),
        }
    }

    /// An expression for it as a `String`.
    fn described(&self) -> TokenStream {
        match self {
            Self::Type(ty) => quote!(__m::ToString::to_string(::core::any::type_name::<#ty>())),
            Self::Const(value) => quote!(::std::format!("{:?}", #value)),
            Self::Inferred => quote!(__m::ToString::to_string("_")),
        }
    }
}

impl Model {
    /// The trait with its arguments, and for a bound, its associated types.
    fn path(&self, bound: bool) -> TokenStream {
        let name = &self.name;
        let lifetimes = std::iter::repeat_n(quote!('static), self.lifetimes);
        let bindings = self.bindings.iter().filter(|_| bound).map(|(name, ty)| quote!(#name = #ty));
        let arguments = lifetimes.chain(self.arguments.iter().map(Generic::tokens)).chain(bindings);
        quote!(#name<#(#arguments),*>)
    }
}

/// `tokens` with `implementor` for `Self`.
fn on(implementor: &Ident, tokens: &impl quote::ToTokens) -> TokenStream {
    Substitution::of("Self", implementor).apply(tokens)
}
