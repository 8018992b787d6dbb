//! The expressions that build the runtime's plans for arguments and results.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, RangeLimits, Type};

use crate::model::{Argument, Mode, Output};
use crate::syntax;

/// What a plan is wanted for.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// To describe. This is the one place where an unsupported type is an error, so it is reported once.
    Table,
    /// To call, with the variables in this tuple.
    Call(&'a Ident),
}

impl Purpose<'_> {
    pub(super) fn ladder(self, ty: &Type, ladder: &str) -> TokenStream {
        let ladder = Ident::new(ladder, ty.span());
        self.checked(ty, quote_spanned!(ty.span()=> __m::select::<#ty>().#ladder()))
    }

    fn checked(self, ty: &Type, plan: TokenStream) -> TokenStream {
        match self {
            Self::Table => quote_spanned!(ty.span()=> #plan.supported()),
            Self::Call(_) => plan,
        }
    }

    fn slots(self, kind: usize) -> TokenStream {
        let (index, number) = (syn::Index::from(kind), kind as u8);
        match self {
            Self::Table => quote!(&__m::Slots::<()>::new(#number)),
            Self::Call(side) => quote!(&#side.#index),
        }
    }

    pub(super) fn argument(self, argument: &Argument) -> TokenStream {
        let plan = |inner: &Argument| self.argument(inner);
        let one = |wrapper: TokenStream, inner: &Argument| {
            let inner = plan(inner);
            quote!(#wrapper(#inner))
        };
        let many = |wrapper: TokenStream, item: &Argument| {
            let item = plan(item);
            quote!(#wrapper(__m::Many(#item)))
        };
        match (argument, self) {
            (Argument::Leaf(ty), _) => self.ladder(ty, "argument"),
            (Argument::Borrowing(ty), _) => self.ladder(ty, "borrowing_argument"),
            (Argument::Text, _) => quote!(__m::Text),
            (Argument::Operand { kind, mode }, _) => {
                let (mode, plan) = match mode {
                    Mode::Move => (quote!(Move), quote!(Moved)),
                    Mode::Copy => (quote!(Copy), quote!(Cloned)),
                    Mode::Shared => (quote!(Shared), quote!(Shared)),
                    Mode::Unique => (quote!(Unique), quote!(Unique)),
                };
                let (slots, number) = (self.slots(*kind), *kind as u8);
                if matches!(self, Self::Table) {
                    quote!(__m::Shape::operand(#number, __m::Mode::#mode))
                } else {
                    quote!(__m::#plan(#slots))
                }
            }
            (Argument::Borrowed(inner), _) => one(quote!(__m::Borrowed), inner),
            (Argument::Lent(inner), _) => one(quote!(__m::MutBorrowed), inner),
            (Argument::Many(inner), _) => one(quote!(__m::Many), inner),
            (Argument::Maybe(inner), _) => one(quote!(__m::Maybe), inner),
            (Argument::Bounds(inner), _) => one(quote!(__m::Bounds), inner),
            (Argument::End(inner), _) => one(quote!(__m::End), inner),
            (Argument::Slice(item), _) => many(quote!(__m::Slice), item),
            (Argument::Array(item, length), _) => many(quote!(__m::Array::<_, { #length }>), item),
            (Argument::Either(ok, error), _) => {
                let (ok, error) = (plan(ok), plan(error));
                quote!(__m::Either(#ok, #error))
            }
            (Argument::Tuple(fields), _) => {
                let fields = fields.iter().map(plan);
                quote!(__m::Fields((#(#fields,)*)))
            }
            (Argument::Feed { item, iterator }, Self::Table) => {
                let feed = many(quote!(__m::IteratorArgument), item);
                quote!(#feed.shape_as(#iterator))
            }
            (Argument::Feed { item, .. }, _) => many(quote!(__m::IteratorArgument), item),
            (Argument::Typed(inner, ty), Self::Table) => {
                let inner = plan(inner);
                quote!(__m::ArgumentAdapter::shape(&#inner).typed(::core::any::type_name::<#ty>()))
            }
            (Argument::Typed(inner, _), _) => plan(inner),
            (Argument::Wrapped(inner, function), Self::Table) => {
                let inner = plan(inner);
                quote!(__m::ArgumentAdapter::shape(&#inner).passed_to(#function))
            }
            (Argument::Wrapped(inner, function), _) => {
                let (inner, function) = (plan(inner), function_path(function));
                quote!(__m::Mapped(#inner, |inner| #function(inner)))
            }
        }
    }

    pub(super) fn output(self, output: &Output) -> TokenStream {
        match output {
            Output::Leaf(ty) if is_primitive(ty) => quote!(__m::Plain::<#ty>(__m::PhantomData)),
            Output::Leaf(ty) => {
                let inner = self.checked(ty, quote_spanned!(ty.span()=> __outer.parts().0.inner()));
                let plan = quote_spanned!(ty.span()=> {
                    let __outer = __m::select::<#ty>().outer();
                    let __parts = (#inner, __outer.parts().1.error());
                    __outer.with(__parts.0, __parts.1)
                });
                self.checked(ty, quote!((#plan)))
            }
            Output::Error(ty) => self.ladder(ty, "error"),
            Output::Place(ty) => self.ladder(ty, "place"),
            Output::Custom { ty, .. } => self.ladder(ty, "shown"),
            Output::Hidden => quote!(__m::Hidden),
            Output::Abstract(kind) => {
                let slots = self.slots(*kind);
                quote!(__m::Keep(#slots))
            }
            Output::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.output(field));
                quote!(__m::Parts((#(#fields,)*)))
            }
            Output::Result(ok, error) => {
                let (ok, error) = (self.output(ok), self.output(error));
                quote!(__m::Fallible(#ok, #error))
            }
            Output::Container { marked, inner, unordered } => {
                let (container, inner) =
                    (quote_spanned!(marked.span()=> <#marked as __m::Container>), self.output(inner));
                quote_spanned!(marked.span()=> #container::adapter(#inner, __m::select::<#container::Error>().error(), #unordered))
            }
            Output::Items { item, unordered } => {
                let item = self.output(item);
                quote!(__m::Items(#item, #unordered))
            }
            Output::Iterator { item, unordered, double_ended } => {
                let item = self.output(item);
                quote!(__m::Iterate::<_, #double_ended>(#item, #unordered))
            }
            Output::Printed(plan, ty) => {
                let plan = format_ident!("{plan}");
                quote!(__m::#plan::<#ty>(__m::PhantomData))
            }
            Output::Invariant(ty) => self.ladder(ty, "invariant"),
        }
    }
}

/// The path for a function as emitted tests write it.
pub(super) fn function_path(function: &str) -> TokenStream {
    let segments = function.split("::").map(|segment| format_ident!("{segment}"));
    if function.starts_with("std::") { quote!(#(::#segments)*) } else { quote!(__m #(::#segments)*) }
}

pub const PRIMITIVES: [&str; 16] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32", "f64",
    "bool", "char",
];

/// These need no ladder, which saves the compiler some work.
fn is_primitive(ty: &Type) -> bool {
    let text = syntax::source(ty);
    text == "()" || PRIMITIVES.contains(&text.as_str())
}

/// `shape`, narrowed to the user's range. `what` names the argument or field.
pub fn narrowed(shape: TokenStream, range: Option<&Expr>, what: &str) -> TokenStream {
    let Some(range) = range else { return shape };
    let Expr::Range(ends) = range else { return quote_spanned!(range.span()=> #shape.within(#range, #what)) };
    let bound = |end: &Option<Box<Expr>>, included: bool| {
        let Some(end) = end else { return quote!(::core::ops::Bound::<__m::RangeEnd>::Unbounded) };
        let kind = if included { quote!(Included) } else { quote!(Excluded) };
        let has_names = syntax::any_token(end, &|token| matches!(token, TokenTree::Ident(_)));
        let value = if has_names { end.to_token_stream() } else { widened(end.to_token_stream()) };
        quote_spanned!(end.span()=> ::core::ops::Bound::#kind(__m::Limit::end(#value)))
    };
    let (low, high) =
        (bound(&ends.start, true), bound(&ends.end, matches!(ends.limits, RangeLimits::Closed(_))));
    quote!(#shape.within::<__m::RangeEnd>((#low, #high), #what))
}

/// Nothing here gives an integer literal its type, and it might not fit an `i32`.
fn widened(tokens: TokenStream) -> TokenStream {
    let widen = |token: TokenTree| match (&token, syn::parse2::<syn::LitInt>(token.to_token_stream())) {
        (TokenTree::Group(group), _) => {
            proc_macro2::Group::new(group.delimiter(), widened(group.stream())).into()
        }
        (_, Ok(int)) if int.suffix().is_empty() => {
            let wide = int
                .base10_parse()
                .map(Literal::i128_suffixed)
                .or_else(|_| int.base10_parse().map(Literal::u128_suffixed));
            wide.map_or(token, TokenTree::from)
        }
        _ => token,
    };
    tokens.into_iter().map(widen).collect()
}
