//! The product of two sparse polynomials, each a sorted list of terms.
//!
//! A term's *key* is an integer that encodes its monomial, so that multiplying monomials adds their
//! keys. Dividing a key by the size of a *window* splits it into a *high part* and a *place* within
//! the window. Terms with the same high part form a *run*.
//!
//! A heap yields the pairs of runs in the order of the sums of their high parts, and all pairs with
//! one sum are accumulated in a single array of the window's size. So the inner loop only multiplies
//! and adds, within the cache, and the result comes out sorted.

use num_traits::Zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{AddAssign, Mul};

/// One term of a sparse polynomial.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeyedTerm<C> {
    /// The monomial, as an integer whose mixed-radix digits are its exponents.
    pub key: u128,
    pub coefficient: C,
}

/// The terms of a polynomial whose keys fall in one window.
struct Run<C> {
    /// The quotient of each key by the size of the window.
    high: u128,
    /// At least one term, in ascending order of place.
    terms: Vec<PlacedTerm<C>>,
}

/// One term of a [`Run`].
struct PlacedTerm<C> {
    /// The remainder of the term's key modulo the size of the window.
    place: usize,
    coefficient: C,
}

/// A run of each factor, waiting to be multiplied. Pairs are ordered by `high` first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RunPair {
    /// The sum of the two runs' high parts, which is the high part of their product.
    high: u128,
    /// The index of the run of the left factor.
    left_index: usize,
    /// The index of the run of the right factor.
    right_index: usize,
}

/// Splits `terms`, whose keys ascend, into a run for each window of `window` keys that has a term.
fn runs<C: Clone>(terms: &[KeyedTerm<C>], window: u128) -> Vec<Run<C>> {
    let placed = |term: &KeyedTerm<C>| PlacedTerm {
        place: (term.key % window) as usize,
        coefficient: term.coefficient.clone(),
    };
    let run = |terms: &[KeyedTerm<C>]| Run {
        high: terms[0].key / window,
        terms: terms.iter().map(placed).collect(),
    };
    terms.chunk_by(|term, next| term.key / window == next.key / window).map(run).collect()
}

/// Returns the nonzero terms of the product of `a` and `b`, in ascending order of key.
///
/// The keys of each factor must ascend. A key of `a` and a key of `b`, each taken modulo `window`,
/// must always add up to less than `window`.
pub(super) fn convolve<C>(
    a: &[KeyedTerm<C>],
    b: &[KeyedTerm<C>],
    window: usize,
) -> Vec<KeyedTerm<C>>
where
    C: Clone + PartialEq + Zero + AddAssign,
    for<'c> &'c C: Mul<Output = C>,
{
    let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let is_square = shorter == longer;
    let [left, mut right] = [shorter, longer].map(|factor| runs(factor, window as u128));
    // A square takes each pair of different runs once, with one of them doubled.
    if is_square {
        for PlacedTerm { coefficient, .. } in right.iter_mut().flat_map(|run| &mut run.terms) {
            *coefficient += coefficient.clone();
        }
    }
    // The heap holds each left run with the next right run that it has yet to meet.
    let pair = |left_index: usize, right_index: usize| {
        let high = left[left_index].high + right.get(right_index)?.high;
        Some(Reverse(RunPair { high, left_index, right_index }))
    };
    let first_pair = |left_index| pair(left_index, if is_square { left_index } else { 0 });
    let mut heap: BinaryHeap<_> = (0..left.len()).filter_map(first_pair).collect();

    let (mut product, mut sums, mut used_places) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(Reverse(RunPair { high, left_index, right_index })) = heap.pop() {
        let left_terms = &left[left_index].terms;
        // A run times itself is not doubled.
        let right_terms = if is_square && left_index == right_index {
            left_terms
        } else {
            &right[right_index].terms
        };
        let last_place = |terms: &[PlacedTerm<C>]| terms[terms.len() - 1].place;
        let places_needed = last_place(left_terms) + last_place(right_terms) + 1;
        sums.resize(sums.len().max(places_needed), C::zero());
        for PlacedTerm { place, coefficient } in left_terms {
            let row = &mut sums[*place..];
            right_terms.iter().for_each(|term| row[term.place] += coefficient * &term.coefficient);
            // Where few places are used, listing them is quicker than scanning the window.
            if used_places.len() < window / 16 {
                used_places.extend(right_terms.iter().map(|term| place + term.place));
            }
        }
        heap.extend(pair(left_index, right_index + 1));
        if heap.peek().is_some_and(|Reverse(next)| next.high == high) {
            continue;
        }
        // This window is complete, so its sums move to the product.
        if used_places.len() < window / 16 {
            used_places.sort_unstable();
        } else {
            used_places.splice(.., 0..sums.len());
        }
        for place in used_places.drain(..) {
            if !sums[place].is_zero() {
                let key = high * window as u128 + place as u128;
                let coefficient = std::mem::replace(&mut sums[place], C::zero());
                product.push(KeyedTerm { key, coefficient });
            }
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    /// Lists the terms of a polynomial, given the coefficient of each key.
    fn sorted_terms(coefficients: BTreeMap<u128, i128>) -> Vec<KeyedTerm<i128>> {
        coefficients.into_iter().map(|(key, coefficient)| KeyedTerm { key, coefficient }).collect()
    }

    #[test]
    fn products_and_squares_equal_those_taken_term_by_term() {
        let mut random = fastrand::Rng::with_seed(5);
        for (window, count) in [(1, 30), (2, 0), (64, 5), (64, 300), (4096, 12), (4096, 300)] {
            let [a, b] = [(); 2].map(|()| {
                let key = |random: &mut fastrand::Rng| {
                    random.u128(..9) * window + random.u128(..window.div_ceil(2))
                };
                let terms = (0..count).map(|_| (key(&mut random), random.i128(-2..2) | 1));
                sorted_terms(terms.collect())
            });
            for (a, b) in [(&a, &b), (&a, &a)] {
                let mut expected = BTreeMap::new();
                for left in a {
                    for right in b {
                        *expected.entry(left.key + right.key).or_insert(0) +=
                            left.coefficient * right.coefficient;
                    }
                }
                expected.retain(|_, sum| *sum != 0);
                assert_eq!(convolve::<i128>(a, b, window as usize), sorted_terms(expected));
            }
        }
    }
}
