use std::collections::BTreeSet;
use std::rc::Rc;

use self::Term::{Alt, Concat, Empty, Literal, Star, Void};
use super::Regex;

/// A syntax tree, matched by taking its derivative with respect to each letter in turn.
pub struct Expression {
    term: Rc<Term>,
    /// Its operators and operands as it was written. Were `a**` to count as `a*`, a loop of `star` would
    /// pass every bound, and a buggy automaton could grow without end.
    size: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Void,
    Empty,
    Literal(char),
    /// A flat set of two or more. Without that, derivatives would grow with the length of the text.
    Alt(BTreeSet<Rc<Term>>),
    Concat(Rc<Term>, Rc<Term>),
    Star(Rc<Term>),
}

fn alt(choices: impl IntoIterator<Item = Rc<Term>>) -> Rc<Term> {
    let mut flat = BTreeSet::new();
    for choice in choices {
        match &*choice {
            Void => {}
            Alt(inner) => flat.extend(inner.iter().cloned()),
            _ => flat.extend([choice]),
        }
    }
    if flat.len() > 1 { Rc::new(Alt(flat)) } else { flat.pop_first().unwrap_or_else(|| Rc::new(Void)) }
}

fn concat(first: &Rc<Term>, second: &Rc<Term>) -> Rc<Term> {
    match (&**first, &**second) {
        (Void, _) | (_, Empty) => first.clone(),
        (_, Void) | (Empty, _) => second.clone(),
        _ => Rc::new(Concat(first.clone(), second.clone())),
    }
}

fn star(inner: &Rc<Term>) -> Rc<Term> {
    match **inner {
        Void | Empty => Rc::new(Empty),
        Star(_) => inner.clone(),
        _ => Rc::new(Star(inner.clone())),
    }
}

/// Whether `term` matches the empty string.
fn nullable(term: &Rc<Term>) -> bool {
    match &**term {
        Void | Literal(_) => false,
        Empty | Star(_) => true,
        Alt(choices) => choices.iter().any(nullable),
        Concat(first, second) => nullable(first) && nullable(second),
    }
}

/// What may follow `letter` in a match of `term`.
fn derivative(term: &Rc<Term>, letter: char) -> Rc<Term> {
    match &**term {
        Literal(own) if *own == letter => Rc::new(Empty),
        Void | Empty | Literal(_) => Rc::new(Void),
        Alt(choices) => alt(choices.iter().map(|choice| derivative(choice, letter))),
        Concat(first, second) => {
            let within = concat(&derivative(first, letter), second);
            if nullable(first) { alt([within, derivative(second, letter)]) } else { within }
        }
        Star(inner) => concat(&derivative(inner, letter), term),
    }
}

impl Regex for Expression {
    fn void() -> Self {
        Self { term: Rc::new(Void), size: 1 }
    }

    fn empty() -> Self {
        Self { term: Rc::new(Empty), size: 1 }
    }

    fn literal(letter: char) -> Self {
        Self { term: Rc::new(Literal(letter)), size: 1 }
    }

    fn alt(&self, other: &Self) -> Self {
        Self { term: alt([self.term.clone(), other.term.clone()]), size: self.size + 1 + other.size }
    }

    fn concat(&self, other: &Self) -> Self {
        Self { term: concat(&self.term, &other.term), size: self.size + 1 + other.size }
    }

    fn star(&self) -> Self {
        Self { term: star(&self.term), size: self.size + 1 }
    }

    fn matches(&self, text: &str) -> bool {
        let step = |rest, letter| Some(derivative(&rest, letter)).filter(|rest| **rest != Void);
        text.chars().try_fold(self.term.clone(), step).is_some_and(|rest| nullable(&rest))
    }

    fn accepts_empty(&self) -> bool {
        nullable(&self.term)
    }

    fn size(&self) -> usize {
        self.size
    }
}
