//! Without unwinding, a panic that both sides make would be reported as a crash.

use scratch::Project;

const EXAMPLE: &str = r#"
#[mica_fuzz::signature]
trait Divide { fn divide(left: u8, right: u8) -> u8; }

impl Divide for () {
    fn divide(left: u8, right: u8) -> u8 { left / right }
}

fn main() {
    match mica_fuzz::harness!(DivideExpr, (), ()).seed(1).run() {
        Ok(_) => println!("they agree"),
        Err(failure) => println!("{failure}"),
    }
}
"#;

#[test]
fn a_harness_refuses_to_start_where_panics_abort() {
    let project = Project::new("aborting", "2024", "");
    project.write("examples/aborting.rs", EXAMPLE);
    // Only the example gets the flag, so that it shares the build of Mica.
    for (strategy, said) in [("abort", "This build has `panic = \"abort\"`"), ("unwind", "they agree")] {
        project.cargo(&format!("rustc --example aborting -- -Cpanic={strategy}")).passed();
        let example = scratch::repository().join("target/scratch/debug/examples/aborting");
        scratch::Ran::of(&mut project.command(example)).passed().says(said);
    }
}
