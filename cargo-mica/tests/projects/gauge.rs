use std::fs;

use gauged::Gauge;

#[mica_fuzz::signature]
trait Log {
    fn new() -> Self;
    fn add(&mut self, code: u8) -> usize;
}

impl Log for model::Count {
    fn new() -> Self {
        Self(0)
    }

    fn add(&mut self, _code: u8) -> usize {
        self.add_one()
    }
}

impl Log for Gauge<u8> {
    fn new() -> Self {
        Gauge::new()
    }

    fn add(&mut self, code: u8) -> usize {
        Gauge::add(self, code, code)
    }
}

#[test]
fn logs_agree() {
    mica_fuzz::harness!(LogExpr, model::Count, Gauge<u8>).cases(0).check();
}

/// `cargo mica` runs this test while it looks for harnesses, and so fills in the files that the corpus has.
#[test]
fn a_bystander() {
    Gauge::<char>::new().only_a_bystander_calls();
    for (path, code) in
        [("fuzz/corpus/gauge/a 'passes'", 0), ("fuzz/corpus/gauge/b", 200), ("corpus/gauge/c", 2)]
    {
        let program = mica_fuzz::Program::from(LogExpr::Add(Box::new(LogExpr::New), code));
        fs::write(path, program.to_bytes()).unwrap();
    }
}
