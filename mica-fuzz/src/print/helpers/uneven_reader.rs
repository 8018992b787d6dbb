/// No read crosses a stop. One at the stop may get `Interrupted` once, or another error so many times and then no bytes.
#[derive(Debug)]
struct UnevenReader {
    bytes: std::io::Cursor<Vec<u8>>,
    stops: Vec<(u64, Option<std::io::ErrorKind>, u32)>,
}
impl UnevenReader {
    fn new(bytes: Vec<u8>, stops: &[(u64, Option<std::io::ErrorKind>)], failures: u32) -> Self {
        let times = |error| if error == Some(std::io::ErrorKind::Interrupted) { 1 } else { failures };
        let stops = stops.iter().map(|&(position, error)| (position, error, times(error))).collect();
        Self { bytes: std::io::Cursor::new(bytes), stops }
    }
}
impl std::io::BufRead for UnevenReader {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        let here = self.bytes.position();
        let rest = std::io::BufRead::fill_buf(&mut self.bytes)?;
        for (position, error, times) in &mut self.stops {
            match *error {
                _ if *position > here => return Ok(&rest[..rest.len().min((*position - here) as usize)]),
                Some(kind) if *position == here && *times > 0 => {
                    *times -= 1;
                    return Err(kind.into());
                }
                Some(std::io::ErrorKind::Other) if *position == here => return Ok(&[]),
                _ => {}
            }
        }
        Ok(rest)
    }
    fn consume(&mut self, count: usize) {
        std::io::BufRead::consume(&mut self.bytes, count);
    }
}
impl std::io::Read for UnevenReader {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        std::io::Read::read_vectored(self, &mut [std::io::IoSliceMut::new(buffer)])
    }
    fn read_vectored(&mut self, buffers: &mut [std::io::IoSliceMut<'_>]) -> std::io::Result<usize> {
        if buffers.iter().all(|buffer| buffer.is_empty()) {
            return Ok(0);
        }
        let count = std::io::Read::read_vectored(&mut std::io::BufRead::fill_buf(self)?, buffers)?;
        std::io::BufRead::consume(self, count);
        Ok(count)
    }
}
impl std::io::Seek for UnevenReader {
    fn seek(&mut self, to: std::io::SeekFrom) -> std::io::Result<u64> {
        std::io::Seek::seek(&mut self.bytes, to)
    }
}
