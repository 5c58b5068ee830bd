//! What differs between the two *forms* of number that we expand, √D and ω = (1 + √D)/2.
//!
//! Take a palindrome a1 … an with the convergents P_i/Q_i, the sign σ = (−1)^n, and an integer t. Let
//! the *closing quotient* be b = t·Q_n + σ·P_{n-1}·P_n, and the *excess* e = t·P_n + σ·P_{n-1}². Then
//! (b + √(b² + 4e))/2 has the purely periodic expansion b, a1, …, an. An even b gives √D, and an odd
//! one ω. So the forms differ in the parity of b, and in a factor 2 that √D takes out of everything.
//! What is left of b is the *root*, whose square is just below D. A family's variable t0 sets t:
//!
//! | | t | root | a0 | D | x |
//! |---|---|---|---|---|---|
//! | √D | 2·t0 | b/2 | root | root² + e | root·Q_n + P_n |
//! | ω | 2·t0 + 1 | b | (root + 1)/2 | root² + 4e | root·Q_n + 2·P_n |

use super::construction::{Continuants, T0};
use super::formula::Formula;
use super::{Ring, Symbolic};
use crate::error::{Error, Result};
use num_bigint::BigUint;

/// The form of the number whose continued fraction is meant: √D or (1 + √D)/2.
///
/// ```
/// use fp_core::{Form, Selection};
///
/// let family = Selection::quotients("2,2").form(Form::Omega).family()?;
/// let least = family.members(&[])?.next().unwrap().solution;
/// assert_eq!((least.d, least.x, least.y), (61.into(), 39.into(), 5.into()));
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Form {
    /// The form √D, whose period ends in 2·a0. Its solutions have x² − D·y² = ±1.
    #[default]
    Sqrt,
    /// The form (1 + √D)/2 for D ≡ 1 (mod 4), whose period ends in 2·a0 − 1. Its solutions have x²
    /// − D·y² = ±4.
    Omega,
}

/// A form prints as `sqrt` or `omega`.
impl std::fmt::Display for Form {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Omega { "omega" } else { "sqrt" })
    }
}

impl std::str::FromStr for Form {
    type Err = crate::Error;

    /// Reads `sqrt` or `omega`, and fails on any other text.
    fn from_str(text: &str) -> crate::Result<Self> {
        let form = [Self::Sqrt, Self::Omega].into_iter().find(|form| form.to_string() == text);
        form.ok_or_else(|| crate::Error::malformed("a form is sqrt or omega"))
    }
}

impl Form {
    /// The parity of the closing quotient, which is the last of the period: 0 for √D, and 1 for
    /// (1 + √D)/2. This is also t − 2·t0, where t is the multiplier of Q_n in that quotient.
    pub fn closing_parity(self) -> u8 {
        u8::from(self == Self::Omega)
    }

    /// The denominator of the unit (x + y·√D)/denominator that a solution stands for: 1 for √D, and
    /// 2 for (1 + √D)/2.
    pub fn denominator(self) -> u8 {
        1 + self.closing_parity()
    }

    /// Returns the value of x² − D·y² for a unit of this `norm`: the norm itself for √D, and four
    /// times the norm for (1 + √D)/2.
    pub fn pell_constant(self, norm: i8) -> i8 {
        norm * self.denominator().pow(2) as i8
    }

    /// Whether the least solution for a squarefree D can be the cube of the field's unit, as
    /// 18 + 5·√13 is. Otherwise it is that unit.
    pub fn may_be_cube(self) -> bool {
        self == Self::Sqrt
    }

    /// Returns the last quotient of the period as a formula in a0: 2·a0 for √D, and 2·a0 − 1 for
    /// (1 + √D)/2.
    pub fn closing_quotient(self) -> Formula {
        let root = self.root_of_a0(&mut Symbolic::default(), &Formula::name("a0"));
        root.scaled(self.closing_factor())
    }

    /// Returns the form in which the last quotient of the period has this parity.
    pub(crate) fn of_closing(is_odd: bool) -> Self {
        if is_odd { Self::Omega } else { Self::Sqrt }
    }

    /// Returns the form that the user has `chosen`, or that a typed text has `shown`. With neither,
    /// the form is √D.
    ///
    /// # Errors
    ///
    /// Fails if both forms are given and they differ.
    pub fn agreed(chosen: Option<Self>, shown: Option<Self>) -> Result<Self> {
        match (chosen, shown) {
            (Some(chosen), Some(shown)) if chosen != shown => Err(Error::malformed(format!(
                "both {} and {} are asked for; keep to one of them",
                shown.of("D"),
                chosen.of("D")
            ))),
            _ => Ok(chosen.or(shown).unwrap_or_default()),
        }
    }

    /// Writes the number of this form for `d` in plain text, such as `sqrt(13)` or `(1 +
    /// sqrt(13))/2`.
    pub fn of(self, d: impl std::fmt::Display) -> String {
        match self {
            Self::Sqrt => format!("sqrt({d})"),
            Self::Omega => format!("(1 + sqrt({d}))/2"),
        }
    }

    /// The prefix of the default names of this form's families.
    pub(crate) fn prefix(self) -> &'static str {
        match self {
            Self::Sqrt => "",
            Self::Omega => "omega_",
        }
    }

    /// Whether this form has a palindrome whose Q_n is even and whose P_{n-1} is odd or even as
    /// `r_is_odd` says.
    ///
    /// With an even Q_n, P_n is odd, so the closing quotient b = t·Q_n + σ·P_{n-1}·P_n has the
    /// parity of P_{n-1}. With an odd Q_n, t gives b either parity, so both forms have the
    /// palindrome.
    pub(crate) fn admits_even_q(self, r_is_odd: bool) -> bool {
        Self::of_closing(r_is_odd) == self
    }

    /// Counts the parity classes of `period`, which must be at least 1. For √D the count is Mc
    /// Laughlin's r(period − 1).
    pub(crate) fn classes(self, period: usize) -> BigUint {
        let half_length = (period - 1) / 2;
        if self == Self::Omega {
            return BigUint::from(1u8) << half_length;
        }
        // The count is the integer nearest to a third of `leading`.
        let leading = BigUint::from(if period % 2 == 1 { 2u32 } else { 5 }) << half_length;
        let thrice_count =
            if half_length.is_multiple_of(2) { leading + 1u32 } else { leading - 1u32 };
        thrice_count / 3u32
    }

    /// The last quotient of the period divided by the root: 2 for √D, whose root is a0, and 1 for
    /// (1 + √D)/2, whose root is 2·a0 − 1.
    pub(crate) fn closing_factor(self) -> u8 {
        2 / self.denominator()
    }

    /// Returns the root of a D for which `floor` is ⌊√D⌋. For √D that is `floor` itself. For (1 +
    /// √D)/2 it is the greatest odd number up to `floor`, or 0 if there is none.
    pub(crate) fn root_below<N: num_integer::Integer>(self, floor: N) -> N {
        if self == Self::Omega && floor.is_even() && !floor.is_zero() {
            floor - N::one()
        } else {
            floor
        }
    }

    /// Whether this form applies to the non-square `d`. √D takes any, and (1 + √D)/2 needs D ≡ 1
    /// (mod 4).
    #[doc(hidden)]
    pub fn applies_to(self, d: &num_bigint::BigInt) -> bool {
        self == Self::Sqrt || (d.bit(0) && !d.bit(1))
    }

    /// Returns `value` times the form's [`denominator`](Self::denominator), 1 or 2, to this
    /// `power`.
    pub(crate) fn scaled<R: Ring>(self, ring: &mut R, value: &R::Value, power: u32) -> R::Value {
        if self == Self::Sqrt {
            return value.clone();
        }
        let factor = ring.small(1 << power);
        ring.mul(&factor, value)
    }

    /// Returns the multiplier t of Q_n in the last quotient of the period: 2·t0, or 2·t0 + 1 for
    /// (1 + √D)/2.
    pub(crate) fn multiplier<R: Ring>(self, ring: &mut R, t0: &T0<R::Value>) -> R::Value {
        let twice_t0 = match t0 {
            T0::Whole(t0) => ring.double(t0),
            T0::Halves(twice_t0) => twice_t0.clone(),
        };
        if self == Self::Sqrt {
            return twice_t0;
        }
        let one = ring.small(1);
        ring.add(&twice_t0, &one)
    }

    /// Returns the root that goes with `b`, the last quotient of the period: b/2 for √D, and b for
    /// (1 + √D)/2. The map is linear, so it also turns a step of b into a step of the root.
    pub(crate) fn root_of_closing<R: Ring>(self, ring: &mut R, b: &R::Value) -> R::Value {
        if self == Self::Sqrt { ring.half(b) } else { b.clone() }
    }

    /// Returns the last quotient of the period, given the root: twice the root for √D, and the root
    /// itself for (1 + √D)/2.
    pub(crate) fn closing<R: Ring>(self, ring: &mut R, root: &R::Value) -> R::Value {
        if self == Self::Sqrt { ring.double(root) } else { root.clone() }
    }

    /// Returns the integer part a0, given the root: the root itself for √D, and (root + 1)/2 for
    /// (1 + √D)/2.
    pub(crate) fn a0<R: Ring>(self, ring: &mut R, root: &R::Value) -> R::Value {
        if self == Self::Sqrt {
            return root.clone();
        }
        // Computed as (root − 1)/2 + 1, so that no value on the way is larger than the root.
        let one = ring.small(1);
        let even = ring.sub(root, &one);
        let half = ring.half(&even);
        ring.add(&half, &one)
    }

    /// Returns the root, given the integer part `a0`: a0 itself for √D, and 2·a0 − 1 for (1 +
    /// √D)/2.
    pub(crate) fn root_of_a0<R: Ring>(self, ring: &mut R, a0: &R::Value) -> R::Value {
        let (scaled, parity) = (self.scaled(ring, a0, 1), ring.small(self.closing_parity().into()));
        if self == Self::Sqrt { scaled } else { ring.sub(&scaled, &parity) }
    }

    /// Returns the root at `t0`: t·Q_n + σ·P_{n-1}·P_n for (1 + √D)/2, and half of that for √D.
    /// There each term is halved on its own, which keeps the values short.
    pub(super) fn root<R: Ring>(
        self,
        ring: &mut R,
        whole: &Continuants<R::Value>,
        t0: &T0<R::Value>,
    ) -> R::Value {
        let product = ring.mul(&whole.r, &whole.p);
        let offset = self.root_of_closing(ring, &product);
        let moving_part = match (self, t0) {
            (Self::Sqrt, T0::Whole(t0)) => ring.mul(t0, &whole.q),
            _ => {
                let t = self.multiplier(ring, t0);
                let product = ring.mul(&t, &whole.q);
                self.root_of_closing(ring, &product)
            }
        };
        whole.add_signed(ring, &moving_part, &offset)
    }

    /// Returns the size of the root at a fixed t0, which is 0 or −1. Every other root differs from
    /// plus or minus this offset by a multiple of Q_n/2.
    pub(crate) fn offset<R: Ring>(self, ring: &mut R, whole: &Continuants<R::Value>) -> R::Value {
        let product = ring.mul(&whole.r, &whole.p);
        match self {
            Self::Sqrt => ring.half(&product),
            Self::Omega => ring.add(&product, &whole.q),
        }
    }

    /// Whether the root, whose square is just below D, is a0 itself. For (1 + √D)/2 it is 2·a0 − 1
    /// instead.
    pub(crate) fn root_is_a0(self) -> bool {
        self == Self::Sqrt
    }

    /// Whether D can overflow an integer type although its root fits in half the bits. For √D, D is
    /// below (root + 1)², but for (1 + √D)/2 it is only below (root + 2)².
    pub(crate) fn d_outgrows_root(self) -> bool {
        self == Self::Omega
    }
}
