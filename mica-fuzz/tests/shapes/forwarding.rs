//! `#[forward]`, to each kind of method.

use std::ops::{Deref, DerefMut};

#[mica_fuzz::signature(Item = u8)]
trait List<T> {
    type Item;
    fn default() -> Self;
    fn push(&mut self, value: T);
    /// Behind `Deref` for a `Vec`, and two deep for the subject.
    fn first(&self) -> Option<&T>;
    fn reverse(&mut self);
    /// An emitted test must not confuse it with `IntoIterator`'s, for a `Vec` that is an argument.
    fn into_iter(self) -> impl Iterator<Item = T>;
    fn count(items: impl Iterator<Item = T>) -> usize {
        items.count()
    }
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I);
    /// The types' own method returns what was removed.
    fn remove(&mut self, _: usize);
    fn iter<'a>(&'a self) -> Box<dyn Iterator<Item = &'a T> + 'a>
    where
        T: 'a;
    fn len(&self) -> usize;
    fn written_by_hand(&self) -> Self::Item;
    /// Only the subject has one of its own.
    fn is_long(&self) -> bool {
        self.len() > 1
    }
}

/// It shares a method's name with `List`.
#[mica_fuzz::signature(quiet(first))]
trait Other {
    fn default() -> Self;
    fn first(&self) -> Option<&i32>;
}

#[derive(Default)]
struct Subject<I, const BUGGY: bool>(Vec<I>);

impl<I, const BUGGY: bool> Subject<I, BUGGY> {
    fn push(&mut self, value: I) {
        self.0.insert(if bug!(inherent) { 0 } else { self.0.len() }, value);
    }
    fn into_iter(self) -> impl Iterator<Item = I> {
        IntoIterator::into_iter(self.0)
    }
    fn count(items: impl Iterator<Item = I>) -> usize {
        items.skip(bug!(counted).into()).count()
    }
    fn is_long(&self) -> bool {
        self.0.len() > usize::from(!bug!(provided))
    }
}

impl<I, const BUGGY: bool> Deref for Subject<I, BUGGY> {
    type Target = Vec<I>;
    fn deref(&self) -> &Vec<I> {
        &self.0
    }
}

impl<I, const BUGGY: bool> DerefMut for Subject<I, BUGGY> {
    fn deref_mut(&mut self) -> &mut Vec<I> {
        self.0.retain(|_| !bug!(deref));
        &mut self.0
    }
}

#[mica_fuzz::forward]
impl<T> List<T> for Vec<T> {
    fn written_by_hand(&self) -> u8 {
        1
    }
}

#[mica_fuzz::forward]
impl<I, const BUGGY: bool> List<I> for Subject<I, BUGGY>
where
    I: Default,
{
    fn written_by_hand(&self) -> u8 {
        u8::from(!bug!(by_hand))
    }
}

#[mica_fuzz::forward]
impl Other for Vec<i32> {}
#[mica_fuzz::forward]
impl self::Other for Box<[i32]> {}

prove! {
    mica_fuzz::harness!(ListExpr, Vec<i32>, Subject<i32, true>) => { inherent: 4, provided: 3, deref: 4, by_hand: 2, counted: 1 }
    mica_fuzz::harness!(OtherExpr, Vec<i32>, Box<[i32]>) => {}
}

mod unnamed_import {
    use super::Other as _;

    #[derive(Default)]
    pub struct Wrapper(Vec<i32>);

    impl std::ops::Deref for Wrapper {
        type Target = [i32];
        fn deref(&self) -> &[i32] {
            &self.0
        }
    }

    #[mica_fuzz::forward]
    impl super::Other for Wrapper {
        fn default() -> Self {
            Default::default()
        }
    }

    /// Both sides do the same, which must not count as agreement.
    #[test]
    #[cfg_attr(not(debug_assertions), ignore = "only a debug build counts forwarded calls")]
    fn a_call_that_finds_itself_is_an_error() {
        let failure = mica_fuzz::harness!(super::OtherExpr, Wrapper, Wrapper).seed(0).run().unwrap_err();
        assert!(failure.to_string().contains("`#[forward]` made `first` call itself"), "{failure}");
    }
}
