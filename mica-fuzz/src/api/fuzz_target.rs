//! The macro that makes a libFuzzer target.

use std::fmt;

use arbitrary::{Arbitrary, Unstructured};

use super::Harness;
use crate::engine::libfuzzer;
use crate::program::Signature;

/// A whole libFuzzer target: the decoder, the oracle, a structural mutator and the report.
///
/// Its arguments are those of [`harness!`](crate::harness!). The crate needs `libfuzzer-sys` 0.4.9 or later.
/// A finding prints the shrunk program and leaves an ordinary artifact. So does a stack overflow, an abort,
/// or a call that runs for 10 seconds; libFuzzer's `-timeout` sets another limit.
///
/// ```no_run,standalone_crate
/// #![no_main]
/// # use std::collections::{BTreeSet, HashSet};
/// # #[mica_fuzz::signature] trait Set { fn new() -> Self; fn insert(&mut self, value: i32) -> bool; }
/// # #[mica_fuzz::forward] impl Set for BTreeSet<i32> {}
/// # #[mica_fuzz::forward] impl Set for HashSet<i32> {}
/// mica_fuzz::fuzz_target!(SetExpr, BTreeSet<i32>, HashSet<i32>);
/// # fn main() {}
/// ```
///
/// Or write `fuzz_target!(tests = "../tests/sets.rs")`, with the path from the fuzz crate's folder, as
/// `cargo mica init` does. That file is compiled into the target, which fuzzes each harness that its tests check.
#[macro_export]
macro_rules! fuzz_target {
    (tests = $path:literal $(,)?) => {
        $crate::__private::__include_tests!($path);
        $crate::__fuzz_target!($crate::__private::coverage::init_registered($path));
    };
    ($expr:ty, $($types:ty),+ $(,)?) => {
        $crate::__fuzz_target!($crate::__private::coverage::init($crate::harness!($expr, $($types),+)));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __fuzz_target {
    ($init:expr) => {
        const _: () = {
            $crate::__link_hooks!();
            ::libfuzzer_sys::fuzz_target!(
                init: {
                    $crate::__private::coverage::require_unwinding(::core::cfg!(panic = "abort"));
                    $init
                },
                |input: $crate::__private::coverage::Input<'_>| -> ::libfuzzer_sys::Corpus {
                    match $crate::__private::coverage::run(input.bytes) {
                        $crate::__private::coverage::Admission::Allowed => ::libfuzzer_sys::Corpus::Keep,
                        $crate::__private::coverage::Admission::Refused => ::libfuzzer_sys::Corpus::Reject,
                    }
                }
            );
            ::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
                $crate::__private::coverage::mutate(
                    data,
                    size,
                    max_size,
                    seed,
                    ::libfuzzer_sys::fuzzer_mutate,
                )
            });
        };
    };
}

/// Links the script from build.rs, which puts Mica's comparison hooks in the place of libFuzzer's.
#[cfg(mica_hooks)]
#[doc(hidden)]
#[macro_export]
macro_rules! __link_hooks {
    () => {
        #[link(name = "mica_hooks", kind = "dylib")]
        unsafe extern "C" {}
    };
}

#[cfg(not(mica_hooks))]
#[doc(hidden)]
#[macro_export]
macro_rules! __link_hooks {
    () => {};
}

/// The bytes of an input. `cargo fuzz fmt` prints its `Debug`, which is the program.
pub struct Input<'a> {
    /// All of them.
    pub bytes: &'a [u8],
}

impl<'a> Arbitrary<'a> for Input<'a> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        Ok(Self { bytes: input.bytes(input.len())? })
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&libfuzzer::show(self.bytes))
    }
}

/// Sets the target up for one harness, after libfuzzer-sys has installed its panic hook.
pub fn init<E: Signature>(harness: Harness<E>) {
    libfuzzer::start(&[harness.subject], None, Vec::new());
}
