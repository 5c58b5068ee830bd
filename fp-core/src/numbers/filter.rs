//! Conditions on D that choose which rows of a table are kept.

use crate::algebra::Form;
use crate::error::{Error, Result};
use crate::integers::primes;
use crate::limits::Limits;
use crate::lower::parse_integer;
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{Signed, ToPrimitive};

/// Conditions that a D must all meet to be kept. The default keeps every D.
///
/// ```
/// let mut filter = fp_core::Filter::default();
/// filter.squarefree = true;
/// filter.congruent = Some("5 mod 8".parse()?);
/// let keeps = |d: u32| filter.keeps(&d.into(), &Default::default());
/// assert_eq!([21, 33, 45].map(keeps), [Some(true), Some(false), Some(false)]);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Filter {
    /// Whether D must be squarefree.
    pub squarefree: bool,
    /// Whether D must be prime.
    pub prime: bool,
    /// The residues that D may have, or `None` for any.
    pub congruent: Option<Congruent>,
}

/// The condition that a number has one of some residues. It is read from text such as `5 mod 8` or `2,3 mod 4`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Congruent {
    residues: Vec<u64>,
    modulus: u64,
}

impl Congruent {
    /// Returns the residues that a number may have, in ascending order. Each is below the modulus.
    pub fn residues(&self) -> &[u64] {
        &self.residues
    }

    /// Returns the modulus, which is at least 1.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// Yields the numbers from `first` on that have one of the residues, in ascending order.
    #[doc(hidden)]
    pub fn numbers_from(&self, first: BigInt) -> impl Iterator<Item = BigInt> + Send + use<> {
        let Self { residues, modulus } = self.clone();
        let start = &first - reduced(&first, modulus);
        let (mut base, mut indices) = (start - modulus, (0..residues.len()).cycle());
        let numbers = std::iter::from_fn(move || {
            let index = indices.next()?;
            if index == 0 {
                base += modulus;
            }
            Some(&base + residues[index])
        });
        numbers.skip_while(move |number| *number < first)
    }

    /// Whether every value of a quadratic has one of the residues, given three consecutive `values`.
    pub(super) fn holds_for_quadratic(&self, values: &[BigInt; 3]) -> bool {
        let modulus = u128::from(self.modulus);
        let [first, second, third] =
            values.each_ref().map(|it| u128::from(reduced(it, self.modulus)));
        let second_difference = (first + third + 2 * (modulus - second)) % modulus;
        // Two consecutive values fix the rest, so the residues repeat once such a pair does.
        let next = |&[last, next]: &[u128; 2]| {
            Some([next, (2 * next + second_difference + modulus - last) % modulus])
                .filter(|pair| *pair != [first, second])
        };
        std::iter::successors(Some([first, second]), next)
            .all(|[value, _]| self.holds_for_word(value as u64))
    }

    fn holds_for_word(&self, number: u64) -> bool {
        self.residues.binary_search(&(number % self.modulus)).is_ok()
    }
}

impl std::str::FromStr for Congruent {
    type Err = Error;

    /// Reads residues and a modulus, as in `5 mod 8`, `2, 3 (mod 4)` or `-1 \pmod{8}`. Fails on any other text,
    /// and unless the modulus is from 1 to below 2^64.
    fn from_str(text: &str) -> Result<Self> {
        let advice = "; write a residue class as in '5 mod 8', or several as in '2,3 mod 4'";
        let refusal = |cause: &str| Error::malformed(cause).followed_by(advice);
        let integer = |text: &str| {
            parse_integer(text, &Limits::default()).map_err(|error| error.followed_by(advice))
        };
        let plain = text.replace(r"\pmod", "mod").replace(r"\bmod", "mod").replace("modulo", "mod");
        let (left, right) =
            plain.split_once("mod").ok_or_else(|| refusal("there is no modulus"))?;
        let (left, right) = match (left.trim().strip_suffix('('), right.trim().strip_suffix(')')) {
            (Some(left), Some(right)) => (left, right),
            _ => (left, right),
        };
        let modulus = integer(right)?.to_u64().filter(|&modulus| modulus > 0);
        let modulus = modulus.ok_or_else(|| refusal("the modulus is from 1 to below 2^64"))?;
        let residue = |text: &str| Ok(reduced(&integer(text)?, modulus));
        let mut residues = left.split(',').map(residue).collect::<Result<Vec<u64>>>()?;
        residues.sort_unstable();
        residues.dedup();
        Ok(Self { residues, modulus })
    }
}

/// Returns `number` modulo `modulus`, from 0 up.
fn reduced(number: &BigInt, modulus: u64) -> u64 {
    number.mod_floor(&modulus.into()).to_u64().expect("a residue is below its modulus")
}

impl Filter {
    /// Returns whether the filter has no condition, and so keeps every D.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Returns whether `d` meets every condition. Returns `None` if `d` has the right residue, and it could not
    /// be proved within [`Limits::prime`] whether it is squarefree or prime. A `d` below 1 is never kept.
    #[inline]
    pub fn keeps(&self, d: &BigInt, limits: &Limits) -> Option<bool> {
        if !d.is_positive() || !self.allows_residue(d) {
            Some(false)
        } else if self.prime {
            primes::is_prime(d, limits).ok()
        } else if self.squarefree {
            primes::is_squarefree(d, limits).ok()
        } else {
            Some(true)
        }
    }

    /// Returns whether the positive `d` meets every condition. For a word that is always decided.
    #[doc(hidden)]
    pub fn keeps_word(&self, d: u64) -> bool {
        self.congruent.as_ref().is_none_or(|congruent| congruent.holds_for_word(d))
            && match self.prime {
                true => primes::is_prime_word(d),
                false => !self.squarefree || primes::is_squarefree_word(d),
            }
    }

    /// Returns whether a D that is kept may have a period of this parity in this `form`. If the
    /// result is false, the residues of D alone prove that none has.
    #[doc(hidden)]
    pub fn allows_period(&self, form: Form, is_odd: bool) -> bool {
        self.allows_period_where(form, is_odd, &|_| true)
    }

    /// Returns what [`allows_period`](Self::allows_period) does, for the D whose residue modulo 8
    /// `is_left` accepts.
    pub(super) fn allows_period_where(
        &self,
        form: Form,
        is_odd: bool,
        is_left: &dyn Fn(u64) -> bool,
    ) -> bool {
        let residues = self.congruent.as_ref().map_or(&[0][..], Congruent::residues);
        let modulus = self.modulus();
        residues.iter().any(|&residue| {
            // These prime powers divide every D of the class.
            let common = factorize64(residue.gcd(&modulus));
            let common_count: usize = common.values().sum();
            let has_square = common.values().any(|&exponent| exponent > 1);
            let allows = |modulo_8: u64| {
                let is_one_modulo_4 = modulo_8 % 4 == 1;
                // An odd period makes D a sum of two coprime squares. A prime that is 1 modulo 4
                // has an odd period.
                let has_parity = match is_odd {
                    true => (is_one_modulo_4 || modulo_8 == 2) && common.keys().all(|p| p % 4 != 3),
                    false => !self.prime || modulo_8 % 4 == 3,
                };
                has_parity
                    && is_left(modulo_8)
                    && (form == Form::Sqrt || is_one_modulo_4)
                    && !(self.implies_squarefree() && (has_square || modulo_8.is_multiple_of(4)))
                    && !(self.prime && common_count > 1)
            };
            let step = modulus.gcd(&8);
            (residue % step..8).step_by(step as usize).any(allows)
        })
    }

    /// Returns a number above which no D is kept, or `None` if none is known. A residue class has
    /// at most one prime if its residue and its modulus have a common factor.
    #[doc(hidden)]
    pub fn greatest(&self) -> Option<u64> {
        let Congruent { residues, modulus } = self.congruent.as_ref().filter(|_| self.prime)?;
        let common_factor = |residue: &u64| Some(residue.gcd(modulus)).filter(|&common| common > 1);
        residues.iter().try_fold(0, |greatest, residue| Some(common_factor(residue)?.max(greatest)))
    }

    /// Returns whether every D that is kept with proof is squarefree.
    #[doc(hidden)]
    pub fn implies_squarefree(&self) -> bool {
        self.squarefree || self.prime
    }

    /// Returns the modulus of the condition on residues, or 1 if there is none.
    #[doc(hidden)]
    pub fn modulus(&self) -> u64 {
        self.congruent.as_ref().map_or(1, Congruent::modulus)
    }

    /// Returns whether `d` meets the condition on residues, if there is one.
    #[inline]
    pub(super) fn allows_residue(&self, d: &BigInt) -> bool {
        self.congruent.as_ref().is_none_or(|congruent| {
            congruent.holds_for_word(d.to_u64().unwrap_or_else(|| reduced(d, congruent.modulus)))
        })
    }
}
