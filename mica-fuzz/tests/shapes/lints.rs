//! Generated code draws no lint, even of Clippy's pedantic ones.

#![forbid(unsafe_code)]
#![deny(clippy::pedantic, clippy::nursery, clippy::unwrap_used, clippy::missing_inline_in_public_items)]
#![deny(rust_2018_idioms, unused_qualifications, unused_lifetimes, unused_results)]

#[derive(Clone, Debug, PartialEq, Eq, mica_fuzz::Value)]
enum Choice<T> {
    One(T),
    Two { first: T, second: T },
}

#[mica_fuzz::signature]
trait Base {
    fn is_empty(&self) -> bool;
}

#[mica_fuzz::signature]
trait Linted<T>: Base + Default {
    #[cfg(test)]
    fn push(&mut self, value: T);
    #[mica(requires = !self.is_empty())]
    fn retain<F: FnMut(&T) -> bool>(&mut self, keep: F);
    #[mica(skip)]
    fn clear(&mut self);
    fn is_one(&self, choice: Choice<u8>, #[mica(range = 1..=2)] _count: u8) -> bool {
        matches!(choice, Choice::One(_))
    }
}

#[mica_fuzz::forward]
impl<T> Base for Vec<T> {}
#[mica_fuzz::forward]
impl<T> Linted<T> for Vec<T> {}

#[test]
fn no_false_alarm() {
    crate::proof::agrees(mica_fuzz::harness!(LintedExpr, Vec<i32>, Vec<i32>));
}
