//! The product of two sparse polynomials, as lists of keys and coefficients.
//!
//! A key splits into a high part and a place within a window. Terms with the same high part form a
//! run. A heap yields the pairs of runs in the order of their sums, and all pairs of one sum are
//! accumulated in a single array of the window's size. So the inner loop only multiplies and adds,
//! within the cache, and the result comes out sorted.

use num_traits::Zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{AddAssign, Mul};

struct Run<C> {
    high: u128,
    terms: Vec<(usize, C)>,
}

fn runs<C: Clone>(terms: &[(u128, C)], window: u128) -> Vec<Run<C>> {
    let run = |terms: &[(u128, C)]| Run {
        high: terms[0].0 / window,
        terms: terms.iter().map(|(key, value)| ((key % window) as usize, value.clone())).collect(),
    };
    terms.chunk_by(|a, b| a.0 / window == b.0 / window).map(run).collect()
}

/// The keys of `a` and `b` ascend, and the places of any two add up to less than `window`.
pub(super) fn convolve<C>(a: &[(u128, C)], b: &[(u128, C)], window: usize) -> Vec<(u128, C)>
where
    C: Clone + PartialEq + Zero + AddAssign,
    for<'c> &'c C: Mul<Output = C>,
{
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (is_square, [left, mut right]) = (a == b, [a, b].map(|side| runs(side, window as u128)));
    // A square takes each pair of different runs once, with one of them doubled.
    for (_, value) in right.iter_mut().filter(|_| is_square).flat_map(|run| &mut run.terms) {
        *value += value.clone();
    }
    let pair = |i: usize, j: usize| Some(Reverse((left[i].high + right.get(j)?.high, i, j)));
    let mut heap: BinaryHeap<_> =
        (0..left.len()).filter_map(|i| pair(i, if is_square { i } else { 0 })).collect();

    let (mut product, mut sums, mut places) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(Reverse((high, i, j))) = heap.pop() {
        let others = if is_square && i == j { &left[j].terms } else { &right[j].terms };
        let last = |terms: &[(usize, C)]| terms[terms.len() - 1].0;
        sums.resize(sums.len().max(last(&left[i].terms) + last(others) + 1), C::zero());
        for (place, factor) in &left[i].terms {
            let row = &mut sums[*place..];
            others.iter().for_each(|(offset, other)| row[*offset] += factor * other);
            // Where few places are used, listing them is quicker than scanning the window.
            if places.len() < window / 16 {
                places.extend(others.iter().map(|(offset, _)| place + offset));
            }
        }
        heap.extend(pair(i, j + 1));
        if heap.peek().is_some_and(|Reverse(next)| next.0 == high) {
            continue;
        }
        if places.len() < window / 16 {
            places.sort_unstable();
        } else {
            places.splice(.., 0..sums.len());
        }
        for place in places.drain(..) {
            if !sums[place].is_zero() {
                let key = high * window as u128 + place as u128;
                product.push((key, std::mem::replace(&mut sums[place], C::zero())));
            }
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn products_and_squares_equal_those_taken_term_by_term() {
        let mut random = fastrand::Rng::with_seed(5);
        for (window, count) in [(1, 30), (2, 0), (64, 5), (64, 300), (4096, 12), (4096, 300)] {
            let [a, b] = [(); 2].map(|()| {
                let key = |random: &mut fastrand::Rng| {
                    random.u128(..9) * window + random.u128(..window.div_ceil(2))
                };
                let terms = (0..count).map(|_| (key(&mut random), random.i128(-2..2) | 1));
                Vec::from_iter(BTreeMap::from_iter(terms))
            });
            for (a, b) in [(&a, &b), (&a, &a)] {
                let mut expected = BTreeMap::new();
                for ((i, x), (j, y)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
                    *expected.entry(i + j).or_insert(0) += x * y;
                }
                expected.retain(|_, sum| *sum != 0);
                assert_eq!(convolve::<i128>(a, b, window as usize), Vec::from_iter(expected));
            }
        }
    }
}
