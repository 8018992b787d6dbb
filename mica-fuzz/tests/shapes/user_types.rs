//! The user's own types, and foreign ones that have `Arbitrary`.

use std::net::Ipv4Addr;

use mica_fuzz::Value;
use mica_fuzz::arbitrary::{self, Arbitrary, Unstructured};

#[derive(Clone, Debug, PartialEq, Value)]
enum Term {
    Sum(Box<Term>, Box<Term>),
    Product { factors: Vec<Term> },
    Number(#[mica(range = -9..=9)] i8),
    Hole,
}

#[derive(Clone, Debug, PartialEq, Value)]
struct Rose<T, const WIDTH: usize> {
    r#type: [T; WIDTH],
    children: Vec<Self>,
}

mod units {
    #[derive(Clone, Copy, Debug, PartialEq, mica_fuzz::Value)]
    pub struct Metres(pub u16);

    #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
    pub struct Origin;
}

#[derive(Debug)]
struct Even(u32);

impl Arbitrary<'_> for Even {
    fn arbitrary(input: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
        Ok(Self(u32::arbitrary(input)? & !1))
    }
}

#[mica_fuzz::signature]
trait Types {
    fn evaluate(term: &Term) -> Option<i64>;
    fn prune(rose: Rose<bool, 2>) -> Rose<bool, 2>;
    fn walk(from: units::Origin, steps: &[units::Metres]) -> Option<units::Metres>;
    fn half(number: Even) -> u32;
    fn octets(addresses: Vec<Ipv4Addr>, gateway: Option<&Ipv4Addr>) -> usize;
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Types for Subject<BUGGY> {
    fn evaluate(term: &Term) -> Option<i64> {
        match term {
            Term::Sum(left, _) if bug!(nested) && matches!(**left, Term::Sum(..)) => Some(0),
            Term::Sum(left, right) => Self::evaluate(left)?.checked_add(Self::evaluate(right)?),
            Term::Product { factors } => {
                factors.iter().try_fold((!bug!(product)).into(), |product: i64, term| {
                    product.checked_mul(Self::evaluate(term)?)
                })
            }
            Term::Number(number) => Some((*number).into()).filter(|_| !BUGGY || number.abs() <= 9),
            Term::Hole => None,
        }
    }
    fn prune(mut rose: Rose<bool, 2>) -> Rose<bool, 2> {
        rose.children.retain(|child| child.r#type[usize::from(bug!(generic))]);
        rose
    }
    fn walk(_: units::Origin, steps: &[units::Metres]) -> Option<units::Metres> {
        if bug!(other_module) { steps.first() } else { steps.last() }.copied()
    }
    fn half(Even(number): Even) -> u32 {
        if bug!(foreign) { (number as i32 / 2) as u32 } else { number.div_ceil(2) }
    }
    fn octets(addresses: Vec<Ipv4Addr>, gateway: Option<&Ipv4Addr>) -> usize {
        addresses.len() + usize::from(bug!(foreign_inside) && gateway.is_some() && !addresses.is_empty())
    }
}

prove! {
    mica_fuzz::harness!(TypesExpr, Subject<false>, Subject<true>) => {
        nested: 1, product: 1, generic: 1, other_module: 1, foreign: 1, foreign_inside: 1
    }
}

#[test]
fn a_recursive_value_shrinks() {
    crate::proof::reports(caught(), "product", "S::evaluate(&(Term::Product { factors: vec![] }))");
}
