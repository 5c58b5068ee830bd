//! Inequalities, each with its certificate and with that certificate as a reader is shown it.
//!
//! A certificate writes a polynomial in natural numbers such as k, where n = 3 + k. A reader gets
//! the same sum with n − 3 in place of k, as in (n − 3)² + (n − 3) + 1, and so meets no new letter.

use super::certificate::{Certificate, Known, Prover, Slack};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::{Interval, Intervals};
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::algebra::{TypedPolynomial, Variables};
use crate::family::{Places, Substitution};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// A formula, and the proof that it is positive.
#[derive(Clone)]
pub struct Positive {
    /// The formula, without fractions.
    pub value: Formula,
    /// The proof that the formula is positive.
    pub certificate: Certificate,
    /// The proof of positivity in the variables of the printed statement. The field is `None` if
    /// no proof was found, and the theorem then supposes that the formula is positive.
    pub shown: Option<Shown>,
}

/// A positive polynomial in the variables of a printed statement.
#[derive(Clone)]
pub struct Shown {
    /// The polynomial, multiplied out.
    pub value: TypedPolynomial,
    /// The polynomial on each part of the domain, written so that no term is negative. The list is
    /// empty if `value` is linear, has no negative coefficient itself, grows with every variable,
    /// or is what a hypothesis bounds.
    pub cases: Vec<Case>,
}

/// A polynomial on one part of the domain.
#[derive(Clone)]
pub struct Case {
    /// Each variable whose range has been cut, with its values in this part.
    pub bounds: Vec<(Formula, Interval)>,
    /// The polynomial as a sum in which no term is negative.
    pub value: TypedPolynomial,
}

/// The variables of one family, with what is known of them and with their names in a printed
/// statement.
#[derive(Clone)]
pub(super) struct Context {
    pub prover: Prover,
    /// The variables that the statement has in the user's terms: n in place of u, where
    /// n = 2·u + 1.
    pub classes: Vec<Substitution>,
    /// Whether the first variable is twice t0.
    pub has_twice_t0: bool,
    /// The least value of the first variable, if that variable is t0 or twice t0 and has a least
    /// value.
    pub least_t0: Option<RationalPolynomial>,
    /// The points at which a0 is an integer, in the names of the `prover`.
    pub integral: Places,
}

/// Returns `polynomial` with `image` of each position in place of the variable at that position.
pub(super) fn composed(
    polynomial: &RationalPolynomial,
    image: impl Fn(usize) -> RationalPolynomial,
) -> RationalPolynomial {
    BudgetedRing::new(f64::INFINITY).compose(polynomial, image).expect("the budget has no end")
}

/// Returns `polynomial` with `value` in place of the variable at `position`.
pub(super) fn with_value(
    polynomial: &RationalPolynomial,
    position: usize,
    value: &RationalPolynomial,
) -> RationalPolynomial {
    composed(polynomial, |index| {
        if index == position { value.clone() } else { RationalPolynomial::variable(index) }
    })
}

/// The most values of a variable that are each a case of their own.
const MOST_VALUES: usize = 6;

/// Whether each of `values` can be a case of its own.
fn is_few(values: &Intervals) -> bool {
    values.count().is_some_and(|count| count <= MOST_VALUES as u64)
}

impl Context {
    /// Returns the proof that the formula `value`, which multiplies out to `polynomial`, is
    /// positive. Returns `None` if none was found. `is_written_linear` says that `value` has no
    /// product of variables.
    pub fn positive(
        &self,
        value: Formula,
        polynomial: &RationalPolynomial,
        is_written_linear: bool,
    ) -> Option<Positive> {
        let certificate = self.prover.positive(polynomial, is_written_linear)?;
        // Whatever is claimed of a free t0 grows with t0, so a reader is shown its least value.
        let shown = match self.least_t0.as_ref().filter(|_| polynomial.variables().contains(&0)) {
            Some(least) => {
                let at_least = with_value(polynomial, 0, least);
                self.shown(&at_least, self.prover.positive(&at_least, false).as_ref())
            }
            None => self.shown(polynomial, Some(&certificate)),
        };
        Some(Positive { value, certificate, shown: Some(shown) })
    }

    /// Returns what [`positive`](Self::positive) does, unless the proof counts on a hypothesis to
    /// exclude a value.
    pub fn positive_throughout(
        &self,
        value: Formula,
        polynomial: &RationalPolynomial,
    ) -> Option<Positive> {
        self.positive(value, polynomial, false)
            .filter(|found| !found.certificate.excludes_a_value())
    }

    /// Returns the residue class of the variable at `index`, if the statement has the user's
    /// variable for it.
    fn class_of(&self, index: usize) -> Option<&Substitution> {
        self.classes.iter().find(|of| of.inner == self.prover.names.names[index])
    }

    /// Returns what the statement writes for the variable at `index`.
    pub fn stated_variable(&self, index: usize) -> Formula {
        match self.class_of(index) {
            _ if index == 0 && self.has_twice_t0 => Formula::name("t0").scaled(2),
            Some(of) => Formula::name(&of.variable),
            None => Formula::name(&self.prover.names.names[index]),
        }
    }

    /// Returns the value of [`stated_variable`](Self::stated_variable) where the variable at
    /// `index` is `value`.
    pub fn stated_value(&self, index: usize, value: &BigInt) -> BigInt {
        self.class_of(index).map_or(value.clone(), |of| of.class.value_at(value))
    }

    /// Returns `polynomial` in the statement's variables.
    pub fn restated(&self, polynomial: &RationalPolynomial) -> RationalPolynomial {
        composed(polynomial, |index| {
            let variable = RationalPolynomial::variable(index);
            self.class_of(index).map_or(variable.clone(), |of| of.class.steps_to(&variable))
        })
    }

    /// Returns `polynomial` multiplied out in the statement's variables.
    pub fn spelt(&self, polynomial: &RationalPolynomial) -> TypedPolynomial {
        let restated = self.restated(polynomial);
        let numerator = restated.formula(|index| self.stated_variable(index));
        TypedPolynomial::new(numerator, restated.denominator().clone())
    }

    /// Returns `polynomial` for a reader, given the `certificate` that it is positive.
    fn shown(&self, polynomial: &RationalPolynomial, certificate: Option<&Certificate>) -> Shown {
        let has_negative_term = || {
            let may_be_negative = |index: usize| {
                let least = self.prover.ranges[index].as_ref().and_then(Intervals::least);
                least.is_none_or(Signed::is_negative)
            };
            // A polynomial that grows with every variable needs to be checked only at their least
            // values.
            let has_corner = self.prover.known.is_empty()
                && (self.prover.names.len() == 1 || self.prover.set_aside.is_empty());
            let is_subtracted = |(monomial, coefficient): (&Monomial, &BigInt)| {
                coefficient.is_negative() && (monomial.degree > 0 || !has_corner)
            };
            self.restated(polynomial).terms().any(is_subtracted)
                || polynomial.variables().into_iter().any(may_be_negative)
        };
        // A polynomial that a hypothesis itself bounds needs no rewriting either.
        let is_supposed = |known: &Known| {
            let [bounded, varying] =
                [&known.difference, polynomial].map(RationalPolynomial::without_constant);
            let ratio = bounded.leading_quotient(&varying);
            ratio.is_some_and(|ratio| ratio.degree() == 0 && &ratio * &varying == bounded)
        };
        let is_plain = polynomial.degree() <= 1
            || !has_negative_term()
            || self.prover.known.iter().any(is_supposed);
        let mut cases = Vec::new();
        match (certificate.filter(|_| !is_plain), self.completed_square(polynomial)) {
            (Some(_), Some(value)) => cases.push(Case { bounds: Vec::new(), value }),
            (Some(certificate), None) => match self.value_by_value(polynomial) {
                Some(each) => cases = each,
                None => self.add_cases(polynomial, certificate, Vec::new(), &mut cases),
            },
            (None, _) => {}
        }
        Shown { value: self.spelt(polynomial), cases }
    }

    /// Returns the cases of `polynomial` for each value of a variable that has only a few. Returns
    /// `None` if there is no such variable, if several of them would make too many cases, or if a
    /// case has no certificate.
    fn value_by_value(&self, polynomial: &RationalPolynomial) -> Option<Vec<Case>> {
        let range_of = |index: usize| {
            Some((index, self.prover.ranges[index].as_ref().filter(|range| is_few(range))?))
        };
        let bounded = Vec::from_iter(polynomial.variables().into_iter().filter_map(range_of));
        let combinations = bounded
            .iter()
            .try_fold(1u64, |product, (_, range)| product.checked_mul(range.count()?))?;
        let &(index, range) = bounded.first().filter(|_| combinations <= 2 * MOST_VALUES as u64)?;
        let mut cases = Vec::new();
        for value in self.values_in_domain(index, range) {
            let fixed = with_value(polynomial, index, &RationalPolynomial::constant(value.clone()));
            let certificate =
                self.prover.positive(&fixed, false).filter(|found| !found.excludes_a_value())?;
            let shown = self.shown(&fixed, Some(&certificate));
            let whole =
                shown.cases.is_empty().then(|| Case { bounds: Vec::new(), value: shown.value });
            let bound = self.bound(index, &Intervals::only(value))?;
            cases.extend(
                whole.into_iter().chain(shown.cases).map(|case| Case {
                    bounds: [vec![bound.clone()], case.bounds].concat(),
                    ..case
                }),
            );
        }
        Some(cases)
    }

    /// Yields those of a few `values` of the variable at `index` at which a0 can be an integer.
    fn values_in_domain(&self, index: usize, values: &Intervals) -> impl Iterator<Item = BigInt> {
        let name = &self.prover.names.names[index];
        values.values(MOST_VALUES).filter(move |value| {
            self.integral.may_have(&|other| (other == name).then(|| value.clone()))
        })
    }

    /// Returns the variable at `index` as the statement writes it, with the interval that spans its
    /// `values`.
    pub fn bound(&self, index: usize, values: &Intervals) -> Option<(Formula, Interval)> {
        let least = self.stated_value(index, values.least()?);
        let greatest = values.greatest().map(|last| self.stated_value(index, last));
        Some((self.stated_variable(index), Interval { least, greatest }))
    }

    /// Returns `polynomial` as a multiple of a square plus a positive number. Returns `None` unless
    /// it is a positive quadratic in one variable without a real root.
    fn completed_square(&self, polynomial: &RationalPolynomial) -> Option<TypedPolynomial> {
        let restated = self.restated(polynomial);
        let [index] = Vec::from_iter(restated.variables())[..] else { return None };
        let [c, b, a] = &restated.coefficients()[..] else { return None };
        let (rest, common): (BigInt, BigInt) = (a * c * 4 - b * b, b.gcd(&(a * 2)));
        (a.is_positive() && rest.is_positive()).then_some(())?;
        let base = Formula::sum([
            self.stated_variable(index).scaled(a * 2 / &common),
            Formula::Int(b / &common),
        ]);
        let square =
            RationalPolynomial::new([(Monomial::new([(0, 2)]), &common * &common)], BigInt::one());
        let sum = square.plus(rest).scaled(&BigInt::one(), &(a * 4 * restated.denominator()));
        Some(TypedPolynomial::new(sum.formula(|_| base.clone()), sum.denominator().clone()))
    }

    /// Adds to `cases` the sums of the `certificate` for `polynomial`. That certificate holds where
    /// each variable that has been cut, listed by its position in `cuts`, has the values beside it.
    fn add_cases(
        &self,
        polynomial: &RationalPolynomial,
        certificate: &Certificate,
        mut cuts: Vec<(usize, Intervals)>,
        cases: &mut Vec<Case>,
    ) {
        match certificate {
            Certificate::Linear | Certificate::Excluded { .. } | Certificate::SetAside => {}
            Certificate::Cut { variable, at, parts } => {
                let Some(index) = self.prover.names.position(variable) else { return };
                let earlier = cuts.iter().position(|(cut, _)| *cut == index);
                let whole = earlier.map(|place| cuts.remove(place).1);
                let Some(whole) = whole.or(self.prover.ranges[index].clone()) else { return };
                let least = whole.least().cloned().unwrap_or_default();
                let lower = Intervals(vec![Interval { least, greatest: Some(at.clone()) }]);
                for (part, half) in parts.iter().zip([lower, Intervals::starting_at(at + 1)]) {
                    let mut cuts = [&cuts[..], &[(index, whole.intersection(&half))]].concat();
                    cuts.sort_by_key(|(index, _)| *index);
                    self.add_cases(polynomial, part, cuts, cases);
                }
            }
            Certificate::Sum { slacks, factor, natural, .. } => {
                let bound = |(index, values): &(usize, Intervals)| self.bound(*index, values);
                // A few values of the only variable are plainer than a sum that holds for them all.
                if let ([(index, values)], 1) = (&cuts[..], polynomial.variables().len())
                    && is_few(values)
                {
                    return cases.extend(self.values_in_domain(*index, values).map(|value| Case {
                        value: self.spelt(&composed(polynomial, |_| {
                            RationalPolynomial::constant(value.clone())
                        })),
                        bounds: Vec::from_iter(bound(&(*index, Intervals::only(value)))),
                    }));
                }
                let bounds = cuts.iter().filter_map(bound).collect();
                cases.push(Case { bounds, value: self.in_slacks(slacks, factor, natural) });
            }
        }
    }

    /// Returns (`natural` + 1)/`factor`, with each of the `slacks` written in the statement's
    /// variables.
    fn in_slacks(&self, slacks: &[Slack], factor: &BigInt, natural: &Formula) -> TypedPolynomial {
        let names: Variables = slacks.iter().map(|slack| slack.name.as_str()).collect();
        let values = Vec::from_iter(slacks.iter().map(|slack| self.spelt(&slack.value)));
        let slack = |_: &mut BudgetedRing, index: usize| {
            Ok(RationalPolynomial::variable(index)
                .scaled(&BigInt::one(), &values[index].denominator))
        };
        let sum = names.evaluate(natural, &mut BudgetedRing::new(f64::INFINITY), &slack);
        let sum = sum.expect("the budget has no end").plus(1).scaled(&BigInt::one(), factor);
        // A sum in a sum keeps its brackets, so that the reader sees each term.
        let term = |(monomial, coefficient): (&Monomial, &BigInt)| {
            let powers = monomial
                .powers()
                .map(|(index, power)| values[index].numerator.clone().power(power as u32));
            match Formula::product(powers).scaled(coefficient.clone()) {
                bare @ Formula::Sum(_) => Formula::Product(vec![bare]),
                other => other,
            }
        };
        TypedPolynomial::new(Formula::sum(sum.terms().map(term)), sum.denominator().clone())
    }
}
