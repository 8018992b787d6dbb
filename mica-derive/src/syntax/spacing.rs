//! Writes an expression's tokens with the spaces that people put between them.
//!
//! Unlike [`super::source`], this leaves literals as they are, and tells `a * b` from `*b`.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Expr;

/// The operators of several characters, longest first.
const OPERATORS: [&str; 22] = [
    "..=", "<<=", ">>=", "::", "..", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "+=", "-=",
    "*=", "/=", "%=", "^=", "|=",
];
/// The keywords that an operand follows, as it follows an operator.
const KEYWORDS: [&str; 12] =
    ["as", "else", "for", "if", "in", "let", "match", "move", "mut", "return", "unsafe", "while"];

/// The tokens as words, operators, brackets and single spaces. Joined, they are the source.
pub fn words(tokens: TokenStream) -> Vec<String> {
    let mut writer = Writer::default();
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut rest = &tokens[..];
    while let Some(token) = rest.first() {
        let mut length = 1;
        match token {
            TokenTree::Group(group) => writer.group(group),
            TokenTree::Punct(_) => {
                let operator = writer.operator_at(rest);
                length = operator.len();
                writer.operator(&operator);
            }
            TokenTree::Ident(_) | TokenTree::Literal(_) => writer.word(&token.to_string()),
        }
        rest = &rest[length..];
    }
    writer.words
}

/// Whether a space may stand on one side of a word.
#[derive(Clone, Copy, Default, PartialEq)]
enum Gap {
    #[default]
    Tight,
    Spaced,
}

#[derive(Default)]
struct Writer {
    words: Vec<String>,
    /// What the last word allows after itself.
    gap: Gap,
    /// Whether the last word ended an operand, so that a `*`, say, now multiplies.
    follows_operand: bool,
    in_closure_parameters: bool,
    /// How many lists of generic arguments are open.
    open_generics: usize,
}

impl Writer {
    fn push(&mut self, before: Gap, word: &str, after: Gap) {
        // In `1. ..2.`, the space keeps the dots apart.
        let joins_dots = word.starts_with('.') && self.words.last().is_some_and(|last| last.ends_with('.'));
        if (self.gap == Gap::Spaced && before == Gap::Spaced) || joins_dots {
            self.words.push(" ".to_owned());
        }
        self.words.push(word.to_owned());
        self.gap = after;
    }

    fn word(&mut self, word: &str) {
        self.push(Gap::Spaced, if word == "$crate" { "crate" } else { word }, Gap::Spaced);
        self.follows_operand = !KEYWORDS.contains(&word);
    }

    /// No space stands between an operand and what extends it, such as the arguments of a call.
    fn gap_before_suffix(&self) -> Gap {
        if self.follows_operand { Gap::Tight } else { Gap::Spaced }
    }

    fn group(&mut self, group: &Group) {
        let (before, open, close) = match group.delimiter() {
            Delimiter::Parenthesis => (self.gap_before_suffix(), "(", ")"),
            Delimiter::Bracket => (self.gap_before_suffix(), "[", "]"),
            Delimiter::Brace => (Gap::Spaced, "{ ", " }"),
            Delimiter::None if needs_parentheses(group) => (Gap::Spaced, "(", ")"),
            Delimiter::None => (Gap::Spaced, "", ""),
        };
        self.push(before, open, Gap::Tight);
        self.words.extend(words(group.stream()));
        self.push(Gap::Tight, close, Gap::Spaced);
        self.follows_operand = true;
    }

    /// The operator that `tokens` begin with.
    fn operator_at(&self, tokens: &[TokenTree]) -> String {
        let mut marks = String::new();
        for token in tokens {
            let TokenTree::Punct(mark) = token else { break };
            marks.push(mark.as_char());
            if mark.spacing() == Spacing::Alone {
                break;
            }
        }
        let is_angle_bracket = self.open_generics > 0 && marks.starts_with(['<', '>']);
        match OPERATORS.iter().find(|operator| marks.starts_with(**operator)) {
            Some(operator) if !is_angle_bracket => (*operator).to_owned(),
            _ => marks[..1].to_owned(),
        }
    }

    fn operator(&mut self, operator: &str) {
        use Gap::{Spaced, Tight};
        let is_prefix = !self.follows_operand;
        let mut ends_operand = false;
        let (before, after) = match operator {
            "," | ";" | ":" => (Tight, Spaced),
            "." | "::" | ".." | "..=" => (self.gap_before_suffix(), Tight),
            // After a name, a `!` calls a macro.
            "!" => (self.gap_before_suffix(), Tight),
            "'" => (Spaced, Tight),
            "&" | "&&" | "*" | "-" if is_prefix => (Spaced, Tight),
            "?" => {
                ends_operand = true;
                (Tight, Spaced)
            }
            "|" if self.in_closure_parameters => {
                self.in_closure_parameters = false;
                (Tight, Spaced)
            }
            "|" if is_prefix => {
                self.in_closure_parameters = true;
                (Spaced, Tight)
            }
            "<" if is_prefix || self.open_generics > 0 => {
                self.open_generics += 1;
                (self.gap_before_suffix(), Tight)
            }
            ">" if self.open_generics > 0 => {
                self.open_generics -= 1;
                ends_operand = true;
                (Tight, Spaced)
            }
            _ => (Spaced, Spaced),
        };
        self.push(before, operator, after);
        self.follows_operand = ends_operand;
    }
}

/// A macro hands on an expression in invisible brackets, which must be shown if it has an operator.
fn needs_parentheses(group: &Group) -> bool {
    let expression = syn::parse2(group.stream());
    matches!(
        expression,
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Unary(_) | Expr::Closure(_))
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn source_comes_back_as_it_was_written() {
        for source in [
            "self.len() == old(self.len()) + 1",
            "!self.is_empty() && *result * 2 >= -1 - x",
            "self.iter().all(|&x| x < key || keep(&mut (x | 1)))",
            "result.iter().collect::<Vec<Vec<_>>>() != <S as T>::all(&a[..2], 1. ..=2.)",
            "matches!(result, Some(\"a , b :: <\") | None) || if a { b()? } else { c::<&'static str>() }",
        ] {
            assert_eq!(super::words(source.parse().unwrap()).concat(), source);
        }
    }
}
