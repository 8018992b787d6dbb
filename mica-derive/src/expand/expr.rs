//! The expression enum, and its conversions to and from the runtime's nodes.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, ItemTrait, ReceiverKind, TraitItem, Type};

use super::expr_name;
use super::plans::PRIMITIVES;
use crate::options::{ArgumentOptions, MethodOptions};
use crate::syntax::{self, Substitution, bare, named};

/// What stands for an argument in the enum.
enum Field {
    /// A nested expression.
    Operand,
    /// The owned form of a type made of primitives.
    Value(TokenStream),
    Literal,
}

struct Variant {
    ident: Ident,
    method: String,
    fields: Vec<Field>,
}

pub struct Expr<'a> {
    item: &'a ItemTrait,
    variants: Vec<Variant>,
}

/// The owned form of `ty`, if it is made of primitives, strings, tuples, options and lists.
fn owned(ty: &Type, shadowed: &dyn Fn(&str) -> bool) -> Option<TokenStream> {
    let inner = |ty| owned(ty, shadowed);
    match (
        bare(ty),
        named(ty)
            .as_ref()
            .filter(|(name, _)| !shadowed(name))
            .map(|(name, inner)| (name.as_str(), &inner[..])),
    ) {
        (Type::Reference(reference), _)
            if reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident != "static") =>
        {
            inner(&reference.elem)
        }
        (Type::Slice(slice), _) => inner(&slice.elem).map(|item| quote!(::std::vec::Vec<#item>)),
        (Type::Tuple(tuple), _) if tuple.elems.len() <= 12 => {
            let fields = tuple.elems.iter().map(inner).collect::<Option<Vec<_>>>()?;
            Some(quote!((#(#fields,)*)))
        }
        (_, Some(("str", []))) => Some(quote!(::std::string::String)),
        (Type::Path(path), Some((name, [])))
            if path.path.segments.len() == 1 && (name == "String" || PRIMITIVES.contains(&name)) =>
        {
            Some(quote!(#path))
        }
        (Type::Path(path), Some(("Option" | "Vec", [item]))) if path.path.segments.len() == 1 => {
            let (container, item) = (syntax::without_arguments(&path.path), inner(item)?);
            Some(quote!(#container<#item>))
        }
        _ => None,
    }
}

fn variant_name(method: &str, taken: &mut BTreeSet<String>) -> Ident {
    let capitalized = |word: &str| {
        let rest = if word.contains(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
        rest.chars().take(1).flat_map(char::to_uppercase).chain(rest.chars().skip(1)).collect::<String>()
    };
    let mut name: String = method.split('_').map(capitalized).collect();
    if !name.starts_with(char::is_alphabetic) {
        name.insert(0, 'M');
    }
    while name == "Self" || !taken.insert(name.clone()) {
        name.push('_');
    }
    format_ident!("{name}")
}

impl<'a> Expr<'a> {
    /// This reads only syntax, so that the enum exists whatever else is wrong with the trait.
    pub fn new(item: &'a ItemTrait, substitution: &Substitution) -> Self {
        let (mut taken, mut variants) = (BTreeSet::new(), Vec::new());
        for member in &item.items {
            let (attributes, ident, sig) = match member {
                TraitItem::Fn(function) => (&function.attrs, &function.sig.ident, Some(&function.sig)),
                TraitItem::Const(constant) => (&constant.attrs, &constant.ident, None),
                _ => continue,
            };
            if MethodOptions::parse(attributes).is_ok_and(|options| options.skip) {
                continue;
            }
            let shadowed = |name: &str| {
                sig.is_some_and(|sig| sig.generics.type_params().any(|parameter| parameter.ident == name))
            };
            let field = |input: &FnArg| match input {
                FnArg::Receiver(receiver) if matches!(receiver.kind, ReceiverKind::Typed(..)) => {
                    Field::Literal
                }
                FnArg::Receiver(_) => Field::Operand,
                FnArg::Typed(typed)
                    if ArgumentOptions::parse(&typed.attrs).is_ok_and(|options| options.with.is_none()) =>
                {
                    let ty = substitution.parsed(&*typed.ty).unwrap_or_else(|_| (*typed.ty).clone());
                    let referent =
                        if let Type::Reference(reference) = bare(&ty) { &*reference.elem } else { &ty };
                    if syntax::source(referent) == "Self" {
                        Field::Operand
                    } else {
                        owned(&ty, &shadowed).map_or(Field::Literal, Field::Value)
                    }
                }
                FnArg::Typed(_) => Field::Literal,
            };
            let method = syntax::plain(ident);
            let fields = sig.iter().flat_map(|sig| &sig.inputs).map(field).collect();
            variants.push(Variant { ident: variant_name(&method, &mut taken), method, fields });
        }
        Self { item, variants }
    }

    /// The enum, and its `Arbitrary`.
    pub fn definition(&self) -> TokenStream {
        let (visibility, name, runtime) =
            (&self.item.vis, expr_name(&self.item.ident), crate::runtime::private());
        let variants = self.variants.iter().map(|Variant { ident, method, fields }| {
            let doc = format!("A call of `{method}`.");
            let types = fields.iter().map(|field| match field {
                Field::Operand => quote!(#runtime::Box<#name>),
                Field::Value(ty) => ty.clone(),
                Field::Literal => quote!(#runtime::Literal),
            });
            let fields = (!fields.is_empty()).then(|| quote!((#(#types),*)));
            quote!(#[doc = #doc] #ident #fields)
        });
        let doc = format!(
            "An expression over `{}`. It names that signature in `harness!` and `fuzz_target!`.",
            self.item.ident
        );
        quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
            #visibility enum #name {
                #(#variants,)*
                /// A call of a supertrait's method.
                #[doc(hidden)]
                __Inherited(#runtime::Node),
            }

            #[automatically_derived]
            impl #runtime::arbitrary::Arbitrary<'_> for #name {
                fn arbitrary(input: &mut #runtime::arbitrary::Unstructured<'_>) -> #runtime::arbitrary::Result<Self> {
                    #runtime::arbitrary_expression(input)
                }
            }
        }
    }

    /// The methods of `Signature` that convert it.
    pub fn conversions(&self) -> TokenStream {
        let (mut from, mut to) = (Vec::new(), Vec::new());
        for Variant { ident, method, fields } in &self.variants {
            let kinds = fields.iter().map(|field| match field {
                Field::Operand => "operand",
                Field::Value(_) => "value",
                Field::Literal => "literal",
            });
            let takes = kinds.clone().map(|kind| format_ident!("{kind}"));
            let names: Vec<_> = (0..fields.len()).map(|at| format_ident!("__field_{at}")).collect();
            let (adders, added) = (kinds.rev().map(|kind| format_ident!("with_{kind}")), names.iter().rev());
            let (built, pattern) = if fields.is_empty() {
                Default::default()
            } else {
                (quote!((#(__node.#takes()),*)), quote!((#(#names),*)))
            };
            from.push(quote!(#method => Self::#ident #built));
            to.push(quote!(Self::#ident #pattern => __m::Node::new(#method) #(.#adders(#added))*));
        }
        quote! {
            fn from_node(mut __node: __m::Node) -> Self {
                match __node.method { #(#from,)* _ => Self::__Inherited(__node) }
            }
            fn to_node(&self) -> __m::Node {
                match self { #(#to,)* Self::__Inherited(__node) => ::core::clone::Clone::clone(__node) }
            }
        }
    }
}
