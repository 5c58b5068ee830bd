//! The usual recurrence of a continued fraction, on polynomials and for large values of the variables.
//!
//! The floor of a ratio is then its polynomial part with the constant rounded down, and one less if
//! that constant is an integer and the remainder negative. That needs the part to have the same
//! fractional part throughout the class. Where it has not, the class is split, and each piece goes on.

use super::pell::Root;
use super::{Problem, too_long};
use crate::algebra::Ring;
use crate::algebra::class::{Obstacle, PointClass};
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::Error;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::VecDeque;

/// A continued fraction that has come to its end.
pub(super) struct Walked {
    pub class: PointClass,
    /// The form's root.
    pub root: RationalPolynomial,
    pub quotients: Vec<RationalPolynomial>,
}

#[derive(Clone)]
struct Branch {
    class: PointClass,
    /// The root, m, v and the v before, once a0 is known.
    state: Option<[RationalPolynomial; 4]>,
    quotients: Vec<RationalPolynomial>,
}

enum Stop {
    End(RationalPolynomial),
    Split(Obstacle),
    TooLong,
    /// The budget is spent, or in several variables a floor is not found.
    Lost,
}

impl Branch {
    /// The floor of a value that is `part` and a little more, or if it `is_below` a little less.
    fn floor(
        &self,
        part: &RationalPolynomial,
        is_below: bool,
        ring: &mut BudgetedRing,
    ) -> Result<RationalPolynomial, Stop> {
        use crate::algebra::class::FractionalPart;
        match self.class.obstacle(part, ring) {
            FractionalPart::Constant => {}
            FractionalPart::Varies(obstacle) => return Err(Stop::Split(obstacle)),
            FractionalPart::OverBudget => return Err(Stop::Lost),
        }
        let above = (self.class.first_value(part) - u8::from(is_below))
            .mod_floor(part.denominator())
            + u8::from(is_below);
        Ok(part - &RationalPolynomial::constant(above).scaled(&1.into(), part.denominator()))
    }

    fn advance(
        &mut self,
        problem: &Problem,
        root: &Root,
        ring: &mut BudgetedRing,
    ) -> Result<(), Stop> {
        let (form, denominator) = (problem.form, BigInt::from(problem.form.denominator()));
        let first_v = RationalPolynomial::constant(denominator.clone());
        let Some([root, m, v, v_before]) = &self.state else {
            let part = root.part.plus(form.closing_parity()).scaled(&1.into(), &denominator);
            let a0 = self.floor(&part, root.rest.ends_negative(), ring)?;
            let root = form.root_of_a0(ring, &a0);
            let v = (problem.f - &ring.square(&root)).scaled(&1.into(), &denominator);
            self.state = Some([root.clone(), root, v, first_v]);
            return Ok(());
        };
        if *v == first_v {
            return Err(Stop::End(root.clone()));
        }
        if self.quotients.len() as u64 + 1 >= problem.limits.period {
            return Err(Stop::TooLong);
        }
        let dividend = root + m;
        let [part, rest] = ring.divide(&dividend, v).ok_or(Stop::Lost)?;
        let leading = |own: &RationalPolynomial| own.terms().next().map(|term| term.0.clone());
        if v.ends_negative() || leading(&rest) >= leading(v) {
            return Err(Stop::Lost);
        }
        let a = self.floor(&part, rest.ends_negative(), ring)?;
        if a.is_zero() || a.ends_negative() {
            return Err(Stop::Lost);
        }
        let m_next = &ring.mul(&a, v) - m;
        let v_next = ring.mul_add(&a, &(m - &m_next), v_before);
        self.state =
            Some([root.clone(), m_next, ring.checked(v_next).ok_or(Stop::Lost)?, v.clone()]);
        self.quotients.push(a);
        Ok(())
    }
}

/// The continued fractions that a walk has finished.
pub(super) struct Walk {
    pub walked: Vec<Walked>,
    /// The first limit that kept a class from being finished, if one did.
    pub shortfall: Option<Error>,
}

/// How a walk shares its budget between the classes.
#[derive(Clone, Copy)]
pub(super) enum Sharing {
    /// Every class has a period, and one that cannot be finished ends the walk.
    AllOrNothing,
    /// Every class has a period. They take turns, so that the short periods are found if the budget ends.
    InTurns,
    /// A class may have no period. Each gets a part of the budget, and is dropped when that is spent.
    ByParts,
}

/// Walks the classes `starts` and the pieces that they split into, the coarsest first.
pub(super) fn walk(
    problem: &Problem,
    root: &Root,
    starts: Vec<PointClass>,
    ring: &mut BudgetedRing,
    sharing: Sharing,
) -> Walk {
    let (share, turn) = match sharing {
        Sharing::AllOrNothing => (1.0, f64::INFINITY),
        Sharing::InTurns => (1.0, budgets::TURN_OF_A_CLASS),
        Sharing::ByParts => (budgets::EFFORT_SHARE_OF_A_CLASS, f64::INFINITY),
    };
    let (limits, mut classes) = (problem.limits, starts.len() as u64);
    let too_many = || {
        let message =
            format!("the polynomial has more residue classes than the limit of {}", limits.classes);
        Error::past_limit("classes", message)
    };
    if classes > limits.classes && !matches!(sharing, Sharing::ByParts) {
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
            stop = branch.advance(problem, root, &mut branch_ring).err();
        }
        ring.spend(allowed - branch_ring.budget().max(0.0));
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
                match obstacle.prime(limits.classes.saturating_add(1).saturating_sub(classes)) {
                    Some(prime) => {
                        classes += prime - 1;
                        let pieces = branch.class.split(obstacle.variable, prime);
                        waiting.extend(pieces.map(|class| Branch { class, ..branch.clone() }));
                        continue;
                    }
                    None => too_many(),
                }
            }
            Some(Stop::TooLong) => Error::past_limit(
                "period",
                format!("a period is longer than the limit of {}", limits.period),
            ),
            Some(Stop::Lost) => too_long(limits),
        };
        walk.shortfall.get_or_insert(shortfall);
        if matches!(sharing, Sharing::AllOrNothing) {
            break;
        }
    }
    walk
}
