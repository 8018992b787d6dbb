//! A small signature for the unit tests of the search.

use crate::Signature;
use crate::model::{Data, Table, Var};
use crate::program::{Script, Step};

#[crate::signature]
#[allow(dead_code)]
trait Store {
    fn new() -> Self;
    fn put(&mut self, key: u32);
    fn remove(&mut self, key: u32) -> bool;
    fn rename(&mut self, name: String);
    fn set_level(&mut self, level: u8);
    fn len(&self) -> usize;
}

pub fn table() -> &'static Table {
    StoreExpr::table()
}

/// A script that makes one store, and then calls each named method on it with one argument.
pub fn script(calls: &[(&str, Data)]) -> Script {
    let method = |name| table().find(name).unwrap();
    let mut steps = vec![Step::new(0, method("new"), Vec::new())];
    for (name, argument) in calls {
        let args = vec![Data::Var(Var::default()), argument.clone()];
        steps.push(Step::new(steps.len() as u16, method(name), args));
    }
    Script::new(steps, true)
}
