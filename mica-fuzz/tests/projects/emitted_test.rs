//! An emitted test compiles without a warning, fails, and passes once either side is fixed.

use scratch::Project;

/// `Wrong` has a method of its own under the trait's name, which the emitted test must not call.
const SOURCE: &str = r#"
#![deny(warnings)]

#[mica_fuzz::signature]
trait Stack<T> {
    fn new() -> Self;
    fn push(&mut self, value: T);
    fn top(&self) -> Option<&T>;
}

struct Right(Vec<i32>);
struct Wrong(Vec<i32>);

impl Stack<i32> for Right {
    fn new() -> Self { Right(Vec::new()) }
    fn push(&mut self, value: i32) { self.0.push(value) }
    fn top(&self) -> Option<&i32> { REFERENCE }
}

impl Stack<i32> for Wrong {
    fn new() -> Self { Wrong(Vec::new()) }
    fn push(&mut self, value: i32) { self.0.push(value) }
    fn top(&self) -> Option<&i32> { CANDIDATE }
}

impl Wrong {
    #[allow(dead_code)]
    fn top(&self) -> Option<&i32> { self.0.last() }
}

#[test]
fn emit() {
    let failure = mica_fuzz::harness!(StackExpr, Right, Wrong).seed(0).run().unwrap_err();
    std::fs::write("emitted.rs", failure.to_test("regression")).unwrap();
}
"#;

fn fails_until_fixed(name: &str, edition: &str, bug: &str) {
    const RIGHT: &str = "self.0.last()";
    let project = Project::new(name, edition, "");
    let write = |reference, candidate, test: &str| {
        project.write(
            "tests/stack.rs",
            SOURCE.replace("REFERENCE", reference).replace("CANDIDATE", candidate) + test,
        );
    };
    write(RIGHT, bug, "");
    project.cargo("test --test stack emit").passed();
    let test = project.read("emitted.rs");
    write(RIGHT, bug, &test);
    project.cargo("test --test stack regression").failed().says("test regression ... FAILED");
    for fixed in [RIGHT, bug] {
        write(fixed, fixed, &test);
        project.cargo("test --test stack regression").passed().says("test regression ... ok");
    }
}

#[test]
fn for_a_wrong_value() {
    fails_until_fixed("wrong_value", "2021", "self.0.first()");
}

#[test]
fn for_a_panic() {
    fails_until_fixed("lone_panic", "2024", "Some(&self.0[self.0.len() - 1])");
}
