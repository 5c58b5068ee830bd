//! Turns the continued fractions that the walk found into the rows of the answer.
//!
//! A *row* is one residue class with its continued fraction. Each continued fraction is checked against the
//! construction, its classes are joined to the smallest moduli that work, and each row gets the point from
//! which it holds.

use super::Problem;
use super::walk::Walked;
use crate::algebra::class::{PointClass, least_prime};
use crate::algebra::construction::{Results, continuants};
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::decided::{Decided, Undecided};
use num_bigint::BigInt;

/// A residue class on which F is a family, with its continued fraction and its least solution. The
/// polynomials are in the variables of F.
pub(crate) struct PeriodicClass {
    /// The residue class of each variable.
    pub class: PointClass,
    /// The least value in the class from which on the continued fraction holds. `None` in several variables.
    pub from: Option<BigInt>,
    /// The quotients a1 … an, which are the period without its last term.
    pub quotients: Vec<RationalPolynomial>,
    /// Twice the parameter t0 at which the construction gives F from these quotients.
    pub twice_t0: RationalPolynomial,
    /// The integer part of the continued fraction.
    pub a0: RationalPolynomial,
    /// The last term of the period: 2·a0, or 2·a0 − 1 for (1 + √F)/2.
    pub closing: RationalPolynomial,
    /// The x of the least solution of x² − F·y² = ±1, or ±4 for (1 + √F)/2.
    pub x: RationalPolynomial,
    /// The y of the least solution.
    pub y: RationalPolynomial,
}

/// Widens the disjoint residue `classes` to moduli as small as the test `holds` allows. The classes that are
/// returned are sorted and disjoint, and cover the same points or more.
pub(super) fn coarsened(
    mut classes: Vec<PointClass>,
    mut holds: impl FnMut(&PointClass) -> bool,
) -> Vec<PointClass> {
    /// The largest prime that is divided out of a modulus. A larger prime comes only from a quadratic's
    /// congruence, whose modulus is already as small as can be.
    const LARGEST_PRIME: u64 = 1 << 12;
    let primes = |modulus: &BigInt| {
        let mut rest = modulus.clone();
        Vec::from_iter(std::iter::from_fn(|| {
            least_prime(&rest, LARGEST_PRIME).inspect(|&prime| rest /= prime)
        }))
    };
    let mut done = Vec::new();
    while let Some(class) = classes.pop() {
        let PointClass(axes) = &class;
        let mut coarser = axes
            .iter()
            .enumerate()
            .flat_map(|(variable, axis)| {
                primes(&axis.modulus).into_iter().map(move |prime| (variable, prime))
            })
            .map(|(variable, prime)| class.joined(variable, prime));
        // A wider class must take in each other class wholly or not at all.
        let fits = |wider: &PointClass| {
            classes.iter().chain(&done).all(|other| wider.contains(other) || !wider.meets(other))
        };
        match coarser.find(|wider| fits(wider) && holds(wider)) {
            Some(wider) => {
                classes.retain(|other| !wider.contains(other));
                done.retain(|other| !wider.contains(other));
                classes.push(wider);
            }
            None => done.push(class),
        }
    }
    done.sort();
    done
}

/// The result of [`checked`].
pub(super) struct Checked {
    /// The rows that have passed the check, in the order of their residues.
    pub rows: Vec<PeriodicClass>,
    /// Whether the budget was enough for every class. If not, the longest periods are left out.
    pub is_complete: bool,
}

/// One continued fraction, with all the residue classes on which the walk found it.
struct SharedFraction<'a> {
    fraction: &'a Walked,
    classes: Vec<PointClass>,
}

/// Checks the continued fractions that were `walked`, and makes rows of the true ones.
pub(super) fn checked(problem: &Problem, walked: Vec<Walked>, ring: &mut BudgetedRing) -> Checked {
    let mut distinct: Vec<SharedFraction> = Vec::new();
    for fraction in &walked {
        let is_same =
            |other: &Walked| other.root == fraction.root && other.quotients == fraction.quotients;
        match distinct.iter_mut().find(|shared| is_same(shared.fraction)) {
            Some(shared) => shared.classes.push(fraction.class.clone()),
            None => {
                distinct.push(SharedFraction { fraction, classes: vec![fraction.class.clone()] })
            }
        }
    }
    distinct.sort_by_key(|shared| shared.fraction.quotients.len());
    let (mut rows, mut is_complete) = (Vec::new(), true);
    for SharedFraction { fraction, classes } in distinct {
        let Ok(new_rows) = rows_of(problem, fraction, classes, ring) else {
            is_complete = false;
            break;
        };
        rows.extend(new_rows);
    }
    rows.sort_by_cached_key(|row| {
        let PointClass(axes) = &row.class;
        Vec::from_iter(axes.iter().map(|axis| axis.residue.clone()))
    });
    Checked { rows, is_complete }
}

/// Returns the rows for the residue `classes` that have the continued fraction `fraction`. There are no rows
/// if it fails the check.
fn rows_of(
    problem: &Problem,
    fraction: &Walked,
    classes: Vec<PointClass>,
    ring: &mut BudgetedRing,
) -> Decided<Vec<PeriodicClass>> {
    let Some(Constructed { twice_t0, a0, x, y }) = constructed(problem, fraction, ring)? else {
        return Ok(Vec::new());
    };
    let half = &fraction.quotients[..fraction.quotients.len().div_ceil(2)];
    let closing = problem.form.closing(ring, &Ok(fraction.root.clone()))?;
    // Every term must be positive, and every quotient below the closing one, or the period ends early.
    let positive = half
        .iter()
        .flat_map(|quotient| [quotient.clone(), &closing - quotient])
        .chain([closing.clone()]);
    let positive: Vec<RationalPolynomial> = positive.collect();
    if positive.iter().any(|polynomial| polynomial.is_zero() || polynomial.ends_negative()) {
        return Ok(Vec::new());
    }
    let parts = || half.iter().chain([&a0, &twice_t0]);
    let mut is_whole = |class: &PointClass| {
        let mut verdicts = parts().map(|part| class.is_whole(part, ring));
        verdicts.find(|verdict| *verdict != Ok(true)).unwrap_or(Ok(true))
    };
    let mut whole_classes = Vec::new();
    for class in classes {
        whole_classes.extend(is_whole(&class)?.then_some(class));
    }
    let classes = coarsened(whole_classes, |class: &PointClass| is_whole(class) == Ok(true));
    // If the budget has run out, a modulus may not be the least that works.
    ring.spend(0.0)?;
    let mut rows = Vec::new();
    for class in classes {
        let from = if problem.variables <= 1 {
            Some(first_valid_value(&class, &positive, ring)?)
        } else {
            None
        };
        let [twice_t0, a0, closing, x, y] =
            [&twice_t0, &a0, &closing, &x, &y].map(RationalPolynomial::clone);
        rows.push(PeriodicClass {
            class,
            from,
            quotients: fraction.quotients.clone(),
            twice_t0,
            a0,
            closing,
            x,
            y,
        });
    }
    Ok(rows)
}

/// What the construction makes of the quotients of a residue class, in the variables of F.
struct Constructed {
    /// Twice the parameter t0 at which the construction gives F.
    twice_t0: RationalPolynomial,
    /// The integer part of the continued fraction.
    a0: RationalPolynomial,
    /// The x of the least solution of Pell's equation.
    x: RationalPolynomial,
    /// The y of the least solution of Pell's equation.
    y: RationalPolynomial,
}

/// Runs the construction on the quotients that were `walked`. Returns `None` unless they are a
/// palindrome that gives F itself, with the right value of x² − F·y².
fn constructed(
    problem: &Problem,
    walked: &Walked,
    ring: &mut BudgetedRing,
) -> Decided<Option<Constructed>> {
    let Walked { class, root, quotients } = walked;
    let form = problem.form;
    // In variables that count steps through the class, the coefficients are mostly integers, which is far
    // quicker.
    let mut in_steps = |polynomial| class.in_steps(polynomial, ring);
    let (f, root) = (in_steps(problem.f)?, in_steps(root)?);
    let half = &quotients[..quotients.len().div_ceil(2)];
    let half: Vec<RationalPolynomial> = half.iter().map(in_steps).collect::<Result<_, _>>()?;

    let continuants = continuants(ring, form, quotients.len(), |_, index| Ok(half[index].clone()));
    let [twice_t0, remainder] = continuants.twice_t0_for(&root, ring)?;
    let solution = continuants.solution_of(ring, &Ok(f), Ok(root));
    // A check that the budget has cut short refutes nothing.
    ring.spend(0.0)?;
    let is_palindrome = quotients.iter().eq(quotients.iter().rev());
    let Some(Results { a0, x, y, .. }) = solution.filter(|_| is_palindrome && remainder.is_zero())
    else {
        return Ok(None);
    };
    let [twice_t0, a0, x, y] =
        [Ok(twice_t0), a0, x, y].map(|polynomial| class.in_values(&polynomial?, ring));
    Ok(Some(Constructed { twice_t0: twice_t0?, a0: a0?, x: x?, y: y? }))
}

/// Returns the least value in `class`, which has at most one variable, from which on all the polynomials in
/// `positive` are above 0.
fn first_valid_value(
    class: &PointClass,
    positive: &[RationalPolynomial],
    ring: &mut BudgetedRing,
) -> Decided<BigInt> {
    let PointClass(axes) = class;
    let Some(axis) = axes.first() else { return Ok(BigInt::ZERO) };
    let mut steps = BigInt::ZERO;
    for polynomial in positive.iter().filter(|polynomial| polynomial.degree() > 0) {
        let in_steps = class.in_steps(polynomial, ring)?;
        let Intervals(mut intervals) = Intervals::where_positive(&in_steps.coefficients(), ring)?;
        let last_interval = intervals.pop().ok_or(Undecided)?;
        steps = steps.max(last_interval.least);
    }
    Ok(&axis.modulus * steps + &axis.residue)
}
