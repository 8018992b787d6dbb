//! What must hold of programs with loans, whether they are drawn, mutated, shrunk or decoded from any bytes.
//!
//! `.ci/run` also runs these tests under AddressSanitizer.

mod heap;
mod signature;

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;

use self::heap::{Heap, LIVE_LOANS};
use self::signature::LedgerExpr;
use super::inputs::is_quick;
use crate::exec::{Executor, RunOptions, judge};
use crate::glue::machine::Dispatch;
use crate::harness;
use crate::model::{Data, Table, Var};
use crate::print::program_source;
use crate::program::codec::{Purpose, decode, encode, inspect};
use crate::program::{Script, Signature, Step, repair, validate};
use crate::search::rng::Rng;
use crate::search::{Generator, Mutator};

fn table() -> &'static Table {
    LedgerExpr::table()
}

fn executor<const BUGGY: bool>() -> Executor {
    Executor::new(table(), <LedgerExpr as Dispatch<Heap<false>, Heap<BUGGY>>>::machine(), true)
}

/// For each seed, a drawn script, a mutation of it, what its damaged bytes say, and what random bytes do.
fn scripts(seeds: u64) -> Vec<Script> {
    let mut generator = Generator::new(table());
    let mut mutator = Mutator::new(table());
    let mut scripts = Vec::new();
    for seed in 0..seeds {
        let mut rng = Rng::new(seed);
        let drawn = generator.script(seed, if seed % 4 == 0 { 70 } else { 12 });
        let mut mutated = drawn.clone();
        for _ in 0..4 {
            mutator.mutate_structure(&mut mutated, rng.word());
        }
        let mut damaged = encode(table(), &drawn, Purpose::Corpus);
        for _ in 0..4 {
            let position = rng.between(damaged.len() / 4, damaged.len() - 1);
            damaged[position] = rng.below(4) as u8;
        }
        let random: Vec<_> = (0..200).map(|_| rng.word() as u8).collect();
        scripts.extend([drawn, mutated, decode(table(), &damaged), decode(table(), &random)]);
    }
    scripts.retain(is_quick);
    scripts
}

#[test]
fn scripts_are_well_typed_and_round_trip() {
    for script in scripts(60) {
        assert_eq!(validate(table(), &script), Ok(()));
        let stored = inspect(table(), &encode(table(), &script, Purpose::Failure));
        assert!(stored.losses.is_empty() && stored.script == script, "{:?}", stored.losses);
    }
}

#[test]
fn each_loan_ends_once_and_before_its_lender() {
    let mut sound = executor::<false>();
    let mut buggy = executor::<true>();
    let mut findings = 0;
    for script in scripts(60) {
        let difference = sound.run(&script, RunOptions::default());
        assert_eq!(difference, None, "{}", program_source(table(), &script));
        if let Some(finding) = judge(&mut buggy, &script, RunOptions::default()) {
            assert!(finding.repeats, "{}", program_source(table(), &script));
            findings += 1;
        }
        assert_eq!(LIVE_LOANS.get(), 0);
    }
    assert!(findings >= 5, "only {findings} scripts met a bug during a loan");
}

#[test]
fn every_method_is_drawn_and_a_finding_shrinks() {
    let stats = harness!(LedgerExpr, Heap<false>, Heap<false>).max_size(70).seed(0).cases(200).run().unwrap();
    assert!(stats.methods().iter().all(|method| method.calls() > 0), "{stats}");
    let failure = harness!(LedgerExpr, Heap<false>, Heap<true>).max_size(70).seed(0).run().unwrap_err();
    assert!(failure.calls() <= 6, "{failure}");
    assert_eq!(LIVE_LOANS.get(), 0);
}

#[test]
fn a_script_that_breaks_a_borrow_can_only_panic() {
    let first = |step| Data::Var(Var { step, slot: 0 });
    let call = |label, name, args| Step::new(label, table().find(name).unwrap(), args);
    let steps = vec![
        call(0, "Default::default", vec![]),
        call(1, "push", vec![first(0), Data::Int(1)]),
        call(2, "split", vec![first(0), Data::Int(0)]),
        call(3, "append", vec![first(0), first(2)]),
        call(4, "longer", vec![first(0), first(0)]),
        call(5, "narrow", vec![first(4)]),
        call(6, "rebuilt", vec![first(0)]),
        call(7, "sum", vec![first(5)]),
    ];
    let mut script = Script::new(steps, true);
    let mut executor = executor::<false>();
    assert!(catch_unwind(AssertUnwindSafe(|| executor.run(&script, RunOptions::default()))).is_err());

    repair(table(), &mut script);
    assert_eq!(script.steps.len(), 6);
    assert_eq!(executor.run(&script, RunOptions::default()), None);
    assert_eq!(LIVE_LOANS.get(), 0);
}

#[test]
fn the_borrow_checker_accepts_each_printed_program() {
    let is_plain = |line: &&str| !line.trim_start().starts_with("#[");
    let mut source = include_str!("signature.rs").lines().filter(is_plain).collect::<Vec<_>>().join("\n");
    let mut executor = executor::<false>();
    for (number, script) in scripts(40).iter().enumerate() {
        let body = program_source(table(), &executor.with_literals(script));
        write!(source, "\npub fn program_{number}<S: Ledger>() {{\n{body}\n}}").unwrap();
    }
    assert!(source.matches("drop(").count() > 200);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("programs.rs"), &source).unwrap();
    let arguments = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "-Dwarnings", "programs.rs"];
    let output = Command::new("rustc").args(arguments).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
