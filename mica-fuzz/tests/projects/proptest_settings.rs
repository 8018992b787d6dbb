//! A project that uses proptest itself turns on its `fork` and `timeout` features for Mica too.

use scratch::{Project, Ran};

/// A test that prints its number of calls. Its first call is slower than the time limit below.
const TEST: &str = r#"
#[mica_fuzz::signature]
trait Echo { fn echo(value: u64) -> u64; }

impl Echo for () {
    fn echo(value: u64) -> u64 {
        static SLOW: std::sync::Once = std::sync::Once::new();
        SLOW.call_once(|| std::thread::sleep(std::time::Duration::from_millis(5)));
        value
    }
}

#[test]
fn agree() {
    let stats = mica_fuzz::harness!(EchoExpr, (), ()).seed(1).cases(20).run().unwrap();
    println!("calls: {};", stats.calls());
}
"#;

fn calls_with(project: &Project, variables: &[(&str, &str)]) -> u64 {
    let mut command = project.command("cargo");
    command.args(["test", "--test", "echo", "--", "--nocapture"]);
    command.envs(variables.iter().copied());
    Ran::of(&mut command).passed().number_after("calls: ")
}

#[test]
fn settings_for_a_projects_other_tests_do_not_change_the_search() {
    let proptest = "proptest = { version = '1', default-features = false, features = ['timeout'] }";
    let project = Project::new("forking", "2024", proptest);
    project.write("tests/echo.rs", TEST);
    let settings = [("PROPTEST_FORK", "true"), ("PROPTEST_TIMEOUT", "1"), ("PROPTEST_RNG_ALGORITHM", "xs")];
    assert_eq!(calls_with(&project, &settings), calls_with(&project, &[]));
}
