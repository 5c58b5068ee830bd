//! The solver, which puts the values of some assignments into one another.

use super::assignments::{Assigned, Assignment, Assignments, Role};
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::error::{Culprit, Error, Result, brief};
use crate::lower::Lowering;
use num_bigint::BigInt;

/// The value of a variable, in which every other variable that is set has been replaced.
#[derive(Clone, Debug)]
pub(crate) struct Value<'a> {
    pub name: &'a str,
    pub polynomial: TypedPolynomial,
    /// How the assignment that gave the value stands to the others.
    pub role: Role,
}

impl<'a> Value<'a> {
    /// Returns a value that no assignment of the user's gave.
    pub fn new(name: &'a str, polynomial: TypedPolynomial) -> Self {
        Self { name, polynomial, role: Role::default() }
    }

    /// Returns `error` with the blame on this value's assignment.
    pub fn blame(&self, error: Error) -> Error {
        error.blame(Culprit::Assignment(self.role.index))
    }

    /// Whether the value is a number but not an integer, although its variable is not t0.
    pub fn is_fraction(&self) -> bool {
        self.name != "t0" && self.polynomial.is_fraction()
    }

    /// Returns the error for a value that [is a fraction](Self::is_fraction).
    pub fn fraction_refusal(&self) -> Error {
        let (name, value) = (self.name, brief(&self.polynomial));
        self.blame(Error::outside(format!("{name} = {value} is no integer; only t0 may be a half")))
    }

    /// Returns the error for a value that is a negative number.
    pub fn sign_refusal(&self) -> Error {
        let (name, value) = (self.name, brief(&self.polynomial));
        self.blame(Error::outside(format!("{name} = {value} is negative, which only t0 may be")))
    }
}

/// Fails if one of `values` depends on a range and is a fraction at this point. Every command
/// passes over such a point.
pub(crate) fn require_integers(values: &[Value]) -> Result<()> {
    let fraction = values.iter().find(|value| value.role.varies && value.is_fraction());
    fraction.map_or(Ok(()), |value| Err(value.fraction_refusal()))
}

impl Assignments {
    /// Returns the values of the variables at `point`, in the order of the assignments. A variable
    /// with a range that `point` lacks has no value, and stays in the values of the others.
    ///
    /// Fails if the values depend on one another in a circle, or one is malformed or passes the
    /// limits. Fails as [`require_integers`] does if a fraction is the cause.
    pub(crate) fn solve(&self, point: &[(String, BigInt)]) -> Result<Vec<Value<'_>>> {
        self.solve_for(&self.variables(), point)
    }

    /// Returns what [`solve`](Self::solve) does, for only the variables `names` and the variables
    /// that their values use.
    pub(crate) fn solve_for(
        &self,
        names: &[&str],
        point: &[(String, BigInt)],
    ) -> Result<Vec<Value<'_>>> {
        let mut solver =
            Solver { assignments: self, point, solved: Vec::new(), waiting: Vec::new() };
        for assignment in names.iter().filter_map(|name| self.get(name)) {
            solver.solve(assignment)?;
        }
        solver.solved.sort_by_key(|value| value.role.index);
        Ok(solver.solved)
    }
}

/// Assignments whose values are being put into one another.
struct Solver<'a, 'b> {
    assignments: &'a Assignments,
    point: &'b [(String, BigInt)],
    solved: Vec<Value<'a>>,
    /// The positions of the assignments that wait for the one that is being solved.
    waiting: Vec<usize>,
}

impl<'a> Solver<'a, '_> {
    /// Adds the value of `assignment` to the solved ones, after the values that it uses.
    fn solve(&mut self, assignment: &'a Assignment) -> Result<()> {
        let Assignment { name, uses, role: role @ Role { index, .. }, .. } = assignment;
        let limits = &self.assignments.limits;
        let blame = |error: Error| error.blame(Culprit::Assignment(*index));
        if self.solved.iter().any(|value| value.role.index == *index) {
            return Ok(());
        }
        if self.waiting.contains(index) {
            let message = format!("the value of {name} depends on itself through another variable");
            return Err(blame(Error::malformed(message)));
        }
        self.waiting.push(*index);
        limits.check_nesting(self.waiting.len()).map_err(blame)?;
        for used in uses.iter().filter_map(|used| self.assignments.get(used)) {
            self.solve(used)?;
        }
        self.waiting.pop();
        let polynomial = match &assignment.value {
            Assigned::One(value) => Lowering::new(&self.solved, limits)
                .polynomial(value)
                .or_else(|error| require_integers(&self.solved).and(Err(blame(error))))?,
            Assigned::Each(_) => match self.point.iter().find(|(ranged, _)| ranged == name) {
                Some((_, number)) => Formula::Int(number.clone()).into(),
                None => return Ok(()),
            },
        };
        limits.check_nesting(polynomial.numerator.nesting()).map_err(blame)?;
        self.solved.push(Value { name, polynomial, role: *role });
        Ok(())
    }
}
