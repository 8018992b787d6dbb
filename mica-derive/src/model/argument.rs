//! The forms of argument that Mica can build.

use syn::{Expr, ExprPath, Type};

use crate::syntax;

/// A whole argument.
pub enum Input {
    Plain(Argument),
    /// A `&mut` to a value of type `ty`, which is compared after the call.
    OutParameter {
        ty: Type,
        /// Whether the header tells the compiler that type.
        inferred: bool,
    },
    Closure(Closure),
    /// A value of type `made` that the user's function makes, and that is perhaps passed by `&`.
    With {
        function: ExprPath,
        made: Type,
        borrowed: bool,
    },
}

/// An argument, or a part of one.
#[derive(Clone)]
pub enum Argument {
    /// An owned, concrete type.
    Leaf(Type),
    /// A type with a lifetime, which may be an alias of a reference.
    Borrowing(Type),
    /// `&str`.
    Text,
    /// The `&str` for an `impl AsRef<target>`, where `target` may be the standard `Path`.
    TextAsRef {
        target: Type,
        /// Whether there are other bounds that a `PathBuf` may not meet.
        needs_str: bool,
    },
    /// A value of an abstract type, which comes from a variable.
    Operand {
        kind: usize,
        mode: Mode,
    },
    /// `&T`.
    Borrowed(Box<Argument>),
    /// A `&mut` to an iterator or a reader, which is not compared after the call.
    MutBorrowed(Box<Argument>),
    Slice(Box<Argument>),
    Vec(Box<Argument>),
    Array(Box<Argument>, Expr),
    Option(Box<Argument>),
    Result(Box<Argument>, Box<Argument>),
    Tuple(Vec<Argument>),
    /// `impl IntoIterator` or `impl Iterator`.
    Iterator {
        item: Box<Argument>,
        /// Whether `IntoIterator` is not enough.
        needs_iterator: bool,
    },
    /// `impl RangeBounds<T>`.
    RangeBounds(Box<Argument>),
    /// `Bound<T>`.
    Bound(Box<Argument>),
    /// An argument in a place where the compiler cannot infer its type.
    Typed(Box<Argument>, Type),
    /// An iterator of exact size, over this `Vec`.
    ExactIterator(Box<Argument>),
    /// An argument that is passed through the function with this path, such as `Box::new`.
    Wrapped(Box<Argument>, &'static str),
}

/// How a call takes an operand.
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
    /// Whether the closure is `FnMut`.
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
    /// As a fn pointer.
    Pointer,
}

impl Input {
    /// The abstract type and how it is taken, if the whole argument is an operand.
    pub fn whole_operand(&self) -> Option<(usize, Mode)> {
        match self {
            Self::Plain(Argument::Operand { kind, mode }) => Some((*kind, *mode)),
            _ => None,
        }
    }

    /// Whether the argument holds operands in a collection or an iterator.
    pub fn holds_list_of_operands(&self) -> bool {
        matches!(self, Self::Plain(argument) if argument.any(&Argument::is_list_of_operands))
    }
}

impl Argument {
    /// Whether `test` holds of the argument or of any of its parts.
    fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        let holds_of_a_part = match self {
            Self::Borrowed(inner)
            | Self::MutBorrowed(inner)
            | Self::Slice(inner)
            | Self::Vec(inner)
            | Self::Array(inner, _)
            | Self::Option(inner)
            | Self::Iterator { item: inner, .. }
            | Self::RangeBounds(inner)
            | Self::Bound(inner)
            | Self::ExactIterator(inner)
            | Self::Wrapped(inner, _) => inner.any(test),
            Self::Result(ok, error) => ok.any(test) || error.any(test),
            Self::Tuple(fields) => fields.iter().any(|field| field.any(test)),
            _ => false,
        };
        holds_of_a_part || test(self)
    }

    fn is_list_of_operands(&self) -> bool {
        let is_list = matches!(
            self,
            Self::Slice(_) | Self::Vec(_) | Self::Array(..) | Self::Iterator { .. } | Self::RangeBounds(_)
        );
        is_list && self.any(&|part| matches!(part, Self::Operand { .. }))
    }

    pub fn wrapped(self, function: &'static str) -> Self {
        Self::Wrapped(Box::new(self), function)
    }

    /// The abstract type and the mode of the operand that this is, perhaps behind pointers.
    pub fn sole_operand(&self) -> Option<(usize, Mode)> {
        match self {
            Self::Operand { kind, mode } => Some((*kind, *mode)),
            Self::Borrowed(inner) | Self::Wrapped(inner, _) => inner.sole_operand(),
            _ => None,
        }
    }

    /// Whether it holds, at any depth, an operand whose mode passes `test`.
    pub fn has_operand(&self, test: &impl Fn(Mode) -> bool) -> bool {
        self.any(&|part| matches!(part, Self::Operand { mode, .. } if test(*mode)))
    }

    /// The abstract types without which the argument cannot be made. An `Option` or a `Vec` needs none.
    pub fn required_kinds(&self) -> Vec<usize> {
        match self {
            Self::Operand { kind, .. } => vec![*kind],
            Self::Borrowed(inner)
            | Self::Array(inner, _)
            | Self::ExactIterator(inner)
            | Self::Wrapped(inner, _)
            | Self::Result(inner, _) => inner.required_kinds(),
            Self::Tuple(fields) => fields.iter().flat_map(Self::required_kinds).collect(),
            _ => Vec::new(),
        }
    }
}

impl Closure {
    /// Whether all that can be seen of the closure is what it is called with, as with `for_each`.
    pub fn is_visitor(&self) -> bool {
        let returns_nothing = matches!(&self.output, Type::Tuple(unit) if unit.elems.is_empty());
        returns_nothing && !self.inputs.iter().any(syntax::is_mut_reference)
    }
}
