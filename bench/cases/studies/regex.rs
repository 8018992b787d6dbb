//! The case study in examples/src/regex, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::regex as study;

    pub type Expr = study::RegexExpr;
    pub type Model = study::Expression;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
