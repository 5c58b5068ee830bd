//! Like terms collected, without multiplying out what is shorter as a product.

use super::formula::Formula;
use super::rational::{BudgetedRing, RationalPolynomial};
use super::{Ring, Symbolic};
use crate::budgets;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use std::cell::RefCell;

impl Formula {
    /// The same polynomial with its like terms collected, from the innermost brackets out.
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
        [false, true].into_iter().fold(inner, |best, opens_all| {
            let Some((candidate, merges)) = Collector::new(opens_all).run(&best) else {
                return best;
            };
            let is_better = match opens_all {
                false => merges || candidate.size() <= best.size(),
                true => {
                    candidate.size() < best.size() && candidate.names().len() <= best.names().len()
                }
            };
            if is_better { candidate } else { best }
        })
    }

    /// Whether it has no brackets and no name twice, as most formulas of the construction.
    fn is_plainly_collected(&self) -> bool {
        let mut names = self.names();
        names.sort_unstable();
        self.nesting() == 0 && names.windows(2).all(|pair| pair[0] != pair[1])
    }
}

/// Treats each name as a variable, and unless it `opens_all` also each product of brackets.
struct Collector {
    opens_all: bool,
    atoms: RefCell<Vec<Formula>>,
}

impl Collector {
    fn new(opens_all: bool) -> Self {
        Self { opens_all, atoms: RefCell::default() }
    }

    fn atom(&self, formula: &Formula) -> RationalPolynomial {
        let mut atoms = self.atoms.borrow_mut();
        let known = atoms.iter().position(|atom| atom == formula);
        RationalPolynomial::variable(known.unwrap_or_else(|| {
            atoms.push(formula.clone());
            atoms.len() - 1
        }))
    }

    /// The terms before any are merged.
    fn terms(&self, formula: &Formula, ring: &mut BudgetedRing) -> Vec<RationalPolynomial> {
        match formula {
            Formula::Sum(terms) => terms.iter().flat_map(|term| self.terms(term, ring)).collect(),
            Formula::Half(whole) => {
                self.terms(whole, ring).iter().map(|term| ring.half(term)).collect()
            }
            Formula::Product(factors) if factors.len() == 2 && factors[0].as_int().is_some() => {
                let factor = self.factor(&factors[0], ring);
                self.terms(&factors[1], ring).iter().map(|term| ring.mul(term, &factor)).collect()
            }
            _ => vec![self.factor(formula, ring)],
        }
    }

    fn factor(&self, formula: &Formula, ring: &mut BudgetedRing) -> RationalPolynomial {
        match formula {
            _ if self.opens_all => {
                formula.evaluate(ring, &|_, name| self.atom(&Formula::name(name)))
            }
            Formula::Int(value) => ring.constant(value),
            Formula::Product(factors) => factors.iter().fold(ring.small(1), |product, factor| {
                let factor = self.factor(factor, ring);
                ring.mul(&product, &factor)
            }),
            Formula::Power(base, exponent) => ring.power(&self.atom(base), *exponent),
            _ => self.atom(formula),
        }
    }

    /// The collected formula, and whether any two terms were alike.
    fn run(&self, formula: &Formula) -> Option<(Formula, bool)> {
        let mut ring = BudgetedRing::new(budgets::LIKE_TERMS);
        ring.spend(formula.size() as f64 * 10.0).then_some(())?;
        let terms = self.terms(formula, &mut ring);
        let total = terms.iter().fold(ring.small(0), |total, term| ring.add(&total, term));
        let (denominator, atoms) = (ring.checked(total.denominator())?, self.atoms.borrow());
        let written = |part: RationalPolynomial| part.halved_formula(|index| atoms[index].clone());
        let merges = total.terms().len() < terms.len();
        // Terms keep the order in which they were written, unless brackets have been opened.
        let mut order: Vec<_> = total.terms().collect();
        if !self.opens_all || terms.iter().all(|term| term.terms().len() <= 1) {
            let first_use =
                |monomial| terms.iter().position(|t| t.terms().any(|t| t.0 == monomial));
            order.sort_by_key(|term| first_use(term.0));
        }
        let over = |denominator: &BigInt| {
            Formula::sum(order.iter().map(|&(monomial, value)| {
                written(RationalPolynomial::new(
                    [(monomial.clone(), value.clone())],
                    denominator.clone(),
                ))
            }))
        };
        let halves = order.iter().filter(|term| !term.1.is_multiple_of(denominator));
        let has_one_bar = denominator.bits() == 2 && halves.count() >= order.len().min(2);
        Some((if has_one_bar { over(&BigInt::one()).half() } else { over(denominator) }, merges))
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
            assert_eq!(crate::syntax::formulas(typed)[0].collected().to_string(), collected);
        }
    }
}
