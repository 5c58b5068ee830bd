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
use crate::error::{Error, Result};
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
        if let Some(obstacle) = self.class.obstacle(part, ring).ok_or(Stop::Lost)? {
            return Err(Stop::Split(obstacle));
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

/// Walks the classes, the coarsest first. `give_up` is asked about each that cannot be finished.
fn walk_all(
    problem: &Problem,
    root: &Root,
    starts: Vec<PointClass>,
    (ring, share): (&mut BudgetedRing, f64),
    give_up: impl Fn(Stop) -> Result<()>,
) -> Result<Vec<Walked>> {
    let (mut classes, mut walked) = (starts.len() as u64, Vec::new());
    let mut waiting = VecDeque::from_iter(starts.into_iter().map(|class| Branch {
        class,
        state: None,
        quotients: Vec::new(),
    }));
    while let Some(mut branch) = waiting.pop_front() {
        let allowed = ring.budget() * share;
        let mut own = BudgetedRing::new(allowed);
        let stop = loop {
            if let Err(stop) = branch.advance(problem, root, &mut own) {
                break stop;
            }
        };
        ring.spend(allowed - own.budget().max(0.0));
        match stop {
            Stop::End(root) => {
                walked.push(Walked { class: branch.class, root, quotients: branch.quotients })
            }
            Stop::Split(obstacle) => {
                match obstacle
                    .prime(problem.limits.classes.saturating_add(1).saturating_sub(classes))
                {
                    Some(prime) => {
                        classes += prime - 1;
                        let pieces = branch.class.split(obstacle.variable, prime);
                        waiting.extend(pieces.map(|class| Branch { class, ..branch.clone() }));
                    }
                    None => give_up(Stop::Split(obstacle))?,
                }
            }
            other => give_up(other)?,
        }
    }
    Ok(walked)
}

/// For classes that are known to be periodic. Fails only at a limit.
pub(super) fn to_the_end(
    problem: &Problem,
    root: &Root,
    starts: Vec<PointClass>,
    ring: &mut BudgetedRing,
) -> Result<Vec<Walked>> {
    let limits = problem.limits;
    let too_many = || {
        let message =
            format!("the polynomial has more residue classes than the limit of {}", limits.classes);
        Error::past_limit("classes", message)
    };
    if starts.len() as u64 > limits.classes {
        return Err(too_many());
    }
    walk_all(problem, root, starts, (ring, 1.0), |stop| {
        Err(match stop {
            Stop::Split(_) => too_many(),
            Stop::TooLong => Error::past_limit(
                "period",
                format!("a period is longer than the limit of {}", limits.period),
            ),
            _ => too_long(limits),
        })
    })
}

/// For classes that may never end. Those that do not are left out.
pub(super) fn with_effort(
    problem: &Problem,
    root: &Root,
    starts: Vec<PointClass>,
    effort: &mut BudgetedRing,
) -> Vec<Walked> {
    walk_all(problem, root, starts, (effort, budgets::EFFORT_SHARE_OF_A_CLASS), |_| Ok(()))
        .unwrap_or_default()
}
