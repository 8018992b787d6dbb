//! A failure is on disk while it is being shrunk, and the shrunk one takes its place.

use scratch::{Project, Ran};

/// With `QUIT` set, the process ends in the first call after a failure has been saved.
const TEST: &str = r#"
#[mica_fuzz::signature]
trait Sum: Default { fn add(&mut self, number: u8) -> u64; }

impl Sum for u64 {
    fn add(&mut self, number: u8) -> u64 { *self += u64::from(number); *self }
}

impl Sum for u8 {
    fn add(&mut self, number: u8) -> u64 {
        if std::env::var_os("QUIT").is_some() && std::path::Path::new("mica-failures").exists() {
            std::process::exit(7);
        }
        *self = self.wrapping_add(number);
        u64::from(*self)
    }
}

#[test]
fn agree() {
    mica_fuzz::harness!(SumExpr, u64, u8).seed(1).check();
}
"#;

const FOLDER: &str = "mica-failures/sums/Sum";

fn saved(project: &Project) -> Vec<String> {
    let files = std::fs::read_dir(project.path(FOLDER)).unwrap();
    files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_test_that_dies_while_it_shrinks_loses_nothing() {
    let project = Project::new("unshrunk", "2024", "");
    project.write("tests/sums.rs", TEST);

    project.cargo("test --test sums").failed().says("Saved as");
    let shrunk = saved(&project);
    assert!(matches!(&shrunk[..], [name] if !name.contains("unshrunk")), "{shrunk:?}");

    std::fs::remove_dir_all(project.path("mica-failures")).unwrap();
    Ran::of(project.command("cargo").args(["test", "--test", "sums"]).env("QUIT", "1")).failed();
    // The exit is saved as a crash too, which a process that is killed has no time for.
    for crash in saved(&project).iter().filter(|name| name.ends_with(".fatal")) {
        std::fs::remove_file(project.path(FOLDER).join(crash)).unwrap();
    }
    let unshrunk = saved(&project);
    assert!(matches!(&unshrunk[..], [name] if name.ends_with(".unshrunk.txt")), "{unshrunk:?}");

    project.cargo("test --test sums").failed().says("Replayed from");
    let replaced = saved(&project);
    assert!(matches!(&replaced[..], [name] if !name.contains("unshrunk")), "{replaced:?}");
}
