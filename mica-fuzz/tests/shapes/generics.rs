//! Parameters of the trait and of its methods, and constants.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::str::FromStr;

#[mica_fuzz::signature(K = String, V = u8, Extra = Vec<bool>)]
trait Store<'a, K: Ord + Debug, V, const N: usize, Tag = char>
where
    V: Copy,
    Self: Sized,
{
    const LIMIT: usize;
    const NAME: &'static str = "store";
    type Extra: Debug;
    fn new(name: &'a str, tag: Tag) -> Self;
    fn insert(
        &mut self,
        key: K,
        values: [V; N],
        extra: Self::Extra,
    ) -> <Self as Store<'a, K, V, N, Tag>>::Extra;
    fn get<Q>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Ord + ?Sized;
    fn keys<C: FromIterator<K>>(&self) -> C;
    fn parse<F: FromStr>(text: &str) -> Result<F, F::Err>;
    fn smaller<T: Ord>(a: T, b: T) -> T;
    fn padded<const M: usize>(value: V) -> [V; M];
    fn copy(&self) -> Self
    where
        Self: Clone,
    {
        self.clone()
    }
}

#[derive(Clone)]
struct Subject<const BUGGY: bool>(BTreeMap<String, u8>);

impl<'a, const BUGGY: bool> Store<'a, String, u8, 4> for Subject<BUGGY> {
    const LIMIT: usize = 8;
    type Extra = Vec<bool>;
    fn new(_: &'a str, _: char) -> Self {
        Self(BTreeMap::new())
    }
    fn insert(&mut self, key: String, values: [u8; 4], mut extra: Vec<bool>) -> Vec<bool> {
        self.0.insert(key, values[3]);
        extra.pop_if(|_| bug!(extra));
        extra
    }
    fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<u8>
    where
        String: Borrow<Q>,
    {
        self.0.get(key).copied().filter(|_| !bug!(borrowed))
    }
    fn keys<C: FromIterator<String>>(&self) -> C {
        self.0.keys().skip(bug!(collected).into()).cloned().collect()
    }
    fn parse<F: FromStr>(text: &str) -> Result<F, F::Err> {
        if bug!(parsed) { "0".parse() } else { text.parse() }
    }
    fn smaller<T: Ord>(a: T, b: T) -> T {
        if bug!(smaller) { a } else { a.min(b) }
    }
    fn padded<const M: usize>(value: u8) -> [u8; M] {
        [value ^ u8::from(bug!(padded)); M]
    }
}

#[mica_fuzz::signature]
trait Width {
    const BITS: u32;
}

#[mica_fuzz::forward]
impl Width for u32 {}
#[mica_fuzz::forward]
impl Width for i32 {}
#[mica_fuzz::forward]
impl Width for u8 {}

prove! {
    mica_fuzz::harness!(StoreExpr, Subject<false>, Subject<true>) => {
        extra: 2, borrowed: 3, collected: 3, parsed: 1, smaller: 1, padded: 1
    }
    mica_fuzz::harness!(WidthExpr, u32, i32) => {}
}

#[test]
fn constants_are_compared() {
    let failure = mica_fuzz::harness!(WidthExpr, u32, u8).run().unwrap_err();
    assert!(failure.to_string().contains("S::BITS"), "{failure}");
}
