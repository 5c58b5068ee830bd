//! Looks for values of the variables at which every quotient is at least 1.
//!
//! No method can always decide whether there are any. This one starts from the least point and
//! takes the first quotient that is too small. It moves one of that quotient's variables, in
//! doubling steps and then by bisection, to the nearest value that mends it, and starts again. That
//! finds the narrow domains that linear quotients such as 2s − 2000 and 2004 − 2s leave.

use super::Variables;
use crate::algebra::formula::Formula;
use crate::algebra::{Integers, Magnitude, log2};
use crate::budgets;
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// A search, with a bound on its work, for a point at which every quotient is at least 1.
pub(crate) struct Explorer<'a> {
    /// The quotients that can be below 1.
    quotients: Vec<&'a Formula>,
    variables: &'a Variables,
    /// The work that is left, in the unit of [`budgets::INSIDE_POINT`].
    budget: f64,
}

/// What checking all the quotients at one point has found.
enum Finding<'a> {
    /// Every quotient is at least 1.
    Inside,
    /// This quotient is the first that is below 1.
    TooSmall(&'a Formula),
    /// The budget ran out before the check was complete.
    BudgetSpent,
}

impl<'a> Explorer<'a> {
    /// Prepares a search for the palindrome whose first `half` is given, as polynomials in the
    /// `variables`.
    pub fn new(half: &'a [Formula], variables: &'a Variables) -> Self {
        let quotients = half.iter().filter(|quotient| !quotient.is_plainly_positive()).collect();
        Self { quotients, variables, budget: budgets::INSIDE_POINT }
    }

    /// Returns a point at which every quotient is at least 1, and whose every variable differs from
    /// that of `start` by a multiple of `step`. Returns `None` if the search finds none, which does
    /// not prove that there is none.
    pub fn point_from(&mut self, start: Vec<BigInt>, step: u8) -> Option<Vec<BigInt>> {
        // Depth first, so that the last move is built on before others are tried.
        let (mut waiting, mut seen) = (vec![start], Vec::new());
        while let Some(point) = waiting.pop() {
            if seen.len() > budgets::INSIDE_TRIES_PER_QUOTIENT * self.quotients.len() {
                return None;
            }
            if seen.contains(&point) {
                continue;
            }
            let small = match self.check_quotients(&point) {
                Finding::Inside => return Some(point),
                Finding::TooSmall(quotient) => quotient,
                Finding::BudgetSpent => return None,
            };
            let used: Variables = small.names().into_iter().collect();
            let mut moves = Vec::new();
            let alone = used.names.iter().map(std::slice::from_ref);
            // A product such as s·u − 5 is mended only by moving its variables together.
            let together = (used.len() > 1).then_some(&used.names[..]);
            for names in alone.chain(together) {
                let moved: Vec<usize> =
                    names.iter().filter_map(|name| self.variables.position(name)).collect();
                for step in [BigInt::from(step), -BigInt::from(step)] {
                    moves.extend(self.mend(small, &point, &moved, &step));
                }
            }
            waiting.extend(moves.into_iter().rev());
            seen.push(point);
        }
        None
    }

    /// Checks the quotients at `point` in order, and stops at the first that is below 1.
    fn check_quotients(&mut self, point: &[BigInt]) -> Finding<'a> {
        for index in 0..self.quotients.len() {
            let quotient = self.quotients[index];
            match self.is_positive(quotient, point) {
                Some(true) => {}
                Some(false) => return Finding::TooSmall(quotient),
                None => return Finding::BudgetSpent,
            }
        }
        Finding::Inside
    }

    /// Whether `quotient` is at least 1 at `point`. Charges the evaluation to the budget, and
    /// returns `None` once that is spent.
    fn is_positive(&mut self, quotient: &Formula, point: &[BigInt]) -> Option<bool> {
        let bits_of = |_: &mut Magnitude, index: usize| log2(&point[index]).max(0.0);
        let words = self.variables.evaluate(quotient, &mut Magnitude, &bits_of).max(0.0) / 64.0;
        self.budget -= (quotient.size() + point.len()) as f64 + words * (1.0 + words / 100.0);
        let value =
            || self.variables.evaluate(quotient, &mut Integers, &|_, index| point[index].clone());
        (self.budget > 0.0).then(|| value().is_positive())
    }

    /// Returns `point` with `step` added to each of the variables `moved`, as few times as the
    /// search finds to make `quotient` positive. Returns `None` if it finds no such number of
    /// steps, or the budget runs out.
    fn mend(
        &mut self,
        quotient: &Formula,
        point: &[BigInt],
        moved: &[usize],
        step: &BigInt,
    ) -> Option<Vec<BigInt>> {
        let after = |steps: &BigInt| {
            let mut point = point.to_vec();
            moved.iter().for_each(|&index| point[index] += steps * step);
            point
        };
        let most = match step.is_negative() {
            // No variable may become negative.
            true => moved.iter().map(|&index| &point[index] / -step).min()?,
            // No zero of a polynomial is larger than its coefficients together.
            false => BigInt::one() << (quotient.evaluate(&mut Magnitude, &|_, _| 0.0) as u64 + 64),
        };
        let (mut too_few, mut enough) = (BigInt::ZERO, BigInt::one().min(most.clone()));
        while !self.is_positive(quotient, &after(&enough))? {
            if enough == most {
                return None;
            }
            // Single steps at first, where a curved quotient is most likely to turn.
            let next = if enough.bits() < 5 { &enough + 1 } else { &enough * 2 };
            (too_few, enough) = (enough, most.clone().min(next));
        }
        while &enough - &too_few > BigInt::one() {
            let middle = (&too_few + &enough) / 2;
            if self.is_positive(quotient, &after(&middle))? {
                enough = middle;
            } else {
                too_few = middle;
            }
        }
        Some(after(&enough))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the point that the search finds from `start`, as a comma list.
    fn point(quotients: &str, start: &[u32], step: u8) -> Option<String> {
        let half = crate::lower::formulas(quotients);
        let variables = half.iter().flat_map(Formula::names).collect();
        let start = start.iter().map(|&value| value.into()).collect();
        Some(crate::error::joined(Explorer::new(&half, &variables).point_from(start, step)?, ","))
    }

    #[test]
    fn narrow_and_distant_domains_are_found() {
        assert_eq!(point("2s-2000, 2004-2s", &[0], 1).unwrap(), "1001");
        assert_eq!(point("s-10^30", &[0], 2).unwrap(), format!("1{:030}", 2));
        assert_eq!(point("s-u-100, u-50, 153-s", &[0, 0], 1).unwrap(), "152,51");
        assert_eq!(point("s*u-5, 1", &[0, 0], 1).unwrap(), "3,3");
        assert_eq!(point("4-s, 1", &[100], 2).unwrap(), "2");
    }

    #[test]
    fn no_point_is_given_where_there_is_none() {
        assert_eq!(point("2s-2000, 2004-2s", &[0], 2), None);
        assert_eq!(point("0-s, 1", &[0], 1), None);
        assert_eq!(point("s-u, u-s", &[0, 0], 1), None);
    }
}
