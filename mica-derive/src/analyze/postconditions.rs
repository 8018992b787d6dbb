//! Reads `#[mica(ensures = ..)]`: what each condition reads, and whether that is still there after the call.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{Error, Expr, Result};

use crate::model::{Argument, Input, Mode, Param, Postcondition, RECEIVER, RESULT, Term};
use crate::syntax::{is_token, with_contents};

/// When a term is evaluated.
#[derive(Clone, Copy, PartialEq)]
enum Time {
    BeforeCall,
    AfterCall,
}

pub fn read(condition: &Expr, params: &[Param]) -> Result<Postcondition> {
    let mut reader = Reader { params, olds: Vec::new(), reads_result: false };
    let check = reader.term(condition.to_token_stream(), Time::AfterCall)?;
    Ok(Postcondition { check, olds: reader.olds, reads_result: reader.reads_result })
}

/// It goes by tokens and not by syntax, so that it also sees into `matches!` and other macros.
struct Reader<'a> {
    params: &'a [Param],
    olds: Vec<Term>,
    reads_result: bool,
}

impl Reader<'_> {
    fn term(&mut self, tokens: TokenStream, time: Time) -> Result<Term> {
        let mut arguments = Vec::new();
        let tokens = self.rewrite(tokens, time, &mut arguments)?;
        arguments.sort_unstable();
        arguments.dedup();
        Ok(Term { tokens, arguments })
    }

    /// Returns `tokens` with the names that generated code uses, and adds to the `arguments` that they read.
    fn rewrite(
        &mut self,
        tokens: TokenStream,
        time: Time,
        arguments: &mut Vec<usize>,
    ) -> Result<TokenStream> {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut output = Vec::new();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let rewritten = match (token, tokens.get(at + 1)) {
                (TokenTree::Group(group), _) => {
                    with_contents(group, self.rewrite(group.stream(), time, arguments)?)
                }
                (TokenTree::Ident(_), _) if !is_variable(&tokens, at) => token.clone(),
                (TokenTree::Ident(name), Some(TokenTree::Group(group)))
                    if name == "old" && group.delimiter() == Delimiter::Parenthesis =>
                {
                    at += 1;
                    self.old(group, time)?.into()
                }
                (TokenTree::Ident(name), _) => self.variable(name, time, arguments)?.into(),
                _ => token.clone(),
            };
            output.push(rewritten);
            at += 1;
        }
        Ok(output.into_iter().collect())
    }

    /// Records `old(group)`, and returns the variable that stands for it.
    fn old(&mut self, group: &Group, time: Time) -> Result<Ident> {
        if time == Time::BeforeCall {
            return Err(Error::new(
                group.span(),
                "this is inside an `old(..)` already: remove the inner `old`",
            ));
        }
        let Ok(expression) = syn::parse2::<Expr>(group.stream()) else {
            return Err(Error::new(group.span(), "write one expression here, as in `old(self.len())`"));
        };
        let mut tokens = expression.to_token_stream();
        // A reference could not outlast the call, so the old value of a borrowed argument is a clone of it.
        let whole_argument = self.position_of(&tokens.to_string()).map(|position| &self.params[position]);
        if whole_argument.is_some_and(is_seen_by_reference) {
            tokens = quote_spanned!(group.span()=> Clone::clone(#tokens));
        }
        let term = self.term(tokens, Time::BeforeCall)?;
        let variable = Postcondition::old_variable(self.olds.len());
        self.olds.push(term);
        Ok(renamed(&variable.to_string(), group.span()))
    }

    /// The name that generated code has for the variable `name`.
    fn variable(&mut self, name: &Ident, time: Time, arguments: &mut Vec<usize>) -> Result<Ident> {
        let position = self.position_of(&name.to_string());
        if name == "result" {
            if position.is_some() {
                return Err(Error::new(
                    name.span(),
                    "in `ensures`, `result` is the result: rename the argument",
                ));
            }
            if time == Time::BeforeCall {
                return Err(Error::new(
                    name.span(),
                    "there is no `result` before the call: move it out of `old(..)`",
                ));
            }
            self.reads_result = true;
            return Ok(renamed(RESULT, name.span()));
        }
        let Some(position) = position else {
            if name == "self" {
                return Err(Error::new(
                    name.span(),
                    "this function takes no `self`: for a constructor, use `result`",
                ));
            }
            return Ok(name.clone());
        };
        check_visible(&self.params[position], name, time)?;
        arguments.push(position);
        Ok(if name == "self" { renamed(RECEIVER, name.span()) } else { name.clone() })
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        self.params.iter().position(|param| param.ident.as_ref().is_some_and(|own| own == name))
    }
}

fn is_seen_by_reference(param: &Param) -> bool {
    param.lent_operand().is_some() || matches!(param.input, Input::OutParameter { .. })
}

/// A variable of generated code, whose errors point at `place`.
fn renamed(name: &str, place: Span) -> Ident {
    Ident::new(name, Span::call_site().located_at(place))
}

/// Whether the name at `at` can be a variable, unlike those in `a.name`, `a::name`, `name::a` and `{ name: a }`.
fn is_variable(tokens: &[TokenTree], at: usize) -> bool {
    let is_pair = |first: &TokenTree, second: &TokenTree, mark: &str| {
        let is_joint = matches!(first, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        is_joint && is_token(first, mark) && is_token(second, mark)
    };
    let continues_a_name = match &tokens[..at] {
        [.., first, second] if is_pair(first, second, ".") => false,
        [.., first, second] if is_pair(first, second, ":") => true,
        [.., last] => is_token(last, "."),
        [] => false,
    };
    !continues_a_name && !tokens.get(at + 1).is_some_and(|next| is_token(next, ":"))
}

fn check_visible(param: &Param, name: &Ident, time: Time) -> Result<()> {
    let Input::Plain(argument) = &param.input else { return Ok(()) };
    let is_taken = |mode| matches!(mode, Mode::Move | Mode::Unique);
    let problem = match (argument, argument.sole_operand()) {
        (Argument::Operand { mode: Mode::Unique, .. }, _) => return Ok(()),
        (_, Some((_, mode))) if is_taken(mode) && time == Time::AfterCall => {
            format!("the call uses up `{name}`: read it inside `old(..)`")
        }
        (_, None) if argument.has_operand(&is_taken) => {
            format!(
                "`ensures` cannot read `{name}`, which holds abstract values that the call takes: leave it out"
            )
        }
        _ => return Ok(()),
    };
    Err(Error::new(name.span(), problem))
}
