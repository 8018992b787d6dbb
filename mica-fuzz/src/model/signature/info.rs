//! A trait, as the macro describes it.

use super::{Specification, Supertrait, View};
use crate::model::{AbstractType, Outline, Shape, Wrapper};

/// A trait, as the macro describes it.
pub struct TraitInfo {
    /// Its name.
    pub name: &'static str,
    /// The module that holds it.
    pub module: &'static str,
    /// Its file, relative to the workspace.
    pub file: &'static str,
    /// The names in the source around the trait.
    pub outline: &'static Outline,
    /// How many lifetime parameters it has.
    pub lifetimes: usize,
    /// Its generic arguments in a bound: an associated type's name, if it is one, and the full type.
    pub arguments: Vec<(Option<&'static str>, String)>,
    /// What its `where` clauses ask of `Self`.
    pub predicates: &'static [&'static str],
    /// Each abstract type, written with `Self`, and whether it is cloned to be passed by value.
    pub kinds: &'static [(&'static str, bool)],
    /// The positions of those that are borrowed types, whose values are loans.
    pub borrowed_kinds: &'static [u8],
    /// The name under which the trait's crate depends on this one.
    pub runtime: &'static str,
    /// The types in its arguments, each in full and as its module writes it.
    pub spellings: Vec<(&'static str, &'static str)>,
    /// Whether a value may have methods that Mica does not know of, and so two of one name.
    pub crowded: bool,
    /// Its supertraits and `where` bounds that are neither marked nor skipped.
    pub supertraits: &'static [Supertrait],
    /// The methods that the user wants no warning about.
    pub quiet: &'static [&'static str],
}

impl TraitInfo {
    /// Whether the values of this type are loans.
    #[inline]
    pub(crate) fn is_borrowed(&self, kind: AbstractType) -> bool {
        self.borrowed_kinds.contains(&kind.0)
    }
}

/// A method, as the macro describes it.
pub struct MethodInfo {
    /// Its name in reports and in stored inputs.
    pub name: &'static str,
    /// How a call is written.
    pub syntax: Syntax,
    /// Its arguments, receiver first.
    pub params: Vec<Param>,
    /// Its result.
    pub view: View,
    /// The positions of the operands that the loans in its result borrow.
    pub lenders: &'static [usize],
    /// How often it is drawn.
    pub weight: u32,
    /// Whether it must hold on each side alone.
    pub invariant: bool,
    /// Its `ensures` and `accept`.
    pub specification: Specification,
    /// What the user says that it does to the operands that it shares.
    pub purity: Purity,
}

/// Whether a method changes an operand that it takes by `&`, as far as its attributes say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purity {
    /// Mica finds out by itself.
    Inferred,
    /// It is marked `pure`.
    Pure,
    /// It is marked `mutates`.
    Mutates,
}

/// How a call is written.
#[derive(Default)]
pub struct Syntax {
    /// The callee's name as source.
    pub callee: &'static str,
    /// Its generic arguments: full types, numbers, or `_`.
    pub generics: Vec<String>,
    /// What kind of callee that is.
    pub style: Style,
    /// The supertrait that it belongs to, if any: its path as written, and its full type arguments.
    pub via: Option<(&'static str, Vec<String>)>,
    /// The associated type that this trait bounds, written with `Self`, if the trait is no supertrait.
    pub subject: Option<&'static str>,
    /// Whether that trait is implemented for `&Self`.
    pub on_reference: bool,
    /// Whether it is `unsafe`.
    pub is_unsafe: bool,
    /// The function that runs its future, if it is `async`.
    pub block_on: Option<&'static str>,
    /// Whether it is `#[must_use]`.
    pub must_use: bool,
    /// Whether it is `#[deprecated]`.
    pub deprecated: bool,
}

/// What kind of thing a signature's item is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Style {
    /// It has no receiver.
    #[default]
    Function,
    /// Its receiver is `self`, `&self` or `&mut self`.
    Method,
    /// An associated constant.
    Constant,
    /// `drop(value)`, which Mica adds for a borrowed type and for an associated type that lends.
    Drop,
}

/// An argument.
pub struct Param {
    /// Its name, or its position if it has none.
    pub name: &'static str,
    /// What it may hold.
    pub shape: Shape,
    /// What it is for.
    pub role: Role,
}

impl Param {
    /// Whether it is stored among the arguments of a call, and counts towards the hash of their shapes.
    #[inline]
    pub(crate) fn is_stored_in_line(&self) -> bool {
        !matches!(self.role, Role::GuardWrite)
    }
}

/// What an argument is for.
pub enum Role {
    /// The call reads it.
    Input,
    /// The call takes it by `&mut`, and it is compared afterwards.
    Output,
    /// A closure that returns nothing. The arguments that it was given are compared afterwards.
    Visitor {
        /// Whether their order is ignored.
        unordered: bool,
        /// How many it takes at a time.
        arity: usize,
        /// What is put around the closure itself.
        wrapper: Wrapper,
    },
    /// A hidden argument. It holds the operations on a returned iterator, or what to write through a `&mut`.
    Operation,
    /// A hidden argument that holds what to write through a returned guard.
    GuardWrite,
}
