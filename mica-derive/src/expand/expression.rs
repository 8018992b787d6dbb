//! The expression enum, and its conversions to and from the runtime's nodes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::model::{ExpressionEnum, Field, Variant, enum_name};
use crate::runtime;

/// The enum, and its `Arbitrary`.
pub fn enum_definition(expression: &ExpressionEnum) -> TokenStream {
    let ExpressionEnum { signature, visibility, variants } = expression;
    let name = enum_name(signature);
    let runtime = runtime::private();
    let variants = variants.iter().map(|variant| variant_definition(variant, &name, &runtime));
    let doc = format!(
        "An expression over `{signature}`. It names that signature in `harness!` and `fuzz_target!`."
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

fn variant_definition(variant: &Variant, enum_name: &Ident, runtime: &TokenStream) -> TokenStream {
    let doc = format!("A call of `{}`.", variant.method);
    let types = variant.fields.iter().map(|field| match field {
        Field::Operand => quote!(#runtime::Box<#enum_name>),
        Field::Value(ty) => ty.clone(),
        Field::Literal => quote!(#runtime::Literal),
    });
    let definition = with_fields(variant, types);
    quote!(#[doc = #doc] #definition)
}

/// `Name(fields)`, or just `Name` for a variant that has no fields.
fn with_fields(variant: &Variant, fields: impl Iterator<Item = TokenStream>) -> TokenStream {
    let ident = &variant.ident;
    if variant.fields.is_empty() { quote!(#ident) } else { quote!(#ident(#(#fields),*)) }
}

/// The methods of `Signature` that convert the enum.
pub fn conversions(expression: &ExpressionEnum) -> TokenStream {
    let from_arms = expression.variants.iter().map(from_node_arm);
    let to_arms = expression.variants.iter().map(to_node_arm);
    quote! {
        fn from_node(mut __node: __m::Node) -> Self {
            match __node.method { #(#from_arms,)* _ => Self::__Inherited(__node) }
        }
        fn to_node(&self) -> __m::Node {
            match self { #(#to_arms,)* Self::__Inherited(__node) => ::core::clone::Clone::clone(__node) }
        }
    }
}

fn from_node_arm(variant: &Variant) -> TokenStream {
    let method = &variant.method;
    let fields = variant.fields.iter().map(|field| match field {
        Field::Operand => quote!(__node.operand()),
        Field::Value(_) => quote!(__node.value()),
        Field::Literal => quote!(__node.literal()),
    });
    let value = with_fields(variant, fields);
    quote!(#method => Self::#value)
}

fn to_node_arm(variant: &Variant) -> TokenStream {
    let method = &variant.method;
    let names: Vec<_> = (0..variant.fields.len()).map(|index| format_ident!("__field_{index}")).collect();
    let pattern = with_fields(variant, names.iter().map(|name| quote!(#name)));
    // A node is a stack, from which `from_node` pops the first field first.
    let pushes = variant.fields.iter().zip(&names).rev().map(|(field, name)| match field {
        Field::Operand => quote!(.with_operand(#name)),
        Field::Value(_) => quote!(.with_value(#name)),
        Field::Literal => quote!(.with_literal(#name)),
    });
    quote!(Self::#pattern => __m::Node::new(#method) #(#pushes)*)
}
