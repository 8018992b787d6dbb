//! The case study in examples/src/unsigned, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::unsigned as study;

    pub type Expr = study::UnsignedExpr;
    pub type Model = u64;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
