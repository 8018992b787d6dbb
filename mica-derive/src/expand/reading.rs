//! How a postcondition sees each argument.
//!
//! An emitted test writes the argument as a literal, with no call around it to infer its type from. So wherever it
//! can be, the argument is given a type that has a name.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{Argument, ClosurePassing, Input, Param};
use crate::syntax;

/// Each variant holds the type of the variable that the condition reads, unless it says otherwise.
pub enum Reading {
    /// As the call sees it.
    Value(Option<TokenStream>),
    /// By `&`.
    Operand,
    /// By `&` to a value of this type.
    OutParameter(TokenStream),
    /// A closure that is passed by value, as a `&mut dyn FnMut`.
    Closure(TokenStream),
    /// An `impl IntoIterator`, as a `Vec`.
    Collection(TokenStream),
    /// An `impl Iterator`, as that of a `Vec`.
    Iterator(TokenStream),
    /// An `impl RangeBounds`, which an emitted test turns into a pair of bounds of this type.
    Range(TokenStream),
}

impl Reading {
    pub fn of(param: &Param) -> Self {
        match &param.input {
            _ if param.lent_operand().is_some() => Self::Operand,
            Input::OutParameter { ty, .. } => Self::OutParameter(quote!(#ty)),
            Input::Closure(closure) => {
                let inputs = &closure.inputs;
                let output = &closure.output;
                let header = quote!((#(#inputs),*) -> #output);
                match closure.passing {
                    ClosurePassing::Value => Self::Closure(quote!(&mut dyn FnMut #header)),
                    ClosurePassing::Unique => Self::Value(Some(quote!(&mut dyn FnMut #header))),
                    ClosurePassing::Shared => Self::Value(Some(quote!(&dyn Fn #header))),
                    ClosurePassing::Wrapped(_) | ClosurePassing::Pointer => Self::as_written(param),
                }
            }
            Input::Plain(Argument::RangeBounds(end)) => match &**end {
                Argument::Leaf(end) => {
                    Self::Range(quote!((::std::ops::Bound<#end>, ::std::ops::Bound<#end>)))
                }
                _ => Self::Value(None),
            },
            _ => Self::of_items(param).unwrap_or_else(|| Self::as_written(param)),
        }
    }

    fn as_written(param: &Param) -> Self {
        let ty = &param.ty;
        Self::Value(has_name(ty).then(|| quote!(#ty)))
    }

    /// Gives `None` unless the argument yields items of a type that has a name.
    fn of_items(param: &Param) -> Option<Self> {
        let bounds = syntax::bounds_of(&param.ty)?;
        let item = syntax::item_of(&bounds).filter(has_name)?;
        if syntax::has_bound(&bounds, &["IntoIterator"]) {
            Some(Self::Collection(quote!(::std::vec::Vec<#item>)))
        } else {
            Some(Self::Iterator(quote!(::std::vec::IntoIter<#item>)))
        }
    }
}

/// Whether `ty` can be written out, and is the same on both sides.
fn has_name(ty: &syn::Type) -> bool {
    !syntax::mentions(ty, &["Self", "impl"])
}
