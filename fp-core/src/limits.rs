//! Bounds on the work that one request may ask for.

use crate::error::{Error, ErrorKind, Result};
use crate::message::Message;
use std::cell::Cell;

/// Bounds that turn a hopeless request into an error. The error's [`limit`](Error::limit) is the name of
/// the field to raise.
///
/// ```
/// let limits = fp_core::Limits::default().with_period(20_000);
/// assert!(fp_core::Selection::class(15_000, 1u32).limits(limits).family().is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// The longest period of a family.
    pub period: u64,
    /// The most families that are compiled or verified at once.
    pub families: u64,
    /// The most terms that a multiplied-out polynomial may have, by an estimate made beforehand.
    pub terms: u64,
    /// The deepest nesting of brackets and exponents. Values above 400 count as 400.
    pub nesting: u64,
    /// The highest degree of a typed polynomial.
    pub degree: u64,
    /// The most decimal digits of a typed number, or of a family's value.
    pub digits: u64,
    /// The most bytes of stack that a generated evaluator of fixed width may need.
    pub stack: u64,
    /// The most steps along the first half of a continued fraction's period.
    pub steps: u64,
    /// The effort for proving a number squarefree or prime, given as the largest prime that trial division
    /// may try. From the default up, every number below the eighth power of this limit is decided. Values
    /// above 2^30 count as 2^30.
    pub prime: u64,
    /// The most residue classes that the values of a polynomial's variables are split into.
    pub classes: u64,
    /// The work, counted in products of two terms, after which the period of a polynomial's square
    /// root is left undecided.
    pub effort: u64,
    /// The largest squarefree d for which the class number of Q(√d) is computed. Values above 10^18 count
    /// as 10^18.
    pub field: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            period: 10_000,
            families: 1_000,
            terms: 5_000_000,
            nesting: 100,
            degree: 10_000,
            digits: 1_000_000,
            stack: 262_144,
            steps: 20_000_000,
            prime: 1 << 22,
            classes: 1_000,
            effort: 1_000_000,
            field: 100_000_000_000_000,
        }
    }
}

/// Defines, for each field of [`Limits`], the method that changes only that field.
macro_rules! setters {
    ($($setter:ident: $field:ident,)*) => {$(
        #[doc = concat!("Returns these limits with [`", stringify!($field), "`](Self::", stringify!($field), ") set to `limit`.")]
        #[must_use]
        pub const fn $setter(self, limit: u64) -> Self {
            Self { $field: limit, ..self }
        }
    )*};
}

impl Limits {
    setters! {
        with_period: period,
        with_families: families,
        with_terms: terms,
        with_nesting: nesting,
        with_degree: degree,
        with_digits: digits,
        with_stack: stack,
        with_steps: steps,
        with_prime: prime,
        with_classes: classes,
        with_effort: effort,
        with_field: field,
    }

    /// The ceiling on `nesting`. Expressions are walked recursively, so their depth must fit a
    /// thread's stack.
    pub(crate) const DEEPEST: u64 = 400;

    /// Returns the name of each field with a reference to its value, so that a limit can be set by
    /// name.
    pub fn fields_mut(&mut self) -> impl Iterator<Item = (&'static str, &mut u64)> {
        [
            ("period", &mut self.period),
            ("families", &mut self.families),
            ("terms", &mut self.terms),
            ("nesting", &mut self.nesting),
            ("degree", &mut self.degree),
            ("digits", &mut self.digits),
            ("stack", &mut self.stack),
            ("steps", &mut self.steps),
            ("prime", &mut self.prime),
            ("classes", &mut self.classes),
            ("effort", &mut self.effort),
            ("field", &mut self.field),
        ]
        .into_iter()
    }

    /// Refuses a period that is 0 or above the limit.
    pub(crate) fn check_period(&self, period: usize) -> Result<()> {
        if period == 0 {
            return Err(Error::malformed("a period is at least 1"));
        }
        check("period", period as f64, self.period, || format!("period {period} is too long"))
    }

    /// Refuses an expression whose brackets and exponents nest to a `depth` above the limit.
    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        const CAUSE: &str = "the expression is nested too deeply";
        if self.nesting >= Self::DEEPEST && depth as u64 > Self::DEEPEST {
            let message = format!("{CAUSE}; the limit is {}, and cannot be raised", Self::DEEPEST);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        check("nesting", depth as f64, self.nesting, || CAUSE)
    }

    /// The largest prime that a proof of squarefreeness may try.
    pub(crate) fn largest_prime(&self) -> u64 {
        self.prime.clamp(2, 1 << 30)
    }

    /// Returns the most bits of a number that is factored whatever the cost. A limit on primes below the
    /// default asks for quick answers, and makes this 0.
    #[cfg(feature = "numbers")]
    pub(crate) fn factoring_reach(&self) -> u64 {
        match self.prime < Self::default().prime {
            true => 0,
            false => (8.0 * (self.largest_prime() as f64).log2()).ceil() as u64,
        }
    }

    /// Refuses a degree that is above the limit, or too large for a `u32`.
    pub(crate) fn check_degree(&self, degree: f64) -> Result<()> {
        let limit = self.degree.min(u32::MAX.into());
        check("degree", degree, limit, || format!("a polynomial has degree {}", rounded(degree)))
    }

    /// Counts a number of `bits` bits towards the `total` of one typed text, and refuses it if
    /// either is too large. A message calls the number `what`.
    ///
    /// A palindrome has its numbers twice, and a sum may have a few, so the total may be four times
    /// the limit on digits.
    pub(crate) fn spend_bits(&self, what: &str, bits: f64, total: &Cell<f64>) -> Result<()> {
        total.set(total.get() + bits);
        self.check_bits(what, bits)?;
        self.check_bits("a quarter of the numbers together", total.get() / 4.0)
    }

    /// Refuses a number of `bits` bits if it has more decimal digits than the limit. The message
    /// calls the number `what`.
    pub(crate) fn check_bits(&self, what: &str, bits: f64) -> Result<()> {
        let digits = (bits * std::f64::consts::LOG10_2).floor();
        let message = || format!("{what} would have about {} digits", rounded(digits));
        check("digits", digits, self.digits, message)
    }
}

/// Refuses an `amount` above `limit`, which is the value of the field `name` of [`Limits`]. The
/// message starts with the words that `cause` returns.
pub(crate) fn check<M: Into<Message>>(
    name: &'static str,
    amount: f64,
    limit: u64,
    cause: impl FnOnce() -> M,
) -> Result<()> {
    if amount <= limit as f64 {
        return Ok(());
    }
    Err(Error::past_limit(name, cause().into() + format!("; the limit is {limit}")))
}

/// Writes an estimate for a message: as an integer below 10^12, and from there on like `1.2e15`.
pub(crate) fn rounded(amount: f64) -> String {
    if amount < 1e12 {
        format!("{amount:.0}")
    } else if amount.is_finite() {
        format!("{amount:.1e}")
    } else {
        "1e308 or more".into()
    }
}
