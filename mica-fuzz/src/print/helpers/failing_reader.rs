/// A reader with no bytes, which first returns an error so many times.
#[derive(Debug)]
struct FailingReader(std::io::ErrorKind, u32);
impl FailingReader {
    fn new(kind: std::io::ErrorKind, times: u32) -> Self {
        Self(kind, times)
    }
}
impl std::io::BufRead for FailingReader {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        let Some(times) = self.1.checked_sub(1) else { return Ok(&[]) };
        self.1 = times;
        Err(self.0.into())
    }
    fn consume(&mut self, _: usize) {}
}
impl std::io::Read for FailingReader {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if buffer.is_empty() { Ok(0) } else { std::io::BufRead::fill_buf(self).map(|_| 0) }
    }
}
