#[mica_fuzz::signature]
trait Headers: Default {
    type Txn<'a> where Self: 'a;
    fn begin(&mut self) -> Self::Txn<'_>;
    fn borrows_a_key<'a>(&'a mut self, key: &'a str) -> Self::Txn<'a>;
    fn keeps_a_key<'a>(txn: &mut Self::Txn<'a>, key: &'a str);
    fn borrows_itself<'a>(txn: &'a mut Self::Txn<'a>);
    fn swaps<'a, 'b: 'a>(first: &mut Self::Txn<'a>, second: &mut Self::Txn<'b>);
    fn forever(&'static self) -> Self::Txn<'static>;
    fn many(txns: Vec<Self::Txn<'_>>);
    fn maybe<'a>(txn: Option<Self::Txn<'a>>) -> Self::Txn<'a>;
    fn boxed(&mut self) -> Box<Self::Txn<'_>>;
    #[mica(ensures = self.len() == 0)]
    fn checked(&mut self) -> Self::Txn<'_>;
    fn len(&self) -> usize;
}

#[mica_fuzz::signature]
trait Bucket {
    type Child<'b>: Bucket where Self: 'b;
    fn child(&mut self) -> Self::Child<'_>;
}

#[mica_fuzz::signature(Key = u8)]
trait Read {
    type Key;
    fn contains(&self, key: Self::Key) -> bool;
}

#[mica_fuzz::signature]
trait OpenBound: Default {
    type Reader<'a>: Read where Self: 'a;
    fn read(&self) -> Self::Reader<'_>;
}

fn main() {}
