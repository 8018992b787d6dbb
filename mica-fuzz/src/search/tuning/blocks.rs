//! How the life of a handle is drawn, how it is repeated as a block, and how lists of handles are gone over.

use std::ops::RangeInclusive;

use crate::search::rng::{Percent, Weighted};

/// What a loop is, where the signature has handles.
#[derive(Clone, Copy)]
pub enum LoopKind {
    /// One or two calls, as in a signature without handles.
    Plain,
    /// A block that makes a handle, uses it and finishes it.
    Unit,
    /// A block that keeps its handles, and others that go over them.
    List,
    /// A block that goes over a list which the program already has.
    Pass,
}

pub const LOOP_KIND: Weighted<LoopKind> =
    Weighted::new(&[(LoopKind::Plain, 3), (LoopKind::Unit, 3), (LoopKind::List, 3), (LoopKind::Pass, 1)]);

/// An ordinary step is the whole life of a handle. A program keeps one of these throughout.
pub const LONE_UNIT: [Percent; 4] = [0, 0, 10, 40];
/// A repeated unit may have more than a medium number of iterations. A commit may well take a millisecond.
pub const LONG_BLOCK: Percent = 35;
/// Before a unit, the newest handles of its type are finished, since many types allow only one at a time.
pub const FINISH_OPEN_HANDLES: Percent = 70;
pub const MOST_FINISHED_FIRST: usize = 3;

/// The first use of a handle changes something.
pub const FIRST_USE_CHANGES: Percent = 75;
/// A handle is finished with no use.
pub const NO_USE: Percent = 15;
pub const MOST_USES: usize = 4;
/// A handle that a use returns, such as a table of a transaction, has uses of its own.
pub const INNER_UNIT: Percent = 85;
pub const MOST_NESTED_UNITS: usize = 3;
/// A handle is given to a method that uses it up, where there is one. Otherwise it is dropped.
pub const FINISH: Percent = 85;
/// A block holds a second unit, as one that reads what the first has written.
pub const SECOND_UNIT: Percent = 20;
/// A call in a block has the keys of an earlier call.
pub const SAME_KEYS: Percent = 70;
/// A block that has changed a value is followed by one that goes over the same keys.
pub const READ_BACK: Percent = 40;

/// A handle is used once before it goes to its list.
pub const USE_BEFORE_LISTING: Percent = 15;
/// How many blocks go over a new list.
pub const PASSES: RangeInclusive<usize> = 1..=4;
/// A pass changes something.
pub const PASS_CHANGES: Percent = 60;
/// A pass keeps the handles that it makes, such as the edges between the nodes that it goes over.
pub const PASS_IS_LISTED: Percent = 60;
/// After a pass, more handles are made, which may take the places of those that are gone.
pub const REFILL: Percent = 20;
/// How many single calls take a handle from a list after its passes.
pub const CALLS_ON_ELEMENTS: RangeInclusive<usize> = 0..=3;

/// A way through a list.
#[derive(Clone, Copy)]
pub enum Walk {
    /// From the front, to one handle in so many.
    Forward(u8),
    /// From the back, to one handle in so many.
    Backward(u8),
    /// Round and round, by one of [`SCATTER_STEPS`].
    Scattered,
    /// To each handle's successor.
    Next,
    /// Always to the first handle.
    First,
}

/// The way of the first operand that a call takes from a list.
pub const WALK: Weighted<Walk> = {
    use Walk::*;
    Weighted::new(&[
        (Forward(1), 6),
        (Backward(1), 4),
        (Forward(2), 4),
        (Forward(3), 1),
        (Backward(2), 1),
        (Scattered, 4),
    ])
};
/// The way of a later one. In a graph, these give a ring, a star, a pairing and a tangle.
pub const LATER_WALK: Weighted<Walk> = {
    use Walk::*;
    Weighted::new(&[(Next, 3), (First, 2), (Backward(1), 1), (Scattered, 4)])
};
/// These are primes, so that a walk meets every handle of nearly any list.
pub const SCATTER_STEPS: [u8; 6] = [3, 5, 7, 11, 37, 101];
/// A scattered walk that leaves the handles in their list goes round it up to this many times.
pub const MOST_ROUNDS: usize = 3;
/// A pass stops somewhere before the end of its walk.
pub const STOPS_EARLY: Percent = 25;

/// How coverage mode changes the blocks of a script, in place of adding a loop.
#[derive(Clone, Copy)]
pub enum BlockMutation {
    /// Makes a block of a run of steps.
    Repeat,
    /// Adds a call to a block.
    AddCall,
    /// Takes another way through a list.
    RedrawElement,
}

/// A mutation that would add a loop changes the blocks instead, where the signature has handles.
pub const MUTATE_BLOCKS: Percent = 50;
pub const BLOCK_MUTATION: Weighted<BlockMutation> = {
    use BlockMutation::*;
    Weighted::new(&[(Repeat, 2), (AddCall, 2), (RedrawElement, 1)])
};
/// How many steps such a block has at most.
pub const REPEATED_STEPS: RangeInclusive<usize> = 2..=8;
/// It has at most this many iterations. A later mutation can add more.
pub const MOST_REPEATS: usize = 70;

/// The shrinker looks for repeated runs of up to this many steps, to make a block of.
pub const MOST_ROLLED_STEPS: usize = 6;
