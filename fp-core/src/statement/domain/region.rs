//! Sets of points with coordinates from 0 up, at which some polynomials are positive.
//!
//! A polynomial in one variable narrows that variable's range exactly. About the others only what
//! can be proved is claimed. The proof moves the least corner to the origin, treats each monomial as
//! an unknown from 0 up, and eliminates those as Fourier and Motzkin do. Where that finds no
//! contradiction, a variable with few values is given each in turn.

use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::family::Point;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Region {
    dimension: usize,
    /// A variable that is not here takes every value.
    ranges: BTreeMap<usize, Intervals>,
    /// The polynomials that no range stands for. Their coefficients are integers.
    pub positive: Vec<RationalPolynomial>,
    is_contradictory: bool,
}

impl Region {
    pub fn everything(dimension: usize) -> Self {
        Self { dimension, ranges: BTreeMap::new(), positive: Vec::new(), is_contradictory: false }
    }

    /// The least polynomial that is at least 0 at the same integer points as `row`.
    pub fn lowest_terms(row: &RationalPolynomial) -> RationalPolynomial {
        let varying = row.without_constant();
        let common = varying.content().max(BigInt::one());
        varying.scaled(&BigInt::one(), &common).plus(row.constant_term().div_floor(&common))
    }

    pub fn range(&self, variable: usize) -> Intervals {
        self.ranges.get(&variable).cloned().unwrap_or(Intervals::starting_at(BigInt::ZERO))
    }

    pub fn least(&self, variable: usize) -> BigInt {
        self.range(variable).least().cloned().unwrap_or_default()
    }

    pub fn narrow(&mut self, variable: usize, to: &Intervals) {
        let range = self.range(variable).intersection(to);
        self.is_contradictory |= range.0.is_empty();
        self.ranges.insert(variable, range);
    }

    /// Keeps the points where `polynomial` is above 0.
    pub fn require(&mut self, polynomial: &RationalPolynomial) {
        let variables = Vec::from_iter(polynomial.variables());
        let exact = || {
            Intervals::where_positive(
                &polynomial.coefficients(),
                &mut BudgetedRing::new(budgets::POSITIVE_INTERVALS),
            )
        };
        match (variables.len() == 1).then(exact).flatten() {
            Some(range) => self.narrow(variables[0], &range),
            None if variables.is_empty() => {
                self.is_contradictory |= !polynomial.constant_term().is_positive();
            }
            None => {
                let polynomial = Self::lowest_terms(&polynomial.numerator().plus(-1)).plus(1);
                if !self.positive.contains(&polynomial) {
                    self.positive.push(polynomial);
                }
            }
        }
    }

    pub fn with(&self, positive: &RationalPolynomial) -> Self {
        let mut part = self.clone();
        part.require(positive);
        part
    }

    /// Keeps the points where `polynomial` is 0.
    pub fn require_zero(&mut self, polynomial: &RationalPolynomial) {
        let polynomial = polynomial.numerator();
        self.require(&polynomial.plus(1));
        self.require(&(-&polynomial).plus(1));
    }

    /// Whether `polynomial` is provably above 0 throughout.
    pub fn implies(&self, polynomial: &RationalPolynomial) -> bool {
        self.with(&(-&polynomial.numerator()).plus(1)).is_empty()
    }

    /// Whether it provably has no point.
    pub fn is_empty(&self) -> bool {
        self.points().is_some_and(|points| points.is_empty())
    }

    /// Every point, if there are provably few.
    pub fn points(&self) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        self.clone().tightened().enumerate(&mut budgets::REGION_CASES.clone(), &mut points)?;
        points.sort();
        Some(points)
    }

    fn enumerate(self, cases: &mut u64, points: &mut Vec<Point>) -> Option<()> {
        if self.is_contradictory || self.has_contradiction() {
            return Some(());
        }
        let is_tied = |variable| self.positive.iter().any(|own| own.variables().contains(variable));
        let choices = self.ranges.iter().filter_map(|(variable, range)| {
            let count = range.count().filter(|&count| count > 1 || is_tied(variable))?;
            Some((!is_tied(variable), count, *variable))
        });
        let Some((_, count, variable)) = choices.min() else {
            let is_one = |variable| self.range(variable).count() == Some(1);
            let is_decided = self.positive.is_empty() && (0..self.dimension).all(is_one);
            let point = || (0..self.dimension).map(|variable| self.least(variable)).collect();
            return is_decided.then(|| points.push(point()));
        };
        *cases = cases.checked_sub(count)?;
        for value in self.range(variable).values(count as usize) {
            let mut case = Self { positive: Vec::new(), ..self.clone() };
            case.narrow(variable, &Intervals::only(value.clone()));
            for polynomial in &self.positive {
                case.require(&fixed(polynomial, variable, &value)?);
            }
            case.tightened().enumerate(cases, points)?;
        }
        Some(())
    }

    /// The same points, with the ranges narrowed by what each polynomial says of one variable.
    pub fn tightened(mut self) -> Self {
        let never_positive =
            |own: &RationalPolynomial| own.terms().all(|term| !term.1.is_positive());
        for polynomial in self.positive.clone().iter().take(budgets::NARROWING_INEQUALITIES) {
            for variable in polynomial.variables() {
                let Some(moved) = self.moved(polynomial) else { break };
                if never_positive(&moved.keeping(|monomial, _| monomial.exponent(variable) == 0)) {
                    self.narrow(variable, &Intervals::starting_at(self.least(variable) + 1));
                } else if never_positive(&moved.without_constant()) {
                    // It falls with every variable, so the others are best at their least.
                    let alone = |other| match other == variable {
                        true => RationalPolynomial::variable(other),
                        false => RationalPolynomial::constant(self.least(other)),
                    };
                    let edge =
                        BudgetedRing::new(budgets::REGION_SUBSTITUTION).compose(polynomial, alone);
                    edge.inspect(|edge| self.require(edge));
                }
            }
        }
        self
    }

    /// `polynomial` in variables that are 0 at the least corner.
    fn moved(&self, polynomial: &RationalPolynomial) -> Option<RationalPolynomial> {
        if polynomial.variables().into_iter().all(|variable| self.least(variable).is_zero()) {
            return Some(polynomial.clone());
        }
        let moved = |variable| RationalPolynomial::variable(variable).plus(self.least(variable));
        BudgetedRing::new(budgets::REGION_SUBSTITUTION).compose(polynomial, moved)
    }

    fn has_contradiction(&self) -> bool {
        if self.positive.is_empty() {
            return false;
        }
        // Each row is at least 0.
        let moved = self.positive.iter().filter_map(|own| Some(self.moved(own)?.plus(-1)));
        let tops = self.ranges.iter().filter_map(|(&variable, range)| {
            Some(
                (-&RationalPolynomial::variable(variable)).plus(range.greatest()? - range.least()?),
            )
        });
        let mut rows: Vec<RationalPolynomial> =
            moved.chain(tops).map(|row| Self::lowest_terms(&row)).collect();
        for _ in 0..budgets::ELIMINATION_STEPS {
            let is_false = |row: &RationalPolynomial| {
                row.constant_term().is_negative() && row.terms().all(|term| term.1.is_negative())
            };
            if rows.iter().any(is_false) {
                return true;
            }
            let rising = rows.iter().flat_map(|row| row.terms());
            let mut rising = rising.filter(|term| term.0.degree > 0 && term.1.is_positive());
            let first = rising
                .next()
                .filter(|_| rows.len() <= budgets::ELIMINATION_ROWS)
                .map(|term| term.0.clone());
            let Some(unknown) = &first else { return false };
            drop(rising);
            let weight = |row: &RationalPolynomial| {
                row.terms()
                    .find(|term| term.0 == unknown)
                    .map_or(BigInt::ZERO, |term| term.1.clone())
            };
            let (up, rest): (Vec<_>, Vec<_>) =
                rows.iter().partition(|row| weight(row).is_positive());
            let one = BigInt::one();
            let combined = |(up, down): (&RationalPolynomial, &RationalPolynomial)| {
                Self::lowest_terms(
                    &(&up.scaled(&-weight(down), &one) + &down.scaled(&weight(up), &one)),
                )
            };
            let down = rest.iter().filter(|row| weight(row).is_negative());
            let pairs = down.flat_map(|&down| up.iter().map(move |&up| (up, down)));
            rows = rest.iter().map(|&row| row.clone()).chain(pairs.map(combined)).collect();
        }
        false
    }
}

fn fixed(
    polynomial: &RationalPolynomial,
    variable: usize,
    value: &BigInt,
) -> Option<RationalPolynomial> {
    let image = |other| match other == variable {
        true => RationalPolynomial::constant(value.clone()),
        false => RationalPolynomial::variable(other),
    };
    BudgetedRing::new(budgets::REGION_SUBSTITUTION).compose(polynomial, image)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;
    use crate::algebra::rational::tests::parse;

    fn region(positive: &[&str]) -> Region {
        positive.iter().fold(Region::everything(2), |region, own| region.with(&parse(own)))
    }

    #[test]
    fn contradictions_are_found() {
        for positive in [
            &["s-u", "u-s"][..],
            &["2s-2u", "2u-2s+2"],
            &["s*u", "1-s"],
            &["s-u-100", "u-50", "152-s"],
            &["s*u-6", "5-s-u"],
        ] {
            assert!(region(positive).is_empty(), "{positive:?}");
        }
        assert!(region(&["s", "u"]).implies(&parse("u + s*(2s*u + 1)")));
        assert!(!region(&["s"]).implies(&parse("s*u")));
    }

    #[test]
    fn a_list_of_points_is_complete() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut decided = 0;
        for _ in 0..400 {
            let mut coefficient = |most: i32| random.i32(-most..=most);
            let texts = [0; 3].map(|_| {
                let [a, b, c, d] = [3, 3, 1, 9].map(&mut coefficient);
                format!("({a})s + ({b})u + ({c})s*u + ({d})")
            });
            let texts = texts.each_ref().map(String::as_str);
            let Some(points) = region(&texts).points() else { continue };
            let polynomials = texts.map(parse);
            let is_inside = |point: &Point| {
                let value = |own: &RationalPolynomial| {
                    own.numerator_in(&mut Integers, |i| point[i].clone())
                };
                polynomials.iter().all(|own| value(own).is_positive())
            };
            let grid = (0..900).map(|at| vec![BigInt::from(at / 30), BigInt::from(at % 30)]);
            assert!(points.iter().all(is_inside), "{texts:?}");
            assert!(grid.filter(is_inside).all(|point| points.contains(&point)), "{texts:?}");
            decided += 1;
        }
        assert!(decided > 150, "{decided}");
    }
}
