//! The ring buffer, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::queue::bugs::Buggy;
use mica_examples::queue::{LinkedQueue, QueueExpr};

mica_fuzz::fuzz_target!(QueueExpr, LinkedQueue<i32>, Buggy);
