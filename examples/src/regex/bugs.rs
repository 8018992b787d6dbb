//! Planted bugs in the DFA.

use self::Bug::*;
use super::dfa::{Nfa, State};
use super::{Dfa, Regex};

crate::planted::bugs! {
    /// `star` makes the old start accepting, rather than add a new one.
    StarReusesStart,
    /// `alt` jumps from the first start to the second, rather than add a new one.
    AltReusesStart,
    /// `concat` leaves the first automaton's accepting states accepting.
    ConcatAcceptsEarly,
    /// Minimizing stops after three rounds, rather than when nothing changes.
    ThreeRounds,
    /// Minimizing compares where edges lead, but not their letters.
    UnlabelledEdges,
    /// `matches` stops at a letter with no edge, and accepts if it had matched so far.
    PrefixMatch,
}

/// The DFA, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy(Dfa);

/// The letter of each edge of `state`, and the class that the edge leads to.
fn edge_keys(state: &State, classes: &[usize]) -> Vec<(Option<char>, usize)> {
    let mut keys = Vec::new();
    for (&letter, &to) in &state.edges {
        let label = if has(UnlabelledEdges) { None } else { Some(letter) };
        keys.push((label, classes[to]));
    }
    keys
}

fn finish(nfa: &Nfa) -> Buggy {
    let dfa = nfa.determinize();
    let mut classes = vec![0; dfa.size()];
    let rounds = if has(ThreeRounds) { 3 } else { usize::MAX };
    for _ in 0..rounds {
        let finer = dfa.classes(|state| (state.accepting, edge_keys(state, &classes)));
        if finer == classes {
            break;
        }
        classes = finer;
    }
    Buggy(dfa.merged(&classes))
}

impl Regex for Buggy {
    fn void() -> Self {
        Self(Dfa::void())
    }

    fn empty() -> Self {
        Self(Dfa::empty())
    }

    fn literal(letter: char) -> Self {
        Self(Dfa::literal(letter))
    }

    fn alt(&self, other: &Self) -> Self {
        if !has(AltReusesStart) {
            return finish(&Nfa::alt(&self.0, &other.0));
        }
        let mut nfa = Nfa::default();
        nfa.jumps = vec![(nfa.include(&self.0), nfa.include(&other.0))];
        finish(&nfa)
    }

    fn concat(&self, other: &Self) -> Self {
        if [self, other].iter().any(|side| side.0.0.iter().all(|state| !state.accepting)) {
            return Self::void();
        }
        let mut nfa = Nfa::concat(&self.0, &other.0);
        if has(ConcatAcceptsEarly) {
            for &(from, _) in &nfa.jumps {
                nfa.states[from].accepting = true;
            }
        }
        finish(&nfa)
    }

    fn star(&self) -> Self {
        if !has(StarReusesStart) {
            return finish(&Nfa::star(&self.0));
        }
        let mut nfa = Nfa::default();
        let start = nfa.include(&self.0);
        nfa.continue_at(start);
        nfa.states[start].accepting = true;
        finish(&nfa)
    }

    fn matches(&self, text: &str) -> bool {
        if !has(PrefixMatch) {
            return self.0.matches(text);
        }
        let mut state = &self.0.0[0];
        for letter in text.chars() {
            let Some(&to) = state.edges.get(&letter) else { break };
            state = &self.0.0[to];
        }
        state.accepting
    }

    fn accepts_empty(&self) -> bool {
        self.0.accepts_empty()
    }

    fn size(&self) -> usize {
        self.0.size()
    }
}
