//! Puts congruences between the variables in their simplest terms, and tests them at a point.

use crate::algebra::Symbolic;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::family::{Congruence, Places};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// A function from a variable's name to its value at a point. For the name `t0` it gives 2·t0.
pub(crate) type Values<'a> = &'a dyn Fn(&str) -> Option<BigInt>;

/// One term of the left side of a congruence.
struct Term {
    coefficient: i8,
    /// The product of variables that the coefficient multiplies.
    monomial: Formula,
}

impl Term {
    /// Splits `term` into its leading number, which is 1 if it has none, and its other factors.
    fn of(term: Formula) -> Self {
        match &term {
            Formula::Product(factors) if factors[0].as_int().is_some() => Self {
                coefficient: factors[0].as_int().and_then(BigInt::to_i8).unwrap_or(1),
                monomial: Formula::product(factors[1..].to_vec()),
            },
            _ => Self { coefficient: 1, monomial: term },
        }
    }
}

impl Congruence {
    /// Returns the equivalent congruence with the least modulus, or `None` if the congruence always holds.
    pub(crate) fn reduced(mut self) -> Option<Self> {
        while self.modulus > 1 && self.ignores_top_digit() {
            self.modulus /= 2;
            self.residues.retain(|&residue| residue < self.modulus);
        }
        (self.modulus > 1).then_some(self)
    }

    /// Whether the residues come in pairs that differ by half the modulus, so that half the modulus will do.
    fn ignores_top_digit(&self) -> bool {
        let top_digit = self.modulus / 2;
        self.residues.iter().all(|residue| self.residues.contains(&(residue ^ top_digit)))
    }

    /// Returns the equivalent congruence in which a first coefficient of 3 modulo 4 has become 1, the others
    /// are as small as can be, and a common factor 2 is divided out.
    ///
    /// If `has_halves`, the name `t0` stands for 2·t0 in `self`, and for t0 itself in the result.
    pub(crate) fn in_lowest_terms(self, has_halves: bool) -> Self {
        let Self { value, mut residues, mut modulus } = self;
        let mut terms: Vec<Term> =
            value.signed_terms().into_iter().map(|(_, term)| Term::of(term)).collect();
        if modulus == 4 {
            // Multiplying by 3 negates both sides. Each coefficient is then taken from −1 to 2.
            let multiplier = if terms[0].coefficient == 3 { 3 } else { 1 };
            for term in &mut terms {
                term.coefficient = (term.coefficient * multiplier + 1) % 4 - 1;
            }
            residues.iter_mut().for_each(|residue| *residue = *residue * multiplier as u8 % 4);
            residues.sort_unstable();
        }
        for term in &mut terms {
            if has_halves && term.monomial.names().contains(&"t0") {
                term.coefficient *= 2;
            }
        }
        if terms.iter().all(|term| term.coefficient % 2 == 0)
            && residues.iter().all(|residue| residue % 2 == 0)
        {
            terms.iter_mut().for_each(|term| term.coefficient /= 2);
            residues.iter_mut().for_each(|residue| *residue /= 2);
            modulus /= 2;
        }
        let value =
            Formula::sum(terms.into_iter().map(|term| term.monomial.scaled(term.coefficient)));
        Self { value, residues, modulus }
    }

    /// Whether the congruence holds at the point that `values` gives. It fails where its left side is not
    /// an integer.
    pub(crate) fn holds(&self, values: Values) -> bool {
        let variable = |_: &mut BudgetedRing, name: &str| {
            // The value of t0 comes doubled, so it is needed modulo 16 to know t0 modulo 8.
            let value = values(name).unwrap_or_default().mod_floor(&16.into());
            let denominator: u8 = if name == "t0" { 2 } else { 1 };
            Ok(RationalPolynomial::constant(value).scaled(&1.into(), &denominator.into()))
        };
        let value = self
            .value
            .evaluate(&mut BudgetedRing::new(f64::INFINITY), &variable)
            .expect("the budget has no end");
        let residue = value.constant_term().mod_floor(&self.modulus.into());
        value.denominator().is_one()
            && self.residues.iter().any(|&allowed| residue == allowed.into())
    }
}

/// Returns `formula` with 2·t0 in place of each t0.
pub(crate) fn with_t0_doubled(formula: &Formula) -> Formula {
    let doubled =
        |_: &mut Symbolic, name: &str| Formula::name(name).scaled(1 + u8::from(name == "t0"));
    formula.evaluate(&mut Symbolic::default(), &doubled)
}

impl Places {
    /// Whether the point that `values` gives may be one of these places. The answer is yes if the places
    /// are undescribed.
    pub(crate) fn may_have(&self, values: Values) -> bool {
        match self {
            Self::Where(alternatives) => alternatives
                .iter()
                .any(|congruences| congruences.iter().all(|congruence| congruence.holds(values))),
            Self::Everywhere | Self::Undescribed => true,
            Self::Nowhere => false,
        }
    }
}
