//! A [`Polynomial`] as a mathematical object: its degree, its values, and when two are equal.

use super::polynomial::{Polynomial, Term};
use crate::error::{Error, Result, brief};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};

impl Polynomial {
    /// Returns the total degree, which is 0 for every constant.
    pub fn degree(&self) -> u64 {
        let degree = |term: Term| term.exponents.into_iter().map(u64::from).sum();
        // The terms come by falling degree.
        self.terms().next().map_or(0, degree)
    }

    /// Returns the value at `point`, which has a number for each of the [`variables`](Self::variables).
    ///
    /// ```
    /// let found = fp_core::recognise("n^2 + 2", None, &Default::default())?;
    /// let fp_core::Status::Periodic(fraction) = &found.verdicts[0].status else { panic!() };
    /// assert_eq!((fraction.x.degree(), fraction.x.eval(&[5.into()])?), (2, 26.into()));
    /// assert_eq!(fraction.a0, fraction.y);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `point` has the wrong length. Also fails if the value is not an integer, which can
    /// happen outside the residue class for which the polynomial was found.
    pub fn eval(&self, point: &[BigInt]) -> Result<BigInt> {
        let variables = self.variables();
        if point.len() != variables.len() {
            let (names, needed, given) =
                (brief(variables.join(", ")), variables.len(), point.len());
            return Err(Error::malformed(format!(
                "a point needs a number for each variable ({names}): {needed}, not {given}"
            )));
        }
        let common = self.terms().fold(BigInt::one(), |common, term| common.lcm(&term.denominator));
        let scaled = |Term { numerator, denominator, exponents }| {
            let powers = point.iter().zip(exponents).map(|(value, exponent)| value.pow(exponent));
            powers.fold(numerator * (&common / denominator), |product, power| product * power)
        };
        let sum: BigInt = self.terms().map(scaled).sum();
        if (&sum % &common).is_zero() {
            return Ok(sum / common);
        }
        let factor = sum.gcd(&common);
        let (numerator, denominator) = (brief(sum / &factor), brief(common / factor));
        Err(Error::outside(format!("the value {numerator}/{denominator} is not an integer")))
    }

    /// Returns the terms in a form that does not depend on the list of variables.
    fn named_terms(&self) -> impl Iterator<Item = NamedTerm<'_>> {
        self.terms().map(|Term { numerator, denominator, exponents }| {
            let powers = self.variables().iter().zip(exponents);
            let mut powers = Vec::from_iter(powers.filter(|(_, exponent)| *exponent > 0));
            powers.sort();
            NamedTerm { numerator, denominator, powers }
        })
    }
}

/// A [`Term`] that names the variables which occur in it.
#[derive(PartialEq, Eq, Hash)]
struct NamedTerm<'a> {
    numerator: BigInt,
    denominator: BigInt,
    /// The name and the exponent of each variable, in the order of the names.
    powers: Vec<(&'a String, u32)>,
}

/// Two polynomials are equal if they have the same terms. Variables are matched by name, so their order
/// does not matter, and neither does a variable that occurs in no term.
impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        if self.variables() == other.variables() {
            return self.terms().eq(other.terms());
        }
        self.named_terms().collect::<HashSet<_>>() == other.named_terms().collect()
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A sum does not depend on the order of the terms.
        self.terms().map(|term| term.numerator).sum::<BigInt>().hash(state);
        (self.degree(), self.term_count()).hash(state);
    }
}
