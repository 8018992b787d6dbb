//! The code for `#[mica(range = ..)]`.

use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, LitInt, RangeLimits};

use crate::syntax;

/// `shape`, narrowed to the user's range if there is one. `what` names the argument or field in a panic.
pub fn narrowed(shape: TokenStream, range: Option<&Expr>, what: &str) -> TokenStream {
    let Some(range) = range else { return shape };
    let Expr::Range(ends) = range else { return quote_spanned!(range.span()=> #shape.within(#range, #what)) };
    let low = bound(ends.start.as_deref(), quote!(Included));
    let high = match ends.limits {
        RangeLimits::Closed(_) => bound(ends.end.as_deref(), quote!(Included)),
        RangeLimits::HalfOpen(_) => bound(ends.end.as_deref(), quote!(Excluded)),
    };
    quote!(#shape.within::<__m::RangeEnd>((#low, #high), #what))
}

/// One end of a range, as this variant of `Bound`.
fn bound(end: Option<&Expr>, variant: TokenStream) -> TokenStream {
    let Some(end) = end else { return quote!(::core::ops::Bound::<__m::RangeEnd>::Unbounded) };
    let has_names = syntax::any_token(end, &|token| matches!(token, TokenTree::Ident(_)));
    let value = if has_names { end.to_token_stream() } else { widen_literals(end.to_token_stream()) };
    quote_spanned!(end.span()=> ::core::ops::Bound::#variant(__m::Limit::end(#value)))
}

/// Gives each integer literal a 128-bit suffix. Nothing else gives it a type, and it might not fit an `i32`.
fn widen_literals(tokens: TokenStream) -> TokenStream {
    let widen = |token: TokenTree| match &token {
        TokenTree::Group(group) => Group::new(group.delimiter(), widen_literals(group.stream())).into(),
        _ => widened_literal(&token).map_or(token, TokenTree::from),
    };
    tokens.into_iter().map(widen).collect()
}

fn widened_literal(token: &TokenTree) -> Option<Literal> {
    let integer: LitInt = syn::parse2(token.to_token_stream()).ok()?;
    if !integer.suffix().is_empty() {
        return None;
    }
    match integer.base10_parse() {
        Ok(signed) => Some(Literal::i128_suffixed(signed)),
        Err(_) => integer.base10_parse().ok().map(Literal::u128_suffixed),
    }
}
