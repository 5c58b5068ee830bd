//! From a family to its [`Domain`], or to the reason why that is empty.
//!
//! The closing quotient b, which is the last term of the period, is 2·t0·Q_n plus its value at t0 = 0. The
//! other quotients must be at least 1, which gives inequalities. The least 2·t0 is guessed by dividing
//! polynomials, and then proved. If t0 is set, that bound, or else b ≥ 1, is one more inequality. Whatever is
//! too long to multiply out stays a condition as it stands.

use super::collapse::CollapseSites;
use super::region::Region;
use crate::algebra::construction::{Continuants, T0};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Symbolic, Variables};
use crate::budgets;
use crate::decided::Decided;
use crate::error::{Error, ErrorKind, brief, joined};
use crate::family::{Collapse, Domain, Inequality, Places, Point, Range, T0Bound, T0Domain};
use crate::family::{Family, HalfInteger};
use crate::message::Message;
use crate::statement::congruences;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// What has been found so far about the domain of one family.
pub(super) struct Analysis<'a> {
    pub family: &'a Family,
    /// The quotients a1 … ak of the first half of the palindrome, multiplied out. An entry is `None` if its
    /// quotient is too long for that.
    pub half: Vec<Option<RationalPolynomial>>,
    /// A set of points that contains the domain. If every condition could be multiplied out, its only
    /// other points are those at which the period collapses or a0 is not an integer.
    pub region: Region,
    /// The conditions that the ranges of single variables do not express.
    requirements: Vec<Requirement>,
}

/// The condition that one polynomial is positive.
struct Requirement {
    /// The polynomial, or `None` if it is too long to multiply out.
    polynomial: Option<RationalPolynomial>,
    /// The condition as a statement writes it, or `None` if it is written as a0 ≥ 1.
    reading: Option<Inequality>,
}

/// What is known of the closing quotient b, which is the last term of the period.
pub(super) enum Closing {
    /// The closing quotient is above every other quotient, so the period never collapses.
    Greatest,
    /// This polynomial is the closing quotient if t0 is set, and its value at the least t0 if t0 is free.
    Known(RationalPolynomial),
    /// Nothing is known of the closing quotient.
    Unknown,
}

/// The least value that t0 can take, as a polynomial in the other variables.
struct LeastT0 {
    /// Twice the least t0.
    twice_t0: RationalPolynomial,
    /// What is known of the closing quotient at the least t0.
    closing: Closing,
}

/// What the condition a0 ≥ 1 means for a t0 that is a variable.
struct FreeT0 {
    /// The lower bound on t0.
    bound: T0Bound,
    /// What is known of the closing quotient at the least t0.
    closing: Closing,
}

/// What the condition a0 ≥ 1 means for a t0 that is set to a formula.
struct SetT0 {
    /// What is known of the closing quotient at that t0.
    closing: Closing,
    /// Whether a0 is provably below 1 wherever the quotients are at least 1.
    is_a0_always_small: bool,
}

/// The result of an [`Analysis`].
pub(super) struct Conclusion {
    pub domain: Domain,
    /// Why the domain is empty, or `None` unless it provably is.
    pub refusal: Option<Error>,
}

impl<'a> Analysis<'a> {
    /// Starts the analysis of `family` with the conditions that every quotient is at least 1.
    pub fn new(family: &'a Family) -> Self {
        let region = Region::everything(family.t.len());
        let mut analysis = Self { family, half: Vec::new(), region, requirements: Vec::new() };
        analysis.half =
            family.half.iter().map(|quotient| analysis.polynomial(quotient).ok()).collect();
        let mut doubtful: Vec<_> = family.half.iter().zip(analysis.half.clone()).collect();
        doubtful.retain(|(quotient, _)| !quotient.is_plainly_positive());
        // Quotients in one variable come first, since the ranges that they give often settle the rest.
        doubtful.sort_by_key(|(_, polynomial)| {
            polynomial.as_ref().is_none_or(|polynomial| polynomial.variables().len() > 1)
        });
        for (quotient, polynomial) in doubtful {
            let typed =
                Inequality { left: quotient.collected(), is_upper: false, right: Formula::int(1) };
            let solved = polynomial.as_ref().map(|polynomial| solved(polynomial, &family.t));
            let size = |inequality: &Inequality| inequality.left.size() + inequality.right.size();
            // The solved inequality is preferred unless it is clearly longer than the typed one.
            let reading = solved.filter(|solved| size(solved) <= size(&typed) + 2).unwrap_or(typed);
            analysis.require(polynomial, Some(reading));
        }
        analysis
    }

    /// Returns a ring with the budget for one polynomial of this domain.
    pub fn ring(&self) -> BudgetedRing {
        BudgetedRing::new(if self.family.t.len() > 1 {
            budgets::DOMAIN_IN_SEVERAL_VARIABLES
        } else {
            budgets::DOMAIN_IN_ONE_VARIABLE
        })
    }

    /// Multiplies out `formula`.
    fn polynomial(&self, formula: &Formula) -> Decided<RationalPolynomial> {
        self.family.t.evaluate(formula, &mut self.ring(), &|_, index| {
            Ok(RationalPolynomial::variable(index))
        })
    }

    /// Adds the condition that `polynomial` is positive. The arguments are the fields of a [`Requirement`],
    /// which is recorded unless the region already expresses the condition without it.
    fn require(&mut self, polynomial: Option<RationalPolynomial>, reading: Option<Inequality>) {
        if let Some(polynomial) = &polynomial {
            let earlier = self.region.positive.clone();
            let narrowed = self.region.with(polynomial);
            let is_absorbed = narrowed.positive.len() == earlier.len();
            if !is_absorbed && earlier.len() < budgets::COMPARED_INEQUALITIES {
                // The new inequality may narrow the ranges so far that it is no longer needed itself.
                let mut ranges_alone = narrowed.clone().tightened();
                ranges_alone.positive = earlier;
                if !narrowed.is_empty() && ranges_alone.implies(polynomial) {
                    self.region = ranges_alone;
                    return;
                }
            }
            self.region = narrowed;
            if is_absorbed {
                return;
            }
        }
        if !self.requirements.iter().any(|known| known.reading == reading) {
            self.requirements.push(Requirement { polynomial, reading });
        }
    }

    /// Drops each requirement that provably follows from the ranges and the other requirements. Only the
    /// first few are examined.
    fn drop_implied_requirements(&mut self) {
        for index in (0..self.requirements.len().min(budgets::COMPARED_INEQUALITIES)).rev() {
            let requirement = self.requirements.remove(index);
            let mut others = self.region.clone();
            others.positive =
                self.requirements.iter().filter_map(|other| other.polynomial.clone()).collect();
            if !requirement.polynomial.as_ref().is_some_and(|polynomial| others.implies(polynomial))
            {
                self.requirements.insert(index, requirement);
            }
        }
    }

    /// Returns the continuants P_{n-1}, P_n and Q_n multiplied out. The budget must also have room
    /// for the product P_{n-1}·P_n, which the closing quotient needs.
    fn continuants(&self) -> Decided<Continuants<RationalPolynomial>> {
        let family = self.family;
        let are_quotients_in_one_variable = || {
            let mut names = family.half.iter().flat_map(Formula::names);
            names.next().is_none_or(|first| names.all(|name| name == first))
        };
        let is_worth_more = family.t0.is_some() && are_quotients_in_one_variable();
        let mut ring = BudgetedRing::new(if is_worth_more {
            budgets::DOMAIN_IN_ONE_VARIABLE
        } else {
            budgets::DOMAIN_IN_SEVERAL_VARIABLES
        });
        let continuants = family
            .continuants(&mut ring, &|_, index| Ok(RationalPolynomial::variable(index)))
            .decided()?;
        ring.spend(continuants.r.weight() * continuants.p.weight())?;
        Ok(continuants)
    }

    /// Returns the closing quotient (the period's last term) where 2·t0 is `twice_t0`.
    fn closing_at(
        &self,
        continuants: &Continuants<RationalPolynomial>,
        twice_t0: &RationalPolynomial,
    ) -> Decided<RationalPolynomial> {
        let mut ring = BudgetedRing::new(2.0 * budgets::DOMAIN_IN_ONE_VARIABLE);
        continuants.closing_at(twice_t0.clone(), &mut ring)
    }

    /// Whether `closing` is the same polynomial as a quotient that can end the period early.
    fn always_collapses(&self, closing: &RationalPolynomial) -> bool {
        self.family.collapsing.iter().any(|&index| self.half[index].as_ref() == Some(closing))
    }

    /// Returns the least t0 of the domain. Returns `None` unless a polynomial is proved to give it.
    fn least_t0(&self, continuants: &Continuants<RationalPolynomial>) -> Option<LeastT0> {
        let closing_at_zero =
            self.closing_at(continuants, &RationalPolynomial::constant(0)).ok()?;
        // The closing quotient passes 0 where 2·t0 is about this ratio.
        let [ratio, _] = self.ring().divide(&-&closing_at_zero, &continuants.q).ok()?;
        let varying = ratio.without_constant();
        if !varying.denominator().is_one() {
            return None;
        }
        // Where Q_n is odd, t0 is an integer, so 2·t0 moves in steps of 2.
        let is_even = self.family.even_q == Some(false) && varying.content().is_even();
        let step = if is_even { 2 } else { 1 };
        let floor = ratio.constant_term().div_floor(&(ratio.denominator() * step)) * step;
        let closing =
            |twice_t0: &RationalPolynomial| &(twice_t0 * &continuants.q) + &closing_at_zero;
        (0..3).find_map(|steps| {
            let twice_t0 = varying.plus(&floor + steps * step);
            let (closing_here, closing_before) =
                (closing(&twice_t0), closing(&twice_t0.plus(-step)));
            if self.always_collapses(&closing_before) {
                return Some(LeastT0 { twice_t0, closing: Closing::Greatest });
            }
            let is_least = !self.always_collapses(&closing_here)
                && self.region.implies(&closing_here)
                && self.region.implies(&(-&closing_before).plus(1));
            is_least.then_some(LeastT0 { twice_t0, closing: Closing::Known(closing_here) })
        })
    }

    /// Finds the lower bound on a t0 that is a variable. The bound is a number if the other variables have
    /// only one point, else a polynomial if one can be proved, and else a ratio of continuants.
    fn free_t0(&self) -> FreeT0 {
        let family = self.family;
        if let Some([only]) = self.region.points().as_deref()
            && let Ok(members) = family.members(only)
        {
            let HalfInteger(twice_t0) = members.current().t0;
            let bound = T0Bound::From(Formula::Int(twice_t0).half());
            return FreeT0 { bound, closing: Closing::Greatest };
        }
        let least = self.continuants().ok().and_then(|continuants| self.least_t0(&continuants));
        if let Some(LeastT0 { twice_t0, closing }) = least {
            let bound = T0Bound::From(family.t.formula(&twice_t0).half().collected());
            return FreeT0 { bound, closing };
        }
        let bound = family.named_continuants(&mut Symbolic::default()).t0_bound();
        FreeT0 { bound, closing: Closing::Unknown }
    }

    /// Adds the condition a0 ≥ 1 for a family whose t0 is set to `t0`, and returns what that shows.
    fn require_a0(&mut self, t0: &T0<Formula>) -> SetT0 {
        let twice_t0 = match t0 {
            T0::Whole(t0) => self.polynomial(t0).map(|t0| &t0 + &t0),
            T0::Halves(twice_t0) => self.polynomial(twice_t0),
        };
        let Ok(twice_t0) = twice_t0 else {
            self.require(None, None);
            return SetT0 { closing: Closing::Unknown, is_a0_always_small: false };
        };
        let (continuants, length) = (self.continuants().ok(), self.family.length);
        let closing = continuants
            .as_ref()
            .and_then(|continuants| self.closing_at(continuants, &twice_t0).ok());
        // For an even n, the closing quotient is at least P_{n-1}·P_n where t0 ≥ 0.
        let is_even_length = length.is_multiple_of(2);
        if is_even_length && length >= 4 && self.region.implies(&twice_t0.plus(1)) {
            return SetT0 { closing: Closing::Greatest, is_a0_always_small: false };
        }
        // For an odd n, the closing quotient is at most multiplier·Q_n, so the multiplier must be positive.
        let multiplier = twice_t0.plus(self.family.form.closing_parity());
        let must_be_positive = closing.as_ref().or((!is_even_length).then_some(&multiplier));
        let is_a0_always_small =
            must_be_positive.is_some_and(|polynomial| self.region.with(polynomial).is_empty());
        match continuants.and_then(|continuants| self.least_t0(&continuants)) {
            Some(least) if !is_a0_always_small => {
                let margin = (&twice_t0 - &least.twice_t0).plus(1);
                self.require(Some(margin.clone()), Some(solved(&margin, &self.family.t)));
            }
            _ => self.require(closing.clone(), None),
        }
        SetT0 { closing: closing.map_or(Closing::Unknown, Closing::Known), is_a0_always_small }
    }

    /// Finishes the analysis, and returns the domain, with the reason why it is empty if it provably is.
    pub fn conclude(mut self) -> Conclusion {
        let family = self.family;
        let mut refusal = self.region.is_empty().then(|| self.refusal_of_small_quotients());
        let (bound, closing) = match &family.t0 {
            None => {
                let FreeT0 { bound, closing } = self.free_t0();
                (Some(bound), closing)
            }
            Some(t0) => {
                let SetT0 { closing, is_a0_always_small } = self.require_a0(t0);
                if is_a0_always_small {
                    refusal = refusal.or(Some(empty_domain(ErrorKind::OutsideDomain, SMALL_A0)));
                }
                let always_collapses =
                    matches!(&closing, Closing::Known(b) if self.always_collapses(b));
                if always_collapses || self.region.is_empty() {
                    refusal = refusal.or(Some(empty_domain(ErrorKind::Collapsed, COLLAPSES)));
                }
                (None, closing)
            }
        };
        let parity = Places::of(congruences::parity_of_t0(family));
        let mut collapse = None;
        if refusal.is_none() {
            refusal = self.refusal_of_few_points();
            collapse = self.collapse(&closing, &parity);
        }
        self.drop_implied_requirements();

        let range = |(index, name): (usize, &String)| {
            let Intervals(intervals) = self.region.range(index);
            Range { variable: name.clone(), intervals }
        };
        let ranges: Vec<Range> = family.t.names.iter().enumerate().map(range).collect();
        let parity = congruences::within(family, &ranges, parity);
        if bound.is_none() && parity == Places::Nowhere {
            let reason = family.odd_q_refusal();
            refusal = refusal.or(Some(empty_domain(reason.kind(), reason.cause().clone())));
        }
        let may_be_small =
            self.requirements.iter().any(|requirement| requirement.reading.is_none());
        let domain = Domain {
            ranges,
            inequalities: self
                .requirements
                .into_iter()
                .filter_map(|requirement| requirement.reading)
                .collect(),
            t0: match bound {
                Some(bound) => T0Domain::Free { bound, halves: parity },
                None => T0Domain::Set { may_be_small, integral: parity },
            },
            collapse,
        };
        Conclusion { domain, refusal }
    }

    /// Returns where the period collapses (is shorter than the family's), or `None` if it never does in the
    /// domain. If t0 is set, `parity` holds the points at which a0 is an integer.
    ///
    /// If t0 is set, this also trims the ranges of the variables where that leaves out only such points.
    fn collapse(&mut self, closing: &Closing, parity: &Places) -> Option<Collapse> {
        if let (Some(_), Closing::Known(closing), 2..) =
            (&self.family.t0, closing, self.family.t.len())
        {
            self.drop_collapsing_faces(closing);
        }
        let CollapseSites { indices, mut points } = self.collapse_sites(closing);
        // In one variable, a point at an end of the range is simply left out of it.
        if let (Some(_), [name]) = (&self.family.t0, &self.family.t.names[..]) {
            let mut range = self.region.range(0);
            range.trim(|value| {
                let is_exception = points.iter().flatten().any(|point| point[0] == *value);
                !is_exception
                    && parity.may_have(&|variable| (variable == name).then(|| value.clone()))
            });
            self.region.narrow(0, &range);
            if let Some(points) = &mut points {
                points.retain(|point| range.contains(&point[0]));
            }
        }
        self.described(CollapseSites { indices, points })
    }

    /// Returns the error for a family whose quotients are never all at least 1. It names a quotient that is
    /// always too small, if there is one.
    fn refusal_of_small_quotients(&self) -> Error {
        let everything = Region::everything(self.family.t.len());
        let is_small = |quotient: &Option<RationalPolynomial>| {
            quotient.as_ref().is_some_and(|quotient| everything.with(quotient).is_empty())
        };
        let names = brief(joined(&self.family.t.names, ", "));
        let reason = match self.half.iter().position(is_small) {
            Some(index) => format!(
                "quotient a{} = {} is below 1 for all {names} >= 0",
                index + 1,
                brief(self.family.half[index].collected())
            ),
            None => format!("no {names} >= 0 make every quotient at least 1"),
        };
        empty_domain(ErrorKind::OutsideDomain, reason)
    }

    /// Tries every point of the region, if there are few. If each is refused, and none merely for passing a
    /// limit, returns an error that quotes the first refusal. Returns `None` otherwise.
    fn refusal_of_few_points(&self) -> Option<Error> {
        let refusal = |point: &Point| match self.family.t0 {
            Some(_) => self.family.eval(point).err(),
            None => self.family.members(point).err(),
        };
        let (points, names) = (self.region.points()?, &self.family.t.names);
        let mut refusals: Vec<Error> = points.iter().map(refusal).collect::<Option<_>>()?;
        if refusals.iter().any(|refusal| refusal.limit().is_some()) {
            return None;
        }
        let first = refusals.remove(0);
        let value = |(name, value): (&String, &BigInt)| format!("{name} = {}", brief(value));
        let place = joined(names.iter().zip(&points[0]).map(value), ", ");
        let others = if points.len() > 1 { "each point fails" } else { "only one point is left" };
        Some(
            empty_domain(first.kind(), format!("{others}, and at {place}: "))
                .followed_by(first.cause().clone()),
        )
    }
}

/// Returns the inequality `polynomial` ≥ 1 in lowest terms, in the variables `names`. The variable terms with positive coefficients
/// stay on the left, and the rest move to the right. If there are no such terms, the result is an upper
/// bound.
pub(super) fn solved(polynomial: &RationalPolynomial, names: &Variables) -> Inequality {
    let nonnegative = Region::lowest_terms(&polynomial.plus(-1));
    let rising = nonnegative
        .keeping(|monomial, coefficient| monomial.degree > 0 && coefficient.is_positive());
    let is_upper = rising.is_zero();
    let (left, left_minus_right) = if is_upper {
        (-&nonnegative.without_constant(), -&nonnegative)
    } else {
        (rising, nonnegative)
    };
    Inequality {
        right: names.formula(&(&left - &left_minus_right)),
        left: names.formula(&left),
        is_upper,
    }
}

/// Why the domain is empty, if the t0 that is set makes a0 too small.
const SMALL_A0: &str = "with this t0, a0 is below 1 wherever the quotients are at least 1";
/// Why the domain is empty, if the t0 that is set always gives a shorter period.
const COLLAPSES: &str = "with this t0, a quotient equals the closing one wherever a0 is at least 1, so the period always collapses";

/// Returns the error that the domain is empty for this `reason`.
fn empty_domain(kind: ErrorKind, reason: impl Into<Message>) -> Error {
    Error::new(kind, reason).with_heading("the domain is empty")
}
