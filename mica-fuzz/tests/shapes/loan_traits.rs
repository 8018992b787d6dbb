//! Associated types whose operations are the methods of a marked trait that bounds them.

#![forbid(unsafe_code)]

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

#[mica_fuzz::signature]
trait Database: Default {
    /// It borrows through `&self`, so several can overlap.
    type Reader<'a>: parts::Read
    where
        Self: 'a;
    /// It is owned, and lends tables.
    type Writer: parts::Write<u8>;
    type Slot<'a>: parts::Slot<'a, Value = u8>
    where
        Self: 'a;
    fn read(&self) -> Self::Reader<'_>;
    fn write(&self) -> Self::Writer;
    fn slot(&mut self) -> Self::Slot<'_>;
    fn readers(&self) -> usize;
}

mod parts {
    #[mica_fuzz::signature]
    pub trait Read {
        fn get(&self, key: u8) -> Option<u8>;
        fn len(&self) -> usize;
        fn key_limit() -> u8;
    }

    #[mica_fuzz::signature]
    pub trait Write<V>: Read {
        type Table<'t>: Table<V>
        where
            Self: 't;
        fn open(&mut self) -> Result<Self::Table<'_>, String>;
        fn commit(self);
    }

    #[mica_fuzz::signature]
    pub trait Table<V>: Sized {
        fn insert(&mut self, key: u8, value: V);
        #[mica(requires = self.depth() < 2)]
        fn nested(self) -> Self;
        fn depth(&self) -> u8;
    }

    #[mica_fuzz::signature]
    pub trait Slot<'a> {
        type Value: 'a;
        fn into_mut(self) -> &'a mut u8;
        fn peek(&self) -> Self::Value;
    }
}

type Map = BTreeMap<u8, u8>;

#[derive(Default)]
struct Db<const BUGGY: bool> {
    committed: Rc<RefCell<Map>>,
    readers: RefCell<usize>,
    setting: u8,
}

struct Snapshot<'a, const BUGGY: bool>(&'a Db<BUGGY>, Map);
struct Draft<const BUGGY: bool>(Rc<RefCell<Map>>, Map);
struct Rows<'t, const BUGGY: bool>(&'t mut Map, u8);
struct Setting<'a, const BUGGY: bool>(&'a mut u8);

impl<const BUGGY: bool> Database for Db<BUGGY> {
    type Reader<'a> = Snapshot<'a, BUGGY>;
    type Writer = Draft<BUGGY>;
    type Slot<'a> = Setting<'a, BUGGY>;
    fn read(&self) -> Self::Reader<'_> {
        let readers = *self.readers.borrow();
        self.readers.replace(if bug!(second_reader) { 1 } else { readers + 1 });
        Snapshot(self, self.committed.borrow().clone())
    }
    fn write(&self) -> Self::Writer {
        Draft(self.committed.clone(), self.committed.borrow().clone())
    }
    fn slot(&mut self) -> Self::Slot<'_> {
        Setting(&mut self.setting)
    }
    fn readers(&self) -> usize {
        *self.readers.borrow()
    }
}

impl<const BUGGY: bool> Drop for Snapshot<'_, BUGGY> {
    fn drop(&mut self) {
        if !bug!(reader_is_never_released) {
            self.0.readers.replace_with(|readers| readers.saturating_sub(1));
        }
    }
}

impl<const BUGGY: bool> parts::Read for Snapshot<'_, BUGGY> {
    fn get(&self, key: u8) -> Option<u8> {
        self.1.get(&key).copied()
    }
    fn len(&self) -> usize {
        if bug!(isolation) { self.0.committed.borrow().len() } else { self.1.len() }
    }
    fn key_limit() -> u8 {
        u8::from(bug!(function_of_a_loan))
    }
}

impl<const BUGGY: bool> parts::Read for Draft<BUGGY> {
    fn get(&self, key: u8) -> Option<u8> {
        self.1.get(&key).copied()
    }
    fn len(&self) -> usize {
        self.1.len() + usize::from(bug!(owned_type))
    }
    fn key_limit() -> u8 {
        0
    }
}

impl<const BUGGY: bool> parts::Write<u8> for Draft<BUGGY> {
    type Table<'t> = Rows<'t, BUGGY>;
    fn open(&mut self) -> Result<Self::Table<'_>, String> {
        Ok(Rows(&mut self.1, 0))
    }
    fn commit(self) {
        self.0.replace(self.1);
    }
}

impl<const BUGGY: bool> parts::Table<u8> for Rows<'_, BUGGY> {
    fn insert(&mut self, key: u8, value: u8) {
        if !(bug!(nested_table) && self.1 == 2) {
            self.0.insert(key, value);
        }
    }
    fn nested(self) -> Self {
        Self(self.0, self.1 + 1)
    }
    fn depth(&self) -> u8 {
        self.1
    }
}

impl<'a, const BUGGY: bool> parts::Slot<'a> for Setting<'a, BUGGY> {
    type Value = u8;
    fn into_mut(self) -> &'a mut u8 {
        self.0
    }
    fn peek(&self) -> u8 {
        if bug!(trait_lifetime) { 0 } else { *self.0 }
    }
}

prove! {
    mica_fuzz::harness!(DatabaseExpr, Db<false>, Db<true>) => {
        second_reader: 4, reader_is_never_released: 4, isolation: 7, function_of_a_loan: 1, owned_type: 3,
        nested_table: 7, trait_lifetime: 5,
    }
}

#[test]
fn a_report_calls_the_methods_of_a_bound_as_methods() {
    crate::proof::reports(caught(), "nested_table", "`Writer::len` differs");
    crate::proof::reports(caught(), "nested_table", ".insert(0, 0);\n    drop(table_");
}
