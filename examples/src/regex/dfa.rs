use std::collections::{BTreeMap, BTreeSet};

use super::Regex;

/// A deterministic automaton that starts in state 0. A letter with no edge rejects the text.
pub struct Dfa(pub(super) Vec<State>);

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub accepting: bool,
    pub edges: BTreeMap<char, usize>,
}

impl State {
    pub fn renumbered(&self, number: impl Fn(usize) -> usize) -> Self {
        Self { edges: self.edges.iter().map(|(&letter, &to)| (letter, number(to))).collect(), ..*self }
    }
}

/// Automata side by side, with jumps between their states that read no letter. It starts in state 0.
#[derive(Default)]
pub(super) struct Nfa {
    pub states: Vec<State>,
    pub jumps: Vec<(usize, usize)>,
}

impl Nfa {
    /// Adds the states of `dfa`, and returns its start.
    pub fn include(&mut self, dfa: &Dfa) -> usize {
        let start = self.states.len();
        self.states.extend(dfa.0.iter().map(|state| state.renumbered(|to| start + to)));
        start
    }

    /// Makes each accepting state jump to `to` instead.
    pub fn continue_at(&mut self, to: usize) {
        for (from, state) in self.states.iter_mut().enumerate() {
            if std::mem::take(&mut state.accepting) {
                self.jumps.push((from, to));
            }
        }
    }

    pub fn alt(first: &Dfa, second: &Dfa) -> Self {
        let mut nfa = Self::default();
        let start = nfa.include(&Dfa::void());
        nfa.jumps = vec![(start, nfa.include(first)), (start, nfa.include(second))];
        nfa
    }

    pub fn concat(first: &Dfa, second: &Dfa) -> Self {
        let mut nfa = Self::default();
        nfa.include(first);
        nfa.continue_at(nfa.states.len());
        nfa.include(second);
        nfa
    }

    pub fn star(inner: &Dfa) -> Self {
        let mut nfa = Self::default();
        let start = nfa.include(&Dfa::void());
        nfa.jumps = vec![(start, nfa.include(inner))];
        nfa.continue_at(start);
        nfa.states[start].accepting = true;
        nfa
    }

    /// The states that jumps lead to from `pending`, and those themselves.
    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(self.jumps.iter().filter(|jump| jump.0 == state).map(|jump| jump.1));
            }
        }
        reached
    }

    /// The subset construction.
    pub fn determinize(&self) -> Dfa {
        let mut subsets = vec![self.closure(vec![0])];
        let mut numbers = BTreeMap::from([(subsets[0].clone(), 0)]);
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let mut state = State::default();
            let mut targets = BTreeMap::<char, Vec<usize>>::new();
            for member in subset.iter().map(|&member| &self.states[member]) {
                state.accepting |= member.accepting;
                for (&letter, &to) in &member.edges {
                    targets.entry(letter).or_default().push(to);
                }
            }
            for (letter, to) in targets {
                let number = numbers.entry(self.closure(to)).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                });
                state.edges.insert(letter, *number);
            }
            states.push(state);
        }
        Dfa(states)
    }
}

impl Dfa {
    /// The class of each state, where those with equal keys share one. Classes count up from state 0's.
    pub(super) fn classes<K: Ord>(&self, key: impl Fn(&State) -> K) -> Vec<usize> {
        let mut numbers = BTreeMap::new();
        let class = |state| {
            let fresh = numbers.len();
            *numbers.entry(key(state)).or_insert(fresh)
        };
        self.0.iter().map(class).collect()
    }

    /// The automaton with one state for each class.
    pub(super) fn merged(&self, classes: &[usize]) -> Self {
        let mut states = Vec::new();
        for (state, &class) in self.0.iter().zip(classes) {
            if class == states.len() {
                states.push(state.renumbered(|to| classes[to]));
            }
        }
        Self(states)
    }

    /// Moore's algorithm: splits classes until the states in each one behave alike.
    fn minimize(&self) -> Self {
        let mut classes = vec![0; self.0.len()];
        loop {
            let finer = self.classes(|state| state.renumbered(|to| classes[to]));
            if finer == classes {
                return self.merged(&classes);
            }
            classes = finer;
        }
    }
}

impl Regex for Dfa {
    fn void() -> Self {
        Self(vec![State::default()])
    }

    fn empty() -> Self {
        Self(vec![State { accepting: true, ..State::default() }])
    }

    fn literal(letter: char) -> Self {
        let start = State { accepting: false, edges: [(letter, 1)].into() };
        Self(vec![start, State { accepting: true, ..State::default() }])
    }

    fn alt(&self, other: &Self) -> Self {
        Nfa::alt(self, other).determinize().minimize()
    }

    fn concat(&self, other: &Self) -> Self {
        // Otherwise states that lead nowhere would pile up.
        if [self, other].iter().any(|dfa| dfa.0.iter().all(|state| !state.accepting)) {
            return Self::void();
        }
        Nfa::concat(self, other).determinize().minimize()
    }

    fn star(&self) -> Self {
        Nfa::star(self).determinize().minimize()
    }

    fn matches(&self, text: &str) -> bool {
        let step = |state: usize, letter| self.0[state].edges.get(&letter).copied();
        text.chars().try_fold(0, step).is_some_and(|state| self.0[state].accepting)
    }

    fn accepts_empty(&self) -> bool {
        self.0[0].accepting
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}
