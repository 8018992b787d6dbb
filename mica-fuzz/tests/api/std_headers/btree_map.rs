use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::collections::btree_map::{IntoKeys, Iter, IterMut, Keys, Range, RangeMut, Values, ValuesMut};
use std::ops::RangeBounds;

#[mica_fuzz::signature]
#[rustfmt::skip]
trait Map<K, V> {
    fn new() -> Self;
    fn clear(&mut self);
    fn get<Q>(&self, key: &Q) -> Option<&V> where K: Borrow<Q> + Ord, Q: Ord + ?Sized;
    fn get_key_value<Q: ?Sized + Ord>(&self, k: &Q) -> Option<(&K, &V)> where K: Borrow<Q> + Ord;
    fn first_key_value(&self) -> Option<(&K, &V)> where K: Ord;
    fn pop_first(&mut self) -> Option<(K, V)> where K: Ord;
    fn pop_last(&mut self) -> Option<(K, V)> where K: Ord;
    fn contains_key<Q>(&self, key: &Q) -> bool where K: Borrow<Q> + Ord, Q: Ord + ?Sized;
    fn get_mut<Q>(&mut self, key: &Q) -> Option<&mut V> where K: Borrow<Q> + Ord, Q: Ord + ?Sized;
    fn insert(&mut self, key: K, value: V) -> Option<V> where K: Ord;
    fn remove<Q>(&mut self, key: &Q) -> Option<V> where K: Borrow<Q> + Ord, Q: Ord + ?Sized;
    fn remove_entry<Q>(&mut self, key: &Q) -> Option<(K, V)> where K: Borrow<Q> + Ord, Q: Ord + ?Sized;
    fn retain<F>(&mut self, f: F) where K: Ord, F: FnMut(&K, &mut V) -> bool;
    fn append(&mut self, other: &mut Self) where K: Ord;
    fn range<T, R>(&self, range: R) -> Range<'_, K, V> where T: Ord + ?Sized, K: Borrow<T> + Ord, R: RangeBounds<T>;
    fn range_mut<T, R>(&mut self, range: R) -> RangeMut<'_, K, V> where T: Ord + ?Sized, K: Borrow<T> + Ord, R: RangeBounds<T>;
    fn split_off<Q: ?Sized + Ord>(&mut self, key: &Q) -> Self where K: Borrow<Q> + Ord;
    fn into_keys(self) -> IntoKeys<K, V>;
    fn iter(&self) -> Iter<'_, K, V>;
    fn iter_mut(&mut self) -> IterMut<'_, K, V>;
    fn keys(&self) -> Keys<'_, K, V>;
    fn values(&self) -> Values<'_, K, V>;
    fn values_mut(&mut self) -> ValuesMut<'_, K, V>;
    fn len(&self) -> usize;
}

super::wrapper!(
    BTreeMap < i32,
    i32 > {
        fn split_off<Q: ?Sized + Ord>(&mut self, key: &Q) -> Self
        where
            i32: Borrow<Q>,
        {
            Self(self.0.split_off(key))
        }
        fn into_keys(self) -> IntoKeys<i32, i32> {
            self.0.into_keys()
        }
    }
);

#[mica_fuzz::forward]
impl<K, V> Map<K, V> for BTreeMap<K, V> {}
#[mica_fuzz::forward]
impl Map<i32, i32> for Wrapper {}

#[test]
fn runs() {
    super::tests_every_method(mica_fuzz::harness!(MapExpr, BTreeMap<i32, i32>, Wrapper));
}
