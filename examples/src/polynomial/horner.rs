use super::Polynomial;

/// `c[0] + x * (c[1] + x * (c[2] + ..))`. The last coefficient is not 0.
pub struct Horner(Vec<i32>);

impl Horner {
    fn trimmed(mut coefficients: Vec<i32>) -> Self {
        while coefficients.pop_if(|last| *last == 0).is_some() {}
        Self(coefficients)
    }
}

/// Adds `factor * terms` to `sum`.
fn add_scaled(sum: &mut Vec<i32>, factor: i32, terms: &[i32]) {
    sum.resize(sum.len().max(terms.len()), 0);
    for (total, term) in sum.iter_mut().zip(terms) {
        *total = total.wrapping_add(factor.wrapping_mul(*term));
    }
}

impl Polynomial for Horner {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self(vec![1])
    }

    fn monomial(coefficient: i32, degree: usize) -> Self {
        Self::trimmed(std::iter::repeat_n(0, degree).chain([coefficient]).collect())
    }

    fn from_coefficients(coefficients: &[i32]) -> Self {
        Self::trimmed(coefficients.to_vec())
    }

    fn add(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        add_scaled(&mut sum, 1, &other.0);
        Self::trimmed(sum)
    }

    fn multiply(&self, other: &Self) -> Self {
        let mut product = Vec::new();
        for &coefficient in self.0.iter().rev() {
            // Horner's rule: times x, plus the next coefficient's share.
            product.insert(0, 0);
            add_scaled(&mut product, coefficient, &other.0);
        }
        Self::trimmed(product)
    }

    fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::one(), |product, _| self.multiply(&product))
    }

    fn eval(&self, x: i32) -> i32 {
        self.0.iter().rfold(0, |inner, coefficient| coefficient.wrapping_add(x.wrapping_mul(inner)))
    }

    fn equal(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }
}
