//! The case study in examples/src/map, with the bug that the variable `FAULT` names.

pub mod mica {
    use mica_examples::map as study;

    pub type Expr = study::FiniteMapExpr;
    pub type Model = study::AssociationList<i32, i32>;
    pub type Subject = study::bugs::Buggy;
    pub type Bug = study::bugs::Bug;
}
