//! The properties of faults, over a signature with tracked elements.

use std::collections::HashSet;

use super::bag;
use crate::exec::{Executor, RunOptions, judge};
use crate::model::{Cause, Fault, Side, Table};
use crate::print::program_source;
use crate::program::codec::{Purpose, decode, encode, inspect};
use crate::program::{Script, Signature, validate};
use crate::search::{Generator, Injector, Mutator};
use crate::{Tracked, harness};

#[crate::signature(T = Tracked)]
trait Shelf<T: Clone + Ord>: Clone + Default + Extend<T> {
    fn remove(&mut self, index: usize) -> T;
    fn retain(&mut self, keep: impl FnMut(&T) -> bool);
    fn sort(&mut self);
    fn contains(&self, item: &T) -> bool;
    fn drain(&mut self, range: std::ops::RangeTo<usize>) -> impl Iterator<Item = T>;
    fn len(&self) -> usize;
}

#[crate::forward]
impl<T: Clone + Ord> Shelf<T> for Vec<T> {}

fn table() -> &'static Table {
    ShelfExpr::table()
}

fn executor() -> Executor {
    harness!(ShelfExpr, Vec<Tracked>, Vec<Tracked>).session().unwrap().executor
}

fn faulted_scripts(count: u64) -> Vec<Script> {
    let mut executor = executor();
    let mut generator = Generator::new(table());
    let mut injector = Injector::new(table());
    let aim = |seed| {
        let script = generator.script(seed, 8);
        assert_eq!(executor.run(&script, RunOptions::default()), None);
        injector.aim(&script, executor.fault_sites(), seed)
    };
    (0..count).filter_map(aim).collect()
}

#[track_caller]
fn assert_sound(executor: &mut Executor, script: &Script) {
    assert_eq!(validate(table(), script), Ok(()), "{script:?}");
    let stored = inspect(table(), &encode(table(), script, Purpose::Failure));
    assert!(stored.losses.is_empty() && stored.script == *script, "{script:?}");
    let source = program_source(table(), script);
    assert!(judge(executor, script, RunOptions::default()).is_none(), "{source}");
}

#[test]
fn every_cause_that_the_signature_offers_is_tried() {
    let scripts = faulted_scripts(100);
    let causes: HashSet<_> = scripts.iter().map(|script| script.first_fault().unwrap().1.cause).collect();
    let untried: Vec<_> = Cause::ALL.into_iter().filter(|cause| !causes.contains(cause)).collect();
    assert_eq!(untried, [Cause::Panic(crate::Callback::Hash)]);
}

#[test]
fn a_fault_is_stored_and_raises_no_alarm_whatever_becomes_of_its_script() {
    let mut executor = executor();
    let mut mutator = Mutator::new(table());
    for (seed, mut script) in (0..).zip(faulted_scripts(100)) {
        assert_sound(&mut executor, &script);
        mutator.mutate_structure(&mut script, seed);
        assert_sound(&mut executor, &script);
    }
}

#[test]
fn any_bytes_in_a_fault_decode_to_a_sound_script() {
    let mut executor = executor();
    for script in faulted_scripts(12) {
        let bytes = encode(table(), &script, Purpose::Corpus);
        let mut clean = script.clone();
        clean.remove_faults();
        let clean_bytes = encode(table(), &clean, Purpose::Corpus);
        // The header's checksum differs first, and then the size of the call that has the fault.
        let call = (10..).find(|&at| bytes[at] != clean_bytes[at]).unwrap();
        for at in call + 7..call + 13 {
            for byte in [0, 7, 0xff] {
                let mut damaged = bytes.clone();
                damaged[at] = byte;
                assert_sound(&mut executor, &decode(table(), &damaged));
            }
        }
    }
}

#[test]
fn a_failure_with_a_fault_is_refused_without_tracked_elements() {
    let mut script = Generator::new(bag::table()).opening(0);
    script.steps[0].fault = Some(Fault { side: Side::Reference, cause: Cause::OwnPanic, number: 0 });
    assert!(inspect(bag::table(), &encode(bag::table(), &script, Purpose::Failure)).refused);
}
