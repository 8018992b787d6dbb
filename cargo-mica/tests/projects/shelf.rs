//! A user's test file, with a weak check, and a failure whose values look like HTML.

use std::collections::BTreeMap;

#[mica_fuzz::signature]
trait Shelf {
    fn new() -> Self;
    fn put(&mut self, slot: u8, weight: u16) -> bool;
    fn take(&mut self, slot: u8) -> Option<u16>;
    fn find(&self, label: String) -> Option<u8>;
    fn nth(&self, index: usize) -> u16;
    fn len(&self) -> usize;
    fn label(&self) -> String;
}

struct Rack<const BUGGY: bool>(BTreeMap<u8, u16>);

impl<const BUGGY: bool> Shelf for Rack<BUGGY> {
    fn new() -> Self {
        Self(BTreeMap::new())
    }
    fn put(&mut self, slot: u8, weight: u16) -> bool {
        self.0.insert(slot, weight).is_none()
    }
    fn take(&mut self, slot: u8) -> Option<u16> {
        self.0.remove(&slot)
    }
    fn find(&self, _label: String) -> Option<u8> {
        None
    }
    fn nth(&self, index: usize) -> u16 {
        *self.0.values().nth(index).unwrap()
    }
    fn len(&self) -> usize {
        self.0.len()
    }
    fn label(&self) -> String {
        match self.0.len() {
            2 if BUGGY => "</script><script>document.title='run'</script>".to_owned(),
            _ => "</pre><img src=x onerror=alert(1)>&amp;<!--".to_owned(),
        }
    }
}

#[test]
fn agrees() {
    mica_fuzz::harness!(ShelfExpr, Rack<false>, Rack<false>).cases(200).seed(1).max_size(100).check();
}

#[test]
fn differs() {
    mica_fuzz::harness!(ShelfExpr, Rack<false>, Rack<true>).seed(1).check();
}
