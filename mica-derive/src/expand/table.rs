//! The expression that builds a signature's table.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::plans::{Purpose, narrowed};
use super::{Generic, closure};
use crate::model::{Input, Method, Model, Output, Param, Passing, Style};
use crate::syntax::{self, source};

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(__m::None), |value| quote!(__m::Some(#value)))
}

pub(super) fn table(model: &Model) -> TokenStream {
    let (name, runtime) = (syntax::plain(&model.name), crate::runtime::name());
    let arguments = model.arguments.iter().map(|argument| (None, argument.clone()));
    let bindings =
        model.bindings.iter().map(|(name, ty)| (Some(name.to_string()), Generic::Type(ty.clone())));
    let arguments = arguments.chain(bindings).map(|(name, argument)| {
        let (name, full) = (optional(name), argument.described());
        quote!((#name, #full))
    });
    let (predicates, lifetimes) = (model.predicates.iter().map(source), model.lifetimes);
    let kinds = model.kinds.iter().map(|kind| {
        let (name, clones) = (
            source(&kind.ty(&quote!(Self))).trim_start_matches("::").to_owned(),
            kind.passing == Passing::Clones,
        );
        quote!((#name, #clones))
    });
    let spellings = model.spelled.iter().map(|ty| {
        let written = source(ty);
        quote!((::core::any::type_name::<#ty>(), #written))
    });
    let crowded = model.crowded;
    // A closure each keeps the stack frame small in a debug build.
    let methods = model.methods.iter().enumerate().map(|(index, method)| info(model, index, method));
    quote! {
        __m::Table::new(
            __m::TraitInfo {
                name: #name,
                module: ::core::module_path!(),
                file: ::core::file!(),
                package_dir: ::core::option_env!("CARGO_MANIFEST_DIR"),
                lifetimes: #lifetimes,
                arguments: ::std::vec![#(#arguments),*],
                predicates: &[#(#predicates),*],
                kinds: &[#(#kinds),*],
                runtime: #runtime,
                spellings: ::std::vec![#(#spellings),*],
                crowded: #crowded,
            },
            &[#(|| #methods),*],
        )
    }
}

fn info(model: &Model, index: usize, method: &Method) -> TokenStream {
    let Method { name, on_reference, is_unsafe, must_use, deprecated, .. } = method;
    let (callee, generics) = (method.ident.to_string(), method.generics.iter().map(Generic::described));
    let style = match method.style {
        Style::Function => quote!(Function),
        Style::Method => quote!(Method),
        Style::Constant => quote!(Constant),
    };
    let via = optional(method.via.as_ref().map(|via| {
        let path = source(&syntax::without_arguments(via));
        let path = path.trim_start_matches("::");
        let arguments = syntax::type_arguments(syntax::last(via)).into_iter();
        let arguments = arguments.map(|ty| {
            if syntax::mentions(ty, &["Self"]) {
                Generic::Inferred
            } else {
                Generic::Type(ty.to_token_stream())
            }
            .described()
        });
        quote!((#path, ::std::vec![#(#arguments),*]))
    }));
    let block_on = optional(method.is_async.then(|| source(&model.block_on)));
    let params = method.params.iter().enumerate().map(|(at, param)| describe(method, index, at, param));
    let view = match (&method.result, &method.options.compare) {
        (Output::Custom { collected, .. }, Some(path)) => {
            let path = source(path);
            quote!(__m::View::Custom { path: #path, collected: #collected })
        }
        (result, _) => {
            let plan = Purpose::Table.output(result);
            quote!(__m::ResultAdapter::view(&#plan))
        }
    };
    let (weight, invariant) = (method.options.weight.unwrap_or(1), method.options.invariant.is_some());
    quote! {
        __m::MethodInfo {
            name: #name,
            syntax: __m::Syntax {
                callee: #callee,
                generics: ::std::vec![#(#generics),*],
                style: __m::Style::#style,
                via: #via,
                on_reference: #on_reference,
                is_unsafe: #is_unsafe,
                block_on: #block_on,
                must_use: #must_use,
                deprecated: #deprecated,
            },
            params: ::std::vec![#(#params),*],
            view: #view,
            weight: #weight,
            invariant: #invariant,
        }
    }
}

fn describe(method: &Method, index: usize, at: usize, param: &Param) -> TokenStream {
    let name = param.ident.as_ref().map_or(format!("argument {}", at + 1), syntax::plain);
    let shape_of = |plan: TokenStream| quote!(__m::ArgumentAdapter::shape(&#plan));
    let (shape, role) = match &param.input {
        Input::Plain(argument) => (shape_of(Purpose::Table.argument(argument)), quote!(Input)),
        Input::Output { ty, inferred } => {
            let compared = Purpose::Table.ladder(ty, "out_parameter");
            let shape = shape_of(quote!(__m::select::<#ty>().argument()));
            let typed = (!inferred).then(|| quote!(.typed(::core::any::type_name::<#ty>())));
            (quote!({ #compared; #shape #typed }), quote!(Output))
        }
        Input::Closure(closure) => {
            let of = closure::type_function(index, at);
            let wrapper = closure.wrapper();
            let (unordered, arity) = (method.options.unordered.is_some(), closure.inputs.len());
            let visitor = quote!(Visitor { unordered: #unordered, arity: #arity, wrapper: #wrapper });
            (
                quote!(#of().shape().wrapped(#wrapper)),
                if closure.only_visits() { visitor } else { quote!(Input) },
            )
        }
        Input::With { function, made, borrowed } => {
            let (path, borrow) = (source(function), borrowed.then(|| quote!(.borrowed())));
            let plan = quote_spanned!(function.span()=> __m::With::<#made>::new(#function));
            (
                quote!(#plan.shape(__m::select::<#made>().made(), ::core::module_path!(), #path) #borrow),
                quote!(Input),
            )
        }
    };
    let shape = narrowed(shape, param.range.as_ref(), &format!("`{name}` in `{}`", method.name));
    let bounded = param.range.is_some();
    let allocation = param.allocates.then(|| quote!(.allocating(#bounded)));
    quote!(__m::Param { name: #name, shape: #shape #allocation, role: __m::Role::#role })
}
