//! The code for `#[mica(accept = ..)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ExprPath;
use syn::spanned::Spanned;

use super::side::Side;
use crate::model::{Argument, Input, Method, Mode, RESULT, SELF_KIND};
use crate::syntax;

/// Gives the model and the candidate's result to `function`, in place of calling the model's own method.
pub fn follow(method_index: usize, method: &Method, function: &ExprPath) -> TokenStream {
    let side = Side::reference();
    let model = Side::argument(0);
    // The model follows the result, so it may change even where the method takes `&self`.
    let receiver = Input::Plain(Argument::Operand { kind: SELF_KIND, mode: Mode::Unique });
    let store = side.declare_store(0, &receiver);
    let mut statements = side.build_argument(method_index, 0, &receiver, &model);
    let mut arguments = Vec::new();
    for (position, param) in method.params.iter().enumerate().skip(1) {
        statements.extend(side.build_argument(
            method_index,
            position,
            &param.input,
            &Side::argument(position),
        ));
        let argument = Side::reborrowed_argument(position, &param.input);
        let ty = &param.ty;
        arguments.push(if syntax::mentions(ty, &["impl"]) {
            argument
        } else {
            quote!(::core::convert::identity::<#ty>(#argument))
        });
    }

    // These tokens have the span of the attribute, so that an error in the function's type points there.
    let own = Ident::new("__function", function.span());
    let result = format_ident!("{RESULT}");
    let question = Ident::new("__question", function.span());
    let others = quote!(&mut *#model, __call);
    let ask = quote_spanned!(function.span()=> #question.ask(#own, #others));
    let function = side.substitute(function);
    quote! {
        #store
        #statements
        use __m::FitsReference as _;
        let #own = #function;
        let __arguments = (#(#arguments,)*);
        let #question = __m::select_model(&#own, &*#model, &__arguments).model().question(__arguments, &#result);
        #ask;
    }
}
