//! Forwards through a child module, where empty enums shadow the names of signatures.
//!
//! The module shadows every signature seen so far in the crate. So if two traits share a method's name,
//! the later one cannot call back into the earlier one.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{ItemImpl, ItemTrait, Path, Signature, TraitBound, WherePredicate};

use super::calls::{arguments, body_returning, call_trait_method, located_at_type};
use super::missing::{Filling, Missing};
use crate::macros::companion::default_body_name;
use crate::syntax::{self, Substitution};
use crate::{crate_state, runtime};

/// The bounds, with their modules in `core`, that the impl's module need not import as the trait's does.
const COMMON_BOUNDS: [(&str, &str); 7] = [
    ("ops", "RangeBounds"),
    ("borrow", "Borrow"),
    ("hash", "Hash"),
    ("fmt", "Debug"),
    ("fmt", "Display"),
    ("future", "Future"),
    ("iter", "FusedIterator"),
];

pub fn fill(
    item: &ItemImpl,
    signature: &Path,
    definition: &ItemTrait,
    parameters: &Substitution,
    missing: &[Missing],
) -> Filling {
    let mut relay = Relay::new(item, signature);
    for member in missing {
        match member {
            Missing::Constant { name, ty } => relay.add_constant(name, ty),
            Missing::Method { sig, has_default } => {
                relay.add_method(sig);
                if *has_default {
                    relay.add_fallback(sig);
                }
            }
        }
    }
    crate_state::remember_signature(&definition.ident);
    crate_state::remember_signature(&syntax::last(signature).ident);

    let mut predicates: Vec<_> =
        syntax::where_predicates(&item.generics).map(ToTokens::to_token_stream).collect();
    predicates.extend(unimplied_predicates(definition).map(|predicate| parameters.apply(predicate)));
    let mut helpers = relay.define("__Forward", &relay.forwards, &predicates);
    helpers.extend(relay.define("__Fallback", &relay.fallbacks, &predicates));
    Filling { beside: child_module(signature, &helpers, missing), members: relay.members }
}

/// The members of a helper trait in the child module, and those of its impl.
#[derive(Default)]
struct Helper {
    declarations: TokenStream,
    definitions: TokenStream,
}

impl Helper {
    fn add_method(&mut self, sig: &Signature, body: &TokenStream) {
        self.declarations.extend(quote!(#sig;));
        self.definitions.extend(quote!(#sig { #body }));
    }
}

struct Relay<'a> {
    item: &'a ItemImpl,
    signature: &'a Path,
    /// The helper that makes the real calls. It has a member `__name` for each missing `name`.
    forwards: Helper,
    /// The helper that such a call finds when the type has no method of a provided method's name.
    fallbacks: Helper,
    /// The members of the user's impl, each of which calls its counterpart in `forwards`.
    members: Vec<TokenStream>,
}

impl<'a> Relay<'a> {
    fn new(item: &'a ItemImpl, signature: &'a Path) -> Self {
        Self {
            item,
            signature,
            forwards: Helper::default(),
            fallbacks: Helper::default(),
            members: Vec::new(),
        }
    }

    /// The path of `forwards` from the user's impl.
    fn forwards_path(&self) -> TokenStream {
        let (_, arguments, _) = self.item.generics.split_for_impl();
        quote!(__relay::__Forward #arguments)
    }

    fn add_constant(&mut self, name: &Ident, ty: &TokenStream) {
        let relayed = format_ident!("__{name}");
        let own = located_at_type(name, self.item);
        let forwards = self.forwards_path();
        self.forwards.declarations.extend(quote!(const #relayed: #ty;));
        self.forwards.definitions.extend(quote!(const #relayed: #ty = Self::#own;));
        self.members.push(quote!(const #name: #ty = <Self as #forwards>::#relayed;));
    }

    fn add_method(&mut self, sig: &Signature) {
        let own = located_at_type(&sig.ident, self.item);
        let call = match &arguments(sig)[..] {
            [receiver, rest @ ..] if sig.receiver().is_some() => quote!({ #receiver }.#own(#(#rest),*)),
            all => quote!(Self::#own(#(#all),*)),
        };
        let mut body = body_returning(sig, call);
        // A future that awaits itself does not compile, and the guard must not live across an `await`.
        if sig.asyncness.is_none() {
            let runtime = runtime::private();
            let name = syntax::plain(&sig.ident);
            body = quote!(let __guard = #runtime::Forwarding::enter(#name); #body);
        }
        let relayed = Signature { ident: format_ident!("__{}", sig.ident), ..sig.clone() };
        self.forwards.add_method(&relayed, &body);

        let relayed_call = call_trait_method(sig, &self.forwards_path(), &relayed.ident);
        self.members.push(quote!(#[inline] #sig { #relayed_call }));
    }

    fn add_fallback(&mut self, sig: &Signature) {
        let default_body = call_trait_method(sig, self.signature, &default_body_name(&sig.ident));
        self.fallbacks.add_method(sig, &default_body);
    }

    /// The trait `name` and its impl, unless `helper` has no members.
    fn define(&self, name: &str, helper: &Helper, predicates: &[TokenStream]) -> TokenStream {
        let Helper { declarations, definitions } = helper;
        if definitions.is_empty() {
            return TokenStream::new();
        }
        let name = format_ident!("{name}");
        let signature = self.signature;
        let ty = &self.item.self_ty;
        let (generics, arguments, where_clause) = self.item.generics.split_for_impl();
        quote! {
            pub(super) trait #name #generics: #signature + ::core::marker::Sized where #(#predicates,)* {
                #declarations
            }
            impl #generics #name #arguments for #ty #where_clause { #definitions }
        }
    }
}

/// The module that holds `helpers`, and the imports that the user's impl needs beside it.
fn child_module(signature: &Path, helpers: &TokenStream, missing: &[Missing]) -> TokenStream {
    let (modules, bounds): (Vec<_>, Vec<_>) = common_bounds(missing).into_iter().unzip();
    let mut shadowed = crate_state::known_signatures();
    // A signature elsewhere in the crate may have the name of a standard trait that these headers need.
    shadowed.retain(|name| bounds.iter().all(|bound| *bound != syntax::plain(name)));
    let glob = syntax::glob_beside(signature);

    // The user's paths are written for the parent module.
    let mut from_child = Substitution::of("self::", quote!(super::));
    from_child.set("super::", quote!(super::super::));
    let child_glob = from_child.apply(&glob);
    for name in &shadowed {
        from_child.set(syntax::plain(name), quote!(super::#name));
    }
    let helpers = from_child.apply(helpers);

    quote! {
        #[allow(unused, deprecated, non_snake_case, non_upper_case_globals, non_camel_case_types, hidden_glob_reexports)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod __relay {
            use super::*;
            #child_glob
            #(enum #shadowed {})*
            #(use ::core::#modules::#bounds;)*
            // If the parent does import these bounds, that import must not be reported as unused.
            const _: () = { use super::*; #(use #bounds as _;)* };
            #helpers
        }
        #glob
        #(#[allow(unused_imports)] use ::core::#modules::#bounds;)*
    }
}

/// What the trait's `where` clause asks of `&Self`, `Self::Item` and the like. A subtrait must repeat it.
fn unimplied_predicates(definition: &ItemTrait) -> impl Iterator<Item = &WherePredicate> {
    syntax::where_predicates(&definition.generics).filter(|predicate| {
        let is_on_self =
            matches!(predicate, WherePredicate::Type(own) if syntax::source(&own.bounded_ty) == "Self");
        !is_on_self && syntax::mentions(predicate, &["Self"])
    })
}

/// The module and the name of each of the [`COMMON_BOUNDS`] that the missing headers use.
fn common_bounds(missing: &[Missing]) -> Vec<(Ident, Ident)> {
    let mut used = BoundNames::default();
    for member in missing {
        if let Missing::Method { sig, .. } = member {
            used.visit_signature_mut(&mut sig.clone());
        }
    }
    let common = COMMON_BOUNDS.iter().filter(|(_, name)| used.0.iter().any(|bound| bound == name));
    common.map(|(module, name)| (format_ident!("{module}"), format_ident!("{name}"))).collect()
}

/// Collects the first segment of each trait bound.
#[derive(Default)]
struct BoundNames(Vec<Ident>);

impl VisitMut for BoundNames {
    fn visit_trait_bound_mut(&mut self, bound: &mut TraitBound) {
        self.0.push(bound.path.segments[0].ident.clone());
        visit_mut::visit_trait_bound_mut(self, bound);
    }
}
