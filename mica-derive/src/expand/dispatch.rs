//! For each method, the function that calls it on both sides and compares what they return.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ExprPath;
use syn::spanned::Spanned;

use super::postcondition::Postconditions;
use super::side::Side;
use super::{acceptance, adapters, generics, loans, precondition, supertraits};
use crate::model::{Input, Method, Model, Output, RESULT, Style, enum_name};

pub fn dispatch(model: &Model) -> TokenStream {
    let name = enum_name(&model.name);
    let where_clause = where_clause(model);
    let left = Side::reference().variables_type(model);
    let right = Side::candidate().variables_type(model);
    let kinds = 0..model.kinds.len() as u8;
    let no_variables = quote!((#(__m::Slots::new(#kinds),)*));
    let functions: Vec<_> = (0..model.methods.len()).map(|index| format_ident!("__method_{index}")).collect();
    let bodies = model.methods.iter().enumerate().map(|(index, method)| method_body(model, index, method));
    let lifetime_checks = model.methods.iter().enumerate().map(|(index, method)| {
        loans::lifetime_check(model, index, &where_clause, |side, arguments| {
            call(model, method, side, arguments)
        })
    });
    let equalities = handle_equalities(model);
    let guards = (0..model.methods.len()).map(|index| supertraits::predicates(model, index));
    let pointer = quote!(fn(&#left, &#right, &mut __m::Call<'_>));
    let supertraits::Guarded { items, functions: kept } =
        supertraits::guarded(model, &functions, &pointer, &where_clause);
    quote! {
        #equalities
        #(#lifetime_checks)*
        #items
        impl<__A, __B> __m::Dispatch<__A, __B> for #name #where_clause {
            fn machine() -> __m::Box<dyn __m::Machine> {
                __m::machine::<#left, #right>(#no_variables, #no_variables, &#kept)
            }
        }
        #(
            fn #functions<__A, __B>(__left: &#left, __right: &#right, __call: &mut __m::Call<'_>) #where_clause #guards {
                let __args = __call.args();
                #bodies
            }
        )*
    }
}

/// For each type of handle, the impl by which a harness finds the `==` that one side's handles may have.
fn handle_equalities(model: &Model) -> TokenStream {
    let name = enum_name(&model.name);
    let bound = generics::trait_bound(model);
    let side = Side::reference();
    let predicates: Vec<_> = model.predicates.iter().map(|predicate| side.substitute(predicate)).collect();
    let mut impls = TokenStream::new();
    for (position, kind) in (0_u8..).zip(&model.kinds).skip(1).filter(|(_, kind)| !kind.is_loan()) {
        let handle = kind.ty(&side.implementor);
        impls.extend(quote! {
            impl<__A> __m::HandleEquality<__A, #position> for #name
            where __A: #bound + 'static, #handle: ::core::cmp::PartialEq, #(#predicates,)*
            {
                const EQUAL: __m::Equality = __m::equal_handles::<#handle>;
            }
        });
    }
    impls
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
    let bounding_trait = loans::import_bounding_trait(method);
    let precondition = precondition::check(index, method);
    let mut stores = loans::declare_borrows(method).unwrap_or_default();
    for side in [Side::reference(), Side::candidate()] {
        for (position, param) in method.params.iter().enumerate() {
            stores.extend(side.declare_store(position, &param.input));
        }
    }
    let sides = [Side::reference(), Side::candidate()];
    let postconditions = sides.each_ref().map(|side| Postconditions { method_index: index, method, side });
    let olds = postconditions.iter().map(Postconditions::before_call);
    let calls = match &method.options.accept {
        None => run_and_compare(model, index, method),
        Some(function) => run_and_follow(model, index, method, function),
    };
    let late_checks = postconditions.iter().map(Postconditions::after_result);
    let compare_arguments =
        (0..method.params.len()).filter_map(|position| compare_argument(method, position));
    // The results may borrow from the stores, so the results are dropped before the stores are read.
    quote! {
        #bounding_trait
        #precondition
        #(#olds)*
        #stores
        { #calls }
        #(#late_checks)*
        #(#compare_arguments)*
    }
}

fn run_and_compare(model: &Model, index: usize, method: &Method) -> TokenStream {
    let left = run_side(model, index, method, &Side::reference(), TokenStream::new());
    let right = run_side(model, index, method, &Side::candidate(), TokenStream::new());
    let watch_order = supertraits::watch_order(model, index, method);
    let compare_results = compare_results(method);
    quote! {
        let __seen = (#left, #right);
        #watch_order
        #compare_results
    }
}

/// The candidate goes first, and the model follows it through `function`. A reference that runs alone makes the
/// call itself.
fn run_and_follow(model: &Model, index: usize, method: &Method, function: &ExprPath) -> TokenStream {
    let reference = Side::reference();
    let follow = acceptance::follow(index, method, function);
    let checks = Postconditions { method_index: index, method, side: &reference }.with_result();
    let followed = quote!({ __call.leave(&__m::Hidden); #follow #checks __call.enter(1); });
    let chosen = run_side(model, index, method, &Side::candidate(), followed);
    let alone = run_side(model, index, method, &reference, TokenStream::new());
    quote! {
        if __call.runs(1) {
            if !__call.admit(__m::is_free(&__left.0, &__args[0][0])) {
                return;
            }
            let __chosen = #chosen;
            __call.judge_choice(__chosen.unwrap());
        } else {
            let __seen = #alone;
            __call.judge(__seen, __m::None);
        }
    }
}

/// An expression that makes the call on one side, if that side runs, and gives what is left to compare.
/// `with_result` runs while the result is still whole.
fn run_side(
    model: &Model,
    index: usize,
    method: &Method,
    side: &Side,
    with_result: TokenStream,
) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut arguments = Vec::new();
    for (position, param) in method.params.iter().enumerate() {
        statements.extend(loans::build_argument(model, index, side, position));
        arguments.push(Side::reborrowed_argument(position, &param.input));
    }
    let call = call(model, method, side, &arguments);
    let adapter = adapters::for_output(&method.result, side.purpose());
    let side_index = side.index;
    let result = format_ident!("{RESULT}");
    let checks = Postconditions { method_index: index, method, side }.with_result();
    let show_result = (!checks.is_empty()).then(|| quote!(__call.show_result(#side_index, &__seen);));
    quote! {
        if __call.runs(#side_index) {
            #statements
            __call.enter(#side_index);
            let #result = #call;
            #checks
            #with_result
            let __seen = __m::Inspect::inspect(&#adapter, #result, __m::Offset::START, __call);
            __call.leave(&__seen);
            #show_result
            __m::Some(__seen)
        } else {
            __m::None
        }
    }
}

/// The call of the user's method.
fn call(model: &Model, method: &Method, side: &Side, arguments: &[TokenStream]) -> TokenStream {
    if method.style == Style::Drop {
        return quote!(::core::mem::drop(#(#arguments),*));
    }
    let implementor = method.self_type(&side.implementor);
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
    if matches!(
        method.result,
        Output::Custom { collected: true, .. } | Output::Chosen { collected: true, .. }
    ) {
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
