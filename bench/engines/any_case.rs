//! Mica's coverage mode, on the case that the variable `CASE` names.
//!
//! Every run pays for the counters of all the cases. So only the ablation, which compares Mica with itself, uses it.
#![no_main]

#[macro_use]
#[path = "../cases/mod.rs"]
mod cases;

fn start() {
    let wanted = std::env::var("CASE").expect("the variable CASE names a case");
    macro_rules! start_in {
        ($($group:ident),*) => {$(
            $group!(wanted, case => {
                use case::mica::{Expr, Model, Subject};
                mica_fuzz::__private::coverage::init(mica_fuzz::harness!(Expr, Model, Subject))
            });
        )*};
    }
    start_in!(collections, parsers, puzzles, planted);
    panic!("this build has no case {wanted}");
}

// `fuzz_target!` takes its types at compile time. This is the macro that it expands to.
mica_fuzz::__fuzz_target!(start());
