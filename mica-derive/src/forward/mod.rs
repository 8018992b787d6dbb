//! `#[forward]`: fills in the methods that an impl leaves out.
//!
//! Inside `impl X for T`, `self.len()` finds `X::len` before a `len` behind `Deref`, and recurses for ever.
//! So the real calls are made from a child module, where `X` is out of scope. A child module cannot see
//! what a function declares, so an impl inside a function calls directly, and reaches less.

mod direct;
mod relay;

pub use relay::remember;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{
    Error, FnArg, GenericParam, ImplItem, ItemImpl, Result, ReturnType, Safety, Signature, TraitItem,
    parse_quote,
};

use crate::companion::{self, Definition, braced};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// Finds out where the impl stands and what its trait holds, and then calls [`complete`].
pub fn request(options: TokenStream, item: TokenStream) -> TokenStream {
    let signature = syn::parse2::<ItemImpl>(item.clone()).ok().and_then(|item| item.trait_);
    let path = match (signature, options.is_empty()) {
        (Some((path, _)), true) => path,
        (Some(_), false) => {
            let error = Error::new_spanned(options, "`#[forward]` takes no arguments: remove them");
            return [error.into_compile_error(), request(TokenStream::new(), item)].into_iter().collect();
        }
        (None, _) => {
            let error =
                Error::new(Span::call_site(), "`#[forward]` goes on `impl Signature for Type { .. }`");
            return [error.into_compile_error(), item].into_iter().collect();
        }
    };
    let (runtime, site) = (crate::runtime::private(), format_ident!("__mica_site_{}", syntax::unique()));
    let probe = format_ident!("{site}_seen");
    let asked = companion::ask(&path, |trait_| quote!(__site! { #trait_ [#runtime::__forward] { #item } }));
    // The probe's glob brings in the first macro only if that stands in a module. If not, the second answers.
    quote! {
        #[allow(unused_imports)]
        use #runtime::__in_module as #site;
        #[allow(unused, non_camel_case_types, clippy::wildcard_imports, clippy::empty_enums)]
        mod #probe {
            pub(super) use super::*;
            pub(super) enum #site {}
        }
        const _: () = {
            #[allow(unused_imports)]
            use #runtime::__in_function as __site;
            const _: () = {
                #[allow(unused_imports)]
                use #probe::#site as __site;
                #asked
            };
        };
    }
}

/// What an impl leaves out, as it would have to write it.
enum Missing {
    Method { sig: Box<Signature>, provided: bool },
    Constant { name: Ident, ty: TokenStream },
}

/// Takes `site { impl } definition?`.
pub fn complete(input: TokenStream) -> Result<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        let (site, item) = (input.parse::<Ident>()?, syn::parse2::<ItemImpl>(braced(input)?)?);
        Ok((site, item, (!input.is_empty()).then(|| input.parse::<Definition>()).transpose()?))
    };
    let (site, mut item, definition) = parser.parse2(input)?;
    let (path, _) =
        item.trait_.clone().ok_or_else(|| Error::new_spanned(&item, "this impl names no trait"))?;
    let Some(mut definition) = definition else {
        let message = "`#[forward]` needs a signature: mark this trait with `#[mica_fuzz::signature]`";
        return Err(Error::new_spanned(path, message));
    };
    crate::conditions::strip(&mut definition.item);
    let options = TraitOptions::parse(definition.options.clone()).unwrap_or_default();
    let parameters = crate::analyze::parameters_of(&definition.item, &path);
    let mut missing = Vec::new();
    for member in &definition.item.items {
        match member {
            TraitItem::Fn(function) if !gives(&item, &function.sig.ident) => missing.push(Missing::Method {
                sig: Box::new(renamed(&function.sig, &parameters, &item)?),
                provided: function.default.is_some(),
            }),
            TraitItem::Const(constant) if !gives(&item, &constant.ident) && constant.default.is_none() => {
                missing.push(Missing::Constant {
                    name: constant.ident.clone(),
                    ty: parameters.apply(&constant.ty),
                });
            }
            TraitItem::Type(ty) if !gives(&item, &ty.ident) => {
                let (name, concrete) = (&ty.ident, options.get(&ty.ident).map(|ty| parameters.apply(ty)));
                item.items.extend(concrete.map(|concrete| parse_quote!(type #name = #concrete;)));
            }
            _ => {}
        }
    }
    let (beside, members) = if site == "module" {
        relay::fill(&item, &path, &definition.item, &parameters, &missing)
    } else {
        (syntax::glob_beside(&path).unwrap_or_default(), direct::fill(&item, &path, &missing))
    };
    let quiet = quote!(#[allow(deprecated, clippy::all, clippy::pedantic, clippy::nursery)]);
    item.items.extend(members.into_iter().map(|member| ImplItem::Verbatim(quote!(#quiet #member))));
    Ok(quote!(#beside #[allow(non_local_definitions)] #item))
}

fn gives(item: &ItemImpl, name: &Ident) -> bool {
    item.items.iter().any(|given| match given {
        ImplItem::Fn(function) => function.sig.ident == *name,
        ImplItem::Const(constant) => constant.ident == *name,
        ImplItem::Type(ty) => ty.ident == *name,
        _ => false,
    })
}

/// The header of a method as this impl must write it, with a name for every argument.
fn renamed(sig: &Signature, parameters: &Substitution, item: &ItemImpl) -> Result<Signature> {
    let mut substitution = parameters.clone();
    let taken = |name: &Ident| syntax::mentions(&item.generics.params, &[&name.to_string()]);
    for parameter in &sig.generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) if taken(ident) => {
                substitution.set(ident, format_ident!("Own{ident}"));
            }
            GenericParam::Const(syn::ConstParam { ident, .. }) if taken(ident) => {
                substitution.set(ident, format_ident!("OWN_{ident}"));
            }
            GenericParam::Lifetime(own) if taken(&own.lifetime.ident) => {
                let fresh = syn::Lifetime::new(&format!("'own_{}", own.lifetime.ident), own.span());
                substitution.set(&own.lifetime, fresh);
            }
            _ => {}
        }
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

/// The arguments of `sig`, receiver first.
fn arguments(sig: &Signature) -> Vec<TokenStream> {
    let name = |input: &FnArg| match input {
        FnArg::Receiver(syn::Receiver { self_token, .. }) => quote!(#self_token),
        FnArg::Typed(syn::PatType { pat, .. }) => quote!(#pat),
    };
    sig.inputs.iter().map(name).collect()
}

/// `call`, made as a method with this header must make it.
fn finished(sig: &Signature, call: TokenStream) -> TokenStream {
    let call = if matches!(sig.safety, Safety::Unsafe(_)) { quote!((unsafe { #call })) } else { call };
    if sig.asyncness.is_some() { quote!(#call.await) } else { call }
}

/// A call of `owner`'s method `name`, which has the header `sig`.
fn passed_on(sig: &Signature, owner: &impl quote::ToTokens, name: &Ident) -> TokenStream {
    let generics = sig.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(syn::TypeParam { ident, .. })
        | GenericParam::Const(syn::ConstParam { ident, .. }) => Some(ident),
        GenericParam::Lifetime(_) => None,
    });
    let arguments = arguments(sig);
    finished(sig, quote!(<Self as #owner>::#name::<#(#generics),*>(#(#arguments),*)))
}

/// A body that returns what `call` does: dropped if the header returns nothing, and boxed if a `dyn`.
fn returning(sig: &Signature, call: TokenStream) -> TokenStream {
    let call = finished(sig, call);
    match &sig.output {
        ReturnType::Default => quote!(let _ = #call;),
        ReturnType::Type(_, ty) if syntax::source(ty).starts_with("Box<dyn") => {
            quote!(::std::boxed::Box::new(#call))
        }
        ReturnType::Type(..) => quote!(let __result = #call; __result),
    }
}

/// `name`, placed so that the compiler blames the impl's type if that lacks it.
fn blamed(name: &Ident, item: &ItemImpl) -> Ident {
    Ident::new_raw(&syntax::plain(name), Span::call_site().located_at(item.self_ty.span()))
}
