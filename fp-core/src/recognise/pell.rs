//! Where the period of √F can be bounded, for F in one variable, after Schinzel.
//!
//! It cannot unless √F has a polynomial part: the degree is even, and the leading coefficient a square.
//! Then expand √F over the polynomials with rational coefficients. If that comes to X² − F·Y² = c, then
//! (X + Y·√F)²/c has norm 1 and the trace 4X²/c − 2. It is a unit, and the period is bounded, just where
//! that trace is an integer. A quadratic comes there in one step, and a higher degree may never.

use crate::algebra::Ring;
use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::error::{Error, Result, brief};
use crate::integers::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// F = part² + rest, where no term of the rest is a multiple of the part's leading one.
pub(super) struct Root {
    pub part: RationalPolynomial,
    pub rest: RationalPolynomial,
}

/// The inner `None` is for a leading term that is no square, and the outer for a spent budget.
pub(super) fn polynomial_root(
    f: &RationalPolynomial,
    ring: &mut BudgetedRing,
) -> Option<Option<Root>> {
    if f.degree() == 0 {
        let part = RationalPolynomial::constant(f.constant_term().abs().sqrt());
        return Some(Some(Root { rest: f - &(&part * &part), part }));
    }
    let (monomial, coefficient) = f.terms().next()?;
    let square = coefficient * f.denominator();
    if square.is_negative()
        || square.sqrt().pow(2) != square
        || monomial.powers().any(|own| own.1 % 2 == 1)
    {
        return Some(None);
    }
    let halved = Monomial::new(monomial.powers().map(|(variable, power)| (variable, power / 2)));
    let leading = RationalPolynomial::new([(halved, square.sqrt())], f.denominator().clone());
    let mut root = Root { rest: f - &(&leading * &leading), part: leading.clone() };
    let twice_leading = ring.double(&leading);
    // Each turn adds the next term, and takes from the rest what that adds to the square.
    while let Some(term) = root.rest.leading_quotient(&twice_leading) {
        let twice = ring.double(&root.part);
        let factor = ring.add(&twice, &term);
        let gained = ring.mul(&factor, &term);
        root = Root { part: ring.add(&root.part, &term), rest: ring.sub(&root.rest, &gained) };
        ring.checked(())?;
    }
    ring.checked(Some(root))
}

/// The classes on which the period is bounded. `None` if `effort` runs out first.
pub(super) fn bounded(root: &Root, effort: &mut BudgetedRing) -> Option<Vec<PointClass>> {
    let (mut m, mut v, mut v_before) =
        (root.part.clone(), root.rest.clone(), RationalPolynomial::constant(1));
    let mut quotients = Vec::new();
    while v.degree() > 0 {
        // The coefficients grow fast, and keeping them in lowest terms costs the square of their length.
        let words = v.longest_bits() as f64 / 64.0;
        effort.spend(words * words * 8.0 * root.part.weight()).then_some(())?;
        let [a, rest] = effort.divide(&(&root.part + &m), &v)?;
        let m_next = &root.part - &rest;
        let v_next = effort.mul_add(&a, &(&m - &m_next), &v_before);
        (m, v_before, v) = (m_next, v, effort.checked(v_next)?);
        quotients.push(a);
    }
    let (mut x, mut x_before) = (root.part.clone(), RationalPolynomial::constant(1));
    for a in &quotients {
        (x, x_before) = (effort.mul_add(a, &x, &x_before), x);
    }
    let trace = effort.square(&x).scaled(&(v.denominator() * 4), &v.constant_term());
    let [whole, _] = PointClass::everything(1).sorted_by(&effort.checked(trace)?, effort)?;
    Some(whole)
}

/// The same for a quadratic, where one congruence gives the only class.
pub(super) fn bounded_quadratic(root: &Root, limits: &Limits) -> Result<Vec<PointClass>> {
    let Root { part, rest } = root;
    let content = part.content();
    let (slope, constant) = (&part.coefficients()[1] / &content, part.constant_term() / &content);
    // The trace is (slope·n + constant)² times a fraction, whose denominator must divide that square.
    let scale = RationalPolynomial::constant(content.pow(2) * rest.denominator() * 4);
    let scale = scale.scaled(&BigInt::one(), &(part.denominator().pow(2) * rest.constant_term()));
    let divisor = scale.denominator();
    if !(&slope % divisor).gcd(divisor).is_one() {
        return Ok(Vec::new());
    }
    let unfactored = || {
        let message = format!(
            "the classes depend on the square factors of {}, which were not found",
            brief(divisor)
        );
        Error::past_limit("prime", message)
    };
    let modulus = (squarefree_part(divisor, limits).ok_or_else(unfactored)? * divisor).sqrt();
    let residue = (-constant * slope.extended_gcd(&modulus).x).mod_floor(&modulus);
    Ok(vec![PointClass(vec![ResidueClass { modulus, residue }])])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Schinzel: a²n² + bn + c has a bounded period where b² − 4a²c divides 4·gcd(2a², b)²,
    /// after n has been confined to its class.
    #[test]
    fn a_quadratic_is_bounded_on_the_class_that_schinzel_gives() {
        for (a, b, c) in
            (1..5i64).flat_map(|a| (0..13).flat_map(move |b| (-9..13).map(move |c| (a, b, c))))
        {
            let n = RationalPolynomial::variable(0);
            let f = (&n.scaled(&(a * a).into(), &1.into()).plus(b) * &n).plus(c);
            let root = polynomial_root(&f, &mut BudgetedRing::new(1e6)).unwrap().unwrap();
            let discriminant = b * b - 4 * a * a * c;
            if discriminant == 0 {
                continue;
            }
            let classes = bounded_quadratic(&root, &Limits::default()).unwrap();
            for n in 0..discriminant.abs() {
                let divisor = (2 * a * a * discriminant).gcd(&(2 * a * a * n + b));
                let has_n = |class: &PointClass| n % &class.0[0].modulus == class.0[0].residue;
                let is_bounded = 4 * divisor * divisor % discriminant == 0;
                assert_eq!(classes.iter().any(has_n), is_bounded, "{a}, {b}, {c} at {n}");
            }
        }
    }
}
