//! The macros of [mica-fuzz](https://docs.rs/mica-fuzz). Depend on that crate, and not on this one.
//!
//! A trait becomes a model (`analyze`), and the model becomes tokens (`expand`), which cannot fail. After an
//! error the trait and a stand-in for its impls are still emitted, so that the user sees one message.
//!
//! Each module imports only from those in earlier rows:
//!
//! | Modules | Job |
//! |---|---|
//! | `syntax`, `manifest` | Questions about Rust syntax, and about the user's package. |
//! | `options`, `guess`, `runtime`, `crate_state` | Attributes, guesses, and an expansion's surroundings. |
//! | `model`, `outline` | A signature in the forms that Mica supports, and the names in the source around it. |
//! | `analyze`, `expand` | From a trait to its model, and from the model to tokens. |
//! | `macros` | What each macro does with its input. |

mod analyze;
mod crate_state;
mod expand;
mod guess;
mod macros;
mod manifest;
mod model;
mod options;
mod outline;
mod runtime;
mod syntax;

use proc_macro::TokenStream;

use macros::{conditions, forward, include, inherit, signature, uninstrumented, value};

/// Marks a trait `X` as a signature, and derives `XExpr`, the enum that names it in `harness!`.
///
/// Type parameters become `i32`, and associated types are abstract. `#[signature(K = String, Item = u8)]`
/// makes either concrete. `#[signature(block_on = path)]` names the function that runs `async` methods.
/// `#[signature(quiet(method))]` turns off the warnings about a method. `#[signature(skip(Trait))]` leaves a
/// supertrait untested, with no warning.
///
/// | Attribute | On | Meaning |
/// |---|---|---|
/// | `#[mica(skip)]` | method | Never call it. |
/// | `#[mica(weight = n)]` | method | Call it `n` times as often. |
/// | `#[mica(requires = expr)]` | method | Call it only where `expr` holds on the reference. |
/// | `#[mica(ensures = expr)]` | method | `expr` must hold on each side after the call. It sees `self`, the arguments, `result` and `old(..)`. |
/// | `#[mica(accept = path)]` | method | The candidate goes first, and `path(&mut model, arguments.., &result)` checks its result and follows it. |
/// | `#[mica(unordered)]` | method | Compare its result as a multiset. |
/// | `#[mica(compare = path)]` | method | Compare its results with `path(&reference, &candidate)`. |
/// | `#[mica(invariant)]` | method | It must hold on each side after every change. |
/// | `#[mica(range = a..=b)]` | argument | Keep its numbers or characters in this range. |
/// | `#[mica(with = path)]` | argument | Make it with this function. |
#[proc_macro_attribute]
pub fn signature(options: TokenStream, item: TokenStream) -> TokenStream {
    signature::expand(options.into(), item.into()).into()
}

/// On `impl X for Type`, where `X` is a signature: each method left out calls the method of that name on `Type`.
///
/// The method may be inherent, behind `Deref`, or of another trait in scope; if the impl stands inside a
/// function, it must be inherent. A required method that `Type` lacks is a compile error, and a provided
/// one keeps its default.
#[proc_macro_attribute]
pub fn forward(options: TokenStream, item: TokenStream) -> TokenStream {
    forward::request(options.into(), item.into()).into()
}

/// Makes a struct or enum an argument type. Derive `Clone`, `Debug` and `PartialEq` with it.
///
/// Its fields may take `#[mica(range = a..=b)]`.
#[proc_macro_derive(Value, attributes(mica))]
pub fn value(item: TokenStream) -> TokenStream {
    value::expand(item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __forward(input: TokenStream) -> TokenStream {
    forward::complete(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __inherit(input: TokenStream) -> TokenStream {
    inherit::resume(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro_derive(__Configured, attributes(__mica))]
pub fn __configured(input: TokenStream) -> TokenStream {
    conditions::answer(input.into()).map_or_else(syn::Error::into_compile_error, signature::derive).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn __uninstrumented(_: TokenStream, item: TokenStream) -> TokenStream {
    uninstrumented::expand(item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __include_tests(input: TokenStream) -> TokenStream {
    include::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn __register(harnesses: TokenStream, item: TokenStream) -> TokenStream {
    include::register_test(harnesses.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __outline(input: TokenStream) -> TokenStream {
    macros::outline::expand(input.into()).into()
}
