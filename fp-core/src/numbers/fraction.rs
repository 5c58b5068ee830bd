//! The continued fraction of √D, from which all else about one D is found on demand.

use crate::algebra::construction::{Continuants, Convergents, reflect};
use crate::algebra::power::least_norm;
use crate::algebra::walk::{Half, walk};
use crate::algebra::{Form, Integers};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::integers::huge::{self, tree};
use crate::limits::{Limits, check, rounded};
use crate::sequence::Parity;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::sync::{Arc, OnceLock};

/// The periodic continued fraction √D = [a0; a1, …, an, 2·a0], or with [`Form::Omega`] the continued fraction
/// (1 + √D)/2 = [a0; a1, …, an, 2·a0 − 1].
///
/// Making one takes a walk along half the period. Whatever needs long numbers, such as
/// [`least_solution`](Self::least_solution), is computed only when asked for.
///
/// ```
/// let fraction = fp_core::ContinuedFraction::of(&14.into(), &Default::default())?;
/// assert_eq!(fraction.quotients().collect::<Vec<_>>(), [1, 2, 1].map(Into::into));
/// assert_eq!(fraction.least_solution()?.x, 15.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ContinuedFraction {
    /// The number D under the square root.
    pub(super) d: BigInt,
    /// Whether √D or (1 + √D)/2 is expanded.
    pub(super) form: Form,
    /// The integer just below √D from which the expansion starts: a0 for √D, and 2·a0 − 1 for (1 + √D)/2.
    pub(super) root: BigInt,
    /// The integer part of the number that is expanded.
    a0: BigInt,
    /// The length n + 1 of the period.
    period: usize,
    /// The first ⌊period/2⌋ quotients after a0. The rest of the palindrome mirrors them.
    half: Arc<Quotients>,
    /// The limits that the fraction was made with, which also bound whatever is computed from it.
    pub(super) limits: Limits,
    /// The squarefree part of D, once it has been sought. It is `None` if it could not be proved.
    pub(super) squarefree_part: OnceLock<Option<BigInt>>,
    /// A hash of the least solution, once that has been computed. It tells cheaply whether a
    /// caller's solution is that one.
    pub(super) least_hash: OnceLock<u64>,
}

/// A list of partial quotients, stored in the narrowest type that is sure to hold them, since there may be
/// millions.
#[derive(Debug)]
enum Quotients {
    Short(Vec<u32>),
    Words(Vec<u64>),
    Long(Vec<BigInt>),
}

/// Two continued fractions are equal if their D and their form are, since those determine every quotient.
impl PartialEq for ContinuedFraction {
    fn eq(&self, other: &Self) -> bool {
        self.d == other.d && self.form == other.form
    }
}

impl Eq for ContinuedFraction {}

/// Returns the integer part of √d.
///
/// # Errors
///
/// Fails unless `d` is positive and no square, and is 1 modulo 4 if the `form` is (1 + √d)/2.
pub fn floor_of_root(form: Form, d: &BigInt) -> Result<BigInt> {
    const WANTED: &str = "D is a positive non-square";

    if d.is_negative() {
        let message = format!("{} is negative, so it has no real square root; {WANTED}", brief(d));
        return Err(Error::new(ErrorKind::OutsideDomain, message));
    }
    let floor = huge::sqrt(d);
    if huge::mul(&floor, &floor) == *d {
        let (d, floor) = (brief(d), brief(floor));
        let message = format!("{d} is the square of {floor}, so its root has no period; {WANTED}");
        return Err(Error::new(ErrorKind::Square, message));
    }
    if !form.applies_to(d) {
        let message = format!(
            "{} is {} modulo 4, and (1 + sqrt(D))/2 is expanded only for a D that is 1 modulo 4; \
                 SymPy's continued_fraction expands any quadratic surd",
            brief(d),
            d % 4
        );
        return Err(Error::outside(message));
    }
    Ok(floor)
}

impl ContinuedFraction {
    /// Expands √d as a continued fraction.
    ///
    /// # Errors
    ///
    /// Fails unless `d` is positive and no square, and half its period is within [`Limits::steps`].
    pub fn of(d: &BigInt, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, d, limits)
    }

    /// Expands √d or (1 + √d)/2, as `form` says, as a continued fraction.
    ///
    /// # Errors
    ///
    /// Fails unless `d` is positive and no square, and half the period is within [`Limits::steps`]. For
    /// (1 + √d)/2 it also fails unless d ≡ 1 (mod 4).
    pub fn of_form(form: Form, d: &BigInt, limits: &Limits) -> Result<Self> {
        /// Half a period, whichever type of integer it was computed in.
        struct StoredHalf {
            period: usize,
            quotients: Quotients,
        }
        fn stored<N>(half: Half<N>, store: fn(Vec<N>) -> Quotients) -> StoredHalf {
            StoredHalf { period: half.period, quotients: store(half.quotients) }
        }

        let floor = floor_of_root(form, d)?;
        let (root, denominator, mut steps) =
            (form.root_below(floor), form.denominator(), limits.steps);
        // The complete quotient whose integer part is a1 is (root + √D)/v.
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
        let StoredHalf { period, quotients } =
            half.ok_or_else(|| too_long(&form.of(brief(d)), steps, limits))?;
        let a0 = form.a0(&mut Integers, &root);
        Ok(Self {
            d: d.clone(),
            form,
            root,
            a0,
            period,
            half: quotients.into(),
            limits: *limits,
            squarefree_part: OnceLock::new(),
            least_hash: OnceLock::new(),
        })
    }

    /// Returns the number D under the square root.
    pub fn d(&self) -> &BigInt {
        &self.d
    }

    /// Returns the integer part a0 of √D, or of (1 + √D)/2.
    pub fn a0(&self) -> &BigInt {
        &self.a0
    }

    /// Returns the length of the period, which is one more than the number of [`quotients`](Self::quotients).
    pub fn period(&self) -> usize {
        self.period
    }

    /// Returns the norm of the least solution of Pell's equation: 1 for an even period, and −1 for an odd one.
    pub fn norm(&self) -> i8 {
        least_norm(self.period)
    }

    /// Returns the palindrome of partial quotients a1 … an, which is the period without its last term.
    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        let length = self.period - 1;
        (0..length).map(move |index| self.quotient(index.min(length - 1 - index)))
    }

    /// Returns the values of the variables t1, t2, … at which the family of D's parity class has these
    /// quotients. There is one for each quotient a_i up to the middle, and a_i is 2·t_i + 1 or 2·t_i + 2.
    pub fn t(&self) -> impl ExactSizeIterator<Item = BigInt> {
        (0..self.period / 2).map(|index| match &*self.half {
            Quotients::Short(half) => ((half[index] - 1) / 2).into(),
            _ => (self.quotient(index) - 1u32) >> 1u32,
        })
    }

    /// Returns the parities of the quotients a1 … an, which determine D's parity class.
    pub fn parity(&self) -> Parity {
        let parities = self.first_half().map(|quotient| quotient.bit(0)).collect();
        Parity::from_half(self.form, self.period - 1, parities)
            .expect("by Theorem 1 the quotients of a square root are permissible")
    }

    /// Returns the quotients from a1 to the middle of the palindrome, with the middle one if there is one.
    pub(super) fn first_half(&self) -> impl ExactSizeIterator<Item = BigInt> {
        (0..self.period / 2).map(|index| self.quotient(index))
    }

    /// Returns the quotient at `index` in the first half of the palindrome, where a1 has index 0.
    // Inlined, a small quotient is used without ever becoming a long integer.
    #[inline(always)]
    pub(super) fn quotient(&self, index: usize) -> BigInt {
        match &*self.half {
            Quotients::Short(half) => half[index].into(),
            Quotients::Words(half) => half[index].into(),
            Quotients::Long(half) => half[index].clone(),
        }
    }

    /// Estimates the length in bits of x in the least solution, to within a factor of two.
    pub fn solution_bits(&self) -> u64 {
        self.half_bits() * 8 / 5 + self.a0.bits()
    }

    /// Returns the total length in bits of the quotients in the first half of the palindrome.
    fn half_bits(&self) -> u64 {
        match &*self.half {
            Quotients::Short(half) => {
                half.iter().map(|quotient| u64::from(quotient.ilog2()) + 1).sum()
            }
            Quotients::Words(half) => {
                half.iter().map(|quotient| u64::from(quotient.ilog2()) + 1).sum()
            }
            Quotients::Long(half) => half.iter().map(BigInt::bits).sum(),
        }
    }

    /// Fails if the quotients, though they may be few, are so large that their convergents would be longer
    /// than those of the longest ordinary period. That period is the one that [`Limits::steps`] allows, or
    /// that its default allows if that is more.
    pub(super) fn check_size(&self) -> Result<()> {
        /// The bits of quotients that count as one step. An ordinary quotient has 2.2 bits on average.
        const BITS_PER_STEP: f64 = 2.5;
        let steps = self.half_bits() as f64 / BITS_PER_STEP;
        check("steps", steps, self.limits.steps.max(Limits::default().steps), || {
            let (number, steps) = (self.form.of(brief(&self.d)), rounded(steps));
            format!("the quotients of {number} are so large that they count for {steps} steps")
        })
    }

    /// Returns the continuants P_{n-1}, P_n and Q_n, where P_i/Q_i are the convergents of [0; a1, …, an].
    /// Fails if the quotients are too large for [`check_size`](Self::check_size).
    pub(super) fn continuants(&self) -> Result<Continuants<BigInt>> {
        self.check_size()?;
        let (length, middle) = (self.period - 1, (self.period - 1) / 2);
        let [q, q_before, p, p_before] = match &*self.half {
            Quotients::Short(half) => tree::of_words(&half[..middle]),
            Quotients::Words(half) => tree::of_words(&half[..middle]),
            Quotients::Long(half) => tree::of_integers(&half[..middle]),
        };
        let half = Convergents { p: [p, p_before], q: [q, q_before] };
        let middle_quotient = (length % 2 == 1).then(|| self.quotient(middle));
        Ok(reflect(&mut Integers, self.form, length, &half, middle_quotient))
    }
}

/// Returns the error for a `number` whose period has not reached its middle after `steps` quotients. Those
/// are fewer than [`Limits::steps`] if the walk was on long integers.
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
