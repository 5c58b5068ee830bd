//! Collecting the like terms of a formula, without multiplying out what is shorter as a product.
//!
//! The formula is turned into a polynomial in *atoms*, which are the parts of it that are left
//! unopened, and then written back.

use super::formula::Formula;
use super::rational::{Budgeted, BudgetedRing, RationalPolynomial};
use super::{Ring, Symbolic};
use crate::budgets;
use crate::decided::Decided;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use std::cell::RefCell;

impl Formula {
    /// Returns the same polynomial with its like terms collected, from the innermost brackets out.
    pub(crate) fn collected(&self) -> Formula {
        let inner = match self {
            Self::Int(_) | Self::Name(_) => return self.clone(),
            Self::Sum(terms) => Self::sum(terms.iter().map(Self::collected)),
            Self::Product(factors) => Self::product(factors.iter().map(Self::collected)),
            Self::Power(base, exponent) => Symbolic::default().power(&base.collected(), *exponent),
            Self::Half(whole) => whole.collected().half(),
        };
        if inner.is_plainly_collected() {
            return inner;
        }
        // First only numbers are multiplied into brackets, and then all is multiplied out.
        [Opening::NumbersOnly, Opening::Everything].into_iter().fold(inner, |best, opening| {
            let Ok(Collected { formula: candidate, has_merged_terms }) =
                Collector::new(opening).collect(&best)
            else {
                return best;
            };
            let is_better = match opening {
                Opening::NumbersOnly => has_merged_terms || candidate.size() <= best.size(),
                Opening::Everything => {
                    candidate.size() < best.size() && candidate.names().len() <= best.names().len()
                }
            };
            if is_better { candidate } else { best }
        })
    }

    /// Whether this formula has no brackets and no name twice, and so nothing to collect. Most
    /// formulas of the construction are like that.
    fn is_plainly_collected(&self) -> bool {
        let mut names = self.names();
        names.sort_unstable();
        self.nesting() == 0 && names.windows(2).all(|pair| pair[0] != pair[1])
    }
}

/// Which brackets a [`Collector`] opens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opening {
    /// Only a bracket that is multiplied by a number alone is opened, as in `2*(s + 1)`.
    NumbersOnly,
    /// Every bracket is multiplied out.
    Everything,
}

/// The result of one attempt to collect like terms.
struct Collected {
    formula: Formula,
    /// Whether there are fewer terms than before, because some were alike.
    has_merged_terms: bool,
}

/// Collects like terms by treating each name, and each bracket that it does not open, as a variable.
struct Collector {
    opening: Opening,
    /// The names and unopened brackets met so far. Each is the variable with its position here.
    atoms: RefCell<Vec<Formula>>,
}

impl Collector {
    fn new(opening: Opening) -> Self {
        Self { opening, atoms: RefCell::default() }
    }

    /// Returns the variable that stands for `formula`, which is a new one unless it was met before.
    fn atom(&self, formula: &Formula) -> RationalPolynomial {
        let mut atoms = self.atoms.borrow_mut();
        let known = atoms.iter().position(|atom| atom == formula);
        RationalPolynomial::variable(known.unwrap_or_else(|| {
            atoms.push(formula.clone());
            atoms.len() - 1
        }))
    }

    /// Returns the terms of `formula` as polynomials in the atoms, before any are merged.
    fn terms(&self, formula: &Formula, ring: &mut BudgetedRing) -> Vec<Budgeted> {
        match formula {
            Formula::Sum(terms) => terms.iter().flat_map(|term| self.terms(term, ring)).collect(),
            Formula::Half(whole) => {
                self.terms(whole, ring).iter().map(|term| ring.half(term)).collect()
            }
            Formula::Product(factors) if factors.len() == 2 && factors[0].as_int().is_some() => {
                let number = self.in_atoms(&factors[0], ring);
                self.terms(&factors[1], ring)
                    .iter()
                    .map(|term| Ring::mul(ring, term, &number))
                    .collect()
            }
            _ => vec![self.in_atoms(formula, ring)],
        }
    }

    /// Returns `formula`, which is one term or a factor of one, as a polynomial in the atoms.
    fn in_atoms(&self, formula: &Formula, ring: &mut BudgetedRing) -> Budgeted {
        match formula {
            _ if self.opening == Opening::Everything => {
                formula.evaluate(ring, &|_, name| Ok(self.atom(&Formula::name(name))))
            }
            Formula::Int(value) => ring.constant(value),
            Formula::Product(factors) => {
                factors.iter().try_fold(ring.small(1)?, |product, factor| {
                    let factor = self.in_atoms(factor, ring)?;
                    ring.mul(&product, &factor)
                })
            }
            Formula::Power(base, exponent) => ring.power(&Ok(self.atom(base)), *exponent),
            _ => Ok(self.atom(formula)),
        }
    }

    /// Collects the like terms of `formula`.
    fn collect(&self, formula: &Formula) -> Decided<Collected> {
        let mut ring = BudgetedRing::new(budgets::LIKE_TERMS);
        ring.spend(formula.size() as f64 * 10.0)?;
        let terms = self.terms(formula, &mut ring).into_iter().collect::<Decided<Vec<_>>>()?;
        let total = terms.iter().try_fold(ring.small(0)?, |total, term| ring.add(&total, term))?;
        let (denominator, atoms) = (total.denominator(), self.atoms.borrow());
        let has_merged_terms = total.terms().len() < terms.len();

        // Terms keep the order in which they were written, unless brackets have been multiplied out.
        let mut ordered: Vec<_> = total.terms().collect();
        if self.opening == Opening::NumbersOnly || terms.iter().all(|term| term.terms().len() <= 1)
        {
            let first_use = |wanted| {
                terms.iter().position(|term| term.terms().any(|(monomial, _)| monomial == wanted))
            };
            ordered.sort_by_key(|&(monomial, _)| first_use(monomial));
        }
        let sum_with_each_over = |denominator: &BigInt| {
            Formula::sum(ordered.iter().map(|&(monomial, coefficient)| {
                let term = [(monomial.clone(), coefficient.clone())];
                RationalPolynomial::new(term, denominator.clone())
                    .halved_formula(|index| atoms[index].clone())
            }))
        };

        // Halves share one fraction bar, as in (s + u)/2, if two terms have them or the only one does.
        let fractions =
            ordered.iter().filter(|(_, coefficient)| !coefficient.is_multiple_of(denominator));
        // The denominator is a power of 2, so with two bits it is 2.
        let has_one_bar = denominator.bits() == 2 && fractions.count() >= ordered.len().min(2);
        let formula = if has_one_bar {
            sum_with_each_over(&BigInt::one()).half()
        } else {
            sum_with_each_over(denominator)
        };
        Ok(Collected { formula, has_merged_terms })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn like_terms_merge_and_products_stay() {
        for (typed, collected) in [
            ("5(u+1)+1", "5*u + 6"),
            ("s+s", "2*s"),
            ("s*u*s - u*s^2 + 3", "3"),
            ("3(a+b+c)+a", "4*a + 3*b + 3*c"),
            ("(s+1)(s-1)+1", "s^2"),
            ("2(s+1)^5 + (s+1)^5", "3*(s + 1)^5"),
            ("(s+1)(u+2)+1", "(s + 1)*(u + 2) + 1"),
            ("5-s", "5 - s"),
            ("(a+b+c+d)^999 + 2(2(e+1))", "(a + b + c + d)^999 + 4*e + 4"),
        ] {
            assert_eq!(crate::lower::formulas(typed)[0].collected().to_string(), collected);
        }
    }
}
