//! A family in the making: its quotients are chosen, then substituted in, then checked.

use super::permissible;
use crate::algebra::Form;
use crate::algebra::Variables;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::error::{Culprit, Error, Result};
use crate::family::{Family, Substitution};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, parity_class_number};
use crate::statement::congruences;
use crate::syntax::TypedPolynomial;
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub form: Form,
    pub length: usize,
    /// Substitution leaves no denominator.
    pub half: Vec<TypedPolynomial>,
    pub t: Variables,
    pub t0: Option<T0<Formula>>,
    /// What a0 is set to, which gives t0 in the end.
    pub a0: Option<TypedPolynomial>,
    /// What the variables that were typed stand for, where they have been replaced.
    pub origins: Vec<Substitution>,
    /// As [`Family::is_explicit`].
    pub is_explicit: bool,
    /// Whether it was typed as a whole continued fraction, whose last term fixes its form.
    pub is_whole_fraction: bool,
    pub joined: Option<[u64; 2]>,
    pub name: String,
    /// What follows the name, to tell residue classes and values of ranges apart.
    pub suffix: String,
    /// What a message calls it.
    pub title: String,
}

/// The name of t_{index + 1}.
pub(super) fn variable_name(names: &[String], index: usize) -> String {
    names.get(index).cloned().unwrap_or_else(|| format!("t{}", index + 1))
}

/// The class number, where it is short enough to be part of a name.
fn short_class(parity: &Parity) -> Option<u64> {
    parity_class_number::<BigUint>(
        parity.form(),
        parity.period() - 1,
        parity.half().iter().copied(),
    )
    .to_u64()
}

impl Draft {
    pub fn new(form: Form, length: usize, half: Vec<TypedPolynomial>, t: Variables) -> Self {
        let name = format!("{}period{}_family", form.prefix(), length + 1);
        let (t0, a0, origins, is_explicit, is_whole_fraction, joined, suffix, title) =
            Default::default();
        Self {
            form,
            length,
            half,
            t,
            t0,
            a0,
            origins,
            is_explicit,
            is_whole_fraction,
            joined,
            name,
            suffix,
            title,
        }
    }

    /// Theorem 2's family of `first`, or Theorem 4's of both classes.
    pub fn of_classes(first: &Parity, second: Option<&Parity>, names: &[String]) -> Result<Self> {
        let period = first.period();
        let t: Vec<String> = (0..first.half().len()).map(|i| variable_name(names, i)).collect();
        let quotient = |(index, &odd): (usize, &bool)| {
            let differs = second.is_some_and(|second| second.half()[index] != odd);
            let c = if differs { Formula::name("c") } else { Formula::int(0) };
            Formula::sum([
                c,
                Formula::name(&t[index]).scaled(2),
                Formula::int(if odd { 1 } else { 2 }),
            ])
        };
        let half =
            first.half().iter().enumerate().map(quotient).map(TypedPolynomial::from).collect();
        let listed = second.map(|_| "c").into_iter().chain(t.iter().map(String::as_str));
        let variables: Variables = listed.clone().collect();
        if variables.len() < listed.count() {
            let note =
                if second.is_some() { ", and a two-class family has a c of its own" } else { "" };
            return Err(Error::malformed(format!("each variable needs a different name{note}")));
        }
        let name = match (short_class(first), second.map(short_class)) {
            (Some(class), None) => format!("period{period}_class{class}"),
            (Some(class), Some(Some(other))) => format!("period{period}_class{class}_join{other}"),
            _ => format!("period{period}_family"),
        };
        let (form, name) = (first.form(), format!("{}{name}", first.form().prefix()));
        let joined = first.class().zip(second.and_then(Parity::class)).map(Into::into);
        let title =
            first.class().map_or(name.clone(), |class| format!("period {period}, class {class}"));
        Ok(Self { joined, name, title, ..Self::new(form, period - 1, half, variables) })
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.t.position(name).is_some()
    }

    /// `exponent` is the number of the solution.
    pub fn finish(self, exponent: u32, limits: &Limits) -> Result<Family> {
        let half: Vec<Formula> =
            self.half.iter().map(|quotient| quotient.numerator.clone()).collect();
        for (index, quotient) in half.iter().enumerate() {
            if let Some(value) = quotient.as_int().filter(|value| !value.is_positive()) {
                return Err(
                    crate::family::point::small_quotient(index, value).blame(Culprit::Entry(index))
                );
            }
        }
        let permissible::Parities { parity, even_q, collapsing } =
            permissible::analyse(&self, &half, limits)?;
        let Self { form, length, t, t0, a0, origins, is_explicit, joined, .. } = self;
        let (range_values, domain, digits) = Default::default();
        let mut family = Family {
            form,
            length,
            half,
            t,
            t0,
            exponent: 1,
            parity,
            even_q,
            collapsing,
            joined,
            name: self.name + &self.suffix,
            limits: *limits,
            origins,
            is_explicit: is_explicit || a0.is_some(),
            range_values,
            domain,
            digits,
        };
        let check_size = |family: &Family| {
            limits.check_bits("the family's numbers", family.bits_at(0.0, |_| 0.0))
        };
        if let Some(a0) = &a0 {
            check_size(&family)?;
            family.t0 = Some(family.t0_for(a0)?);
        }
        family.exponent = exponent;
        check_size(&family).and_then(|()| family.check_exponent())?;
        match &family.t0 {
            Some(_) if congruences::is_never_integral(&family) => Err(family.odd_q_refusal()),
            Some(_) if family.t.names.is_empty() => family.eval(&[]).map(|_| family),
            _ => family.require_a_point().map(|()| family),
        }
    }
}

impl Family {
    /// A later solution's formulas are polynomials in C1 and H1, of a degree that is its number.
    fn check_exponent(&self) -> Result<()> {
        const WEIGHT: f64 = 10.0;
        if self.exponent == 1 || self.variables().is_empty() {
            return Ok(());
        }
        if ["C1", "H1"].iter().any(|name| self.t.position(name).is_some()) {
            return Err(Error::malformed(
                "with a later solution, the formulas use C1 and H1; choose other names",
            ));
        }
        let worth = WEIGHT * f64::from(self.exponent);
        check("degree", worth, self.limits.degree, || {
            format!("solution {} counts as the degree {worth}", self.exponent)
        })
    }
}
