//! Writes the call of a method, in the shortest form that can only mean that method.

use super::names::Names;
use super::operators::as_operator;
use crate::model::{Method, Style, Syntax, Table};
use crate::syntax::{Block, Expr, replace_word, turbofish, with_arguments};

/// Method syntax may find a method of the prelude's traits, or of a common supertrait, under one of these names.
const PRELUDE_METHODS: [&str; 8] = ["into", "try_into", "min", "max", "clamp", "into_iter", "fmt", "hash"];

/// Writes calls on one type under test.
pub(super) struct Calls<'a> {
    pub table: &'static Table,
    pub names: &'a Names,
    /// The name of the type under test.
    pub implementor: &'a str,
}

impl Calls<'_> {
    pub fn call(&self, method: &Method, inputs: Vec<Expr>) -> Expr {
        if method.info.syntax.style == Style::Drop {
            return Expr::call("drop", inputs);
        }
        if let Some(operation) = self.operator(method, &inputs) {
            return operation;
        }
        let syntax = &method.info.syntax;
        let mut call = self.named_call(method, inputs);
        if syntax.is_unsafe {
            call = Expr::Unsafe(Block::of(call));
        }
        match syntax.block_on {
            Some("") => Expr::call(self.names.path("mica_fuzz::block_on"), [call]),
            Some(path) => Expr::call(self.names.written(self.table.info.module, path), [call]),
            None => call,
        }
    }

    /// The call as an operator, which only a report uses.
    pub fn operator(&self, method: &Method, inputs: &[Expr]) -> Option<Expr> {
        if self.names.must_compile() || !is_from_std(&method.info.syntax) {
            return None;
        }
        // A literal does not tell which of several impls is meant.
        let takes_literal = method.ownership.operands[..method.input_count].iter().any(Option::is_none);
        if takes_literal && self.shares_its_name(method) {
            return None;
        }
        as_operator(&method.info, inputs)
    }

    fn named_call(&self, method: &Method, mut inputs: Vec<Expr>) -> Expr {
        let syntax = &method.info.syntax;
        let generics = self.types(&syntax.generics);
        let item = turbofish(syntax.callee, &generics);
        let callee = if self.is_ambiguous(method) {
            self.qualified(syntax, item)
        } else if syntax.style == Style::Method {
            let receiver = inputs.remove(0).without_borrows();
            return receiver.generic_method(syntax.callee, generics, inputs);
        } else {
            Expr::path(format!("{}::{item}", self.self_type(syntax)))
        };
        if syntax.style == Style::Constant { callee } else { callee.called_with(inputs) }
    }

    /// Whether a call of `method` by its name alone could mean another method.
    fn is_ambiguous(&self, method: &Method) -> bool {
        let syntax = &method.info.syntax;
        // The trait that bounds an associated type need not be in scope in a test.
        if syntax.subject.is_some() {
            return self.names.must_compile();
        }
        let may_be_out_of_scope = is_from_std(syntax) && !matches!(syntax.callee, "clone" | "default");
        let may_not_compile = may_be_out_of_scope || self.table.info.crowded;
        (may_not_compile && self.names.must_compile())
            || self.shares_its_name(method)
            || PRELUDE_METHODS.contains(&syntax.callee)
    }

    fn shares_its_name(&self, method: &Method) -> bool {
        let callee = method.info.syntax.callee;
        let of_self =
            self.table.methods.iter().map(|other| &other.info.syntax).filter(|other| other.subject.is_none());
        of_self.filter(|other| other.callee == callee).count() > 1
    }

    /// `<S as Trait>::item`.
    fn qualified(&self, syntax: &Syntax, item: String) -> Expr {
        let reference = if syntax.on_reference { "&" } else { "" };
        let trait_path = match &syntax.via {
            Some((path, arguments)) => {
                with_arguments(&self.names.supertrait(path), &self.supertrait_arguments(arguments))
            }
            None => self.signature_with(self.trait_arguments()),
        };
        Expr::Qualified { ty: format!("{reference}{}", self.self_type(syntax)), trait_path, item }
    }

    /// The type whose method is called. The compiler infers an associated type from a receiver.
    fn self_type(&self, syntax: &Syntax) -> String {
        match syntax.subject {
            Some(_) if syntax.style == Style::Method => "_".to_owned(),
            Some(subject) => replace_word(subject, "Self", self.implementor),
            None => self.implementor.to_owned(),
        }
    }

    /// The signature as a bound, which also gives the associated types that were made concrete.
    pub fn trait_bound(&self) -> String {
        let mut arguments = self.trait_arguments();
        for (associated_type, full) in &self.table.info.arguments {
            if let Some(name) = associated_type {
                arguments.push(format!("{name} = {}", self.names.ty(full)));
            }
        }
        self.signature_with(arguments)
    }

    fn trait_arguments(&self) -> Vec<String> {
        let mut arguments = vec!["'static".to_owned(); self.table.info.lifetimes];
        for (associated_type, full) in &self.table.info.arguments {
            if associated_type.is_none() {
                arguments.push(self.names.ty(full));
            }
        }
        arguments
    }

    fn signature_with(&self, arguments: Vec<String>) -> String {
        with_arguments(&self.names.item(self.table.info.module, self.table.info.name), &arguments)
    }

    fn supertrait_arguments(&self, full_types: &[String]) -> Vec<String> {
        self.types(full_types).iter().map(|ty| replace_word(ty, "Self", self.implementor)).collect()
    }

    fn types(&self, full_types: &[String]) -> Vec<String> {
        full_types.iter().map(|full| self.names.ty(full)).collect()
    }
}

/// Whether the method belongs to a trait of the standard library.
fn is_from_std(syntax: &Syntax) -> bool {
    syntax.via.as_ref().is_some_and(|(path, _)| path.starts_with("std::"))
}
