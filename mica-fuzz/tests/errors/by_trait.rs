struct Socket;

#[mica_fuzz::signature]
trait Takes {
    fn send(socket: &Socket) -> bool;
}

#[mica_fuzz::signature]
trait Gives {
    fn open() -> Option<Socket>;
}

#[mica_fuzz::signature]
trait Lends {
    fn fill(socket: &mut Socket);
}

#[mica_fuzz::signature]
trait Wraps: Sized {
    fn shared() -> std::cell::Cell<Self>;
}

#[mica_fuzz::signature]
trait Invariant {
    #[mica(invariant)]
    fn holds() -> u8;
}

#[mica_fuzz::signature]
trait Range {
    fn word(#[mica(range = "a"..)] word: &str);
}

fn nothing() -> u8 {
    0
}

#[mica_fuzz::signature]
trait With {
    fn byte(#[mica(with = nothing)] byte: u8);
}

#[mica_fuzz::signature]
trait ClosureResult {
    fn connect(make: impl Fn() -> Socket);
}

#[mica_fuzz::signature]
trait ClosureArgument {
    fn accept(keep: impl Fn(&Socket) -> bool);
}

fn main() {}
