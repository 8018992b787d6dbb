//! Programs as a proptest strategy.

use std::fmt;
use std::marker::PhantomData;

use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::Program;
use crate::program::Script;
use crate::program::Signature;
use crate::search::{Generator, STRATEGY_MAX_LENS, Shrinker};

/// A proptest strategy for programs over the signature whose expression type is `E`.
///
/// It draws as [`harness!`](crate::harness!) does, but with no loop over a few hundred iterations, and it shrinks
/// within proptest's budget. `any::<Program<E>>()` is the same. A seed that proptest saves stands for another
/// program once the trait or Mica changes, so keep [`Failure::to_test`](crate::Failure::to_test) instead.
///
/// ```
/// # #[mica_fuzz::signature]
/// # trait Counter { fn zero() -> Self; fn add(&mut self, n: u8); fn get(&self) -> u8; }
/// # impl Counter for u8 { fn zero() -> u8 { 0 } fn add(&mut self, n: u8) { *self = self.wrapping_add(n) } fn get(&self) -> u8 { *self } }
/// # impl Counter for u64 { fn zero() -> u64 { 0 } fn add(&mut self, n: u8) { *self += n as u64 } fn get(&self) -> u8 { *self as u8 } }
/// proptest::proptest!(|(program in mica_fuzz::programs::<CounterExpr>())| {
///     mica_fuzz::harness!(CounterExpr, u8, u64).evaluate(&program)?;
/// });
/// ```
pub fn programs<E: Signature>() -> impl Strategy<Value = Program<E>> + Clone + Send + Sync {
    Programs(PhantomData)
}

/// The strategy that [`programs`] returns.
pub struct Programs<E>(PhantomData<fn() -> E>);

impl<E> Clone for Programs<E> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

impl<E> fmt::Debug for Programs<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Programs")
    }
}

impl<E: Signature> Strategy for Programs<E> {
    type Tree = ProgramTree<E>;
    type Value = Program<E>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        // This avoids `runner.rng()`, whose methods are rand's and change between proptest's minor versions.
        let (size, seed) = any::<(u8, u64)>().new_tree(runner)?.current();
        let max_len = STRATEGY_MAX_LENS.of(usize::from(size));
        Ok(ProgramTree::new(Generator::new(E::table()).script(seed, max_len)))
    }
}

impl<E: Signature> proptest::arbitrary::Arbitrary for Program<E> {
    type Parameters = ();
    type Strategy = Programs<E>;

    fn arbitrary_with((): ()) -> Programs<E> {
        Programs(PhantomData)
    }
}

/// Offers proptest the shrinker's candidates one at a time.
pub struct ProgramTree<E> {
    current: Program<E>,
    /// The smallest program that is known to fail.
    failing: Program<E>,
    /// The candidates not yet offered, last first.
    untried: Vec<Script>,
    /// The position of the last candidate in its list. Those before it mostly still pass, so they go last next time.
    position: usize,
    /// Whether every candidate has passed, so that `failing` is as small as it gets.
    is_minimal: bool,
}

impl<E: Signature> ProgramTree<E> {
    fn new(script: Script) -> Self {
        let program = Program::new(script);
        Self {
            current: program.clone(),
            failing: program,
            untried: Vec::new(),
            position: 0,
            is_minimal: false,
        }
    }
}

impl<E: Signature> ValueTree for ProgramTree<E> {
    type Value = Program<E>;

    fn current(&self) -> Program<E> {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        if self.is_minimal {
            return false;
        }
        self.failing = self.current.clone();
        self.untried = Shrinker::candidates(E::table(), &self.failing.script);
        self.position = (self.position / 2).min(self.untried.len());
        self.untried.rotate_left(self.position);
        self.untried.reverse();
        match self.untried.pop() {
            Some(next) => self.current = Program::new(next),
            None => self.is_minimal = true,
        }
        !self.is_minimal
    }

    /// Going back to the failing program is a change, and must be reported as one: on `false` a filter panics,
    /// and the runner stops before it has shrunk the rest of a tuple.
    fn complicate(&mut self) -> bool {
        if self.is_minimal {
            return false;
        }
        self.position += 1;
        let next = self.untried.pop().map(Program::new);
        self.is_minimal = next.is_none();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        true
    }
}
