//! The closures that are passed as arguments.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::plans::function_path;
use crate::model::{Closure, ClosurePassing, Input, Model};
use crate::syntax::bare;

/// How many different fn pointers one program can pass. Each needs code of its own.
const PARKING: usize = 8;

/// The function that gives the type of the closure at this place.
pub(super) fn type_function(method: usize, param: usize) -> Ident {
    format_ident!("__closure_{method}_{param}")
}

/// One parameter of a closure.
struct Parameter {
    /// The runtime's reader for the type behind its references.
    key: TokenStream,
    references: usize,
    writable: bool,
}

fn parameter(ty: &Type) -> Parameter {
    let (mut inner, mut references) = (bare(ty), 0);
    while let Type::Reference(reference) = inner {
        (inner, references) = (bare(&reference.elem), references + 1);
    }
    let sized = !matches!(inner, Type::Slice(_)) && crate::syntax::source(inner) != "str";
    let writable = references == 1
        && sized
        && matches!(bare(ty), Type::Reference(reference) if reference.mutability.is_some());
    Parameter { key: quote_spanned!(ty.span()=> __m::select::<#inner>().key()), references, writable }
}

/// It is the same wherever it stands, so that the compiler reports an unsupported type once.
fn returns(output: &Type) -> TokenStream {
    quote_spanned!(output.span()=> __m::returns::<#output>())
}

/// A [`type_function`] for each closure in the signature.
pub(super) fn types(model: &Model) -> TokenStream {
    let mut functions = TokenStream::new();
    for (index, method) in model.methods.iter().enumerate() {
        for (at, param) in method.params.iter().enumerate() {
            let Input::Closure(Closure { inputs, output, stateful, .. }) = &param.input else { continue };
            let inputs = inputs.iter().map(parameter).map(|Parameter { key, references, writable }| {
                if writable { quote!(#key.output()) } else { quote!(#key.input(#references)) }
            });
            let name = type_function(index, at);
            let returns = returns(output);
            functions.extend(quote! {
                fn #name() -> &'static __m::ClosureType {
                    static TYPE: ::std::sync::OnceLock<__m::ClosureType> = ::std::sync::OnceLock::new();
                    TYPE.get_or_init(|| __m::ClosureType::new(::std::vec![#(#inputs),*], #returns, #stateful))
                }
            });
        }
    }
    functions
}

impl Closure {
    /// What a printed program puts around the closure where it is passed.
    pub(super) fn wrapper(&self) -> TokenStream {
        match self.passing {
            ClosurePassing::Value | ClosurePassing::Pointer => quote!(__m::Wrapper::Bare),
            ClosurePassing::Shared => quote!(__m::Wrapper::Shared),
            ClosurePassing::Unique => quote!(__m::Wrapper::Unique),
            ClosurePassing::Wrapped(function) => quote!(__m::Wrapper::Function(#function)),
        }
    }

    /// The argument that calls the runtime's closure `rule`.
    pub(super) fn argument(&self, rule: &Ident) -> TokenStream {
        let (types, output) = (&self.inputs, &self.output);
        let names: Vec<_> = (0..types.len()).map(|at| format_ident!("__x{at}")).collect();
        let parameters: Vec<_> = types.iter().map(parameter).zip(&names).collect();
        let keys = parameters.iter().map(|(Parameter { key, references, .. }, name)| {
            let stars = std::iter::repeat_n(quote!(*), *references);
            quote_spanned!(key.span()=> #key.of(&#(#stars)* #name))
        });
        let written = parameters.iter().filter(|(parameter, _)| parameter.writable).enumerate();
        let writes = written
            .map(|(at, (Parameter { key, .. }, name))| quote!(#key.write(#name, __rule.written(#at));));
        let visit = self.only_visits().then(|| {
            if let [only] = &names[..] {
                quote!(__rule.visit(&#only);)
            } else {
                quote!(__rule.visit(&(#(&#names),*));)
            }
        });
        let returns = returns(output);
        let body = quote!(#visit let __result = __rule.call(&[#(#keys),*], #returns); #(#writes)* __result);
        let closure = quote!({ let __rule = __m::Closure::clone(#rule); move |#(#names: #types),*| -> #output { #body } });
        match self.passing {
            ClosurePassing::Value => closure,
            ClosurePassing::Shared => quote!(&#closure),
            ClosurePassing::Unique => quote!(&mut #closure),
            ClosurePassing::Wrapped(function) => {
                let function = function_path(function);
                quote!(#function(#closure))
            }
            ClosurePassing::Pointer => {
                let places = 0..PARKING;
                quote!({
                    fn __pointer<const PLACE: usize>(#(#names: #types),*) -> #output {
                        let __rule = __m::Closure::parked(PLACE);
                        #body
                    }
                    [#(__pointer::<#places>),*][#rule.park(#PARKING)]
                })
            }
        }
    }
}
