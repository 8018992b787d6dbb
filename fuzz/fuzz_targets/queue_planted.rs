//! The ring buffer, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::queue::faults::Faulty;
use mica_examples::queue::{LinkedQueue, QueueExpr};

mica_fuzz::fuzz_target!(QueueExpr, LinkedQueue<i32>, Faulty);
