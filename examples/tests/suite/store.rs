//! A transactional store on disk, redb, against a `BTreeMap`. docs/stores.md explains it.

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition, WriteTransaction};
use tempfile::TempDir;

#[mica_fuzz::signature]
trait Store: Sized {
    type Txn<'a>: Transaction
    where
        Self: 'a;
    fn create() -> Self;
    /// A second writer would wait for the first for ever, so this takes `&mut self` where redb takes `&self`.
    fn begin_write(&mut self) -> Self::Txn<'_>;
    fn reopen(self) -> Self;
    fn range(&self, range: (Bound<u64>, Bound<u64>)) -> Vec<(u64, String)>;
    /// With no argument, this is a probe: it is compared after every transaction.
    fn pairs(&self) -> Vec<(u64, String)> {
        self.range((Bound::Unbounded, Bound::Unbounded))
    }
}

/// A program may also just drop a transaction, which must then leave no trace.
#[mica_fuzz::signature]
trait Transaction: Sized {
    fn insert(&mut self, key: u64, value: &str) -> Option<String>;
    fn remove(&mut self, key: u64) -> Option<String>;
    fn get(&self, key: u64) -> Option<String>;
    fn commit(self);
}

type Model = BTreeMap<u64, String>;

/// A transaction of the model works on a copy.
struct Draft<'a> {
    committed: &'a mut Model,
    copy: Model,
}

impl Store for Model {
    type Txn<'a> = Draft<'a>;
    fn create() -> Self {
        Self::new()
    }
    fn begin_write(&mut self) -> Draft<'_> {
        Draft { copy: self.clone(), committed: self }
    }
    fn reopen(self) -> Self {
        self
    }
    fn range(&self, range: (Bound<u64>, Bound<u64>)) -> Vec<(u64, String)> {
        // `BTreeMap::range` panics on a reversed range, which redb takes as empty.
        self.clone().into_iter().filter(|(key, _)| range.contains(key)).collect()
    }
}

impl Transaction for Draft<'_> {
    fn insert(&mut self, key: u64, value: &str) -> Option<String> {
        self.copy.insert(key, value.to_owned())
    }
    fn remove(&mut self, key: u64) -> Option<String> {
        self.copy.remove(&key)
    }
    fn get(&self, key: u64) -> Option<String> {
        self.copy.get(&key).cloned()
    }
    fn commit(self) {
        *self.committed = self.copy;
    }
}

const TABLE: TableDefinition<u64, String> = TableDefinition::new("table");

/// Fields are dropped in order, so the database is closed before its folder is removed.
struct OnDisk {
    database: Database,
    folder: TempDir,
}

impl OnDisk {
    fn open(folder: TempDir) -> Self {
        Self { database: Database::create(folder.path().join("store.redb")).unwrap(), folder }
    }
}

impl Store for OnDisk {
    type Txn<'a> = WriteTransaction;
    fn create() -> Self {
        let store = Self::open(TempDir::new().unwrap());
        let txn = store.database.begin_write().unwrap();
        txn.open_table(TABLE).unwrap();
        txn.commit().unwrap();
        store
    }
    fn begin_write(&mut self) -> WriteTransaction {
        self.database.begin_write().unwrap()
    }
    fn reopen(self) -> Self {
        drop(self.database);
        Self::open(self.folder)
    }
    fn range(&self, range: (Bound<u64>, Bound<u64>)) -> Vec<(u64, String)> {
        let table = self.database.begin_read().unwrap().open_table(TABLE).unwrap();
        let entries = table.range(range).unwrap().map(Result::unwrap);
        entries.map(|(key, value)| (key.value(), value.value())).collect()
    }
}

impl Transaction for WriteTransaction {
    fn insert(&mut self, key: u64, value: &str) -> Option<String> {
        self.open_table(TABLE).unwrap().insert(key, value.to_owned()).unwrap().map(|old| old.value())
    }
    fn remove(&mut self, key: u64) -> Option<String> {
        self.open_table(TABLE).unwrap().remove(key).unwrap().map(|old| old.value())
    }
    fn get(&self, key: u64) -> Option<String> {
        self.open_table(TABLE).unwrap().get(key).unwrap().map(|value| value.value())
    }
    fn commit(self) {
        self.commit().unwrap();
    }
}

/// A few short programs keep the suite quick. A project that tests its own store gives a `.time_limit(..)` instead.
#[test]
fn redb_keeps_what_was_committed() {
    let stats = mica_fuzz::harness!(StoreExpr, Model, OnDisk).seed(1).cases(10).max_size(12).run().unwrap();
    for name in ["reopen", "Txn::insert", "Txn::commit"] {
        assert!(stats.methods().iter().any(|method| method.name() == name && method.calls() > 0), "{stats}");
    }
}
