//! The code for a method that takes or returns a loan.
//!
//! A variable holds a loan with each lifetime as `'static`. The runtime's `glue/loan.rs` says why that is sound,
//! and what it needs of the code here.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::side::Side;
use crate::model::{Method, Mode, Model, Style};
use crate::syntax;

/// The local variable that collects the borrows of the loans that one call returns on one side.
pub fn borrows(variables: &Ident) -> Ident {
    format_ident!("{variables}_borrows")
}

/// Declares [`borrows`] for both sides. It must come before whatever holds the result.
pub fn declare_borrows(method: &Method) -> Option<TokenStream> {
    method.lenders.as_ref()?;
    let names = [Side::reference(), Side::candidate()].map(|side| borrows(&side.variables));
    Some(quote!(#(let #names = __m::Borrows::default();)*))
}

/// The statements that build the argument at `position` of the method `index`, and bind it to its usual name.
pub fn build_argument(model: &Model, index: usize, side: &Side, position: usize) -> TokenStream {
    let name = &Side::argument(position);
    let method = &model.methods[index];
    let input = &method.params[position].input;
    let usual = side.build_argument(index, position, input, name);
    let (Some(lenders), Some((kind, mode))) = (&method.lenders, input.whole_operand()) else { return usual };

    let borrows = borrows(&side.variables);
    let variables = &side.variables;
    let side_index = side.index;
    let data = quote!(&__args[#side_index][#position]);
    let field = syn::Index::from(kind);
    let inherit = model.kinds[kind].is_loan().then(|| quote!(#borrows.inherit(&#variables.#field, #data);));
    if !lenders.contains(&position) {
        return quote!(#inherit #usual);
    }
    let adapter = if mode == Mode::Unique { quote!(LentUnique) } else { quote!(LentShared) };
    let store = side.store(position);
    quote! {
        #inherit
        let #name = unsafe { __m::#adapter::new(&#variables.#field, &#borrows) };
        let #name = __m::Build::build(&#name, #data, &mut #store);
    }
}

/// Imports the trait of a method of an associated type, so that its conditions can call that trait's methods.
pub fn import_bounding_trait(method: &Method) -> Option<TokenStream> {
    method.subject.as_ref()?;
    let path = syntax::without_arguments(method.via.as_ref()?);
    Some(quote!(use #path as _;))
}

/// A function that is never called. It makes the call with operands whose lifetimes are all unrelated, so it
/// compiles only if the method needs no `'static`, and cannot put a borrow from one argument into another.
///
/// `call` writes the call on one side, given the names of its arguments.
pub fn lifetime_check(
    model: &Model,
    index: usize,
    where_clause: &TokenStream,
    call: impl FnOnce(&Side, &[TokenStream]) -> TokenStream,
) -> Option<TokenStream> {
    let method = &model.methods[index];
    let takes_loan = method.params.iter().any(|param| {
        let mut loans = model.kinds.iter().filter(|kind| kind.is_loan()).flat_map(|kind| &kind.projection);
        loans.any(|loan| syntax::mentions(&param.ty, &[&loan.alias.to_string()]))
    });
    if method.style == Style::Drop || !(takes_loan || method.lenders.is_some()) {
        return None;
    }

    let mut lifetimes = Vec::new();
    let mut parameters = Vec::new();
    let mut statements = TokenStream::new();
    let mut arguments = Vec::new();
    for (position, param) in method.params.iter().enumerate() {
        let side = Side { variables: format_ident!("__variables_{position}"), ..Side::reference() };
        if syntax::mentions(&param.ty, &["Self"]) {
            let ty = variables_with_new_lifetimes(model, &side, &mut lifetimes);
            let variables = &side.variables;
            parameters.push(quote!(#variables: &#ty));
        }
        let name = Side::argument(position);
        statements.extend(side.declare_store(position, &param.input));
        statements.extend(side.build_argument(index, position, &param.input, &name));
        arguments.push(quote!(#name));
    }
    let name = format_ident!("__lifetimes_{index}");
    let call = call(&Side::reference(), &arguments);
    Some(quote! {
        fn #name<#(#lifetimes,)* __A, __B>(__args: [&[__m::Data]; 2], #(#parameters),*) #where_clause {
            #statements
            let _ = #call;
        }
    })
}

/// The type of a side's variables, where each lifetime is a new one, which is added to `declared`.
fn variables_with_new_lifetimes(model: &Model, side: &Side, declared: &mut Vec<Lifetime>) -> TokenStream {
    let mut types = Vec::new();
    for kind in &model.kinds {
        let first = declared.len();
        let count = kind.projection.as_ref().map_or(0, |projection| projection.lifetimes);
        let name = |number| Lifetime::new(&format!("'__own_{number}"), Span::call_site());
        declared.extend((first..first + count).map(name));
        types.push(kind.ty_with(&side.implementor, |index| {
            let lifetime = &declared[first + index];
            quote!(#lifetime)
        }));
    }
    quote!((#(__m::Slots<#types>,)*))
}
