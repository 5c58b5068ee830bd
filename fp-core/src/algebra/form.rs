//! What differs between √D and ω = (1 + √D)/2.
//!
//! For a palindrome and an integer t, let b = t·Q_n + σ·P_{n-1}·P_n and e = t·P_n + σ·P_{n-1}². Then
//! (b + √(b² + 4e))/2 has the purely periodic expansion b, a1, …, an. An even closing quotient b
//! gives √D, and an odd one ω. So the forms differ in the parity of b, and in a factor 2 that √D takes
//! out of everything. What is left of b is the *root*, whose square is just below D:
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

/// The number whose continued fraction is meant.
///
/// ```
/// use fp_core::{Form, Selection};
///
/// let family = Selection::quotients("2,2").form(Form::Omega).family()?;
/// let least = family.members(&[])?.next().unwrap().solution;
/// assert_eq!((least.d, least.x, least.y), (61.into(), 39.into(), 5.into()));
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// √D, whose period ends in 2·a0. Its solutions have x² − D·y² = ±1.
    #[default]
    Sqrt,
    /// (1 + √D)/2 for D ≡ 1 (mod 4), whose period ends in 2·a0 − 1. Its solutions have x² − D·y² = ±4.
    Omega,
}

impl Form {
    /// The closing quotient modulo 2, which is also t − 2·t0.
    pub fn closing_parity(self) -> u8 {
        u8::from(self == Self::Omega)
    }

    /// 1 or 2: a solution stands for the unit (x + y·√D)/denominator.
    pub fn denominator(self) -> u8 {
        1 + self.closing_parity()
    }

    /// x² − D·y² for a unit of this `norm`.
    pub fn pell_constant(self, norm: i8) -> i8 {
        norm * self.denominator().pow(2) as i8
    }

    /// Whether the least solution for a squarefree D can be the cube of the field's unit, as
    /// 18 + 5·√13 is. Otherwise it is that unit.
    pub fn may_be_cube(self) -> bool {
        self == Self::Sqrt
    }

    /// The closing quotient in terms of a0.
    pub fn closing_quotient(self) -> Formula {
        let root = self.root_of_a0(&mut Symbolic::default(), &Formula::name("a0"));
        root.scaled(self.closing_factor())
    }

    /// The form whose closing quotient has this parity.
    pub(crate) fn of_closing(is_odd: bool) -> Self {
        if is_odd { Self::Omega } else { Self::Sqrt }
    }

    /// The form that was `chosen`, or that a text has `shown`. Fails if they differ.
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

    /// The number in plain text, given D.
    pub fn of(self, d: impl std::fmt::Display) -> String {
        match self {
            Self::Sqrt => format!("sqrt({d})"),
            Self::Omega => format!("(1 + sqrt({d}))/2"),
        }
    }

    /// What the names of its families start with.
    pub(crate) fn prefix(self) -> &'static str {
        match self {
            Self::Sqrt => "",
            Self::Omega => "omega_",
        }
    }

    /// Whether a palindrome with an even Q_n is permissible. Then P_n is odd, so b has the parity of
    /// P_{n-1}. With an odd Q_n, t gives b either parity.
    pub(crate) fn admits_even_q(self, r_is_odd: bool) -> bool {
        Self::of_closing(r_is_odd) == self
    }

    /// The number of classes of `period`. For √D it is the paper's r(period − 1).
    pub(crate) fn classes(self, period: usize) -> BigUint {
        let m = (period - 1) / 2;
        if self == Self::Omega {
            return BigUint::from(1u8) << m;
        }
        let leading = BigUint::from(if period % 2 == 1 { 2u32 } else { 5 }) << m;
        (if m.is_multiple_of(2) { leading + 1u32 } else { leading - 1u32 }) / 3u32
    }

    /// The closing quotient over the root.
    pub(crate) fn closing_factor(self) -> u8 {
        2 / self.denominator()
    }

    /// The root of a D whose square root has this integer part.
    #[cfg(feature = "numbers")]
    pub(crate) fn root_below<N: num_integer::Integer>(self, floor: N) -> N {
        if self == Self::Omega && floor.is_even() && !floor.is_zero() {
            floor - N::one()
        } else {
            floor
        }
    }

    /// Whether D has this form, if it is no square.
    pub(crate) fn has(self, d: &num_bigint::BigInt) -> bool {
        self == Self::Sqrt || d.bit(0) && !d.bit(1)
    }

    /// `value` times the denominator to this power.
    pub(crate) fn scaled<R: Ring>(self, ring: &mut R, value: &R::Value, power: u32) -> R::Value {
        if self == Self::Sqrt {
            return value.clone();
        }
        let factor = ring.small(1 << power);
        ring.mul(&factor, value)
    }

    /// t.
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

    /// The root that goes with the closing quotient `b`, or with a step of it.
    pub(crate) fn root_of_closing<R: Ring>(self, ring: &mut R, b: &R::Value) -> R::Value {
        if self == Self::Sqrt { ring.half(b) } else { b.clone() }
    }

    pub(crate) fn closing<R: Ring>(self, ring: &mut R, root: &R::Value) -> R::Value {
        if self == Self::Sqrt { ring.double(root) } else { root.clone() }
    }

    pub(crate) fn a0<R: Ring>(self, ring: &mut R, root: &R::Value) -> R::Value {
        if self == Self::Sqrt {
            return root.clone();
        }
        // In this order no value is larger than the root.
        let one = ring.small(1);
        let even = ring.sub(root, &one);
        let half = ring.half(&even);
        ring.add(&half, &one)
    }

    pub(crate) fn root_of_a0<R: Ring>(self, ring: &mut R, a0: &R::Value) -> R::Value {
        let (scaled, parity) = (self.scaled(ring, a0, 1), ring.small(self.closing_parity().into()));
        if self == Self::Sqrt { scaled } else { ring.sub(&scaled, &parity) }
    }

    /// The root at `t0`. For √D each term is halved on its own, which keeps the values short.
    pub(super) fn root<R: Ring>(
        self,
        ring: &mut R,
        whole: &Continuants<R::Value>,
        t0: &T0<R::Value>,
    ) -> R::Value {
        let product = ring.mul(&whole.r, &whole.p);
        let offset = self.root_of_closing(ring, &product);
        let along = match (self, t0) {
            (Self::Sqrt, T0::Whole(t0)) => ring.mul(t0, &whole.q),
            _ => {
                let t = self.multiplier(ring, t0);
                let product = ring.mul(&t, &whole.q);
                self.root_of_closing(ring, &product)
            }
        };
        whole.add_signed(ring, &along, &offset)
    }

    /// A value from 0 up, and the t0 at which the root is σ times that value.
    pub(crate) fn offset<R: Ring>(
        self,
        ring: &mut R,
        whole: &Continuants<R::Value>,
    ) -> (R::Value, i8) {
        let product = ring.mul(&whole.r, &whole.p);
        match self {
            Self::Sqrt => (ring.half(&product), 0),
            Self::Omega => (ring.add(&product, &whole.q), -i8::from(!whole.is_even_length())),
        }
    }

    pub(crate) fn root_is_a0(self) -> bool {
        self == Self::Sqrt
    }

    /// Whether D can overflow a type although its root fits half of that.
    pub(crate) fn d_outgrows_root(self) -> bool {
        self == Self::Omega
    }
}
