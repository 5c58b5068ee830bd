//! From a family to its [`Domain`], or to the reason why that is empty.
//!
//! Write t for 2·t0 and b for the closing quotient, which is t·Q_n plus its value at t = 0. The quotients
//! give inequalities. The least t is guessed by dividing polynomials, and then proved. If t0 is set,
//! that bound, or else b ≥ 1, is one more inequality. Whatever is too long to multiply out stays a
//! condition as it stands.

use super::region::Region;
use crate::algebra::Symbolic;
use crate::algebra::construction::{Continuants, T0};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::{Error, ErrorKind, brief, joined};
use crate::family::Family;
use crate::family::{Collapse, Domain, Inequality, Places, Point, Range, T0Bound, T0Domain};
use crate::message::Message;
use crate::statement::congruences;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

pub(super) struct Analysis<'a> {
    pub family: &'a Family,
    /// a1 … ak, where they are short enough to multiply out.
    pub half: Vec<Option<RationalPolynomial>>,
    /// It holds the domain, and where all could be multiplied out nothing else but a collapse.
    pub region: Region,
    /// The polynomials that must be positive and that no range stands for, each as it reads.
    conditions: Vec<(Option<RationalPolynomial>, Option<Inequality>)>,
}

/// What is known of the closing quotient b.
pub(super) enum Closing {
    /// It is above every other quotient.
    Greatest,
    /// This is b where t0 is set, and otherwise its least value.
    Known(RationalPolynomial),
    Unknown,
}

impl<'a> Analysis<'a> {
    pub fn new(family: &'a Family) -> Self {
        let region = Region::everything(family.t.len());
        let mut own = Self { family, half: Vec::new(), region, conditions: Vec::new() };
        own.half = family.half.iter().map(|quotient| own.polynomial(quotient)).collect();
        let mut doubtful: Vec<_> = family.half.iter().zip(own.half.clone()).collect();
        doubtful.retain(|(quotient, _)| !quotient.is_plainly_positive());
        // The ranges come first, since they often settle the rest.
        doubtful.sort_by_key(|own| own.1.as_ref().is_none_or(|own| own.variables().len() > 1));
        for (quotient, polynomial) in doubtful {
            let typed =
                Inequality { left: quotient.collected(), is_upper: false, right: Formula::int(1) };
            let solved = polynomial.as_ref().map(|polynomial| own.solved(polynomial));
            let size = |own: &Inequality| own.left.size() + own.right.size();
            let shorter = solved.filter(|solved| size(solved) <= size(&typed) + 2).unwrap_or(typed);
            own.require(polynomial, Some(shorter));
        }
        own
    }

    pub fn ring(&self) -> BudgetedRing {
        BudgetedRing::new(if self.family.t.len() > 1 {
            budgets::DOMAIN_IN_SEVERAL_VARIABLES
        } else {
            budgets::DOMAIN_IN_ONE_VARIABLE
        })
    }

    fn polynomial(&self, formula: &Formula) -> Option<RationalPolynomial> {
        let mut ring = self.ring();
        let value =
            self.family.t.evaluate(formula, &mut ring, &|_, i| RationalPolynomial::variable(i));
        ring.checked(value)
    }

    /// `polynomial` ≥ 1 in lowest terms, with no term subtracted.
    fn solved(&self, polynomial: &RationalPolynomial) -> Inequality {
        let row = Region::lowest_terms(&polynomial.plus(-1));
        let rising = row.keeping(|monomial, value| monomial.degree > 0 && value.is_positive());
        let is_upper = rising.is_zero();
        let (left, row) = if is_upper { (-&row.without_constant(), -&row) } else { (rising, row) };
        Inequality {
            right: self.family.t.formula(&(&left - &row)),
            left: self.family.t.formula(&left),
            is_upper,
        }
    }

    /// Adds the condition that `polynomial` is positive. One without a `reading` is a0 ≥ 1.
    fn require(&mut self, polynomial: Option<RationalPolynomial>, reading: Option<Inequality>) {
        if let Some(polynomial) = &polynomial {
            let (before, narrowed) = (self.region.positive.clone(), self.region.with(polynomial));
            let is_absorbed = narrowed.positive.len() == before.len();
            if !is_absorbed && before.len() < budgets::COMPARED_INEQUALITIES {
                let mut ranges_alone = narrowed.clone().tightened();
                ranges_alone.positive = before;
                if !narrowed.is_empty() && ranges_alone.implies(polynomial) {
                    return self.region = ranges_alone;
                }
            }
            self.region = narrowed;
            if is_absorbed {
                return;
            }
        }
        if !self.conditions.iter().any(|known| known.1 == reading) {
            self.conditions.push((polynomial, reading));
        }
    }

    fn drop_implied_conditions(&mut self) {
        for index in (0..self.conditions.len().min(budgets::COMPARED_INEQUALITIES)).rev() {
            let (own, mut others) = (self.conditions.remove(index), self.region.clone());
            others.positive = self.conditions.iter().filter_map(|own| own.0.clone()).collect();
            if !own.0.as_ref().is_some_and(|polynomial| others.implies(polynomial)) {
                self.conditions.insert(index, own);
            }
        }
    }

    fn continuants(&self) -> Option<Continuants<RationalPolynomial>> {
        let family = self.family;
        let is_worth_more = family.t0.is_some() && {
            let mut names = family.half.iter().flat_map(Formula::names);
            names.next().is_none_or(|first| names.all(|name| name == first))
        };
        let mut ring = BudgetedRing::new(if is_worth_more {
            budgets::DOMAIN_IN_ONE_VARIABLE
        } else {
            budgets::DOMAIN_IN_SEVERAL_VARIABLES
        });
        let whole = family.continuants(&mut ring, &|_, index| RationalPolynomial::variable(index));
        ring.spend(whole.r.weight() * whole.p.weight());
        ring.checked(whole)
    }

    fn closing_at(
        &self,
        whole: &Continuants<RationalPolynomial>,
        t: &RationalPolynomial,
    ) -> Option<RationalPolynomial> {
        let mut ring = BudgetedRing::new(2.0 * budgets::DOMAIN_IN_ONE_VARIABLE);
        let closing = whole.closing(&mut ring, &T0::Halves(t.clone()));
        ring.checked(closing)
    }

    fn always_collapses(&self, closing: &RationalPolynomial) -> bool {
        self.family.collapsing.iter().any(|&index| self.half[index].as_ref() == Some(closing))
    }

    /// The least t of the domain, if that is a polynomial, and the closing quotient there.
    fn least_t(
        &self,
        whole: &Continuants<RationalPolynomial>,
    ) -> Option<(RationalPolynomial, Closing)> {
        let at_zero = self.closing_at(whole, &RationalPolynomial::constant(0))?;
        let [ratio, _] = self.ring().divide(&-&at_zero, &whole.q)?;
        let varying = Some(ratio.without_constant()).filter(|own| own.denominator().is_one())?;
        let is_even = self.family.even_q == Some(false) && varying.content().is_even();
        let step = if is_even { 2 } else { 1 };
        let floor = ratio.constant_term().div_floor(&(ratio.denominator() * step)) * step;
        let closing = |t: &RationalPolynomial| &(t * &whole.q) + &at_zero;
        (0..3).find_map(|steps| {
            let t = varying.plus(&floor + steps * step);
            let (here, before) = (closing(&t), closing(&t.plus(-step)));
            if self.always_collapses(&before) {
                return Some((t, Closing::Greatest));
            }
            let is_least = !self.always_collapses(&here)
                && self.region.implies(&here)
                && self.region.implies(&(-&before).plus(1));
            is_least.then_some((t, Closing::Known(here)))
        })
    }

    fn free_t0(&self) -> (T0Bound, Closing) {
        let family = self.family;
        if let Some([only]) = self.region.points().as_deref()
            && let Ok(members) = family.members(only)
        {
            return (T0Bound::From(Formula::Int(members.current().t0.0).half()), Closing::Greatest);
        }
        if let Some((t, closing)) = self.continuants().and_then(|whole| self.least_t(&whole)) {
            return (T0Bound::From(self.family.t.formula(&t).half().collected()), closing);
        }
        let mut ring = Symbolic::default();
        (family.named_continuants(&mut ring).t0_bound(), Closing::Unknown)
    }

    /// Adds the condition on a0, and says whether that alone leaves no point.
    fn require_a0(&mut self, t0: &T0<Formula>) -> (Closing, bool) {
        let t = self.polynomial(t0.value());
        let t = if let T0::Whole(_) = t0 { t.map(|t0| &t0 + &t0) } else { t };
        let Some(t) = t else {
            self.require(None, None);
            return (Closing::Unknown, false);
        };
        let (whole, length) = (self.continuants(), self.family.length);
        let closing = whole.as_ref().and_then(|whole| self.closing_at(whole, &t));
        // For an even n, b ≥ P_{n-1}·P_n where t ≥ 0. For an odd one, b ≤ (t + parity)·Q_n.
        let is_even = length.is_multiple_of(2);
        if is_even && length >= 4 && self.region.implies(&t.plus(1)) {
            return (Closing::Greatest, false);
        }
        let multiplier = t.plus(self.family.form.closing_parity());
        let necessary = closing.as_ref().or((!is_even).then_some(&multiplier));
        let is_hopeless = necessary.is_some_and(|own| self.region.with(own).is_empty());
        match whole.and_then(|whole| self.least_t(&whole)) {
            Some((least, _)) if !is_hopeless => {
                let excess = (&t - &least).plus(1);
                self.require(Some(excess.clone()), Some(self.solved(&excess)));
            }
            _ => self.require(closing.clone(), None),
        }
        (closing.map_or(Closing::Unknown, Closing::Known), is_hopeless)
    }

    /// The domain, and why it is empty if it provably is.
    pub fn conclude(mut self) -> (Domain, Option<Error>) {
        let family = self.family;
        let mut refusal = self.region.is_empty().then(|| self.small_quotients());
        let (bound, closing) = match &family.t0 {
            None => {
                let (bound, closing) = self.free_t0();
                (Some(bound), closing)
            }
            Some(t0) => {
                let (closing, is_hopeless) = self.require_a0(t0);
                refusal =
                    refusal.or(is_hopeless.then(|| empty(ErrorKind::OutsideDomain, SMALL_A0)));
                let is_always = matches!(&closing, Closing::Known(b) if self.always_collapses(b));
                if is_always || self.region.is_empty() {
                    refusal = refusal.or(Some(empty(ErrorKind::Collapsed, COLLAPSES)));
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
        self.drop_implied_conditions();

        let range = |(index, name): (usize, &String)| Range {
            variable: name.clone(),
            intervals: self.region.range(index).0,
        };
        let ranges: Vec<Range> = family.t.names.iter().enumerate().map(range).collect();
        let parity = congruences::within(family, &ranges, parity);
        if bound.is_none() && parity == Places::Nowhere {
            let reason = family.odd_q_refusal();
            refusal = refusal.or(Some(empty(reason.kind(), reason.cause().clone())));
        }
        let may_be_small = self.conditions.iter().any(|own| own.1.is_none());
        let domain = Domain {
            ranges,
            inequalities: self.conditions.into_iter().filter_map(|own| own.1).collect(),
            t0: match bound {
                Some(bound) => T0Domain::Free { bound, halves: parity },
                None => T0Domain::Set { may_be_small, integral: parity },
            },
            collapse,
        };
        (domain, refusal)
    }

    fn collapse(&mut self, closing: &Closing, parity: &Places) -> Option<Collapse> {
        let (indices, mut points) = self.collapsing(closing);
        // In one variable, a point at an end of the range is simply left out of it.
        if let (Some(_), [name]) = (&self.family.t0, &self.family.t.names[..]) {
            let mut range = self.region.range(0);
            range.trim(|value| {
                let is_exception = points.iter().flatten().any(|point| point[0] == *value);
                !is_exception && parity.may_have(&|own| (own == name).then(|| value.clone()))
            });
            self.region.narrow(0, &range);
            points.iter_mut().for_each(|points| points.retain(|point| range.contains(&point[0])));
        }
        self.described(indices, points)
    }

    fn small_quotients(&self) -> Error {
        let everything = Region::everything(self.family.t.len());
        let is_small = |own: &Option<RationalPolynomial>| {
            own.as_ref().is_some_and(|a| everything.with(a).is_empty())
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
        empty(ErrorKind::OutsideDomain, reason)
    }

    /// If the region has few points and the rules refuse each, the first of those refusals.
    fn refusal_of_few_points(&self) -> Option<Error> {
        let refusal = |point: &Point| match self.family.t0 {
            Some(_) => self.family.eval(point).err(),
            None => self.family.members(point).err(),
        };
        let (points, names) = (self.region.points()?, &self.family.t.names);
        let refusals: Option<Vec<Error>> = points.iter().map(refusal).collect();
        let first = refusals.filter(|all| all.iter().all(|own| own.limit().is_none()))?.remove(0);
        let value = |(name, value): (&String, &BigInt)| format!("{name} = {}", brief(value));
        let place = joined(names.iter().zip(&points[0]).map(value), ", ");
        let others = if points.len() > 1 { "each point fails" } else { "only one point is left" };
        Some(
            empty(first.kind(), format!("{others}, and at {place}: "))
                .followed_by(first.cause().clone()),
        )
    }
}

const SMALL_A0: &str = "with this t0, a0 is below 1 wherever the quotients are at least 1";
const COLLAPSES: &str = "with this t0, a quotient equals the closing one wherever a0 is at least 1, so the period always collapses";

fn empty(kind: ErrorKind, reason: impl Into<Message>) -> Error {
    Error::new(kind, reason).after("the domain is empty")
}
