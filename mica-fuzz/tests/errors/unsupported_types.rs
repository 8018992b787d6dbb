struct Socket;

#[mica_fuzz::signature]
trait Takes {
    fn send(socket: &Socket) -> bool;
}

#[mica_fuzz::signature]
trait Gives {
    fn open() -> Option<Socket>;
}

fn main() {}
