//! The expressions that make the runtime's adapters for arguments and results.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::loans;
use crate::model::{Argument, Mode, Output, Printing, SELF_KIND};
use crate::syntax::{self, PRIMITIVES};

/// What an adapter is made for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// To describe itself in the table. Only here is an unsupported type an error, so it is reported once.
    Table,
    /// To make a call, with the variables in the tuple of this name.
    Call(&'a Ident),
}

/// The adapter that the runtime's autoref specialization `method` selects for `ty`.
pub fn select(ty: &Type, method: &str, purpose: Purpose<'_>) -> TokenStream {
    let method = Ident::new(method, ty.span());
    checked(ty, quote_spanned!(ty.span()=> __m::select::<#ty>().#method()), purpose)
}

/// For the table, `adapter` with a check that fails to compile if `ty` is not supported.
fn checked(ty: &Type, adapter: TokenStream, purpose: Purpose<'_>) -> TokenStream {
    match purpose {
        Purpose::Table => quote_spanned!(ty.span()=> #adapter.supported()),
        Purpose::Call(_) => adapter,
    }
}

/// A reference to the variables of the abstract type `kind`.
fn slots(kind: usize, purpose: Purpose<'_>) -> TokenStream {
    match purpose {
        Purpose::Table => {
            let kind = kind as u8;
            quote!(&__m::Slots::<()>::new(#kind))
        }
        Purpose::Call(variables) => {
            let index = syn::Index::from(kind);
            quote!(&#variables.#index)
        }
    }
}

pub fn for_argument(argument: &Argument, purpose: Purpose<'_>) -> TokenStream {
    let around = |adapter: TokenStream, inner: &Argument| {
        let inner = for_argument(inner, purpose);
        quote!(#adapter(#inner))
    };
    let around_list = |adapter: TokenStream, item: &Argument| {
        let list = around(quote!(__m::Many), item);
        quote!(#adapter(#list))
    };
    match argument {
        Argument::Leaf(ty) => select(ty, "argument", purpose),
        Argument::Borrowing(ty) => select(ty, "borrowing_argument", purpose),
        Argument::Text => quote!(__m::Text),
        Argument::TextAsRef { target, needs_str } => match purpose {
            Purpose::Table => quote!(__m::select::<#target>().text_as_ref()(#needs_str)),
            Purpose::Call(_) => quote!(__m::Text),
        },
        Argument::Operand { kind, mode } => for_operand(*kind, *mode, purpose),
        Argument::Borrowed(inner) => around(quote!(__m::Borrowed), inner),
        Argument::MutBorrowed(inner) => around(quote!(__m::MutBorrowed), inner),
        Argument::Vec(item) => around(quote!(__m::Many), item),
        Argument::Option(inner) => around(quote!(__m::Maybe), inner),
        Argument::RangeBounds(end) => around(quote!(__m::Bounds), end),
        Argument::Bound(end) => around(quote!(__m::End), end),
        Argument::Slice(item) => around_list(quote!(__m::Slice), item),
        Argument::Array(item, length) => around_list(quote!(__m::Array::<_, { #length }>), item),
        Argument::Result(ok, error) => {
            let ok = for_argument(ok, purpose);
            let error = for_argument(error, purpose);
            quote!(__m::Either(#ok, #error))
        }
        Argument::Tuple(fields) => {
            let fields = fields.iter().map(|field| for_argument(field, purpose));
            quote!(__m::Fields((#(#fields,)*)))
        }
        Argument::Iterator { item, needs_iterator } => {
            let adapter = around_list(quote!(__m::IteratorArgument), item);
            match purpose {
                Purpose::Table => quote!(#adapter.shape_as(#needs_iterator)),
                Purpose::Call(_) => adapter,
            }
        }
        Argument::ExactIterator(items) => around(quote!(__m::ExactIteratorArgument), items),
        Argument::Typed(inner, ty) => {
            let adapter = for_argument(inner, purpose);
            match purpose {
                Purpose::Table => typed(shape_of(adapter), ty),
                Purpose::Call(_) => adapter,
            }
        }
        Argument::Wrapped(inner, function) => for_wrapped(for_argument(inner, purpose), function, purpose),
    }
}

fn for_operand(kind: usize, mode: Mode, purpose: Purpose<'_>) -> TokenStream {
    let (variant, adapter) = match mode {
        Mode::Move => (quote!(Move), quote!(Moved)),
        Mode::Copy => (quote!(Copy), quote!(Cloned)),
        Mode::Shared => (quote!(Shared), quote!(Shared)),
        Mode::Unique => (quote!(Unique), quote!(Unique)),
    };
    match purpose {
        Purpose::Table => {
            let kind = kind as u8;
            quote!(__m::Shape::operand(#kind, __m::Mode::#variant))
        }
        Purpose::Call(_) => {
            let slots = slots(kind, purpose);
            quote!(__m::#adapter(#slots))
        }
    }
}

fn for_wrapped(inner: TokenStream, function: &str, purpose: Purpose<'_>) -> TokenStream {
    match purpose {
        Purpose::Table => {
            let shape = shape_of(inner);
            quote!(#shape.passed_to(#function))
        }
        Purpose::Call(_) => {
            let function = function_path(function);
            quote!(__m::Mapped(#inner, |inner| #function(inner)))
        }
    }
}

/// The shape of the data that an argument adapter builds from.
pub fn shape_of(adapter: TokenStream) -> TokenStream {
    quote!(__m::ArgumentAdapter::shape(&#adapter))
}

/// `shape`, whose printed values state that they are of type `ty`.
pub fn typed(shape: TokenStream, ty: &Type) -> TokenStream {
    quote!(#shape.typed(::core::any::type_name::<#ty>()))
}

/// The path by which generated code calls a function that emitted tests write as `function`.
pub fn function_path(function: &str) -> TokenStream {
    let segments = function.split("::").map(|segment| format_ident!("{segment}"));
    if function.starts_with("std::") { quote!(#(::#segments)*) } else { quote!(__m #(::#segments)*) }
}

pub fn for_output(output: &Output, purpose: Purpose<'_>) -> TokenStream {
    match output {
        Output::Leaf(ty) => for_leaf(ty, purpose),
        Output::Error(ty) => select(ty, "error", purpose),
        Output::Chosen { ty, .. } => select(ty, "chosen", purpose),
        Output::Place(ty) => select(ty, "place", purpose),
        Output::Custom { ty, .. } => select(ty, "shown", purpose),
        Output::Invariant(ty) => select(ty, "invariant", purpose),
        Output::Hidden => quote!(__m::Hidden),
        Output::Printed(Printing::Display) => quote!(__m::Displayed::<()>(__m::PhantomData)),
        Output::Printed(Printing::Debug) => quote!(__m::Debugged::<()>(__m::PhantomData)),
        Output::Printed(Printing::AsRef(target)) => quote!(__m::Referred::<#target>(__m::PhantomData)),
        Output::Printed(Printing::Deref(target)) => quote!(__m::Dereferenced::<#target>(__m::PhantomData)),
        Output::Printed(Printing::DerefMut(target)) => select(target, "guard", purpose),
        Output::Abstract(kind) | Output::Loan(kind) => {
            let slots = slots(*kind, purpose);
            match (output, purpose) {
                (Output::Loan(_), Purpose::Call(variables)) => {
                    let borrows = loans::borrows(variables);
                    quote!(__m::KeepLoan(#slots, &#borrows))
                }
                (_, Purpose::Call(_)) if *kind != SELF_KIND => quote!(__m::KeepHandle(#slots)),
                _ => quote!(__m::Keep(#slots)),
            }
        }
        Output::Tuple(fields) => {
            let fields = fields.iter().map(|field| for_output(field, purpose));
            quote!(__m::Parts((#(#fields,)*)))
        }
        Output::Result(ok, error) => {
            let ok = for_output(ok, purpose);
            let error = for_output(error, purpose);
            quote!(__m::Fallible(#ok, #error))
        }
        Output::Container { with_placeholder: ty, inner, unordered } => {
            let container = quote_spanned!(ty.span()=> <#ty as __m::Container>);
            let inner = for_output(inner, purpose);
            let error = quote_spanned!(ty.span()=> __m::select::<#container::Error>().error());
            quote_spanned!(ty.span()=> #container::adapter(#inner, #error, #unordered))
        }
        Output::Items { item, unordered } => {
            let item = for_output(item, purpose);
            quote!(__m::Items(#item, #unordered))
        }
        Output::Iterator { item, unordered, double_ended } => {
            let item = for_output(item, purpose);
            quote!(__m::Iterate::<_, #double_ended>(#item, #unordered))
        }
    }
}

/// Selects in two stages, so that an alias of `Result` or `Option` still gets an adapter for each part.
fn for_leaf(ty: &Type, purpose: Purpose<'_>) -> TokenStream {
    // A primitive needs no selection, which saves the compiler some work.
    let written = syntax::source(ty);
    if written == "()" || PRIMITIVES.contains(&written.as_str()) {
        return quote!(__m::Plain::<#ty>(__m::PhantomData));
    }
    let inner = checked(ty, quote_spanned!(ty.span()=> __outer.parts().0.inner()), purpose);
    let adapter = quote_spanned!(ty.span()=> {
        let __outer = __m::select::<#ty>().outer();
        let __parts = (#inner, __outer.parts().1.error());
        __outer.with(__parts.0, __parts.1)
    });
    checked(ty, quote!((#adapter)), purpose)
}
