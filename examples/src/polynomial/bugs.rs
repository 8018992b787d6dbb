//! Planted bugs in the monomials.

use self::Bug::*;
use super::monomials::gather;
use super::{Monomials, Polynomial};

crate::planted::bugs! {
    /// `add` keeps a term whose coefficients cancel.
    CancelledTerm,
    /// `multiply` assumes that no coefficient of a product comes out as 0.
    VanishingProduct,
    /// `multiply` keeps one product of each degree, rather than their sum.
    UngatheredProduct,
    /// `power` returns 0 at once for the polynomial 0, even to the power 0.
    ZeroToTheZero,
    /// `eval` keeps a running power of x, and raises it by each degree rather than by the gap.
    RunningPower,
    /// `equal` compares terms in pairs, and ignores those left over.
    EqualPrefix,
}

/// The monomials, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy(Monomials);

impl Polynomial for Buggy {
    fn zero() -> Self {
        Self(Monomials::zero())
    }

    fn one() -> Self {
        Self(Monomials::one())
    }

    fn monomial(coefficient: i32, degree: usize) -> Self {
        Self(Monomials::monomial(coefficient, degree))
    }

    fn from_coefficients(coefficients: &[i32]) -> Self {
        Self(Monomials::from_coefficients(coefficients))
    }

    fn add(&self, other: &Self) -> Self {
        let terms = [&self.0.0[..], &other.0.0].concat();
        Self(if has(CancelledTerm) { Monomials(gather(terms)) } else { Monomials::sum_of(terms) })
    }

    fn multiply(&self, other: &Self) -> Self {
        let mut terms = self.0.products(&other.0);
        if has(UngatheredProduct) {
            terms.sort_by_key(|term| term.degree);
            terms.dedup_by_key(|term| term.degree);
        }
        Self(if has(VanishingProduct) { Monomials(gather(terms)) } else { Monomials::sum_of(terms) })
    }

    fn power(&self, exponent: usize) -> Self {
        if has(ZeroToTheZero) && self.0.0.is_empty() { Self::zero() } else { Self(self.0.power(exponent)) }
    }

    fn eval(&self, x: i32) -> i32 {
        if !has(RunningPower) {
            return self.0.eval(x);
        }
        let mut sum = 0_i32;
        let mut power = 1_i32;
        for term in &self.0.0 {
            power = power.wrapping_mul(x.wrapping_pow(term.degree as u32));
            sum = sum.wrapping_add(term.coefficient.wrapping_mul(power));
        }
        sum
    }

    fn equal(&self, other: &Self) -> bool {
        if has(EqualPrefix) {
            self.0.0.iter().zip(&other.0.0).all(|(a, b)| a == b)
        } else {
            self.0.equal(&other.0)
        }
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }
}
