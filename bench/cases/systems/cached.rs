//! cached's `SizedCache` against a list in the order of use. In 0.40.0, setting a key that a full cache holds evicts
//! the oldest one. The changelog of 0.41.0 has the fix.

use std::collections::VecDeque;

/// The entry that was added or read last comes first.
pub struct Recent {
    entries: VecDeque<(i32, i32)>,
    size: usize,
}

impl Recent {
    fn position(&self, key: i32) -> Option<usize> {
        self.entries.iter().position(|entry| entry.0 == key)
    }
}

pub mod mica {
    use cached::Cached;

    pub type Expr = CacheExpr;
    pub type Model = super::Recent;
    pub type Subject = cached::SizedCache<i32, i32>;

    #[mica_fuzz::signature]
    pub trait Cache {
        fn with_size(#[mica(range = 1..10_000)] size: usize) -> Self;
        fn cache_get(&mut self, key: &i32) -> Option<&i32>;
        fn cache_set(&mut self, key: i32, value: i32) -> Option<i32>;
        fn cache_remove(&mut self, key: &i32) -> Option<i32>;
        fn cache_clear(&mut self);
        fn cache_size(&self) -> usize;
        fn key_order(&self) -> impl Iterator<Item = &i32>;
    }

    impl Cache for Model {
        fn with_size(size: usize) -> Self {
            Self { entries: Default::default(), size }
        }
        fn cache_get(&mut self, key: &i32) -> Option<&i32> {
            let value = self.cache_remove(key)?;
            self.entries.push_front((*key, value));
            Some(&self.entries[0].1)
        }
        fn cache_set(&mut self, key: i32, value: i32) -> Option<i32> {
            if let Some(position) = self.position(key) {
                return Some(std::mem::replace(&mut self.entries[position].1, value));
            }
            self.entries.push_front((key, value));
            self.entries.truncate(self.size);
            None
        }
        fn cache_remove(&mut self, key: &i32) -> Option<i32> {
            Some(self.entries.remove(self.position(*key)?)?.1)
        }
        fn cache_clear(&mut self) {
            self.entries.clear();
        }
        fn cache_size(&self) -> usize {
            self.entries.len()
        }
        fn key_order(&self) -> impl Iterator<Item = &i32> {
            self.entries.iter().map(|(key, _)| key)
        }
    }

    #[mica_fuzz::forward]
    impl Cache for Subject {}
}

#[test]
fn trigger() {
    use self::mica::{Cache, Model, Subject};

    fn run<S: Cache>() -> usize {
        let mut cache = S::with_size(2);
        for key in [1, 2, 2] {
            cache.cache_set(key, 0);
        }
        cache.cache_size()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 2);
}
