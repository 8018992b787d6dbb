//! A bound on `Self` that adds no method is named in a warning, and never stops a trait from compiling.

use std::collections::{BTreeSet, HashSet};
use std::ffi::CStr;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use mica_fuzz::{Harness, Program, Signature, harness};

/// Asserts that the harness passes, with one warning for each of `parts`.
#[track_caller]
fn assert_warns<E: Signature>(harness: Harness<E>, parts: &[&str]) {
    let stats = harness.seed(0).max_size(50).cases(60).run().unwrap();
    assert_eq!(stats.warnings().len(), parts.len(), "{stats}");
    for (warning, part) in stats.warnings().iter().zip(parts) {
        assert!(warning.contains(part), "{part:?} is not in {warning:?}");
    }
}

trait Sealed: Send {}
impl Sealed for u8 {}

trait Named {
    #[expect(dead_code)]
    fn name(&self) {}
}
impl Named for u8 {}

/// Mica can neither make it nor compare it.
struct Opaque;

impl From<u8> for Opaque {
    fn from(_: u8) -> Self {
        Self
    }
}

impl PartialEq<Opaque> for Byte {
    fn eq(&self, _: &Opaque) -> bool {
        false
    }
}

impl PartialEq<CStr> for Byte {
    fn eq(&self, _: &CStr) -> bool {
        false
    }
}

#[derive(Default)]
struct Byte;

#[mica_fuzz::signature]
trait Noisy:
    From<u8> + Display + Hash + Named + std::ops::Not + Into<Opaque> + Sealed + Debug + Send + Sync + 'static
where
    Self: Ord + Unpin,
{
    fn count_ones(self) -> u32;
}

#[mica_fuzz::forward]
impl Noisy for u8 {}

#[mica_fuzz::signature(skip(Hash, Named, Ord, Into))]
trait Silenced: From<u8> + Display + Hash + Named + Into<u64>
where
    Self: Ord,
{
    fn to_string(&self) -> String;
}

impl Silenced for u8 {
    fn to_string(&self) -> String {
        format!("{self}")
    }
}

#[mica_fuzz::signature]
trait Unmakable: Default + PartialEq<Opaque> + PartialEq<CStr> {
    fn get(&self) -> u8 {
        0
    }
}

impl Unmakable for Byte {}

/// Nothing builds a value, and its own function needs none.
#[mica_fuzz::signature]
trait Functions: AsRef<str> {
    fn double(number: u8) -> u16 {
        2 * u16::from(number)
    }
}

impl Functions for String {}

#[test]
fn each_untested_bound_is_named_unless_it_is_skipped_or_has_no_method() {
    let noisy = ["`Display`", "`Hash`", "`Named`", "`Not`: name its", "`Into<Opaque>`", "`Ord`: list it"];
    assert_warns(harness!(NoisyExpr, u8, u8), &noisy);
    assert_warns(harness!(UnmakableExpr, Byte, Byte), &["`PartialEq<Opaque>`", "`PartialEq<CStr>`"]);
    assert_warns(harness!(FunctionsExpr, String, String), &["`AsRef<str>`"]);
    assert_warns(harness!(SilencedExpr, u8, u8), &[]);
    assert_eq!(harness!(SilencedExpr, u8).cases(1).run().unwrap().methods().len(), 2);
}

mod lookalikes {
    pub trait Sum {
        #[expect(dead_code)]
        fn total(&self) {}
    }
    pub trait Default {
        #[expect(dead_code)]
        fn preset() {}
    }
    pub trait Index<T> {
        type Output;
    }
    pub trait Debug {
        #[expect(dead_code)]
        fn attach(&self) {}
    }

    #[mica_fuzz::signature]
    pub trait Deref {
        fn target(&self) -> u8;
    }

    #[mica_fuzz::signature]
    pub trait Hash {
        fn digest(&self) -> u8;
    }

    #[mica_fuzz::signature]
    pub trait Own: Sum + Default + Index<u8, Output = u8> + Debug + Deref + self::Hash + Sized {
        fn new() -> Self;
    }

    pub struct Value<const TARGET: u8, const DIGEST: u8>;

    impl<const TARGET: u8, const DIGEST: u8> Sum for Value<TARGET, DIGEST> {}
    impl<const TARGET: u8, const DIGEST: u8> Default for Value<TARGET, DIGEST> {}
    impl<const TARGET: u8, const DIGEST: u8> Debug for Value<TARGET, DIGEST> {}
    impl<const TARGET: u8, const DIGEST: u8> Index<u8> for Value<TARGET, DIGEST> {
        type Output = u8;
    }
    impl<const TARGET: u8, const DIGEST: u8> Deref for Value<TARGET, DIGEST> {
        fn target(&self) -> u8 {
            TARGET
        }
    }
    impl<const TARGET: u8, const DIGEST: u8> Hash for Value<TARGET, DIGEST> {
        fn digest(&self) -> u8 {
            DIGEST
        }
    }
    impl<const TARGET: u8, const DIGEST: u8> Own for Value<TARGET, DIGEST> {
        fn new() -> Self {
            Self
        }
    }
}

#[test]
fn a_trait_with_a_standard_name_is_told_by_its_type() {
    use lookalikes::{OwnExpr, Value};
    let expected =
        ["`Sum`: it is not", "`Default`: it is not", "`Index<u8>`: it is not", "`Debug`: it is not"];
    assert_warns(harness!(OwnExpr, Value<0, 0>, Value<0, 0>), &expected);
    assert!(harness!(OwnExpr, Value<0, 0>, Value<1, 0>).seed(0).run().is_err());
    assert!(harness!(OwnExpr, Value<0, 0>, Value<0, 1>).seed(0).run().is_err());
}

mod base {
    use std::num::Wrapping;

    #[mica_fuzz::signature]
    pub trait Base: From<u8> + Into<u16> + Into<Wrapping<u8>> {}

    pub struct Value<const OFFSET: u16>(u8);

    impl<const OFFSET: u16> Base for Value<OFFSET> {}

    impl<const OFFSET: u16> From<u8> for Value<OFFSET> {
        fn from(value: u8) -> Self {
            Self(value)
        }
    }

    impl<const OFFSET: u16> From<Value<OFFSET>> for u16 {
        fn from(value: Value<OFFSET>) -> u16 {
            u16::from(value.0) + OFFSET
        }
    }

    impl<const OFFSET: u16> From<Value<OFFSET>> for Wrapping<u8> {
        fn from(value: Value<OFFSET>) -> Self {
            Self(value.0)
        }
    }
}

#[mica_fuzz::signature]
trait Derived: base::Base {}

impl<const OFFSET: u16> Derived for base::Value<OFFSET> {}

#[test]
fn an_inherited_bound_is_tested_if_its_types_are_sure_to_be_in_scope() {
    assert_warns(harness!(DerivedExpr, base::Value<0>, base::Value<0>), &["`Into<Wrapping<u8>>`: its types"]);
    assert!(harness!(DerivedExpr, base::Value<0>, base::Value<1>).seed(0).run().is_err());
}

#[mica_fuzz::signature]
trait Items: FromIterator<u8> + IntoIterator<Item = u8> {}

impl Items for BTreeSet<u8> {}
impl Items for HashSet<u8> {}
impl Items for Vec<u8> {}
impl Items for std::collections::BinaryHeap<u8> {}

#[test]
fn another_order_of_items_is_warned_of_unless_they_are_hashed() {
    assert_warns(harness!(ItemsExpr, BTreeSet<u8>, HashSet<u8>), &[]);
    assert_warns(harness!(ItemsExpr, Vec<u8>, Vec<u8>), &[]);
    assert_warns(harness!(ItemsExpr, Vec<u8>, std::collections::BinaryHeap<u8>), &["in another order"]);
}

#[mica_fuzz::signature(skip(Into, FromStr))]
trait Before: Default + Into<u64> + std::str::FromStr {
    fn count_ones(&self) -> u32;
}

#[mica_fuzz::signature]
trait After: Default + Into<u64> + std::str::FromStr {
    fn count_ones(&self) -> u32;
}

#[test]
fn optional_methods_do_not_change_an_input_with_no_header() {
    let bytes: Vec<u8> = (0..60).map(|byte| byte % 7).collect();
    let before = Program::<BeforeExpr>::from_bytes(&bytes);
    assert!(before.calls() > 10);
    assert_eq!(Program::<AfterExpr>::from_bytes(&bytes).to_string(), before.to_string());
}
