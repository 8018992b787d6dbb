//! Readers and writers take or give less than was asked, are interrupted, and fail.

use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use mica_fuzz::harness;

use crate::proof::reports;

#[mica_fuzz::signature]
trait Codec: Default {
    fn header(input: impl Read) -> Option<u16>;
    fn load<R: Read + Send + ?Sized>(&mut self, input: &mut R) -> io::Result<()>;
    fn line(input: Box<dyn BufRead>) -> io::Result<Vec<u8>>;
    fn length(input: &mut dyn Read) -> usize;
    fn save(&self, out: impl Write) -> io::Result<()>;
    fn print(&self, out: &mut dyn fmt::Write) -> fmt::Result;
    fn bytes(&self) -> &[u8];
    fn trailer(input: impl Read + Seek) -> io::Result<[u8; 2]>;
    fn lines(input: impl BufRead) -> usize;
    fn both<R: Read>(first: R, second: R, more: Vec<impl Read>) -> usize;
    #[mica(requires = input.get_ref().len() > 1)]
    fn is_long(input: impl Read) -> bool {
        io::copy(&mut { input }, &mut io::sink()).is_ok_and(|length| length > 1)
    }
}

/// The two sides are both right without a planted bug, but they read and write in different pieces.
#[derive(Default)]
struct Subject<const BUGGY: bool>(Vec<u8>);

impl<const BUGGY: bool> Codec for Subject<BUGGY> {
    fn header(mut input: impl Read) -> Option<u16> {
        let mut bytes = vec![0; 2];
        if bug!(reads_once) {
            let count = std::iter::repeat_with(|| input.read(&mut bytes)).take(20).find_map(Result::ok)?;
            bytes.truncate(count);
        } else if BUGGY {
            // This meets a failure that lies past the header.
            bytes.clear();
            input.read_to_end(&mut bytes).ok()?;
        } else {
            input.read_exact(&mut bytes).ok()?;
        }
        Some(u16::from_be_bytes(*bytes.first_chunk()?))
    }
    fn load<R: Read + Send + ?Sized>(&mut self, input: &mut R) -> io::Result<()> {
        if !BUGGY {
            // A failure leaves a part of the input behind.
            return input.read_to_end(&mut self.0).map(drop);
        }
        let bytes = BufReader::with_capacity(3, input).bytes();
        let all: io::Result<Vec<u8>> =
            if bug!(swallows) { Ok(bytes.map_while(Result::ok).collect()) } else { bytes.collect() };
        self.0.extend(all?);
        Ok(())
    }
    fn line(mut input: Box<dyn BufRead>) -> io::Result<Vec<u8>> {
        if bug!(never_retries) {
            input.fill_buf()?;
        }
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line)?;
        Ok(line)
    }
    fn length(input: &mut dyn Read) -> usize {
        let copied = io::copy(input, &mut io::sink());
        (if BUGGY { copied.unwrap() } else { copied.unwrap_or(0) }) as usize
    }
    fn save(&self, mut out: impl Write) -> io::Result<()> {
        let bytes = [b"head", &self.0[..]].concat();
        if !BUGGY {
            return bytes.iter().try_for_each(|&byte| out.write_all(&[byte]));
        }
        if bug!(writes_once) {
            return match out.write(&bytes) {
                Ok(_) => Ok(()),
                Err(_) => out.write_all(&bytes),
            };
        }
        let mut buffered = BufWriter::new(out);
        buffered.write_all(&bytes)?;
        if bug!(never_flushes) { Ok(()) } else { buffered.flush() }
    }
    fn print(&self, out: &mut dyn fmt::Write) -> fmt::Result {
        let text = format!("{:?}", self.0);
        if bug!(ignores_error) {
            return out.write_str(&text).or(Ok(()));
        }
        if BUGGY { out.write_str(&text) } else { text.chars().try_for_each(|next| out.write_char(next)) }
    }
    fn bytes(&self) -> &[u8] {
        &self.0
    }
    fn trailer(mut input: impl Read + Seek) -> io::Result<[u8; 2]> {
        let mut bytes = [1; 2];
        input.seek(io::SeekFrom::End(-2))?;
        if bug!(seeks_and_reads_once) {
            input.read(&mut bytes).map(drop)
        } else {
            input.read_exact(&mut bytes)
        }?;
        Ok(bytes)
    }
    /// This would never return if a reader failed for ever.
    fn lines(input: impl BufRead) -> usize {
        input.split(b'\n').count()
    }
    fn both<R: Read>(first: R, second: R, more: Vec<impl Read>) -> usize {
        let length = io::copy(&mut first.chain(second), &mut io::sink()).unwrap();
        length as usize + more.len() + usize::from(bug!(both) && more.len() > 1)
    }
}

#[mica_fuzz::signature]
trait Decoder: Sized {
    fn new(input: impl Read + 'static) -> Self;
    fn next(&mut self) -> io::Result<Option<u8>>;
}

/// It keeps its reader, so a failure comes in a later call. One side reads ahead, and gives up after an error.
struct Keeping<const BUGGY: bool>(Box<dyn Iterator<Item = io::Result<u8>>>);

impl<const BUGGY: bool> Decoder for Keeping<BUGGY> {
    fn new(input: impl Read + 'static) -> Self {
        Self(Box::new(BufReader::with_capacity(if BUGGY { 64 } else { 1 }, input).bytes()))
    }
    fn next(&mut self) -> io::Result<Option<u8>> {
        let next = self.0.next().transpose();
        if BUGGY && next.is_err() {
            self.0 = Box::new(std::iter::empty());
        }
        if bug!(ends_quietly) { next.or(Ok(None)) } else { next }
    }
}

#[mica_fuzz::signature]
trait Hints {
    fn count(#[mica(range = 3..=9)] items: impl DoubleEndedIterator<Item = u8> + Clone) -> usize;
    fn exact(items: impl ExactSizeIterator<Item = u8>) -> bool;
    fn starts(ranges: [std::ops::RangeFrom<u8>; 5]) -> u8;
}

impl<const BUGGY: bool> Hints for Subject<BUGGY> {
    fn count(mut items: impl DoubleEndedIterator<Item = u8> + Clone) -> usize {
        let count = items.clone().count();
        let wrong = match items.size_hint() {
            (_, Some(high)) if bug!(trusts_upper_bound) => high != count,
            (low, None) if bug!(unbounded) => low > 0,
            (0, None) => bug!(knows_nothing),
            (low, _) => bug!(partly_promised) && 0 < low && low < count,
        };
        for left in (0..=count).rev() {
            let (low, high) = items.size_hint();
            // Only the reference checks this, so that an untrue hint is a difference.
            assert!(BUGGY || (low <= left && high.is_none_or(|high| left <= high)));
            let _ = if left % 3 == 0 { items.next_back() } else { items.next() };
        }
        count + usize::from(wrong)
    }
    fn exact(items: impl ExactSizeIterator<Item = u8>) -> bool {
        BUGGY || items.len() == items.count()
    }
    fn starts(ranges: [std::ops::RangeFrom<u8>; 5]) -> u8 {
        ranges[4].start ^ u8::from(bug!(starts))
    }
}

prove! {
    harness!(CodecExpr, Subject<false>, Subject<true>) => {
        reads_once: 1, swallows: 2, never_retries: 1, writes_once: 2, never_flushes: 2, ignores_error: 2, both: 1,
        seeks_and_reads_once: 1
    }
    harness!(DecoderExpr, Keeping<false>, Keeping<true>) => { ends_quietly: 2 }
    harness!(HintsExpr, Subject<false>, Subject<true>) => {
        trusts_upper_bound: 1, unbounded: 1, knows_nothing: 1, partly_promised: 1, starts: 1
    }
}

#[test]
fn a_report_keeps_only_the_stops_and_hints_that_matter() {
    reports(caught(), "reads_once", "S::header(std::io::Read::chain(std::io::Cursor::new(");
    reports(
        caught(),
        "never_retries",
        "S::line(Box::new(FailingReader::new(std::io::ErrorKind::Interrupted, 1)))",
    );
    reports(caught(), "writes_once", "&[(1, None)]");
    reports(
        caught(),
        "trusts_upper_bound",
        "S::count(vec![].into_iter().chain((0..1).filter_map(|_| None)))",
    );
}

#[test]
fn one_type_may_panic_at_a_failure_that_it_cannot_report() {
    let stats = harness!(CodecExpr, Subject<true>).max_size(20).seed(0).cases(200).run().unwrap();
    assert!(stats.calls() > 1000);
}
