//! Numbers and polynomials in place of a draft's variables.

use super::draft::Draft;
use super::names;
use crate::algebra::construction::T0;
use crate::algebra::{Magnitude, Symbolic};
use crate::error::{Culprit, Error, Result, brief};
use crate::limits::{Limits, check};
use crate::syntax::{Fraction, formula::Formula};
use num_traits::{One, Signed, ToPrimitive};
use std::collections::HashMap;

impl Draft {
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
