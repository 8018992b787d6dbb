//! [`Program`]: a script that knows its signature.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use arbitrary::{Arbitrary, Unstructured};

use crate::print::program_source;
use crate::program::Signature;
use crate::program::codec::{Purpose, decode, encode};
use crate::program::{Script, flatten, last_expression};

/// A well-typed list of calls over the signature whose expression type is `E`.
///
/// It prints as Rust. Get one from bytes, from an expression, from [`programs`](crate::programs) or as the
/// input of a plain `libfuzzer_sys::fuzz_target!`, and run it with
/// [`Harness::evaluate`](crate::Harness::evaluate).
///
/// ```
/// # #[mica_fuzz::signature]
/// # trait Counter { fn zero() -> Self; fn add(&mut self, n: u8); fn get(&self) -> u8; }
/// use mica_fuzz::Program;
///
/// let three = CounterExpr::Add(Box::new(CounterExpr::Zero), 3);
/// let program = Program::from(CounterExpr::Get(Box::new(three)));
/// assert_eq!(program.to_string(), "let mut a = S::zero();\na.add(3);\na.get();");
/// assert_eq!(Program::from_bytes(&program.to_bytes()), program);
/// ```
pub struct Program<E> {
    pub(crate) script: Arc<Script>,
    signature: PhantomData<fn() -> E>,
}

impl<E: Signature> Program<E> {
    pub(crate) fn new(script: Script) -> Self {
        Self { script: Arc::new(script), signature: PhantomData }
    }

    /// The program that `bytes` stand for. Any bytes stand for one, if only the empty one.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::new(decode(E::table(), bytes))
    }

    /// Bytes that decode to this program, in this release and in later ones.
    pub fn to_bytes(&self) -> Vec<u8> {
        encode(E::table(), &self.script, Purpose::Corpus)
    }

    /// The calls in it, counting every iteration of a loop.
    pub fn calls(&self) -> usize {
        self.script.calls()
    }
}

impl<E: Signature> From<E> for Program<E> {
    fn from(expression: E) -> Self {
        Self::new(flatten(E::table(), &expression.to_node()))
    }
}

impl<E> Clone for Program<E> {
    fn clone(&self) -> Self {
        Self { script: Arc::clone(&self.script), signature: PhantomData }
    }
}

impl<E> PartialEq for Program<E> {
    fn eq(&self, other: &Self) -> bool {
        self.script == other.script
    }
}

impl<E> Eq for Program<E> {}

impl<E: Signature> fmt::Display for Program<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match program_source(E::table(), &self.script) {
            source if source.is_empty() => out.write_str("// the empty program"),
            source => out.write_str(&source),
        }
    }
}

impl<E: Signature> fmt::Debug for Program<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// It takes all the bytes that are left, so put it last in a tuple.
impl<E: Signature> Arbitrary<'_> for Program<E> {
    fn arbitrary(input: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
        input.bytes(input.len()).map(Self::from_bytes)
    }
}

/// The largest expression in the program that `input` stands for.
pub fn arbitrary_expression<E: Signature>(input: &mut Unstructured<'_>) -> arbitrary::Result<E> {
    let program = Program::<E>::arbitrary(input)?;
    last_expression(E::table(), &program.script).map(E::from_node).ok_or(arbitrary::Error::EmptyChoose)
}
