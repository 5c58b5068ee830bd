//! Why the least solution is the fundamental unit or its cube, or why F is never squarefree.
//!
//! [`FieldClaims`] says what is true. This module finds the identity or the inequality that shows
//! it, and where it finds none, it claims only what the residues of F show.

use super::inequality::{Context, Positive, composed};
use crate::algebra::construction::Results;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Symbolic, TypedPolynomial};
use crate::budgets;
use crate::family::{Family, Point};
use crate::integers::square_part;
use crate::statement::cube::{HalfUnit, trace_below};
use crate::statement::squares::repeated_factor;
use crate::statement::{FieldClaims, SquareFactor, UnitClaim};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// A claim on the fundamental unit, with its proof.
pub struct UnitProof {
    /// The claim that is proved.
    pub claim: UnitClaim,
    /// Why the claim holds.
    pub reason: UnitReason,
}

/// Why a claim on the fundamental unit holds.
pub enum UnitReason {
    /// The claim follows from the general theorem and the residues of F.
    Residues,
    /// The least solution is the cube of (u + v·√F)/2, for these u and v.
    Cube([Witness; 2]),
    /// The palindrome has an even length of at least 2, and the multiplier of Q_n in the closing
    /// quotient is at least 2. So a0 is above Q_n, which leaves the solution too small for a cube.
    LargeMultiplier {
        /// The multiplier, which is 2·t0.
        multiplier: Witness,
        /// The proof that the multiplier minus 1 is positive.
        excess: Positive,
    },
    /// The solution is too small for a cube, except at a few points.
    TooSmall {
        /// The proof that F − 2·H − 3 is positive at all other points, or `None` if there are no
        /// others. Its formula and its certificate are for that number times `multiple`.
        margin: Option<Positive>,
        /// The least positive integer that leaves the margin without fractions.
        multiple: BigInt,
        /// The points at which that number may fail to be positive.
        trials: Vec<Trial>,
    },
    /// F is the square of `root` times `cofactor`.
    SquareFactor {
        /// The root of the square factor.
        root: Witness,
        /// The proof that `root` minus 1 is positive.
        excess: Positive,
        /// The other factor.
        cofactor: Witness,
    },
}

/// A polynomial that a proof exhibits.
pub struct Witness {
    /// The polynomial in variables that leave it without fractions.
    pub formula: Formula,
    /// The polynomial in the variables of a printed statement.
    pub shown: TypedPolynomial,
}

/// One point at which the least solution is large enough to be a cube.
pub struct Trial {
    /// The name and the value of each variable of the proof.
    pub point: Vec<(String, BigInt)>,
    /// Each variable as the statement writes it, with its value.
    pub stated_point: Vec<(Formula, BigInt)>,
    /// The values of a0, F, C and H, rounded towards 0 if the point is outside the domain.
    pub values: Results<BigInt>,
    /// What the point turns out to be.
    pub outcome: Outcome,
}

/// Whether the least solution at one point is a cube. With the norm N, it is one just when
/// u³ − 3·N·u = 2·C for an integer u.
pub enum Outcome {
    /// The point does not meet the hypotheses.
    Outside,
    /// F is not 5 modulo 8, so the solution is no cube.
    OtherResidue,
    /// The u of that equation lies strictly between this integer and the next.
    Between(BigInt),
    /// The solution is the cube of (`u` + `v`·√F)/2.
    Cube {
        /// The trace of the cube root.
        u: BigInt,
        /// The coefficient of √F/2 in the cube root.
        v: BigInt,
        /// A square above 1 that divides F, or `None` if F is squarefree.
        square: Option<BigInt>,
    },
}

/// Whether a proof of the claim on the unit among the `claims` of `family` needs F, C and H
/// multiplied out.
pub(super) fn needs_polynomials(family: &Family, context: &Context, claims: &FieldClaims) -> bool {
    claims.cube_root.is_some()
        || claims.cube_candidates.is_some() && large_multiplier(family, context).is_none()
        || matches!(claims.unit, UnitClaim::NeverSquarefree(_))
}

/// Returns `polynomial` for a proof to exhibit, or `None` if a coefficient is a fraction.
fn witness(polynomial: &RationalPolynomial, context: &Context) -> Option<Witness> {
    let formula = context.prover.names.formula(polynomial);
    polynomial.denominator().is_one().then(|| Witness { formula, shown: context.spelt(polynomial) })
}

/// Returns [`UnitReason::LargeMultiplier`] if that holds for `family`, which must be of √F.
fn large_multiplier(family: &Family, context: &Context) -> Option<UnitReason> {
    let t0 =
        family.t0.as_ref().filter(|_| family.length >= 2 && family.length.is_multiple_of(2))?;
    // With a number for H, the margin F − 2·H − 3 is the plainer reason.
    family.half.iter().find(|quotient| quotient.as_int().is_none())?;
    let formula = family.form.multiplier(&mut Symbolic::default(), t0);
    let variable = |_: &mut BudgetedRing, index: usize| Ok(RationalPolynomial::variable(index));
    let multiplier = family
        .t
        .evaluate(&formula, &mut BudgetedRing::new(budgets::READABLE_FORMULA), &variable)
        .ok()?;
    let excess = multiplier.plus(-1);
    let excess = context.positive_throughout(family.t.formula(&excess), &excess)?;
    Some(UnitReason::LargeMultiplier { multiplier: witness(&multiplier, context)?, excess })
}

/// What the proof of a claim on the unit is found from.
pub(super) struct Field<'a> {
    pub family: &'a Family,
    pub context: &'a Context,
    pub claims: &'a FieldClaims,
    /// The polynomials of the least solution, or `None` if they are too long for a proof.
    pub results: Option<&'a Results<RationalPolynomial>>,
}

impl Field<'_> {
    /// Returns the strongest claim on the unit for which a proof is found. Returns `None` if F is
    /// never squarefree but no identity shows that, since any claim on its squarefree values would
    /// be empty.
    pub fn unit(&self) -> Option<UnitProof> {
        let claim = self.claims.unit.clone();
        let reason = match (&claim, &self.claims.cube_root, &self.claims.cube_candidates) {
            (UnitClaim::NeverSquarefree(square), ..) => Some(self.square_factor(square)?),
            (_, Some(root), _) => self.cube(root),
            (.., Some(points)) => {
                large_multiplier(self.family, self.context).or_else(|| self.too_small(points))
            }
            _ => Some(UnitReason::Residues),
        };
        Some(match reason {
            Some(reason) => UnitProof { claim, reason },
            None => UnitProof {
                claim: UnitClaim::by_residues(self.family.form, &self.claims.residues),
                reason: UnitReason::Residues,
            },
        })
    }

    fn cube(&self, HalfUnit { x, y }: &HalfUnit) -> Option<UnitReason> {
        self.results?;
        Some(UnitReason::Cube([witness(x, self.context)?, witness(y, self.context)?]))
    }

    fn square_factor(&self, square: &SquareFactor) -> Option<UnitReason> {
        let f = &self.results?.d;
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        let factored = |root: RationalPolynomial| {
            let divisor = ring.square(&root).ok()?;
            let [cofactor, remainder] = ring.divide(f, &divisor).ok()?;
            remainder.is_zero().then_some(())?;
            let (excess, cofactor) = (root.plus(-1), witness(&cofactor, self.context)?);
            let excess = self
                .context
                .positive_throughout(self.context.prover.names.formula(&excess), &excess)?;
            Some(UnitReason::SquareFactor { root: witness(&root, self.context)?, excess, cofactor })
        };
        let roots = match square {
            SquareFactor::Fixed(square) => vec![RationalPolynomial::constant(square.sqrt())],
            SquareFactor::Varying => repeated_factor(f).map(|root| vec![-&root, root])?,
        };
        roots.into_iter().find_map(factored)
    }

    /// Returns the proof that only the `points` can give cubes, with the outcome at each of them.
    fn too_small(&self, points: &[Point]) -> Option<UnitReason> {
        let results = self.results.filter(|_| points.len() <= budgets::SHOWN_TRIALS)?;
        // A free t0 is the only variable here, and its points hold twice t0.
        let divisor = if self.family.t0.is_none() && !self.context.has_twice_t0 { 2 } else { 1 };
        let points: Vec<Point> = points
            .iter()
            .map(|point| point.iter().map(|value| value / divisor).collect())
            .collect();
        let mut context = Context { least_t0: None, ..self.context.clone() };
        if let [Some(range)] = &mut context.prover.ranges[..] {
            range.trim(|value| points.iter().all(|point| point[0] != *value));
        }
        let trials: Vec<Trial> = points.iter().map(|point| self.trial(point, results)).collect();
        let count = |range: &Option<Intervals>| range.as_ref()?.count();
        let is_exhausted = context.prover.ranges.iter().map(count).any(|count| count == Some(0))
            || context.prover.ranges.is_empty() && !points.is_empty();
        context.prover.set_aside = points;
        let margin = (&(&results.d - &results.y) - &results.y).plus(-3);
        let positive = |polynomial| {
            context.positive_throughout(context.prover.names.formula(&margin), polynomial)
        };
        let (multiple, whole) = (margin.denominator().clone(), margin.numerator());
        let mut margin = match is_exhausted {
            true => None,
            false => Some(Positive { shown: positive(&margin)?.shown, ..positive(&whole)? }),
        };
        // The points that were tried may have narrowed the range of the only variable.
        if let (Some(Positive { shown: Some(shown), .. }), [Some(range)], [_, ..]) =
            (&mut margin, &context.prover.ranges[..], &trials[..])
        {
            let unbounded = shown.cases.iter_mut().filter(|case| case.bounds.is_empty());
            unbounded.for_each(|case| case.bounds.extend(context.bound(0, range)));
        }
        Some(UnitReason::TooSmall { margin, multiple, trials })
    }

    /// Tries whether the solution that the polynomials `results` give at `point` is a cube.
    fn trial(&self, point: &Point, results: &Results<RationalPolynomial>) -> Trial {
        let values = results.as_ref().map(|polynomial| {
            let value =
                composed(polynomial, |index| RationalPolynomial::constant(point[index].clone()));
            value.constant_term() / value.denominator()
        });
        let norm = self.family.power().norm;
        let outcome = if self.family.t0.is_some() && self.family.least().eval(point).is_err() {
            Outcome::Outside
        } else if values.d.mod_floor(&8.into()) != 5.into() {
            Outcome::OtherResidue
        } else {
            match trace_below(&values.x, norm) {
                (u, rest) if rest.is_zero() => {
                    let v = &values.y * 2 / (&u * &u - norm);
                    Outcome::Cube { u, v, square: square_part(&values.d) }
                }
                (below, _) => Outcome::Between(below),
            }
        };
        let stated = |(index, value): (usize, &BigInt)| {
            (self.context.stated_variable(index), self.context.stated_value(index, value))
        };
        Trial {
            point: self.context.prover.names.names.iter().cloned().zip(point.clone()).collect(),
            stated_point: point.iter().enumerate().map(stated).collect(),
            values,
            outcome,
        }
    }
}
