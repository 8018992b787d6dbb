//! The calls that a forwarded method makes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{FnArg, ItemImpl, ReturnType, Safety, Signature};

use crate::syntax;

/// The names of the arguments of `sig`, receiver first.
pub fn arguments(sig: &Signature) -> Vec<TokenStream> {
    let name = |input: &FnArg| match input {
        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
        FnArg::Typed(typed) => typed.pat.to_token_stream(),
    };
    sig.inputs.iter().map(name).collect()
}

/// A call of the method `name` of the trait `owner`, which has the header `sig`.
pub fn call_trait_method(sig: &Signature, owner: &impl ToTokens, name: &Ident) -> TokenStream {
    let generics = sig.generics.params.iter().filter_map(syntax::name_and_default).map(|(name, _)| name);
    let arguments = arguments(sig);
    with_effects(sig, quote!(<Self as #owner>::#name::<#(#generics),*>(#(#arguments),*)))
}

/// A body that returns what `call` does: dropped if the header returns nothing, and boxed if a `dyn`.
pub fn body_returning(sig: &Signature, call: TokenStream) -> TokenStream {
    let call = with_effects(sig, call);
    match &sig.output {
        ReturnType::Default => quote!(let _ = #call;),
        ReturnType::Type(_, ty) if syntax::source(ty).starts_with("Box<dyn") => {
            quote!(::std::boxed::Box::new(#call))
        }
        ReturnType::Type(..) => quote!(let __result = #call; __result),
    }
}

/// `call`, in an `unsafe` block and awaited if the header asks for that.
fn with_effects(sig: &Signature, mut call: TokenStream) -> TokenStream {
    if matches!(sig.safety, Safety::Unsafe(_)) {
        call = quote!((unsafe { #call }));
    }
    if sig.asyncness.is_some() {
        call = quote!(#call.await);
    }
    call
}

/// `name`, located so that the compiler points at the impl's type if the type lacks such a member.
pub fn located_at_type(name: &Ident, item: &ItemImpl) -> Ident {
    Ident::new_raw(&syntax::plain(name), Span::call_site().located_at(item.self_ty.span()))
}
