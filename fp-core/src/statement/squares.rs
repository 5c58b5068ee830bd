//! Families in which no value of F is squarefree, so that a claim about its squarefree values would be empty.
//!
//! The greatest common divisor of a polynomial's values is that of its values on a box whose sides are its
//! degrees plus one. A square in that divisor divides every value. A variable with few values takes each in
//! turn, since each may bring another square. In one variable, a repeated polynomial factor counts too.
//!
//! With t0 free, F is a quadratic in t0 whose discriminant is a power of 2 up to its sign. Then only 4 can
//! divide every value, and the residues of F show that.

use crate::algebra::construction::{Continuants, T0};
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::algebra::shapes::Shapes;
use crate::algebra::{Form, Integers, Ring, log2};
use crate::budgets;
use crate::decided::{Decided, Undecided};
use crate::error::ErrorKind;
use crate::family::Family;
use crate::integers::square_part;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// Why no value of F is squarefree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SquareFactor {
    /// This square, which is above 1, divides every value of F.
    Fixed(BigInt),
    /// Every value of F has a square factor, but no one square was found that divides them all.
    Varying,
}

/// Returns why F is never squarefree in the domain of `family`. Returns `None` if F can be squarefree, if
/// the question was not decided, or if t0 is free, since the residues of F then tell.
pub(crate) fn square_factor(family: &Family) -> Option<SquareFactor> {
    family.t0.as_ref()?;
    let family = family.least();
    square_in_every_slice(&family)
        .or_else(|| has_repeated_factor(&family).ok()?.then_some(SquareFactor::Varying))
}

/// A set of points in which some variables are fixed. Each variable has an entry: its value, or `None` if
/// it runs through all integers.
type Slice = Vec<Option<BigInt>>;

/// Returns slices that together hold the domain of `family`. A variable is fixed at each of its values in
/// turn if the budget has room for that many slices.
fn slices_of_domain(family: &Family) -> Vec<Slice> {
    let mut slices: Vec<Slice> = vec![Vec::new()];
    for range in &family.domain().ranges {
        let intervals = Intervals(range.intervals.clone());
        let room = budgets::SQUARE_SLICES / slices.len();
        let has_few_values = intervals.count().is_some_and(|count| count <= room as u64);
        let entries: Vec<Option<BigInt>> =
            if has_few_values { intervals.values(room).map(Some).collect() } else { vec![None] };
        let extended =
            |slice: &Slice, entry: &Option<BigInt>| [slice, std::slice::from_ref(entry)].concat();
        slices = slices
            .iter()
            .flat_map(|slice| entries.iter().map(|entry| extended(slice, entry)))
            .collect();
    }
    slices
}

/// Looks in each slice of the domain for a square that divides F throughout that slice. Returns `None`
/// unless one is found in every slice, leaving aside single points outside the domain.
fn square_in_every_slice(family: &Family) -> Option<SquareFactor> {
    let mut common_square: Option<BigInt> = None;
    let mut steps_left = budgets::SQUARE_STEPS;
    for slice in slices_of_domain(family) {
        let single_point: Option<Vec<BigInt>> = slice.iter().cloned().collect();
        let divisor = match single_point {
            Some(point) => match value_at(family, &point)? {
                ValueOfF::Outside => continue,
                ValueOfF::Inside(d) => d,
            },
            None => common_divisor(family, &slice, &mut steps_left)?,
        };
        let square = square_part(&divisor)?;
        common_square = Some(match common_square {
            Some(so_far) => so_far.gcd(&square),
            None => square,
        });
    }
    let square = common_square?;
    Some(if square.is_one() { SquareFactor::Varying } else { SquareFactor::Fixed(square) })
}

/// What a family gives at one point.
enum ValueOfF {
    /// The point is not in the domain, so F has no value that counts.
    Outside,
    /// The point is in the domain, and F has this value there.
    Inside(BigInt),
}

/// Evaluates F at `point`. Returns `None` if the value is too long to be worth computing.
fn value_at(family: &Family, point: &[BigInt]) -> Option<ValueOfF> {
    if !is_short_at(family, point) {
        return None;
    }
    match family.eval(point) {
        Ok(solution) => Some(ValueOfF::Inside(solution.d)),
        Err(error) if error.kind() == ErrorKind::Limit => None,
        Err(_) => Some(ValueOfF::Outside),
    }
}

/// Whether the family's values at `point` are, by an upper estimate, short enough for the search for squares.
fn is_short_at(family: &Family, point: &[BigInt]) -> bool {
    family.bits_at(0.0, |index| log2(&point[index]).max(0.0)) <= budgets::SQUARE_BITS
}

/// Returns a number that divides F throughout `slice`. Returns `None` as soon as that number is known to be
/// squarefree, and also if the work passes `steps_left` or a value is too long.
fn common_divisor(family: &Family, slice: &Slice, steps_left: &mut usize) -> Option<BigInt> {
    /// The most bits of a divisor that is tested for a square on the way. A longer number may have a square
    /// that shows only in a later, shorter divisor.
    const MOST_TESTED_BITS: u64 = 40;
    /// The number of scattered points that are tried before the box.
    const SCATTERED_POINTS: usize = 8;

    // The greatest common divisor of the discriminants at the points so far.
    let mut divisor = BigInt::ZERO;
    // Takes in the point whose unfixed variables are given by `free_value`. `None` ends the search.
    let mut include = |free_value: &dyn Fn(usize) -> usize| {
        let coordinate = |(index, fixed): (usize, &Option<BigInt>)| {
            fixed.clone().unwrap_or_else(|| free_value(index).into())
        };
        let point = Vec::from_iter(slice.iter().enumerate().map(coordinate));
        *steps_left =
            steps_left.checked_sub(family.period()).filter(|_| is_short_at(family, &point))?;
        let next_divisor = discriminant(family, &point).gcd(&divisor);
        let has_changed = next_divisor != divisor;
        divisor = next_divisor;
        let is_hopeless = has_changed
            && (1..=MOST_TESTED_BITS).contains(&divisor.bits())
            && square_part(&divisor_of_f(family.form, &divisor)).is_none();
        (!is_hopeless).then_some(())
    };
    // Scattered points refute nearly every family at once, whereas the first points of the box differ in
    // only one variable.
    for trial in 0..SCATTERED_POINTS {
        include(&|index| (trial + 1) * (index + 1) * (index + trial + 2) / 2 % 17)?;
    }

    // In the box, each unfixed variable runs from 0 to its degree.
    let mut shapes = Shapes::new(slice.len()).ok()?;
    family.polynomials(&mut shapes, Shapes::variable);
    let far_corner = Vec::from_iter(
        slice
            .iter()
            .zip(shapes.degrees)
            .map(|(fixed, degree)| if fixed.is_some() { 0 } else { degree as usize }),
    );
    let mut point = vec![0; slice.len()];
    loop {
        include(&|index| point[index])?;
        let Some(variable) = (0..point.len()).find(|&index| point[index] < far_corner[index])
        else {
            break;
        };
        point[variable] += 1;
        point[..variable].fill(0);
    }
    Some(divisor_of_f(family.form, &divisor))
}

/// Returns the discriminant at `point`, which is 4·F for √F and F for (1 + √F)/2. Unlike F, it is an integer
/// even at a point where t0 is a half that the domain does not allow.
///
/// The discriminant is b² + 4e, with the closing quotient b = t·Q_n + σ·P_{n-1}·P_n, the excess
/// e = t·P_n + σ·P_{n-1}² and σ = (−1)^n. The multiplier t is 2·t0, or 2·t0 + 1 for (1 + √F)/2.
fn discriminant(family: &Family, point: &[BigInt]) -> BigInt {
    let variable = |_: &mut Integers, index: usize| point[index].clone();
    let continuants = family.continuants(&mut Integers, &variable);
    let t0 = family.t0_or(&mut Integers, &variable, T0::Whole(BigInt::ZERO));
    let multiplier = family.form.multiplier(&mut Integers, &t0);
    let Continuants { r, p, q, .. } = &continuants;
    let closing = continuants.add_signed(&mut Integers, &(multiplier * q), &(r * p));
    Integers.square(&closing) + continuants.excess(&mut Integers, &t0) * 4
}

/// Returns a number that surely divides F, given a `divisor` of the discriminant, which is 4·F or F.
fn divisor_of_f(form: Form, divisor: &BigInt) -> BigInt {
    divisor / divisor.gcd(&form.closing_factor().pow(2).into())
}

/// Whether F has a repeated polynomial factor in its only variable, and is also found to have a
/// square factor at each point of the domain where the value of the repeated factor is ±1.
fn has_repeated_factor(family: &Family) -> Decided<bool> {
    if family.t.len() != 1 {
        return Ok(false);
    }
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let f = family.rational_polynomials(&mut ring, &RationalPolynomial::variable)?.d;
    let is_small = f.degree() as f64 * f.longest_bits() as f64 <= budgets::REPEATED_FACTOR_BITS;
    if !is_small || !f.denominator().is_one() {
        return Err(Undecided);
    }

    let repeated = gcd_with_derivative(f, &mut ring)?;
    if repeated.degree() == 0 {
        return Ok(false);
    }
    // By Gauss's lemma, the square of any prime that divides a value of this factor divides that value of F.
    // The exceptions are the points with no such prime, at which 2 − repeated² is positive.
    let two_minus_square = (-&ring.square(&repeated)?).plus(2);
    let exceptions = Intervals::where_positive(&two_minus_square.coefficients(), &mut ring)?;
    let count =
        exceptions.count().and_then(|count| usize::try_from(count).ok()).ok_or(Undecided)?;
    let has_square = |value: BigInt| match value_at(family, &[value]) {
        Some(ValueOfF::Inside(d)) => square_part(&d).is_some(),
        Some(ValueOfF::Outside) => true,
        None => false,
    };
    Ok(exceptions.values(count).all(has_square))
}

/// Returns a polynomial whose square divides `f`, which must have one variable: the product of its
/// repeated factors. Returns `None` if there is none, or if the work passes its budget.
pub(super) fn repeated_factor(f: &RationalPolynomial) -> Option<RationalPolynomial> {
    (f.variables() == [0].into()).then_some(())?;
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let repeated = gcd_with_derivative(f.clone(), &mut ring).ok().filter(|gcd| gcd.degree() > 0)?;
    let surplus = gcd_with_derivative(repeated.clone(), &mut ring).ok()?;
    let [root, _] = ring.divide(&repeated, &surplus).ok()?;
    Some(root)
}

/// Returns the greatest common divisor of `f`, a polynomial in one variable, and its derivative, by Euclid's
/// algorithm. The result is primitive unless `f` is constant.
fn gcd_with_derivative(
    f: RationalPolynomial,
    ring: &mut BudgetedRing,
) -> Decided<RationalPolynomial> {
    let varying_terms = f.coefficients().into_iter().zip(0u64..).skip(1);
    let derivative = varying_terms
        .map(|(coefficient, power)| (Monomial::new([(0, power - 1)]), coefficient * power));
    let (mut gcd, mut remainder) = (f, RationalPolynomial::new(derivative, BigInt::one()));
    while !remainder.is_zero() {
        let primitive = remainder.numerator().scaled(&BigInt::one(), &remainder.content());
        [_, remainder] = ring.divide(&gcd, &primitive)?;
        gcd = primitive;
    }
    Ok(gcd)
}
