/// It takes `room` more bytes, and then fails.
#[derive(Debug, PartialEq)]
struct LimitedWriter {
    written: String,
    room: usize,
}
impl LimitedWriter {
    fn new(written: String, room: usize) -> Self {
        Self { written, room }
    }
}
impl std::fmt::Write for LimitedWriter {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        let fits = text.len() <= self.room;
        self.room = self.room.saturating_sub(text.len());
        if fits { std::fmt::Write::write_str(&mut self.written, text) } else { Err(std::fmt::Error) }
    }
}
