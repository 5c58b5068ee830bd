//! Families in which no value of F is squarefree, so that a claim about its squarefree values would be empty.
//!
//! The greatest common divisor of a polynomial's values is that of its values on a box whose sides are its
//! degrees plus one. A square in that divisor divides every value. A variable with few values takes each in
//! turn, since each may bring another square. In one variable, a repeated polynomial factor counts too.
//!
//! With t0 free, F is a quadratic in t0 whose discriminant is a power of 2 up to its sign. Then only 4 can
//! divide every value, and the residues of F show that.

use crate::algebra::construction::T0;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::algebra::shapes::Shapes;
use crate::algebra::{Form, Integers, Ring, log2};
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::Family;
use crate::integers::square_part;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// Why no value of F is squarefree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SquareFactor {
    /// This square above 1 divides every value.
    Fixed(BigInt),
    /// Every value has a square factor, but no one square was found in all.
    Varying,
}

/// Why F is never squarefree in the domain of `family`. `None` if it can be, or if that was not decided.
pub(super) fn square_factor(family: &Family) -> Option<SquareFactor> {
    family.t0.as_ref()?;
    let family = family.least();
    fixed_squares(&family)
        .or_else(|| has_repeated_factor(&family)?.then_some(SquareFactor::Varying))
}

/// For each variable, its value, or `None` if it runs through all integers.
type Slice = Vec<Option<BigInt>>;

fn fixed_squares(family: &Family) -> Option<SquareFactor> {
    let mut slices: Vec<Slice> = vec![Vec::new()];
    for range in &family.domain().ranges {
        let intervals = Intervals(range.intervals.clone());
        let room = budgets::SQUARE_SLICES / slices.len();
        let values: Slice = match intervals.count().is_some_and(|count| count <= room as u64) {
            true => intervals.values(room).map(Some).collect(),
            false => vec![None],
        };
        let longer =
            |slice: &Slice, value: &Option<BigInt>| [slice, std::slice::from_ref(value)].concat();
        slices = slices
            .iter()
            .flat_map(|slice| values.iter().map(|value| longer(slice, value)))
            .collect();
    }
    let (mut common, mut steps) = (None, budgets::SQUARE_STEPS);
    for slice in slices {
        let divisor = match slice.iter().cloned().collect::<Option<Vec<BigInt>>>() {
            Some(point) => match value_at(family, &point)? {
                Value::Outside => continue,
                Value::Of(d) => d,
            },
            None => common_divisor(family, &slice, &mut steps)?,
        };
        let square = square_part(&divisor)?;
        common = Some(common.map_or(square.clone(), |common: BigInt| common.gcd(&square)));
    }
    common.map(
        |square| if square.is_one() { SquareFactor::Varying } else { SquareFactor::Fixed(square) },
    )
}

/// What a family gives at one point.
enum Value {
    /// Nothing, since the point is not in the domain.
    Outside,
    /// This value of F.
    Of(BigInt),
}

/// `None` if the value is too long to be worth computing.
fn value_at(family: &Family, point: &[BigInt]) -> Option<Value> {
    is_short_at(family, point).then_some(())?;
    match family.eval(point) {
        Ok(solution) => Some(Value::Of(solution.d)),
        Err(error) => (error.kind() != ErrorKind::Limit).then_some(Value::Outside),
    }
}

fn is_short_at(family: &Family, point: &[BigInt]) -> bool {
    family.bits_at(0.0, |index| log2(&point[index]).max(0.0)) <= budgets::SQUARE_BITS
}

/// A number that divides F throughout `slice`. `None` once it is known to be squarefree, and if the work
/// passes the remaining `steps`.
fn common_divisor(family: &Family, slice: &Slice, steps: &mut usize) -> Option<BigInt> {
    let mut divisor = BigInt::ZERO;
    let mut include = |free_value: &dyn Fn(usize) -> usize| {
        let coordinate = |(index, value): (usize, &Option<BigInt>)| {
            value.clone().unwrap_or_else(|| free_value(index).into())
        };
        let point = Vec::from_iter(slice.iter().enumerate().map(coordinate));
        *steps = steps.checked_sub(family.period()).filter(|_| is_short_at(family, &point))?;
        let smaller = discriminant(family, &point).gcd(&divisor);
        let is_new = std::mem::replace(&mut divisor, smaller) != divisor;
        // A long number may have a square that shows only in a later, shorter divisor.
        let is_hopeless = is_new
            && (1..=40).contains(&divisor.bits())
            && square_part(&part_in_f(family.form, &divisor)).is_none();
        (!is_hopeless).then_some(())
    };
    // Scattered points refute nearly every family at once, where the first of the box differ in one variable.
    (0..8).try_for_each(|trial| {
        include(&|index| (trial + 1) * (index + 1) * (index + trial + 2) / 2 % 17)
    })?;

    let mut shapes = Shapes::new(slice.len()).ok()?;
    family.polynomials(&mut shapes, Shapes::variable);
    let last = Vec::from_iter(
        slice
            .iter()
            .zip(shapes.degrees)
            .map(|(value, degree)| if value.is_some() { 0 } else { degree as usize }),
    );
    let mut point = vec![0; slice.len()];
    loop {
        include(&|index| point[index])?;
        let Some(variable) = (0..point.len()).find(|&index| point[index] < last[index]) else {
            break;
        };
        point[variable] += 1;
        point[..variable].fill(0);
    }
    Some(part_in_f(family.form, &divisor))
}

/// The discriminant b² + 4e, which is 4·F for √F and F for (1 + √F)/2. Unlike F, it is an integer even at a
/// point where t0 is a half that the domain does not allow.
fn discriminant(family: &Family, point: &[BigInt]) -> BigInt {
    let variable = |_: &mut Integers, index: usize| point[index].clone();
    let whole = family.continuants(&mut Integers, &variable);
    let t0 = family.t0_or(&mut Integers, &variable, T0::Whole(BigInt::ZERO));
    let multiplier = family.form.multiplier(&mut Integers, &t0);
    let closing = whole.add_signed(&mut Integers, &(multiplier * &whole.q), &(&whole.r * &whole.p));
    Integers.square(&closing) + whole.excess(&mut Integers, &t0) * 4
}

/// What surely divides F, given a `divisor` of the discriminant.
fn part_in_f(form: Form, divisor: &BigInt) -> BigInt {
    divisor / divisor.gcd(&form.closing_factor().pow(2).into())
}

/// Whether F has a repeated polynomial factor in its only variable, and also has a square factor at each point
/// where the value of the repeated factor is ±1. `None` if that was not decided.
fn has_repeated_factor(family: &Family) -> Option<bool> {
    (family.t.len() == 1).then_some(())?;
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let f = family.polynomials(&mut ring, |_, index| RationalPolynomial::variable(index)).d;
    let is_small = f.degree() as f64 * f.longest_bits() as f64 <= budgets::REPEATED_FACTOR_BITS;
    (is_small && f.denominator().is_one()).then_some(())?;

    let lowered = f.coefficients().into_iter().zip(0u64..).skip(1);
    let derivative = lowered.map(|(value, power)| (Monomial::new([(0, power - 1)]), value * power));
    let (mut common, mut rest) = (f, RationalPolynomial::new(derivative, BigInt::one()));
    while !rest.is_zero() {
        let primitive = rest.numerator().scaled(&BigInt::one(), &rest.content());
        [_, rest] = ring.divide(&common, &primitive)?;
        common = primitive;
    }
    (common.degree() > 0).then_some(())?;
    // By Gauss's lemma, the square of any prime that divides a value of this factor divides that value of F.
    let exceptions =
        Intervals::where_positive(&(-&ring.square(&common)).plus(2).coefficients(), &mut ring)?;
    let has_square = |value: BigInt| match value_at(family, &[value]) {
        Some(Value::Of(d)) => square_part(&d).is_some(),
        Some(Value::Outside) => true,
        None => false,
    };
    ring.checked(exceptions.values(usize::try_from(exceptions.count()?).ok()?).all(has_square))
}
