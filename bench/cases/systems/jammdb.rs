//! jammdb against nested maps. In 0.5.0 a commit panics on a new bucket inside one from an earlier transaction, as
//! <https://github.com/pjtatlow/jammdb/issues/9> reports.

use std::collections::BTreeMap;

/// Any error of the store.
#[derive(Debug, PartialEq)]
pub struct Refused;

impl From<jammdb::Error> for Refused {
    fn from(_: jammdb::Error) -> Self {
        Self
    }
}

/// A bucket, or the root. No key is in both maps.
#[derive(Clone, Default)]
pub struct Tree {
    values: BTreeMap<u32, u64>,
    buckets: BTreeMap<u32, Tree>,
}

impl Tree {
    fn get_or_create_bucket(&mut self, name: u32) -> Result<&mut Self, Refused> {
        if self.values.contains_key(&name) {
            return Err(Refused);
        }
        Ok(self.buckets.entry(name).or_default())
    }

    fn put(&mut self, key: u32, value: u64) -> Result<(), Refused> {
        if self.buckets.contains_key(&key) {
            return Err(Refused);
        }
        self.values.insert(key, value);
        Ok(())
    }
}

/// A transaction of the model works on a copy.
pub struct Draft<'a> {
    committed: &'a mut Tree,
    copy: Tree,
}

pub mod mica {
    use std::marker::PhantomData;

    use super::{Draft, Refused, Tree};

    pub type Expr = StoreExpr;
    pub type Model = Tree;
    pub type Subject = jammdb::DB;

    #[mica_fuzz::signature]
    pub trait Store {
        type Tx<'a>
        where
            Self: 'a;
        type Bucket<'a, 'b>
        where
            Self: 'a,
            'a: 'b;
        fn open() -> Self;
        fn tx(&mut self) -> Self::Tx<'_>;
        fn bucket<'a, 'b>(tx: &'b mut Self::Tx<'a>, name: u32) -> Result<Self::Bucket<'a, 'b>, Refused>;
        fn commit(tx: Self::Tx<'_>) -> Result<(), Refused>;
        fn nested_bucket<'a, 'b>(
            parent: &'b mut Self::Bucket<'a, '_>,
            name: u32,
        ) -> Result<Self::Bucket<'a, 'b>, Refused>;
        fn put(bucket: &mut Self::Bucket<'_, '_>, key: u32, value: u64) -> Result<(), Refused>;
        fn delete(bucket: &mut Self::Bucket<'_, '_>, key: u32) -> Result<u64, Refused>;
        fn get_kv(bucket: &Self::Bucket<'_, '_>, key: u32) -> Option<u64>;
        fn kv_pairs(bucket: &Self::Bucket<'_, '_>) -> Vec<(u32, u64)>;
    }

    /// rustc needs each side's bucket to show that the store's `'a` outlives the transaction's `'b`.
    type Within<'a, 'b, T> = (T, PhantomData<&'b &'a ()>);

    impl Store for Model {
        type Tx<'a> = Draft<'a>;
        type Bucket<'a: 'b, 'b> = Within<'a, 'b, &'b mut Tree>;
        fn open() -> Self {
            Self::default()
        }
        fn tx(&mut self) -> Draft<'_> {
            Draft { copy: self.clone(), committed: self }
        }
        fn bucket<'a, 'b>(tx: &'b mut Self::Tx<'a>, name: u32) -> Result<Self::Bucket<'a, 'b>, Refused> {
            Ok((tx.copy.get_or_create_bucket(name)?, PhantomData))
        }
        fn commit(tx: Draft<'_>) -> Result<(), Refused> {
            *tx.committed = tx.copy;
            Ok(())
        }
        fn nested_bucket<'a, 'b>(
            (parent, _): &'b mut Self::Bucket<'a, '_>,
            name: u32,
        ) -> Result<Self::Bucket<'a, 'b>, Refused> {
            Ok((parent.get_or_create_bucket(name)?, PhantomData))
        }
        fn put((bucket, _): &mut Self::Bucket<'_, '_>, key: u32, value: u64) -> Result<(), Refused> {
            bucket.put(key, value)
        }
        fn delete((bucket, _): &mut Self::Bucket<'_, '_>, key: u32) -> Result<u64, Refused> {
            bucket.values.remove(&key).ok_or(Refused)
        }
        fn get_kv((bucket, _): &Self::Bucket<'_, '_>, key: u32) -> Option<u64> {
            bucket.values.get(&key).copied()
        }
        fn kv_pairs((bucket, _): &Self::Bucket<'_, '_>) -> Vec<(u32, u64)> {
            bucket.values.clone().into_iter().collect()
        }
    }

    #[cfg(not(feature = "fixed"))]
    type Tx<'a> = jammdb::Transaction<'a>;
    #[cfg(feature = "fixed")]
    type Tx<'a> = jammdb::Tx<'a>;
    #[cfg(not(feature = "fixed"))]
    type Bucket<'a, 'b> = Box<dyn std::ops::Deref<Target = jammdb::Bucket> + 'b>;
    #[cfg(feature = "fixed")]
    type Bucket<'a, 'b> = Box<jammdb::Bucket<'b, 'a>>;

    fn key_of(pair: &jammdb::KVPair) -> u32 {
        u32::from_be_bytes(pair.key().try_into().unwrap())
    }

    fn value_of(pair: &jammdb::KVPair) -> u64 {
        u64::from_be_bytes(pair.value().try_into().unwrap())
    }

    impl Store for Subject {
        type Tx<'a> = Tx<'a>;
        // 0.5.0 does not export the type that it returns, so it is boxed.
        type Bucket<'a: 'b, 'b> = Within<'a, 'b, Bucket<'a, 'b>>;
        fn open() -> Self {
            // The open file outlives its folder, so a search that is killed leaves nothing behind.
            let folder = tempfile::tempdir().unwrap();
            Self::open(folder.path().join("store")).unwrap()
        }
        fn tx(&mut self) -> Tx<'_> {
            Self::tx(self, true).unwrap()
        }
        fn bucket<'a, 'b>(tx: &'b mut Self::Tx<'a>, name: u32) -> Result<Self::Bucket<'a, 'b>, Refused> {
            Ok((Box::new(tx.get_or_create_bucket(name.to_be_bytes())?), PhantomData))
        }
        fn commit(tx: Tx<'_>) -> Result<(), Refused> {
            Ok(tx.commit()?)
        }
        fn nested_bucket<'a, 'b>(
            (parent, _): &'b mut Self::Bucket<'a, '_>,
            name: u32,
        ) -> Result<Self::Bucket<'a, 'b>, Refused> {
            Ok((Box::new(parent.get_or_create_bucket(name.to_be_bytes())?), PhantomData))
        }
        fn put((bucket, _): &mut Self::Bucket<'_, '_>, key: u32, value: u64) -> Result<(), Refused> {
            bucket.put(key.to_be_bytes(), value.to_be_bytes())?;
            Ok(())
        }
        fn delete((bucket, _): &mut Self::Bucket<'_, '_>, key: u32) -> Result<u64, Refused> {
            let pair = bucket.delete(key.to_be_bytes())?;
            Ok(value_of(&pair))
        }
        fn get_kv((bucket, _): &Self::Bucket<'_, '_>, key: u32) -> Option<u64> {
            bucket.get_kv(key.to_be_bytes()).map(|pair| value_of(&pair))
        }
        fn kv_pairs((bucket, _): &Self::Bucket<'_, '_>) -> Vec<(u32, u64)> {
            // 0.5.0's own `kv_pairs` has another bug: it stops at the first nested bucket.
            let pairs = bucket.cursor().filter(|data| data.is_kv());
            pairs.map(|data| (key_of(data.kv()), value_of(data.kv()))).collect()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Store, Subject};

    fn run<S: Store>() -> Result<(), Refused> {
        let mut store = S::open();
        let mut first = store.tx();
        S::bucket(&mut first, 0)?;
        S::commit(first)?;
        let mut second = store.tx();
        S::nested_bucket(&mut S::bucket(&mut second, 0)?, 0)?;
        S::commit(second)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Ok(()));
}
