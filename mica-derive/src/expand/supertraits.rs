//! The code for the methods of standard supertraits, which compiles even where the macro has guessed wrong.
//!
//! An inherent item of `__Guarded` exists only where its guard holds, and otherwise the compiler takes the item of
//! the same name from the runtime's `Unguarded`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::side::Side;
use crate::model::{Method, Model};
use crate::syntax::{self, is_token};

/// The list for the table.
pub fn descriptions(model: &Model) -> TokenStream {
    let descriptions = model.supertraits.iter().map(|supertrait| {
        let name = &supertrait.name;
        let ident = supertrait.ident.to_string();
        let required = &supertrait.required;
        let optional = &supertrait.optional;
        let advice = supertrait.advice.map_or(quote!(__m::None), |advice| quote!(__m::Some(#advice)));
        quote!(__m::Supertrait {
            name: #name,
            ident: #ident,
            required: &[#(#required),*],
            optional: &[#(#optional),*],
            advice: #advice,
        })
    });
    quote!(&[#(#descriptions),*])
}

/// `info`, which describes the method at `index`. If the method is optional, a type that is not supported takes its
/// weight away, where it would otherwise be a compile error.
pub fn tolerant(model: &Model, index: usize, info: TokenStream) -> TokenStream {
    if !model.is_optional(index) {
        return info;
    }
    let info = with_trials(info);
    quote!({
        let __trial = __m::Trial::default();
        let __info = #info;
        __trial.conclude(__info)
    })
}

/// Turns each `.supported()` into `.tried(&__trial)`.
fn with_trials(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let mut output = TokenStream::new();
    let mut unread = &tokens[..];
    while let [first, rest @ ..] = unread {
        unread = rest;
        match (first, rest) {
            (dot, [name, _arguments, after @ ..]) if is_token(dot, ".") && is_token(name, "supported") => {
                output.extend(quote!(.tried(&__trial)));
                unread = after;
            }
            (TokenTree::Group(group), _) => {
                output.extend([syntax::with_contents(group, with_trials(group.stream()))])
            }
            _ => output.extend([first.clone()]),
        }
    }
    output
}

/// `guard` on both sides, as predicates to follow a `where` clause.
fn on_both_sides(guard: &TokenStream) -> TokenStream {
    let predicates = [Side::reference(), Side::candidate()].map(|side| side.substitute(guard));
    quote!(#(#predicates,)*)
}

/// The guard of the method at `index`. Of several bounds that add it, the one that names its own trait decides.
fn guard_of(model: &Model, index: usize) -> Option<&TokenStream> {
    let via = syntax::last(model.methods[index].via.as_ref()?);
    let sources = model.supertraits.iter().filter(|supertrait| supertrait.methods().any(|own| own == index));
    sources.min_by_key(|supertrait| supertrait.ident != via.ident)?.guard.as_ref()
}

/// What the function of the method at `index` asks of the two types, beyond the signature.
pub fn predicates(model: &Model, index: usize) -> TokenStream {
    guard_of(model, index).map(on_both_sides).unwrap_or_default()
}

/// The pieces of a dispatch that depend on guards.
pub struct Guarded {
    pub items: TokenStream,
    /// An expression for the function of each method that the table has kept.
    pub functions: TokenStream,
}

/// `functions` are the names of the methods' functions, and `pointer` is their type.
pub fn guarded(
    model: &Model,
    functions: &[Ident],
    pointer: &TokenStream,
    where_clause: &TokenStream,
) -> Guarded {
    let mut items = quote! {
        struct __Guarded<const N: usize, __A, __B>(__m::PhantomData<(__A, __B)>);
        impl<const N: usize, __A, __B> __m::Unguarded for __Guarded<N, __A, __B> {}
    };
    let mut add_item = |number: usize, guard: &TokenStream, item: TokenStream| {
        let guard = on_both_sides(guard);
        items.extend(quote!(impl<__A, __B> __Guarded<#number, __A, __B> #where_clause #guard { #item }));
        quote!(<__Guarded<#number, __A, __B>>)
    };
    let mut pointers = Vec::new();
    for (index, function) in functions.iter().enumerate() {
        let pointer_to_function = quote!(#function::<__A, __B>);
        pointers.push(match guard_of(model, index) {
            None => pointer_to_function,
            Some(guard) => {
                let owner =
                    add_item(index, guard, quote!(fn function() -> #pointer { #pointer_to_function }));
                quote!(#owner::function())
            }
        });
    }
    let mut verdicts = Vec::new();
    for (index, supertrait) in model.supertraits.iter().enumerate() {
        verdicts.push(match &supertrait.guard {
            None => quote!(false),
            Some(guard) => {
                let owner = add_item(
                    index,
                    guard,
                    quote!(
                        const IS_LOOKALIKE: bool = false;
                    ),
                );
                quote!(#owner::IS_LOOKALIKE)
            }
        });
    }
    let functions = quote!({
        let __table = <Self as __m::Signature>::table();
        __table.note_lookalikes(&[#(#verdicts),*]);
        __table.kept::<#pointer>(&[#(#pointers),*])
    });
    Guarded { items, functions }
}

/// For `IntoIterator`, the statement that notes whether the two sides gave their items in different orders.
pub fn watch_order(model: &Model, index: usize, method: &Method) -> Option<TokenStream> {
    if !model.is_optional(index) || method.options.unordered.is_none() {
        return None;
    }
    let ampersand = method.on_reference.then(|| quote!(&));
    let iterators = [Side::reference(), Side::candidate()].map(|Side { implementor, .. }| {
        quote!(::core::any::type_name::<<#ampersand #implementor as ::core::iter::IntoIterator>::IntoIter>())
    });
    Some(quote!(__m::watch_order(__call, &__seen, [#(#iterators),*]);))
}
