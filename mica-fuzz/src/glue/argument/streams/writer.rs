//! `impl io::Write` and `impl fmt::Write`. What has been written to them is compared after the call.

use std::any::type_name;
use std::io::IoSlice;
use std::{fmt, io};

use super::stops::{PlacedStop, Stops, stops_source};
use crate::exec::{Compare, ErrorLog};
use crate::model::{Data, Property, Shape, Spelling, StopEvent, Value};
use crate::print::{LIMITED_WRITER_FUNCTION, UNEVEN_WRITER_FUNCTION};
use crate::syntax::Expr;

/// Takes bytes only up to its next stop. With no stops it does all that a `Vec` does.
pub struct ByteWriter {
    written: Vec<u8>,
    /// How many of those bytes the call has written.
    position: usize,
    stops: Stops,
}

impl io::Write for ByteWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.is_empty() {
            return Ok(0);
        }
        let count = bytes.len().min(self.stops.room_at(self.position)?);
        self.position += count;
        self.written.write(&bytes[..count])
    }

    fn write_vectored(&mut self, buffers: &[IoSlice<'_>]) -> io::Result<usize> {
        if self.stops.is_empty() {
            return self.written.write_vectored(buffers);
        }
        match buffers.iter().find(|buffer| !buffer.is_empty()) {
            Some(first) => self.write(first),
            None => Ok(0),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Value for ByteWriter {
    fn shape() -> Shape {
        let vector = Vec::<u8>::shape().typed(type_name::<Vec<u8>>());
        vector.with_property(Property::WriterStops).spelled(byte_writer_source)
    }
    fn from_data(data: &Data) -> Self {
        Self {
            written: Vec::from_data(data.without_property()),
            position: 0,
            stops: Stops::new(data, u32::MAX),
        }
    }
    fn to_data(&self) -> Data {
        self.written.to_data().with_property(Vec::new())
    }
}

fn byte_writer_source(value: &Spelling<'_>) -> Expr {
    if value.data.property().is_empty() {
        return value.parts[0].clone();
    }
    let written = value.paths.value(&Vec::<u8>::shape(), value.data.without_property());
    Expr::call(UNEVEN_WRITER_FUNCTION, [written, stops_source(value.data)])
}

/// Takes a text whole or fails, so only a stop that fails matters to it.
pub struct TextWriter {
    written: String,
    /// How many more bytes it takes, unless it never fails.
    room: Option<usize>,
    log: ErrorLog,
}

impl fmt::Write for TextWriter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(room) = &mut self.room {
            let fits = text.len() <= *room;
            *room = room.saturating_sub(text.len());
            if !fits {
                self.log.note(StopEvent::Failed);
                return Err(fmt::Error);
            }
        }
        self.written.write_str(text)
    }
}

impl Value for TextWriter {
    fn shape() -> Shape {
        String::shape().typed(type_name::<String>()).with_property(Property::WriterStops).spelled(|value| {
            let written = value.parts[0].clone();
            match bytes_before_failure(value.data) {
                Some(room) => Expr::call(LIMITED_WRITER_FUNCTION, [written, Expr::count(room)]),
                None => written,
            }
        })
    }
    fn from_data(data: &Data) -> Self {
        let written = String::from_data(data.without_property());
        Self { written, room: bytes_before_failure(data), log: ErrorLog::current() }
    }
    fn to_data(&self) -> Data {
        self.written.to_data().with_property(Vec::new())
    }
}

fn bytes_before_failure(data: &Data) -> Option<usize> {
    let failure = PlacedStop::all_in(data, 0).into_iter().find(|stop| stop.event == StopEvent::Failed)?;
    Some(failure.position)
}

/// A writer is compared and shown as what it holds.
macro_rules! stands_for_its_contents {
    ($($writer:ty),*) => {$(
        impl fmt::Debug for $writer {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.written.fmt(out)
            }
        }

        impl Compare for $writer {
            fn same(&self, other: &Self) -> bool {
                self.written == other.written
            }
        }
    )*};
}
stands_for_its_contents!(ByteWriter, TextWriter);
