//! Asks a built test or fuzz target about an input, since only they can run the user's types.
//!
//! The requests and responses are defined in mica-fuzz, whose `process` module is the other end.

mod batch;
mod client;
mod discovery;
mod executable;
mod progress;

pub use mica_fuzz::__protocol as protocol;

pub use self::batch::{BatchWorker, Verdict};
pub use self::client::{Answer, Reply, Worker};
pub use self::executable::TestResult;
pub use self::progress::ProgressMonitor;
