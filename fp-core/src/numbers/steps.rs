//! The steps of the continued fraction of one D, as a stream.

use super::fraction::floor_of_root;
use crate::algebra::{Form, Integers};
use crate::error::Result;
use crate::limits::{Limits, check};
use crate::statement::{Step, Stepper};
use num_bigint::BigInt;
use std::fmt;

/// The steps 0 to the period of the continued fraction of √D or (1 + √D)/2. Each is computed when it is
/// asked for, so a long period takes no memory.
///
/// ```
/// let steps = fp_core::Steps::new(fp_core::Form::Sqrt, &14.into(), true, &Default::default())?;
/// let steps = steps.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(Vec::from_iter(steps.iter().map(|step| step.a.to_string())), ["3", "1", "2", "1", "6"]);
/// assert_eq!((&steps[3].x, &steps[3].y), (&Some(15.into()), &Some(4.into())));
/// # Ok::<(), fp_core::Error>(())
/// ```
pub struct Steps {
    form: Form,
    /// The integer part of √D.
    floor: BigInt,
    /// The state before the next step, or `None` after the last step or an error.
    stepper: Option<Stepper<BigInt>>,
    limits: Limits,
}

impl Steps {
    /// Starts the expansion of √d or (1 + √d)/2, as `form` says. The steps have convergents only if
    /// `has_convergents` is true.
    ///
    /// # Errors
    ///
    /// Fails unless `d` is positive and no square, and for (1 + √d)/2 is 1 modulo 4. The stream itself ends
    /// with an error once half the period is past [`Limits::steps`], or a convergent is past
    /// [`Limits::digits`].
    pub fn new(form: Form, d: &BigInt, has_convergents: bool, limits: &Limits) -> Result<Self> {
        let floor = floor_of_root(form, d)?;
        let second_q = (d - form.root_below(floor.clone()).pow(2)) / form.denominator();
        let stepper = Stepper::new(&mut Integers, form, second_q, has_convergents);
        Ok(Self { form, floor, stepper: Some(stepper), limits: *limits })
    }

    /// Refuses a `step` that is past the limits.
    fn check(&self, step: &Step<BigInt>) -> Result<()> {
        check(
            "steps",
            (step.i / 2) as f64,
            self.limits.steps,
            || "half the period takes too many steps",
        )?;
        self.limits
            .check_bits("the next convergent", step.x.as_ref().map_or(0, BigInt::bits) as f64)
    }
}

impl Iterator for Steps {
    type Item = Result<Step<BigInt>>;

    fn next(&mut self) -> Option<Self::Item> {
        let stepper = self.stepper.as_mut()?;
        let a = (&self.floor + &stepper.p) / &stepper.q;
        let step = stepper.step(&mut Integers, a);
        let outcome = self.check(&step);
        let ends_period = step.i > 0 && step.q == self.form.denominator().into();
        if ends_period || outcome.is_err() {
            self.stepper = None;
        }
        Some(outcome.map(|()| step))
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let next = self.stepper.as_ref().map(|stepper| stepper.i);
        f.debug_struct("Steps")
            .field("form", &self.form)
            .field("next", &next)
            .finish_non_exhaustive()
    }
}
