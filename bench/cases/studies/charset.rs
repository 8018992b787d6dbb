//! The case study in examples/src/charset, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::charset as study;

    pub type Expr = study::CharSetExpr;
    pub type Model = std::collections::BTreeSet<u8>;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
