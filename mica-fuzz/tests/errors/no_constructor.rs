#[mica_fuzz::signature]
trait Set {
    fn len(&self) -> usize;
}

impl Set for () {
    fn len(&self) -> usize {
        0
    }
}

fn main() {
    mica_fuzz::harness!(SetExpr, (), ()).check();
}
