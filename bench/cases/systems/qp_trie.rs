//! qp-trie against a `BTreeMap`. 0.8.0 does not count an insertion through an entry.
//!
//! The trait leaves out `OccupiedEntry::remove` and `remove_prefix`, which are wrong in both versions, and `clear`,
//! which has a bug of its own in 0.8.0.

pub mod mica {
    use std::collections::{BTreeMap, btree_map};

    pub type Expr = TrieExpr;
    pub type Model = BTreeMap<Vec<u8>, i32>;
    pub type Subject = qp_trie::Trie<Vec<u8>, i32>;

    #[mica_fuzz::signature]
    pub trait Trie: Clone + Default {
        type Entry<'a>: Entry<'a>
        where
            Self: 'a;
        fn insert(&mut self, key: Vec<u8>, value: i32) -> Option<i32>;
        fn remove(&mut self, key: &[u8]) -> Option<i32>;
        fn get(&self, key: &[u8]) -> Option<&i32>;
        fn entry(&mut self, key: Vec<u8>) -> Self::Entry<'_>;
        #[mica(unordered)]
        fn iter(&self) -> impl Iterator<Item = (&Vec<u8>, &i32)>;
        fn count(&self) -> usize;
    }

    #[mica_fuzz::signature]
    pub trait Entry<'a>: Sized {
        fn key(&self) -> &Vec<u8>;
        fn or_insert(self, default: i32) -> &'a mut i32;
        fn or_insert_with(self, default: impl FnOnce() -> i32) -> &'a mut i32;
    }

    #[mica_fuzz::forward]
    impl Trie for Model {
        type Entry<'a> = btree_map::Entry<'a, Vec<u8>, i32>;
        fn count(&self) -> usize {
            self.len()
        }
    }

    #[mica_fuzz::forward]
    impl<'a> Entry<'a> for btree_map::Entry<'a, Vec<u8>, i32> {}

    #[mica_fuzz::forward]
    impl Trie for Subject {
        type Entry<'a> = qp_trie::Entry<'a, Vec<u8>, i32>;
    }

    #[mica_fuzz::forward]
    impl<'a> Entry<'a> for qp_trie::Entry<'a, Vec<u8>, i32> {}
}

#[test]
fn trigger() {
    use self::mica::{Entry, Model, Subject, Trie};

    fn run<S: Trie>() -> usize {
        let mut trie = S::default();
        trie.entry(vec![1]).or_insert(2);
        trie.count()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 1);
}
