//! The list of monomials, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::polynomial::bugs::Buggy;
use mica_examples::polynomial::{Horner, PolynomialExpr};

mica_fuzz::fuzz_target!(PolynomialExpr, Horner, Buggy);
