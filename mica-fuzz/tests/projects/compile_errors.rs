//! Each compile error, word for word. `TRYBUILD=overwrite` rewrites the expected messages.

#[test]
fn each_mistake_is_one_error() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}
