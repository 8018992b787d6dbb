//! A copy of libFuzzer's tables of recent comparisons.
//!
//! libFuzzer consults them when it next mutates. By then the instrumented executor has made hundreds of
//! comparisons of its own, and the 32 slots no longer hold the one that mattered. So Mica copies them
//! straight after a call. There is no function for that: the tables are the first fields of the global
//! `fuzzer::TPC`. [`reader`] checks that this is so, and otherwise Mica does without.

use std::cell::RefCell;
use std::hint::black_box;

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

/// How many calls from the bait's step on are listened to: it may be stored first, and compared later.
const CALLS: usize = 8;

/// What has been copied during a run with a bait.
struct Recording {
    read: fn(&mut Tables),
    step: u16,
    /// From just before that step, and from after each call since.
    copies: Vec<Tables>,
    taken: usize,
}

thread_local! {
    static RECORDING: RefCell<Option<Recording>> = RefCell::new(
        reader().map(|read| Recording { read, step: 0, copies: vec![Tables::EMPTY; CALLS + 2], taken: 0 })
    );
}

/// Whether [`record`] can work here.
pub(super) fn available() -> bool {
    RECORDING.with_borrow(Option::is_some)
}

/// Starts listening to `step` and the calls after it. Returns what the executor must call after each call.
pub(super) fn record(step: usize) -> fn(u16) {
    RECORDING
        .with_borrow_mut(|recording| recording.iter_mut().for_each(|r| (r.step, r.taken) = (step as u16, 0)));
    |step| {
        RECORDING.with_borrow_mut(|recording| {
            let Some(Recording { read, step: wanted, copies, taken }) = recording else { return };
            // Until the step comes, each copy replaces the first.
            *taken = (*taken + usize::from((*taken > 0) | (step == *wanted))).min(CALLS + 1);
            read(&mut copies[*taken]);
        });
    }
}

/// The comparisons of the calls that were listened to.
pub(super) fn recorded() -> Vec<Comparison> {
    let mut found = Vec::new();
    RECORDING.with_borrow(|recording| {
        for pair in
            recording.iter().flat_map(|recording| recording.copies[..=recording.taken.min(CALLS)].windows(2))
        {
            pair[1].since(&pair[0], &mut found);
        }
    });
    found
}
