//! How the size hints of iterators, and the stops of readers and writers, are drawn.

use crate::model::StopEvent;
use crate::search::rng::{Percent, Weighted};

/// The lower bound of a size hint leaves out some of the items.
pub const UNPROMISED: Percent = 12;

/// The upper bound of a size hint.
#[derive(Clone, Copy)]
pub enum UpperBound {
    Exact,
    /// Too high by one of [`SURPLUSES`].
    Surplus,
    Unbounded,
}

pub const UPPER_BOUND: Weighted<UpperBound> =
    Weighted::new(&[(UpperBound::Exact, 76), (UpperBound::Surplus, 12), (UpperBound::Unbounded, 12)]);
pub const SURPLUSES: [u16; 6] = [1, 1, 2, 3, 17, 1000];

/// How a reader or a writer behaves.
#[derive(Clone, Copy)]
pub enum Stream {
    /// It has no stops.
    Steady,
    /// It has a few, each of them one of [`STOP_EVENT`].
    Uneven,
    /// It has a stop after each of its first bytes.
    Trickle,
    /// It fails at its one stop.
    Failing,
}

pub const STREAM: Weighted<Stream> = {
    use Stream::*;
    Weighted::new(&[(Steady, 55), (Uneven, 25), (Trickle, 8), (Failing, 12)])
};
pub const STOP_EVENT: Weighted<StopEvent> =
    Weighted::new(&[(StopEvent::Split, 12), (StopEvent::Interrupted, 7), (StopEvent::Failed, 1)]);
/// How many stops an uneven stream has.
pub const STOP_COUNTS: [usize; 6] = [1, 1, 1, 2, 3, 5];
/// Nothing tells how much will be written, so the bytes before a writer's stop are mostly fewer than this.
pub const WRITTEN_SCALE: usize = 5;
