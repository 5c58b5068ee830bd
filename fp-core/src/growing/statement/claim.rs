//! The checker's proofs that a number is natural, in the user's variables.

use super::Speller;
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::algebra::rational::BudgetedRing;
use crate::growing::check::{self, Natural};
use crate::growing::table::{PARAMETERS, Poly, Progression, T, X, Y};
use crate::statement::proof::subscripted;
use crate::syntax::Expr;
use num_traits::Signed;

/// A positive integer of a statement, with the proof that it is one.
#[derive(Clone)]
pub struct Term {
    /// The formula in the statement.
    pub expr: Expr,
    /// The same number as a polynomial in X₁, Y₁, T₁ and the parameters.
    pub polynomial: TypedPolynomial,
    /// The powers in `expr`.
    pub powers: Vec<PowerValue>,
    /// The proof that the number less 1 is natural.
    pub claim: Claim,
}

/// A power in a statement. Its exponent is `constant` plus multiples of j, i and n.
#[derive(Clone, PartialEq)]
pub struct PowerValue {
    /// The power, with its base and its exponent.
    pub power: Expr,
    /// The exponent at j = i = n = 0.
    pub constant: u32,
    /// The multiples of j, i and n in the exponent.
    pub slopes: [u32; 3],
    /// The exponents of X₁, Y₁ and T₁ in the power.
    pub degrees: [u32; 3],
}

/// The proof that a polynomial in X₁, Y₁, T₁ and the parameters is a natural number.
#[derive(Clone)]
pub struct Claim {
    /// The polynomial.
    pub value: TypedPolynomial,
    /// Whether each power A^e is written as A^start·(1 + (A^step − 1)·x), and not as
    /// A^start·(1 + x).
    pub uses_congruences: bool,
    /// Whether the polynomial has integer coefficients and grows with every variable, so that only
    /// its least value needs a look.
    pub is_plain: bool,
    /// Cases that cover all values of the variables.
    pub cases: Vec<Case>,
}

/// A polynomial on one part of the domain.
#[derive(Clone)]
pub struct Case {
    /// The values of each variable that matters.
    pub places: Vec<Place>,
    /// The polynomial in the natural numbers of the `places`. It has no negative coefficient.
    pub sum: Formula,
}

/// A number that ranges over the integers from some value on.
#[derive(Clone, PartialEq)]
pub enum Axis {
    /// The number j of a block, which is the exponent of X₁.
    Block,
    /// The number i of blocks after block j, which is the exponent of Y₁.
    Later,
    /// The number n of steps from the least k, which is the exponent of T₁.
    Step,
    /// The parameter with this name.
    Parameter(String),
}

/// The values of one variable in a case.
#[derive(Clone, PartialEq)]
pub struct Place {
    /// The variable.
    pub axis: Axis,
    /// The values of the variable.
    pub values: Progression,
    /// A formula of the statement and its values, which say the same.
    pub condition: (Expr, Progression),
    /// The power or the parameter, as the statement writes it.
    pub subject: Expr,
    /// The name of the natural number in which the `subject` is written.
    pub natural: String,
    /// The `subject` in terms of that natural number.
    pub image: Formula,
}

fn natural_name(position: usize) -> String {
    subscripted("x", position + 1)
}

impl Speller {
    /// Returns `term` within a run that has n + `extra` blocks. The table has this `base`.
    pub(in crate::growing) fn term(&self, term: &check::Term, base: &Poly, extra: u32) -> Term {
        Term {
            expr: self.expr(&term.value, extra),
            polynomial: self.formula(&term.value),
            powers: self.powers(&term.value, extra),
            claim: self.claim(&term.proof, base, extra),
        }
    }

    /// Returns `proof` within a run that has n + `extra` blocks. The table has this `base`.
    pub(super) fn claim(&self, proof: &Natural, base: &Poly, extra: u32) -> Claim {
        let place = |(position, values): &(usize, Progression)| {
            let (k, j) = (Expr::name(&self.names.exponent), Expr::name(&self.index));
            let Progression { start, step } = values;
            let (axis, condition) = match *position {
                X => (Axis::Block, (j, values.clone())),
                Y => (Axis::Later, (self.linear(1, i64::from(extra) - 1, -1), values.clone())),
                T => {
                    let (start, step) = (start * self.modulus + self.from, step * self.modulus);
                    (Axis::Step, (k, Progression { start, step }))
                }
                _ => {
                    let name = self.name(*position);
                    (Axis::Parameter(name.clone()), (Expr::name(&name), values.clone()))
                }
            };
            let image = proof.image(*position, values, base, &mut BudgetedRing::new(f64::INFINITY));
            let name = |at: usize| if at == *position { natural_name(at) } else { self.name(at) };
            Place {
                axis,
                values: values.clone(),
                condition,
                subject: self.expr(&Poly::variable(*position), extra),
                natural: natural_name(*position),
                image: image.expect("the budget has no end").formula(|at| Formula::name(name(at))),
            }
        };
        let cases = proof.cases.iter().map(|case| Case {
            places: case.values.iter().map(place).collect(),
            sum: case.sum.formula(|position| Formula::name(natural_name(position))),
        });
        let is_rising = proof.value.without_constant().terms().all(|(_, it)| it.is_positive());
        let is_whole = |case: &check::Case| {
            case.values.iter().all(|(at, values)| *at >= PARAMETERS || values.start == 0.into())
        };
        Claim {
            value: self.formula(&proof.value),
            uses_congruences: proof.uses_congruences(),
            is_plain: is_rising && !proof.uses_congruences() && proof.cases.iter().all(is_whole),
            cases: cases.collect(),
        }
    }
}
