//! A family in the making: its quotients are chosen, then substituted in, then checked.

use super::{Family, Variables, names, permissible, residues};
use crate::algebra::construction::T0;
use crate::algebra::{Form, Magnitude, Symbolic};
use crate::error::{Culprit, Error, Result, brief};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, class_number, require_palindrome};
use crate::syntax::{self, Fraction, formula::Formula};
use num_bigint::BigUint;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::HashMap;

#[derive(Clone)]
pub(super) struct Draft {
    pub form: Form,
    length: usize,
    half: Vec<Formula>,
    t: Variables,
    t0: Option<T0<Formula>>,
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

    /// Applies the assignments as a system of equations: a value may use variables that others
    /// set, in any order. A variable in its own value, as in `c=c+2`, is a new one of that name.
    /// The variables `lacking` belong to other families of the selection.
    pub fn substitute(
        &mut self,
        assignments: &[(String, Fraction)],
        lacking: &[String],
        limits: &Limits,
    ) -> Result<()> {
        let mut system = System { assignments, solved: HashMap::new(), size: 0, limits };
        for (index, (name, _)) in assignments.iter().enumerate() {
            self.check_assignment(index, assignments, lacking.contains(name))
                .and_then(|()| system.solve(index, &mut Vec::new()))
                .map_err(|error| error.blame(Culprit::Assignment(index)))?;
        }
        for quotient in &mut self.half {
            *quotient = system.apply(quotient, None)?;
        }
        let solved = &system.solved;
        if let Some((_, value)) = assignments.iter().find(|(name, _)| name == "t0") {
            let form = if value.denominator.is_one() { T0::Whole } else { T0::Halves };
            self.t0 = Some(match form(solved["t0"].clone()) {
                T0::Halves(twice) => match twice.clone().half() {
                    Formula::Half(_) => T0::Halves(twice),
                    whole => T0::Whole(whole),
                },
                whole => whole,
            });
        }
        let kept = self.t.names.iter().map(String::as_str);
        let kept = kept.flat_map(|name| solved.get(name).map_or(vec![name], Formula::names));
        self.t = kept.chain(solved.get("t0").into_iter().flat_map(Formula::names)).collect();
        Ok(())
    }

    fn check_assignment(
        &self,
        index: usize,
        all: &[(String, Fraction)],
        may_lack: bool,
    ) -> Result<()> {
        let (name, value) = (all[index].0.as_str(), &all[index].1);
        if all[..index].iter().any(|(earlier, _)| earlier == name) {
            return Err(Error::malformed(format!("{name} is set twice")));
        }
        let introduced = || {
            all.iter()
                .any(|(other, value)| other != name && value.numerator.names().contains(&name))
        };
        if name != "t0" && !self.has_variable(name) && !may_lack && !introduced() {
            let known = brief([&["t0".to_owned()], &self.t.names[..]].concat().join(", "));
            return Err(Error::malformed(format!(
                "there is no variable {name}; this family has {known}"
            )));
        }
        value.numerator.names().into_iter().try_for_each(names::check_variable)?;
        match (name, value.denominator.to_u8()) {
            ("t0", Some(1 | 2)) | (_, Some(1)) => {}
            ("t0", _) => return Err(Error::outside("t0 is an integer or half an integer")),
            _ => {
                return Err(Error::outside(format!("{name} is an integer; only t0 may be a half")));
            }
        }
        match value.numerator.as_int() {
            Some(value) if name != "t0" && value.is_negative() => Err(Error::outside(format!(
                "{name} = {} is negative, which only t0 may be",
                brief(value)
            ))),
            _ => Ok(()),
        }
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

struct System<'a> {
    assignments: &'a [(String, Fraction)],
    /// Values in which no other assignment is left to apply.
    solved: HashMap<&'a str, Formula>,
    /// The size of all that has been substituted.
    size: usize,
    limits: &'a Limits,
}

impl System<'_> {
    /// `waiting` holds the assignments that need this one.
    fn solve(&mut self, index: usize, waiting: &mut Vec<usize>) -> Result<()> {
        let (name, value) = &self.assignments[index];
        if self.solved.contains_key(name.as_str()) {
            return Ok(());
        }
        if waiting.contains(&index) {
            return Err(Error::malformed(format!(
                "the value of {name} depends on itself through another variable"
            )));
        }
        waiting.push(index);
        self.limits.check_nesting(waiting.len())?;
        for used in value.numerator.names().into_iter().filter(|used| used != name) {
            if let Some(other) = self.assignments.iter().position(|(set, _)| set == used) {
                self.solve(other, waiting)?;
            }
        }
        waiting.pop();
        let solved = self.apply(&value.numerator, Some(name))?;
        self.solved.insert(name, solved);
        Ok(())
    }

    /// The formula with every solved variable but `own` replaced, priced before it is built.
    fn apply(&mut self, expr: &Formula, own: Option<&str>) -> Result<Formula> {
        let value = |name: &str| self.solved.get(name).filter(|_| own != Some(name));
        let mut values = expr.names().into_iter().filter_map(value).peekable();
        if values.peek().is_none() {
            return Ok(expr.clone());
        }
        for value in values {
            self.size += value.size();
            // An unexpanded term costs far more memory than an expanded one.
            let worth = 20 * self.size;
            check("terms", worth as f64, self.limits.terms, || {
                format!("the substitution costs as much as {worth} terms")
            })?;
        }
        let bits_of = |ring: &mut Magnitude, name: &str| {
            value(name).map_or(0.0, |value| value.evaluate(ring, &|_, _| 0.0).max(0.0))
        };
        self.limits.check_bits("a quotient", expr.evaluate(&mut Magnitude, &bits_of))?;
        let replaced = |_: &mut Symbolic, name: &str| {
            value(name).cloned().unwrap_or_else(|| Formula::name(name))
        };
        let result = expr.evaluate(&mut Symbolic::default(), &replaced);
        self.limits.check_degree(result.degree())?;
        self.limits.check_nesting(result.nesting())?;
        Ok(result)
    }
}
