//! A type that does nothing, so that nearly every edge that a program takes is Mica's own.
#![no_main]

#[mica_fuzz::signature]
trait Inert {
    fn new() -> Self;
    fn touch(&mut self);
    fn join(&self, other: &Self) -> Self;
    fn absorb(&mut self, other: Self);
    fn is_set(&self) -> bool;
}

struct Nothing;

impl Inert for Nothing {
    fn new() -> Self {
        Self
    }
    fn touch(&mut self) {}
    fn join(&self, _: &Self) -> Self {
        Self
    }
    fn absorb(&mut self, _: Self) {}
    fn is_set(&self) -> bool {
        false
    }
}

mica_fuzz::fuzz_target!(InertExpr, Nothing, Nothing);
