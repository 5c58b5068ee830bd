//! A family in the making: its quotients are chosen, then substituted in, then checked.

use super::{Family, Variables, names, permissible, residues};
use crate::algebra::Form;
use crate::algebra::construction::T0;
use crate::error::{Culprit, Error, Result, brief};
use crate::limits::Limits;
use crate::sequence::{Parity, class_number, require_palindrome};
use crate::syntax::{self, formula::Formula};
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};

#[derive(Clone)]
pub(super) struct Draft {
    pub form: Form,
    pub length: usize,
    pub half: Vec<Formula>,
    pub t: Variables,
    pub t0: Option<T0<Formula>>,
    joined: Option<[u64; 2]>,
    pub name: String,
    /// What a message calls it.
    pub title: String,
}

/// The name of t_{index + 1}.
pub(super) fn variable_name(names: &[String], index: usize) -> String {
    names.get(index).cloned().unwrap_or_else(|| format!("t{}", index + 1))
}

/// The class number, where it is short enough to be part of a name.
fn short_class(parity: &Parity) -> Option<u64> {
    class_number::<BigUint>(parity.form(), parity.period() - 1, parity.half().iter().copied())
        .to_u64()
}

impl Draft {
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
        let half = first.half().iter().enumerate().map(quotient).collect();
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
        Ok(Self { form, length: period - 1, half, t: variables, t0: None, joined, name, title })
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.t.position(name).is_some()
    }

    pub fn of_quotients(form: Form, text: &str, limits: &Limits) -> Result<Self> {
        let mut entries = syntax::sequence(text, limits)?;
        let length = entries.len();
        limits.check_period(length + 1)?;
        for (index, entry) in entries.iter().enumerate() {
            let checked = entry.names().into_iter().try_for_each(names::check_variable);
            checked.map_err(|error| error.blame(Culprit::Entry(index)))?;
        }
        require_palindrome(&entries, |a, b| super::variables::are_equal(a, b, limits))?;
        entries.truncate(length.div_ceil(2));
        let t = entries.iter().flat_map(Formula::names).collect();
        Ok(Self {
            form,
            length,
            half: entries,
            t,
            t0: None,
            joined: None,
            name: format!("{}period{}_family", form.prefix(), length + 1),
            title: format!("quotients {}", brief(text.trim())),
        })
    }

    pub fn finish(self, limits: &Limits) -> Result<Family> {
        let Self { form, length, half, t, t0, joined, name, .. } = self;
        for (index, quotient) in half.iter().enumerate() {
            if let Some(value) = quotient.as_int().filter(|value| !value.is_positive()) {
                return Err(super::point::small_quotient(index, value).blame(Culprit::Entry(index)));
            }
        }
        let permissible::Parities { parity, even_q, collapsing } =
            permissible::analyse(form, length, &half, &t)?;
        let family = Family {
            form,
            length,
            half,
            t,
            t0,
            parity,
            even_q,
            collapsing,
            joined,
            name,
            limits: *limits,
            range_values: Vec::new(),
            domain: Default::default(),
            digits: Default::default(),
        };
        limits.check_bits("the family's numbers", family.bits_at(0.0, |_| 0.0))?;
        match &family.t0 {
            Some(_) if residues::is_never_integral(&family) => Err(family.odd_q_refusal()),
            Some(_) if family.t.names.is_empty() => family.eval(&[]).map(|_| family),
            _ => family.require_a_point().map(|()| family),
        }
    }
}
