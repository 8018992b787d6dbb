//! Shorthands for building expressions.

use super::tree::{BinaryOp, Block, Elements, Expr, Layout, Literal, Pattern, RangeKind, UnaryOp};

impl Expr {
    pub const UNIT: Self = Self::Tuple(Vec::new());
    /// `..`.
    pub const FULL_RANGE: Self = Self::Range { start: None, kind: RangeKind::Exclusive, end: None };

    pub fn int(value: i128) -> Self {
        Self::Literal(Literal::Int(value))
    }

    pub fn unsigned(value: u128) -> Self {
        match i128::try_from(value) {
            Ok(value) => Self::int(value),
            Err(_) => Self::Literal(Literal::LargeInt(value)),
        }
    }

    pub fn count(value: usize) -> Self {
        Self::int(value as i128)
    }

    pub fn bool(value: bool) -> Self {
        Self::Literal(Literal::Bool(value))
    }

    pub fn string(text: &str) -> Self {
        Self::Literal(Literal::Str(text.to_owned()))
    }

    pub fn variable(name: impl Into<String>) -> Self {
        Self::Variable(name.into())
    }

    pub fn path(path: impl Into<String>) -> Self {
        Self::Path(path.into())
    }

    pub fn array(items: Vec<Self>) -> Self {
        Self::Array(Elements::Each(items))
    }

    pub fn range(start: Option<Self>, kind: RangeKind, end: Option<Self>) -> Self {
        Self::Range { start: start.map(Box::new), kind, end: end.map(Box::new) }
    }

    /// A call of the function at `path`.
    pub fn call(path: impl Into<String>, arguments: impl Into<Vec<Self>>) -> Self {
        Self::path(path).called_with(arguments)
    }

    pub fn macro_call(name: &'static str, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Macro { name, arguments: arguments.into(), layout: Layout::Inline }
    }

    pub fn closure(parameters: impl Into<Vec<Pattern>>, body: Self) -> Self {
        Self::Closure { moves: false, parameters: parameters.into(), body: Box::new(body) }
    }

    pub fn move_closure(parameters: impl Into<Vec<Pattern>>, body: Self) -> Self {
        Self::Closure { moves: true, parameters: parameters.into(), body: Box::new(body) }
    }

    pub fn if_else(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::If { condition: Box::new(condition), then: Block::of(then), otherwise: Block::of(otherwise) }
    }

    pub fn matched(self, arms: Vec<(Pattern, Self)>) -> Self {
        Self::Match { scrutinee: Box::new(self), arms }
    }

    pub fn called_with(self, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Call { function: Box::new(self), arguments: arguments.into() }
    }

    pub fn method(self, method: impl Into<String>, arguments: impl Into<Vec<Self>>) -> Self {
        self.generic_method(method, Vec::new(), arguments)
    }

    /// `self.method::<generics>(arguments)`.
    pub fn generic_method(
        self,
        method: impl Into<String>,
        generics: Vec<String>,
        arguments: impl Into<Vec<Self>>,
    ) -> Self {
        Self::MethodCall {
            receiver: Box::new(self),
            method: method.into(),
            generics,
            arguments: arguments.into(),
        }
    }

    pub fn index(self, index: Self) -> Self {
        Self::Index { base: Box::new(self), index: Box::new(index) }
    }

    pub fn unary(self, operator: UnaryOp) -> Self {
        Self::Unary(operator, Box::new(self))
    }

    pub fn borrowed(self) -> Self {
        self.unary(UnaryOp::Ref)
    }

    pub fn borrowed_mut(self) -> Self {
        self.unary(UnaryOp::RefMut)
    }

    pub fn dereferenced(self) -> Self {
        self.unary(UnaryOp::Deref)
    }

    pub fn binary(self, operator: BinaryOp, right: Self) -> Self {
        Self::Binary(Box::new(self), operator, Box::new(right))
    }

    pub fn assign(self, value: Self) -> Self {
        Self::Assign { place: Box::new(self), operator: None, value: Box::new(value) }
    }

    pub fn compound_assign(self, operator: BinaryOp, value: Self) -> Self {
        Self::Assign { place: Box::new(self), operator: Some(operator), value: Box::new(value) }
    }

    pub fn cast(self, ty: &'static str) -> Self {
        Self::Cast(Box::new(self), ty)
    }

    pub fn parenthesized(self) -> Self {
        Self::Parenthesized(Box::new(self))
    }

    pub fn commented(self, comment: String) -> Self {
        Self::Commented(Box::new(self), comment)
    }

    /// `self.collect::<Vec<_>>()`.
    pub fn collected(self) -> Self {
        self.generic_method("collect", vec!["Vec<_>".to_owned()], [])
    }

    /// `format!("{:?}", self)`.
    pub fn debug_formatted(self) -> Self {
        Self::macro_call("format", [Self::string("{:?}"), self])
    }

    /// The value, if this is an integer literal.
    pub fn as_int(&self) -> Option<i128> {
        match self {
            Self::Literal(Literal::Int(value)) => Some(*value),
            _ => None,
        }
    }

    /// What this borrows: `a` for `&a`, `&mut a` or `&&a`. Any other expression stays as it is.
    pub fn without_borrows(self) -> Self {
        match self {
            Self::Unary(UnaryOp::Ref | UnaryOp::RefMut, operand) => operand.without_borrows(),
            other => other,
        }
    }

    /// This expression without the optional parentheses around the whole of it.
    pub fn without_parentheses(self) -> Self {
        match self {
            Self::Parenthesized(inner) => *inner,
            other => other,
        }
    }
}
