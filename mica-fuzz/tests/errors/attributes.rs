#[mica_fuzz::signature]
struct NotATrait;

#[mica_fuzz::signature(T)]
trait NoType<T> {
    fn f(value: T);
}

#[mica_fuzz::signature(T = u8, T = u16)]
trait Twice<T> {
    fn f(value: T);
}

#[mica_fuzz::signature(U = u8)]
trait NoSuchParameter<T> {
    fn f(value: T);
}

fn same(_: &u8, _: &u8) -> bool {
    true
}

#[mica_fuzz::signature]
trait Methods {
    #[mica(ignore)]
    fn unknown();
    #[mica(weight = 2_000_000)]
    fn heavy();
    #[mica(weight)]
    fn weightless();
    #[mica(range = 0..=9)]
    fn misplaced(digit: u8);
    #[mica(invariant, unordered)]
    fn both(&self) -> bool;
    #[mica(unordered, compare = same)]
    fn either() -> u8;
    #[mica(unordered)]
    fn scalar() -> usize;
    #[mica(invariant)]
    fn builds() -> Self;
    #[mica(compare = same)]
    fn abstracted() -> Self;
    unsafe fn blind();
}

#[mica_fuzz::signature]
trait Arguments {
    fn unknown(#[mica(max = 9)] digit: u8);
    fn empty(#[mica(range = 9..0)] digit: u8);
    fn single(#[mica(range = 9)] digit: u8);
    fn operand(#[mica(range = 0..9)] other: Self);
    fn made(#[mica(with = same)] out: &mut u8);
}

fn main() {
    mica_fuzz::harness!(MethodsExpr, (), ()).check();
}
