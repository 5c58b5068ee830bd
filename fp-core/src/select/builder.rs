//! A family in the making: its quotients are chosen, then substituted in, then checked.

use super::permissible;
use crate::algebra::Form;
use crate::algebra::TypedPolynomial;
use crate::algebra::Variables;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::error::{Culprit, Error, Result};
use crate::family::{Family, Provenance};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, parity_class_number};
use crate::statement::congruences;
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};

/// A family in the making. Its variables can still be set, and its quotients have not been checked
/// against the theorems. [`finish`](Self::finish) turns it into a [`Family`].
#[derive(Clone, Debug)]
pub(super) struct FamilyBuilder {
    /// Whether the family is of √F or of (1 + √F)/2.
    pub form: Form,
    /// The length n of the palindrome of quotients, which is one less than the period.
    pub length: usize,
    /// The first half of the quotients, with the middle one if n is odd. They may have
    /// denominators, but none is left once the values are put in.
    pub half: Vec<TypedPolynomial>,
    /// The variables other than t0.
    pub t: Variables,
    /// The value that t0, the variable that moves a0, is set to. It is `None` if t0 is not set.
    pub t0: Option<T0<Formula>>,
    /// The value that a0 is set to, if any. [`finish`](Self::finish) finds the t0 that gives it.
    pub a0: Option<TypedPolynomial>,
    /// Whether the builder was typed as a whole continued fraction, whose last term fixes its form.
    pub is_whole_fraction: bool,
    /// How the user came to the family. Its name still lacks the `suffix`.
    pub provenance: Provenance,
    /// The ending of the name, which tells residue classes and values of ranges apart.
    pub suffix: String,
    /// The words by which a message refers to the builder, such as `period 9, class 3`.
    pub title: String,
}

/// Returns the name of a parity class's variable with this `index`, from 0: its entry in `names`,
/// or by default t1, t2 and so on.
pub(super) fn variable_name(names: &[String], index: usize) -> String {
    names.get(index).cloned().unwrap_or_else(|| format!("t{}", index + 1))
}

/// Returns the number of a parity class, or `None` if it passes 64 bits and so is too long to be
/// part of a name.
fn short_class_number(parity: &Parity) -> Option<u64> {
    parity_class_number::<BigUint>(
        parity.form(),
        parity.period() - 1,
        parity.half().iter().copied(),
    )
    .to_u64()
}

impl FamilyBuilder {
    /// Returns the builder of a palindrome of `length` quotients, whose first `half` is in the
    /// variables `t`. Nothing is set in it yet.
    pub fn new(form: Form, length: usize, half: Vec<TypedPolynomial>, t: Variables) -> Self {
        let name = format!("{}period{}_family", form.prefix(), length + 1);
        Self {
            form,
            length,
            half,
            t,
            t0: None,
            a0: None,
            is_whole_fraction: false,
            provenance: Provenance { name, ..Provenance::default() },
            suffix: String::new(),
            title: String::new(),
        }
    }

    /// Returns the builder of the parity class `first`, by Mc Laughlin's Theorem 2: a quotient is
    /// 2·t_i + 1 if it is odd, and 2·t_i + 2 if it is even. With a `second` class, the variable c
    /// is added to the quotients in which the two differ, by his Theorem 4.
    ///
    /// `names` replace t1, t2, … if there are any. Fails if two variables would have the same name.
    pub fn of_classes(first: &Parity, second: Option<&Parity>, names: &[String]) -> Result<Self> {
        let period = first.period();
        let t: Vec<String> =
            (0..first.half().len()).map(|index| variable_name(names, index)).collect();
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
        let name = match (short_class_number(first), second.map(short_class_number)) {
            (Some(class), None) => format!("period{period}_class{class}"),
            (Some(class), Some(Some(other))) => format!("period{period}_class{class}_join{other}"),
            _ => format!("period{period}_family"),
        };
        let form = first.form();
        let name = format!("{}{name}", form.prefix());
        let joined = first.class().zip(second.and_then(Parity::class)).map(Into::into);
        let title =
            first.class().map_or(name.clone(), |class| format!("period {period}, class {class}"));
        let provenance = Provenance { joined, name, ..Provenance::default() };
        Ok(Self { provenance, title, ..Self::new(form, period - 1, half, variables) })
    }

    /// Keeps each of the typed `expressions` for the family's statement, as far as there is room.
    /// Numbers and single variables have only one spelling, and are passed over.
    pub fn keep_spellings<'a>(
        &mut self,
        expressions: impl IntoIterator<Item = &'a TypedPolynomial>,
    ) {
        for expression in expressions {
            let has_room = self.provenance.spellings.len() < budgets::TYPED_EXPRESSIONS;
            if has_room
                && !expression.numerator.parts().is_empty()
                && !self.provenance.spellings.contains(expression)
            {
                self.provenance.spellings.push(expression.clone());
            }
        }
    }

    /// Whether `name` is one of the builder's variables other than t0.
    pub fn has_variable(&self, name: &str) -> bool {
        self.t.position(name).is_some()
    }

    /// Whether the typed variable `name` has been confined to a residue class, and replaced by a
    /// new one.
    pub fn has_confined(&self, name: &str) -> bool {
        self.provenance.substitutions.iter().any(|origin| origin.variable == name)
    }

    /// Checks the builder and returns its family, which gives solution number `exponent`.
    ///
    /// Fails if the quotients can have parities that no D has, if no t0 gives the a0 that is set,
    /// if the domain is provably empty, or if the family passes the `limits`.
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
        let Self { form, length, t, t0, a0, mut provenance, suffix, .. } = self;
        provenance.name += &suffix;
        provenance.is_explicit |= a0.is_some();
        // t0 is found from a0 with the least solution, so the exponent is set after that.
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
            limits: *limits,
            provenance,
            domain: Default::default(),
            digits: Default::default(),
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
    /// Refuses a later solution whose formulas would pass the limit on degree, or clash with a
    /// variable's name. They are polynomials in the least solution C1 and H1, and their degree is
    /// the number of the solution.
    fn check_exponent(&self) -> Result<()> {
        /// The degree that each unit of the solution's number counts for against the limit.
        const WEIGHT: f64 = 10.0;
        if self.exponent == 1 || self.variables().is_empty() {
            return Ok(());
        }
        if ["C1", "H1"].iter().any(|name| self.t.position(name).is_some()) {
            return Err(Error::malformed(
                "with a later solution, the formulas use C1 and H1; choose other names",
            ));
        }
        let degree = WEIGHT * f64::from(self.exponent);
        check("degree", degree, self.limits.degree, || {
            format!("solution {} counts as the degree {degree}", self.exponent)
        })
    }
}
