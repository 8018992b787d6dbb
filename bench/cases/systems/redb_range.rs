//! redb's tables against a `BTreeMap`. In 3.0.0 a range whose start lies after its end, on another page, goes on to
//! the end of the table. The changelog of 3.0.1 has the fix.

pub mod mica {
    use std::collections::BTreeMap;
    use std::ops::RangeBounds;

    use redb::backends::InMemoryBackend;
    use redb::{Database, ReadableDatabase, ReadableTable, ReadableTableMetadata, TableDefinition};

    pub type Expr = StoreExpr;
    pub type Model = BTreeMap<u64, Vec<u8>>;
    pub type Subject = Database;

    #[mica_fuzz::signature]
    pub trait Store {
        type Txn<'a>: Transaction
        where
            Self: 'a;
        fn create() -> Self;
        fn begin_write(&mut self) -> Self::Txn<'_>;
        fn get(&self, key: u64) -> Option<Vec<u8>>;
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)>;
        fn len(&self) -> u64;
    }

    #[mica_fuzz::signature]
    pub trait Transaction: Sized {
        type Table<'t>: Table
        where
            Self: 't;
        fn open_table(&mut self) -> Self::Table<'_>;
        fn commit(self);
        fn abort(self);
    }

    #[mica_fuzz::signature]
    pub trait Table {
        fn insert(&mut self, key: u64, value: &[u8]) -> Option<Vec<u8>>;
        fn remove(&mut self, key: u64) -> Option<Vec<u8>>;
        fn get(&self, key: u64) -> Option<Vec<u8>>;
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)>;
    }

    /// A transaction of the model works on a copy.
    pub struct Draft<'a> {
        committed: &'a mut Model,
        copy: Model,
    }

    fn within(model: &Model, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)> {
        let pairs = model.iter().filter(|(key, _)| range.contains(key));
        pairs.map(|(key, value)| (*key, value.clone())).collect()
    }

    impl Store for Model {
        type Txn<'a> = Draft<'a>;
        fn create() -> Self {
            Self::new()
        }
        fn begin_write(&mut self) -> Draft<'_> {
            Draft { copy: self.clone(), committed: self }
        }
        fn get(&self, key: u64) -> Option<Vec<u8>> {
            self.get(&key).cloned()
        }
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)> {
            within(self, range)
        }
        fn len(&self) -> u64 {
            self.len() as u64
        }
    }

    impl Transaction for Draft<'_> {
        type Table<'t>
            = &'t mut Model
        where
            Self: 't;
        fn open_table(&mut self) -> &mut Model {
            &mut self.copy
        }
        fn commit(self) {
            *self.committed = self.copy;
        }
        fn abort(self) {}
    }

    impl Table for &mut Model {
        fn insert(&mut self, key: u64, value: &[u8]) -> Option<Vec<u8>> {
            Model::insert(self, key, value.to_vec())
        }
        fn remove(&mut self, key: u64) -> Option<Vec<u8>> {
            Model::remove(self, &key)
        }
        fn get(&self, key: u64) -> Option<Vec<u8>> {
            Model::get(self, &key).cloned()
        }
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)> {
            within(self, range)
        }
    }

    const TABLE: TableDefinition<u64, &[u8]> = TableDefinition::new("table");

    fn get(table: &impl ReadableTable<u64, &'static [u8]>, key: u64) -> Option<Vec<u8>> {
        Some(table.get(key).unwrap()?.value().to_vec())
    }

    fn pairs(range: redb::Range<u64, &'static [u8]>) -> Vec<(u64, Vec<u8>)> {
        range.map(Result::unwrap).map(|(key, value)| (key.value(), value.value().to_vec())).collect()
    }

    fn committed(database: &Database) -> redb::ReadOnlyTable<u64, &'static [u8]> {
        database.begin_read().unwrap().open_table(TABLE).unwrap()
    }

    impl Store for Subject {
        type Txn<'a> = redb::WriteTransaction;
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
        fn get(&self, key: u64) -> Option<Vec<u8>> {
            get(&committed(self), key)
        }
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)> {
            pairs(committed(self).range(range).unwrap())
        }
        fn len(&self) -> u64 {
            committed(self).len().unwrap()
        }
    }

    impl Transaction for redb::WriteTransaction {
        type Table<'t> = redb::Table<'t, u64, &'static [u8]>;
        fn open_table(&mut self) -> Self::Table<'_> {
            Self::open_table(self, TABLE).unwrap()
        }
        fn commit(self) {
            self.commit().unwrap();
        }
        fn abort(self) {
            self.abort().unwrap();
        }
    }

    impl Table for redb::Table<'_, u64, &'static [u8]> {
        fn insert(&mut self, key: u64, value: &[u8]) -> Option<Vec<u8>> {
            Some(self.insert(key, value).unwrap()?.value().to_vec())
        }
        fn remove(&mut self, key: u64) -> Option<Vec<u8>> {
            Some(self.remove(key).unwrap()?.value().to_vec())
        }
        fn get(&self, key: u64) -> Option<Vec<u8>> {
            get(self, key)
        }
        fn range(&self, range: impl RangeBounds<u64>) -> Vec<(u64, Vec<u8>)> {
            pairs(ReadableTable::range(self, range).unwrap())
        }
    }
}

#[test]
fn trigger() {
    use std::ops::Range;

    use self::mica::{Model, Store, Subject, Table, Transaction};

    fn run<S: Store>() -> usize {
        let mut store = S::create();
        let mut txn = store.begin_write();
        let mut table = txn.open_table();
        for key in 0..1000 {
            table.insert(key, &[0; 8]);
        }
        table.range(Range { start: 900, end: 100 }).len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 0);
}
