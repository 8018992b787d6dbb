//! The closures that are passed as arguments.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::adapters::function_path;
use crate::model::{Closure, ClosurePassing, Input, Model};
use crate::syntax::{self, bare};

/// How many different fn pointers one program can pass. Each needs a function of its own.
const MAX_FN_POINTERS: usize = 8;

/// The name of the function that gives the `ClosureType` of this parameter of this method.
pub fn type_function(method: usize, param: usize) -> Ident {
    format_ident!("__closure_{method}_{param}")
}

/// One parameter of a closure.
struct Parameter {
    name: Ident,
    /// The runtime's reader for the type behind the references.
    reader: TokenStream,
    /// How many `&` or `&mut` stand before that type.
    references: usize,
    /// Whether the closure writes through the parameter.
    writable: bool,
}

fn parameters(closure: &Closure) -> Vec<Parameter> {
    closure.inputs.iter().enumerate().map(|(index, ty)| parameter(index, ty)).collect()
}

fn parameter(index: usize, ty: &Type) -> Parameter {
    let mut referent = bare(ty);
    let mut references = 0;
    while let Type::Reference(reference) = referent {
        referent = bare(&reference.elem);
        references += 1;
    }
    let is_sized = !matches!(referent, Type::Slice(_)) && syntax::source(referent) != "str";
    Parameter {
        name: format_ident!("__x{index}"),
        reader: quote_spanned!(ty.span()=> __m::select::<#referent>().key()),
        references,
        writable: references == 1 && is_sized && syntax::is_mut_reference(ty),
    }
}

/// These tokens are the same wherever they stand, so that the compiler reports an unsupported type once.
fn returns(output: &Type) -> TokenStream {
    quote_spanned!(output.span()=> __m::returns::<#output>())
}

/// Defines a [`type_function`] for each closure in the signature.
pub fn type_functions(model: &Model) -> TokenStream {
    let mut functions = TokenStream::new();
    for (method_index, method) in model.methods.iter().enumerate() {
        for (position, param) in method.params.iter().enumerate() {
            if let Input::Closure(closure) = &param.input {
                functions.extend(define_type_function(&type_function(method_index, position), closure));
            }
        }
    }
    functions
}

fn define_type_function(name: &Ident, closure: &Closure) -> TokenStream {
    let inputs = parameters(closure).into_iter().map(|Parameter { reader, references, writable, .. }| {
        if writable { quote!(#reader.output()) } else { quote!(#reader.input(#references)) }
    });
    let returns = returns(&closure.output);
    let stateful = closure.stateful;
    quote! {
        fn #name() -> &'static __m::ClosureType {
            static TYPE: ::std::sync::OnceLock<__m::ClosureType> = ::std::sync::OnceLock::new();
            TYPE.get_or_init(|| __m::ClosureType::new(::std::vec![#(#inputs),*], #returns, #stateful))
        }
    }
}

/// What a printed program puts around the closure where it is passed.
pub fn wrapper(closure: &Closure) -> TokenStream {
    match closure.passing {
        ClosurePassing::Value | ClosurePassing::Pointer => quote!(__m::Wrapper::Bare),
        ClosurePassing::Shared => quote!(__m::Wrapper::Shared),
        ClosurePassing::Unique => quote!(__m::Wrapper::Unique),
        ClosurePassing::Wrapped(function) => quote!(__m::Wrapper::Function(#function)),
    }
}

/// The argument that calls the runtime's `Closure` in the variable `rule`.
pub fn argument(closure: &Closure, rule: &Ident) -> TokenStream {
    let Closure { inputs, output, .. } = closure;
    let parameters = parameters(closure);
    let names = parameters.iter().map(|parameter| &parameter.name);
    let declarations = quote!(#(#names: #inputs),*);
    let body = body(closure, &parameters);
    let by_value =
        quote!({ let __rule = __m::Closure::clone(#rule); move |#declarations| -> #output { #body } });
    match closure.passing {
        ClosurePassing::Value => by_value,
        ClosurePassing::Shared => quote!(&#by_value),
        ClosurePassing::Unique => quote!(&mut #by_value),
        ClosurePassing::Wrapped(function) => {
            let function = function_path(function);
            quote!(#function(#by_value))
        }
        // A fn pointer captures nothing, so each function looks its rule up by its own number.
        ClosurePassing::Pointer => {
            let places = 0..MAX_FN_POINTERS;
            quote!({
                fn __pointer<const PLACE: usize>(#declarations) -> #output {
                    let __rule = __m::Closure::parked(PLACE);
                    #body
                }
                [#(__pointer::<#places>),*][#rule.park(#MAX_FN_POINTERS)]
            })
        }
    }
}

/// Records the call, asks `__rule` for the result, and writes through each `&mut` parameter.
fn body(closure: &Closure, parameters: &[Parameter]) -> TokenStream {
    let mut body = TokenStream::new();
    if closure.is_visitor() {
        let names: Vec<_> = parameters.iter().map(|parameter| &parameter.name).collect();
        body.extend(match names[..] {
            [only] => quote!(__rule.visit(&#only);),
            _ => quote!(__rule.visit(&(#(&#names),*));),
        });
    }
    let keys = parameters.iter().map(|Parameter { name, reader, references, .. }| {
        let stars = vec![quote!(*); *references];
        quote_spanned!(reader.span()=> #reader.of(&#(#stars)* #name))
    });
    let returns = returns(&closure.output);
    body.extend(quote!(let __result = __rule.call(&[#(#keys),*], #returns);));

    let writable = parameters.iter().filter(|parameter| parameter.writable);
    for (index, Parameter { name, reader, .. }) in writable.enumerate() {
        body.extend(quote!(#reader.write(#name, __rule.written(#index));));
    }
    quote!(#body __result)
}
