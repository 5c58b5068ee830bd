//! From walked classes to rows: as coarse as can be, checked, and each with its starting point.

use super::Problem;
use super::walk::Walked;
use crate::algebra::Ring;
use crate::algebra::class::{PointClass, least_prime};
use crate::algebra::construction::{Results, T0, continuants};
use crate::algebra::intervals::Intervals;
use crate::algebra::power::least_norm;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use num_bigint::BigInt;

/// A class on which F is a family.
pub(crate) struct PeriodicClass {
    pub class: PointClass,
    pub from: Option<BigInt>,
    pub quotients: Vec<RationalPolynomial>,
    pub twice_t0: RationalPolynomial,
    pub a0: RationalPolynomial,
    pub closing: RationalPolynomial,
    pub x: RationalPolynomial,
    pub y: RationalPolynomial,
}

/// The same points or more, in disjoint classes that are as coarse as `holds` allows.
pub(super) fn coarsened(
    mut classes: Vec<PointClass>,
    mut holds: impl FnMut(&PointClass) -> bool,
) -> Vec<PointClass> {
    /// A larger prime of a modulus comes only from a quadratic's congruence, which is as coarse as can be.
    const LARGEST_PRIME: u64 = 1 << 12;
    let primes = |modulus: &BigInt| {
        let mut rest = modulus.clone();
        Vec::from_iter(std::iter::from_fn(|| {
            least_prime(&rest, LARGEST_PRIME).inspect(|&prime| rest /= prime)
        }))
    };
    let mut done = Vec::new();
    while let Some(class) = classes.pop() {
        let axes = class.0.iter().enumerate();
        let mut coarser = axes.flat_map(|(variable, own)| {
            primes(&own.modulus).into_iter().map(move |prime| (variable, prime))
        });
        let fits = |whole: &PointClass| {
            classes.iter().chain(&done).all(|other| whole.contains(other) || !whole.meets(other))
        };
        match coarser.find_map(|(variable, prime)| {
            Some(class.joined(variable, prime)).filter(|own| fits(own) && holds(own))
        }) {
            Some(whole) => {
                classes.retain(|other| !whole.contains(other));
                done.retain(|other| !whole.contains(other));
                classes.push(whole);
            }
            None => done.push(class),
        }
    }
    done.sort();
    done
}

/// The rows that have passed the check.
pub(super) struct Checked {
    pub rows: Vec<PeriodicClass>,
    /// Whether the budget reached for every class. If not, the longest periods are left out.
    pub is_complete: bool,
}

/// Checks the continued fractions that were `walked`, and makes rows of the true ones.
pub(super) fn checked(problem: &Problem, walked: Vec<Walked>, ring: &mut BudgetedRing) -> Checked {
    // Each distinct continued fraction, with all the classes that have it.
    let mut alike: Vec<(&Walked, Vec<PointClass>)> = Vec::new();
    for fraction in &walked {
        let is_same = |first: &Walked| {
            (&first.root, &first.quotients) == (&fraction.root, &fraction.quotients)
        };
        match alike.iter_mut().find(|(first, _)| is_same(first)) {
            Some((_, classes)) => classes.push(fraction.class.clone()),
            None => alike.push((fraction, vec![fraction.class.clone()])),
        }
    }
    alike.sort_by_key(|(fraction, _)| fraction.quotients.len());
    let all = alike.len();
    let groups = Vec::from_iter(
        alike
            .into_iter()
            .map_while(|(fraction, classes)| rows_of(problem, fraction, classes, ring)),
    );
    let (is_complete, mut rows) =
        (groups.len() == all, Vec::from_iter(groups.into_iter().flatten()));
    rows.sort_by_cached_key(|row| {
        Vec::from_iter(row.class.0.iter().map(|class| class.residue.clone()))
    });
    Checked { rows, is_complete }
}

/// The rows for the `classes` that have the continued fraction `fraction`. There are none if it fails the check.
/// `None` if the budget of `ring` runs out.
fn rows_of(
    problem: &Problem,
    fraction: &Walked,
    classes: Vec<PointClass>,
    ring: &mut BudgetedRing,
) -> Option<Vec<PeriodicClass>> {
    let Some(Constructed { twice_t0, a0, x, y }) = constructed(problem, fraction, ring)? else {
        return Some(Vec::new());
    };
    let half = &fraction.quotients[..fraction.quotients.len().div_ceil(2)];
    let closing = problem.form.closing(ring, &fraction.root);
    let positive = half.iter().flat_map(|a| [a.clone(), &closing - a]).chain([closing.clone()]);
    let positive: Vec<RationalPolynomial> = positive.collect();
    if positive.iter().any(|polynomial| polynomial.is_zero() || polynomial.ends_negative()) {
        return ring.checked(Vec::new());
    }
    let parts = || half.iter().chain([&a0, &twice_t0]);
    let mut is_whole =
        |class: &PointClass| parts().all(|part| class.is_whole(part, ring) == Some(true));
    let (classes, mut rows) = (classes.into_iter().filter(&mut is_whole).collect(), Vec::new());
    for class in coarsened(classes, is_whole) {
        let from = if class.0.len() <= 1 { Some(start(&class, &positive, ring)?) } else { None };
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
    ring.checked(rows)
}

/// What the construction makes of a class's quotients.
struct Constructed {
    twice_t0: RationalPolynomial,
    a0: RationalPolynomial,
    x: RationalPolynomial,
    y: RationalPolynomial,
}

/// `Some(None)` unless the construction gives F itself, with x² − F·y² right. `None` past the budget.
fn constructed(
    problem: &Problem,
    walked: &Walked,
    ring: &mut BudgetedRing,
) -> Option<Option<Constructed>> {
    // In the class's own variables the coefficients are mostly integers, which is far quicker.
    let Walked { class, root, quotients } = walked;
    let (form, f, root) =
        (problem.form, class.in_steps(problem.f, ring)?, class.in_steps(root, ring)?);
    let half = quotients[..quotients.len().div_ceil(2)].iter().map(|own| class.in_steps(own, ring));
    let half: Vec<RationalPolynomial> = half.collect::<Option<_>>()?;
    let whole = continuants(ring, form, quotients.len(), |_, index| half[index].clone());
    let [twice_t0, rest] = whole.twice_t0_for(&root, ring)?;
    let Results { a0, d, x, y } = whole.solution_at(ring, &T0::Halves(twice_t0.clone()));
    let left = ring.pell_side([&f, &x, &y]);
    let constant = form.pell_constant(least_norm(quotients.len() + 1));
    if !(quotients.iter().eq(quotients.iter().rev())
        && rest.is_zero()
        && d == f
        && left == RationalPolynomial::constant(constant))
    {
        return ring.checked(None);
    }
    let [twice_t0, a0, x, y] = [twice_t0, a0, x, y].map(|own| class.in_values(&own, ring));
    Some(Some(Constructed { twice_t0: twice_t0?, a0: a0?, x: x?, y: y? }))
}

/// The least value in `class` from which on all of `positive` are above 0.
fn start(
    class: &PointClass,
    positive: &[RationalPolynomial],
    ring: &mut BudgetedRing,
) -> Option<BigInt> {
    let Some(own) = class.0.first() else { return Some(BigInt::ZERO) };
    let mut steps = BigInt::ZERO;
    for polynomial in positive.iter().filter(|own| own.degree() > 0) {
        let inside = class.in_steps(polynomial, ring)?;
        steps = steps.max(Intervals::where_positive(&inside.coefficients(), ring)?.0.pop()?.least);
    }
    Some(&own.modulus * steps + &own.residue)
}
