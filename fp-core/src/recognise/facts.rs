//! The parity class and the density of a verdict on a polynomial in one variable.

use super::{Recognition, Status, Verdict};
use crate::algebra::class::ResidueClass;
use crate::algebra::polynomial::Polynomial;
use crate::density::Density;
use crate::limits::Limits;
use crate::sequence::Parity;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Returns the residue class of the only variable of `verdict`, or `None` if it has no such class.
fn only_class(verdict: &Verdict) -> Option<&ResidueClass> {
    if let [class] = verdict.class.as_deref()? { Some(class) } else { None }
}

/// Returns the value of `polynomial` at the member of `class` that has the number `steps`.
fn value_in(polynomial: &Polynomial, class: &ResidueClass, steps: u64) -> Option<BigInt> {
    polynomial.eval(&[class.value_at(&steps.into())]).ok()
}

impl Recognition {
    /// Returns the number of the parity class that the quotients have throughout the residue class of
    /// `verdict`. Returns `None` if the parities vary, past period 100, and unless the polynomial has
    /// one variable and a fixed period there.
    pub fn class(&self, verdict: &Verdict) -> Option<u64> {
        let (Status::Periodic(fraction), class) = (&verdict.status, only_class(verdict)?) else {
            return None;
        };
        let length = fraction.quotients.len();
        (length < Parity::LONGEST_NUMBERED).then_some(())?;
        // A polynomial has a fixed parity if one more consecutive values than its degree have.
        let is_odd = |quotient: &Polynomial| {
            let at = |steps: u64| value_in(quotient, class, steps).map(|value| value.is_odd());
            at(0).filter(|&first| (1..=quotient.degree()).all(|steps| at(steps) == Some(first)))
        };
        let half =
            fraction.quotients[..length.div_ceil(2)].iter().map(is_odd).collect::<Option<_>>()?;
        Parity::from_half(self.form, length, half)?.class()
    }

    /// Whether the polynomial is a quadratic in one variable.
    pub fn is_quadratic(&self) -> bool {
        self.formula.is_none() && self.variables.len() == 1 && self.polynomial.degree() == 2
    }

    /// Returns the proportion of squarefree values among those that `verdict` is about. Returns `None`
    /// unless the polynomial [is a quadratic](Self::is_quadratic), and if the proportion is undecided
    /// within the `limits`.
    pub fn density(&self, verdict: &Verdict, limits: &Limits) -> Option<Density> {
        self.is_quadratic().then_some(())?;
        let values = |class: &ResidueClass| {
            let [first, second, third] =
                [0, 1, 2].map(|steps| value_in(&self.polynomial, class, steps));
            Some([first?, second?, third?])
        };
        if let Some(class) = only_class(verdict) {
            return Density::of_values(values(class)?, limits);
        }
        // The last verdict has all the values but those of the classes before it.
        let share = |class: &ResidueClass| class.modulus.to_f64().map_or(0.0, f64::recip);
        let others = || self.verdicts.iter().filter_map(only_class);
        let rest = 1.0 - others().map(share).sum::<f64>();
        let left_out = others().map(|class| Some((-share(class) / rest, values(class)?)));
        let all = values(&ResidueClass::everything()).map(|values| (1.0 / rest, values));
        Density::weighted(&left_out.chain([all]).collect::<Option<Vec<_>>>()?, limits)
    }
}
