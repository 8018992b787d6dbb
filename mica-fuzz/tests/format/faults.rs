//! A signature with tracked elements. Nothing here may change, since `golden/v2/faults/` is stored against it.

use mica_fuzz::{Tracked, TrackedUnit};

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Faults: Sized {
    fn new() -> Self;
    fn push(&mut self, value: Tracked);
    fn add(&mut self, units: impl ExactSizeIterator<Item = TrackedUnit>);
    fn drain(&mut self) -> impl Iterator<Item = Tracked>;
}
