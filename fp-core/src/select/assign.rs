//! The solved values of the assignments, in place of a builder's variables.
//!
//! The values replace their variables in the quotients, t0 and a0, and nothing is multiplied out.
//! A fraction such as (a − 1)/2 adds a step: `integral` confines its variables to a residue class,
//! by new variables, which the assignments can set too.

use super::builder::FamilyBuilder;
use super::names;
use crate::algebra::construction::T0;
use crate::algebra::{Ring, TypedPolynomial, TypedRing};
use crate::bind::{Assignments, Value};
use crate::error::{Error, Result, brief, joined};
use crate::family::{Family, Substitution};
use crate::limits::Limits;
use crate::lower::Lowering;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

/// One point of the ranges of a selection, with all that is needed to make its families there.
#[derive(Clone, Copy)]
pub(super) struct Environment<'a> {
    pub assignments: &'a Assignments,
    /// The value of every variable that is set.
    pub values: &'a [Value<'a>],
    /// The name and the value of each variable that runs through a range.
    pub point: &'a [(String, BigInt)],
    /// The set variables that some source of the selection has. Any other family may lack them.
    pub known: &'a [String],
    /// The number of the solution that the families give, from 1 at the least.
    pub exponent: u32,
    pub limits: &'a Limits,
}

/// Whether setting the variable `name` fixes t0, as setting t0 itself or a0 does.
pub(super) fn fixes_t0(name: &str) -> bool {
    matches!(name, "t0" | "a0")
}

impl FamilyBuilder {
    /// Returns the families of this builder with all the values of the `environment`, as
    /// [`families_with`](Self::families_with) does.
    pub fn families(&self, environment: Environment) -> Result<Vec<Result<Family>>> {
        self.families_with(environment.values, environment)
    }

    /// Returns the family on each residue class on which `values` make this builder whole, or why
    /// that family is refused. Fails if a value cannot be put into the builder.
    pub fn families_with(
        &self,
        values: &[Value],
        environment: Environment,
    ) -> Result<Vec<Result<Family>>> {
        let Environment { point, exponent, limits, .. } = environment;
        let finish = |mut builder: Self| {
            for (name, value) in point {
                let sign = if value.is_negative() { "m" } else { "" };
                builder.suffix += &format!("_{name}_{sign}{}", value.magnitude());
            }
            builder.provenance.range_values = point.into();
            builder.finish(exponent, limits)
        };
        Ok(self.clone().with_values(values, environment)?.into_iter().map(finish).collect())
    }

    /// Puts `values` in place of the builder's variables. Returns a builder without denominators
    /// for each residue class on which all quotients and values are integers.
    fn with_values(mut self, values: &[Value], environment: Environment) -> Result<Vec<Self>> {
        let (limits, typed_names) = (environment.limits, self.t.names.clone());
        let is_known = |value: &&Value| {
            fixes_t0(value.name)
                || self.has_variable(value.name)
                || value.role.is_used
                || environment.known.iter().any(|known| known == value.name)
        };
        let mut unknown = Vec::from_iter(values.iter().filter(|value| !is_known(value)));
        let (had_free_t0, earlier_class) =
            (self.has_free_t0(), self.provenance.substitutions.clone());
        for (index, value) in values.iter().enumerate() {
            self.check_value(value, &values[..index]).map_err(|error| value.blame(error))?;
        }
        self.replace(values, limits)?;
        self.respell(values, limits);
        self.set_t0(values);
        let has_members = self.has_free_t0() && self.half.iter().all(|a| a.names().is_empty());
        if let Some(k) = unknown.iter().position(|value| has_members && value.name == "k") {
            self.set_member_number(unknown.remove(k), limits)?;
        }
        let classes = self.whole_classes(&typed_names, environment)?;
        let are_several = classes.len() > 1;
        let mut builders = Vec::new();
        for (mut builder, class) in std::iter::repeat_n(self, classes.len()).zip(classes) {
            let is_unused = |value: &&&Value| class.iter().all(|of| of.inner != value.name);
            if let Some(value) = unknown.iter().find(is_unused) {
                let class = [&earlier_class[..], &class].concat();
                return Err(value.blame(no_variable(
                    value.name,
                    had_free_t0,
                    &typed_names,
                    &class,
                )));
            }
            if are_several {
                builder.suffix += &names::class_suffix(&class);
            }
            builder.confine(class, values, limits)?;
            builders.push(builder);
        }
        Ok(builders)
    }

    /// Whether neither t0 nor a0 is set.
    fn has_free_t0(&self) -> bool {
        self.t0.is_none() && self.a0.is_none()
    }

    /// Refuses a `value` that its variable cannot take, given the `earlier` values of the list.
    fn check_value(&self, value: &Value, earlier: &[Value]) -> Result<()> {
        let Value { name, polynomial, .. } = value;
        if fixes_t0(name) && (!self.has_free_t0() || earlier.iter().any(|set| fixes_t0(set.name))) {
            let message = format!("{name} cannot be set, since a0 and t0 are fixed already");
            return Err(Error::malformed(message));
        }
        polynomial.names().into_iter().try_for_each(names::check_variable)?;
        match (*name, polynomial.denominator.to_u8()) {
            ("t0", Some(1 | 2)) => Ok(()),
            ("t0", _) => Err(Error::outside("t0 is an integer or half an integer")),
            _ if *name == "a0" || self.has_variable(name) => require_natural(value),
            _ => Ok(()),
        }
    }

    /// Gives t0 or a0 its value, if that is among `values`. Its variables come last.
    fn set_t0(&mut self, values: &[Value]) {
        let Some(value) = values.iter().find(|value| fixes_t0(value.name)) else { return };
        let TypedPolynomial { numerator, denominator } = value.polynomial.clone();
        self.t = self.t.names.iter().map(String::as_str).chain(numerator.names()).collect();
        match (value.name, denominator.is_one()) {
            ("t0", true) => self.t0 = Some(T0::Whole(numerator)),
            ("t0", false) => self.t0 = Some(T0::Halves(numerator).in_lowest_terms()),
            _ => self.a0 = Some(value.polynomial.clone()),
        }
    }

    /// Sets a0 to the integer part of member number `k`, counted from 0. The quotients must be
    /// numbers, and t0 free.
    fn set_member_number(&mut self, k: &Value, limits: &Limits) -> Result<()> {
        require_natural(k)?;
        k.polynomial.names().into_iter().try_for_each(names::check_variable)?;
        let family = Self { t: Default::default(), ..self.clone() }.finish(1, limits)?;
        let a0 = Vec::from_iter(family.members(&[])?.take(2).map(|member| member.solution.a0));
        let [first, step] = [&a0[0], &(&a0[1] - &a0[0])].map(|number| TypedRing.constant(number));
        let polynomial = TypedRing.mul_add(&step, &k.polynomial, &first);
        self.set_t0(&[Value::new("a0", polynomial)]);
        Ok(())
    }

    /// Confines the variables of `class` to their residue classes, and divides out every
    /// denominator. Then the new variables take any `values` that they are given.
    fn confine(
        &mut self,
        mut class: Vec<Substitution>,
        values: &[Value],
        limits: &Limits,
    ) -> Result<()> {
        let mut set = Vec::new();
        for Substitution { inner, .. } in &mut class {
            if let Some(value) = values.iter().find(|value| value.name == inner) {
                require_natural(value)?;
                // The solved value of t0 may have this name too, and must not get the value again.
                inner.push('\'');
                set.push((inner.clone(), value));
            }
        }
        let steps = class.iter().map(|of| Value::new(&of.variable, of.value().into()));
        self.replace(&Vec::from_iter(steps), limits)?;
        self.divide_exactly(limits)?;
        self.provenance.substitutions.extend(class);
        let set =
            Vec::from_iter(set.iter().map(|(name, value)| Value { name, ..(*value).clone() }));
        self.replace(&set, limits)?;
        self.respell(&set, limits);
        if self.has_fractions() { Err(needs_integer_coefficients()) } else { Ok(()) }
    }

    /// Puts `values` in place of their variables in the quotients, t0 and a0.
    fn replace(&mut self, values: &[Value], limits: &Limits) -> Result<()> {
        if values.is_empty() {
            return Ok(());
        }
        let lowering = Lowering::new(values, limits);
        for term in self.half.iter_mut().chain(&mut self.a0) {
            *term = lowering.substituted(term)?;
        }
        if let Some(t0) = &self.t0 {
            let value = lowering.substituted(&t0.value().clone().into())?;
            let value = value.whole().ok_or_else(needs_integer_coefficients)?;
            self.t0 = Some(t0.map(|_| value).in_lowest_terms());
        }
        // A variable that is set gives its place to the variables of its value.
        let old_names = self.t.names.iter().map(String::as_str);
        self.t = old_names
            .flat_map(|name| lowering.value(name).map_or(vec![name], TypedPolynomial::names))
            .collect();
        Ok(())
    }

    /// Brings what is said of the builder up to date with `values`, which have just replaced their
    /// variables. They are put into the expressions that the user typed, and added to those. An
    /// expression that would pass the limits is dropped, since it is only a way of writing.
    fn respell(&mut self, values: &[Value], limits: &Limits) {
        if values.is_empty() {
            return;
        }
        let lowering = Lowering::new(values, limits);
        let collected = |TypedPolynomial { numerator, denominator }: TypedPolynomial| {
            TypedPolynomial::new(numerator.collected(), denominator)
        };
        let mut spellings = Vec::new();
        for mut typed in std::mem::take(&mut self.provenance.spellings) {
            // A value for u in n = 2u + 1 is also a value for n.
            let set = self
                .provenance
                .substitutions
                .iter()
                .filter(|of| lowering.value(&of.inner).is_some());
            let steps = Vec::from_iter(set.map(|of| Value::new(&of.variable, of.value().into())));
            typed = Lowering::new(&steps, limits).substituted(&typed).unwrap_or(typed);
            match typed.names().iter().any(|name| lowering.value(name).is_some()) {
                true => spellings.extend(lowering.substituted(&typed).map(collected)),
                false => spellings.push(typed),
            }
        }
        spellings.extend(values.iter().map(|value| match value.role.is_derived {
            true => collected(value.polynomial.clone()),
            false => value.polynomial.clone(),
        }));
        self.keep_spellings(&spellings);
        // What is said of a variable no longer applies once it is replaced, or its name is used anew.
        self.provenance.substitutions.retain(|of| {
            lowering.value(&of.inner).is_none() && self.t.position(&of.variable).is_none()
        });
    }
}

/// Refuses a `value` that is a fraction, or was typed as a negative number.
fn require_natural(value: &Value) -> Result<()> {
    match value.polynomial.numerator.as_int() {
        _ if value.is_fraction() => Err(value.fraction_refusal()),
        Some(number) if number.is_negative() && !value.role.is_derived => Err(value.sign_refusal()),
        _ => Ok(()),
    }
}

/// Returns the error for a value with denominators, where no residue class can make up for them.
fn needs_integer_coefficients() -> Error {
    Error::malformed("here a value must be a polynomial with integer coefficients")
}

/// Returns the error for setting the variable `name` in a family that lacks it. The family has the
/// variables `typed_names` confined to `class`, and t0 if `has_t0`.
fn no_variable(name: &str, has_t0: bool, typed_names: &[String], class: &[Substitution]) -> Error {
    let names = typed_names.iter().map(|name| {
        class.iter().find(|of| of.variable == *name).map_or(name, |of| &of.inner).as_str()
    });
    let known = brief(joined(has_t0.then_some("t0").into_iter().chain(names), ", "));
    let known = if known.is_empty() { "none".into() } else { known };
    let class = String::from_iter(class.iter().map(|of| format!(", where {of}")));
    Error::malformed(format!("there is no variable {name}; this family has {known}{class}"))
}
