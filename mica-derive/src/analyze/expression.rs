//! Works out the variants of the expression enum.
//!
//! This reads only syntax and cannot fail, so that the enum exists whatever else is wrong with the trait.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, Generics, ItemTrait, ReceiverKind, TraitItem, Type};

use super::instantiate::instantiate;
use crate::model::{ExpressionEnum, Field, Variant};
use crate::options::{ArgumentOptions, MethodOptions, TraitOptions};
use crate::syntax::{self, LONGEST_TUPLE, PRIMITIVES, Substitution, bare};

pub fn expression_enum(item: &ItemTrait, options: &TraitOptions) -> ExpressionEnum {
    let substitution = instantiate(item, options);
    let mut taken_names = BTreeSet::new();
    let mut variants = Vec::new();
    for member in &item.items {
        let (ident, fields) = match member {
            TraitItem::Fn(function) if !MethodOptions::skips(&function.attrs) => {
                let sig = &function.sig;
                (
                    &sig.ident,
                    sig.inputs.iter().map(|input| field(input, &sig.generics, &substitution)).collect(),
                )
            }
            TraitItem::Const(constant) if !MethodOptions::skips(&constant.attrs) => {
                (&constant.ident, Vec::new())
            }
            _ => continue,
        };
        let method = syntax::plain(ident);
        variants.push(Variant { ident: variant_name(&method, &mut taken_names), method, fields });
    }
    ExpressionEnum { signature: item.ident.clone(), visibility: item.vis.clone(), variants }
}

fn field(input: &FnArg, generics: &Generics, substitution: &Substitution) -> Field {
    let typed = match input {
        FnArg::Receiver(receiver) if matches!(receiver.kind, ReceiverKind::Typed(..)) => {
            return Field::Literal;
        }
        FnArg::Receiver(_) => return Field::Operand,
        FnArg::Typed(typed) => typed,
    };
    if !ArgumentOptions::parse(&typed.attrs).is_ok_and(|options| options.with.is_none()) {
        return Field::Literal;
    }
    let ty = substitution.parsed(&*typed.ty).unwrap_or_else(|_| (*typed.ty).clone());
    let referent = match bare(&ty) {
        Type::Reference(reference) => &*reference.elem,
        _ => &ty,
    };
    if syntax::source(referent) == "Self" {
        return Field::Operand;
    }
    owned_form(&ty, generics).map_or(Field::Literal, Field::Value)
}

/// The owned form of `ty`, if it is made of primitives, strings, tuples, options and lists. A parameter in
/// `generics` may shadow one of those names.
fn owned_form(ty: &Type, generics: &Generics) -> Option<TokenStream> {
    match bare(ty) {
        Type::Reference(reference) if !syntax::is_static(reference) => owned_form(&reference.elem, generics),
        Type::Slice(slice) => {
            let item = owned_form(&slice.elem, generics)?;
            Some(quote!(::std::vec::Vec<#item>))
        }
        Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => {
            let fields: Vec<_> =
                tuple.elems.iter().map(|field| owned_form(field, generics)).collect::<Option<_>>()?;
            Some(quote!((#(#fields,)*)))
        }
        Type::Path(path) => {
            let (name, arguments) = syntax::named(ty)?;
            if generics.type_params().any(|parameter| parameter.ident == name) {
                return None;
            }
            match (name.as_str(), &arguments[..]) {
                ("str", []) => Some(quote!(::std::string::String)),
                _ if path.path.segments.len() > 1 => None,
                (name, []) if name == "String" || PRIMITIVES.contains(&name) => Some(quote!(#path)),
                ("Option" | "Vec", [item]) => {
                    let container = syntax::without_arguments(&path.path);
                    let item = owned_form(item, generics)?;
                    Some(quote!(#container<#item>))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The method's name in camel case, changed if need be into an identifier that is not yet taken.
fn variant_name(method: &str, taken: &mut BTreeSet<String>) -> Ident {
    let mut name: String = method.split('_').map(capitalized).collect();
    if !name.starts_with(char::is_alphabetic) {
        name.insert(0, 'M');
    }
    while name == "Self" || !taken.insert(name.clone()) {
        name.push('_');
    }
    format_ident!("{name}")
}

/// Turns both `len` and `LEN` into `Len`.
fn capitalized(word: &str) -> String {
    let word = if word.contains(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
    let mut characters = word.chars();
    match characters.next() {
        Some(first) => first.to_uppercase().chain(characters).collect(),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn variant_names_are_distinct_identifiers() {
        let mut taken = Default::default();
        let names = ["push_back", "MAX_LEN", "max_len", "self_", "_0"]
            .map(|method| super::variant_name(method, &mut taken).to_string());
        assert_eq!(names, ["PushBack", "MaxLen", "MaxLen_", "Self_", "M0"]);
    }
}
