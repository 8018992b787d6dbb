//! A signature in a strictly linted library, with its impls, a subtrait and the harness in another crate.

use scratch::Project;

const LIBRARY: &str = r#"
//! A library.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications, unused_results)]
#![deny(rust_2018_idioms, trivial_casts, unnameable_types, unused_lifetimes, unused_import_braces)]

mod private {
    use std::ops::RangeBounds;

    /// An end.
    #[derive(Clone, Copy, Debug, PartialEq, mica_fuzz::Value)]
    pub enum End {
        /// The first item.
        Front,
        /// The last item.
        Back,
    }

    /// A list.
    #[mica_fuzz::signature(T = u8)]
    pub trait List<T>: Default {
        /// Adds an item.
        fn push(&mut self, value: T);
        /// Removes some.
        fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> impl Iterator<Item = T>;
        /// Looks at one.
        #[mica(requires = !self.is_empty())]
        fn peek(&self, end: End) -> &T;
        /// Counts them.
        fn len(&self) -> usize;
        /// Whether there are none.
        #[cfg(not(any()))]
        fn is_empty(&self) -> bool {
            self.len() == 0
        }
    }
}

pub use private::{End, List, ListExpr};

#[mica_fuzz::forward]
impl<T> List<T> for Vec<T> {
    fn peek(&self, end: End) -> &T {
        &self[if end == End::Front { 0 } else { self.len() - 1 }]
    }
}
"#;

const TESTS: &str = r#"
#![forbid(unsafe_code)]
#![deny(warnings)]

mod impls {
    #[derive(Default)]
    pub struct Wrong(std::collections::VecDeque<u8>);

    impl std::ops::Deref for Wrong {
        type Target = std::collections::VecDeque<u8>;
        fn deref(&self) -> &Self::Target { &self.0 }
    }
    impl std::ops::DerefMut for Wrong {
        fn deref_mut(&mut self) -> &mut Self::Target { &mut self.0 }
    }

    #[mica_fuzz::forward]
    impl library::List<u8> for Wrong {
        fn push(&mut self, value: u8) { self.push_back(value) }
        fn peek(&self, _: library::End) -> &u8 { &self[0] }
    }

    #[mica_fuzz::signature]
    pub trait Cleared: library::List<u8> {
        fn clear(&mut self);
    }

    #[mica_fuzz::forward]
    impl Cleared for Vec<u8> {}
    #[mica_fuzz::forward]
    impl Cleared for Wrong {}
}

use impls::{ClearedExpr, Wrong};
use library::ListExpr;

#[test]
fn emit() {
    let direct = mica_fuzz::harness!(ListExpr, Vec<u8>, Wrong).seed(0).run().unwrap_err();
    let inherited = mica_fuzz::harness!(ClearedExpr, Vec<u8>, Wrong).seed(0).run().unwrap_err();
    std::fs::write("emitted.rs", direct.to_test("regression_1") + &inherited.to_test("regression_2")).unwrap();
}
"#;

#[test]
fn emitted_tests_reach_the_signature() {
    let mica = scratch::repository().join("mica-fuzz");
    let more = format!("[dependencies]\nmica-fuzz = {{ path = {mica:?} }}\n[lib]\nname = \"library\"\n");
    let project = Project::new("another_crate", "2021", &more);
    project.write("src/lib.rs", LIBRARY);
    project.write("tests/lists.rs", TESTS);
    project.cargo("test --test lists").passed();
    project.write("tests/lists.rs", TESTS.to_owned() + &project.read("emitted.rs"));
    project.cargo("test --test lists regression").failed().says(" 0 passed; 2 failed");
}
