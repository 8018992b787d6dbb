//! Answers questions about all that a tree holds, such as which names it uses.

use super::names::mentions;
use super::tree::{Block, Elements, Expr, Function, Pattern, Statement};

/// Any node of the tree.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Expr(&'a Expr),
    Pattern(&'a Pattern),
    Statement(&'a Statement),
    /// An identifier, a path, a type, or a line comment, which may speak of those. A printed value is not a name.
    Name(&'a str),
}

impl<'a> Node<'a> {
    /// Whether `test` holds of this node or of any node inside it.
    pub fn any(self, test: &impl Fn(Node<'_>) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// Whether the identifier `name` is used in this node.
    pub fn mentions(self, name: &str) -> bool {
        self.any(&|node| matches!(node, Node::Name(leaf) if mentions(leaf, name)))
    }

    fn children(self) -> Vec<Self> {
        match self {
            Self::Expr(expr) => expr_children(expr),
            Self::Pattern(pattern) => pattern_children(pattern),
            Self::Statement(statement) => statement_children(statement),
            Self::Name(_) => Vec::new(),
        }
    }

    /// This node, and then `rest`.
    fn and(self, rest: Vec<Self>) -> Vec<Self> {
        [vec![self], rest].concat()
    }
}

fn exprs(exprs: &[Expr]) -> Vec<Node<'_>> {
    exprs.iter().map(Node::Expr).collect()
}

fn statements(block: &Block) -> Vec<Node<'_>> {
    block.statements.iter().map(Node::Statement).collect()
}

fn expr_children(expr: &Expr) -> Vec<Node<'_>> {
    match expr {
        Expr::Literal(_) | Expr::Suffixed(..) => Vec::new(),
        Expr::Array(Elements::Bytes(_)) | Expr::Vec(Elements::Bytes(_)) => Vec::new(),
        Expr::Variable(name) | Expr::Constant(name) | Expr::Path(name) => vec![Node::Name(name)],
        Expr::Verbatim(source) => vec![Node::Name(source)],
        Expr::Qualified { ty, trait_path, item } => {
            vec![Node::Name(ty), Node::Name(trait_path), Node::Name(generic_arguments(item))]
        }
        Expr::Tuple(items)
        | Expr::Array(Elements::Each(items))
        | Expr::Vec(Elements::Each(items))
        | Expr::Macro { arguments: items, .. } => exprs(items),
        Expr::Array(Elements::Repeat(inner, _))
        | Expr::Vec(Elements::Repeat(inner, _))
        | Expr::Unary(_, inner)
        | Expr::Cast(inner, _)
        | Expr::Parenthesized(inner)
        | Expr::Commented(inner, _) => vec![Node::Expr(inner)],
        Expr::Struct { path, fields } => {
            Node::Name(path).and(fields.iter().map(|(_, value)| Node::Expr(value)).collect())
        }
        Expr::Call { function, arguments } => Node::Expr(function).and(exprs(arguments)),
        Expr::MethodCall { receiver, method, generics, arguments } => {
            let mut children = vec![Node::Expr(receiver), Node::Name(method)];
            children.extend(generics.iter().map(|ty| Node::Name(ty)));
            children.extend(exprs(arguments));
            children
        }
        Expr::Index { base: left, index: right }
        | Expr::Binary(left, _, right)
        | Expr::Assign { place: left, value: right, .. } => vec![Node::Expr(left), Node::Expr(right)],
        Expr::Range { start, end, .. } => start.iter().chain(end).map(|bound| Node::Expr(bound)).collect(),
        Expr::Closure { parameters, body, .. } => {
            Node::Expr(body).and(parameters.iter().map(Node::Pattern).collect())
        }
        Expr::Block(block) | Expr::Unsafe(block) => statements(block),
        Expr::If { condition, then, otherwise } => {
            Node::Expr(condition).and([statements(then), statements(otherwise)].concat())
        }
        Expr::Match { scrutinee, arms } => {
            let arms = arms.iter().flat_map(|(pattern, value)| [Node::Pattern(pattern), Node::Expr(value)]);
            Node::Expr(scrutinee).and(arms.collect())
        }
    }
}

/// The `<u8>` of `parse::<u8>`. The item's own name is looked up in its trait, and not in the scope.
fn generic_arguments(item: &str) -> &str {
    item.split_once("::").map_or("", |(_, arguments)| arguments)
}

fn pattern_children(pattern: &Pattern) -> Vec<Node<'_>> {
    match pattern {
        Pattern::Wildcard | Pattern::Int(_) => Vec::new(),
        Pattern::Binding { name, .. } => vec![Node::Name(name)],
        Pattern::Ref(inner) => vec![Node::Pattern(inner)],
        Pattern::Tuple(fields) => fields.iter().map(Node::Pattern).collect(),
        Pattern::Typed(inner, ty) => vec![Node::Pattern(inner), Node::Name(ty)],
        Pattern::Variant(name, field) => vec![Node::Name(name), Node::Pattern(field)],
    }
}

fn statement_children(statement: &Statement) -> Vec<Node<'_>> {
    match statement {
        Statement::Let { pattern, ty, value } => {
            let mut children = vec![Node::Pattern(pattern), Node::Expr(value)];
            children.extend(ty.map(Node::Name));
            children
        }
        Statement::LetElse { pattern, value, otherwise: block }
        | Statement::IfLet { pattern, value, body: block }
        | Statement::For { pattern, iterator: value, body: block } => {
            Node::Pattern(pattern).and(Node::Expr(value).and(statements(block)))
        }
        Statement::Expr(expr) | Statement::Tail(expr) => vec![Node::Expr(expr)],
        Statement::While { condition, body } => Node::Expr(condition).and(statements(body)),
        Statement::Use(source) | Statement::Items(source) => vec![Node::Name(source)],
        Statement::UseAll(module) => vec![Node::Name(module)],
        Statement::Function(function) => function_children(function),
        Statement::Comment(text) => vec![Node::Name(text)],
    }
}

fn function_children(function: &Function) -> Vec<Node<'_>> {
    let mut children = vec![Node::Name(&function.name)];
    for (name, bound) in &function.generics {
        children.extend([Node::Name(name), Node::Name(bound)]);
    }
    children.extend(function.parameters.iter().map(Node::Pattern));
    children.extend(function.result.as_deref().map(Node::Name));
    children.extend(function.predicates.iter().map(|predicate| Node::Name(predicate)));
    children.extend(function.body.iter().map(Node::Statement));
    children
}
