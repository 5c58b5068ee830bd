//! The continued fraction of √D, from which all else about one D is found on demand.

use super::walk::{Half, walk};
use crate::algebra::construction::{Continuants, Convergents, reflect};
use crate::algebra::power::least_norm;
use crate::algebra::{Form, Integers};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::integers::huge::{self, tree};
use crate::limits::{Limits, check, rounded};
use crate::sequence::Parity;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::sync::Arc;

/// √D = [a0; a1, …, an, 2·a0], or that of the other [`Form`]. Making it takes one walk along half the period. What needs long
/// numbers, such as [`least_solution`](Self::least_solution), is computed only when asked for.
///
/// ```
/// let root = fp_core::ContinuedFraction::of(&14.into(), &Default::default())?;
/// assert_eq!(root.quotients().collect::<Vec<_>>(), [1, 2, 1].map(Into::into));
/// assert_eq!(root.least_solution()?.x, 15.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ContinuedFraction {
    pub(super) d: BigInt,
    pub(super) form: Form,
    pub(super) root: BigInt,
    a0: BigInt,
    period: usize,
    half: Arc<Quotients>,
    pub(super) limits: Limits,
}

/// a1 … ak, in the narrowest type, since there may be millions.
#[derive(Debug)]
enum Quotients {
    Short(Vec<u32>),
    Words(Vec<u64>),
    Long(Vec<BigInt>),
}

/// All else follows from D and the form.
impl PartialEq for ContinuedFraction {
    fn eq(&self, other: &Self) -> bool {
        self.d == other.d && self.form == other.form
    }
}

impl Eq for ContinuedFraction {}

impl ContinuedFraction {
    /// Fails unless `d` is positive and no square, and half its period is within [`Limits::steps`].
    pub fn of(d: &BigInt, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, d, limits)
    }

    /// The same for either form. (1 + √D)/2 needs D ≡ 1 (mod 4).
    pub fn of_form(form: Form, d: &BigInt, limits: &Limits) -> Result<Self> {
        fn stored<N>(half: Half<N>, store: fn(Vec<N>) -> Quotients) -> (usize, Quotients) {
            (half.period, store(half.quotients))
        }
        const WANTED: &str = "D is a positive non-square";

        if d.is_negative() {
            let message =
                format!("{} is negative, so it has no real square root; {WANTED}", brief(d));
            return Err(Error::new(ErrorKind::OutsideDomain, message));
        }
        let floor = huge::sqrt(d);
        if huge::mul(&floor, &floor) == *d {
            let (d, floor) = (brief(d), brief(floor));
            let message =
                format!("{d} is the square of {floor}, so its root has no period; {WANTED}");
            return Err(Error::new(ErrorKind::Square, message));
        }
        if !form.has(d) {
            let message = format!(
                "{} is {} modulo 4, and (1 + sqrt(D))/2 is expanded only for a D that is 1 modulo 4; \
                 SymPy's continued_fraction expands any quadratic surd",
                brief(d),
                d % 4
            );
            return Err(Error::outside(message));
        }
        let (root, denominator, mut steps) =
            (form.root_below(floor), form.denominator(), limits.steps);
        let v = (d - huge::mul(&root, &root)) / denominator;
        let half = match (root.to_u64(), v.to_u64(), root.bits()) {
            // Division of 32 bits is several times faster on some processors.
            (Some(root), Some(v), ..=31) => {
                walk((&(root as u32), v as u32), denominator.into(), steps)
                    .map(|half| stored(half, Quotients::Short))
            }
            (Some(root), Some(v), ..=63) => walk((&root, v), denominator.into(), steps)
                .map(|half| stored(half, Quotients::Words)),
            // A step on long numbers counts once for each word, so that the limit bounds the time.
            (.., bits) => {
                steps /= 4 + bits.div_ceil(64);
                walk((&root, v), denominator.into(), steps)
                    .map(|half| stored(half, Quotients::Long))
            }
        };
        let (period, half) = half.ok_or_else(|| too_long(&form.of(brief(d)), steps, limits))?;
        let a0 = form.a0(&mut Integers, &root);
        Ok(Self { d: d.clone(), form, root, a0, period, half: half.into(), limits: *limits })
    }

    /// The number under the root.
    pub fn d(&self) -> &BigInt {
        &self.d
    }

    /// The integer part.
    pub fn a0(&self) -> &BigInt {
        &self.a0
    }

    /// n + 1.
    pub fn period(&self) -> usize {
        self.period
    }

    /// The norm of the least solution: 1 or −1.
    pub fn norm(&self) -> i8 {
        least_norm(self.period)
    }

    /// a1 … an.
    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        let length = self.period - 1;
        (0..length).map(move |index| self.quotient(index.min(length - 1 - index)))
    }

    /// The values of t1 … tk in the family of its class.
    pub fn t(&self) -> impl ExactSizeIterator<Item = BigInt> {
        (0..self.period / 2).map(|index| match &*self.half {
            Quotients::Short(half) => ((half[index] - 1) / 2).into(),
            _ => (self.quotient(index) - 1u32) >> 1u32,
        })
    }

    /// The parities of the quotients, which give the class.
    pub fn parity(&self) -> Parity {
        Parity::from_half(self.form, self.period - 1, self.half().map(|a| a.bit(0)).collect())
            .expect("by Theorem 1 the quotients of a square root are permissible")
    }

    pub(super) fn half(&self) -> impl ExactSizeIterator<Item = BigInt> {
        (0..self.period / 2).map(|index| self.quotient(index))
    }

    // Inlined, a small quotient is printed without ever becoming a long integer.
    #[inline(always)]
    fn quotient(&self, index: usize) -> BigInt {
        match &*self.half {
            Quotients::Short(half) => half[index].into(),
            Quotients::Words(half) => half[index].into(),
            Quotients::Long(half) => half[index].clone(),
        }
    }

    /// An estimate of the bits of x in the least solution, to within a factor of two.
    pub fn solution_bits(&self) -> u64 {
        self.half_bits() * 8 / 5 + self.a0.bits()
    }

    /// The bits of a1 … ak together.
    fn half_bits(&self) -> u64 {
        match &*self.half {
            Quotients::Short(half) => half.iter().map(|a| u64::from(a.ilog2()) + 1).sum(),
            Quotients::Words(half) => half.iter().map(|a| u64::from(a.ilog2()) + 1).sum(),
            Quotients::Long(half) => half.iter().map(BigInt::bits).sum(),
        }
    }

    /// Refuses quotients that are so large that their continuants, though of few steps, would be
    /// longer than those of the longest ordinary period.
    pub(super) fn check_size(&self) -> Result<()> {
        /// An ordinary quotient has 2.2 bits on average.
        const BITS_A_STEP: f64 = 2.5;
        let worth = self.half_bits() as f64 / BITS_A_STEP;
        check("steps", worth, self.limits.steps.max(Limits::default().steps), || {
            let (number, worth) = (self.form.of(brief(&self.d)), rounded(worth));
            format!("the quotients of {number} are so large that they count for {worth} steps")
        })
    }

    pub(super) fn continuants(&self) -> Result<Continuants<BigInt>> {
        self.check_size()?;
        let (length, middle) = (self.period - 1, (self.period - 1) / 2);
        let [q, q_before, p, p_before] = match &*self.half {
            Quotients::Short(half) => tree::of_words(&half[..middle]),
            Quotients::Words(half) => tree::of_words(&half[..middle]),
            Quotients::Long(half) => tree::of_integers(&half[..middle]),
        };
        let half = Convergents { p: [p, p_before], q: [q, q_before] };
        Ok(reflect(
            &mut Integers,
            self.form,
            length,
            &half,
            (length % 2 == 1).then(|| self.quotient(middle)),
        ))
    }
}

fn too_long(number: &str, steps: u64, limits: &Limits) -> Error {
    let weight = match steps < limits.steps {
        true => ", and a step on numbers this long counts for several",
        false => "",
    };
    let (period, limit) = (2 * u128::from(steps), limits.steps);
    let message = format!(
        "the period of {number} is longer than {period}; the limit is {limit} steps along half of it{weight}"
    );
    Error::past_limit("steps", message)
}
