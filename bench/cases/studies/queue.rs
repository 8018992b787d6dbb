//! The case study in examples/src/queue, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::queue as study;

    pub type Expr = study::QueueExpr;
    pub type Model = study::LinkedQueue<i32>;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
