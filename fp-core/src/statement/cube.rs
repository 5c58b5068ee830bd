//! Whether the least solution C + H·√F is the cube of the fundamental unit, where F may be 5 modulo 8.
//!
//! For a squarefree F, the solution is the unit or its cube. Let N = ±1 be its norm. It is the cube of
//! (x + y·√F)/2 just when 2·C = x³ − 3·N·x, and then 2·H = y·(x² − N). Two things follow:
//!
//! - If a polynomial x solves the first equation, the solution is a cube at every point. Each value of x is
//!   a rational root of a monic cubic, and so an integer.
//! - A cube has 2·H ≥ x² − N ≥ F − 3. If only a few points meet that inequality, each can be tried.

use super::domain::region_of;
use crate::algebra::Ring;
use crate::algebra::construction::Results;
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::{Family, Solution};
use crate::integers::square_part;
use num_bigint::BigInt;

/// What is proved of a family's least solution at the points where F is squarefree.
pub(super) enum Cubes {
    /// The solution is the cube of this unit at every point.
    Always(HalfUnit),
    /// The solution is a cube at only a few values of F. Both lists are in ascending order.
    Few {
        /// The values of F with 2·H ≥ F − 3, each of which has been tried.
        candidates: Vec<BigInt>,
        /// The candidates at which the solution is a cube.
        cubes: Vec<BigInt>,
    },
}

/// The unit (x + y·√F)/2, with x and y as polynomials in a family's variables.
#[derive(Clone, Debug)]
pub(super) struct HalfUnit {
    pub x: RationalPolynomial,
    pub y: RationalPolynomial,
}

/// Returns where the least solution of `family`, a family of √F, is the cube of a unit. Returns `None` if
/// that was not decided.
pub(super) fn cubes(family: &Family) -> Option<Cubes> {
    let (family, norm) = (family.least(), family.power().norm);
    let mut candidates: Vec<Solution> = if family.has_fixed_quotients() {
        let solutions = family.fixed_members()?.map(|member| member.solution);
        solutions.take_while(|solution| solution.d <= &solution.y * 2 + 3).collect()
    } else {
        family.t0.as_ref().filter(|_| family.t.len() <= budgets::CUBE_VARIABLES)?;
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        let values = family.polynomials(&mut ring, |_, index| RationalPolynomial::variable(index));
        let Results { d, x, y, .. } = ring.checked(values)?;
        if let Some(unit) = cube_root([&x, &y], norm, &mut ring) {
            return Some(Cubes::Always(unit));
        }
        let may_be_cube = (&(&y + &y) - &d).plus(4);
        let mut solutions = Vec::new();
        for point in region_of(&family).with(&may_be_cube).points()? {
            match family.eval(&point) {
                Ok(solution) => solutions.push(solution),
                Err(error) if error.kind() == ErrorKind::Limit => return None,
                Err(_) => {}
            }
        }
        solutions
    };
    candidates.sort_by(|left, right| left.d.cmp(&right.d));
    candidates.dedup_by(|left, right| left.d == right.d);
    let is_cube = |solution: &&Solution| {
        trace_of_root(&solution.x, norm).is_some() && square_part(&solution.d).is_none()
    };
    Some(Cubes::Few {
        cubes: candidates.iter().filter(is_cube).map(|solution| solution.d.clone()).collect(),
        candidates: candidates.into_iter().map(|solution| solution.d).collect(),
    })
}

/// Returns the integer x with x³ − 3·`norm`·x = 2·`c`, or `None` if there is none. `c` must be positive.
fn trace_of_root(c: &BigInt, norm: i8) -> Option<BigInt> {
    let twice_c: BigInt = c * 2;
    let floor = twice_c.cbrt();
    [floor.clone(), floor + 1].into_iter().find(|x| x.pow(3) - x * 3 * norm == twice_c)
}

/// Returns the unit whose cube is C + H·√F, given the polynomials C and H and the `norm` of that solution.
/// Returns `None` if no polynomials give such a unit, or the budget of `ring` runs out.
fn cube_root(
    [c, h]: [&RationalPolynomial; 2],
    norm: i8,
    ring: &mut BudgetedRing,
) -> Option<HalfUnit> {
    let twice_c = c + c;
    let x = match twice_c.degree() {
        0 => RationalPolynomial::constant(trace_of_root(&c.constant_term(), norm)?),
        _ => polynomial_trace(&twice_c, norm, ring)?,
    };
    let divisor = ring.square(&x).plus(-norm);
    let [y, remainder] = ring.divide(&(h + h), &divisor)?;
    remainder.is_zero().then_some(HalfUnit { x, y })
}

/// Returns the polynomial x with x³ − 3·`norm`·x = `twice_c`, found term by term from the leading one.
/// Returns `None` if there is none, or the budget of `ring` runs out.
fn polynomial_trace(
    twice_c: &RationalPolynomial,
    norm: i8,
    ring: &mut BudgetedRing,
) -> Option<RationalPolynomial> {
    let (monomial, coefficient) = twice_c.terms().next()?;
    let denominator = twice_c.denominator();
    // The root of a/b is that of a·b², over b. Where a root is not exact, the first step below fails.
    let root_monomial = Monomial::new(monomial.powers().map(|(index, power)| (index, power / 3)));
    let root_coefficient = (coefficient * denominator.pow(2)).cbrt();
    let leading = RationalPolynomial::new([(root_monomial, root_coefficient)], denominator.clone());
    let slope = ring.square(&leading).scaled(&3.into(), &1.into());
    let mut x = leading;
    loop {
        let factor = ring.square(&x).plus(-3 * norm);
        let rest = twice_c - &ring.mul(&x, &factor);
        ring.checked(())?;
        let Some((greatest, _)) = rest.terms().next() else { return Some(x) };
        let correction = rest.keeping(|term, _| term == greatest).leading_quotient(&slope)?;
        if greatest >= monomial {
            return None;
        }
        x = &x + &correction;
    }
}
