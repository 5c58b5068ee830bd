//! Numbers and polynomials in place of a draft's variables.
//!
//! The assignments are solved like a system of equations. Each value first gets the values of the
//! variables that it uses, depth first, and a circle is an error. The solved values then replace their
//! variables in the quotients, t0 and a0. Nothing is multiplied out, and each replacement is priced first.
//!
//! A fraction such as (a − 1)/2 adds a step in the middle: `integral` confines its variables to a residue
//! class, by new variables. Assignments to those wait until then.

use super::draft::Draft;
use super::names;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, Symbolic};
use crate::budgets;
use crate::error::{Culprit, Error, Result, brief, joined};
use crate::limits::{Limits, check};
use crate::syntax::TypedPolynomial;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::HashMap;

impl Draft {
    /// Applies the assignments as a system of equations: a value may use variables that others
    /// set, in any order. A variable in its own value, as in `c=c+2`, is a new one of that name.
    /// The variables `lacking` belong to other families of the selection.
    pub fn substitute(
        &mut self,
        assignments: &[(String, TypedPolynomial)],
        lacking: &[String],
        limits: &Limits,
    ) -> Result<()> {
        // A fraction may bring in a variable, which the same assignments can then set.
        let may_bring = self.has_fractions()
            || assignments.iter().any(|own| own.0 == "a0" && !own.1.denominator.is_one());
        if !may_bring {
            return self.assign(assignments, lacking, limits);
        }
        let is_later = |(name, _): &(String, TypedPolynomial)| {
            !matches!(name.as_str(), "t0" | "a0") && !self.has_variable(name)
        };
        let (mut later, first): (Vec<_>, Vec<_>) = assignments.iter().cloned().partition(is_later);
        let is_needed_later = |own: &&(String, TypedPolynomial)| is_introduced(&own.0, &later);
        let needed_later: Vec<_> = first.iter().filter(is_needed_later).cloned().collect();
        later.extend(needed_later);
        let typed = self.t.names.clone();
        self.assign(&first, lacking, limits)?;
        if self.has_fractions() {
            let origins = self.substitutions_for_fractions(typed, limits)?;
            let class = origins.iter().map(|own| (own.variable.clone(), own.value().into()));
            self.assign(&Vec::from_iter(class), &[], limits)?;
            self.divide(limits)?;
            self.origins.extend(origins);
        }
        self.assign(&later, lacking, limits)
    }

    fn assign(
        &mut self,
        assignments: &[(String, TypedPolynomial)],
        lacking: &[String],
        limits: &Limits,
    ) -> Result<()> {
        let mut system = System { assignments, solved: HashMap::new(), size: 0, limits };
        for (index, (name, _)) in assignments.iter().enumerate() {
            self.check_assignment(index, assignments, lacking.contains(name))
                .and_then(|()| system.solve(index, &mut Vec::new()))
                .map_err(|error| error.blame(Culprit::Assignment(index)))?;
        }
        for own in self.half.iter_mut().chain(&mut self.a0).filter(|_| !assignments.is_empty()) {
            *own =
                TypedPolynomial::new(system.apply(&own.numerator, None)?, own.denominator.clone());
        }
        if let Some(t0) = &self.t0 {
            let value = system.apply(t0.value(), None)?;
            self.t0 = Some(t0.map(|_| value).in_lowest_terms());
        }
        let solved = &system.solved;
        for (name, value) in assignments {
            let own = || solved[name.as_str()].clone();
            match (name.as_str(), value.denominator.is_one()) {
                ("t0", true) => self.t0 = Some(T0::Whole(own())),
                ("t0", false) => self.t0 = Some(T0::Halves(own()).in_lowest_terms()),
                ("a0", _) => self.a0 = Some(TypedPolynomial::new(own(), value.denominator.clone())),
                _ => {}
            }
        }
        let kept = self.t.names.iter().map(String::as_str);
        let kept = kept.flat_map(|name| solved.get(name).map_or(vec![name], Formula::names));
        let last = ["t0", "a0"].into_iter().filter_map(|name| solved.get(name));
        self.t = kept.chain(last.flat_map(Formula::names)).collect();
        // What is said of a variable no longer applies once it is replaced, or its name is used anew.
        self.origins.retain(|own| {
            !solved.contains_key(own.inner.as_str()) && self.t.position(&own.variable).is_none()
        });
        Ok(())
    }

    fn check_assignment(
        &self,
        index: usize,
        all: &[(String, TypedPolynomial)],
        may_lack: bool,
    ) -> Result<()> {
        let (name, value) = (all[index].0.as_str(), &all[index].1);
        if all[..index].iter().any(|(earlier, _)| earlier == name) {
            return Err(Error::malformed(format!("{name} is set twice")));
        }
        let is_start = |name: &str| matches!(name, "t0" | "a0");
        if is_start(name)
            && (self.t0.is_some()
                || self.a0.is_some()
                || all[..index].iter().any(|own| is_start(&own.0)))
        {
            return Err(Error::malformed(format!(
                "{name} cannot be set, since a0 and t0 are fixed already"
            )));
        }
        if !is_start(name) && !self.has_variable(name) && !may_lack && !is_introduced(name, all) {
            let free_t0 = (self.t0.is_none() && self.a0.is_none()).then(|| "t0".to_owned());
            let known = brief(joined(free_t0.iter().chain(&self.t.names), ", "));
            return Err(Error::malformed(format!(
                "there is no variable {name}; this family has {known}{}",
                String::from_iter(self.origins.iter().map(|own| format!(", where {own}")))
            )));
        }
        value.numerator.names().into_iter().try_for_each(names::check_variable)?;
        match (name, value.denominator.to_u8()) {
            ("t0", Some(1 | 2)) | ("a0", _) | (_, Some(1)) => {}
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
}

/// Whether the value of another variable has it.
fn is_introduced(name: &str, all: &[(String, TypedPolynomial)]) -> bool {
    all.iter().any(|(other, value)| other != name && value.names().contains(&name))
}

struct System<'a> {
    assignments: &'a [(String, TypedPolynomial)],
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
            let worth = budgets::TERMS_PER_NODE * self.size;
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
