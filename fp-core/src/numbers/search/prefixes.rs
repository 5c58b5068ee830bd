//! The D of short periods, found from the quotients that their continued fractions begin with.
//!
//! Each D is a pair (b, e), with the discriminant b² + 4e and 1 ≤ e ≤ b. Here b is the closing quotient, and
//! x = [0; a1, a2, …] is the positive root of x² + b·x − e. A *prefix* is a1 … ak, with the convergent p/q.
//!
//! The walk visits every prefix of at most half a period whose q is at most a bound. At each it takes the
//! members of the two palindromes that have the prefix as their first half. The quotients that would take q
//! past the bound leave a *sliver* of pairs, which `sliver` lists and `pairs` tests. So each D is found exactly once:
//! at the end of its half period if q stays within the bound, and otherwise in the sliver where q passes it.

use super::roots::number;
use crate::algebra::Form;
use std::ops::RangeInclusive;

/// The largest bound on q. It keeps a product of q with a closing quotient below 2^63.
pub(super) const GREATEST_BOUND: i64 = 1 << 29;

/// A convergent p/q of [0; a1, a2, …].
#[derive(Clone, Copy, Debug)]
pub(super) struct Convergent {
    pub p: i64,
    pub q: i64,
}

/// The quotients a1 … ak, held as their convergents.
#[derive(Clone, Debug)]
pub(super) struct Prefix {
    /// The convergents from index −2 to k, which start with 0/1, 1/0 and 0/1.
    pub convergents: Vec<Convergent>,
    /// The greatest of the quotients, or 0 if there is none.
    greatest: i64,
}

impl Prefix {
    pub fn empty() -> Self {
        Self {
            convergents: [(0, 1), (1, 0), (0, 1)].map(|(p, q)| Convergent { p, q }).into(),
            greatest: 0,
        }
    }

    /// The number k of its quotients.
    pub fn len(&self) -> usize {
        self.convergents.len() - 3
    }

    /// The convergents k − 1 and k.
    pub fn last_two(&self) -> [Convergent; 2] {
        *self.convergents.last_chunk().expect("even the empty prefix has three convergents")
    }

    /// The convergent that the further `quotient` would give.
    pub fn next(&self, quotient: i64) -> Convergent {
        let [before, last] = self.last_two();
        Convergent { p: quotient * last.p + before.p, q: quotient * last.q + before.q }
    }

    /// Appends `quotient`.
    pub fn push(&mut self, quotient: i64) {
        self.convergents.push(self.next(quotient));
        self.greatest = self.greatest.max(quotient);
    }
}

/// Some D of one period: the pairs (b, e) of an arithmetic progression.
#[derive(Clone, Copy)]
pub(super) struct Progression {
    pub period: usize,
    /// The first pair.
    pub start: [u64; 2],
    /// What each further pair adds to b and to e.
    pub step: [u64; 2],
    pub count: u64,
}

/// One walk over the prefixes, which finds every D of some periods in a range.
#[derive(Clone, Debug)]
pub struct PrefixWalk {
    pub(super) form: Form,
    pub(super) periods: RangeInclusive<usize>,
    /// The D that are sought.
    pub(super) range: RangeInclusive<u64>,
    /// The closing quotients of the first and the last of them.
    pub(super) closing: RangeInclusive<i64>,
    /// The bound on q. Any bound from 1 to [`GREATEST_BOUND`] finds the same D, at another cost.
    pub(super) bound: i64,
}

impl PrefixWalk {
    /// The D that the walk covers.
    pub fn range(&self) -> &RangeInclusive<u64> {
        &self.range
    }

    /// How many quotients the longest half period has.
    pub(super) fn depth(&self) -> usize {
        self.periods.end() / 2
    }

    /// The greatest quotient that may follow `prefix` within the bound. It is 0 if none may.
    pub(super) fn greatest_next(&self, prefix: &Prefix) -> i64 {
        let [before, last] = prefix.last_two();
        ((self.bound - before.q) / last.q).max(0)
    }

    /// The D of the pair (b, e). `None` unless it is in the range.
    pub(super) fn number(&self, [b, e]: [u64; 2]) -> Option<u64> {
        number(self.form, b >> (1 - self.form.closing_parity()), e)
            .filter(|d| self.range.contains(d))
    }

    /// Gives `take` the D that belong to `prefix` itself: the members of its palindromes, and its sliver.
    pub(super) fn visit(&self, prefix: &Prefix, take: &mut impl FnMut(Progression)) {
        let [.., earlier, before, last] = prefix.convergents[..] else { return };
        self.palindromes([earlier, before, last], prefix.len(), prefix.greatest, take);
        if prefix.len() < self.depth() {
            self.sliver(prefix, take);
        }
    }

    /// Gives `take` the D of every prefix that goes on from `prefix` with one of `quotients`, and then in any way.
    pub(super) fn descend(
        &self,
        prefix: &mut Prefix,
        quotients: RangeInclusive<i64>,
        take: &mut impl FnMut(Progression),
    ) {
        let (greatest, length) = (prefix.greatest, prefix.len() + 1);
        if length == self.depth() {
            // Nearly all prefixes end here, so they are not pushed.
            let [earlier, before] = prefix.last_two();
            let mut last = prefix.next(*quotients.start());
            for quotient in *quotients.start()..*quotients.end() + 1 {
                self.palindromes([earlier, before, last], length, greatest.max(quotient), take);
                last = Convergent { p: last.p + before.p, q: last.q + before.q };
            }
            return;
        }
        for quotient in quotients {
            prefix.push(quotient);
            self.visit(prefix, take);
            let next_quotients = 1..=self.greatest_next(prefix);
            self.descend(prefix, next_quotients, take);
            prefix.convergents.pop();
            prefix.greatest = greatest;
        }
    }

    /// Gives `take` the members of the periods 2k and 2k + 1 whose first half is a prefix of `length` k.
    /// The prefix is given by its last three convergents and its `greatest` quotient.
    #[inline(always)]
    fn palindromes(
        &self,
        [earlier, before, last]: [Convergent; 3],
        length: usize,
        greatest: i64,
        take: &mut impl FnMut(Progression),
    ) {
        if self.periods.contains(&(2 * length)) {
            let r = before.p * (last.p + earlier.p);
            let p = before.p * last.q + earlier.p * before.q;
            let q = before.q * (last.q + earlier.q);
            self.members(2 * length, [r, p, q], greatest, take);
        }
        if self.periods.contains(&(2 * length + 1)) {
            let r = last.p * last.p + before.p * before.p;
            let p = last.p * last.q + before.p * before.q;
            let q = last.q * last.q + before.q * before.q;
            self.members(2 * length + 1, [r, p, q], greatest, take);
        }
    }

    /// Gives `take` the members of the palindrome whose continuants P_{n-1}, P_n and Q_n are `r`, `p` and `q`.
    /// Their closing quotients are ±r·p modulo q, and above the palindrome's `greatest` quotient.
    #[inline(always)]
    fn members(
        &self,
        period: usize,
        continuants: [i64; 3],
        greatest: i64,
        take: &mut impl FnMut(Progression),
    ) {
        let [r, p, q] = continuants.map(|continuant| continuant as u64);
        let residue = product_modulo(continuants) as u64;
        let residue = if period % 2 == 1 || residue == 0 { residue } else { q - residue };
        let last = *self.closing.end() as u64;
        if residue > last {
            return;
        }
        let least = (*self.closing.start()).max(greatest + 1) as u64;
        let mut b = residue + least.saturating_sub(residue).next_multiple_of(q);
        // The form fixes the parity of b. With an odd q every other b has it, and with an even q all or none.
        let parity = u64::from(self.form.closing_parity());
        if b % 2 != parity {
            b += q;
        }
        if b % 2 == parity && b <= last {
            let e = ((u128::from(b) * u128::from(p) + u128::from(r)) / u128::from(q)) as u64;
            let step = [q, p].map(|step| step << (q % 2));
            take(Progression { period, start: [b, e], step, count: (last - b) / step[0] + 1 });
        }
    }
}

/// Returns r·p modulo q, for continuants with 0 ≤ r ≤ q and 0 ≤ p ≤ q.
#[inline(always)]
fn product_modulo([r, p, q]: [i64; 3]) -> i64 {
    if r >= 1 << 49 {
        return (i128::from(r) * i128::from(p) % i128::from(q)) as i64;
    }
    // The quotient is at most r, so in floating point it is right to within 1/4. Rounding it to the nearest
    // integer leaves a remainder between −q and q, which the low words of the products give exactly.
    const ROUNDER: f64 = 1.5 / f64::EPSILON;
    let quotient =
        (r as f64 * p as f64 / q as f64 + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
    let remainder = r.wrapping_mul(p).wrapping_sub(quotient.wrapping_mul(q));
    remainder + (q & remainder >> 63)
}
