#[mica_fuzz::signature]
trait Set {
    fn len(&self) -> usize;
}

#[mica_fuzz::signature]
trait Stack {
    type Item;
    fn push(item: Self::Item);
}

#[mica_fuzz::signature]
trait Empty {}

fn main() {
    mica_fuzz::harness!(SetExpr, (), ()).check();
    mica_fuzz::harness!(StackExpr, (), ()).check();
    mica_fuzz::harness!(EmptyExpr, (), ()).check();
}
