use std::borrow::Borrow;
use std::collections::HashMap;
use std::collections::hash_map::{Drain, ExtractIf, IntoValues, Iter, IterMut, Keys, ValuesMut};
use std::hash::Hash;

#[mica_fuzz::signature(K = String, V = u8, Q = str)]
#[rustfmt::skip]
trait Table<K: Eq + Hash, V> {
    fn new() -> Self;
    fn keys(&self) -> Keys<'_, K, V>;
    fn values_mut(&mut self) -> ValuesMut<'_, K, V>;
    fn into_values(self) -> IntoValues<K, V>;
    fn iter(&self) -> Iter<'_, K, V>;
    fn iter_mut(&mut self) -> IterMut<'_, K, V>;
    fn len(&self) -> usize;
    fn drain(&mut self) -> Drain<'_, K, V>;
    #[mica(unordered)]
    fn extract_if<F>(&mut self, pred: F) -> ExtractIf<'_, K, V, F> where F: FnMut(&K, &mut V) -> bool;
    fn retain<F>(&mut self, f: F) where F: FnMut(&K, &mut V) -> bool;
    fn reserve(&mut self, additional: usize);
    fn shrink_to(&mut self, min_capacity: usize);
    fn get<Q>(&self, k: &Q) -> Option<&V> where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn get_key_value<Q>(&self, k: &Q) -> Option<(&K, &V)> where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn get_disjoint_mut<Q, const N: usize>(&mut self, ks: [&Q; N]) -> [Option<&'_ mut V>; N] where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn contains_key<Q>(&self, k: &Q) -> bool where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn get_mut<Q>(&mut self, k: &Q) -> Option<&mut V> where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn insert(&mut self, k: K, v: V) -> Option<V>;
    fn remove<Q>(&mut self, k: &Q) -> Option<V> where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
    fn remove_entry<Q>(&mut self, k: &Q) -> Option<(K, V)> where K: Borrow<Q>, Q: Hash + Eq + ?Sized;
}

super::wrapper!(
    HashMap < String,
    u8 > {
        fn into_values(self) -> IntoValues<String, u8> {
            self.0.into_values()
        }
    }
);

#[mica_fuzz::forward]
impl<K: Eq + Hash, V> Table<K, V> for HashMap<K, V> {}
#[mica_fuzz::forward]
impl Table<String, u8> for Wrapper {}

#[test]
fn runs() {
    super::tests_every_method(mica_fuzz::harness!(TableExpr, HashMap<String, u8>, Wrapper));
}
