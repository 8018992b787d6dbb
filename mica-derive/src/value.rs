//! `#[derive(Value)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Result, parse_quote};

use crate::expand::{in_scope, narrowed};
use crate::options::ArgumentOptions;
use crate::syntax;

/// The code for a struct, or for one variant.
struct Constructor {
    description: TokenStream,
    /// Builds it from `__data`.
    build: TokenStream,
    /// Binds its fields.
    pattern: TokenStream,
    /// The data of those bindings.
    items: TokenStream,
}

fn constructor(owner: &Ident, variant: Option<&Ident>, fields: &Fields) -> Result<Constructor> {
    let (mut shapes, mut values, mut data) = (Vec::new(), Vec::new(), Vec::new());
    let members: Vec<_> = fields.members().collect();
    let bindings: Vec<_> = (0..fields.len()).map(|at| format_ident!("__field_{at}")).collect();
    for (at, field) in fields.iter().enumerate() {
        let (options, ty, binding) = (ArgumentOptions::parse(&field.attrs)?, &field.ty, &bindings[at]);
        if let Some(function) = options.with {
            return Err(Error::new_spanned(
                function,
                "a field takes only `range`: put `with` on the method's argument",
            ));
        }
        let what = format!("field `{}` of `{owner}`", syntax::source(&members[at]));
        shapes.push(narrowed(
            quote_spanned!(ty.span()=> <#ty as __m::Value>::shape()),
            options.range.as_ref(),
            &what,
        ));
        let item = quote!(&__data.items()[#at]);
        values.push(quote_spanned!(ty.span()=> <#ty as __m::Value>::from_data(#item)));
        data.push(quote_spanned!(ty.span()=> <#ty as __m::Value>::to_data(#binding)));
    }
    let name = variant.map(ToString::to_string).unwrap_or_default();
    let names = members.iter().map(syntax::source);
    let names = if matches!(fields, Fields::Named(_)) {
        quote!(__m::Some(&[#(#names),*]))
    } else {
        quote!(__m::None)
    };
    let (parenthesized, variant) = (matches!(fields, Fields::Unnamed(_)), variant.iter());
    let path = quote!(Self #(::#variant)*);
    Ok(Constructor {
        description: quote!(__m::Constructor { name: #name, names: #names, parenthesized: #parenthesized, fields: ::std::vec![#(#shapes),*] }),
        build: quote!(#path { #(#members: #values),* }),
        pattern: quote!(#path { #(#members: #bindings),* }),
        items: quote!(::std::vec![#(#data),*]),
    })
}

pub fn expand(item: TokenStream) -> Result<TokenStream> {
    let mut item: DeriveInput = syn::parse2(item)?;
    let name = &item.ident;
    if let Some(lifetime) = item.generics.lifetimes().next() {
        return Err(Error::new_spanned(
            lifetime,
            "a `Value` owns its data: use `String` and `Vec` in place of references",
        ));
    }
    let (constructors, from_data, to_data) = match &item.data {
        Data::Struct(data) => {
            let only = constructor(name, None, &data.fields)?;
            let Constructor { build, pattern, items, .. } = &only;
            let (from_data, to_data) = (build.clone(), quote!(let #pattern = self; __m::Data::List(#items)));
            (vec![only], from_data, to_data)
        }
        Data::Enum(data) if !data.variants.is_empty() => {
            let all = data
                .variants
                .iter()
                .map(|variant| constructor(name, Some(&variant.ident), &variant.fields))
                .collect::<Result<Vec<_>>>()?;
            let builds = all.iter().enumerate().map(|(at, Constructor { build, .. })| quote!(#at => #build));
            let arms = all.iter().enumerate().map(|(at, Constructor { pattern, items, .. })| quote!(#pattern => __m::Data::Variant(#at, #items)));
            let (from_data, to_data) = (
                quote!(match __data.variant() { #(#builds,)* _ => ::core::unreachable!() }),
                quote!(match self { #(#arms),* }),
            );
            (all, from_data, to_data)
        }
        Data::Enum(_) => {
            return Err(Error::new(name.span(), "an enum with no variant has no value to draw: add one"));
        }
        Data::Union(_) => {
            return Err(Error::new(name.span(), "`Value` cannot be derived for a union: use an enum"));
        }
    };
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__m::Value));
    }
    let (generics, arguments, clause) = item.generics.split_for_impl();
    let descriptions = constructors.iter().map(|constructor| &constructor.description);
    Ok(in_scope(quote! {
        #[automatically_derived]
        impl #generics __m::Value for #name #arguments #clause {
            fn shape() -> __m::Shape {
                __m::UserType::named::<Self>(|| __m::UserType::shape::<Self>(::std::vec![#(#descriptions),*]))
            }
            fn from_data(__data: &__m::Data) -> Self {
                #from_data
            }
            fn to_data(&self) -> __m::Data {
                #to_data
            }
        }
    }))
}
