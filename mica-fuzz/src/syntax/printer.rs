//! Prints the tree as Rust source.

use std::fmt;

use super::names::turbofish;
use super::precedence::Precedence;
use super::tree::{
    BinaryOp, Block, Elements, Expr, Function, Layout, Literal, Pattern, RangeKind, Statement, UnaryOp,
};

const INDENT: &str = "    ";

/// The source of `statements`, indented `depth` levels. Each line ends in a line break.
pub(crate) fn lines(statements: &[Statement], depth: usize) -> String {
    let printer = Printer { depth };
    let mut source = String::new();
    for statement in statements {
        source += &printer.line(&printer.statement(statement));
    }
    source
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Printer { depth: 0 }.expr(self))
    }
}

#[derive(Clone, Copy)]
struct Printer {
    /// The indentation of the line that is being printed, in levels.
    depth: usize,
}

impl Printer {
    fn margin(self) -> String {
        INDENT.repeat(self.depth)
    }

    fn line(self, text: &str) -> String {
        format!("{}{text}\n", self.margin())
    }

    fn expr(self, expr: &Expr) -> String {
        match expr {
            Expr::Literal(value) => literal(value),
            Expr::Suffixed(value, ty) => format!("{}_{ty}", literal(value)),
            Expr::Variable(name) | Expr::Constant(name) | Expr::Path(name) => name.clone(),
            Expr::Qualified { ty, trait_path, item } => format!("<{ty} as {trait_path}>::{item}"),
            Expr::Tuple(fields) => tuple(fields, |field| self.expr(field)),
            Expr::Array(elements) => self.elements(elements),
            Expr::Vec(Elements::Bytes(bytes)) => format!("{}.to_vec()", byte_string(bytes)),
            Expr::Vec(elements) => format!("vec!{}", self.elements(elements)),
            Expr::Struct { path, fields } => {
                let fields = commas(fields, |(name, value)| format!("{name}: {}", self.expr(value)));
                format!("{path} {{ {fields} }}")
            }
            Expr::Call { function, arguments } => {
                format!("{}({})", self.callee(function), self.list(arguments))
            }
            Expr::MethodCall { receiver, method, generics, arguments } => {
                let method = turbofish(method, generics);
                format!("{}.{method}({})", self.operand(receiver, Precedence::Postfix), self.list(arguments))
            }
            Expr::Macro { name, arguments, layout } => {
                format!("{name}!({})", self.macro_arguments(arguments, *layout))
            }
            Expr::Index { base, index } => {
                format!("{}[{}]", self.operand(base, Precedence::Postfix), self.expr(index))
            }
            Expr::Unary(operator, operand) => self.unary(*operator, operand),
            Expr::Binary(left, operator, right) => self.binary(left, *operator, right),
            Expr::Assign { place, operator, value } => {
                let place = self.operand(place, Precedence::Range);
                format!("{place} {}= {}", operator.map_or("", binary_symbol), self.expr(value))
            }
            Expr::Cast(value, ty) => format!("{} as {ty}", self.operand(value, Precedence::Prefix)),
            Expr::Range { start, kind, end } => self.range(start.as_deref(), *kind, end.as_deref()),
            Expr::Closure { moves, parameters, body } => {
                let capture = if *moves { "move " } else { "" };
                format!("{capture}|{}| {}", commas(parameters, pattern), self.expr(body))
            }
            Expr::Block(block) => self.block(block),
            Expr::Unsafe(block) => format!("unsafe {}", self.block(block)),
            Expr::If { condition, then, otherwise } => {
                format!(
                    "if {} {} else {}",
                    self.scrutinee(condition),
                    self.block(then),
                    self.block(otherwise)
                )
            }
            Expr::Match { scrutinee, arms } => {
                let arms = commas(arms, |(case, value)| format!("{} => {}", pattern(case), self.expr(value)));
                format!("match {} {{ {arms} }}", self.scrutinee(scrutinee))
            }
            Expr::Verbatim(source) => source.clone(),
            Expr::Parenthesized(inner) => self.enclosed_if(true, inner),
            Expr::Commented(inner, comment) => format!("{} {}", self.expr(inner), block_comment(comment)),
        }
    }

    fn enclosed_if(self, needs_parentheses: bool, expr: &Expr) -> String {
        if needs_parentheses { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    /// Prints `expr` in a place where nothing looser than `loosest` may stand bare.
    fn operand(self, expr: &Expr, loosest: Precedence) -> String {
        self.enclosed_if(expr.precedence() < loosest, expr)
    }

    /// Prints the expression between a keyword and its body, as in `match expr { .. }`.
    fn scrutinee(self, expr: &Expr) -> String {
        self.enclosed_if(expr.exposes_struct(), expr)
    }

    fn callee(self, function: &Expr) -> String {
        match function {
            Expr::Qualified { .. } => self.expr(function),
            _ => self.operand(function, Precedence::Postfix),
        }
    }

    fn list(self, items: &[Expr]) -> String {
        commas(items, |item| self.expr(item))
    }

    fn elements(self, elements: &Elements) -> String {
        match elements {
            Elements::Each(items) => format!("[{}]", self.list(items)),
            Elements::Repeat(item, count) => format!("[{}; {count}]", self.expr(item)),
            Elements::Bytes(bytes) => format!("*{}", byte_string(bytes)),
        }
    }

    fn macro_arguments(self, arguments: &[Expr], layout: Layout) -> String {
        if layout == Layout::Inline {
            return self.list(arguments);
        }
        let inner = Self { depth: self.depth + 1 };
        let mut source = "\n".to_owned();
        for argument in arguments {
            source += &inner.line(&format!("{},", inner.expr(argument)));
        }
        source + &self.margin()
    }

    fn unary(self, operator: UnaryOp, operand: &Expr) -> String {
        let symbol = match operator {
            UnaryOp::Ref => "&",
            UnaryOp::RefMut => "&mut ",
            UnaryOp::Deref => "*",
            UnaryOp::Neg => "-",
            UnaryOp::Not => "!",
        };
        match (operator, operand) {
            (_, Expr::Closure { .. }) => format!("{symbol}{}", self.expr(operand)),
            (UnaryOp::Ref, Expr::Array(Elements::Bytes(bytes))) => byte_string(bytes),
            // A byte string cannot be written to, so the block copies it.
            (UnaryOp::RefMut, Expr::Array(Elements::Bytes(_))) => {
                format!("&mut {{ {} }}", self.expr(operand))
            }
            _ => format!("{symbol}{}", self.operand(operand, Precedence::Prefix)),
        }
    }

    fn binary(self, left: &Expr, operator: BinaryOp, right: &Expr) -> String {
        let left = self.enclosed_if(operator.encloses_left(left), left);
        let right = self.enclosed_if(right.precedence() <= operator.precedence(), right);
        format!("{left} {} {right}", binary_symbol(operator))
    }

    fn range(self, start: Option<&Expr>, kind: RangeKind, end: Option<&Expr>) -> String {
        let bound = |bound: Option<&Expr>| match bound {
            Some(bound) => self.operand(bound, Precedence::Or),
            None => String::new(),
        };
        let dots = match kind {
            RangeKind::Exclusive => "..",
            RangeKind::Inclusive => "..=",
        };
        format!("{}{dots}{}", bound(start), bound(end))
    }

    fn block(self, block: &Block) -> String {
        if block.layout == Layout::Lines {
            return self.block_of_lines(&block.statements);
        }
        let statements: Vec<_> = block.statements.iter().map(|statement| self.statement(statement)).collect();
        format!("{{ {} }}", statements.join(" "))
    }

    fn block_of_lines(self, statements: &[Statement]) -> String {
        format!("{{\n{}{}}}", lines(statements, self.depth + 1), self.margin())
    }

    fn statement(self, statement: &Statement) -> String {
        match statement {
            Statement::Let { pattern: bound, ty, value } => {
                let annotation = ty.map_or(String::new(), |ty| format!(": {ty}"));
                format!("let {}{annotation} = {};", pattern(bound), self.expr(value))
            }
            Statement::LetElse { pattern: bound, value, otherwise } => {
                let value = self.enclosed_if(value.ends_with_brace(), value);
                format!("let {} = {value} else {};", pattern(bound), self.block(otherwise))
            }
            Statement::Expr(expr) => format!("{};", self.expr(expr)),
            Statement::Tail(expr) => self.expr(expr),
            Statement::IfLet { pattern: bound, value, body } => {
                format!("if let {} = {} {}", pattern(bound), self.scrutinee(value), self.block(body))
            }
            Statement::For { pattern: bound, iterator, body } => {
                format!("for {} in {} {}", pattern(bound), self.scrutinee(iterator), self.block(body))
            }
            Statement::While { condition, body } => {
                format!("while {} {}", self.scrutinee(condition), self.block(body))
            }
            Statement::Use(path) => format!("use {path};"),
            Statement::UseAll(module) => format!("use {module}::*;"),
            Statement::Function(function) => self.function(function),
            Statement::Items(source) => {
                source.lines().collect::<Vec<_>>().join(&format!("\n{}", self.margin()))
            }
            Statement::Comment(text) => format!("// {}", text.replace('\n', " ")),
        }
    }

    fn function(self, function: &Function) -> String {
        let mut source = String::new();
        if function.is_test {
            source += &format!("#[test]\n{}", self.margin());
        }
        if !function.allowed_lints.is_empty() {
            source += &format!("#[allow({})]\n{}", function.allowed_lints.join(", "), self.margin());
        }
        source += &format!("fn {}", function.name);
        if !function.generics.is_empty() {
            source +=
                &format!("<{}>", commas(&function.generics, |(name, bound)| format!("{name}: {bound}")));
        }
        source += &format!("({})", commas(&function.parameters, pattern));
        if let Some(result) = &function.result {
            source += &format!(" -> {result}");
        }
        if !function.predicates.is_empty() {
            source += &format!(" where {}", function.predicates.join(", "));
        }
        format!("{source} {}", self.block_of_lines(&function.body))
    }
}

fn commas<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    let printed: Vec<_> = items.iter().map(print).collect();
    printed.join(", ")
}

pub(crate) fn tuple_type(fields: &[String]) -> String {
    tuple(fields, String::clone)
}

/// Prints a tuple expression, pattern or type.
fn tuple<T>(fields: &[T], print: impl Fn(&T) -> String) -> String {
    match fields {
        [only] => format!("({},)", print(only)),
        _ => format!("({})", commas(fields, print)),
    }
}

fn pattern(node: &Pattern) -> String {
    match node {
        Pattern::Wildcard => "_".to_owned(),
        Pattern::Binding { name, mutable: false } => name.clone(),
        Pattern::Binding { name, mutable: true } => format!("mut {name}"),
        Pattern::Int(value) => value.to_string(),
        Pattern::Ref(inner) => format!("&{}", pattern(inner)),
        Pattern::Tuple(fields) => tuple(fields, pattern),
        Pattern::Typed(inner, ty) => format!("{}: {ty}", pattern(inner)),
        Pattern::Variant(name, field) => format!("{name}({})", pattern(field)),
    }
}

/// `Debug` writes floats, characters and strings as Rust literals, with the escapes that they need.
fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(value) => value.to_string(),
        Literal::LargeInt(value) => value.to_string(),
        Literal::F32(value) => format!("{value:?}"),
        Literal::F64(value) => format!("{value:?}"),
        Literal::Bool(value) => value.to_string(),
        Literal::Char(value) => format!("{value:?}"),
        Literal::Str(value) => format!("{value:?}"),
    }
}

fn byte_string(bytes: &[u8]) -> String {
    let mut source = String::from("b\"");
    for &byte in bytes {
        match byte {
            b'\'' => source.push('\''),
            _ => source.extend(byte.escape_ascii().map(char::from)),
        }
    }
    source + "\""
}

/// Prints `text` as a comment on one line. Nothing in `text` can end the comment or open a nested one.
fn block_comment(text: &str) -> String {
    let defused = text.replace("*/", "* /").replace("/*", "/ *");
    let mut escaped = String::new();
    for character in defused.chars() {
        match character {
            '"' | '\'' | '\\' => escaped.push(character),
            _ => escaped.extend(character.escape_debug()),
        }
    }
    format!("/* {escaped} */")
}

fn binary_symbol(operator: BinaryOp) -> &'static str {
    match operator {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div => "/",
        BinaryOp::Rem => "%",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::Shl => "<<",
        BinaryOp::Shr => ">>",
        BinaryOp::Eq => "==",
        BinaryOp::Ne => "!=",
        BinaryOp::Lt => "<",
        BinaryOp::Le => "<=",
        BinaryOp::Gt => ">",
        BinaryOp::Ge => ">=",
        BinaryOp::And => "&&",
        BinaryOp::Or => "||",
    }
}
