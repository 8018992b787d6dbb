use super::Polynomial;

/// The terms whose coefficients are not 0, by rising degree.
pub struct Monomials(pub(super) Vec<Term>);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Term {
    pub degree: usize,
    pub coefficient: i32,
}

/// Sorts `terms`, and adds up those of one degree.
pub(super) fn gather(mut terms: Vec<Term>) -> Vec<Term> {
    terms.sort_by_key(|term| term.degree);
    terms.dedup_by(|next, kept| {
        let alike = next.degree == kept.degree;
        if alike {
            kept.coefficient = kept.coefficient.wrapping_add(next.coefficient);
        }
        alike
    });
    terms
}

impl Monomials {
    pub(super) fn sum_of(terms: Vec<Term>) -> Self {
        let mut terms = gather(terms);
        terms.retain(|term| term.coefficient != 0);
        Self(terms)
    }

    /// Each term of one times each term of the other.
    pub(super) fn products(&self, other: &Self) -> Vec<Term> {
        let times = |a: &Term, b: &Term| Term {
            degree: a.degree + b.degree,
            coefficient: a.coefficient.wrapping_mul(b.coefficient),
        };
        self.0.iter().flat_map(|a| other.0.iter().map(move |b| times(a, b))).collect()
    }
}

impl Polynomial for Monomials {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self::monomial(1, 0)
    }

    fn monomial(coefficient: i32, degree: usize) -> Self {
        Self::sum_of(vec![Term { degree, coefficient }])
    }

    fn from_coefficients(coefficients: &[i32]) -> Self {
        let terms = coefficients.iter().enumerate();
        Self::sum_of(terms.map(|(degree, &coefficient)| Term { degree, coefficient }).collect())
    }

    fn add(&self, other: &Self) -> Self {
        Self::sum_of([&self.0[..], &other.0].concat())
    }

    fn multiply(&self, other: &Self) -> Self {
        Self::sum_of(self.products(other))
    }

    fn power(&self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::one();
        }
        let half = self.power(exponent / 2);
        let even = half.multiply(&half);
        if exponent % 2 == 1 { even.multiply(self) } else { even }
    }

    fn eval(&self, x: i32) -> i32 {
        let value = |term: &Term| term.coefficient.wrapping_mul(x.wrapping_pow(term.degree as u32));
        self.0.iter().map(value).fold(0, i32::wrapping_add)
    }

    fn equal(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn degree(&self) -> usize {
        self.0.last().map_or(0, |term| term.degree)
    }
}
