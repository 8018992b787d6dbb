//! Hughes's BST, in three registers, with the fault that the variable `FAULT` names.

#[path = "bst_example.rs"]
mod example;

use example::bugs::Chosen;
use example::{Bst, SortedList};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Insert { to: u8, key: i32, value: i32 },
    Delete { to: u8, key: i32 },
    Union { to: u8, left: u8, right: u8 },
    Find { from: u8, key: i32 },
}

pub struct Pair {
    registers: [(SortedList, Chosen); 3],
}

impl Default for Pair {
    fn default() -> Self {
        Self { registers: std::array::from_fn(|_| (Bst::nil(), Bst::nil())) }
    }
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let at = |register: u8| &self.registers[usize::from(register % 3)];
        let (to, (model, subject)) = match op {
            Op::Insert { to, key, value } => (to, (at(to).0.insert(key, value), at(to).1.insert(key, value))),
            Op::Delete { to, key } => (to, (at(to).0.delete(key), at(to).1.delete(key))),
            Op::Union { to, left, right } => {
                (to, (at(left).0.union(&at(right).0), at(left).1.union(&at(right).1)))
            }
            Op::Find { from, key } => return assert_eq!(at(from).0.find(key), at(from).1.find(key)),
        };
        assert_eq!(model.to_list(), subject.to_list());
        assert_eq!((model.keys(), model.size()), (subject.keys(), subject.size()));
        self.registers[usize::from(to % 3)] = (model, subject);
    }
}
