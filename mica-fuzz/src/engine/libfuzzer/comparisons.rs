//! A copy of libFuzzer's tables of recent comparisons.
//!
//! libFuzzer consults them when it next mutates. By then the instrumented executor has made hundreds of
//! comparisons of its own, and the 32 slots no longer hold the one that mattered. So Mica copies them
//! straight after a call. There is no function for that: the tables are the first fields of the global
//! `fuzzer::TPC`. [`reader`] checks that this is so, and otherwise Mica does without.

use std::hint::black_box;

use crate::exec::{CallEvent, Observer};
use crate::search::Comparison;

const SLOTS: usize = 32;

/// As libFuzzer lays them out.
#[derive(Clone, Copy)]
#[repr(C)]
struct Tables {
    four: [[u32; 2]; SLOTS],
    eight: [[u64; 2]; SLOTS],
    /// From `memcmp`: a length, and that many bytes.
    words: [[[u8; 65]; 2]; SLOTS],
}

#[cfg(all(fuzzing, target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
fn address() -> *const Tables {
    unsafe extern "C" {
        static mica_fuzz_tables: *const Tables;
    }
    // SAFETY: the assembly below defines it as a pointer that is never written.
    unsafe { mica_fuzz_tables }
}

// Stable Rust has no weak reference, and a strong one would not link to a libFuzzer that lacks the name.
#[cfg(all(fuzzing, target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
std::arch::global_asm!(
    ".weak _ZN6fuzzer3TPCE",
    ".weak mica_fuzz_tables",
    ".pushsection .data.rel.ro.mica_fuzz_tables, \"aw\"",
    ".balign 8",
    "mica_fuzz_tables: .quad _ZN6fuzzer3TPCE",
    ".popsection",
);

#[cfg(not(all(fuzzing, target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
fn address() -> *const Tables {
    std::ptr::null()
}

/// Copies the tables, making no comparison on the way.
fn read(into: &mut Tables) {
    // SAFETY: `reader` hands this out only if the address is that of `fuzzer::TPC`, which is far larger than
    // `Tables`, lives as long as the process, and is all plain integers. Any bytes are a valid `Tables`.
    unsafe { std::ptr::copy_nonoverlapping(black_box(address()), into, 1) }
}

/// The way to copy the tables, if a comparison that is made here shows up where it should.
fn reader() -> Option<fn(&mut Tables)> {
    if address().is_null() {
        return None;
    }
    let (mut tables, pair) = (Tables::EMPTY, [0x6d69_6361_2d66_757a_u64, 0x7a75_662d_6163_6965]);
    black_box(black_box(pair[0]) == black_box(pair[1]));
    read(&mut tables);
    tables.eight.iter().any(|found| pair.contains(&found[0]) && pair.contains(&found[1])).then_some(read)
}

impl Tables {
    const EMPTY: Self = Self { four: [[0; 2]; SLOTS], eight: [[0; 2]; SLOTS], words: [[[0; 65]; 2]; SLOTS] };

    /// The comparisons that were made since `before` was copied.
    fn since(&self, before: &Self, found: &mut Vec<Comparison>) {
        fn changed<'a, T: PartialEq>(
            now: &'a [[T; 2]],
            before: &'a [[T; 2]],
        ) -> impl Iterator<Item = &'a [T; 2]> {
            now.iter()
                .zip(before)
                .filter(|(now, before)| now != before && now[0] != now[1])
                .map(|(now, _)| now)
        }
        found.extend(
            changed(&self.four, &before.four).map(|pair| Comparison::Numbers(pair.map(u64::from), 4)),
        );
        found.extend(changed(&self.eight, &before.eight).map(|pair| Comparison::Numbers(*pair, 8)));
        let word = |word: [u8; 65]| word[1..].iter().copied().take(word[0].into()).collect();
        found.extend(changed(&self.words, &before.words).map(|pair| Comparison::Bytes(pair.map(word))));
    }
}

/// How many calls are observed, from the colorized step on. A value may be stored first, and compared later.
const CALLS: usize = 8;

/// Records the comparisons that a few calls make.
pub(super) struct ComparisonObserver {
    read: fn(&mut Tables),
    first_step: Option<u16>,
    /// The tables from just before the first step, and from after each call since.
    copies: Vec<Tables>,
    taken: usize,
}

impl ComparisonObserver {
    /// Returns `None` where libFuzzer's tables cannot be read.
    pub fn new() -> Option<Self> {
        Some(Self { read: reader()?, first_step: None, copies: vec![Tables::EMPTY; CALLS + 2], taken: 0 })
    }

    /// Prepares to observe `step` and the calls after it.
    pub fn aim_at(&mut self, step: usize) -> &mut Self {
        self.first_step = Some(step as u16);
        self.taken = 0;
        self
    }

    /// The comparisons of the calls that were observed.
    pub fn comparisons(&self) -> Vec<Comparison> {
        let mut found = Vec::new();
        for pair in self.copies[..=self.taken.min(CALLS)].windows(2) {
            pair[1].since(&pair[0], &mut found);
        }
        found
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Observer for ComparisonObserver {
    fn after_call(&mut self, event: &CallEvent<'_>) {
        // Until the first step comes, each copy replaces the one before.
        if self.taken > 0 || event.site.step == self.first_step {
            self.taken = (self.taken + 1).min(CALLS + 1);
        }
        (self.read)(&mut self.copies[self.taken]);
    }
}
