use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use super::Queue;

/// A chain of cells from the oldest to the newest.
pub struct LinkedQueue<T> {
    front: Option<Rc<Cell<T>>>,
    back: Weak<Cell<T>>,
    length: usize,
}

struct Cell<T> {
    item: T,
    next: OnceCell<Rc<Cell<T>>>,
}

impl<T> LinkedQueue<T> {
    fn items(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.front.as_ref(), |cell| cell.next.get()).map(|cell| &cell.item)
    }

    fn unlink(&mut self) -> Option<T> {
        let cell = Rc::into_inner(self.front.take()?).expect("each cell has one owner");
        self.front = cell.next.into_inner();
        self.length -= 1;
        Some(cell.item)
    }
}

/// Dropping the chain by recursion would overflow the stack on a long queue.
impl<T> Drop for LinkedQueue<T> {
    fn drop(&mut self) {
        while self.unlink().is_some() {}
    }
}

impl<T: Ord + Clone> Queue<T> for LinkedQueue<T> {
    fn create() -> Self {
        Self { front: None, back: Weak::new(), length: 0 }
    }

    fn length(&self) -> usize {
        self.length
    }

    fn is_empty(&self) -> bool {
        self.front.is_none()
    }

    fn contains(&self, item: &T) -> bool {
        self.items().any(|held| held == item)
    }

    fn to_list(&self) -> Vec<T> {
        self.items().cloned().collect()
    }

    fn enqueue(&mut self, item: T) {
        let cell = Rc::new(Cell { item, next: OnceCell::new() });
        match std::mem::replace(&mut self.back, Rc::downgrade(&cell)).upgrade() {
            Some(last) => assert!(last.next.set(cell).is_ok(), "the last cell has no next"),
            None => self.front = Some(cell),
        }
        self.length += 1;
    }

    fn dequeue(&mut self) -> Option<T> {
        self.unlink()
    }

    fn peek(&self) -> Option<&T> {
        self.items().next()
    }

    fn min(&self) -> Option<&T> {
        self.items().min()
    }
}
