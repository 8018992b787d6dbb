//! The check of two types, as a test sees it.

use std::fmt;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{Duration, Instant};

use super::Program;
use crate::config::{self, ProcessRole};
use crate::engine::{libfuzzer, proptest};
use crate::exec::Equalities;
use crate::glue::machine::Dispatch;
use crate::print::{Context, Failure, Origin};
use crate::process::worker;
use crate::program::{Script, Signature};
use crate::search::byte_strings::takes_byte_string;
use crate::session::{Options, Provenance, Session, Stats, Subject, saved};

/// Checks that two types behave the same, or that one never panics. It makes a [`Harness`].
///
/// The arguments are the expression type of a [`signature`](macro@crate::signature), the reference type, and
/// the candidate. With no candidate, any panic, broken invariant or broken postcondition is a failure.
///
/// ```
/// #[mica_fuzz::signature]
/// trait Counter {
///     fn zero() -> Self;
///     fn add(&mut self, amount: u8);
///     fn get(&self) -> u64;
/// }
/// # impl Counter for u64 { fn zero() -> u64 { 0 } fn add(&mut self, n: u8) { *self += n as u64 } fn get(&self) -> u64 { *self } }
/// # impl Counter for u32 { fn zero() -> u32 { 0 } fn add(&mut self, n: u8) { *self += n as u32 } fn get(&self) -> u64 { *self as u64 } }
/// # impl Counter for u8 { fn zero() -> u8 { 0 } fn add(&mut self, n: u8) { *self = self.wrapping_add(n) } fn get(&self) -> u64 { *self as u64 } }
///
/// mica_fuzz::harness!(CounterExpr, u64, u32).check();
///
/// let failure = mica_fuzz::harness!(CounterExpr, u64, u8).seed(1).run().unwrap_err();
/// assert_eq!(failure.calls(), 4); // zero, add, add, get
/// ```
#[macro_export]
macro_rules! harness {
    ($expr:ty, $only:ty $(,)?) => {
        $crate::__harness!(false, $expr, $only, $only)
    };
    ($expr:ty, $reference:ty, $candidate:ty $(,)?) => {
        $crate::__harness!(true, $expr, $reference, $candidate)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __harness {
    ($paired:literal, $expr:ty, $reference:ty, $candidate:ty) => {
        $crate::__private::harness::<$expr, $reference, $candidate>(
            $paired,
            $crate::__private::Origin {
                module: ::core::module_path!(),
                file: ::core::file!(),
                line: ::core::line!(),
                package_dir: ::core::option_env!("CARGO_MANIFEST_DIR"),
                binary: ::core::option_env!("CARGO_BIN_NAME"),
                aborts_on_panic: ::core::cfg!(panic = "abort"),
                expr: ::core::stringify!($expr),
                written: [::core::stringify!($reference), ::core::stringify!($candidate)],
                full: [::core::any::type_name::<$reference>(), ::core::any::type_name::<$candidate>()],
                outline: $crate::__private::__outline!($crate $expr $reference $candidate),
            },
            $crate::__equalities!($expr, $reference, $candidate; 1 2 3 4 5 6 7 8 9 10 11),
        )
    };
}

/// A function that gives the `==` of both sides for each position that an associated type can have.
#[doc(hidden)]
#[macro_export]
macro_rules! __equalities {
    ($expr:ty, $reference:ty, $candidate:ty; $($kind:literal)*) => {
        || [$((
            $crate::__private::AskEquality::<$expr, $reference, $kind>($crate::__private::PhantomData).equality(),
            $crate::__private::AskEquality::<$expr, $candidate, $kind>($crate::__private::PhantomData).equality(),
        )),*]
    };
}

/// What [`harness!`](crate::harness!) expands to.
pub fn harness<E: Dispatch<Reference, Candidate>, Reference, Candidate>(
    paired: bool,
    origin: Origin,
    equalities: fn() -> Equalities,
) -> Harness<E> {
    let context = Context { table: E::table(), origin, paired };
    Harness {
        subject: Subject { context, machine: E::machine, equalities, options: Options::default() },
        signature: PhantomData,
    }
}

/// A check of two types against each other, made by [`harness!`](crate::harness!).
#[must_use = "a harness does nothing until `check`, `run` or `replay` is called"]
pub struct Harness<E> {
    pub(crate) subject: Subject,
    signature: PhantomData<fn() -> E>,
}

impl<E: Signature> Harness<E> {
    /// Sets how many programs to try. Otherwise it is `PROPTEST_CASES`, or with no time limit, 512.
    pub fn cases(mut self, cases: u32) -> Self {
        self.subject.options.cases = Some(cases);
        self
    }

    /// Sets the seed. Otherwise it is `PROPTEST_RNG_SEED`, or a new one each time.
    pub fn seed(mut self, seed: u64) -> Self {
        self.subject.options.seed = Some(seed);
        self
    }

    /// Sets the most iterations that a loop may have, for types that are slow or recurse deeply when large.
    /// Otherwise it is `MICA_MAX_SIZE`, or 70,000.
    pub fn max_size(mut self, iterations: usize) -> Self {
        self.subject.options.max_size = Some(iterations);
        self
    }

    /// Bounds the time of the search, and that of shrinking by as much again. Otherwise it is `MICA_TIME_LIMIT`,
    /// or there is no limit.
    ///
    /// With no number of [`cases`](Self::cases), the search uses all of the time. With one, it ends at whichever
    /// comes first, and warns if that is the time. A call that has begun is never interrupted.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.subject.options.time_limit = Some(limit);
        self
    }

    /// Adds texts or byte strings that arguments are drawn from and edited, in both modes.
    ///
    /// First each sample goes, whole, to each argument that takes text or bytes. A sample over 8,192 bytes is cut
    /// to that, and only the first 4,096 samples are used. Either gives a warning.
    ///
    /// ```
    /// #[mica_fuzz::signature]
    /// trait Parse {
    ///     fn parse(text: &str) -> Option<std::net::Ipv4Addr>;
    /// }
    /// # struct Std; impl Parse for Std { fn parse(text: &str) -> Option<std::net::Ipv4Addr> { text.parse().ok() } }
    /// # struct Trims; impl Parse for Trims { fn parse(text: &str) -> Option<std::net::Ipv4Addr> { text.trim().parse().ok() } }
    ///
    /// let harness = mica_fuzz::harness!(ParseExpr, Std, Trims).samples(["10.0.0.1", "192.168.0.255"]);
    /// assert!(harness.seed(1).run().is_err()); // `Trims` also takes an address with a space after it.
    /// ```
    pub fn samples(mut self, samples: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        let options = &mut self.subject.options;
        options.samples = options.samples.and(samples.into_iter().map(|sample| sample.as_ref().to_vec()));
        self
    }

    /// Searches for a difference, for a `#[test]`. It prints [`Stats::warnings`], even if the test passes.
    ///
    /// First it replays the failures that it saved before, and for `tests/NAME.rs` the files in
    /// `corpus/NAME`. A new failure is saved under `mica-failures/` in the package, unless `MICA_SAVE` is 0.
    /// A check that takes over 10 seconds prints a line now and then.
    ///
    /// If a call overflows the stack, aborts, takes 2 GB or has not returned after 20 seconds, this names it
    /// and saves the program before the process ends. `MICA_TIMEOUT` sets the seconds, and 0 lifts both limits.
    ///
    /// # Panics
    ///
    /// With the report, if it finds one.
    #[track_caller]
    pub fn check(&self) {
        if !self.diverted(true)
            && let Err(report) = proptest::check(&self.subject)
        {
            panic!("{report}\n");
        }
    }

    /// The same search as [`check`](Self::check), as a value. It prints nothing and writes nothing, and one
    /// seed gives one result, unless a time limit cuts it short.
    pub fn run(&self) -> Result<Stats, Failure> {
        if self.diverted(false) {
            return Ok(self.session()?.stats(Vec::new()));
        }
        proptest::run(&self.subject)
    }

    /// Runs one saved input: a corpus file, a libFuzzer artifact, a file that `check` saved, or
    /// [`Failure::bytes`].
    ///
    /// After the trait changes, a corpus file runs without the calls that are gone, and
    /// [`Stats::warnings`] says so. A saved failure runs whole, or the error says what is gone.
    pub fn replay(&self, bytes: &[u8]) -> Result<Stats, Failure> {
        let session = self.session()?;
        let (script, mut warnings) = saved::open(&session, bytes)?;
        if !saved::is_ours(bytes) && session.context.table.methods.iter().any(takes_byte_string) {
            warnings.push(
                "Mica did not write this input, so it ran as the program that its bytes stand for. To give it \
                 whole to an argument, pass it to `.samples(..)` or put it in the corpus."
                    .to_owned(),
            );
        }
        self.run_one(session, &script, Provenance::Stored, warnings)
    }

    /// Runs one program. For an expression, pass `&expression.into()`.
    pub fn evaluate(&self, program: &Program<E>) -> Result<Stats, Failure> {
        self.run_one(self.session()?, &program.script, Provenance::Given, Vec::new())
    }

    /// Hands the harness over if the test was started only to reach it, and returns whether it did.
    /// `checked` is whether the test demands that the two sides agree.
    fn diverted(&self, checked: bool) -> bool {
        match config::role() {
            ProcessRole::Standalone | ProcessRole::Isolated => return false,
            ProcessRole::Collector => libfuzzer::collect(&self.subject, checked),
            ProcessRole::Worker { .. } => worker::serve_in_test(&self.subject, checked),
        }
        true
    }

    pub(crate) fn session(&self) -> Result<Session, Failure> {
        self.subject.session()
    }

    fn run_one(
        &self,
        mut session: Session,
        script: &Script,
        provenance: Provenance,
        warnings: Vec<String>,
    ) -> Result<Stats, Failure> {
        let time_limit = self.subject.options.time_limit()?;
        let Some(finding) = session.judge(script, provenance) else { return Ok(session.stats(warnings)) };
        let deadline = time_limit.and_then(|length| Instant::now().checked_add(length));
        let shrunk = session.shrink_until(finding, deadline);
        let how = "Found in a given program. Add the test from `Failure::to_test`, then:\n\n    cargo test";
        Err(session.report(shrunk, how.to_owned()))
    }
}

impl<E> Clone for Harness<E> {
    fn clone(&self) -> Self {
        *self
    }
}

// This is promised, so a later option must hold its path or its function by a `&'static`.
impl<E> Copy for Harness<E> {}

// A check changes nothing in it, so a test may catch the panic of `check`.
impl<E> UnwindSafe for Harness<E> {}
impl<E> RefUnwindSafe for Harness<E> {}

impl<E> fmt::Debug for Harness<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let context = &self.subject.context;
        let types = &context.origin.full[..1 + usize::from(context.paired)];
        out.debug_struct("Harness")
            .field("signature", &context.table.info.name)
            .field("types", &types)
            .finish_non_exhaustive()
    }
}
