//! The polynomials of a table as formulas in the user's variables, such as 2^(k − 1 − j) for Y.

use super::{PowerValue, root_of};
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::growing::base::without_powers;
use crate::growing::exponential::Names;
use crate::growing::table::{PARAMETERS, Poly};
use crate::growing::unit::Surd;
use crate::statement::proof::subscripted;
use crate::syntax::Expr;
use num_integer::Integer;
use std::collections::BTreeMap;

/// Spells the formulas of one family, whose exponent is k = `from` + `modulus`·n.
#[derive(Clone)]
pub struct Speller {
    pub names: Names,
    /// The name of the number j of a block.
    pub index: String,
    pub from: u32,
    pub modulus: u32,
    /// The base that formulas show.
    pub base: Poly,
    /// The exponent to which that base gives the table's own.
    pub steps: u32,
}

/// The terms of a polynomial that have the same powers of X, Y and T.
struct Group {
    /// The exponents of X, Y and T.
    degrees: [u32; 3],
    /// The number of factors of the shown base that go into the exponent.
    absorbed: u32,
    /// The rest of the coefficient, which has only parameters.
    coefficient: Poly,
}

impl Speller {
    /// Returns the speller for a family that has no powers.
    pub fn without_powers(names: &Names) -> Self {
        let (index, base) = (names.unused("jlr"), Poly::constant(1));
        Self { names: names.clone(), index, from: 0, modulus: 1, base, steps: 1 }
    }

    /// Returns `slope`·n + `constant` + `step`·j, in terms of k and j. Where the first two parts
    /// are a natural number, so is every intermediate value of the formula.
    pub fn linear(&self, slope: i64, constant: i64, step: i64) -> Expr {
        let modulus = i64::from(self.modulus);
        let common = slope.gcd(&modulus);
        let (slope, denominator) = (slope / common, modulus / common);
        let offset = constant * denominator - slope * i64::from(self.from);
        let multiple = |factor: i64, name: &str| {
            Expr::product([Expr::number(factor.abs()), Expr::name(name)]).negated_if(factor < 0)
        };
        let (in_k, in_j) = (multiple(slope, &self.names.exponent), multiple(step, &self.index));
        let over = |numerator: Expr| numerator.over(Expr::number(denominator));
        match () {
            () if slope == 0 && step > 0 => Expr::sum([in_j, Expr::number(constant)]),
            () if offset % denominator == 0 => {
                Expr::sum([over(in_k), Expr::number(offset / denominator), in_j])
            }
            () => Expr::sum([over(Expr::sum([in_k, Expr::number(offset)])), in_j]),
        }
    }

    /// Returns the norm, if the period has `growth`·n + `first` terms and all of them give the same
    /// norm. Also returns a short formula with the parity of the period less 1.
    pub fn norm(&self, growth: i64, first: i64) -> (Option<i8>, Expr) {
        if growth % 2 == 0 {
            return (Some(if first % 2 == 0 { 1 } else { -1 }), Expr::number((first + 1) % 2));
        }
        // The constant is the least that has the right parity and leaves no minus in the formula.
        let least = i64::from(self.from.div_ceil(self.modulus));
        (None, self.linear(1, least + (least + first + 1) % 2, 0))
    }

    /// Returns the norm as a formula, if the period has `growth`·n + `first` terms.
    pub fn sign(&self, growth: i64, first: i64) -> Expr {
        let (norm, _) = self.norm(growth, first);
        norm.map_or_else(|| Expr::number(-1).to_the(self.norm(growth, first + 1).1), Expr::number)
    }

    /// Returns the name of the variable at `position`. X, Y and T get names that no user can type.
    pub fn name(&self, position: usize) -> String {
        match position.checked_sub(PARAMETERS) {
            Some(parameter) => self.names.parameters[parameter].clone(),
            None => subscripted(["X", "Y", "T"][position], 1),
        }
    }

    /// Returns `polynomial` with the [names](Self::name) of X, Y and T.
    pub fn formula(&self, polynomial: &Poly) -> TypedPolynomial {
        let numerator = polynomial.formula(|position| Formula::name(self.name(position)));
        TypedPolynomial::new(numerator, polynomial.denominator().clone())
    }

    /// Returns the groups of the numerator of `polynomial`, from the highest powers down.
    fn groups(&self, polynomial: &Poly) -> Vec<Group> {
        let mut terms: BTreeMap<(u32, [u32; 3]), Vec<_>> = BTreeMap::new();
        for (monomial, coefficient) in polynomial.terms() {
            let degrees = [0, 1, 2].map(|position| monomial.exponent(position) as u32);
            let rest = Monomial::new(monomial.powers().filter(|(at, _)| *at >= PARAMETERS));
            terms
                .entry((degrees.iter().sum(), degrees))
                .or_default()
                .push((rest, coefficient.clone()));
        }
        let group = |((degree, degrees), terms)| {
            let whole = Poly::new(terms, 1.into());
            let ring = &mut BudgetedRing::new(f64::INFINITY);
            let reduced = (degree > 0).then(|| without_powers(&whole, &self.base, ring).ok());
            let (absorbed, coefficient) = reduced.flatten().unwrap_or((0, whole));
            Group { degrees, absorbed, coefficient }
        };
        terms.into_iter().rev().map(group).collect()
    }

    /// Returns the power in a `group`, within a run that has n + `extra` blocks.
    fn power(&self, Group { degrees, absorbed, .. }: &Group, extra: u32) -> Expr {
        let [x, y, t] = degrees.map(|degree| i64::from(degree * self.steps));
        let constant = y * (i64::from(extra) - 1) + i64::from(*absorbed);
        Expr::from(&self.formula(&self.base)).to_the(self.linear(y + t, constant, x - y))
    }

    /// Returns `polynomial` in the user's variables, within a run that has n + `extra` blocks.
    pub fn expr(&self, polynomial: &Poly, extra: u32) -> Expr {
        let term = |group: Group| {
            let is_negative = group.coefficient.ends_negative() && group.degrees != [0; 3];
            let coefficient =
                if is_negative { -&group.coefficient } else { group.coefficient.clone() };
            let factors = [Expr::from(&self.formula(&coefficient)), self.power(&group, extra)];
            Expr::product(factors).negated_if(is_negative)
        };
        let numerator = Expr::sum(self.groups(polynomial).into_iter().map(term));
        numerator.over(Expr::number(polynomial.denominator().clone()))
    }

    /// Returns the value of each power that [`expr`](Self::expr) writes for the same arguments.
    pub fn powers(&self, polynomial: &Poly, extra: u32) -> Vec<PowerValue> {
        let value = |group: Group| PowerValue {
            power: self.power(&group, extra),
            constant: group.absorbed,
            slopes: group.degrees.map(|degree| degree * self.steps),
            degrees: group.degrees,
        };
        self.groups(polynomial).into_iter().filter(|it| it.degrees != [0; 3]).map(value).collect()
    }

    /// Returns the name that D has under a root.
    pub fn radicand(&self) -> String {
        self.names.unused("DdN")
    }

    /// Returns `surd` in the user's variables.
    pub fn surd(&self, surd: &Surd) -> Expr {
        let is_negative = surd[1].ends_negative();
        let multiple = if is_negative { -&surd[1] } else { surd[1].clone() };
        let root = Expr::product([self.expr(&multiple, 0), root_of(&self.radicand())]);
        Expr::sum([self.expr(&surd[0], 0), root.negated_if(is_negative)])
            .over(self.expr(&surd[2], 0))
    }
}
