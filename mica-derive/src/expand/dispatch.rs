//! For each method, the function that calls it on both sides and compares what they return.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::side::Side;
use super::{adapters, generics, precondition};
use crate::model::{Input, Method, Model, Output, Style, enum_name};

pub fn dispatch(model: &Model) -> TokenStream {
    let name = enum_name(&model.name);
    let where_clause = where_clause(model);
    let left = Side::reference().variables_type(model);
    let right = Side::candidate().variables_type(model);
    let kinds = 0..model.kinds.len() as u8;
    let no_variables = quote!((#(__m::Slots::new(#kinds),)*));
    let functions: Vec<_> = (0..model.methods.len()).map(|index| format_ident!("__method_{index}")).collect();
    let bodies = model.methods.iter().enumerate().map(|(index, method)| method_body(model, index, method));
    quote! {
        impl<__A, __B> __m::Dispatch<__A, __B> for #name #where_clause {
            fn machine() -> __m::Box<dyn __m::Machine> {
                __m::machine::<#left, #right>(#no_variables, #no_variables, &[#(#functions::<__A, __B>),*])
            }
        }
        #(
            fn #functions<__A, __B>(__left: &#left, __right: &#right, __call: &mut __m::Call<'_>) #where_clause {
                let __args = __call.args();
                #bodies
            }
        )*
    }
}

/// What both types under test must implement.
fn where_clause(model: &Model) -> TokenStream {
    let bound = generics::trait_bound(model);
    let mut predicates = Vec::new();
    for side in [Side::reference(), Side::candidate()] {
        predicates.extend(model.predicates.iter().map(|predicate| side.substitute(predicate)));
    }
    quote!(where __A: #bound + 'static, __B: #bound + 'static, #(#predicates,)*)
}

fn method_body(model: &Model, index: usize, method: &Method) -> TokenStream {
    let precondition = precondition::check(index, method);
    let mut stores = TokenStream::new();
    for side in [Side::reference(), Side::candidate()] {
        for (position, param) in method.params.iter().enumerate() {
            stores.extend(side.declare_store(position, &param.input));
        }
    }
    let left = run_side(model, index, method, &Side::reference());
    let right = run_side(model, index, method, &Side::candidate());
    let compare_results = compare_results(method);
    let compare_arguments =
        (0..method.params.len()).filter_map(|position| compare_argument(method, position));
    // The results may borrow from the stores, so the results are dropped before the stores are read.
    quote! {
        #precondition
        #stores
        {
            let __seen = (#left, #right);
            #compare_results
        }
        #(#compare_arguments)*
    }
}

/// An expression that makes the call on one side, if that side runs, and gives what is left to compare.
fn run_side(model: &Model, index: usize, method: &Method, side: &Side) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut arguments = Vec::new();
    for (position, param) in method.params.iter().enumerate() {
        let name = format_ident!("__arg_{position}");
        statements.extend(side.build_argument(index, position, &param.input, &name));
        arguments.push(name);
    }
    let call = call(model, method, side, &arguments);
    let adapter = adapters::for_output(&method.result, side.purpose());
    let side_index = side.index;
    quote! {
        if __call.runs(#side_index) {
            #statements
            __call.enter(#side_index);
            let __seen = __m::Inspect::inspect(&#adapter, #call, __m::Offset::START, __call);
            __call.leave(&__seen);
            __m::Some(__seen)
        } else {
            __m::None
        }
    }
}

/// The call of the user's method.
fn call(model: &Model, method: &Method, side: &Side, arguments: &[Ident]) -> TokenStream {
    let implementor = &side.implementor;
    let ident = &method.ident;
    let owner = match &method.via {
        Some(supertrait) => side.substitute(supertrait),
        None => generics::trait_path(model),
    };
    let mut call = if method.style == Style::Constant {
        quote!(<#implementor as #owner>::#ident)
    } else {
        let ampersand = method.on_reference.then(|| quote!(&));
        let turbofish = method.generics.iter().map(generics::argument);
        side.substitute(
            &quote!(<#ampersand #implementor as #owner>::#ident::<#(#turbofish),*>(#(#arguments),*)),
        )
    };
    if method.is_unsafe {
        call = quote!(unsafe { #call });
    }
    if method.is_async {
        call = match &model.block_on {
            Some(block_on) => quote!(#block_on(#call)),
            None => quote!(__m::block_on(#call)),
        };
    }
    if matches!(method.result, Output::Custom { collected: true, .. }) {
        call = quote!(__m::collect(#call));
    }
    call
}

fn compare_results(method: &Method) -> TokenStream {
    let Some(function) = &method.options.compare else { return quote!(__call.judge(__seen.0, __seen.1);) };
    // The local names must not get the user's span, whose hygiene may be that of another macro.
    let results = quote!(&__a.value, &__b.value);
    let comparison = quote_spanned!(function.span()=> #function(#results));
    quote!(__call.judge_by(__seen.0, __seen.1, |__a, __b| #comparison);)
}

/// Compares what the call left in an out-parameter, or the calls that a visitor received.
fn compare_argument(method: &Method, position: usize) -> Option<TokenStream> {
    let left = Side::reference().store(position);
    let right = Side::candidate().store(position);
    match &method.params[position].input {
        Input::OutParameter { ty, .. } => {
            let adapter = adapters::select(ty, "inner", Side::reference().purpose());
            Some(quote! {
                let __left_behind = [#left, #right].map(|value| {
                    value.map(|value| __m::Inspect::inspect(&#adapter, value, __m::Offset::START, __call))
                });
                __call.judge_argument(#position, __left_behind);
            })
        }
        Input::Closure(closure) if closure.is_visitor() => {
            let unordered = method.options.unordered.is_some();
            Some(quote! {
                __call.judge_argument(#position, [#left, #right].map(|rule| rule.map(|rule| rule.visits(#unordered))));
            })
        }
        _ => None,
    }
}
