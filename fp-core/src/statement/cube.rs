//! Whether the least solution C + H·√F is the cube of the fundamental unit, where F may be 5 modulo 8.
//!
//! For a squarefree F, the solution is the unit or its cube. Let N = ±1 be its norm. It is the cube of
//! (x + y·√F)/2 just when 2·C = x³ − 3·N·x, and then 2·H = y·(x² − N). Two things follow:
//!
//! - If a polynomial x solves the first equation, the solution is a cube at every point. Each value of x is
//!   a rational root of a monic cubic, and so an integer.
//! - A cube has 2·H ≥ x² − N ≥ F − 3. If only a few points meet that inequality, each can be tried.

use super::domain::region_of;
use crate::algebra::construction::Results;
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::budgets;
use crate::decided::{Decided, Undecided};
use crate::error::ErrorKind;
use crate::family::{Family, Point, Solution};
use crate::integers::square_part;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// What is proved of a family's least solution at the points where F is squarefree.
pub(super) enum Cubes {
    /// The solution is the cube of this unit at every point.
    Always(HalfUnit),
    /// The solution is a cube at only a few values of F.
    Few {
        /// The points with 2·H ≥ F − 3, some of which may be outside the domain. If t0 is free,
        /// each is just the value of 2·t0.
        candidates: Vec<Point>,
        /// The squarefree values of F at which the solution is a cube, in ascending order.
        cubes: Vec<BigInt>,
    },
}

/// The unit (x + y·√F)/2, with x and y as polynomials in a family's variables.
#[derive(Clone, Debug)]
pub(super) struct HalfUnit {
    pub x: RationalPolynomial,
    pub y: RationalPolynomial,
}

/// Returns where the least solution of `family`, a family of √F, is the cube of a unit.
pub(super) fn cubes(family: &Family) -> Decided<Cubes> {
    let (family, norm) = (family.least(), family.power().norm);
    let (candidates, solutions): (Vec<Point>, Vec<Solution>) = if family.has_fixed_quotients() {
        let members = family.fixed_members().ok_or(Undecided)?;
        let small = members.take_while(|member| member.solution.d <= &member.solution.y * 2 + 3);
        small.map(|member| (vec![member.t0.twice().clone()], member.solution)).unzip()
    } else {
        family
            .t0
            .as_ref()
            .filter(|_| family.t.len() <= budgets::CUBE_VARIABLES)
            .ok_or(Undecided)?;
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        let Results { d, x, y, .. } =
            family.rational_polynomials(&mut ring, &RationalPolynomial::variable)?;
        // Without a root of the polynomials, the few values that may be cubes still decide.
        if let Ok(Some(unit)) = cube_root([&x, &y], norm, &mut ring) {
            return Ok(Cubes::Always(unit));
        }
        let may_be_cube = (&(&y + &y) - &d).plus(4);
        let mut solutions = Vec::new();
        let points = region_of(&family).with(&may_be_cube).points().ok_or(Undecided)?;
        for point in &points {
            match family.eval(point) {
                Ok(solution) => solutions.push(solution),
                Err(error) if error.kind() == ErrorKind::Limit => return Err(Undecided),
                Err(_) => {}
            }
        }
        (points, solutions)
    };
    let is_cube = |solution: &Solution| {
        trace_of_root(&solution.x, norm).is_some() && square_part(&solution.d).is_none()
    };
    let cubes =
        BTreeSet::from_iter(solutions.into_iter().filter(is_cube).map(|solution| solution.d));
    Ok(Cubes::Few { candidates, cubes: cubes.into_iter().collect() })
}

/// Returns the greatest integer x with x³ − 3·`norm`·x ≤ 2·`c`, and the right side less the left.
/// `c` must be positive.
pub(super) fn trace_below(c: &BigInt, norm: i8) -> (BigInt, BigInt) {
    let mut x: BigInt = BigInt::cbrt(&(c * 2)) + 1;
    loop {
        let rest: BigInt = c * 2 - x.pow(3) + &x * 3 * norm;
        if !rest.is_negative() {
            return (x, rest);
        }
        x -= 1;
    }
}

/// Returns the integer x with x³ − 3·`norm`·x = 2·`c`, or `None` if there is none. `c` must be positive.
fn trace_of_root(c: &BigInt, norm: i8) -> Option<BigInt> {
    let (x, rest) = trace_below(c, norm);
    rest.is_zero().then_some(x)
}

/// Returns the unit whose cube is C + H·√F, given the polynomials C and H and the `norm` of that solution.
/// Returns `None` if no polynomials give such a unit.
fn cube_root(
    [c, h]: [&RationalPolynomial; 2],
    norm: i8,
    ring: &mut BudgetedRing,
) -> Decided<Option<HalfUnit>> {
    let twice_c = c + c;
    let trace = match twice_c.degree() {
        0 => trace_of_root(&c.constant_term(), norm).map(RationalPolynomial::constant),
        _ => polynomial_trace(&twice_c, norm, ring)?,
    };
    let Some(x) = trace else { return Ok(None) };
    let divisor = ring.square(&x)?.plus(-norm);
    let [y, remainder] = ring.divide(&(h + h), &divisor)?;
    Ok(remainder.is_zero().then_some(HalfUnit { x, y }))
}

/// Returns the polynomial x with x³ − 3·`norm`·x = `twice_c`, found term by term from the leading one.
/// Returns `None` if there is none.
fn polynomial_trace(
    twice_c: &RationalPolynomial,
    norm: i8,
    ring: &mut BudgetedRing,
) -> Decided<Option<RationalPolynomial>> {
    let Some((monomial, coefficient)) = twice_c.terms().next() else { return Ok(None) };
    let denominator = twice_c.denominator();
    // The root of a/b is that of a·b², over b. Where a root is not exact, the first step below fails.
    let root_monomial = Monomial::new(monomial.powers().map(|(index, power)| (index, power / 3)));
    let root_coefficient = (coefficient * denominator.pow(2)).cbrt();
    let leading = RationalPolynomial::new([(root_monomial, root_coefficient)], denominator.clone());
    let slope = ring.square(&leading)?.scaled(&3.into(), &1.into());
    let mut x = leading;
    loop {
        let factor = ring.square(&x)?.plus(-3 * norm);
        let rest = twice_c - &ring.mul(&x, &factor)?;
        let Some((greatest, _)) = rest.terms().next() else { return Ok(Some(x)) };
        let correction = rest.keeping(|term, _| term == greatest).leading_quotient(&slope);
        let Some(correction) = correction.filter(|_| greatest < monomial) else { return Ok(None) };
        x = &x + &correction;
    }
}
