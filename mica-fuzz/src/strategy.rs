//! Programs as a proptest strategy.

use std::fmt;
use std::marker::PhantomData;

use proptest::prelude::Rng as _;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::Program;
use crate::program::Script;
use crate::search::{Generator, Reduction, SMALL};
use crate::signature::Signature;

/// A proptest strategy for programs over the signature whose expression type is `E`.
///
/// It draws as [`harness!`](crate::harness!) does, but with no loop over a few hundred turns, and it shrinks
/// within proptest's budget. `any::<Program<E>>()` is the same.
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
pub fn programs<E: Signature>() -> Programs<E> {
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
        let reach = match runner.rng().next_u32() % 32 {
            0 => 300,
            1..4 => 70,
            _ => SMALL,
        };
        Ok(ProgramTree::new(Generator::new(E::table()).script(runner.rng().next_u64(), reach)))
    }
}

impl<E: Signature> proptest::arbitrary::Arbitrary for Program<E> {
    type Parameters = ();
    type Strategy = Programs<E>;

    fn arbitrary_with((): ()) -> Programs<E> {
        programs()
    }
}

/// Offers proptest the shrinker's candidates one at a time.
pub struct ProgramTree<E> {
    current: Program<E>,
    /// The smallest program that is known to fail.
    failing: Program<E>,
    /// The candidates not yet offered, last first.
    untried: Vec<Script>,
    /// How far down the list the last one was. Those before it mostly pass still, so they go last next time.
    position: usize,
}

impl<E: Signature> ProgramTree<E> {
    fn new(script: Script) -> Self {
        let program = Program::new(script);
        Self { current: program.clone(), failing: program, untried: Vec::new(), position: 0 }
    }

    fn offer_next(&mut self) -> bool {
        let next = self.untried.pop().map(Program::new);
        let offered = next.is_some();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        offered
    }
}

impl<E: Signature> ValueTree for ProgramTree<E> {
    type Value = Program<E>;

    fn current(&self) -> Program<E> {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        self.untried = Reduction::candidates(E::table(), &self.failing.script);
        self.position = (self.position / 2).min(self.untried.len());
        self.untried.rotate_left(self.position);
        self.untried.reverse();
        self.offer_next()
    }

    fn complicate(&mut self) -> bool {
        self.position += 1;
        self.offer_next()
    }
}
