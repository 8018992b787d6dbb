//! Describes a method's `ensures` and `accept` in the table, for reports and emitted tests to write.

use proc_macro2::TokenStream;
use quote::quote;

use super::reading::Reading;
use crate::model::{Method, OLD_PREFIX, Output, Postcondition, RECEIVER, RESULT, Term};
use crate::syntax;

/// The first segments that make a path mean something else in another module.
const RELATIVE_ROOTS: [&str; 3] = ["self", "super", "crate"];

pub fn specification(method: &Method) -> TokenStream {
    if method.postconditions.is_empty() && method.options.accept.is_none() {
        return quote!(::core::default::Default::default());
    }
    let postconditions = method.postconditions.iter().map(|condition| postcondition(method, condition));
    let acceptance = match &method.options.accept {
        None => quote!(__m::None),
        Some(function) => {
            let path = syntax::source(function);
            let collected = matches!(method.result, Output::Chosen { collected: true, .. });
            quote!(__m::Some(__m::Acceptance { path: #path, collected: #collected }))
        }
    };
    quote!(__m::Specification { postconditions: ::std::vec![#(#postconditions),*], acceptance: #acceptance })
}

fn postcondition(method: &Method, condition: &Postcondition) -> TokenStream {
    let check = term(method, &condition.check);
    let olds = condition.olds.iter().map(|old| term(method, old));
    let reads_result = condition.reads_result;
    quote!(__m::Postcondition { check: #check, olds: ::std::vec![#(#olds),*], reads_result: #reads_result })
}

fn term(method: &Method, term: &Term) -> TokenStream {
    let pieces = pieces(&syntax::words(term.tokens.clone()));
    let arguments = term.arguments.iter().map(|&position| argument(method, position));
    quote!(__m::Term { pieces: &[#(#pieces),*], arguments: ::std::vec![#(#arguments),*] })
}

fn argument(method: &Method, position: usize) -> TokenStream {
    let param = &method.params[position];
    let name = param.ident.as_ref().map(ToString::to_string);
    let (kind, ty) = match Reading::of(param) {
        Reading::Value(ty) => (quote!(Value), ty),
        Reading::Operand => (quote!(Operand), None),
        Reading::OutParameter(ty) => (quote!(OutParameter), Some(ty)),
        Reading::Closure(ty) => (quote!(Closure), Some(ty)),
        Reading::Collection(ty) => (quote!(Collection), Some(ty)),
        Reading::Iterator(ty) => (quote!(Iterator), Some(ty)),
        Reading::Range(ty) => (quote!(Range), Some(ty)),
    };
    let ty = match ty {
        Some(ty) => quote!(__m::Some(::core::any::type_name::<#ty>())),
        None => quote!(__m::None),
    };
    quote!(__m::ReadArgument { position: #position, name: #name, ty: #ty, kind: __m::ReadKind::#kind })
}

/// The runtime's `Piece` for each stretch of `words`.
fn pieces(mut words: &[String]) -> Vec<TokenStream> {
    let mut pieces = Vec::new();
    let mut text = String::new();
    while let Some(word) = words.first() {
        let mut length = 1;
        let piece = if word == RECEIVER {
            Some(quote!(Receiver))
        } else if word == "Self" {
            Some(quote!(Implementor))
        } else if let Some(Ok(position)) = word.strip_prefix(OLD_PREFIX).map(str::parse::<usize>) {
            Some(quote!(Old(#position)))
        } else if RELATIVE_ROOTS.contains(&word.as_str()) {
            length = path_length(words);
            let path = words[..length].concat();
            Some(quote!(Path(#path)))
        } else {
            None
        };
        match piece {
            None => text += if word == RESULT { "result" } else { word },
            Some(piece) => {
                let before = std::mem::take(&mut text);
                pieces.extend([quote!(__m::Piece::Text(#before)), quote!(__m::Piece::#piece)]);
            }
        }
        words = &words[length..];
    }
    pieces.push(quote!(__m::Piece::Text(#text)));
    pieces
}

/// How many of `words` belong to the path that they begin with, up to any generic arguments.
fn path_length(words: &[String]) -> usize {
    let is_segment = |pair: &&[String]| pair[0] == "::" && pair[1] != "<";
    1 + 2 * words[1..].chunks_exact(2).take_while(is_segment).count()
}
