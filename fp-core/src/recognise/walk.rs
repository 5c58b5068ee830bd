//! The usual recurrence of a continued fraction, on polynomials and for large values of the variables.
//!
//! The floor of a ratio is then its polynomial part with the constant rounded down, and one less if
//! that constant is an integer and the remainder negative. That needs the part to have the same
//! fractional part throughout the residue class. Where it does not, the class is split, and the walk goes on
//! in each piece.

use super::pell::PolynomialRoot;
use super::{Problem, too_long};
use crate::algebra::class::{FractionalPart, Obstacle, PointClass};
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::decided::Undecided;
use crate::error::Error;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::VecDeque;

/// A continued fraction that the walk has followed to the end of its period. It is not yet checked.
pub(super) struct Walked {
    /// The residue class of the variables on which the continued fraction was found.
    pub class: PointClass,
    /// The root, whose square is just below F: a0 for √F, and 2·a0 − 1 for (1 + √F)/2.
    pub root: RationalPolynomial,
    /// The quotients a1 … an, which are the period without its last term.
    pub quotients: Vec<RationalPolynomial>,
}

/// A continued fraction in progress on one residue class.
#[derive(Clone)]
struct Branch {
    class: PointClass,
    /// The state of the recurrence, or `None` until a0 is known.
    state: Option<Recurrence>,
    /// The quotients after a0 that have been found so far.
    quotients: Vec<RationalPolynomial>,
}

/// The state of the recurrence at the complete quotient (m + √F)/v.
#[derive(Clone)]
struct Recurrence {
    /// The root, which stands in for √F in each floor: a0 for √F, and 2·a0 − 1 for (1 + √F)/2.
    root: RationalPolynomial,
    /// The polynomial that is added to √F in the complete quotient.
    m: RationalPolynomial,
    /// The denominator of the complete quotient.
    v: RationalPolynomial,
    /// The denominator of the complete quotient before this one.
    v_before: RationalPolynomial,
}

/// Why a [`Branch`] takes no further step.
enum Stop {
    /// The period is complete. The value is the [`Walked::root`] of the continued fraction.
    End(RationalPolynomial),
    /// The next floor is not one polynomial on the whole class, so the class must be split.
    Split(Obstacle),
    /// The period is longer than the limit on periods.
    PeriodTooLong,
    /// The next floor is no polynomial on any residue class, which can happen only in several variables.
    NoFloor,
    /// The budget is spent.
    OverBudget,
}

impl From<Undecided> for Stop {
    fn from(_: Undecided) -> Self {
        Self::OverBudget
    }
}

impl Branch {
    /// Returns the floor of a value that is slightly above the polynomial `part`, or slightly below it if
    /// `is_below`. Stops if the class must be split first, or if the budget runs out.
    fn floor(
        &self,
        part: &RationalPolynomial,
        is_below: bool,
        ring: &mut BudgetedRing,
    ) -> Result<RationalPolynomial, Stop> {
        match self.class.fractional_part(part, ring)? {
            FractionalPart::Constant => {}
            FractionalPart::Varies(obstacle) => return Err(Stop::Split(obstacle)),
        }
        // What `part` has above the floor, times its denominator. An integer approached from below loses 1.
        let nudge = u8::from(is_below);
        let excess = (self.class.first_value(part) - nudge).mod_floor(part.denominator()) + nudge;
        Ok(part - &RationalPolynomial::constant(excess).scaled(&1.into(), part.denominator()))
    }

    /// Takes one step, which finds a0 at first and then the next quotient. An error says why the branch
    /// stops, which includes reaching the end of the period.
    fn advance(
        &mut self,
        problem: &Problem,
        sqrt_f: &PolynomialRoot,
        ring: &mut BudgetedRing,
    ) -> Result<(), Stop> {
        let (form, denominator) = (problem.form, BigInt::from(problem.form.denominator()));
        let first_v = RationalPolynomial::constant(denominator.clone());
        let Some(Recurrence { root, m, v, v_before }) = &self.state else {
            let part = sqrt_f.part.plus(form.closing_parity()).scaled(&1.into(), &denominator);
            let a0 = self.floor(&part, sqrt_f.rest.ends_negative(), ring)?;
            let root = form.root_of_a0(ring, &Ok(a0))?;
            let v = (problem.f - &ring.square(&root)?).scaled(&1.into(), &denominator);
            self.state = Some(Recurrence { m: root.clone(), root, v, v_before: first_v });
            return Ok(());
        };
        if *v == first_v {
            return Err(Stop::End(root.clone()));
        }
        if self.quotients.len() as u64 + 1 >= problem.limits.period {
            return Err(Stop::PeriodTooLong);
        }
        let dividend = root + m;
        let [part, remainder] = ring.divide(&dividend, v)?;
        let leading_monomial = |polynomial: &RationalPolynomial| {
            polynomial.terms().next().map(|(monomial, _)| monomial.clone())
        };
        // The polynomial part gives the floor only if v is positive and outgrows the remainder.
        if v.ends_negative() || leading_monomial(&remainder) >= leading_monomial(v) {
            return Err(Stop::NoFloor);
        }
        let quotient = self.floor(&part, remainder.ends_negative(), ring)?;
        if quotient.is_zero() || quotient.ends_negative() {
            return Err(Stop::NoFloor);
        }
        let m_next = &ring.mul(&quotient, v)? - m;
        let v_next = ring.mul_add(&quotient, &(m - &m_next), v_before)?;
        self.state =
            Some(Recurrence { root: root.clone(), m: m_next, v: v_next, v_before: v.clone() });
        self.quotients.push(quotient);
        Ok(())
    }
}

/// The result of a [`walk`].
pub(super) struct Walk {
    /// The continued fractions that were finished.
    pub walked: Vec<Walked>,
    /// The error for the first limit that kept a class from being finished, if one did.
    pub shortfall: Option<Error>,
}

/// How a walk shares its budget between the residue classes.
#[derive(Clone, Copy)]
pub(super) enum Sharing {
    /// Every class has a period, and one that cannot be finished ends the walk.
    AllOrNothing,
    /// Every class has a period. They take turns, so that the short periods are found if the budget ends.
    InTurns,
    /// A class may have no period. Each gets a part of the budget, and is dropped when that is spent.
    ByParts,
}

/// Finds the continued fraction on each of the residue classes `starts` and on the pieces that they split
/// into, the coarsest first. All the work is charged to `ring`.
pub(super) fn walk(
    problem: &Problem,
    sqrt_f: &PolynomialRoot,
    starts: Vec<PointClass>,
    ring: &mut BudgetedRing,
    sharing: Sharing,
) -> Walk {
    // A class may spend the fraction `share` of the remaining budget, and gives way after spending `turn`.
    let (share, turn) = match sharing {
        Sharing::AllOrNothing => (1.0, f64::INFINITY),
        Sharing::InTurns => (1.0, budgets::TURN_OF_A_CLASS),
        Sharing::ByParts => (budgets::EFFORT_SHARE_OF_A_CLASS, f64::INFINITY),
    };
    let (limits, mut class_count) = (problem.limits, starts.len() as u64);
    let too_many = || {
        let message =
            format!("the polynomial has more residue classes than the limit of {}", limits.classes);
        Error::past_limit("classes", message)
    };
    if class_count > limits.classes && !matches!(sharing, Sharing::ByParts) {
        return Walk { walked: Vec::new(), shortfall: Some(too_many()) };
    }
    let mut walk = Walk { walked: Vec::new(), shortfall: None };
    let mut waiting = VecDeque::from_iter(starts.into_iter().map(|class| Branch {
        class,
        state: None,
        quotients: Vec::new(),
    }));
    while let Some(mut branch) = waiting.pop_front() {
        let allowed = ring.budget() * share;
        let (mut branch_ring, mut stop) = (BudgetedRing::new(allowed), None);
        while stop.is_none() && allowed - branch_ring.budget() < turn {
            stop = branch.advance(problem, sqrt_f, &mut branch_ring).err();
        }
        // The branch was allowed no more than the budget has, so this charge cannot fail.
        let _ = ring.spend(allowed - branch_ring.budget().max(0.0));
        let shortfall = match stop {
            None => {
                waiting.push_back(branch);
                continue;
            }
            Some(Stop::End(root)) => {
                walk.walked.push(Walked { class: branch.class, root, quotients: branch.quotients });
                continue;
            }
            Some(Stop::Split(obstacle)) => {
                // The pieces replace the class that is split, so there is room for one more.
                let most_pieces = limits.classes.saturating_add(1).saturating_sub(class_count);
                match obstacle.prime(most_pieces) {
                    Some(prime) => {
                        class_count += prime - 1;
                        let pieces = branch.class.split(obstacle.variable, prime);
                        waiting.extend(pieces.map(|class| Branch { class, ..branch.clone() }));
                        continue;
                    }
                    None => too_many(),
                }
            }
            Some(Stop::PeriodTooLong) => Error::past_limit(
                "period",
                format!("a period is longer than the limit of {}", limits.period),
            ),
            Some(Stop::NoFloor) if matches!(sharing, Sharing::ByParts) => continue,
            Some(Stop::OverBudget) if matches!(sharing, Sharing::ByParts) => {
                Error::past_limit("effort", "the effort for one residue class is spent")
            }
            Some(Stop::NoFloor | Stop::OverBudget) => too_long(limits),
        };
        walk.shortfall.get_or_insert(shortfall);
        if matches!(sharing, Sharing::AllOrNothing) {
            break;
        }
    }
    walk
}
