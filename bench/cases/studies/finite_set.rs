//! The case study in examples/src/finite_set, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::finite_set as study;

    pub type Expr = study::FiniteSetExpr;
    pub type Model = study::OrderedList<i32>;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
