//! Certificates that a polynomial is positive, in a form that a proof assistant checks without a
//! search.
//!
//! Each variable is written as its lower bound plus a natural number. If a multiple of the
//! polynomial, less 1, then has no negative coefficient, the polynomial is positive. Otherwise the
//! range of a variable is cut in two, and each part gets a certificate. In one variable that always
//! ends.

use crate::algebra::Variables;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::{Interval, Intervals};
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::decided::Decided;
use crate::family::Point;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// A proof that a polynomial is positive wherever some hypotheses hold.
#[derive(Clone, Debug)]
pub enum Certificate {
    /// The claim follows by linear arithmetic over the integers.
    Linear,
    /// The only variable has one value here, at which the claim is false. So a hypothesis must
    /// exclude it.
    Excluded {
        /// The name of the variable.
        variable: String,
        /// The value of the variable.
        value: BigInt,
    },
    /// The variables have only one point here, and that point has been dealt with apart.
    SetAside,
    /// The claim is proved first where `variable` is at most `at`, and then where it is greater.
    Cut {
        /// The name of the variable whose range is cut.
        variable: String,
        /// The greatest value in the first part.
        at: BigInt,
        /// The certificates of the two parts, in order.
        parts: Box<[Certificate; 2]>,
    },
    /// `factor` times the polynomial is `natural` plus 1.
    Sum {
        /// The natural numbers that `natural` is written in.
        slacks: Vec<Slack>,
        /// The name and the value of each variable that has only one value here.
        fixed: Vec<(String, BigInt)>,
        /// A positive integer.
        factor: BigInt,
        /// A polynomial in the `slacks` with no negative coefficient.
        natural: Formula,
    },
}

impl Certificate {
    /// Whether the proof counts on a hypothesis to exclude some value. Only a claim that is known
    /// to hold throughout the domain may have such a proof.
    pub(super) fn excludes_a_value(&self) -> bool {
        match self {
            Self::Excluded { .. } => true,
            Self::Cut { parts, .. } => parts.iter().any(Self::excludes_a_value),
            Self::Linear | Self::SetAside | Self::Sum { .. } => false,
        }
    }
}

/// The natural number by which one side of a known inequality exceeds the other.
#[derive(Clone, Debug)]
pub struct Slack {
    /// The name of the number, which no variable has.
    pub name: String,
    /// The lesser side.
    pub low: Formula,
    /// The greater side, which is `low` plus the number.
    pub high: Formula,
    /// The number as a polynomial in the variables.
    pub(super) value: RationalPolynomial,
}

/// A hypothesis `low` ≤ `high` that is more than a bound on one variable.
#[derive(Clone)]
pub(super) struct Known {
    pub low: Formula,
    pub high: Formula,
    /// The polynomial `high` − `low`.
    pub difference: RationalPolynomial,
    /// The position of a variable without a range that `high` is a multiple of, and that `low`
    /// lacks.
    pub solves_for: Option<usize>,
}

/// What is known of the variables of one family.
#[derive(Clone)]
pub(super) struct Prover {
    /// The names of the variables, by their positions in polynomials.
    pub names: Variables,
    /// The values of each variable, or `None` for one that has no constant lower bound.
    pub ranges: Vec<Option<Intervals>>,
    /// The other inequalities that hold.
    pub known: Vec<Known>,
    /// Points at which nothing need be proved, each with a value for every variable.
    pub set_aside: Vec<Point>,
}

/// One search for a certificate. In its polynomials the variables are followed by the slack of a
/// known inequality, and then by the slack of an upper bound for each variable.
struct Search<'a> {
    prover: &'a Prover,
    /// The known inequality whose slack is used, if any.
    known: Option<&'a Known>,
    /// Whether the claim is linear as it is written, so that linear arithmetic can read it.
    is_written_linear: bool,
    /// The number of parts that may still be tried.
    parts_left: usize,
    ring: BudgetedRing,
}

/// Returns `stem` with `index` as a subscript. No name that a user types has such digits.
pub fn subscripted(stem: &str, index: usize) -> String {
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    stem.chars().chain(index.to_string().bytes().filter_map(lowered)).collect()
}

impl Prover {
    /// Returns a certificate that `polynomial` is positive, or `None` if none was found.
    /// `is_written_linear` says that the claim will be printed without any product of variables.
    pub fn positive(
        &self,
        polynomial: &RationalPolynomial,
        is_written_linear: bool,
    ) -> Option<Certificate> {
        // A long period has very many such quotients, and a search would copy the range of every
        // variable.
        let is_natural = |index: usize| {
            let least = self.ranges[index].as_ref().and_then(Intervals::least);
            least.is_some_and(|least| !least.is_negative())
                && self.ranges[index].as_ref().is_some_and(|Intervals(all)| all.len() == 1)
        };
        if is_written_linear
            && polynomial.constant_term().is_positive()
            && polynomial.terms().all(|(_, coefficient)| coefficient.is_positive())
            && polynomial.variables().into_iter().all(is_natural)
        {
            return Some(Certificate::Linear);
        }
        let search = |known, polynomial: &RationalPolynomial| {
            let is_alone = self.names.len() <= 1;
            let parts_left = if is_alone {
                budgets::PARTS_IN_ONE_VARIABLE
            } else {
                budgets::PARTS_IN_SEVERAL_VARIABLES
            };
            let ring = BudgetedRing::new(budgets::DOMAIN_IN_ONE_VARIABLE);
            Search { prover: self, known, is_written_linear, parts_left, ring }
                .within(polynomial, self.ranges.clone())
        };
        let slack = RationalPolynomial::variable(self.names.len());
        let with_known = |known: &'_ Known| -> Option<RationalPolynomial> {
            let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
            let Some(solved) = known.solves_for else {
                let [multiple, rest] = ring.divide(polynomial, &known.difference).ok()?;
                return (!multiple.is_zero()).then(|| &(&multiple * &slack) + &rest);
            };
            // The difference is a positive multiple of the solved variable, less a polynomial in
            // the others.
            let leading = known.difference.keeping(|monomial, _| monomial.exponent(solved) > 0);
            let value = (&slack - &(&known.difference - &leading))
                .scaled(leading.denominator(), &leading.content());
            ring.compose(polynomial, |index| {
                if index == solved { value.clone() } else { RationalPolynomial::variable(index) }
            })
            .ok()
        };
        search(None, polynomial).or_else(|| {
            self.known.iter().find_map(|known| search(Some(known), &with_known(known)?))
        })
    }
}

impl Search<'_> {
    /// Returns a certificate for `polynomial` where each variable is within its entry of `ranges`.
    fn within(
        &mut self,
        polynomial: &RationalPolynomial,
        mut ranges: Vec<Option<Intervals>>,
    ) -> Option<Certificate> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let used = Vec::from_iter(
            polynomial.variables().into_iter().filter(|&index| index < ranges.len()),
        );
        let intervals = used
            .iter()
            .map(|&index| ranges[index].as_ref().map(|Intervals(intervals)| &intervals[..]));
        let intervals: Vec<&[Interval]> = intervals.collect::<Option<_>>()?;
        let (position, at) = match intervals.iter().position(|intervals| intervals.len() > 1) {
            Some(position) => (position, intervals[position][0].greatest.clone()?),
            None => {
                let cell =
                    Vec::from_iter(used.iter().copied().zip(intervals.iter().map(|only| &only[0])));
                if let Some(certificate) = self.on_cell(polynomial, &cell) {
                    return Some(certificate);
                }
                let is_wide = |(_, interval): &(usize, &Interval)| {
                    interval.greatest.as_ref() != Some(&interval.least)
                };
                let wide =
                    Vec::from_iter((0..cell.len()).filter(|&position| is_wide(&cell[position])));
                // In one variable, a single value at which the claim fails is one that the
                // hypotheses exclude.
                let Some(&position) = wide.get(self.parts_left % wide.len().max(1)) else {
                    let point = Vec::from_iter(cell.iter().map(|(_, only)| only.least.clone()));
                    if self.prover.set_aside.contains(&point) {
                        return Some(Certificate::SetAside);
                    }
                    let ([variable], [(_, only)]) = (&self.prover.names.names[..], &cell[..])
                    else {
                        return None;
                    };
                    return Some(Certificate::Excluded {
                        variable: variable.clone(),
                        value: only.least.clone(),
                    });
                };
                let (_, Interval { least, greatest }) = cell[position];
                let at = match greatest {
                    Some(greatest) => (least + greatest).div_floor(&2.into()),
                    None if used.len() == 1 => least + least.abs(),
                    None => least.clone(),
                };
                (position, at)
            }
        };
        let (variable, whole) = (used[position], ranges[used[position]].take()?);
        let lower =
            Intervals(vec![Interval { least: whole.least()?.clone(), greatest: Some(at.clone()) }]);
        let mut part = |half: Intervals| {
            ranges[variable] = Some(whole.intersection(&half));
            self.within(polynomial, ranges.clone())
        };
        let parts = [part(lower)?, part(Intervals::starting_at(&at + 1))?];
        Some(Certificate::Cut {
            variable: self.prover.names.names[variable].clone(),
            at,
            parts: parts.into(),
        })
    }

    /// Returns a certificate without cuts for `polynomial` on a `cell`, which has the position and
    /// the interval of each of its variables. Returns `None` if a coefficient stays negative.
    fn on_cell(
        &mut self,
        polynomial: &RationalPolynomial,
        cell: &[(usize, &Interval)],
    ) -> Option<Certificate> {
        let (count, has_negative) = (self.prover.names.len(), |value: &RationalPolynomial| {
            value.terms().any(|(_, coefficient)| coefficient.is_negative())
        });
        let name = |index: usize| match index.checked_sub(count + 1) {
            _ if index == count => subscripted("m", 1),
            Some(variable) => subscripted("j", variable + 1),
            None => subscripted("k", index + 1),
        };
        let known = self.known.map(|known| Slack {
            name: name(count),
            low: known.low.clone(),
            high: known.high.clone(),
            value: known.difference.clone(),
        });
        let (mut slacks, mut less_one) = (Vec::from_iter(known), polynomial.numerator().plus(-1));
        let mut fixed = Vec::new();
        for &(index, Interval { least, greatest }) in cell {
            self.ring.spend(less_one.weight() * less_one.degree() as f64).ok()?;
            less_one = less_one.shifted(index, least);
            let variable = &self.prover.names.names[index];
            if greatest.as_ref() == Some(least) {
                less_one = less_one.keeping(|monomial, _| monomial.exponent(index) == 0);
                fixed.push((variable.clone(), least.clone()));
            } else {
                let (low, high) = (Formula::Int(least.clone()), Formula::name(variable));
                let value = RationalPolynomial::variable(index).plus(-least);
                slacks.push(Slack { name: name(index), low, high, value });
            }
        }
        for &(index, Interval { least, greatest }) in cell {
            let Some(greatest) =
                greatest.as_ref().filter(|&greatest| greatest > least && has_negative(&less_one))
            else {
                continue;
            };
            less_one = self.homogenised(&less_one, index, &(greatest - least)).ok()?;
            let low = Formula::name(&self.prover.names.names[index]);
            slacks.push(Slack {
                name: name(count + 1 + index),
                low,
                high: Formula::Int(greatest.clone()),
                value: (-&RationalPolynomial::variable(index)).plus(greatest.clone()),
            });
        }
        if less_one.terms().len() > budgets::CERTIFICATE_TERMS {
            self.parts_left = 0;
            return None;
        }
        if has_negative(&less_one) {
            return None;
        }
        if self.is_written_linear && self.known.is_none() {
            return Some(Certificate::Linear);
        }
        let natural = less_one
            .numerator()
            .plus(less_one.denominator() - 1)
            .formula(|index| Formula::name(name(index)));
        Some(Certificate::Sum {
            slacks,
            fixed,
            factor: less_one.denominator() * polynomial.denominator(),
            natural,
        })
    }

    /// Rewrites `polynomial` for a variable k, at position `index`, that runs from 0 to `width`.
    /// With the slack j = `width` − k, each term is multiplied by a power of (k + j)/`width`, up to
    /// the highest degree in k. On a short enough interval, a positive polynomial then has no
    /// negative coefficient.
    fn homogenised(
        &mut self,
        polynomial: &RationalPolynomial,
        index: usize,
        width: &BigInt,
    ) -> Decided<RationalPolynomial> {
        let part = |power: u64| polynomial.keeping(|monomial, _| monomial.exponent(index) == power);
        let slack = RationalPolynomial::variable(self.prover.names.len() + 1 + index);
        let one = (&RationalPolynomial::variable(index) + &slack).scaled(&BigInt::one(), width);
        let degree = polynomial.terms().map(|(monomial, _)| monomial.exponent(index)).max();
        (1..=degree.unwrap_or(0))
            .try_fold(part(0), |sum, power| self.ring.mul_add(&sum, &one, &part(power)))
    }
}
