/// No write crosses a stop. One at the stop may get `Interrupted` once, or another error for ever.
#[derive(Debug, PartialEq)]
struct UnevenWriter {
    written: Vec<u8>,
    stops: Vec<(usize, Option<std::io::ErrorKind>)>,
}
impl UnevenWriter {
    fn new(written: Vec<u8>, stops: &[(usize, Option<std::io::ErrorKind>)]) -> Self {
        let stops = stops.iter().map(|&(position, error)| (written.len() + position, error)).collect();
        Self { written, stops }
    }
}
impl std::io::Write for UnevenWriter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let room = self.stops.first().map_or(usize::MAX, |stop| stop.0 - self.written.len());
        if room > 0 || bytes.is_empty() {
            return std::io::Write::write(&mut self.written, &bytes[..room.min(bytes.len())]);
        }
        let error = self.stops[0].1;
        if error != Some(std::io::ErrorKind::Other) {
            self.stops.remove(0);
        }
        error.map_or_else(|| std::io::Write::write(self, bytes), |kind| Err(kind.into()))
    }
    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
