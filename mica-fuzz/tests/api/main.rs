//! Tests of the public API that need no build of their own.
//!
//! They share one binary, which is linked once. A test that needs a variable of the environment sets it for a
//! child process, never for this one.

mod arguments;
mod deep;
mod elements;
mod mutators;
mod narrowed;
mod observations;
mod oracle;
mod peers;
mod same_failure;
mod samples;
mod shrinking;
mod std_headers;
mod supertraits;
mod texts;
mod time_limit;
