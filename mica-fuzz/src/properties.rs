//! Seeded property tests of the codec, the edits and the oracle, over a signature with a bit of everything.

use std::collections::BTreeSet;
use std::ops::RangeBounds;

use arbitrary::{Arbitrary, Unstructured};

use crate::codec::{Purpose, decode, encode, inspect};
use crate::program::{Script, repair};
use crate::report::program_source;
use crate::rng::Rng;
use crate::search::{Generator, Mutator, Reduction};
use crate::value::{Form, Mode};
use crate::{Program, Signature, Value, harness, limits};

#[derive(Clone, Debug, PartialEq, Value)]
enum Tree {
    Fork(Box<Tree>, Box<Tree>),
    Leaf(f32),
    Many { label: char, children: Vec<Tree> },
}

#[crate::signature]
trait Bag: Sized {
    type Place: Copy;
    fn new() -> Self;
    fn parse(text: &str) -> Result<Self, String>;
    fn push(&mut self, value: i16) -> Self::Place;
    fn at(&self, place: Self::Place) -> i16;
    fn with(self, #[mica(range = -3..=300)] value: i16, wide: u128) -> Self;
    fn absorb(&mut self, other: Self);
    fn swap(&mut self, other: &mut Self);
    fn concat(&self, other: &Self) -> Self;
    fn gather(parts: Vec<Self>, extra: Option<&Self>) -> Self;
    fn halves(self) -> Option<(Self, Self)>;
    fn index(&self, index: usize) -> i16;
    fn count(&self, range: impl RangeBounds<i16>, keep: impl Fn(&i16) -> bool) -> usize;
    fn echo(&self, tree: Tree, bytes: &[u8], flag: Option<bool>) -> (Tree, usize, Option<bool>);
    fn iter(&self) -> impl DoubleEndedIterator<Item = i16>;
    fn len(&self) -> usize;
}

/// Each value has its own number, so that a place given to another value is seen.
struct Numbered(u64, Vec<i16>);

thread_local! {
    static ISSUED: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
    static MISPLACED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

fn numbered(items: impl IntoIterator<Item = i16>) -> Numbered {
    Numbered(ISSUED.replace(ISSUED.get() + 1), items.into_iter().collect())
}

impl Bag for Numbered {
    type Place = (u64, i16);
    fn new() -> Self {
        numbered([])
    }
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map(|value| numbered([value])).map_err(|_| text.to_owned())
    }
    fn push(&mut self, value: i16) -> Self::Place {
        self.1.push(value);
        (self.0, value)
    }
    fn at(&self, (issuer, value): Self::Place) -> i16 {
        MISPLACED.set(MISPLACED.get() || issuer != self.0);
        value
    }
    fn with(mut self, value: i16, wide: u128) -> Self {
        assert!((-3..=300).contains(&value));
        self.1.push(value ^ wide as i16);
        self
    }
    fn absorb(&mut self, other: Self) {
        self.1.extend(other.1);
    }
    fn swap(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.1, &mut other.1);
    }
    fn concat(&self, other: &Self) -> Self {
        numbered(self.iter().chain(other.iter()))
    }
    fn gather(parts: Vec<Self>, extra: Option<&Self>) -> Self {
        numbered(parts.iter().chain(extra).flat_map(Self::iter))
    }
    fn halves(mut self) -> Option<(Self, Self)> {
        let back = numbered(self.1.split_off(self.1.len() / 2));
        (!self.1.is_empty()).then_some((self, back))
    }
    fn index(&self, index: usize) -> i16 {
        self.1[index]
    }
    fn count(&self, range: impl RangeBounds<i16>, keep: impl Fn(&i16) -> bool) -> usize {
        self.iter().filter(|value| range.contains(value) && keep(value)).count()
    }
    fn echo(&self, tree: Tree, bytes: &[u8], flag: Option<bool>) -> (Tree, usize, Option<bool>) {
        (tree, bytes.len(), flag)
    }
    fn iter(&self) -> impl DoubleEndedIterator<Item = i16> {
        self.1.iter().copied()
    }
    fn len(&self) -> usize {
        self.1.len()
    }
}

/// Checks ownership without the code that enforces it, and then that the codec and `repair` change nothing.
#[track_caller]
fn assert_well_typed(script: &Script) {
    let table = BagExpr::table();
    let mut moved = BTreeSet::new();
    assert!(script.steps.len() <= limits::STEPS);
    for (at, step) in script.steps.iter().enumerate() {
        let (method, mut operands) = (&table.methods[step.method], Vec::new());
        for (shape, arg) in method.shapes().zip(&step.args) {
            shape.visit(arg, &mut |shape, data| {
                if let Form::Operand(operand) = shape.form {
                    operands.push((data.var(), operand));
                }
            });
        }
        for &(var, operand) in &operands {
            let source = &script.steps[..at][usize::from(var.step)];
            assert!(source.defines() && !moved.contains(&var), "{script:?}");
            assert_eq!(table.methods[source.method].slots[usize::from(var.slot)], operand.kind);
            let uses = operands.iter().filter(|(other, _)| *other == var).count();
            assert!(uses == 1 || matches!(operand.mode, Mode::Shared | Mode::Copy), "{script:?}");
        }
        let put_back = method.feedback.filter(|_| step.in_place).map(|at| step.args[at].var());
        let gone: Vec<_> =
            operands.iter().filter(|(var, o)| o.mode == Mode::Move && Some(*var) != put_back).collect();
        assert!(gone.is_empty() || step.turns == 1, "{script:?}");
        moved.extend(gone.into_iter().map(|(var, _)| *var));
    }
    let mut repaired = script.clone();
    repair(table, &mut repaired);
    assert_eq!(&repaired, script);
    let stored = inspect(table, &encode(table, script, Purpose::Failure));
    assert_eq!((&stored.script, stored.losses), (script, Vec::new()));
}

fn scripts(count: u64) -> impl Iterator<Item = Script> {
    let mut generator = Generator::new(BagExpr::table());
    (0..count).map(move |seed| generator.script(seed, if seed % 8 == 0 { 300 } else { 12 }))
}

fn assert_agrees_with_itself(script: Script) {
    program_source(BagExpr::table(), &script);
    harness!(BagExpr, Numbered, Numbered).evaluate(&Program::new(script)).unwrap();
    assert!(!MISPLACED.get(), "a place went to a value that did not issue it");
}

#[test]
fn drawn_scripts_are_well_typed_and_round_trip() {
    scripts(300).for_each(|script| assert_well_typed(&script));
}

#[test]
fn recycling_keeps_a_bounded_amount() {
    let mut generator = Generator::new(BagExpr::table());
    for seed in 0..500 {
        let script = generator.script(seed, 12);
        generator.recycle(script);
        assert!(generator.spare.len() <= 128);
    }
}

#[test]
fn any_bytes_decode() {
    let mut rng = Rng::new(1);
    let mut inputs: Vec<Vec<u8>> = vec![vec![], b"\n".to_vec(), b"\0mica".to_vec(), b"\0mica\x01".to_vec()];
    inputs.extend((0..=255).map(|byte| vec![byte; 300]));
    inputs.extend((0..300).map(|length| (0..length * 2).map(|_| rng.word() as u8).collect()));
    for script in scripts(200) {
        let mut bytes = encode(BagExpr::table(), &script, Purpose::Corpus);
        for _ in 0..8 {
            let (at, any) = (6 + rng.below(bytes.len() - 6), rng.word() as u8);
            bytes[at] = rng.pick(&[0, 0xff, 0xfe, 0xfd, any, any]);
        }
        inputs.push(bytes[..rng.between(bytes.len() / 2, bytes.len())].to_vec());
    }
    let mut calls = 0;
    for bytes in inputs {
        let script = decode(BagExpr::table(), &bytes);
        assert_well_typed(&script);
        calls += script.steps.len();
        let expression = BagExpr::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
        assert_well_typed(&Program::from(expression).script);
        if script.calls() < 2000 {
            assert_agrees_with_itself(script);
        }
    }
    assert!(calls > 10_000, "most of the bytes were put to no use: {calls} calls");
}

#[test]
fn the_largest_inputs_stay_within_the_limits() {
    for byte in [0x01, 0x03, 0x7f, 0xff] {
        let script = decode(BagExpr::table(), &vec![byte; 2 * limits::INPUT_BYTES]);
        let mut nodes = 0;
        script.steps.iter().for_each(|step| step.visit(&mut |_| nodes += 1));
        assert!(script.steps.len() <= limits::STEPS && nodes < 8 * limits::NODES, "{nodes} nodes");
    }
}

#[test]
fn every_edit_keeps_a_script_well_typed() {
    let (mut mutator, mut rng) = (Mutator::new(BagExpr::table()), Rng::new(2));
    let mut other = Script::default();
    for mut script in scripts(40) {
        for round in 0..40 {
            let (seed, noise) = (rng.word(), rng.wide().to_le_bytes());
            let mut scramble = |bytes: &mut [u8], length: usize| {
                bytes.iter_mut().zip(noise).for_each(|(byte, noise)| *byte ^= noise);
                length
            };
            match round % 10 {
                0 => mutator.cross(&mut script, &other, seed),
                1 => mutator.reduce(&mut script, seed),
                _ => mutator.mutate(&mut script, seed, if round == 2 { 70 } else { 12 }, &mut scramble),
            }
            assert_well_typed(&script);
        }
        assert_agrees_with_itself(script.clone());
        other = script;
    }
    for mut script in scripts(8) {
        script.steps.truncate(12);
        let candidates = Reduction::candidates(BagExpr::table(), &script);
        assert!(!candidates.is_empty());
        candidates.iter().for_each(assert_well_typed);
    }
}

#[test]
fn a_type_never_differs_from_itself() {
    let stats = harness!(BagExpr, Numbered, Numbered).cases(1100).seed(3).run().unwrap();
    assert_eq!(stats.warnings(), [] as [String; 0]);
    assert!(stats.methods().iter().any(|method| method.agreed_panics() > 0));
    assert!(!MISPLACED.get(), "a place went to a value that did not issue it");
}
