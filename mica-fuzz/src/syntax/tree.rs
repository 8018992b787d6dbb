//! The nodes of the tree.

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Literal(Literal),
    /// A number with its type, as in `1_u8`.
    Suffixed(Literal, &'static str),
    /// A local variable.
    Variable(String),
    /// A named constant, such as `i32::MAX`.
    Constant(String),
    /// The path of a function or a constructor.
    Path(String),
    /// `<ty as trait_path>::item`.
    Qualified {
        ty: String,
        trait_path: String,
        item: String,
    },
    Tuple(Vec<Expr>),
    Array(Elements),
    /// `vec![..]`.
    Vec(Elements),
    Struct {
        path: String,
        fields: Vec<(&'static str, Expr)>,
    },
    Call {
        function: Box<Expr>,
        arguments: Vec<Expr>,
    },
    MethodCall {
        receiver: Box<Expr>,
        method: String,
        generics: Vec<String>,
        arguments: Vec<Expr>,
    },
    Macro {
        name: &'static str,
        arguments: Vec<Expr>,
        layout: Layout,
    },
    Index {
        base: Box<Expr>,
        index: Box<Expr>,
    },
    Unary(UnaryOp, Box<Expr>),
    Binary(Box<Expr>, BinaryOp, Box<Expr>),
    /// `place = value`, or with an operator, `place += value`.
    Assign {
        place: Box<Expr>,
        operator: Option<BinaryOp>,
        value: Box<Expr>,
    },
    Cast(Box<Expr>, &'static str),
    Range {
        start: Option<Box<Expr>>,
        kind: RangeKind,
        end: Option<Box<Expr>>,
    },
    Closure {
        moves: bool,
        parameters: Vec<Pattern>,
        body: Box<Expr>,
    },
    Block(Block),
    Unsafe(Block),
    If {
        condition: Box<Expr>,
        then: Block,
        otherwise: Block,
    },
    Match {
        scrutinee: Box<Expr>,
        arms: Vec<(Pattern, Expr)>,
    },
    /// Parentheses that only help the reader. The printer adds those that the compiler needs.
    Parenthesized(Box<Expr>),
    /// An expression and a comment after it, which may hold any text.
    Commented(Box<Expr>, String),
    /// An expression that the user wrote, as its source.
    Verbatim(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Int(i128),
    /// An integer above `i128::MAX`.
    LargeInt(u128),
    /// A finite `f32`.
    F32(f32),
    /// A finite `f64`.
    F64(f64),
    Bool(bool),
    Char(char),
    Str(String),
}

/// What stands between the brackets of an array or a `vec!`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Elements {
    /// `[a, b, c]`.
    Each(Vec<Expr>),
    /// `[a; 3]`.
    Repeat(Box<Expr>, usize),
    /// Bytes that are written as a byte string. That is a reference, so the array itself is `*b"ok"`.
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Ref,
    RefMut,
    Deref,
    Neg,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
}

/// Whether a range holds its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RangeKind {
    Exclusive,
    Inclusive,
}

/// Whether the statements of a block, or the arguments of a macro, share one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Inline,
    Lines,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern {
    Wildcard,
    Binding {
        name: String,
        mutable: bool,
    },
    Int(usize),
    Ref(Box<Pattern>),
    Tuple(Vec<Pattern>),
    /// A variant with one field, such as `Some(x)`.
    Variant(&'static str, Box<Pattern>),
    /// `pattern: Type`, as a whole parameter or after `let`.
    Typed(Box<Pattern>, String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Statement {
    Let {
        pattern: Pattern,
        ty: Option<&'static str>,
        value: Expr,
    },
    LetElse {
        pattern: Pattern,
        value: Expr,
        otherwise: Block,
    },
    /// An expression and a semicolon.
    Expr(Expr),
    /// An expression without a semicolon, which is the value of its block.
    Tail(Expr),
    IfLet {
        pattern: Pattern,
        value: Expr,
        body: Block,
    },
    For {
        pattern: Pattern,
        iterator: Expr,
        body: Block,
    },
    While {
        condition: Expr,
        body: Block,
    },
    Use(&'static str),
    /// `use module::*;`.
    UseAll(String),
    Function(Function),
    /// The source of items that never vary. It belongs in a block that is laid out in lines.
    Items(&'static str),
    /// A line comment, which may hold any text. It belongs in a block that is laid out in lines.
    Comment(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub statements: Vec<Statement>,
    pub layout: Layout,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Function {
    pub is_test: bool,
    pub allowed_lints: Vec<&'static str>,
    pub name: String,
    /// Each type parameter, with its bound.
    pub generics: Vec<(String, String)>,
    pub parameters: Vec<Pattern>,
    pub result: Option<String>,
    /// The predicates of its `where` clause.
    pub predicates: Vec<String>,
    pub body: Vec<Statement>,
}
