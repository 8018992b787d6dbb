//! The stops of one stream, and the errors that they have yet to return.

use std::io;

use crate::exec::ErrorLog;
use crate::model::{Data, Stop, StopEvent};
use crate::syntax::Expr;

#[derive(Debug)]
pub(super) struct Stops {
    /// They are in the order of their positions.
    placed: Vec<PlacedStop>,
    log: ErrorLog,
}

/// A stop, at its position from the start of the stream.
#[derive(Debug)]
pub(super) struct PlacedStop {
    pub position: usize,
    pub event: StopEvent,
    pub errors_left: u32,
}

impl PlacedStop {
    /// The stops that are the property of `data`. One that fails does so `failures` times.
    pub fn all_in(data: &Data, failures: u32) -> Vec<Self> {
        let mut position = 0;
        let mut placed = Vec::new();
        for Stop { after, event } in data.property().iter().map(Stop::from_data) {
            position += usize::from(after);
            let errors_left = match event {
                StopEvent::Split => 0,
                StopEvent::Interrupted => 1,
                StopEvent::Failed => failures,
            };
            placed.push(Self { position, event, errors_left });
        }
        placed
    }
}

impl Stops {
    /// The arguments are those of [`PlacedStop::all_in`].
    pub fn new(data: &Data, failures: u32) -> Self {
        Self { placed: PlacedStop::all_in(data, failures), log: ErrorLog::current() }
    }

    pub fn is_empty(&self) -> bool {
        self.placed.is_empty()
    }

    /// How many bytes a call may read or write at `position`, or else its error.
    pub fn room_at(&mut self, position: usize) -> io::Result<usize> {
        for stop in &mut self.placed {
            if stop.position > position {
                return Ok(stop.position - position);
            }
            let Some(kind) = stop.event.error().filter(|_| stop.position == position) else { continue };
            if stop.errors_left > 0 {
                stop.errors_left -= 1;
                self.log.note(stop.event);
                return Err(kind.into());
            }
            if stop.event == StopEvent::Failed {
                self.log.note(stop.event);
                return Ok(0);
            }
        }
        Ok(usize::MAX)
    }
}

pub(super) fn error_kind_source(kind: io::ErrorKind) -> Expr {
    Expr::path(format!("std::io::ErrorKind::{kind:?}"))
}

/// The stops of `data` as a printed helper takes them: each position, with its error if it has one.
pub(super) fn stops_source(data: &Data) -> Expr {
    let stops = PlacedStop::all_in(data, 0).into_iter().map(|stop| {
        let error = match stop.event.error() {
            Some(kind) => Expr::call("Some", [error_kind_source(kind)]),
            None => Expr::path("None"),
        };
        Expr::Tuple(vec![Expr::count(stop.position), error])
    });
    Expr::array(stops.collect()).borrowed()
}
