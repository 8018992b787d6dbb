//! Polynomials: Horner form against a list of monomials.
//!
//! It shows `range` and `requires` keeping the degree in bounds: each product may double it.

pub mod bugs;
mod horner;
mod monomials;

pub use horner::Horner;
pub use monomials::Monomials;

/// The highest degree of a product that a program may ask for.
pub const HIGHEST: usize = 64;

/// A polynomial in one variable, over `i32` with wrapping arithmetic.
#[mica_fuzz::signature]
pub trait Polynomial {
    /// The constant 0.
    fn zero() -> Self;
    /// The constant 1.
    fn one() -> Self;
    /// `coefficient` times x to the power `degree`.
    fn monomial(coefficient: i32, #[mica(range = 0..=HIGHEST)] degree: usize) -> Self;
    /// The polynomial with these coefficients, the constant one first.
    fn from_coefficients(coefficients: &[i32]) -> Self;
    /// The sum.
    fn add(&self, other: &Self) -> Self;
    /// The product.
    #[mica(requires = self.degree() + other.degree() <= HIGHEST)]
    fn multiply(&self, other: &Self) -> Self;
    /// The product of `exponent` copies. With none it is 1.
    #[mica(requires = self.degree() * exponent <= HIGHEST)]
    fn power(&self, #[mica(range = 0..=16)] exponent: usize) -> Self;
    /// Its value at `x`.
    fn eval(&self, x: i32) -> i32;
    /// Whether all the coefficients are equal.
    fn equal(&self, other: &Self) -> bool;
    /// Its highest power of x, or 0. It is here for `requires`, and the paper's signature does not have it.
    #[mica(skip)]
    fn degree(&self) -> usize;
}
