//! The least exponent, and the least values of the parameters, from which a claim can be proved.

use super::table::{Attempt, Failure, Poly, Progression, optional};
use crate::algebra::rational::BudgetedRing;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A proof, with the least values from which it holds.
pub(super) struct Sharp<V> {
    /// The number of values of n that are left out.
    pub skipped: u32,
    pub parameters: Vec<Progression>,
    pub proof: V,
}

/// Returns values for `count` parameters that are large beside the coefficients of `polynomials`.
pub(super) fn large_values<'a>(
    count: usize,
    polynomials: impl IntoIterator<Item = &'a Poly>,
) -> Vec<Progression> {
    let coefficients = polynomials.into_iter().flat_map(Poly::terms);
    let greatest = coefficients.map(|(_, coefficient)| coefficient.abs()).max().unwrap_or_default();
    // Equal values could hide how a period depends on each parameter.
    let values = |number: usize| Progression { start: &greatest * 4 + 8 + 5 * number, step: 1 };
    (0..count).map(values).collect()
}

/// Returns the least number up to `upper` that `holds`, given that `upper` and all the numbers
/// above one that holds do. Small numbers are tried first.
fn least_that(
    mut upper: BigInt,
    mut holds: impl FnMut(&BigInt) -> Attempt<bool>,
) -> Attempt<BigInt> {
    let mut lower = BigInt::zero();
    while lower < upper {
        let middle: BigInt = (&lower + &upper) / 2;
        let trial = middle.min(&lower * 3 / 2);
        if holds(&trial)? { upper = trial } else { lower = trial + BigInt::one() }
    }
    Ok(upper)
}

/// Lowers the starts of the `large` values, first all together and then one by one, as far as the
/// claim still `holds`. No start becomes negative, and each stays in its residue class.
pub(super) fn least_values(
    large: &[Progression],
    mut holds: impl FnMut(&[Progression]) -> Attempt<bool>,
) -> Attempt<Vec<Progression>> {
    let capped = |Progression { start, step }: &Progression, cap: &BigInt| {
        let (steps, residue) = start.div_rem(&(*step).into());
        Progression { start: residue + steps.min(cap.clone()) * step, step: *step }
    };
    let all_capped = |cap: &BigInt| Vec::from_iter(large.iter().map(|values| capped(values, cap)));
    let greatest = large.iter().map(|values| values.start.clone()).max().unwrap_or_default();
    let common = least_that(greatest, |cap| holds(&all_capped(cap)))?;
    let mut least = all_capped(&common);
    for position in (0..large.len()).filter(|_| large.len() > 1) {
        let cap = least_that(common.clone(), |cap| {
            least[position] = capped(&large[position], cap);
            holds(&least)
        })?;
        least[position] = capped(&large[position], &cap);
    }
    Ok(least)
}

/// Returns the proof of a claim from the least values that can be found. `prove` is given the number
/// of values of n to leave out, which is at most `most_skipped`, and the values of the parameters.
/// Where both cannot be least, the parameters are.
pub(super) fn sharpest<V>(
    large: &[Progression],
    most_skipped: u32,
    ring: &mut BudgetedRing,
    prove: impl Fn(u32, &[Progression], &mut BudgetedRing) -> Attempt<V>,
) -> Attempt<Sharp<V>> {
    /// The further values of n that may be left out for the sake of smaller parameters.
    const SPARED: u32 = 2;
    let earliest = |parameters: Vec<Progression>, most: u32, ring: &mut BudgetedRing| {
        for skipped in 0..=most {
            if let Some(proof) = optional(prove(skipped, &parameters, ring))? {
                return Ok(Sharp { skipped, parameters, proof });
            }
        }
        Err(Failure::NotFound)
    };
    let found = earliest(large.to_vec(), most_skipped, ring)?;
    if large.is_empty() {
        return Ok(found);
    }
    let later = found.skipped + SPARED;
    let least = least_values(large, |values| Ok(optional(prove(later, values, ring))?.is_some()))?;
    // The checker may need more cases than it takes at a later n, and then the first proof stands.
    Ok(optional(earliest(least, later, ring))?.unwrap_or(found))
}
