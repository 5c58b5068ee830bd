//! Where the period of √F can be bounded, for F in one variable, after Schinzel.
//!
//! The period is unbounded unless √F has a polynomial part, which needs an even degree and a leading
//! coefficient that is a square. If so, expand √F over the polynomials with rational coefficients. If that
//! reaches X² − F·Y² = c, then (X + Y·√F)²/c has norm 1 and the trace 4X²/c − 2. It is a unit, and the period
//! is bounded, just where that trace is an integer. A quadratic reaches the equation in one step, and a
//! higher degree may never reach it.

use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::decided::{Decided, Undecided};
use crate::error::{Error, Result, brief};
use crate::integers::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// The square root of F as far as polynomials give it: F = part² + rest.
pub(crate) struct PolynomialRoot {
    /// The polynomial part of √F. For a constant F it is the integer part.
    pub part: RationalPolynomial,
    /// What is left of F. Unless F is constant, no term of it is a multiple of the leading term of `part`.
    pub rest: RationalPolynomial,
}

/// Why [`polynomial_root`] found no polynomial part of √F.
#[derive(Debug)]
pub(crate) enum NoRoot {
    /// The leading term of F is not a square, so √F has no polynomial part.
    LeadingTermIsNoSquare,
    /// The budget ran out first.
    OverBudget,
}

impl From<Undecided> for NoRoot {
    fn from(_: Undecided) -> Self {
        Self::OverBudget
    }
}

/// Returns the polynomial part of the square root of `f` and what is left of `f`, or why there is none.
pub(crate) fn polynomial_root(
    f: &RationalPolynomial,
    ring: &mut BudgetedRing,
) -> Result<PolynomialRoot, NoRoot> {
    let Some((monomial, coefficient)) = f.terms().next().filter(|_| f.degree() > 0) else {
        let part = RationalPolynomial::constant(f.constant_term().abs().sqrt());
        return Ok(PolynomialRoot { rest: f - &(&part * &part), part });
    };
    // The leading coefficient is this number over the square of the denominator.
    let square = coefficient * f.denominator();
    if square.is_negative()
        || square.sqrt().pow(2) != square
        || monomial.powers().any(|(_, power)| power % 2 == 1)
    {
        return Err(NoRoot::LeadingTermIsNoSquare);
    }
    let halved = Monomial::new(monomial.powers().map(|(variable, power)| (variable, power / 2)));
    let leading = RationalPolynomial::new([(halved, square.sqrt())], f.denominator().clone());
    let mut root = PolynomialRoot { rest: f - &(&leading * &leading), part: leading.clone() };
    let twice_leading = ring.double(&leading)?;
    // Each turn adds the next term, and takes from the rest what that adds to the square.
    while let Some(term) = root.rest.leading_quotient(&twice_leading) {
        let twice = ring.double(&root.part)?;
        let factor = ring.add(&twice, &term)?;
        let gained = ring.mul(&factor, &term)?;
        root = PolynomialRoot {
            part: ring.add(&root.part, &term)?,
            rest: ring.sub(&root.rest, &gained)?,
        };
    }
    Ok(root)
}

/// Returns the residue classes on which the period of √F is bounded, for the F in one variable that has this
/// `root`.
pub(super) fn bounded_classes(
    root: &PolynomialRoot,
    effort: &mut BudgetedRing,
) -> Decided<Vec<PointClass>> {
    // The complete quotient is (m + √F)/v. A constant v is, up to its sign, the c of X² − F·Y² = c.
    let (mut m, mut v, mut v_before) =
        (root.part.clone(), root.rest.clone(), RationalPolynomial::constant(1));
    let mut quotients = Vec::new();
    while v.degree() > 0 {
        // The coefficients grow fast, and keeping them in lowest terms costs the square of their length.
        let words = v.longest_bits() as f64 / 64.0;
        effort.spend(words * words * 8.0 * root.part.weight())?;
        let [quotient, remainder] = effort.divide(&(&root.part + &m), &v)?;
        let m_next = &root.part - &remainder;
        let v_next = effort.mul_add(&quotient, &(&m - &m_next), &v_before)?;
        (m, v_before, v) = (m_next, v, v_next);
        quotients.push(quotient);
    }
    let (mut x, mut x_before) = (root.part.clone(), RationalPolynomial::constant(1));
    for quotient in &quotients {
        (x, x_before) = (effort.mul_add(quotient, &x, &x_before)?, x);
    }
    // Up to its sign, 4X²/v is the trace plus 2, so it is an integer just where the trace is.
    let shifted_trace = effort.square(&x)?.scaled(&(v.denominator() * 4), &v.constant_term());
    let [where_integer, _] =
        PointClass::everything(1).split_by_integrality(&shifted_trace, effort)?;
    Ok(where_integer)
}

/// Returns the residue classes on which the period of √F is bounded, for the quadratic F in one variable that
/// has this `root`. There is at most one class, which a linear congruence gives.
///
/// # Errors
///
/// Fails if the class depends on square factors that cannot be found within `limits`.
pub(super) fn bounded_classes_of_quadratic(
    root: &PolynomialRoot,
    limits: &Limits,
) -> Result<Vec<PointClass>> {
    let PolynomialRoot { part, rest } = root;
    let content = part.content();
    let (slope, constant) = (&part.coefficients()[1] / &content, part.constant_term() / &content);
    // Up to its sign, the trace plus 2 is (slope·n + constant)² times the fraction `scale`, whose denominator
    // must therefore divide that square.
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
    // The divisor divides a square just where this modulus divides its base.
    let modulus = (squarefree_part(divisor, limits).map_err(|_| unfactored())? * divisor).sqrt();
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
            let root = polynomial_root(&f, &mut BudgetedRing::new(1e6)).unwrap();
            let discriminant = b * b - 4 * a * a * c;
            if discriminant == 0 {
                continue;
            }
            let classes = bounded_classes_of_quadratic(&root, &Limits::default()).unwrap();
            for n in 0..discriminant.abs() {
                let divisor = (2 * a * a * discriminant).gcd(&(2 * a * a * n + b));
                let has_n = |PointClass(axes): &PointClass| n % &axes[0].modulus == axes[0].residue;
                let is_bounded = 4 * divisor * divisor % discriminant == 0;
                assert_eq!(classes.iter().any(has_n), is_bounded, "{a}, {b}, {c} at {n}");
            }
        }
    }
}
