//! The trait, its abstract types and its methods.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Expr, ExprPath, Path, Type, TypeParamBound};

use super::argument::{Input, Mode};
use super::output::Output;
use super::postcondition::Postcondition;
use super::projection::Projection;
use super::supertrait::Supertrait;
use crate::options::MethodOptions;
use crate::syntax;

/// The position of `Self` among the abstract types.
pub const SELF_KIND: usize = 0;

pub struct Model {
    pub name: Ident,
    /// The trait's generic arguments, in order, without lifetimes.
    pub arguments: Vec<Generic>,
    /// How many lifetime parameters the trait has. Each is `'static`.
    pub lifetimes: usize,
    /// The associated types that were made concrete.
    pub bindings: Vec<(Ident, TokenStream)>,
    /// By its name, the path in an emitted test of each marked trait that bounds an associated type.
    pub bounding_paths: BTreeMap<String, String>,
    /// What `where` clauses ask of `Self`.
    pub predicates: Vec<TokenStream>,
    /// The abstract types.
    pub kinds: Vec<AbstractType>,
    pub methods: Vec<Method>,
    pub block_on: Option<ExprPath>,
    /// The concrete types that the trait's own module writes, which an emitted test may write alike.
    pub spellings: Vec<Type>,
    /// Whether a value may have methods that Mica does not know of.
    pub has_unknown_methods: bool,
    /// The bounds on `Self` that are neither marked nor skipped.
    pub supertraits: Vec<Supertrait>,
    /// The methods that the user wants no warning about.
    pub quiet: Vec<String>,
    /// Why no program can be built. That is an error only in a harness, since a subtrait may add what is missing.
    pub unbuildable: Option<String>,
}

/// A generic argument of the trait or of a method.
#[derive(Clone)]
pub enum Generic {
    Type(TokenStream),
    Const(TokenStream),
    /// The type of a closure, an iterator or the like, which the compiler works out.
    Inferred,
}

/// An abstract type: one that differs between the two sides, so that its values are kept in variables.
pub struct AbstractType {
    /// The associated type, or `None` for `Self`.
    pub projection: Option<Projection>,
    /// The bounds of that associated type.
    pub bounds: Vec<TypeParamBound>,
    pub passing: Passing,
    /// `Rc` or `Arc`, if methods return `Self` in that pointer. Variables then hold the pointer.
    pub shared_by: Option<Ident>,
}

/// What passing an abstract type by value does to the variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Moves,
    Copies,
    Clones,
}

/// A method, an associated function or an associated constant.
pub struct Method {
    pub ident: Ident,
    /// The name in reports and stored inputs, which may start with a supertrait's.
    pub name: String,
    /// The supertrait that declares the method.
    pub via: Option<Path>,
    /// Whether that supertrait is implemented for `&Self`.
    pub on_reference: bool,
    /// The associated type that `via` bounds, if that is no supertrait.
    pub subject: Option<Projection>,
    /// If the result holds loans, the positions of the operands that those borrow.
    pub lenders: Option<Vec<usize>>,
    pub style: Style,
    /// The arguments of the turbofish.
    pub generics: Vec<Generic>,
    pub params: Vec<Param>,
    pub result: Output,
    pub options: MethodOptions,
    pub postconditions: Vec<Postcondition>,
    pub is_async: bool,
    pub is_unsafe: bool,
    pub must_use: bool,
    pub deprecated: bool,
}

/// How a call is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Function,
    Method,
    Constant,
    /// `drop(value)`.
    Drop,
}

pub struct Param {
    /// The name, which is `self` for the receiver. A pattern has none.
    pub ident: Option<Ident>,
    /// The type as written, with generics made concrete.
    pub ty: Type,
    pub input: Input,
    pub range: Option<Expr>,
    /// Whether the paths in the argument are passed as they are, and not kept in a temporary folder.
    pub raw_paths: bool,
}

impl Model {
    /// Whether the method at `index` is one that a supertrait adds only if its types are supported.
    pub fn is_optional(&self, index: usize) -> bool {
        self.supertraits.iter().any(|supertrait| supertrait.optional.contains(&index))
    }
}

impl AbstractType {
    /// Whether it is a borrowed type, whose values are loans.
    pub fn is_loan(&self) -> bool {
        self.projection.as_ref().is_some_and(|projection| projection.lifetimes > 0)
    }

    /// The type of its variables on the side of `implementor`.
    pub fn ty(&self, implementor: &impl ToTokens) -> TokenStream {
        self.ty_with(implementor, |_| quote!('static))
    }

    /// As [`Self::ty`], with what `lifetime` gives for each lifetime of a borrowed type.
    pub fn ty_with(
        &self,
        implementor: &impl ToTokens,
        lifetime: impl Fn(usize) -> TokenStream,
    ) -> TokenStream {
        match (&self.projection, &self.shared_by) {
            (Some(projection), _) => projection.on(implementor, lifetime),
            (None, Some(pointer)) if pointer == "Rc" => quote!(::std::rc::Rc<#implementor>),
            (None, Some(_)) => quote!(::std::sync::Arc<#implementor>),
            (None, None) => quote!(#implementor),
        }
    }
}

impl Param {
    /// The abstract type of this operand, if a postcondition sees it by `&`. It sees a copy by value.
    pub fn lent_operand(&self) -> Option<usize> {
        let Input::Plain(argument) = &self.input else { return None };
        let (kind, mode) = argument.sole_operand()?;
        if mode == Mode::Copy { None } else { Some(kind) }
    }
}

impl Method {
    /// The type whose method this is, on the side of `implementor`.
    pub fn self_type(&self, implementor: &Ident) -> TokenStream {
        match &self.subject {
            Some(subject) => subject.on(implementor, |_| quote!('_)),
            None => quote!(#implementor),
        }
    }

    /// Whether the result borrows an operand of this abstract type.
    pub fn lends_from(&self, kind: usize) -> bool {
        let lenders = self.lenders.iter().flatten();
        lenders
            .filter_map(|&position| self.params[position].input.whole_operand())
            .any(|(own, _)| own == kind)
    }

    /// Whether the method makes a `Self` out of concrete values alone.
    pub fn is_constructor(&self) -> bool {
        let takes_self = self.params.iter().any(|param| syntax::mentions(&param.ty, &["Self"]));
        self.result.yields(SELF_KIND) && !takes_self
    }
}
