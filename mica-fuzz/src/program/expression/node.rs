//! The tree that the derived expression enum converts to and from.

use std::fmt;

use crate::model::{Data, Table, Value};

/// Implemented by the expression enum that [`signature`](macro@crate::signature) derives.
///
/// Use it as a bound. Its methods are not public API.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the expression type of a signature",
    note = "mark a trait `X` with `#[mica_fuzz::signature]` and name `XExpr` here"
)]
pub trait Signature: Sized + 'static {
    #[doc(hidden)]
    fn table() -> &'static Table;
    #[doc(hidden)]
    fn from_node(node: Node) -> Self;
    #[doc(hidden)]
    fn to_node(&self) -> Node;
}

/// An argument in an expression that has no plain owned type: a closure, say, or a handle.
#[derive(Clone)]
pub struct Literal(Part);

impl fmt::Debug for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// An expression, apart from the enum that the macro derived for it.
#[derive(Clone, Debug)]
pub struct Node {
    /// The name of the method.
    pub method: &'static str,
    /// The arguments, last first.
    pub(super) parts: Vec<Part>,
}

/// One argument of a call in an expression.
#[derive(Clone, Debug)]
pub(super) enum Part {
    Operand(Node),
    Data(Data),
}

impl Node {
    /// A call of `method`. Give it its arguments from last to first.
    pub fn new(method: &'static str) -> Self {
        Self { method, parts: Vec::new() }
    }

    fn with(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Adds an operand.
    pub fn with_operand(self, operand: &impl std::ops::Deref<Target: Signature>) -> Self {
        self.with(Part::Operand(operand.to_node()))
    }

    /// Adds a plain argument.
    pub fn with_value(self, value: &impl Value) -> Self {
        self.with(Part::Data(value.to_data()))
    }

    /// Adds any other argument.
    pub fn with_literal(self, literal: &Literal) -> Self {
        self.with(literal.0.clone())
    }

    /// Takes the next argument, which is an operand.
    pub fn operand<E: Signature>(&mut self) -> Box<E> {
        match self.parts.pop() {
            Some(Part::Operand(node)) => Box::new(E::from_node(node)),
            part => unreachable!("a bug in Mica: {part:?} is not an operand"),
        }
    }

    /// Takes the next argument, which is plain.
    pub fn value<T: Value>(&mut self) -> T {
        match self.parts.pop() {
            Some(Part::Data(data)) => T::from_data(&data),
            part => unreachable!("a bug in Mica: {part:?} is not a value"),
        }
    }

    /// Takes the next argument, which was added by `with_literal`.
    pub fn literal(&mut self) -> Literal {
        Literal(self.parts.pop().expect("a bug in Mica: a call lacks an argument"))
    }
}
