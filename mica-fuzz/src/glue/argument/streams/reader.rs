//! `impl Read` and `impl BufRead`, with or without `Seek`.

use std::any::type_name;
use std::io::{self, BufRead, Cursor, IoSliceMut, Read, Seek, SeekFrom};

use super::stops::{PlacedStop, Stops, error_kind_source, stops_source};
use crate::model::{Data, Property, Shape, Spelling, StopEvent, Value, limits};
use crate::print::{FAILING_READER_FUNCTION, UNEVEN_READER_FUNCTION};
use crate::syntax::Expr;

const CURSOR: &str = "std::io::Cursor::new";

/// Gives its bytes in pieces, from one stop to the next. It is printed as a chain of readers unless it `SEEKS`.
#[derive(Debug)]
pub struct Reader<const SEEKS: bool> {
    bytes: Cursor<Vec<u8>>,
    stops: Stops,
}

impl<const SEEKS: bool> BufRead for Reader<SEEKS> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let room = self.stops.room_at(self.bytes.position() as usize)?;
        let rest = self.bytes.fill_buf()?;
        Ok(&rest[..room.min(rest.len())])
    }

    fn consume(&mut self, count: usize) {
        self.bytes.consume(count);
    }
}

impl<const SEEKS: bool> Read for Reader<SEEKS> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_vectored(&mut [IoSliceMut::new(buffer)])
    }

    fn read_vectored(&mut self, buffers: &mut [IoSliceMut<'_>]) -> io::Result<usize> {
        if buffers.iter().all(|buffer| buffer.is_empty()) {
            return Ok(0);
        }
        let count = self.fill_buf()?.read_vectored(buffers)?;
        self.consume(count);
        Ok(count)
    }
}

impl Seek for Reader<true> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

impl<const SEEKS: bool> Value for Reader<SEEKS> {
    fn shape() -> Shape {
        let cursor = Vec::<u8>::shape().typed(type_name::<Vec<u8>>()).passed_to(CURSOR);
        cursor.with_property(Property::ReaderStops).spelled(|value| {
            let whole = value.parts[0].clone();
            match value.data.without_property() {
                _ if value.data.property().is_empty() => whole,
                bytes if SEEKS => {
                    let failures = Expr::int(limits::FAILED_READS.into());
                    Expr::call(
                        UNEVEN_READER_FUNCTION,
                        [vector(value, bytes), stops_source(value.data), failures],
                    )
                }
                // Only a program that has not been run shows this, and the bytes are not known yet.
                Data::EarlierText(_) => whole.commented("in pieces".to_owned()),
                _ => pieces(value).into_iter().reduce(chain).unwrap_or(whole),
            }
        })
    }
    fn from_data(data: &Data) -> Self {
        let bytes = Cursor::new(Vec::from_data(data.without_property()));
        Self { bytes, stops: Stops::new(data, limits::FAILED_READS) }
    }
    fn to_data(&self) -> Data {
        self.bytes.get_ref().to_data().with_property(Vec::new())
    }
}

fn vector(value: &Spelling<'_>, bytes: &Data) -> Expr {
    value.paths.value(&Vec::<u8>::shape(), bytes)
}

fn chain(first: Expr, second: Expr) -> Expr {
    Expr::call("std::io::Read::chain", [first, second])
}

/// A cursor for the bytes between each two stops, and a helper for each error.
fn pieces(value: &Spelling<'_>) -> Vec<Expr> {
    let bytes = value.data.without_property();
    let length = bytes.item_count();
    let cursor =
        |start, end| (start < end).then(|| Expr::call(CURSOR, [vector(value, &bytes.sublist(start..end))]));

    let mut readers = Vec::new();
    let mut start = 0;
    for stop in PlacedStop::all_in(value.data, limits::FAILED_READS) {
        if stop.position > length {
            break;
        }
        readers.extend(cursor(start, stop.position));
        start = stop.position;
        if let Some(kind) = stop.event.error() {
            let times = Expr::int(stop.errors_left.into());
            readers.push(Expr::call(FAILING_READER_FUNCTION, [error_kind_source(kind), times]));
        }
        if stop.event == StopEvent::Failed {
            return readers;
        }
    }
    readers.extend(cursor(start, length));
    readers
}
