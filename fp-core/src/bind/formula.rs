//! A formula for D at each point of some ranges, as in `(2^n+3)^2-8` with `n=1..20`.

use super::assignments::{Assignments, example_ranges};
use super::solve::{Value, require_integers};
use crate::algebra::{Form, Variables};
use crate::error::{Error, ErrorKind, Result};
use crate::lower::{Lowering, Radicand};
use crate::message::{Message, Setting};
use crate::syntax::{self, RadicandTree};
use num_bigint::{BigInt, BigUint};

/// A formula for D, with the assignments that it uses.
#[derive(Clone, Debug)]
pub struct FormulaWithValues {
    /// The formula.
    pub tree: RadicandTree,
    /// The assignments to the variables of the formula, and to the variables of their values.
    pub assignments: Assignments,
    /// Whether the formula shows √D or (1 + √D)/2. It is `None` if D is typed without a root.
    pub form: Option<Form>,
}

/// The value of a formula at one point.
#[derive(Clone, Debug)]
pub struct FormulaValue {
    /// The value of D, or `None` if D or one of the variables is no integer at this point.
    pub d: Option<BigInt>,
    /// The name and the value of each variable that the formula uses, itself or through another.
    pub variables: Vec<(String, BigInt)>,
    /// The name and the value of each variable that has a range.
    pub point: Vec<(String, BigInt)>,
    form: Option<Form>,
}

impl FormulaWithValues {
    /// Returns the formula `tree` with what it uses of `assignments`. The formula is evaluated at
    /// the ends of the ranges, so that one that is too large is refused before any work is done.
    ///
    /// # Errors
    ///
    /// Fails as [`value`](Self::value) does at one of those points.
    pub fn new(tree: RadicandTree, assignments: &Assignments) -> Result<Self> {
        let (text, set) = (tree.expr.span.as_str(), assignments.variables());
        if let Some(function) = syntax::called_function(text, &set, &assignments.limits) {
            return Err(function_refusal(&function));
        }
        assignments.require_exponents([&tree.expr])?;
        let (needed, mut used) = (assignments.needed_by(&tree.variables()), assignments.clone());
        used.list.retain(|assignment| needed.contains(&assignment.name.as_str()));
        let mut formula = Self { tree, assignments: used, form: None };
        let corners = formula.assignments.corners().into_iter().map(|index| formula.value(index));
        let corners = corners.collect::<Result<Vec<_>>>()?;
        // Every corner may be a point that is passed over, so a few more points are tried.
        let later = (1..crate::budgets::SAMPLED_POINTS).map(BigUint::from);
        let later = later.filter_map(|index| formula.value(index).ok());
        formula.form = match formula.tree.expr.roots().is_empty() {
            true => None,
            false => corners.into_iter().chain(later).find_map(|value| value.form),
        };
        Ok(formula)
    }

    /// Returns the value of the formula at the point with this `index`, counted from 0.
    ///
    /// # Errors
    ///
    /// Fails if the formula is malformed or has a variable that is not set. Fails if its value would
    /// pass the limit on digits, and does so before the value is computed.
    pub fn value(&self, index: BigUint) -> Result<FormulaValue> {
        let point = self.assignments.point(&[], index);
        let value = match self.value_at(&point) {
            Err(error) if error.kind() == ErrorKind::OutsideDomain => {
                FormulaValue { d: None, variables: Vec::new(), point: Vec::new(), form: None }
            }
            outcome => outcome.map_err(|error| error.at_point("", &point))?,
        };
        Ok(FormulaValue { point, ..value })
    }

    /// Returns the value at `point`, without a copy of the point. Fails with the kind
    /// [`OutsideDomain`](ErrorKind::OutsideDomain) just where a variable is no integer.
    fn value_at(&self, point: &[(String, BigInt)]) -> Result<FormulaValue> {
        let values = self.assignments.solve(point)?;
        require_integers(&values)?;
        let lowering = Lowering::new(&values, &self.assignments.limits);
        let Radicand { d, form } = lowering.radicand(&self.tree)?;
        let polynomials = values.iter().map(|value| &value.polynomial).chain([&d]);
        let unset = Variables::from_iter(polynomials.flat_map(|polynomial| polynomial.names()));
        if !unset.names.is_empty() {
            return Err(self.lacks_values(&unset.names));
        }
        let d = d.integer();
        if d.is_none() && point.is_empty() {
            return Err(Error::malformed("expected an integer, found a fraction"));
        }
        let integer =
            |Value { name, polynomial, .. }| Some((String::from(name), polynomial.integer()?));
        let variables = values.into_iter().filter_map(integer).collect();
        Ok(FormulaValue { d, variables, point: Vec::new(), form })
    }

    /// Returns the error for the variables `unset`, which shows how to set them.
    fn lacks_values(&self, unset: &[String]) -> Error {
        let cause =
            format!("expected an integer, but there is no value for {}; add ", unset.join(", "));
        let message = Message::from(cause) + example_ranges(unset) + ", for example";
        Error::malformed(match self.assignments.list.is_empty() {
            true => message + ", or for a formula's continued fraction use " + Setting::Recognise,
            false => message,
        })
    }
}

/// Returns the error for a formula that calls `function`, with another way to get what it gives.
fn function_refusal(function: &str) -> Error {
    let cause = Message::from(format!(
        "functions such as {function} are not read, only sums, products, quotients and powers; "
    ));
    let name = function.to_lowercase();
    let is_recurrence = ["f", "l", "fib", "fibonacci", "lucas", "lucasl"].contains(&name.as_str());
    Error::malformed(if name.contains("prime") || name == "p" {
        cause + "for prime D, give a range such as 2..100 with " + Setting::Prime
    } else if is_recurrence {
        cause
            + "the quotients repeat(1,m) give the families whose formulas have Fibonacci numbers, and \
               the values of any sequence can be given as a list or in a file"
    } else {
        cause + "give its values as a list or in a file"
    })
}
