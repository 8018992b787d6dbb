//! `#[derive(Value)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Field, Fields, Member, Result, parse_quote};

use crate::expand::narrowed;
use crate::options::ArgumentOptions;
use crate::{runtime, syntax};

/// The code for a struct, or for one variant.
struct Constructor {
    /// The runtime's `Constructor`.
    description: TokenStream,
    /// An expression that builds the value from `__data`.
    build: TokenStream,
    /// A pattern that binds the fields.
    pattern: TokenStream,
    /// An expression for the data of the fields that the pattern binds.
    items: TokenStream,
}

pub fn expand(item: TokenStream) -> Result<TokenStream> {
    let mut item: DeriveInput = syn::parse2(item)?;
    if let Some(lifetime) = item.generics.lifetimes().next() {
        let message = "a `Value` owns its data: use `String` and `Vec` in place of references";
        return Err(Error::new_spanned(lifetime, message));
    }
    let constructors = constructors(&item)?;
    let descriptions = constructors.iter().map(|constructor| &constructor.description);
    let conversions = match item.data {
        Data::Struct(_) => struct_conversions(&constructors[0]),
        _ => enum_conversions(&constructors),
    };

    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__m::Value));
    }
    let name = &item.ident;
    let (generics, arguments, where_clause) = item.generics.split_for_impl();
    Ok(runtime::in_scope(quote! {
        #[automatically_derived]
        impl #generics __m::Value for #name #arguments #where_clause {
            fn shape() -> __m::Shape {
                __m::UserType::named::<Self>(|| __m::UserType::shape::<Self>(::std::vec![#(#descriptions),*]))
            }
            #conversions
        }
    }))
}

fn struct_conversions(Constructor { build, pattern, items, .. }: &Constructor) -> TokenStream {
    quote! {
        fn from_data(__data: &__m::Data) -> Self {
            #build
        }
        fn to_data(&self) -> __m::Data {
            let #pattern = self;
            __m::Data::List(#items)
        }
    }
}

fn enum_conversions(variants: &[Constructor]) -> TokenStream {
    let mut from_arms = Vec::new();
    let mut to_arms = Vec::new();
    for (index, Constructor { build, pattern, items, .. }) in variants.iter().enumerate() {
        from_arms.push(quote!(#index => #build));
        to_arms.push(quote!(#pattern => __m::Data::Variant(#index, #items)));
    }
    quote! {
        fn from_data(__data: &__m::Data) -> Self {
            match __data.variant() { #(#from_arms,)* _ => ::core::unreachable!() }
        }
        fn to_data(&self) -> __m::Data {
            match self { #(#to_arms),* }
        }
    }
}

fn constructors(item: &DeriveInput) -> Result<Vec<Constructor>> {
    let name = &item.ident;
    match &item.data {
        Data::Struct(data) => Ok(vec![constructor(name, None, &data.fields)?]),
        Data::Enum(data) if data.variants.is_empty() => {
            Err(Error::new(name.span(), "an enum with no variant has no value to draw: add one"))
        }
        Data::Enum(data) => data
            .variants
            .iter()
            .map(|variant| constructor(name, Some(&variant.ident), &variant.fields))
            .collect(),
        Data::Union(_) => Err(Error::new(name.span(), "`Value` cannot be derived for a union: use an enum")),
    }
}

fn constructor(owner: &Ident, variant: Option<&Ident>, fields: &Fields) -> Result<Constructor> {
    let members: Vec<_> = fields.members().collect();
    let mut values = Vec::new();
    let mut bindings = Vec::new();
    let mut items = Vec::new();
    for (index, Field { ty, .. }) in fields.iter().enumerate() {
        let item = quote!(&__data.items()[#index]);
        let binding = format_ident!("__field_{index}");
        values.push(quote_spanned!(ty.span()=> <#ty as __m::Value>::from_data(#item)));
        items.push(quote_spanned!(ty.span()=> <#ty as __m::Value>::to_data(#binding)));
        bindings.push(binding);
    }
    let path = match variant {
        Some(variant) => quote!(Self::#variant),
        None => quote!(Self),
    };
    Ok(Constructor {
        description: description(owner, variant, fields)?,
        build: quote!(#path { #(#members: #values),* }),
        pattern: quote!(#path { #(#members: #bindings),* }),
        items: quote!(::std::vec![#(#items),*]),
    })
}

fn description(owner: &Ident, variant: Option<&Ident>, fields: &Fields) -> Result<TokenStream> {
    let mut shapes = Vec::new();
    for (field, member) in fields.iter().zip(fields.members()) {
        shapes.push(field_shape(owner, field, &member)?);
    }
    let name = variant.map(ToString::to_string).unwrap_or_default();
    let field_names = fields.members().map(|member| syntax::source(&member));
    let names = match fields {
        Fields::Named(_) => quote!(__m::Some(&[#(#field_names),*])),
        _ => quote!(__m::None),
    };
    let parenthesized = matches!(fields, Fields::Unnamed(_));
    Ok(quote! {
        __m::Constructor { name: #name, names: #names, parenthesized: #parenthesized, fields: ::std::vec![#(#shapes),*] }
    })
}

fn field_shape(owner: &Ident, field: &Field, member: &Member) -> Result<TokenStream> {
    let options = ArgumentOptions::parse(&field.attrs)?;
    if let Some(function) = options.with {
        let message = "a field takes only `range` and `raw_paths`: put `with` on the method's argument";
        return Err(Error::new_spanned(function, message));
    }
    let ty = &field.ty;
    let mut shape = quote_spanned!(ty.span()=> <#ty as __m::Value>::shape());
    if options.raw_paths.is_some() {
        shape = quote!(#shape.with_raw_paths());
    }
    let what = format!("field `{}` of `{owner}`", syntax::source(member));
    Ok(narrowed(shape, options.range.as_ref(), &what))
}
