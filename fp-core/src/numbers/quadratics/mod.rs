//! The complete list of quadratic families, simplest first.
//!
//! A *quadratic family* is a D = A·n² + B·n + C whose continued fraction has, for every n ≥ 0, the same
//! linear polynomials with integer coefficients for its terms, and whose period does not collapse.
//! A *part* of the family F is F(m·n + r). `whole` lists the families that are parts of no other, `walk`
//! finds their terms, and `wish` keeps the families and the parts that meet some conditions.

mod walk;
mod whole;
mod wish;

pub use wish::Wish;

use crate::algebra::construction::continuants;
use crate::algebra::dense::{Dense, DenseRing};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::power::least_norm;
use crate::algebra::{Form, Ring};
use crate::density::Density;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::recognise::Periodic;
use crate::sequence::{Parity, mirrored};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use walk::Linear;

/// A quadratic family in the variable n, before its solution of Pell's equation is computed.
#[derive(Clone, Debug)]
pub struct Quadratic {
    form: Form,
    period: usize,
    /// The closing quotient b.
    closing: Linear<BigInt>,
    /// The e of the discriminant b² + 4·e.
    excess: Linear<BigInt>,
    /// The quotients up to the middle of the palindrome.
    half: Vec<Linear<BigInt>>,
}

impl Quadratic {
    /// The length of the period.
    pub fn period(&self) -> usize {
        self.period
    }

    /// Returns the coefficients A, C and B, by which the families are ordered.
    pub fn rank(&self) -> [BigInt; 3] {
        let (b, e) = (&self.closing, &self.excess);
        let middle = &b.slope * &b.constant * 2 + &e.slope * 4;
        [b.slope.pow(2), b.constant.pow(2) + &e.constant * 4, middle]
            .map(|coefficient| coefficient / self.form.closing_factor().pow(2))
    }

    /// Returns D at n = `first`, and at the two values of n after it in steps of `step`.
    fn values(&self, step: u64, first: &BigInt) -> [BigInt; 3] {
        [0u8, 1, 2].map(|steps| {
            let n = BigInt::from(step) * steps + first;
            (self.closing.at(&n).pow(2) + self.excess.at(&n) * 4)
                / self.form.closing_factor().pow(2)
        })
    }

    /// Returns the least n from which on every term is positive and the last exceeds the others.
    fn start(&self) -> BigInt {
        let (growing, fixed): (Vec<_>, Vec<_>) =
            self.half.iter().partition(|term| term.slope.is_positive());
        let greatest = fixed.into_iter().max_by_key(|term| &term.constant);
        let gaps = growing.iter().copied().chain(greatest).map(|term| self.closing.minus(term));
        let positive = gaps.chain(growing.iter().copied().chain([&self.closing]).cloned());
        positive.map(|it| (-it.constant).div_floor(&it.slope) + 1).max().unwrap_or_default()
    }

    /// Returns this family with `step`·n + `first` in place of n.
    fn part(&self, step: u64, first: &BigInt) -> Self {
        let part = |it: &Linear<BigInt>| Linear { slope: &it.slope * step, constant: it.at(first) };
        let (closing, excess) = (part(&self.closing), part(&self.excess));
        Self { closing, excess, half: self.half.iter().map(part).collect(), ..*self }
    }

    /// Yields whether each quotient of the first half is odd at every n ≡ `first` (mod `step`), or
    /// `None` for a quotient whose parity varies.
    fn parities(&self, step: u64, first: &BigInt) -> impl Iterator<Item = Option<bool>> {
        let is_fixed = move |term: &Linear<BigInt>| step.is_even() || term.slope.is_even();
        self.half.iter().map(move |term| is_fixed(term).then(|| term.at(first).is_odd()))
    }

    /// Returns the number of the parity class. Returns `None` if the class varies with n, and past
    /// period 100.
    pub fn class(&self) -> Option<u64> {
        let half = self.parities(1, &BigInt::ZERO).collect::<Option<_>>()?;
        Parity::from_half(self.form, self.period - 1, half)?.class()
    }

    /// Returns the proportion of the values that are squarefree, or `None` if that is undecided.
    pub fn density(&self, limits: &Limits) -> Option<Density> {
        Density::of_values(self.values(1, &BigInt::ZERO), limits)
    }

    /// Checks the family by the construction, as `recognise` checks a row. Returns D, and its continued
    /// fraction with the least solution.
    ///
    /// # Errors
    ///
    /// Fails if the check does, which would be a fault of this program.
    pub fn checked(&self) -> Result<(Polynomial, Periodic)> {
        let (form, length, ring) = (self.form, self.period - 1, &mut DenseRing);
        let dense = |it: &Linear<BigInt>| Dense::new([it.constant.clone(), it.slope.clone()]);
        let names = ["n".to_owned()];
        let polynomial = |value: Dense| Polynomial::from_rational(&names, value.into_rational());
        let [a, c, b] = self.rank();
        let (d, closing) = (Dense::new([c, b, a]), dense(&self.closing));
        let root = if form.root_is_a0() { ring.half(&closing) } else { closing.clone() };
        let continuants = continuants(ring, form, length, |_, index| dense(&self.half[index]));
        let is_positive =
            |term: &Linear<BigInt>| term.constant.is_positive() && !term.slope.is_negative();
        let is_inner =
            |term: &Linear<BigInt>| is_positive(term) && is_positive(&self.closing.minus(term));
        let holds = is_positive(&self.closing) && self.half.iter().all(is_inner);
        let Some(solution) = continuants.solution_of(ring, &d, root).filter(|_| holds) else {
            let cause = format!(
                "the family {} failed its check, which is a fault of fp-gen",
                polynomial(d)
            );
            return Err(Error::new(ErrorKind::Undecided, cause));
        };
        let half = Vec::from_iter(self.half.iter().map(|term| polynomial(dense(term))));
        let fraction = Periodic {
            a0: polynomial(solution.a0),
            quotients: (0..length).map(|index| mirrored(&half, length, index).clone()).collect(),
            closing: polynomial(closing),
            x: polynomial(solution.x),
            y: polynomial(solution.y),
            norm: least_norm(self.period),
        };
        Ok((polynomial(d), fraction))
    }
}
