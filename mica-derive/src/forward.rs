//! `#[forward]`: fills in the methods that an impl leaves out.
//!
//! Inside `impl X for T`, `self.len()` finds `X::len` before a `len` behind `Deref`, and recurses for ever.
//! So the real calls are made from a child module, where dummy items hide the names of signatures.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{
    Error, FnArg, ImplItem, ItemImpl, Path, Result, ReturnType, Safety, Signature, TraitItem, parse_quote,
};

use crate::companion::{Definition, braced, default_twin};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// The signatures marked or forwarded so far in this crate. Each forwarding impl hides them all, so of two
/// traits that share a method's name, the later cannot call back into the earlier.
static SIGNATURES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

pub fn remember(signature: &Ident) -> Vec<String> {
    let mut signatures = SIGNATURES.lock().unwrap_or_else(PoisonError::into_inner);
    signatures.insert(syntax::plain(signature));
    signatures.iter().cloned().collect()
}

/// Asks the trait's companion macro to call [`complete`].
pub fn request(options: TokenStream, item: TokenStream) -> TokenStream {
    let signature = syn::parse2::<ItemImpl>(item.clone()).ok().and_then(|item| item.trait_);
    let error = match (signature, options.is_empty()) {
        (Some((path, _)), true) => {
            let (path, runtime) = (syntax::without_arguments(&path), crate::runtime::private());
            return quote!(#path! { [#runtime::__forward] { #item } });
        }
        (Some(_), false) => Error::new_spanned(options, "`#[forward]` takes no arguments"),
        (None, _) => Error::new(Span::call_site(), "`#[forward]` goes on `impl Signature for Type { .. }`"),
    };
    let error = error.into_compile_error();
    quote!(#error #item)
}

pub fn complete(input: TokenStream) -> Result<TokenStream> {
    let parser =
        |input: ParseStream<'_>| Ok((syn::parse2::<ItemImpl>(braced(input)?)?, input.parse::<Definition>()?));
    let (mut item, definition) = parser.parse2(input)?;
    let Some((path, _)) = item.trait_.clone() else {
        return Err(Error::new_spanned(&item.self_ty, "this impl names no trait"));
    };
    let options = TraitOptions::parse(definition.options.clone()).unwrap_or_default();
    let module = format_ident!("__mica_forward_{}", syntax::unique());
    let (_, own_arguments, _) = item.generics.split_for_impl();
    let mut helper = Helper {
        span: item.self_ty.span(),
        path: quote!(#module::__Forward #own_arguments),
        ..Helper::new(&path)
    };
    let parameters = crate::analyze::parameters_of(&definition.item, &path);
    let mut filled = Vec::new();
    for member in &definition.item.items {
        let given = |name: &Ident| {
            item.items.iter().any(|given| match given {
                ImplItem::Fn(function) => function.sig.ident == *name,
                ImplItem::Const(constant) => constant.ident == *name,
                ImplItem::Type(ty) => ty.ident == *name,
                _ => false,
            })
        };
        match member {
            TraitItem::Fn(function) if !given(&function.sig.ident) => {
                let mut function = function.clone();
                crate::signature::strip(&mut function);
                filled.push(
                    helper.method(renamed(&function.sig, &parameters, &item)?, function.default.is_some()),
                );
            }
            TraitItem::Const(constant) if !given(&constant.ident) && constant.default.is_none() => {
                filled.push(helper.constant(&constant.ident, &parameters.apply(&constant.ty)));
            }
            TraitItem::Type(ty) if !given(&ty.ident) => {
                let name = &ty.ident;
                filled.extend(options.get(name).map(|concrete| quote!(type #name = #concrete;)));
            }
            _ => {}
        }
    }
    let helper = helper.module(&module, &item, &definition.item.ident);
    item.items.extend(filled.into_iter().map(ImplItem::Verbatim));
    let glob = syntax::glob_beside(&path);
    Ok(quote! {
        #helper
        #[allow(non_local_definitions)]
        const _: () = { #glob #item };
    })
}

/// The header of a method as this impl must write it, with a name for every argument.
fn renamed(sig: &Signature, parameters: &Substitution, item: &ItemImpl) -> Result<Signature> {
    let mut substitution = parameters.clone();
    for own in sig
        .generics
        .type_params()
        .filter(|own| syntax::mentions(&item.generics.params, &[&own.ident.to_string()]))
    {
        substitution.set(&own.ident, format_ident!("__{}", own.ident));
    }
    for own in sig
        .generics
        .lifetimes()
        .filter(|own| item.generics.lifetimes().any(|outer| outer.lifetime == own.lifetime))
    {
        substitution
            .set(&own.lifetime, syn::Lifetime::new(&format!("'__{}", own.lifetime.ident), own.span()));
    }
    let mut sig = substitution.parsed(sig)?;
    for (at, input) in sig.inputs.iter_mut().enumerate() {
        match input {
            FnArg::Typed(typed) => {
                let name = format_ident!("__argument_{at}");
                *typed.pat = parse_quote!(#name);
            }
            FnArg::Receiver(receiver) => {
                (receiver.mutability, receiver.self_token) = (None, Default::default())
            }
        }
    }
    Ok(sig)
}

/// The child module, as it is filled.
struct Helper {
    signature: Path,
    /// The helper trait, as the impl names it.
    path: TokenStream,
    /// Where a missing method is reported.
    span: Span,
    declarations: TokenStream,
    calls: TokenStream,
    /// For provided methods: what is found if the type has no method of that name.
    fallback_declarations: TokenStream,
    fallbacks: TokenStream,
}

impl Helper {
    fn new(signature: &Path) -> Self {
        let empty = TokenStream::new;
        let (signature, span) = (signature.clone(), Span::call_site());
        Self {
            signature,
            path: empty(),
            span,
            declarations: empty(),
            calls: empty(),
            fallback_declarations: empty(),
            fallbacks: empty(),
        }
    }

    fn constant(&mut self, name: &Ident, ty: &TokenStream) -> TokenStream {
        let (inner, path, own) =
            (format_ident!("__{}", name), &self.path, Ident::new_raw(&syntax::plain(name), self.span));
        self.declarations.extend(quote!(const #inner: #ty;));
        self.calls.extend(quote!(const #inner: #ty = Self::#own;));
        quote!(const #name: #ty = <Self as #path>::#inner;)
    }

    /// Adds a method to the module, and returns the one for the impl.
    fn method(&mut self, sig: Signature, provided: bool) -> TokenStream {
        let arguments: Vec<_> = sig
            .inputs
            .iter()
            .filter_map(|input| if let FnArg::Typed(typed) = input { Some(&typed.pat) } else { None })
            .collect();
        let receiver = sig.receiver().map(|receiver| receiver.self_token);
        let generics = sig.generics.params.iter().filter_map(|parameter| match parameter {
            syn::GenericParam::Type(syn::TypeParam { ident, .. })
            | syn::GenericParam::Const(syn::ConstParam { ident, .. }) => Some(ident),
            syn::GenericParam::Lifetime(_) => None,
        });
        let turbofish = quote!(::<#(#generics),*>);
        let finish = |call: TokenStream| {
            let call = if matches!(sig.safety, Safety::Unsafe(_)) { quote!(unsafe { #call }) } else { call };
            if sig.asyncness.is_some() { quote!(#call.await) } else { call }
        };
        let relay = |owner: &TokenStream, name: &Ident| {
            let receiver = receiver.iter();
            finish(quote!(<Self as #owner>::#name #turbofish(#(#receiver,)* #(#arguments),*)))
        };
        let own = Ident::new_raw(&syntax::plain(&sig.ident), self.span);
        let call = finish(match &receiver {
            Some(this) => quote_spanned!(self.span=> { #this }.#own(#(#arguments),*)),
            None => quote_spanned!(self.span=> Self::#own(#(#arguments),*)),
        });
        let body = match &sig.output {
            ReturnType::Default => quote!(let _ = #call;),
            ReturnType::Type(_, ty) if syntax::source(ty).starts_with("Box<dyn") => {
                quote!(::std::boxed::Box::new(#call))
            }
            ReturnType::Type(..) => quote!(let __result = #call; __result),
        };
        let inner = Signature { ident: format_ident!("__{}", sig.ident), ..sig.clone() };
        self.declarations.extend(quote!(#inner;));
        self.calls.extend(quote!(#inner { #body }));
        if provided {
            let signature = &self.signature;
            let default = relay(&quote!(#signature), &default_twin(&sig.ident));
            self.fallback_declarations.extend(quote!(#sig;));
            self.fallbacks.extend(quote!(#sig { #default }));
        }
        let relayed = relay(&self.path, &inner.ident);
        quote!(#[inline] #[allow(clippy::all, clippy::pedantic)] #sig { #relayed })
    }

    fn module(self, name: &Ident, item: &ItemImpl, defined_as: &Ident) -> TokenStream {
        let Self { signature, declarations, calls, fallback_declarations, fallbacks, .. } = self;
        remember(defined_as);
        let hidden: Vec<_> = remember(&syntax::last(&signature).ident)
            .iter()
            .map(|name| Ident::new_raw(name, Span::call_site()))
            .collect();
        // Paths are written for the parent module. A prefix may hold a signature, or the types in its headers.
        let mut outward = Substitution::of("self::", quote!(super::));
        outward.set("super::", quote!(super::super::));
        let glob = outward.apply(&syntax::glob_beside(&signature));
        for name in &hidden {
            outward.set(syntax::plain(name), quote!(super::#name));
        }
        let ((generics, arguments, clause), ty) = (item.generics.split_for_impl(), &item.self_ty);
        let conditions = item.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let [parameters, signature, clause, ty, declarations, calls, fallback_declarations, fallbacks] = [
            quote!(#generics),
            quote!(#signature),
            quote!(#clause),
            quote!(#ty),
            declarations,
            calls,
            fallback_declarations,
            fallbacks,
        ]
        .map(|tokens| outward.apply(&tokens));
        quote! {
            #(#conditions)*
            #[allow(unused, deprecated, non_snake_case, non_upper_case_globals, non_camel_case_types, hidden_glob_reexports)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod #name {
                use super::*;
                #glob
                #(enum #hidden {})*

                pub(super) trait __Forward #parameters: #signature + ::core::marker::Sized #clause { #declarations }
                impl #parameters __Forward #arguments for #ty #clause { #calls }

                trait __Fallback #parameters: #signature + ::core::marker::Sized #clause { #fallback_declarations }
                impl #parameters __Fallback #arguments for #ty #clause { #fallbacks }
            }
        }
    }
}
