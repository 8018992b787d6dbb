//! The expression that builds a signature's table.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Path;
use syn::spanned::Spanned;

use super::adapters::{self, Purpose, shape_of};
use super::range::narrowed;
use super::specification::specification;
use super::{closure, generics, supertraits};
use crate::model::{Argument, Generic, Input, Method, Model, Output, Passing, Style};
use crate::outline::outline;
use crate::runtime;
use crate::syntax::{self, source};

pub fn table(model: &Model) -> TokenStream {
    let trait_info = trait_info(model);
    let methods = model
        .methods
        .iter()
        .enumerate()
        .map(|(index, method)| supertraits::tolerant(model, index, method_info(model, index, method)));
    // A closure for each method keeps the stack frame small in a debug build.
    quote!(__m::Table::new(#trait_info, &[#(|| #methods),*]))
}

fn trait_info(model: &Model) -> TokenStream {
    let Model { lifetimes, has_unknown_methods, quiet, .. } = model;
    let name = syntax::plain(&model.name);
    let runtime = runtime::name();
    let outline = outline(model.name.to_token_stream(), &quote!(__m));
    let arguments = trait_arguments(model);
    let supertraits = supertraits::descriptions(model);
    let predicates = model.predicates.iter().map(source);
    let kinds = model.kinds.iter().map(|kind| {
        let written = source(&kind.ty_with(&quote!(Self), |_| quote!('_)));
        let written = written.trim_start_matches("::");
        let clones = kind.passing == Passing::Clones;
        quote!((#written, #clones))
    });
    let loans = (0..model.kinds.len()).filter(|&kind| model.kinds[kind].is_loan()).map(|kind| kind as u8);
    let spellings = model.spellings.iter().map(|ty| {
        let written = source(ty);
        quote!((::core::any::type_name::<#ty>(), #written))
    });
    quote! {
        __m::TraitInfo {
            name: #name,
            module: ::core::module_path!(),
            file: ::core::file!(),
            outline: #outline,
            lifetimes: #lifetimes,
            arguments: ::std::vec![#(#arguments),*],
            predicates: &[#(#predicates),*],
            kinds: &[#(#kinds),*],
            borrowed_kinds: &[#(#loans),*],
            runtime: #runtime,
            spellings: ::std::vec![#(#spellings),*],
            crowded: #has_unknown_methods,
            supertraits: #supertraits,
            quiet: &[#(#quiet),*],
        }
    }
}

/// The positional arguments of the trait, and then its concrete associated types with their names.
fn trait_arguments(model: &Model) -> Vec<TokenStream> {
    let mut arguments = Vec::new();
    for argument in &model.arguments {
        let description = generics::description(argument);
        arguments.push(quote!((__m::None, #description)));
    }
    for (name, ty) in &model.bindings {
        let name = name.to_string();
        let description = generics::description(&Generic::Type(ty.clone()));
        arguments.push(quote!((__m::Some(#name), #description)));
    }
    arguments
}

fn method_info(model: &Model, index: usize, method: &Method) -> TokenStream {
    let name = &method.name;
    let own_name = syntax::plain(&method.ident);
    let is_constructor = method.is_constructor();
    let syntax = call_syntax(model, method);
    let params = (0..method.params.len()).map(|position| param_info(method, index, position));
    let view = view(method);
    let lenders = method.lenders.iter().flatten();
    let weight = method.options.weight.unwrap_or(1);
    let invariant = method.options.invariant.is_some();
    let specification = specification(method);
    let purity = purity(method);
    quote!({
        let mut __sizes = __m::AllocationSizes::new(#own_name, #is_constructor);
        __m::MethodInfo {
            name: #name,
            syntax: #syntax,
            params: ::std::vec![#(#params),*],
            view: #view,
            lenders: &[#(#lenders),*],
            weight: #weight,
            invariant: #invariant,
            specification: #specification,
            purity: __m::Purity::#purity,
        }
    })
}

/// The variant of the runtime's `Purity`.
fn purity(method: &Method) -> TokenStream {
    if method.options.mutates.is_some() {
        quote!(Mutates)
    } else if method.options.pure.is_some() {
        quote!(Pure)
    } else {
        quote!(Inferred)
    }
}

fn call_syntax(model: &Model, method: &Method) -> TokenStream {
    let Method { on_reference, is_unsafe, must_use, deprecated, .. } = method;
    let callee = method.ident.to_string();
    let generics = method.generics.iter().map(generics::description);
    let style = match method.style {
        Style::Function => quote!(Function),
        Style::Method => quote!(Method),
        Style::Constant => quote!(Constant),
        Style::Drop => quote!(Drop),
    };
    let subject =
        optional(method.subject.as_ref().map(|subject| source(&subject.on(&quote!(Self), |_| quote!('_)))));
    let via = optional(method.via.as_ref().map(|path| supertrait(model, method, path)));
    let block_on = optional(method.is_async.then(|| source(&model.block_on)));
    quote! {
        __m::Syntax {
            callee: #callee,
            generics: ::std::vec![#(#generics),*],
            style: __m::Style::#style,
            via: #via,
            subject: #subject,
            on_reference: #on_reference,
            is_unsafe: #is_unsafe,
            block_on: #block_on,
            must_use: #must_use,
            deprecated: #deprecated,
        }
    }
}

/// The path of a supertrait as written, and its type arguments in full.
fn supertrait(model: &Model, method: &Method, path: &Path) -> TokenStream {
    let written = match model.bounding_paths.get(&syntax::plain(&syntax::last(path).ident)) {
        Some(bounding) if method.subject.is_some() && path.segments.len() == 1 => bounding.clone(),
        _ => source(&syntax::without_arguments(path)),
    };
    let written = written.trim_start_matches("::");
    let arguments = syntax::type_arguments(syntax::last(path)).into_iter().map(|ty| {
        // An empty iterator would not tell `Sum<&Self>` from `Sum<Self>`.
        if source(ty) == "&Self" {
            return quote!(__m::ToString::to_string("&Self"));
        }
        let differs_by_side = syntax::mentions(ty, &["Self"]);
        let argument = if differs_by_side { Generic::Inferred } else { Generic::Type(ty.to_token_stream()) };
        generics::description(&argument)
    });
    quote!((#written, ::std::vec![#(#arguments),*]))
}

fn view(method: &Method) -> TokenStream {
    if let Output::Custom { collected, .. } = &method.result {
        let path = source(&method.options.compare);
        return quote!(__m::View::Custom { path: #path, collected: #collected });
    }
    let adapter = adapters::for_output(&method.result, Purpose::Table);
    quote!(__m::ResultAdapter::view(&#adapter))
}

fn param_info(method: &Method, method_index: usize, position: usize) -> TokenStream {
    let param = &method.params[position];
    let name = param.ident.as_ref().map_or(format!("argument {}", position + 1), syntax::plain);
    let shape = input_shape(&param.input, method_index, position);
    let mut shape = narrowed(shape, param.range.as_ref(), &format!("`{name}` in `{}`", method.name));
    if matches!(param.input, Input::Plain(Argument::Leaf(_))) {
        let is_usize = source(&param.ty) == "usize";
        let has_range = param.range.is_some();
        let facts = quote!(__m::OwnedParam { name: #name, is_usize: #is_usize, has_range: #has_range });
        shape = quote!(__sizes.mark(#shape, #facts));
    }
    if param.raw_paths {
        shape = quote!(#shape.with_raw_paths());
    }
    let role = role(method, &param.input);
    quote!(__m::Param { name: #name, shape: #shape, role: __m::Role::#role })
}

fn input_shape(input: &Input, method_index: usize, position: usize) -> TokenStream {
    match input {
        Input::Plain(argument) => shape_of(adapters::for_argument(argument, Purpose::Table)),
        Input::OutParameter { ty, inferred } => {
            let check = adapters::select(ty, "out_parameter", Purpose::Table);
            let mut shape = shape_of(quote!(__m::select::<#ty>().argument()));
            if !inferred {
                shape = adapters::typed(shape, ty);
            }
            quote!({ #check; #shape })
        }
        Input::Closure(closure) => {
            let closure_type = closure::type_function(method_index, position);
            let wrapper = closure::wrapper(closure);
            quote!(#closure_type().shape().wrapped(#wrapper))
        }
        Input::With { function, made, borrowed } => {
            let path = source(function);
            let adapter = quote_spanned!(function.span()=> __m::With::<#made>::new(#function));
            let shape = quote!(#adapter.shape(__m::select::<#made>().made(), ::core::module_path!(), #path));
            if *borrowed { quote!(#shape.borrowed()) } else { shape }
        }
    }
}

/// The variant of the runtime's `Role`.
fn role(method: &Method, input: &Input) -> TokenStream {
    match input {
        Input::OutParameter { .. } => quote!(Output),
        Input::Closure(closure) if closure.is_visitor() => {
            let unordered = method.options.unordered.is_some();
            let arity = closure.inputs.len();
            let wrapper = closure::wrapper(closure);
            quote!(Visitor { unordered: #unordered, arity: #arity, wrapper: #wrapper })
        }
        _ => quote!(Input),
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__m::Some(#value)),
        None => quote!(__m::None),
    }
}
