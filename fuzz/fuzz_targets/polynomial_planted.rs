//! The list of monomials, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::polynomial::faults::Faulty;
use mica_examples::polynomial::{Horner, PolynomialExpr};

mica_fuzz::fuzz_target!(PolynomialExpr, Horner, Faulty);
