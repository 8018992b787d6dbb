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

/// Types that are exported from other modules than their own.
pub mod kinds {
    mod hidden {
        /// It is named only inside [`Nested`].
        #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
        pub struct Inner(pub u8);

        /// It holds a type that a user need never name.
        #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
        pub struct Nested(pub Inner);
    }

    pub use hidden::{Inner, Nested};

    /// A type of another crate, which a user need not depend on.
    pub type Foreign = mica_fuzz::arbitrary::Error;
}

/// The usual names.
pub mod prelude {
    pub use crate::kinds::Nested;
}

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
    std::fs::write("tests/lists.rs.emitted", direct.to_test("regression_1") + &inherited.to_test("regression_2")).unwrap();
}
"#;

/// A signature that takes a library's type, with `NESTED` for its name.
const TAKER: &str = r#"
#[mica_fuzz::signature(T = library::kinds::Foreign)]
pub trait Taker<T> {
    fn take(nested: Option<NESTED>) -> bool;
}
impl<T> Taker<T> for u8 {
    fn take(nested: Option<NESTED>) -> bool { nested.is_some() }
}
impl<T> Taker<T> for u16 {
    fn take(_: Option<NESTED>) -> bool { false }
}
"#;

/// For each way to reach that signature and that type, the path and the source of a file.
fn layouts() -> Vec<(&'static str, String)> {
    let taker = |import: &str, name: &str| format!("{import}\n{}", TAKER.replace("NESTED", name));
    vec![
        ("tests/layouts/glob.rs", taker("use library::prelude::*;", "Nested")),
        ("tests/layouts/module.rs", taker("use library::kinds;", "kinds::Nested")),
        ("tests/layouts/renamed.rs", taker("use library as lib;", "lib::prelude::Nested")),
        ("tests/layouts/alias.rs", taker("type Own = library::prelude::Nested;", "Own")),
        ("tests/layouts/apart.rs", "use crate::support::*;".to_owned()),
        ("tests/layouts/support.rs", "mod private;\npub use private::*;".to_owned()),
        (
            "tests/layouts/support/private.rs",
            taker("use library::prelude::Nested;", "Nested").replace("library::kinds::Foreign", "Nested"),
        ),
    ]
}

const EMIT: &str = r#"
#[test]
fn emit() {
    let failure = mica_fuzz::harness!(TakerExpr, u8, u16).seed(0).run().unwrap_err();
    std::fs::write(format!("{}.emitted", file!()), failure.to_test("regression")).unwrap();
}
"#;

#[test]
fn emitted_tests_reach_the_signature() {
    let mica = scratch::repository().join("mica-fuzz");
    let more = format!("[dependencies]\nmica-fuzz = {{ path = {mica:?} }}\n[lib]\nname = \"library\"\n");
    let project = Project::new("another_crate", "2021", &more);
    project.write("src/lib.rs", LIBRARY);
    project.write(
        "tests/layouts/main.rs",
        "#![deny(warnings)]\nmod alias; mod apart; mod glob; mod module; mod renamed; mod support;",
    );
    let (support, mut files): (Vec<_>, Vec<_>) =
        layouts().into_iter().partition(|(path, _)| path.contains("support"));
    for (_, source) in &mut files {
        source.push_str(EMIT);
    }
    files.push(("tests/lists.rs", TESTS.to_owned()));
    for (path, source) in support.iter().chain(&files) {
        project.write(path, source);
    }
    project.cargo("test --test lists --test layouts").passed();
    for (path, source) in files {
        project.write(path, source + &project.read(&format!("{path}.emitted")));
    }
    project.cargo("test --test lists regression").failed().says(" 0 passed; 2 failed");
    project.cargo("test --test layouts regression").failed().says(" 0 passed; 5 failed");
}
