//! The continued fraction for the discriminant b² + 4·e at all large n, where b and e are linear in n.
//!
//! A complete quotient is (h + θ)/A, where θ = (√Δ − b)/2 lies between 0 and 1. So its integer part
//! is that of h/A, and the walk needs no square root.

use num_integer::Integer;
use num_traits::Signed;

/// The polynomial `slope`·n + `constant`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Linear<N> {
    pub slope: N,
    pub constant: N,
}

impl<N: Integer + Signed + Clone> Linear<N> {
    pub fn constant(constant: N) -> Self {
        Self { slope: N::zero(), constant }
    }

    /// Returns the value at `n`.
    pub fn at(&self, n: &N) -> N {
        self.slope.clone() * n.clone() + self.constant.clone()
    }

    pub fn minus(&self, other: &Self) -> Self {
        let slope = self.slope.clone() - other.slope.clone();
        Self { slope, constant: self.constant.clone() - other.constant.clone() }
    }

    /// Returns the product with `other`. One of the two must be a constant.
    fn times(&self, other: &Self) -> Self {
        let (fixed, varying) = if self.slope.is_zero() { (self, other) } else { (other, self) };
        let scaled = |part: &N| part.clone() * fixed.constant.clone();
        Self { slope: scaled(&varying.slope), constant: scaled(&varying.constant) }
    }
}

/// Why a walk has found no period.
pub(super) enum Stop<N> {
    /// A quotient is a polynomial only if n is confined to the multiples of this number.
    Fraction(N),
    /// The period is longer than was asked for.
    TooLong,
}

/// One complete quotient of a continued fraction.
pub(super) struct Walk<N> {
    closing: Linear<N>,
    /// The h of the complete quotient.
    numerator: Linear<N>,
    /// The A of the complete quotient, which is Q for √D and Q/2 for (1 + √D)/2.
    pub denominator: Linear<N>,
    /// The A of the complete quotient before.
    previous: Linear<N>,
}

impl<N: Integer + Signed + Clone> Walk<N> {
    /// Starts after a0, with the `closing` quotient b and the `excess` e.
    pub fn new(closing: &Linear<N>, excess: &Linear<N>) -> Self {
        let (numerator, previous) = (closing.clone(), Linear::constant(N::one()));
        Self { closing: closing.clone(), numerator, denominator: excess.clone(), previous }
    }

    /// Returns the next term, and moves on to the complete quotient after it.
    pub fn step(&mut self) -> Result<Linear<N>, Stop<N>> {
        let (h, a) = (&self.numerator, &self.denominator);
        let term = if a.slope.is_zero() {
            let (slope, rest) = h.slope.div_rem(&a.constant);
            if !rest.is_zero() {
                return Err(Stop::Fraction(a.constant.clone() / rest.gcd(&a.constant)));
            }
            Linear { slope, constant: h.constant.div_floor(&a.constant) }
        } else {
            let (ratio, rest) = h.slope.div_rem(&a.slope);
            let is_short = rest.is_zero() && h.constant < ratio.clone() * a.constant.clone();
            Linear::constant(if is_short { ratio - N::one() } else { ratio })
        };
        let numerator = self.closing.minus(&h.minus(&term.times(a)));
        // A term that has a slope leaves the slope of h as it is, so one factor is a constant.
        let denominator = self.previous.minus(&term.times(&numerator.minus(h)));
        self.previous = std::mem::replace(&mut self.denominator, denominator);
        self.numerator = numerator;
        Ok(term)
    }

    /// Returns the quotients up to the middle of the palindrome, and the period, which may be at
    /// most `longest`.
    pub fn half_period(mut self, longest: usize) -> Result<(Vec<Linear<N>>, usize), Stop<N>> {
        let mut half = Vec::new();
        while 2 * half.len() < longest {
            if self.denominator == self.previous {
                let period = 2 * half.len() + 1;
                return Ok((half, period));
            }
            let numerator = self.numerator.clone();
            half.push(self.step()?);
            if self.numerator == numerator && 2 * half.len() <= longest {
                let period = 2 * half.len();
                return Ok((half, period));
            }
        }
        Err(Stop::TooLong)
    }
}
