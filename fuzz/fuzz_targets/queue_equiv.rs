//! A linked queue against a ring buffer. It finds nothing.
#![no_main]

use mica_examples::queue::{LinkedQueue, QueueExpr, RingBuffer};

mica_fuzz::fuzz_target!(QueueExpr, LinkedQueue<i32>, RingBuffer<i32>);
