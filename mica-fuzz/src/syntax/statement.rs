//! Shorthands for building patterns, statements and blocks.

use super::tree::{Block, Expr, Layout, Pattern, Statement};

impl Pattern {
    pub fn name(name: impl Into<String>) -> Self {
        Self::Binding { name: name.into(), mutable: false }
    }

    pub fn mutable(name: impl Into<String>) -> Self {
        Self::Binding { name: name.into(), mutable: true }
    }

    pub fn variant(name: &'static str, field: Self) -> Self {
        Self::Variant(name, Box::new(field))
    }

    /// `&self`.
    pub fn behind_reference(self) -> Self {
        Self::Ref(Box::new(self))
    }

    /// Whether some value of the right type may fail to match.
    pub fn is_refutable(&self) -> bool {
        match self {
            Self::Wildcard | Self::Binding { .. } => false,
            Self::Int(_) | Self::Variant(..) => true,
            Self::Ref(inner) | Self::Typed(inner, _) => inner.is_refutable(),
            Self::Tuple(fields) => fields.iter().any(Self::is_refutable),
        }
    }
}

impl Statement {
    /// `let pattern = value;`.
    pub fn bind(pattern: Pattern, value: Expr) -> Self {
        Self::Let { pattern, ty: None, value }
    }

    /// `let _ = value;`.
    pub fn discard(value: Expr) -> Self {
        Self::bind(Pattern::Wildcard, value)
    }
}

impl Block {
    /// A block on one line.
    pub fn inline(statements: impl Into<Vec<Statement>>) -> Self {
        Self { statements: statements.into(), layout: Layout::Inline }
    }

    /// A block with a line for each statement.
    pub fn lines(statements: Vec<Statement>) -> Self {
        Self { statements, layout: Layout::Lines }
    }

    /// `{ value }`.
    pub fn of(value: Expr) -> Self {
        Self::inline([Statement::Tail(value)])
    }
}

impl Expr {
    /// A block on one line.
    pub fn block(statements: impl Into<Vec<Statement>>) -> Self {
        Self::Block(Block::inline(statements))
    }
}
