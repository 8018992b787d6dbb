//! A signature, with its generics made concrete and each argument and result sorted into a known shape.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Expr, ExprPath, Path, Type};

use crate::options::MethodOptions;

pub struct Model {
    pub name: Ident,
    /// The trait's generic arguments, in order, without lifetimes.
    pub arguments: Vec<Generic>,
    /// How many lifetime parameters it has. Each is `'static`.
    pub lifetimes: usize,
    /// The associated types that were made concrete.
    pub bindings: Vec<(Ident, TokenStream)>,
    /// What `where` clauses ask of `Self`.
    pub predicates: Vec<TokenStream>,
    /// The abstract types. The first is `Self`.
    pub kinds: Vec<Kind>,
    pub methods: Vec<Method>,
    pub block_on: Option<ExprPath>,
    /// The concrete types that the trait's own module writes, which an emitted test may write alike.
    pub spelled: Vec<Type>,
    /// Whether a value may have methods that Mica does not know of.
    pub crowded: bool,
    /// Why no program can be built. That is an error only in a harness, since a subtrait may add what is missing.
    pub unbuildable: Option<String>,
}

#[derive(Clone)]
pub enum Generic {
    Type(TokenStream),
    Const(TokenStream),
    /// The type of a closure, an iterator or the like, which the compiler works out.
    Inferred,
}

pub struct Kind {
    /// The associated type, or `None` for `Self`.
    pub name: Option<Ident>,
    pub passing: Passing,
    /// `Rc` or `Arc`, if that is how `Self` is returned and so how it is kept.
    pub shared_by: Option<Ident>,
}

/// What passing an abstract type by value does to the variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Moves,
    Copies,
    Clones,
}

pub struct Method {
    pub ident: Ident,
    /// Its name in reports and stored inputs.
    pub name: String,
    /// The supertrait that it is from.
    pub via: Option<Path>,
    /// Whether that trait is implemented for `&Self`.
    pub on_reference: bool,
    pub style: Style,
    pub generics: Vec<Generic>,
    pub params: Vec<Param>,
    pub result: Output,
    pub options: MethodOptions,
    pub is_async: bool,
    pub is_unsafe: bool,
    pub must_use: bool,
    pub deprecated: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Function,
    Method,
    Constant,
}

pub struct Param {
    /// `self` for the receiver.
    pub ident: Option<Ident>,
    /// As written, with generics made concrete.
    pub ty: Type,
    pub input: Input,
    pub range: Option<Expr>,
    /// Whether it says how much to allocate.
    pub allocates: bool,
}

/// A whole argument.
pub enum Input {
    Plain(Argument),
    /// Lent by `&mut` from a value of this type, and compared afterwards.
    Output {
        ty: Type,
        /// Whether the header tells the compiler that type.
        inferred: bool,
    },
    Closure(Closure),
    /// Made by the user's function, as this type, and perhaps passed by `&`.
    With {
        function: ExprPath,
        made: Type,
        borrowed: bool,
    },
}

/// An argument, or a part of one.
#[derive(Clone)]
pub enum Argument {
    /// An owned type.
    Leaf(Type),
    /// A type with a lifetime, which may be an alias of a reference.
    Borrowing(Type),
    Text,
    Operand {
        kind: usize,
        mode: Mode,
    },
    Borrowed(Box<Argument>),
    /// By `&mut`, and not compared afterwards.
    Lent(Box<Argument>),
    Slice(Box<Argument>),
    Many(Box<Argument>),
    Array(Box<Argument>, Expr),
    Maybe(Box<Argument>),
    Either(Box<Argument>, Box<Argument>),
    Tuple(Vec<Argument>),
    /// `impl IntoIterator`, or with `iterator`, `impl Iterator`.
    Feed {
        item: Box<Argument>,
        iterator: bool,
    },
    Bounds(Box<Argument>),
    /// A `Bound`.
    End(Box<Argument>),
    /// Passed where its type cannot be inferred.
    Typed(Box<Argument>, Type),
    /// Passed through the function with this path.
    Wrapped(Box<Argument>, &'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Move,
    Copy,
    Shared,
    Unique,
}

pub struct Closure {
    pub inputs: Vec<Type>,
    pub output: Type,
    /// Whether it is `FnMut`.
    pub stateful: bool,
    pub passing: ClosurePassing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ClosurePassing {
    Value,
    Shared,
    Unique,
    /// Through the function with this path, such as `Box::new`.
    Wrapped(&'static str),
    Pointer,
}

/// A result, or a part of one.
pub enum Output {
    Leaf(Type),
    /// A concrete type that need not have `==`.
    Error(Type),
    Hidden,
    Abstract(usize),
    /// A `&mut`.
    Place(Type),
    Tuple(Vec<Output>),
    Result(Box<Output>, Box<Output>),
    /// A type with a first parameter, for which `marked` has a stand-in.
    Container {
        marked: Type,
        inner: Box<Output>,
        unordered: bool,
    },
    Items {
        item: Box<Output>,
        unordered: bool,
    },
    Iterator {
        item: Box<Output>,
        unordered: bool,
        double_ended: bool,
    },
    /// Compared by what it prints, through the plan of this name.
    Printed(&'static str, Type),
    Invariant(Type),
    /// Given to the user's function, as this type. An iterator is collected first.
    Custom {
        ty: Type,
        collected: bool,
    },
}

impl Kind {
    /// The type of its variables.
    pub fn ty(&self, implementor: &impl ToTokens) -> TokenStream {
        match (&self.name, &self.shared_by) {
            (Some(name), _) => quote!(#implementor::#name),
            (None, Some(pointer)) if pointer == "Rc" => quote!(::std::rc::Rc<#implementor>),
            (None, Some(_)) => quote!(::std::sync::Arc<#implementor>),
            (None, None) => quote!(#implementor),
        }
    }
}

impl Argument {
    /// The abstract types that it cannot be made without.
    pub fn needs(&self) -> Vec<usize> {
        match self {
            Self::Operand { kind, .. } => vec![*kind],
            Self::Borrowed(inner)
            | Self::Array(inner, _)
            | Self::Wrapped(inner, _)
            | Self::Either(inner, _) => inner.needs(),
            Self::Tuple(fields) => fields.iter().flat_map(Self::needs).collect(),
            _ => Vec::new(),
        }
    }
}

impl Output {
    /// Whether it may hold a value of this abstract type.
    pub fn yields(&self, kind: usize) -> bool {
        match self {
            Self::Abstract(own) => *own == kind,
            Self::Tuple(fields) => fields.iter().any(|field| field.yields(kind)),
            Self::Result(ok, error) => ok.yields(kind) || error.yields(kind),
            Self::Container { inner: item, .. } | Self::Items { item, .. } | Self::Iterator { item, .. } => {
                item.yields(kind)
            }
            _ => false,
        }
    }
}

impl Closure {
    /// Whether all that can be seen of it is what it is called with.
    pub fn only_visits(&self) -> bool {
        let writes =
            |input: &Type| matches!(crate::syntax::bare(input), Type::Reference(r) if r.mutability.is_some());
        matches!(&self.output, Type::Tuple(unit) if unit.elems.is_empty()) && !self.inputs.iter().any(writes)
    }
}
