use mica_fuzz::Value;

#[derive(Value)]
struct Borrows<'a>(&'a str);

#[derive(Value)]
enum Never {}

#[derive(Value)]
union Bits {
    int: u32,
}

#[derive(Value)]
struct Made(#[mica(with = u8::count_ones)] u32);

struct Socket;

#[derive(Value)]
struct Holds(Socket);

fn main() {}
