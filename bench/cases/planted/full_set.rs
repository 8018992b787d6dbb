//! A planted bug that needs 4,096 elements.

/// This case has the trait and the model of `set`, which a build may leave out.
#[allow(clippy::duplicate_mod)]
#[path = "set.rs"]
mod set;

#[cfg(feature = "mica")]
pub mod mica {
    use std::collections::BTreeSet;

    pub use super::set::mica::{Expr, Model, Set};

    /// A set that drops new items once it has 4,096.
    pub struct Subject(BTreeSet<i32>);

    impl Set for Subject {
        fn default() -> Self {
            Self(Default::default())
        }
        fn insert(&mut self, item: i32) -> bool {
            self.0.len() < 4096 && self.0.insert(item)
        }
        fn remove(&mut self, item: &i32) -> bool {
            self.0.remove(item)
        }
        fn contains(&self, item: &i32) -> bool {
            self.0.contains(item)
        }
        fn len(&self) -> usize {
            self.0.len()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Set, Subject};

    fn run<S: Set>() -> usize {
        let mut set = S::default();
        for item in 0..=4096 {
            set.insert(item);
        }
        set.len()
    }
    assert_eq!(run::<Model>(), 4097);
    assert_eq!(run::<Subject>(), 4096);
}
