//! The base of which several numbers or polynomials are all powers.

use super::table::{Attempt, Failure, Poly, optional, require};
use crate::algebra::rational::BudgetedRing;
use crate::decided::Decided;
use crate::recognise::polynomial_root;
use num_traits::One;

/// Returns `dividend` over `divisor`, or `None` if that is no polynomial.
pub(super) fn exact_quotient(
    dividend: &Poly,
    divisor: &Poly,
    ring: &mut BudgetedRing,
) -> Decided<Option<Poly>> {
    let Some((leading, _)) = divisor.terms().next() else { return Ok(None) };
    if dividend.terms().next().is_some_and(|(first, _)| first.over(leading).is_none()) {
        return Ok(None);
    }
    let [quotient, remainder] = ring.divide(dividend, divisor)?;
    Ok(remainder.is_zero().then_some(quotient))
}

/// Divides `value` by `base` as often as that leaves integer coefficients. Returns how often, and
/// what is left.
pub(super) fn without_powers(
    value: &Poly,
    base: &Poly,
    ring: &mut BudgetedRing,
) -> Decided<(u32, Poly)> {
    let (mut count, mut rest) = (0, value.clone());
    let is_unit = base.degree() == 0 && base.constant_term().magnitude().is_one();
    while !is_unit
        && !rest.is_zero()
        && let Some(quotient) = exact_quotient(&rest, base, ring)?
        && quotient.denominator().is_one()
    {
        (count, rest) = (count + 1, quotient);
    }
    Ok((count, rest))
}

/// Returns the exponent to which `base` gives `value`. Fails if there is none.
pub(super) fn logarithm(value: &Poly, base: &Poly, ring: &mut BudgetedRing) -> Attempt<u32> {
    let (count, rest) = without_powers(value, base, ring)?;
    require(rest == Poly::constant(1)).map(|()| count)
}

/// Returns the greatest base of which all the `values` are powers, by Euclid's algorithm on their
/// exponents. Fails if there is none, if a value is not positive, or if they are all 1.
pub(super) fn common_base<'a>(
    values: impl IntoIterator<Item = &'a Poly>,
    ring: &mut BudgetedRing,
) -> Attempt<Poly> {
    let one = Poly::constant(1);
    let mut base = one.clone();
    for value in values {
        require(!value.is_zero() && !value.ends_negative())?;
        let (mut other, mut was_stuck) = (value.clone(), false);
        while base != one {
            let (count, rest) = without_powers(&other, &base, ring)?;
            if count == 0 && was_stuck {
                return Err(Failure::NotFound);
            }
            (other, base, was_stuck) = (base, rest, count == 0);
        }
        base = other;
    }
    require(base != one).map(|()| base)
}

/// Returns the least known base of which `base` is a power. For a polynomial, that is one which
/// the `typed` bases suggest, or else a square root.
pub(super) fn least_root(base: &Poly, typed: &[Poly], ring: &mut BudgetedRing) -> Attempt<Poly> {
    if base.degree() > 0 {
        if let Some(root) = as_typed(base, typed, ring)? {
            return Ok(root);
        }
        let root = polynomial_root(base, ring).ok();
        let root = root.filter(|root| root.rest.is_zero() && root.part.denominator().is_one());
        return root.map_or(Ok(base.clone()), |root| least_root(&root.part, typed, ring));
    }
    let (mut root, mut degree) = (base.constant_term(), 2);
    while u64::from(degree) < root.bits() {
        ring.spend((root.bits() as f64 / 64.0).powi(2))?;
        match root.nth_root(degree) {
            smaller if smaller.pow(degree) == root => root = smaller,
            _ => degree += 1,
        }
    }
    Ok(Poly::constant(root))
}

/// Returns the greatest base of which `base` and the `typed` bases are all powers, or `None` if
/// there is none.
pub(super) fn as_typed(
    base: &Poly,
    typed: &[Poly],
    ring: &mut BudgetedRing,
) -> Attempt<Option<Poly>> {
    optional(common_base(typed.iter().chain([base]), ring))
}
