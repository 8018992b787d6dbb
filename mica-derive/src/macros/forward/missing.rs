//! Finds the members of a signature that an impl leaves out.

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use syn::spanned::Spanned;
use syn::{
    FnArg, GenericParam, Generics, ImplItem, ItemImpl, ItemTrait, Lifetime, Result, Signature, TraitItem,
    parse_quote,
};

use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// A member that an impl leaves out, as the impl would have to write it.
pub enum Missing {
    Method { sig: Box<Signature>, has_default: bool },
    Constant { name: Ident, ty: TokenStream },
}

/// The code that makes up for the missing members.
pub struct Filling {
    /// The items that go beside the impl.
    pub beside: TokenStream,
    /// The members that go in the impl.
    pub members: Vec<TokenStream>,
}

/// `parameters` maps the trait's parameters to the impl's arguments.
pub fn members(item: &ItemImpl, definition: &ItemTrait, parameters: &Substitution) -> Result<Vec<Missing>> {
    let mut missing = Vec::new();
    for member in &definition.items {
        match member {
            TraitItem::Fn(function) if !has_member(item, &function.sig.ident) => {
                let sig = header_in_impl(&function.sig, parameters, &item.generics)?;
                missing.push(Missing::Method { sig: Box::new(sig), has_default: function.default.is_some() });
            }
            TraitItem::Const(constant)
                if !has_member(item, &constant.ident) && constant.default.is_none() =>
            {
                missing.push(Missing::Constant {
                    name: constant.ident.clone(),
                    ty: parameters.apply(&constant.ty),
                });
            }
            _ => {}
        }
    }
    Ok(missing)
}

/// Adds each associated type that the impl leaves out and that `#[signature(..)]` has made concrete.
pub fn add_concrete_types(
    item: &mut ItemImpl,
    definition: &ItemTrait,
    options: &TraitOptions,
    parameters: &Substitution,
) {
    for member in &definition.items {
        if let TraitItem::Type(syn::TraitItemType { ident, .. }) = member
            && !has_member(item, ident)
            && let Some(concrete) = options.get(ident)
        {
            let concrete = parameters.apply(concrete);
            item.items.push(parse_quote!(type #ident = #concrete;));
        }
    }
}

fn has_member(item: &ItemImpl, name: &Ident) -> bool {
    item.items.iter().any(|member| match member {
        ImplItem::Fn(function) => function.sig.ident == *name,
        ImplItem::Const(constant) => constant.ident == *name,
        ImplItem::Type(ty) => ty.ident == *name,
        _ => false,
    })
}

/// The header of a method as the impl must write it, with a plain name for every argument.
fn header_in_impl(sig: &Signature, parameters: &Substitution, impl_generics: &Generics) -> Result<Signature> {
    let mut substitution = parameters.clone();
    // A method's generic parameter may not have the name of one of the impl's.
    let is_taken = |name: &Ident| syntax::mentions(&impl_generics.params, &[&name.to_string()]);
    for parameter in &sig.generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) if is_taken(ident) => {
                substitution.set(ident, format_ident!("Own{ident}"));
            }
            GenericParam::Const(syn::ConstParam { ident, .. }) if is_taken(ident) => {
                substitution.set(ident, format_ident!("OWN_{ident}"));
            }
            GenericParam::Lifetime(own) if is_taken(&own.lifetime.ident) => {
                let fresh = Lifetime::new(&format!("'own_{}", own.lifetime.ident), own.span());
                substitution.set(&own.lifetime, fresh);
            }
            _ => {}
        }
    }

    let mut sig = substitution.parsed(sig)?;
    for (position, input) in sig.inputs.iter_mut().enumerate() {
        match input {
            FnArg::Typed(typed) => {
                let name = format_ident!("__argument_{position}");
                *typed.pat = parse_quote!(#name);
            }
            FnArg::Receiver(receiver) => {
                receiver.mutability = None;
                // The trait's `self` has the hygiene of the companion macro, and the body's has ours.
                receiver.self_token = Default::default();
            }
        }
    }
    Ok(sig)
}
