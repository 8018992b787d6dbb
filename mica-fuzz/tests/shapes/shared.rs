//! A type that lives in an `Rc` or an `Arc`.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[mica_fuzz::signature]
trait List {
    fn nil() -> Rc<Self>;
    fn cons(self: Rc<Self>, head: u8) -> Rc<Self>;
    fn split(self: &Rc<Self>) -> Option<(u8, Rc<Self>)>;
    fn longest(lists: &[Rc<Self>]) -> Option<Rc<Self>>;
    fn len(&self) -> usize;
    /// `list.as_ref()` would be `Rc`'s.
    fn as_ref(&self) -> Option<&u8>;
}

struct Cell<const BUGGY: bool>(Option<(u8, Rc<Self>)>);

impl<const BUGGY: bool> List for Cell<BUGGY> {
    fn nil() -> Rc<Self> {
        Rc::new(Self(None))
    }
    fn cons(self: Rc<Self>, head: u8) -> Rc<Self> {
        if bug!(cons) && self.0.is_some() { self } else { Rc::new(Self(Some((head, self)))) }
    }
    fn split(self: &Rc<Self>) -> Option<(u8, Rc<Self>)> {
        self.0.clone().map(|(head, tail)| (head, if bug!(tail) { self.clone() } else { tail }))
    }
    fn longest(lists: &[Rc<Self>]) -> Option<Rc<Self>> {
        lists.iter().skip(bug!(longest).into()).max_by_key(|list| list.len()).cloned()
    }
    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |(_, tail)| tail.len() + 1)
    }
    fn as_ref(&self) -> Option<&u8> {
        self.0.as_ref().map(|(head, _)| head).filter(|_| !bug!(head))
    }
}

#[mica_fuzz::signature]
trait Register {
    fn new() -> Arc<Self>;
    fn swap(&self, value: u8) -> u8;
}

struct Atomic<const BUGGY: bool>(AtomicU8);

impl<const BUGGY: bool> Register for Atomic<BUGGY> {
    fn new() -> Arc<Self> {
        Arc::new(Self(AtomicU8::new(0)))
    }
    fn swap(&self, value: u8) -> u8 {
        if bug!(swap) { self.0.fetch_max(value, Relaxed) } else { self.0.swap(value, Relaxed) }
    }
}

prove! {
    mica_fuzz::harness!(ListExpr, Cell<false>, Cell<true>) => { cons: 4, tail: 4, longest: 2, head: 3 }
    mica_fuzz::harness!(RegisterExpr, Atomic<false>, Atomic<true>) => { swap: 4 }
}
