//! Code for fixed quotients, where a0, d and x are polynomials in the index alone.
//!
//! The indices whose solutions fit a type form one interval, and it is found here. So the code
//! compares the index with the interval's ends, and then computes without any check. It counts from
//! the first valid index, which leaves no constant negative or larger than a result.
//!
//! The *index* is the function's first parameter: t0, 2·t0 or the number k of a member.

use super::code::{Code, Exit, Expression, Operator, Statement, Type, WidePolynomial};
use crate::algebra::construction::Results;
use crate::algebra::{Form, Integers};
use crate::compile::program::{Entry, Failure};
use crate::error::{ErrorKind, Result};
use crate::family::{Family, HalfInteger, Solution};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::ops::RangeInclusive;

/// The valid values of the index (the first parameter) of one function with fixed quotients, and the
/// results at them. They are `first` and all above it, as far as the parameter's type goes.
pub(crate) struct Indices {
    entry: Entry,
    form: Form,
    /// The least valid index that is not below the parameter's type. It may be above that type.
    first: BigInt,
    /// Whether the index just below `first` has a collapsed period.
    has_collapse: bool,
    /// The values that the parameter's type can hold.
    type_range: RangeInclusive<BigInt>,
    /// Each result as a polynomial in the distance from `first`, with the highest coefficient first.
    polynomials: Results<Vec<BigInt>>,
}

impl Indices {
    /// Finds the valid indices of the function `entry` of `family`, which has no variables in `t`.
    /// A function that takes no index is treated as having the one index 0.
    ///
    /// # Errors
    ///
    /// Fails if the family cannot be evaluated: its numbers are past its limits, or t0 is set to a
    /// value that is outside the domain or collapses the period.
    pub fn new(family: &Family, entry: Entry) -> Result<Self> {
        let type_range: RangeInclusive<BigInt> = match entry {
            Entry::Fixed => BigInt::ZERO..=BigInt::ZERO,
            Entry::Nth => BigInt::ZERO..=u64::MAX.into(),
            Entry::Eval | Entry::Halves => i64::MIN.into()..=i64::MAX.into(),
        };
        let (first, lowest_degree_first) = match entry {
            Entry::Fixed => {
                let Solution { a0, d, x, y } = family.eval(&[])?;
                (BigInt::ZERO, Results { a0, d, x, y }.map(|constant| vec![constant]))
            }
            _ => {
                let members = family.members(&[])?;
                let HalfInteger(least_twice_t0) = members.current().t0;
                let twice_t0_step = members.t0_step;
                // 2·t0 is origin + factor·index.
                let (origin, factor) = match entry {
                    Entry::Nth => (least_twice_t0.clone(), twice_t0_step),
                    _ => (BigInt::ZERO, entry.twice_t0_factor()),
                };
                let least_valid = (&least_twice_t0 - &origin).div_ceil(&factor.into());
                let first = least_valid.max(type_range.start().clone());
                let first_k: BigInt = (origin + &first * factor - least_twice_t0) / twice_t0_step;
                let members_per_index = factor / twice_t0_step;
                (first, members.skip_ahead(first_k.magnitude()).polynomials(members_per_index))
            }
        };
        let polynomials =
            lowest_degree_first.map(|coefficients| coefficients.into_iter().rev().collect());
        let twice_t0_below = [(&first - 1) * entry.twice_t0_factor()];
        let has_collapse = matches!(entry, Entry::Eval | Entry::Halves)
            && family
                .eval_halves(&twice_t0_below)
                .is_err_and(|error| error.kind() == ErrorKind::Collapsed);
        Ok(Self { entry, form: family.form, first, has_collapse, type_range, polynomials })
    }

    /// Returns the greatest distance from the first valid index at which the results fit `bits` bits
    /// and the index fits its type. Returns `None` if even the first valid index fails that.
    pub fn reach(&self, bits: u64) -> Option<u64> {
        let fits = |distance: u64| {
            &self.first + distance <= *self.type_range.end()
                && [&self.polynomials.d, &self.polynomials.x]
                    .iter()
                    .all(|polynomial| evaluate(polynomial, distance).bits() <= bits)
        };
        // The results grow with the distance, so its bits can be chosen from the highest down.
        let with_bit_if_it_fits = |reach: u64, bit: u32| {
            let longer = reach | (1 << bit);
            if fits(longer) { longer } else { reach }
        };
        fits(0).then(|| (0..64).rev().fold(0, with_bit_if_it_fits))
    }

    /// Returns the body of the function for results of `bits` bits: the tests of the index, and then
    /// the polynomials.
    pub fn schedule(&self, bits: u64) -> Code {
        let (mut code, reach) = (Code::default(), self.reach(bits));
        let index = Expression::Index(self.entry.index().unwrap_or_default());
        let ty = super::words::index_type(self.entry);
        let (type_min, type_max) = (self.type_range.start(), self.type_range.end());
        let compare = |operator, bound: &BigInt| {
            index.clone().binary(operator, Expression::number(bound.clone(), ty))
        };

        let first_in_domain = &self.first - u8::from(self.has_collapse);
        let mut lower_bounds = vec![(&first_in_domain, Failure::OutsideDomain)];
        lower_bounds.extend(self.has_collapse.then_some((&self.first, Failure::CollapsedPeriod)));
        for (bound, failure) in lower_bounds.into_iter().filter(|&(bound, _)| bound > type_min) {
            if bound > type_max {
                code.statements.push(Statement::Exit(Exit::Fail(failure)));
                return code;
            }
            code.exit_if(compare(Operator::Less, bound), Exit::Fail(failure));
        }
        let Some(reach) = reach else {
            code.statements.push(Statement::Exit(Exit::Fail(Failure::Overflow)));
            return code;
        };
        let first_overflow = &self.first + reach + 1;
        if first_overflow <= *type_max {
            let operator =
                if first_overflow == *type_max { Operator::Equal } else { Operator::AtLeast };
            code.exit_if(compare(operator, &first_overflow), Exit::Fail(Failure::Overflow));
        }

        // With one valid index, the other coefficients need not fit the type.
        let needed_coefficients = |coefficients: &Vec<BigInt>| {
            let skipped = if reach == 0 { coefficients.len() - 1 } else { 0 };
            coefficients[skipped..].to_vec()
        };
        let polynomials = self.polynomials.as_ref().map(needed_coefficients);
        let at = if reach == 0 {
            Expression::number(0, Type::U64)
        } else {
            self.distance(index, &mut code)
        };
        let ending = match bits {
            ..=128 => {
                Statement::Return(in_words(&mut code, self.form, &polynomials, at, bits).into())
            }
            _ => {
                let sized = |coefficients: Vec<BigInt>| WidePolynomial {
                    limbs: evaluate(&coefficients, reach).bits().div_ceil(64) as usize,
                    coefficients,
                };
                Statement::ReturnPolynomials { at, polynomials: polynomials.map(sized).into() }
            }
        };
        code.statements.push(ending);
        code
    }

    /// Returns an expression for `index` minus the first valid index, as a 64-bit word.
    fn distance(&self, index: Expression, code: &mut Code) -> Expression {
        let operator = if self.first.is_negative() { Operator::Add } else { Operator::Sub };
        let difference = match self.first.is_zero() {
            true if !self.entry.is_signed() => return index,
            true => index,
            false => index
                .cast(Type::I128)
                .binary(operator, Expression::number(self.first.abs(), Type::I128)),
        };
        Expression::Name(code.bind_as(Some("i".into()), Type::U64, difference.cast(Type::U64)))
    }
}

/// Returns the value at `at` of the polynomial with these coefficients, the highest degree first.
fn evaluate(coefficients: &[BigInt], at: u64) -> BigInt {
    coefficients.iter().fold(BigInt::ZERO, |value, coefficient| value * at + coefficient)
}

/// Returns the expressions for the values of `polynomials` at `at`, in a result type of up to 128
/// bits. The root (a0, or 2·a0 − 1 for ω) is near √d and fits a 64-bit word. So d is cheapest as
/// the root's square plus the rest, which is linear in `at`.
fn in_words(
    code: &mut Code,
    form: Form,
    polynomials: &Results<Vec<BigInt>>,
    at: Expression,
    bits: u64,
) -> Results<Expression> {
    let ty = if bits == 64 { Type::U64 } else { Type::U128 };
    let widen = |word: Expression| if bits == 64 { word } else { word.cast(ty) };
    let ([a0_step, first_a0], [_, d_step, first_d], [x_step, first_x]) =
        (&polynomials.a0[..], &polynomials.d[..], &polynomials.x[..])
    else {
        // There is only one valid index, so every polynomial is a constant.
        return polynomials.as_ref().map(|constant| Expression::number(constant[0].clone(), ty));
    };
    let linear = |step: &BigInt, at: Expression, first: &BigInt, ty: Type| {
        let number = |value: &BigInt| Expression::number(value.clone(), ty);
        match step {
            _ if step.is_zero() => number(first),
            _ if step.is_one() => at.binary(Operator::Add, number(first)),
            _ => number(step).binary(Operator::Mul, at).binary(Operator::Add, number(first)),
        }
    };
    let mut bind =
        |name: &str, ty, value| Expression::Name(code.bind_as(Some(name.into()), ty, value));
    let a0 = widen(bind("a0", Type::U64, linear(a0_step, at.clone(), first_a0, Type::U64)));
    let (root_step, first_root) =
        (a0_step * form.denominator(), form.root_of_a0(&mut Integers, first_a0));
    let root = match root_step == *a0_step {
        true => a0.clone(),
        false => {
            widen(bind("root", Type::U64, linear(&root_step, at.clone(), &first_root, Type::U64)))
        }
    };
    let rest_step = d_step - root_step * &first_root * 2;
    let first_rest = first_d - first_root.pow(2);
    let rest = linear(&rest_step, widen(at.clone()), &first_rest, ty);
    Results {
        d: root.clone().binary(Operator::Mul, root).binary(Operator::Add, rest),
        a0,
        x: linear(x_step, widen(at), first_x, ty),
        y: Expression::number(polynomials.y[0].clone(), ty),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reach_is_the_last_member_that_fits() {
        let family = crate::Selection::quotients("1,1,1,1").family().unwrap();
        let d = |k: u64| 25 * u128::from(k).pow(2) + 36 * u128::from(k) + 13;
        let indices = Indices::new(&family, Entry::Nth).unwrap();
        let reach = indices.reach(64).unwrap();
        assert!(d(reach) < 1 << 64 && d(reach + 1) >= 1 << 64);
        assert_eq!((indices.reach(3), indices.reach(256)), (None, Some(u64::MAX)));
    }
}
