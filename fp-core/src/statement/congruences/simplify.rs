//! Congruences between the variables.

use crate::algebra::Symbolic;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::family::{Congruence, Places};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The value of each variable by its name, where that of t0 is doubled.
pub(crate) type Values<'a> = &'a dyn Fn(&str) -> Option<BigInt>;

impl Congruence {
    /// The same with the least modulus. `None` if it always holds.
    pub(crate) fn reduced(mut self) -> Option<Self> {
        while self.modulus > 1
            && self.residues.iter().all(|r| self.residues.contains(&(r ^ (self.modulus / 2))))
        {
            self.modulus /= 2;
            self.residues.retain(|&residue| residue < self.modulus);
        }
        (self.modulus > 1).then_some(self)
    }

    /// With a first coefficient of 1, the others as small as can be, and no factor in common. If
    /// `has_halves`, what it called t0 was 2·t0.
    pub(crate) fn in_lowest_terms(self, has_halves: bool) -> Self {
        let Self { value, mut residues, mut modulus } = self;
        let split = |(_, term): (bool, Formula)| match &term {
            Formula::Product(factors) if factors[0].as_int().is_some() => {
                let coefficient = factors[0].as_int().and_then(BigInt::to_i8).unwrap_or(1);
                (coefficient, Formula::product(factors[1..].to_vec()))
            }
            _ => (1, term),
        };
        let mut terms: Vec<(i8, Formula)> = value.signed_terms().into_iter().map(split).collect();
        if modulus == 4 {
            let sign = if terms[0].0 == 3 { 3 } else { 1 };
            terms.iter_mut().for_each(|term| term.0 = (term.0 * sign + 1) % 4 - 1);
            residues.iter_mut().for_each(|residue| *residue = *residue * sign as u8 % 4);
            residues.sort_unstable();
        }
        for term in terms.iter_mut().filter(|term| has_halves && term.1.names().contains(&"t0")) {
            term.0 *= 2;
        }
        if terms.iter().all(|term| term.0 % 2 == 0) && residues.iter().all(|own| own % 2 == 0) {
            terms.iter_mut().for_each(|term| term.0 /= 2);
            residues.iter_mut().for_each(|residue| *residue /= 2);
            modulus /= 2;
        }
        let value = Formula::sum(terms.into_iter().map(|(factor, term)| term.scaled(factor)));
        Self { value, residues, modulus }
    }

    pub(crate) fn holds(&self, values: Values) -> bool {
        let variable = |_: &mut BudgetedRing, name: &str| {
            let value = values(name).unwrap_or_default().mod_floor(&16.into());
            RationalPolynomial::constant(value)
                .scaled(&1.into(), &(1 + u8::from(name == "t0")).into())
        };
        let value = self.value.evaluate(&mut BudgetedRing::new(f64::INFINITY), &variable);
        let residue = value.constant_term().mod_floor(&self.modulus.into());
        value.denominator().is_one() && self.residues.iter().any(|&own| residue == own.into())
    }
}

/// `formula` with 2·t0 for what it called t0.
pub(crate) fn with_t0_doubled(formula: &Formula) -> Formula {
    let doubled =
        |_: &mut Symbolic, name: &str| Formula::name(name).scaled(1 + u8::from(name == "t0"));
    formula.evaluate(&mut Symbolic::default(), &doubled)
}

impl Places {
    /// Whether the point may be one of them.
    pub(crate) fn may_have(&self, values: Values) -> bool {
        match self {
            Self::Where(any) => any.iter().any(|all| all.iter().all(|own| own.holds(values))),
            other => *other != Self::Nowhere,
        }
    }
}
