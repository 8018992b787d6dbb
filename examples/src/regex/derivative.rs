use std::collections::BTreeSet;
use std::rc::Rc;

use self::Term::{Alt, Concat, Empty, Literal, Star, Void};
use super::Regex;

/// A syntax tree, matched by taking its derivative with respect to each letter in turn.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expression(Rc<Term>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Void,
    Empty,
    Literal(char),
    /// A flat set of two or more. Without that, derivatives would grow with the length of the text.
    Alt(BTreeSet<Expression>),
    Concat(Expression, Expression),
    Star(Expression),
}

impl Expression {
    fn any_of(choices: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = BTreeSet::new();
        for choice in choices {
            match &*choice.0 {
                Void => {}
                Alt(inner) => flat.extend(inner.iter().cloned()),
                _ => flat.extend([choice]),
            }
        }
        if flat.len() > 1 { Self(Rc::new(Alt(flat))) } else { flat.pop_first().unwrap_or_else(Self::void) }
    }

    /// What may follow `letter` in a match.
    fn derivative(&self, letter: char) -> Self {
        match &*self.0 {
            Literal(own) if *own == letter => Self::empty(),
            Void | Empty | Literal(_) => Self::void(),
            Alt(choices) => Self::any_of(choices.iter().map(|choice| choice.derivative(letter))),
            Concat(first, second) => {
                let within = first.derivative(letter).concat(second);
                if first.accepts_empty() { within.alt(&second.derivative(letter)) } else { within }
            }
            Star(inner) => inner.derivative(letter).concat(self),
        }
    }
}

impl Regex for Expression {
    fn void() -> Self {
        Self(Rc::new(Void))
    }

    fn empty() -> Self {
        Self(Rc::new(Empty))
    }

    fn literal(letter: char) -> Self {
        Self(Rc::new(Literal(letter)))
    }

    fn alt(&self, other: &Self) -> Self {
        Self::any_of([self.clone(), other.clone()])
    }

    fn concat(&self, other: &Self) -> Self {
        match (&*self.0, &*other.0) {
            (Void, _) | (_, Empty) => self.clone(),
            (_, Void) | (Empty, _) => other.clone(),
            _ => Self(Rc::new(Concat(self.clone(), other.clone()))),
        }
    }

    fn star(&self) -> Self {
        match &*self.0 {
            Void | Empty => Self::empty(),
            Star(_) => self.clone(),
            _ => Self(Rc::new(Star(self.clone()))),
        }
    }

    fn matches(&self, text: &str) -> bool {
        let step = |rest: Self, letter| Some(rest.derivative(letter)).filter(|rest| *rest.0 != Void);
        text.chars().try_fold(self.clone(), step).is_some_and(|rest| rest.accepts_empty())
    }

    fn accepts_empty(&self) -> bool {
        match &*self.0 {
            Void | Literal(_) => false,
            Empty | Star(_) => true,
            Alt(choices) => choices.iter().any(Self::accepts_empty),
            Concat(first, second) => first.accepts_empty() && second.accepts_empty(),
        }
    }

    fn size(&self) -> usize {
        1 + match &*self.0 {
            Void | Empty | Literal(_) => 0,
            Alt(choices) => choices.iter().map(Self::size).sum(),
            Concat(first, second) => first.size() + second.size(),
            Star(inner) => inner.size(),
        }
    }
}
