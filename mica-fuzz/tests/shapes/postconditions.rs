//! `ensures`: what a condition sees, and when it is checked.

use std::ops::RangeBounds;

use crate::proof::reports;

#[mica_fuzz::signature]
trait Stack<T: Ord + Copy>: Clone {
    #[mica(ensures = result.len() == 0)]
    fn new() -> Self;
    #[mica(ensures = self.len() == old(self.len()) + 1)]
    #[mica(ensures = self.top() == Some(value))]
    fn push(&mut self, value: T);
    #[mica(ensures = result == old(self.top()), ensures = self.len() + usize::from(result.is_some()) == old(self.len()))]
    fn pop(&mut self) -> Option<T>;
    #[mica(ensures = other.len() == 0 && self.items() == [old(self).items(), old(other.items())].concat())]
    fn append(&mut self, other: &mut Self);
    #[mica(ensures = result.len() == old(a.len() + b.len()))]
    fn join(a: Self, b: Self) -> Self;
    #[mica(ensures = self.len() == old(self.len()) + items.into_iter().count())]
    fn extend(&mut self, items: impl IntoIterator<Item = T>);
    #[mica(ensures = self.items().iter().all(|item| keep(item)))]
    fn retain(&mut self, keep: impl Fn(&T) -> bool);
    // The condition waits for the iterator to be dropped.
    #[mica(ensures = self.len() == 0)]
    fn drain(&mut self) -> impl Iterator<Item = T>;
    // Mica's own write through the result is not the method's doing.
    #[mica(ensures = self.items() == old(self.items()))]
    fn top_mut(&mut self) -> Option<&mut T>;
    #[mica(ensures = self.len() == old(self.len()))]
    fn touch(&mut self) -> Option<&T>;
    #[mica(ensures = out.len() == old(out.len()) + result)]
    fn copy_to(&self, out: &mut Vec<T>) -> usize;
    #[mica(ensures = result.iter().all(|item| range.contains(item)) && is_part_of(&result, self))]
    fn within(&self, range: impl RangeBounds<T>) -> Vec<T>;
    fn top(&self) -> Option<T>;
    fn items(&self) -> Vec<T>;
    fn len(&self) -> usize;
}

fn is_part_of(items: &[i32], stack: &impl Stack<i32>) -> bool {
    items.len() <= stack.len()
}

#[derive(Clone)]
struct Subject<const BUGGY: bool>(Vec<i32>);

impl<const BUGGY: bool> Stack<i32> for Subject<BUGGY> {
    fn new() -> Self {
        Self(if bug!(starts_full) { vec![1] } else { Vec::new() })
    }
    fn push(&mut self, value: i32) {
        self.0.insert(if bug!(pushes_under) { 0 } else { self.0.len() }, value);
    }
    fn pop(&mut self) -> Option<i32> {
        if bug!(pop_keeps) { self.top() } else { self.0.pop() }
    }
    fn append(&mut self, other: &mut Self) {
        if bug!(prepends) {
            std::mem::swap(self, other);
        }
        self.0.append(&mut other.0);
    }
    fn join(a: Self, b: Self) -> Self {
        if bug!(joins_nothing) { a } else { Self([a.0, b.0].concat()) }
    }
    fn extend(&mut self, items: impl IntoIterator<Item = i32>) {
        self.0.extend(items);
        if bug!(extends_more) {
            self.0.push(0);
        }
    }
    fn retain(&mut self, keep: impl Fn(&i32) -> bool) {
        self.0.retain(|item| keep(item) || bug!(retains_all));
    }
    fn drain(&mut self) -> impl Iterator<Item = i32> {
        let kept = self.len().min(usize::from(bug!(drains_less)));
        self.0.drain(kept..)
    }
    fn top_mut(&mut self) -> Option<&mut i32> {
        if bug!(reverses) {
            self.0.reverse();
        }
        self.0.last_mut()
    }
    fn touch(&mut self) -> Option<&i32> {
        self.0.last()
    }
    fn copy_to(&self, out: &mut Vec<i32>) -> usize {
        if bug!(overwrites) {
            out.clear();
        }
        out.extend(&self.0);
        self.len()
    }
    fn within(&self, range: impl RangeBounds<i32>) -> Vec<i32> {
        self.0.iter().copied().filter(|item| range.contains(item) || bug!(ignores_range)).collect()
    }
    fn top(&self) -> Option<i32> {
        self.0.last().copied()
    }
    fn items(&self) -> Vec<i32> {
        self.0.clone()
    }
    fn len(&self) -> usize {
        self.0.len()
    }
}

/// The harness is outside this module, whose names its conditions use.
mod text {
    pub const SEPARATOR: &str = " , ";

    pub fn is_trimmed(text: &str) -> bool {
        text == text.trim()
    }

    #[mica_fuzz::signature]
    pub trait Words {
        #[mica(ensures = result == left + SEPARATOR + right && result.contains(" , "))]
        #[mica(ensures = result.len() >= left.len())]
        fn join(left: String, right: &str) -> String;
        #[mica(ensures = matches!(result, text if self::is_trimmed(text)) && Self::trim(result) == result)]
        fn trim(text: &str) -> &str;
    }
}

impl<const BUGGY: bool> text::Words for Subject<BUGGY> {
    fn join(left: String, right: &str) -> String {
        if bug!(swaps) { format!("{right} , {left}") } else { format!("{left} , {right}") }
    }
    fn trim(text: &str) -> &str {
        if bug!(trims_one_end) { text.trim_end() } else { text.trim() }
    }
}

prove! {
    mica_fuzz::harness!(StackExpr, Subject<false>, Subject<true>) => { pop_keeps: 3, overwrites: 2, drains_less: 3 }
    mica_fuzz::harness!(StackExpr, Subject<true>, Subject<false>) => { joins_nothing: 4 }
    mica_fuzz::harness!(text::WordsExpr, Subject<true>) => { swaps: 1, trims_one_end: 1 }
    mica_fuzz::harness!(StackExpr, Subject<true>) => {
        starts_full: 1, pushes_under: 3, prepends: 5, extends_more: 2, retains_all: 3, reverses: 3, ignores_range: 3,
    }
}

#[test]
fn the_report_names_the_condition_and_the_side() {
    let headline =
        "The postcondition `self.top() == Some(value)` of `Stack::push` is broken in Subject<true>\n";
    reports(caught(), "pushes_under", headline);
    reports(caught(), "pop_keeps", "candidate Subject<true>   broke it by returning Some(0)");
    reports(
        caught(),
        "joins_nothing",
        "reference Subject<true>   broke it\n  candidate Subject<false>  was fine",
    );
    reports(caught(), "swaps", r#"`result == left + SEPARATOR + right && result.contains(" , ")`"#);
}

#[mica_fuzz::signature]
trait Divide {
    #[mica(ensures = result == old(u16::from(a) / u16::from(b)))]
    fn divide(a: u8, b: u8) -> u16;
}

impl<const BUGGY: bool> Divide for Subject<BUGGY> {
    fn divide(a: u8, b: u8) -> u16 {
        if BUGGY && b == 0 { 0 } else { (a / b).into() }
    }
}

#[test]
fn a_panic_in_old_counts_only_if_the_call_returns() {
    mica_fuzz::harness!(DivideExpr, Subject<false>, Subject<false>).seed(0).cases(50).run().unwrap();
    let failure = mica_fuzz::harness!(DivideExpr, Subject<true>, Subject<true>).seed(0).run().unwrap_err();
    let report = failure.to_string();
    assert_eq!(report.matches("in `old(..)`: attempt to divide by zero").count(), 2, "{report}");
}
