#[mica_fuzz::signature]
trait Size {
    fn size() -> usize;
}

#[mica_fuzz::signature]
trait Length {
    fn length(&self) -> usize;
}

trait Unmarked {}

struct Lacking;

#[mica_fuzz::forward]
impl Size for Lacking {}

#[mica_fuzz::forward]
impl Length for Lacking {}

#[mica_fuzz::forward]
impl Unmarked for Lacking {}

#[mica_fuzz::forward]
impl Lacking {}

#[mica_fuzz::forward(all)]
impl Size for u8 {
    fn size() -> usize {
        1
    }
}

fn main() {
    struct Local;

    #[mica_fuzz::forward]
    impl Length for Local {}
}
