//! Forwards through a child module, where dummy items hide the names of signatures.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{ItemImpl, ItemTrait, Path, Signature, TraitBound, WherePredicate};

use super::{Missing, arguments, blamed, passed_on, returning};
use crate::companion::default_twin;
use crate::syntax::{self, Substitution};

/// The signatures marked or forwarded so far in this crate. Each forwarding impl hides them all, so of two
/// traits that share a method's name, the later cannot call back into the earlier.
static SIGNATURES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// Bounds that the trait's module may have imported, and that the impl's module then need not.
const COMMON_BOUNDS: [(&str, &str); 7] = [
    ("ops", "RangeBounds"),
    ("borrow", "Borrow"),
    ("hash", "Hash"),
    ("fmt", "Debug"),
    ("fmt", "Display"),
    ("future", "Future"),
    ("iter", "FusedIterator"),
];

/// Adds a signature to those that are hidden, and returns them all.
pub fn remember(signature: &Ident) -> Vec<Ident> {
    let mut signatures = SIGNATURES.lock().unwrap_or_else(PoisonError::into_inner);
    signatures.insert(syntax::plain(signature));
    signatures.iter().map(|name| Ident::new_raw(name, Span::call_site())).collect()
}

/// The declarations and the bodies of one helper trait.
#[derive(Default)]
struct Helper {
    declarations: TokenStream,
    bodies: TokenStream,
}

impl Helper {
    fn add(&mut self, sig: &Signature, body: &TokenStream) {
        self.declarations.extend(quote!(#sig;));
        self.bodies.extend(quote!(#sig { #body }));
    }
}

/// The items that go beside `item`, and the members that it lacks.
pub(super) fn fill(
    item: &ItemImpl,
    signature: &Path,
    definition: &ItemTrait,
    parameters: &Substitution,
    missing: &[Missing],
) -> (TokenStream, Vec<TokenStream>) {
    let (generics, own_arguments, clause) = item.generics.split_for_impl();
    let (relay, runtime) = (quote!(__relay::__Forward #own_arguments), crate::runtime::private());
    // A fallback is what a call finds when the type has no method of a provided one's name.
    let (mut calls, mut fallbacks, mut members) = (Helper::default(), Helper::default(), Vec::new());
    for missing in missing {
        match missing {
            Missing::Constant { name, ty } => {
                let (inner, own) = (format_ident!("__{name}"), blamed(name, item));
                calls.declarations.extend(quote!(const #inner: #ty;));
                calls.bodies.extend(quote!(const #inner: #ty = Self::#own;));
                members.push(quote!(const #name: #ty = <Self as #relay>::#inner;));
            }
            Missing::Method { sig, provided } => {
                let (own, arguments) = (blamed(&sig.ident, item), arguments(sig));
                let call = match arguments.split_first().filter(|_| sig.receiver().is_some()) {
                    Some((this, rest)) => quote!({ #this }.#own(#(#rest),*)),
                    None => quote!(Self::#own(#(#arguments),*)),
                };
                let inner = Signature { ident: format_ident!("__{}", sig.ident), ..(**sig).clone() };
                let (body, name) = (returning(sig, call), syntax::plain(&sig.ident));
                // A future that awaits itself does not compile, and the guard must not live across an `await`.
                let guard = sig
                    .asyncness
                    .is_none()
                    .then(|| quote!(let __guard = #runtime::Forwarding::enter(#name);));
                calls.add(&inner, &quote!(#guard #body));
                if *provided {
                    fallbacks.add(sig, &passed_on(sig, signature, &default_twin(&sig.ident)));
                }
                let body = passed_on(sig, &relay, &inner.ident);
                members.push(quote!(#[inline] #sig { #body }));
            }
        }
    }

    remember(&definition.ident);
    let hidden = remember(&syntax::last(signature).ident);
    let (modules, bounds) = common_bounds(missing);
    let (ty, glob) = (&item.self_ty, syntax::glob_beside(signature));
    let given = clause.iter().flat_map(|clause| &clause.predicates).map(ToTokens::to_token_stream);
    let predicates: Vec<_> =
        given.chain(unimplied(definition).map(|asked| parameters.apply(asked))).collect();
    let helpers = [("__Forward", calls), ("__Fallback", fallbacks)]
        .into_iter()
        .filter(|(_, helper)| !helper.bodies.is_empty())
        .map(|(name, Helper { declarations, bodies })| {
            let name = format_ident!("{name}");
            quote! {
                pub(super) trait #name #generics: #signature + ::core::marker::Sized where #(#predicates,)* {
                    #declarations
                }
                impl #generics #name #own_arguments for #ty #clause { #bodies }
            }
        });
    // Paths are written for the parent module.
    let mut outward = Substitution::of("self::", quote!(super::));
    outward.set("super::", quote!(super::super::));
    let inner_glob = outward.apply(&glob);
    hidden.iter().for_each(|name| outward.set(syntax::plain(name), quote!(super::#name)));
    let helpers = helpers.map(|helper| outward.apply(&helper));
    let beside = quote! {
        #[allow(unused, deprecated, non_snake_case, non_upper_case_globals, non_camel_case_types, hidden_glob_reexports)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod __relay {
            use super::*;
            #inner_glob
            #(enum #hidden {})*
            #(use ::core::#modules::#bounds;)*
            // If the parent does import them, that import must not be called unused.
            const _: () = { use super::*; #(use #bounds as _;)* };
            #(#helpers)*
        }
        #glob
        #(#[allow(unused_imports)] use ::core::#modules::#bounds;)*
    };
    (beside, members)
}

/// What the trait's `where` clause asks of `&Self`, `Self::Item` and the like. A subtrait must repeat it.
fn unimplied(definition: &ItemTrait) -> impl Iterator<Item = &WherePredicate> {
    definition.generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter(|predicate| {
        let on_self =
            matches!(predicate, WherePredicate::Type(own) if syntax::source(&own.bounded_ty) == "Self");
        !on_self && syntax::mentions(predicate, &["Self"])
    })
}

/// The modules and the names of the [`COMMON_BOUNDS`] that the missing headers use.
fn common_bounds(missing: &[Missing]) -> (Vec<Ident>, Vec<Ident>) {
    struct Named(Vec<Ident>);
    impl VisitMut for Named {
        fn visit_trait_bound_mut(&mut self, bound: &mut TraitBound) {
            self.0.push(bound.path.segments[0].ident.clone());
            visit_mut::visit_trait_bound_mut(self, bound);
        }
    }
    let mut named = Named(Vec::new());
    for missing in missing {
        if let Missing::Method { sig, .. } = missing {
            named.visit_signature_mut(&mut sig.clone());
        }
    }
    let used = COMMON_BOUNDS.iter().filter(|(_, name)| named.0.iter().any(|bound| bound == name));
    used.map(|(module, name)| (format_ident!("{module}"), format_ident!("{name}"))).unzip()
}
