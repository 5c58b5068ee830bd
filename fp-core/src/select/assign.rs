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
use crate::algebra::TypedPolynomial;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, Symbolic};
use crate::budgets;
use crate::error::{Culprit, Error, Result, brief, joined};
use crate::family::Substitution;
use crate::limits::{Limits, check};
use crate::syntax::Assignment;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::HashMap;

impl Draft {
    /// Applies the assignments as a system of equations: a value may use variables that others set,
    /// in any order. A variable may also occur in the value that it is given: `c=c+2` turns each c
    /// of the draft into c + 2. No denominator is left afterwards.
    ///
    /// The variables `lacking` belong to other families of the selection, so setting them is no
    /// error.
    pub fn substitute(
        &mut self,
        assignments: &[Assignment],
        lacking: &[String],
        limits: &Limits,
    ) -> Result<()> {
        let sets_a0_to_fraction =
            |Assignment { name, value }: &Assignment| name == "a0" && !value.denominator.is_one();
        if !self.has_fractions() && !assignments.iter().any(sets_a0_to_fraction) {
            return self.assign(assignments, lacking, limits);
        }
        // A fraction may bring in a variable, which the same assignments can then set. So
        // assignments to names that the draft does not have yet wait until the fractions are whole.
        let must_wait =
            |Assignment { name, .. }: &Assignment| !fixes_t0(name) && !self.has_variable(name);
        let (mut later, first): (Vec<_>, Vec<_>) = assignments.iter().cloned().partition(must_wait);
        let is_needed_later = |assignment: &&Assignment| is_introduced(&assignment.name, &later);
        let needed_later: Vec<_> = first.iter().filter(is_needed_later).cloned().collect();
        later.extend(needed_later);
        let typed_names = self.t.names.clone();
        self.assign(&first, lacking, limits)?;
        if self.has_fractions() {
            let substitutions = self.substitutions_for_fractions(typed_names, limits)?;
            let confinements =
                Vec::from_iter(substitutions.iter().map(|substitution| Assignment {
                    name: substitution.variable.clone(),
                    value: substitution.value().into(),
                }));
            // What the user typed stays in the user's variables.
            let spellings = std::mem::take(&mut self.spellings);
            self.assign(&confinements, &[], limits)?;
            self.spellings = spellings;
            self.divide_exactly(limits)?;
            self.substitutions.extend(substitutions);
        }
        self.assign(&later, lacking, limits)
    }

    /// Checks and solves the `assignments`, and puts their values in the quotients, t0 and a0.
    /// Denominators stay as they are. The variables `lacking` may be set although the draft lacks
    /// them.
    fn assign(
        &mut self,
        assignments: &[Assignment],
        lacking: &[String],
        limits: &Limits,
    ) -> Result<()> {
        let mut system = System { assignments, solved: HashMap::new(), size: 0, limits };
        for (index, Assignment { name, .. }) in assignments.iter().enumerate() {
            self.check_assignment(index, assignments, lacking.contains(name))
                .and_then(|()| system.solve(index, &mut Vec::new()))
                .map_err(|error| error.blame(Culprit::Assignment(index)))?;
        }
        if !assignments.is_empty() {
            for term in self.half.iter_mut().chain(&mut self.a0) {
                let numerator = system.apply(&term.numerator, None)?;
                *term = TypedPolynomial::new(numerator, term.denominator.clone());
            }
        }
        if let Some(t0) = &self.t0 {
            let value = system.apply(t0.value(), None)?;
            self.t0 = Some(t0.map(|_| value).in_lowest_terms());
        }
        self.respell(&mut system);
        let solved = &system.solved;
        for Assignment { name, value } in assignments {
            let numerator = || solved[name.as_str()].clone();
            match (name.as_str(), value.denominator.is_one()) {
                ("t0", true) => self.t0 = Some(T0::Whole(numerator())),
                ("t0", false) => self.t0 = Some(T0::Halves(numerator()).in_lowest_terms()),
                ("a0", _) => {
                    self.a0 = Some(TypedPolynomial::new(numerator(), value.denominator.clone()))
                }
                _ => {}
            }
        }
        // A variable that is set gives its place to the variables of its value. Those of t0 and a0
        // come last.
        let old_names = self.t.names.iter().map(String::as_str);
        let new_names =
            old_names.flat_map(|name| solved.get(name).map_or(vec![name], Formula::names));
        let t0_and_a0 = ["t0", "a0"].into_iter().filter_map(|name| solved.get(name));
        self.t = new_names.chain(t0_and_a0.flat_map(Formula::names)).collect();
        // What is said of a variable no longer applies once it is replaced, or its name is used anew.
        self.substitutions.retain(|substitution| {
            !solved.contains_key(substitution.inner.as_str())
                && self.t.position(&substitution.variable).is_none()
        });
        Ok(())
    }

    /// Puts the values of a solved `system` into the expressions that the user typed, and adds the values
    /// to those. An expression that would pass the limits is dropped, since it is only a way of writing.
    fn respell(&mut self, system: &mut System) {
        let mut typed = std::mem::take(&mut self.spellings);
        typed.extend(system.assignments.iter().map(|assignment| assignment.value.clone()));
        for TypedPolynomial { numerator, denominator } in typed {
            // A value for u in n = 2u + 1 is also a value for n.
            let value_of = |_: &mut Symbolic, name: &str| {
                let mut substitutions = self.substitutions.iter();
                substitutions
                    .find(|of| of.variable == name && system.solved.contains_key(of.inner.as_str()))
                    .map_or_else(|| Formula::name(name), Substitution::value)
            };
            let is_replaced = |name: &&str| {
                system.solved.contains_key(name)
                    || value_of(&mut Symbolic::default(), name).size() > 1
            };
            let numerator = match numerator.names().iter().any(is_replaced) {
                false => numerator,
                true => match system
                    .apply(&numerator.evaluate(&mut Symbolic::default(), &value_of), None)
                {
                    Ok(replaced) => replaced.collected(),
                    Err(_) => continue,
                },
            };
            self.keep_spellings([&TypedPolynomial::new(numerator, denominator)]);
        }
    }

    /// Refuses the assignment at `index` if its variable is unknown or set already, or cannot take
    /// its value. With `may_lack`, the variable need not be one of the draft's.
    fn check_assignment(
        &self,
        index: usize,
        assignments: &[Assignment],
        may_lack: bool,
    ) -> Result<()> {
        let Assignment { name, value } = &assignments[index];
        let name = name.as_str();
        let earlier = &assignments[..index];
        if earlier.iter().any(|assignment| assignment.name == name) {
            return Err(Error::malformed(format!("{name} is set twice")));
        }
        let is_t0_free = self.t0.is_none() && self.a0.is_none();
        if fixes_t0(name)
            && (!is_t0_free || earlier.iter().any(|assignment| fixes_t0(&assignment.name)))
        {
            return Err(Error::malformed(format!(
                "{name} cannot be set, since a0 and t0 are fixed already"
            )));
        }
        if !fixes_t0(name)
            && !self.has_variable(name)
            && !may_lack
            && !is_introduced(name, assignments)
        {
            let free_t0 = is_t0_free.then(|| "t0".to_owned());
            let known = brief(joined(free_t0.iter().chain(&self.t.names), ", "));
            let known = if known.is_empty() { "none".into() } else { known };
            return Err(Error::malformed(format!(
                "there is no variable {name}; this family has {known}{}",
                String::from_iter(
                    self.substitutions.iter().map(|substitution| format!(", where {substitution}"))
                )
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

/// Whether setting the variable `name` fixes t0, as setting t0 itself or a0 does.
fn fixes_t0(name: &str) -> bool {
    matches!(name, "t0" | "a0")
}

/// Whether the variable `name` occurs in the value that one of the `assignments` gives to another
/// variable.
fn is_introduced(name: &str, assignments: &[Assignment]) -> bool {
    assignments.iter().any(|other| other.name != name && other.value.names().contains(&name))
}

/// Assignments that are being solved as a system of equations.
struct System<'a> {
    assignments: &'a [Assignment],
    /// The numerator of each variable's value, once no other assignment is left to apply in it.
    solved: HashMap<&'a str, Formula>,
    /// The total size, in nodes of formulas, of the values that have been substituted so far.
    size: usize,
    limits: &'a Limits,
}

impl System<'_> {
    /// Solves the assignment at `index`, after those that its value depends on. `waiting` holds the
    /// indices of the assignments that need this one. Fails if they form a circle, or pass the
    /// limits.
    fn solve(&mut self, index: usize, waiting: &mut Vec<usize>) -> Result<()> {
        let Assignment { name, value } = &self.assignments[index];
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
            if let Some(other) =
                self.assignments.iter().position(|assignment| assignment.name == used)
            {
                self.solve(other, waiting)?;
            }
        }
        waiting.pop();
        let solved = self.apply(&value.numerator, Some(name))?;
        self.solved.insert(name, solved);
        Ok(())
    }

    /// Returns `formula` with every solved variable other than `except` replaced by its value. The
    /// result is priced before it is built, and refused if it passes the limits.
    fn apply(&mut self, formula: &Formula, except: Option<&str>) -> Result<Formula> {
        let value = |name: &str| self.solved.get(name).filter(|_| except != Some(name));
        let mut values = formula.names().into_iter().filter_map(value).peekable();
        if values.peek().is_none() {
            return Ok(formula.clone());
        }
        for value in values {
            self.size += value.size();
            let cost = budgets::TERMS_PER_NODE * self.size;
            check("terms", cost as f64, self.limits.terms, || {
                format!("the substitution costs as much as {cost} terms")
            })?;
        }
        let bits_of = |ring: &mut Magnitude, name: &str| {
            value(name).map_or(0.0, |value| value.evaluate(ring, &|_, _| 0.0).max(0.0))
        };
        self.limits.check_bits("a quotient", formula.evaluate(&mut Magnitude, &bits_of))?;
        let replaced = |_: &mut Symbolic, name: &str| {
            value(name).cloned().unwrap_or_else(|| Formula::name(name))
        };
        let result = formula.evaluate(&mut Symbolic::default(), &replaced);
        self.limits.check_degree(result.degree())?;
        self.limits.check_nesting(result.nesting())?;
        Ok(result)
    }
}
