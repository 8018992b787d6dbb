//! The properties of blocks and lists, over a signature whose handles are used up, changed and nested.

use crate::model::{Data, Table};
use crate::print::program_source;
use crate::program::codec::{Purpose, decode, encode, inspect};
use crate::program::{Script, Signature, edit, repair, validate};
use crate::search::rng::Rng;
use crate::search::{Generator, Mutator, Shrinker};

#[crate::signature]
#[allow(dead_code)]
trait Vault: Clone + Default {
    type Visit;
    type Drawer;
    type Receipt: Copy;
    fn enter(&mut self) -> Option<Self::Visit>;
    fn extend(visit: Self::Visit, minutes: u8) -> Self::Visit;
    fn open(visit: &mut Self::Visit, name: &str) -> Result<Self::Drawer, bool>;
    fn put(drawer: &mut Self::Drawer, item: i32) -> Self::Receipt;
    fn pair(&mut self, first: Self::Receipt, second: Self::Receipt) -> Self::Receipt;
    fn cancel(&mut self, receipts: Vec<Self::Receipt>);
    fn leave(&mut self, visit: Self::Visit) -> u8;
    fn moved(self) -> Self;
    fn items(&self) -> usize;
}

fn table() -> &'static Table {
    VaultExpr::table()
}

fn scripts(count: u64) -> impl Iterator<Item = Script> {
    let mut generator = Generator::new(table());
    let all = (0..).map(move |seed| generator.script(seed, if seed % 2 == 0 { 20 } else { 20_000 }));
    all.filter(|script| script.steps.iter().any(|step| step.in_block)).take(count as usize)
}

#[track_caller]
fn assert_well_typed(script: &Script) {
    assert_eq!(validate(table(), script), Ok(()), "{script:?}");
    let mut repaired = script.clone();
    repair(table(), &mut repaired);
    assert_eq!(&repaired, script);
    let stored = inspect(table(), &encode(table(), script, Purpose::Failure));
    assert!(stored.losses.is_empty() && &stored.script == script, "{:?}", stored.losses);
}

#[test]
fn drawn_blocks_are_well_typed_and_print() {
    let mut elements = 0;
    for script in scripts(200) {
        assert_well_typed(&script);
        assert!(program_source(table(), &script).contains("for "));
        let args = script.steps.iter().flat_map(|step| &step.args);
        elements += args.filter(|arg| matches!(arg, Data::Element(_))).count();
    }
    assert!(elements > 100, "only {elements} operands came from lists");
}

#[test]
fn mutated_blocks_are_well_typed() {
    let mut mutator = Mutator::new(table());
    let mut rng = Rng::new(0);
    for mut script in scripts(60) {
        for _ in 0..20 {
            mutator.mutate_structure(&mut script, rng.word());
            assert_well_typed(&script);
        }
        program_source(table(), &script);
    }
}

#[test]
fn damaged_blocks_decode_to_well_typed_ones() {
    let mut rng = Rng::new(1);
    for script in scripts(200) {
        let mut bytes = encode(table(), &script, Purpose::Corpus);
        for _ in 0..6 {
            let position = rng.between(bytes.len() / 8, bytes.len() - 1);
            bytes[position] = rng.pick(&[0, 1, 2, 4, 5, 0x42, 0x43]);
        }
        let decoded = decode(table(), &bytes);
        assert_well_typed(&decoded);
        program_source(table(), &decoded);
    }
}

#[test]
fn each_smaller_block_is_well_typed() {
    for script in scripts(60).filter(|script| script.steps.len() < 25).take(3) {
        for candidate in Shrinker::candidates(table(), &script) {
            assert_well_typed(&candidate);
        }
    }
}

#[test]
fn a_block_that_is_written_out_and_rolled_again_makes_as_many_calls() {
    let mut rolled_again = 0;
    for script in scripts(60) {
        let start = script.steps.iter().position(|step| step.in_block).unwrap();
        let mut edited = script.clone();
        edit::unroll_block(table(), &mut edited, start);
        assert_well_typed(&edited);
        let unrolled_steps = edited.steps.len();
        edit::roll_block(table(), &mut edited, start, script.group(start).len());
        assert_well_typed(&edited);
        rolled_again += usize::from(edited.steps.len() < unrolled_steps && edited.calls() == script.calls());
    }
    assert!(rolled_again >= 10, "only {rolled_again} blocks came back");
}
