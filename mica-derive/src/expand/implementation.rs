//! The impls of the runtime's traits for an expression enum.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{closure, dispatch, expression, table};
use crate::model::{ExpressionEnum, Model, enum_name};
use crate::runtime::in_scope;

pub fn implementation(model: &Model, expression: &ExpressionEnum) -> TokenStream {
    let name = enum_name(&model.name);
    let table = table::table(model);
    let conversions = expression::conversions(expression);
    let closure_types = closure::type_functions(model);
    let dispatch = match &model.unbuildable {
        None => dispatch::dispatch(model),
        Some(reason) => refusing_dispatch(&name, reason),
    };
    in_scope(quote! {
        impl __m::Signature for #name {
            fn table() -> &'static __m::Table {
                static TABLE: ::std::sync::OnceLock<__m::Table> = ::std::sync::OnceLock::new();
                TABLE.get_or_init(|| #table)
            }
            #conversions
        }
        #closure_types
        #dispatch
    })
}

/// A dispatch that no type meets, so that `harness!` fails to compile with `reason` as its message.
fn refusing_dispatch(name: &Ident, reason: &str) -> TokenStream {
    quote! {
        #[diagnostic::on_unimplemented(message = #reason, label = "no program can be built for this type")]
        trait Buildable {}
        impl<__A: Buildable, __B> __m::Dispatch<__A, __B> for #name {
            fn machine() -> __m::Box<dyn __m::Machine> { ::core::unreachable!() }
        }
    }
}

/// Reports `error`, with impls that let `harness!` compile, so that it adds no errors of its own.
pub fn stand_in(signature: &Ident, error: syn::Error) -> TokenStream {
    let name = enum_name(signature);
    let error = error.into_compile_error();
    let impls = in_scope(quote! {
        impl __m::Signature for #name {
            fn table() -> &'static __m::Table { ::core::unreachable!() }
            fn from_node(_: __m::Node) -> Self { ::core::unreachable!() }
            fn to_node(&self) -> __m::Node { ::core::unreachable!() }
        }
        impl<__A, __B> __m::Dispatch<__A, __B> for #name {
            fn machine() -> __m::Box<dyn __m::Machine> { ::core::unreachable!() }
        }
    });
    quote!(#error #impls)
}
