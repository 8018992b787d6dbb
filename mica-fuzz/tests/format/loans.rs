//! A signature with loans and a guard. Nothing here may change, since `golden/v2/loans/` is stored against it.

use std::ops::DerefMut;

use mica_fuzz::Program;

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Loans: Sized {
    type Txn<'a>
    where
        Self: 'a;
    fn new() -> Self;
    fn begin(&mut self) -> Self::Txn<'_>;
    fn put(txn: &mut Self::Txn<'_>, key: u8);
    fn lock(&mut self, key: u8) -> impl DerefMut<Target = u8>;
}

mod read_only {
    /// The same method as a release saw it that did not write through guards.
    #[mica_fuzz::signature]
    #[allow(dead_code)]
    pub trait Loans: Sized {
        fn new() -> Self;
        fn lock(&mut self, key: u8) -> impl std::ops::Deref<Target = u8>;
    }
}

#[test]
fn a_guard_that_is_not_written_through_is_stored_as_it_always_was() {
    use read_only::LoansExpr::{Lock, New};
    let stored = Program::from(Lock(Box::new(New), 7)).to_bytes();
    let program = Program::<LoansExpr>::from_bytes(&stored);
    assert_eq!((program.calls(), program.to_bytes()), (2, stored));
}
