//! redb's savepoints against copies of a `BTreeMap`. In 3.0.0, restoring one does not undo what the same transaction
//! has written. The changelog of 4.1.0 has the fix.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Versions {
    table: BTreeMap<u64, u64>,
    savepoints_made: usize,
    /// Restoring a savepoint ends the later ones.
    ended: BTreeSet<usize>,
}

pub struct Snapshot {
    number: usize,
    table: BTreeMap<u64, u64>,
}

/// A transaction of the model works on copies.
pub struct Draft<'a> {
    committed: &'a mut Versions,
    table: BTreeMap<u64, u64>,
    ended: BTreeSet<usize>,
    /// Only a transaction that has touched no table can make a savepoint.
    is_dirty: bool,
}

pub mod mica {
    use redb::backends::InMemoryBackend;
    use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};

    use super::{Draft, Snapshot};

    pub type Expr = StoreExpr;
    pub type Model = super::Versions;
    pub type Subject = Database;

    #[mica_fuzz::signature]
    pub trait Store {
        type Txn<'a>
        where
            Self: 'a;
        type Savepoint;
        fn create() -> Self;
        fn begin_write(&mut self) -> Self::Txn<'_>;
        fn insert(txn: &mut Self::Txn<'_>, key: u64, value: u64) -> Option<u64>;
        fn remove(txn: &mut Self::Txn<'_>, key: u64) -> Option<u64>;
        fn ephemeral_savepoint(txn: &mut Self::Txn<'_>) -> Option<Self::Savepoint>;
        fn restore_savepoint(txn: &mut Self::Txn<'_>, savepoint: &Self::Savepoint) -> bool;
        fn commit(txn: Self::Txn<'_>);
        fn abort(txn: Self::Txn<'_>);
        fn pairs(&self) -> Vec<(u64, u64)>;
    }

    impl Store for Model {
        type Txn<'a> = Draft<'a>;
        type Savepoint = Snapshot;
        fn create() -> Self {
            Self::default()
        }
        fn begin_write(&mut self) -> Draft<'_> {
            Draft { table: self.table.clone(), ended: self.ended.clone(), is_dirty: false, committed: self }
        }
        fn insert(txn: &mut Draft<'_>, key: u64, value: u64) -> Option<u64> {
            txn.is_dirty = true;
            txn.table.insert(key, value)
        }
        fn remove(txn: &mut Draft<'_>, key: u64) -> Option<u64> {
            txn.is_dirty = true;
            txn.table.remove(&key)
        }
        fn ephemeral_savepoint(txn: &mut Draft<'_>) -> Option<Snapshot> {
            if txn.is_dirty {
                return None;
            }
            txn.committed.savepoints_made += 1;
            Some(Snapshot { number: txn.committed.savepoints_made, table: txn.table.clone() })
        }
        fn restore_savepoint(txn: &mut Draft<'_>, savepoint: &Snapshot) -> bool {
            if txn.ended.contains(&savepoint.number) {
                return false;
            }
            txn.is_dirty = true;
            txn.table = savepoint.table.clone();
            txn.ended.extend(savepoint.number + 1..=txn.committed.savepoints_made);
            true
        }
        fn commit(txn: Draft<'_>) {
            txn.committed.table = txn.table;
            txn.committed.ended = txn.ended;
        }
        fn abort(_: Draft<'_>) {}
        fn pairs(&self) -> Vec<(u64, u64)> {
            self.table.clone().into_iter().collect()
        }
    }

    const TABLE: TableDefinition<u64, u64> = TableDefinition::new("table");

    impl Store for Subject {
        type Txn<'a> = redb::WriteTransaction;
        type Savepoint = redb::Savepoint;
        fn create() -> Self {
            let database = Self::builder().create_with_backend(InMemoryBackend::new()).unwrap();
            let txn = database.begin_write().unwrap();
            txn.open_table(TABLE).unwrap();
            txn.commit().unwrap();
            database
        }
        fn begin_write(&mut self) -> Self::Txn<'_> {
            Database::begin_write(self).unwrap()
        }
        fn insert(txn: &mut Self::Txn<'_>, key: u64, value: u64) -> Option<u64> {
            txn.open_table(TABLE).unwrap().insert(key, value).unwrap().map(|old| old.value())
        }
        fn remove(txn: &mut Self::Txn<'_>, key: u64) -> Option<u64> {
            txn.open_table(TABLE).unwrap().remove(key).unwrap().map(|old| old.value())
        }
        fn ephemeral_savepoint(txn: &mut Self::Txn<'_>) -> Option<Self::Savepoint> {
            txn.ephemeral_savepoint().ok()
        }
        fn restore_savepoint(txn: &mut Self::Txn<'_>, savepoint: &Self::Savepoint) -> bool {
            txn.restore_savepoint(savepoint).is_ok()
        }
        fn commit(txn: Self::Txn<'_>) {
            txn.commit().unwrap();
        }
        fn abort(txn: Self::Txn<'_>) {
            txn.abort().unwrap();
        }
        fn pairs(&self) -> Vec<(u64, u64)> {
            let table = self.begin_read().unwrap().open_table(TABLE).unwrap();
            table
                .iter()
                .unwrap()
                .map(Result::unwrap)
                .map(|(key, value)| (key.value(), value.value()))
                .collect()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Store, Subject};

    fn run<S: Store>() -> Vec<(u64, u64)> {
        let mut store = S::create();
        let mut txn = store.begin_write();
        let savepoint = S::ephemeral_savepoint(&mut txn).unwrap();
        S::insert(&mut txn, 1, 2);
        assert!(S::restore_savepoint(&mut txn, &savepoint));
        S::commit(txn);
        store.pairs()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Vec::new());
}
