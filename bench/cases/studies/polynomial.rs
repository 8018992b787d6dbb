//! The case study in examples/src/polynomial, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::polynomial as study;

    pub type Expr = study::PolynomialExpr;
    pub type Model = study::Horner;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
