//! How the calls on a loan are drawn: a transaction, an entry or a view, from its making to its end.

use crate::search::rng::{Percent, Weighted};

/// How many calls a new loan gets before it is finished.
pub const USES: [usize; 10] = [0, 1, 1, 1, 2, 2, 3, 4, 6, 10];
/// The same for a loan that was made during the use of another.
pub const NESTED_USES: [usize; 6] = [0, 1, 1, 2, 3, 5];
/// Loans that are nested deeper than this get no calls of their own.
pub const DEEPEST_USE: usize = 4;
/// In a program that may have loops, a use is a loop.
pub const USE_IS_LOOP: Percent = 10;
/// A use of a shared loan is instead a call of any method, which may overlap with the loan, or end it.
pub const CALL_BESIDE_SHARED: Percent = 15;

/// What becomes of a loan after its uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// A method takes it by value. If there is none, it is dropped.
    Finish,
    Drop,
    /// It stays for later calls, until one needs its lender.
    Keep,
}

pub const EXCLUSIVE_ENDING: Weighted<Ending> =
    Weighted::new(&[(Ending::Finish, 80), (Ending::Drop, 15), (Ending::Keep, 5)]);
pub const SHARED_ENDING: Weighted<Ending> =
    Weighted::new(&[(Ending::Finish, 55), (Ending::Drop, 15), (Ending::Keep, 30)]);

/// After a loan has ended, a query with arguments looks at its issuer. Probes run the others anyway.
pub const QUERY_AFTER_LOAN: Percent = 50;
/// A call that needs a loan takes one that was kept, if there is any, and not a new one.
pub const USE_KEPT_LOAN: Percent = 60;
/// A call that is inserted during an exclusive loan takes that loan. Most others would end it.
pub const STAY_IN_LOAN: Percent = 85;
/// A loan that a loop has filled is finished before the loops that look at what went in.
pub const FINISH_AFTER_FILL: Percent = 75;
