//! Horner form against monomials. It finds nothing.
#![no_main]

use mica_examples::polynomial::{Horner, Monomials, PolynomialExpr};

mica_fuzz::fuzz_target!(PolynomialExpr, Horner, Monomials);
