//! Regions: sets of integer points with coordinates from 0 up, at which some polynomials are positive.
//!
//! A polynomial in one variable narrows that variable's range exactly. About the others only what
//! can be proved is claimed. The proof moves the least corner to the origin, treats each monomial as
//! an unknown from 0 up, and eliminates those as Fourier and Motzkin do. Where that finds no
//! contradiction, a variable with few values is given each in turn.

use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::budgets;
use crate::decided::Decided;
use crate::family::Point;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// The integer points, with coordinates from 0 up, at which some polynomials are all positive.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// The number of variables.
    dimension: usize,
    /// The values that each variable may take. A variable with no entry takes every value from 0 up.
    ranges: BTreeMap<usize, Intervals>,
    /// The polynomials that must be positive and that no range stands for. Their coefficients are integers.
    pub positive: Vec<RationalPolynomial>,
    /// Whether a range has become empty, or a constant that is not positive has been required to be.
    is_contradictory: bool,
}

/// A variable with finitely many values, which can be given each in turn. The least in the derived order is
/// the best to split by.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Split {
    /// Whether the variable is in none of the region's polynomials, so that fixing it simplifies nothing.
    is_independent: bool,
    /// The number of values that the variable takes.
    count: u64,
    variable: usize,
}

impl Region {
    /// Returns the region of all points in `dimension` variables.
    pub fn everything(dimension: usize) -> Self {
        Self { dimension, ranges: BTreeMap::new(), positive: Vec::new(), is_contradictory: false }
    }

    /// Returns the inequality `row` ≥ 0 in lowest terms: the variable terms are divided by their common
    /// factor, and the constant is rounded down. It holds at the same integer points.
    pub fn lowest_terms(row: &RationalPolynomial) -> RationalPolynomial {
        let varying = row.without_constant();
        let common = varying.content().max(BigInt::one());
        varying.scaled(&BigInt::one(), &common).plus(row.constant_term().div_floor(&common))
    }

    /// Returns the values that `variable` may take, as far as the ranges alone tell.
    pub fn range(&self, variable: usize) -> Intervals {
        self.ranges.get(&variable).cloned().unwrap_or(Intervals::starting_at(BigInt::ZERO))
    }

    /// Returns the least value in the range of `variable`, or 0 if that range is empty.
    pub fn least(&self, variable: usize) -> BigInt {
        self.range(variable).least().cloned().unwrap_or_default()
    }

    /// Keeps the points where `variable` has one of the `allowed` values.
    pub fn narrow(&mut self, variable: usize, allowed: &Intervals) {
        let range = self.range(variable).intersection(allowed);
        self.is_contradictory |= range.least().is_none();
        self.ranges.insert(variable, range);
    }

    /// Keeps the points where `polynomial` is above 0.
    pub fn require(&mut self, polynomial: &RationalPolynomial) {
        let variables = Vec::from_iter(polynomial.variables());
        let exact_range = || {
            Intervals::where_positive(
                &polynomial.coefficients(),
                &mut BudgetedRing::new(budgets::POSITIVE_INTERVALS),
            )
        };
        match (variables.len() == 1).then(exact_range).and_then(Result::ok) {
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

    /// Returns the part of the region where the polynomial `positive` is above 0.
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

    /// Whether `polynomial` is provably above 0 throughout the region.
    pub fn implies(&self, polynomial: &RationalPolynomial) -> bool {
        self.with(&(-&polynomial.numerator()).plus(1)).is_empty()
    }

    /// Whether the region provably has no point.
    pub fn is_empty(&self) -> bool {
        self.points().is_some_and(|points| points.is_empty())
    }

    /// Returns every point of the region in ascending order, or `None` unless there are provably few.
    pub fn points(&self) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        let mut cases_left = budgets::REGION_CASES;
        self.clone().tightened().enumerate(&mut cases_left, &mut points)?;
        points.sort();
        Some(points)
    }

    /// Adds every point of the region to `points`, by giving one variable after another each of its values.
    /// Returns `None` if that takes more than `cases_left` cases, or does not settle every variable.
    fn enumerate(self, cases_left: &mut u64, points: &mut Vec<Point>) -> Option<()> {
        if self.is_contradictory || self.has_contradiction() {
            return Some(());
        }
        let is_tied = |variable| {
            self.positive.iter().any(|polynomial| polynomial.variables().contains(variable))
        };
        let splits = self.ranges.iter().filter_map(|(variable, range)| {
            let count = range.count().filter(|&count| count > 1 || is_tied(variable))?;
            Some(Split { is_independent: !is_tied(variable), count, variable: *variable })
        });
        let Some(Split { count, variable, .. }) = splits.min() else {
            let has_one_value = |variable| self.range(variable).count() == Some(1);
            let is_decided = self.positive.is_empty() && (0..self.dimension).all(has_one_value);
            let point = || (0..self.dimension).map(|variable| self.least(variable)).collect();
            return is_decided.then(|| points.push(point()));
        };
        *cases_left = cases_left.checked_sub(count)?;
        for value in self.range(variable).values(count as usize) {
            let mut case = Self { positive: Vec::new(), ..self.clone() };
            case.narrow(variable, &Intervals::only(value.clone()));
            for polynomial in &self.positive {
                case.require(&with_variable_fixed(polynomial, variable, &value).ok()?);
            }
            case.tightened().enumerate(cases_left, points)?;
        }
        Some(())
    }

    /// Returns a region of the same points, with the ranges narrowed by what each polynomial says of one
    /// variable.
    pub fn tightened(mut self) -> Self {
        let never_positive = |polynomial: &RationalPolynomial| {
            polynomial.terms().all(|(_, coefficient)| !coefficient.is_positive())
        };
        for polynomial in self.positive.clone().iter().take(budgets::NARROWING_INEQUALITIES) {
            for variable in polynomial.variables() {
                let Ok(moved) = self.moved_to_corner(polynomial) else { break };
                if never_positive(&moved.keeping(|monomial, _| monomial.exponent(variable) == 0)) {
                    // The polynomial is not positive while this variable is at its least.
                    self.narrow(variable, &Intervals::starting_at(self.least(variable) + 1));
                } else if never_positive(&moved.without_constant()) {
                    // The polynomial falls with every variable, so the others are best at their least.
                    let on_edge = |other| match other == variable {
                        true => RationalPolynomial::variable(other),
                        false => RationalPolynomial::constant(self.least(other)),
                    };
                    let mut ring = BudgetedRing::new(budgets::REGION_SUBSTITUTION);
                    if let Ok(along_edge) = ring.compose(polynomial, on_edge) {
                        self.require(&along_edge);
                    }
                }
            }
        }
        self
    }

    /// Returns `polynomial` in shifted variables, each of which is 0 at the least value of its
    /// range.
    fn moved_to_corner(&self, polynomial: &RationalPolynomial) -> Decided<RationalPolynomial> {
        if polynomial.variables().into_iter().all(|variable| self.least(variable).is_zero()) {
            return Ok(polynomial.clone());
        }
        let moved = |variable| RationalPolynomial::variable(variable).plus(self.least(variable));
        BudgetedRing::new(budgets::REGION_SUBSTITUTION).compose(polynomial, moved)
    }

    /// Whether Fourier-Motzkin elimination, with each monomial as an unknown from 0 up, proves the region
    /// empty.
    fn has_contradiction(&self) -> bool {
        if self.positive.is_empty() {
            return false;
        }
        // Each row is a polynomial that must be at least 0.
        let inequalities = self
            .positive
            .iter()
            .filter_map(|polynomial| Some(self.moved_to_corner(polynomial).ok()?.plus(-1)));
        let upper_bounds = self.ranges.iter().filter_map(|(&variable, range)| {
            let width = range.greatest()? - range.least()?;
            Some((-&RationalPolynomial::variable(variable)).plus(width))
        });
        let mut rows: Vec<RationalPolynomial> =
            inequalities.chain(upper_bounds).map(|row| Self::lowest_terms(&row)).collect();
        let is_always_negative = |row: &RationalPolynomial| {
            row.constant_term().is_negative()
                && row.terms().all(|(_, coefficient)| coefficient.is_negative())
        };
        for _ in 0..budgets::ELIMINATION_STEPS {
            if rows.iter().any(is_always_negative) {
                return true;
            }
            if rows.len() > budgets::ELIMINATION_ROWS {
                return false;
            }
            let rising_term = rows
                .iter()
                .flat_map(|row| row.terms())
                .find(|(monomial, coefficient)| monomial.degree > 0 && coefficient.is_positive());
            let Some((unknown, _)) = rising_term else { return false };
            rows = eliminated(&rows, unknown);
        }
        false
    }
}

/// Takes one step of Fourier-Motzkin elimination on `rows`, which must each be at least 0. Returns rows that
/// follow from them, and in which `unknown` has no positive coefficient.
///
/// A row with a negative coefficient is kept, since it still says something of an unknown that is at least 0.
fn eliminated(rows: &[RationalPolynomial], unknown: &Monomial) -> Vec<RationalPolynomial> {
    let weight = |row: &RationalPolynomial| {
        row.terms()
            .find(|&(monomial, _)| monomial == unknown)
            .map_or(BigInt::ZERO, |(_, coefficient)| coefficient.clone())
    };
    let (rising_rows, kept_rows): (Vec<_>, Vec<_>) =
        rows.iter().partition(|row| weight(row).is_positive());
    let one = BigInt::one();
    let mut result: Vec<RationalPolynomial> = kept_rows.iter().map(|&row| row.clone()).collect();
    for falling in kept_rows.iter().filter(|row| weight(row).is_negative()) {
        for rising in &rising_rows {
            let combined =
                &rising.scaled(&-weight(falling), &one) + &falling.scaled(&weight(rising), &one);
            result.push(Region::lowest_terms(&combined));
        }
    }
    result
}

/// Returns `polynomial` with `value` in place of `variable`.
pub(super) fn with_variable_fixed(
    polynomial: &RationalPolynomial,
    variable: usize,
    value: &BigInt,
) -> Decided<RationalPolynomial> {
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
        positive.iter().fold(Region::everything(2), |region, text| region.with(&parse(text)))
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
                let value = |polynomial: &RationalPolynomial| {
                    polynomial.numerator_in(&mut Integers, |variable| point[variable].clone())
                };
                polynomials.iter().all(|polynomial| value(polynomial).is_positive())
            };
            let grid =
                (0..900).map(|index| vec![BigInt::from(index / 30), BigInt::from(index % 30)]);
            assert!(points.iter().all(is_inside), "{texts:?}");
            assert!(grid.filter(is_inside).all(|point| points.contains(&point)), "{texts:?}");
            decided += 1;
        }
        assert!(decided > 150, "{decided}");
    }
}
