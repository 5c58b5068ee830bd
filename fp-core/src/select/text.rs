//! A typed list of quotients, continued fraction or polynomial, and its families at one point.
//!
//! The rule is the same for every command. A text is first lowered with only the values that its
//! exponents and counts need. That gives its *general* families, in the variables that were typed,
//! and the other values are then put into those. Where that fails, or leaves some residue class
//! without a family, the other values are put into the text itself: `n^2+k` has no general family,
//! but with `k=2` it is n² + 2. A polynomial always keeps one variable, since every single number
//! would otherwise be a family of its own. For the same reason, ranges that leave it no variable
//! make a table of its general families if it has any, and pass over the points that those lack.

use super::assign::Environment;
use super::builder::FamilyBuilder;
use super::integral::builder_for_values;
use super::polynomial::TextBuilders;
use super::quotients::refusal_as_quotients;
use crate::algebra::{Form, TypedPolynomial};
use crate::bind::{Assignments, Value};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::family::Family;
use crate::limits::Limits;
use crate::lower::Lowering;
use crate::syntax::{self, Expr, FractionTree, RadicandTree, TextKind};
use std::sync::{Arc, Mutex, PoisonError};

/// The syntax tree of one source of families.
#[derive(Clone, Debug)]
pub(super) enum Tree {
    /// A list of quotients, or `None` if the list is punctuated as a whole continued fraction.
    Quotients(Option<Vec<Expr>>),
    Fraction(FractionTree),
    Polynomial(RadicandTree),
}

impl Tree {
    /// Reads a `text` of this `kind`. Fails if it is malformed or passes the `limits`.
    pub fn parse(text: &str, kind: TextKind, limits: &Limits) -> Result<Self> {
        match kind {
            TextKind::Quotients => syntax::sequence(text, limits).map(Self::Quotients),
            TextKind::Fraction => syntax::continued_fraction(text, limits).map(Self::Fraction),
            _ => syntax::radicand(text, limits).map(Self::Polynomial),
        }
    }

    /// Returns the formula or the list of quotients, for a caption. A fraction has no entries.
    pub fn entries(&self) -> Vec<Expr> {
        match self {
            Self::Quotients(entries) => entries.clone().unwrap_or_default(),
            Self::Fraction(_) => Vec::new(),
            Self::Polynomial(radicand) => vec![radicand.expr.clone()],
        }
    }

    /// Returns every expression that can have a variable.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Quotients(entries) => entries.iter().flatten().collect(),
            Self::Fraction(fraction) => fraction.expressions().collect(),
            Self::Polynomial(radicand) => vec![&radicand.expr],
        }
    }
}

/// The name and the value of each variable that a text was lowered with.
type LoweredWith = Vec<(String, TypedPolynomial)>;

/// A parsed text.
#[derive(Debug)]
pub(super) struct TypedSource {
    pub text: String,
    pub tree: Tree,
    /// The form, √D or (1 + √D)/2, that the families must have. With `None` the text decides.
    pub form: Option<Form>,
    /// The position of the text among several, from 1, which ends the names of its families.
    number: Option<usize>,
    /// The different variables of the text.
    pub variables: Vec<String>,
    /// The variables in exponents and counts, with the set variables that their values use.
    exponent_variables: Vec<String>,
    /// The last few lowerings of the text, the latest first. Most points of a range repeat one, and
    /// finding a polynomial's families takes time.
    recent: Mutex<Vec<(LoweredWith, Result<Arc<TextBuilders>>)>>,
}

/// The families of a text at one point.
#[derive(Debug)]
pub(super) struct TextFamilies {
    /// The builders that the families were made from.
    pub builders: Arc<TextBuilders>,
    /// The values that the text was lowered with.
    pub lowered_with: LoweredWith,
    /// Each family, or why it is refused. There is at least one entry.
    pub families: Vec<Result<Family>>,
    /// Whether a value could not be put into the builders.
    refuses_values: bool,
    /// Whether the values have chosen one of the builders' residue classes.
    pub is_one_class: bool,
}

/// The families of a text, or why the text cannot be lowered.
type Outcome = Result<TextFamilies>;

/// Returns the first error in `outcome`, or `None` if every family has been made.
fn failure(outcome: &Outcome) -> Option<&Error> {
    match outcome {
        Ok(made) => made.families.iter().find_map(|family| family.as_ref().err()),
        Err(error) => Some(error),
    }
}

impl TypedSource {
    /// Returns the source for `text`, whose syntax is `tree`. Fails unless the `assignments` set
    /// every variable in an exponent or a count.
    pub fn new(
        text: &str,
        tree: Tree,
        form: Option<Form>,
        number: Option<usize>,
        assignments: &Assignments,
    ) -> Result<Self> {
        assignments.require_exponents(tree.expressions())?;
        let in_exponents = syntax::exponent_variables(tree.expressions());
        Ok(Self {
            text: text.trim().into(),
            form,
            number,
            variables: syntax::variables(tree.expressions()),
            exponent_variables: owned(assignments.needed_by(&in_exponents)),
            tree,
            recent: Mutex::default(),
        })
    }

    pub fn is_polynomial(&self) -> bool {
        matches!(self.tree, Tree::Polynomial(_))
    }

    /// Returns the words by which a message refers to the text, such as `quotients 1,2,1`.
    pub fn title(&self) -> String {
        let kind = match self.tree {
            Tree::Quotients(_) => "quotients ",
            Tree::Fraction(_) => "fraction ",
            Tree::Polynomial(_) => "",
        };
        format!("{kind}{}", brief(&self.text))
    }

    /// Whether an exponent or a count changes from one point of the ranges to another.
    pub fn has_varying_exponent(&self, assignments: &Assignments) -> bool {
        assignments.varies(&self.exponent_variables)
    }

    /// Returns the builders of the general families, or `None` if they differ from point to point.
    pub fn general_builders(
        &self,
        assignments: &Assignments,
        limits: &Limits,
    ) -> Option<Result<Arc<TextBuilders>>> {
        let names = Vec::from_iter(self.exponent_variables.iter().map(String::as_str));
        let lower = |values: Vec<Value>| self.builders(&values, limits).1;
        let is_fixed = !self.has_varying_exponent(assignments);
        is_fixed.then(|| assignments.solve_for(&names, &[]).and_then(lower))
    }

    /// Returns the families of the text in `environment`. Fails if the text cannot be lowered.
    pub fn families(&self, environment: Environment) -> Outcome {
        let general = self.families_with(&self.exponent_variables, environment);
        let is_final = general.as_ref().is_ok_and(|made| match self.is_polynomial() {
            true => {
                failure(&general).is_none() && (made.is_one_class || made.builders.note.is_none())
            }
            false => !made.refuses_values,
        });
        if is_final {
            return general;
        }
        // An undecided period may hide a family, so it outranks a proof that another way has none.
        let rank = |outcome: &Outcome| match failure(outcome) {
            None => 3,
            Some(error) if error.kind() == ErrorKind::Undecided => 2,
            Some(_) => u8::from(outcome.is_ok()),
        };
        let mut special: Option<Outcome> = None;
        let mut bindings = self.larger_bindings(environment);
        if self.is_polynomial() && general.is_ok() && self.has_only_numbers(environment) {
            bindings.retain(|names| !environment.assignments.varies(names));
        }
        for names in bindings {
            if special.as_ref().is_none_or(|best| failure(best).is_some()) {
                let next = self.families_with(&names, environment);
                special = special.filter(|best| rank(best) >= rank(&next)).or(Some(next));
            }
        }
        match (special.filter(|special| is_better(special, &general)), general) {
            // The text itself was read, so only the shard that has its position is refused.
            (Some(Err(error)), Ok(general)) => {
                Ok(TextFamilies { families: vec![Err(error)], is_one_class: true, ..general })
            }
            (special, general) => special.unwrap_or(general),
        }
    }

    /// Whether every variable of the text has a number for its value.
    fn has_only_numbers(&self, environment: Environment) -> bool {
        let is_number = |value: &Value| value.polynomial.names().is_empty();
        let value_of = |name: &String| environment.values.iter().find(|value| value.name == name);
        self.variables.iter().all(|name| value_of(name).is_some_and(is_number))
    }

    /// Whether the text is lowered alike at every point of the ranges, as it is in `environment`.
    pub fn is_lowered_alike(&self, environment: Environment) -> bool {
        let mut bindings = self.larger_bindings(environment);
        bindings.push(self.exponent_variables.clone());
        bindings.iter().all(|names| !environment.assignments.varies(names))
    }

    /// Returns the lists of variables whose values are put into the text if its general families
    /// fail. There is one list with all set variables, unless that would leave a polynomial without
    /// a variable. Then each list leaves one out, and leaves out one with a range if it can.
    fn larger_bindings(&self, environment: Environment) -> Vec<Vec<String>> {
        let Environment { assignments, values, limits, .. } = environment;
        let value_of = |name: &String| values.iter().find(|value| value.name == name);
        let later = self.variables.iter().filter(|name| !self.exponent_variables.contains(name));
        // A polynomial's classes are found for large values of its variable. After n = 10 − m, those
        // would be the values at which n is negative.
        let is_usable = |value: &&Value| !self.is_polynomial() || !is_falling(value, limits);
        let set = Vec::from_iter(later.filter_map(value_of).filter(is_usable));
        let with_exponents = |names: Vec<&str>| [owned(names), self.exponent_variables.clone()];
        let names = Vec::from_iter(set.iter().map(|value| value.name));
        if !self.is_polynomial() || !self.has_only_numbers(environment) {
            let needed = assignments.needed_by(&owned(names));
            return Vec::from_iter((!needed.is_empty()).then(|| with_exponents(needed).concat()));
        }
        let has_range = set.iter().any(|value| value.role.varies);
        let kept = set.iter().filter(|value| set.len() > 1 && value.role.varies == has_range);
        let others =
            |kept: &&Value| names.iter().copied().filter(|name| *name != kept.name).collect();
        kept.map(|kept| with_exponents(others(kept)).concat()).collect()
    }

    /// Lowers the text with the values of the variables `names`, and puts the other values into its
    /// builders.
    fn families_with(&self, names: &[String], environment: Environment) -> Outcome {
        let (early, mut later): (Vec<_>, Vec<_>) = (environment.values.iter().cloned())
            .partition(|value| names.iter().any(|name| name == value.name));
        let (lowered_with, builders) = self.builders(&early, environment.limits);
        let builders = builders?;
        let is_confined = |value: &Value| {
            builders.builders.iter().any(|builder| builder.has_confined(value.name))
        };
        let is_one_class = later.iter().any(is_confined);
        let chosen = match is_one_class {
            true => {
                let (is_alone, limits) = (self.number.is_none(), environment.limits);
                vec![builder_for_values(
                    &builders.builders,
                    &mut later,
                    builders.rest,
                    is_alone,
                    limits,
                )]
            }
            false => builders.builders.iter().map(Ok).collect(),
        };
        let (mut families, mut refuses_values) = (Vec::new(), false);
        for builder in chosen {
            match builder.and_then(|builder| builder.families_with(&later, environment)) {
                Ok(classes) => families.extend(classes),
                Err(error) => {
                    refuses_values = true;
                    families.push(Err(error));
                }
            }
        }
        Ok(TextFamilies { builders, lowered_with, families, refuses_values, is_one_class })
    }

    /// Returns `values` as they are remembered, and the builders of the text with those values.
    fn builders(
        &self,
        values: &[Value],
        limits: &Limits,
    ) -> (LoweredWith, Result<Arc<TextBuilders>>) {
        /// The most lowerings that are remembered.
        const REMEMBERED: usize = 8;
        let key = Vec::from_iter(
            values.iter().map(|value| (value.name.into(), value.polynomial.clone())),
        );
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent()
            .iter()
            .find(|(earlier, _)| *earlier == key)
            .map(|(_, builders)| builders.clone());
        let builders = known.unwrap_or_else(|| self.lower(values, limits).map(Arc::new));
        let mut recent = recent();
        let place = recent.iter().position(|(earlier, _)| *earlier == key);
        let entry = place.map_or_else(|| (key.clone(), builders.clone()), |at| recent.remove(at));
        recent.insert(0, entry);
        recent.truncate(REMEMBERED);
        (key, builders)
    }

    /// Returns the builders of the text, with `values` in place of their variables.
    fn lower(&self, values: &[Value], limits: &Limits) -> Result<TextBuilders> {
        let lowering = Lowering::new(values, limits);
        let as_fraction = || lowering.fraction(&syntax::continued_fraction(&self.text, limits)?);
        let mut lowered: TextBuilders = match &self.tree {
            Tree::Quotients(None) => return Err(refusal_as_quotients(as_fraction(), limits)),
            Tree::Quotients(Some(entries)) => {
                let form = self.form.unwrap_or_default();
                FamilyBuilder::of_quotients(form, lowering.list(entries)?, as_fraction, limits)?
                    .into()
            }
            Tree::Fraction(tree) => {
                FamilyBuilder::of_fraction(self.form, lowering.fraction(tree)?, limits)?.into()
            }
            Tree::Polynomial(tree) => {
                let radicand = lowering.radicand(tree)?;
                let name = if values.is_empty() { self.title() } else { brief(&radicand.d) };
                TextBuilders::of_polynomial(self.form, radicand, &name, values, limits)?
            }
        };
        for builder in &mut lowered.builders {
            builder.provenance.text =
                (!matches!(self.tree, Tree::Quotients(_))).then(|| self.number.unwrap_or(1));
            builder.provenance.name.extend(self.number.map(|number| number.to_string()));
        }
        Ok(lowered)
    }
}

/// Whether the `special` families of a text, or their error, should replace the `general` ones.
fn is_better(special: &Outcome, general: &Outcome) -> bool {
    /// The least gain in the share of all points that is not an error of rounding.
    const GAIN: f64 = 1e-9;
    let density = |outcome: &Outcome| outcome.as_ref().map_or(0.0, |made| made.builders.density());
    match (failure(special), failure(general)) {
        (None, None) => density(special) > density(general) * (1.0 + GAIN),
        (None, Some(_)) => true,
        (Some(_), None) => false,
        // Both fail, and the better error is the one that says more of the point.
        (Some(_), Some(_)) if special.is_ok() && general.is_err() => true,
        (Some(of_special), Some(of_general)) => {
            matches!(of_general.kind(), ErrorKind::Malformed | ErrorKind::Undecided)
                && of_special.kind() != ErrorKind::Malformed
        }
    }
}

/// Returns whether `value` is a polynomial that falls for large values of its variables.
fn is_falling(value: &Value, limits: &Limits) -> bool {
    let expanded = value.polynomial.expanded(limits.terms as f64);
    expanded.is_ok_and(|expanded| expanded.without_constant().ends_negative())
}

fn owned(names: Vec<&str>) -> Vec<String> {
    names.into_iter().map(String::from).collect()
}
