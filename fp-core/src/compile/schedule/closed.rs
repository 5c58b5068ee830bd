//! Code for fixed quotients, where a0, d and x are polynomials in the index alone.
//!
//! The indices whose solutions fit a type form one interval, and it is found here. So the code
//! compares the index with the interval's ends, and then computes without any check. It counts from
//! the first valid index, which leaves no constant negative or larger than a result.

use super::code::{Code, Exit, Expression, Operator, Statement, Type, WidePolynomial};
use crate::algebra::construction::Results;
use crate::algebra::{Form, Integers};
use crate::compile::program::{Entry, Failure};
use crate::error::{ErrorKind, Result};
use crate::family::{Family, Solution};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// The valid indices of one function: `first` and all above it, as far as the parameter's type goes.
pub(crate) struct Indices {
    entry: Entry,
    form: Form,
    first: BigInt,
    /// Whether the index just below `first` has a collapsed period.
    has_collapse: bool,
    /// The least and the greatest value of the parameter's type.
    ends: [BigInt; 2],
    /// Each result as a polynomial in the distance from `first`, with the highest coefficient first.
    polynomials: Results<Vec<BigInt>>,
}

impl Indices {
    pub fn new(family: &Family, entry: Entry) -> Result<Self> {
        let (first, ends, polynomials): (BigInt, [BigInt; 2], _) = match entry {
            Entry::Fixed => {
                let Solution { a0, d, x, y } = family.eval(&[])?;
                (0.into(), [0.into(), 0.into()], Results { a0, d, x, y }.map(|only| vec![only]))
            }
            _ => {
                let members = family.members(&[])?;
                let (least, step) = (members.current().t0.0, members.t0_step);
                // 2·t0 is origin + factor·index.
                let (origin, factor, ends): (BigInt, u8, [BigInt; 2]) = match entry {
                    Entry::Nth => (least.clone(), step, [0.into(), u64::MAX.into()]),
                    _ => (0.into(), entry.twice_t0_factor(), [i64::MIN.into(), i64::MAX.into()]),
                };
                let first = (&least - &origin).div_ceil(&factor.into()).max(ends[0].clone());
                let k: BigInt = (origin + &first * factor - least) / step;
                (first, ends, members.skip_ahead(k.magnitude()).polynomials(factor / step))
            }
        };
        let polynomials = polynomials.map(|own| own.into_iter().rev().collect());
        let below = [(&first - 1) * entry.twice_t0_factor()];
        let has_collapse = matches!(entry, Entry::Eval | Entry::Halves)
            && family.eval_halves(&below).is_err_and(|error| error.kind() == ErrorKind::Collapsed);
        Ok(Self { entry, form: family.form, first, has_collapse, ends, polynomials })
    }

    /// The greatest distance from the first index at which the results fit `bits` bits.
    pub fn reach(&self, bits: u64) -> Option<u64> {
        let fits = |distance: u64| {
            &self.first + distance <= self.ends[1]
                && [&self.polynomials.d, &self.polynomials.x]
                    .iter()
                    .all(|own| value(own, distance).bits() <= bits)
        };
        let longer =
            |reach: u64, bit: u32| if fits(reach | 1 << bit) { reach | 1 << bit } else { reach };
        fits(0).then(|| (0..64).rev().fold(0, longer))
    }

    pub fn schedule(&self, bits: u64) -> Code {
        let (mut code, reach) = (Code::default(), self.reach(bits));
        let index = Expression::Index(self.entry.index().unwrap_or_default());
        let ty = super::words::index_type(self.entry);
        let compare = |operator, bound: &BigInt| {
            index.clone().binary(operator, Expression::number(bound.clone(), ty))
        };

        let collapsed = &self.first - u8::from(self.has_collapse);
        let mut lower_bounds = vec![(&collapsed, Failure::OutsideDomain)];
        lower_bounds.extend(self.has_collapse.then_some((&self.first, Failure::CollapsedPeriod)));
        for (bound, failure) in lower_bounds.into_iter().filter(|own| *own.0 > self.ends[0]) {
            if *bound > self.ends[1] {
                code.statements.push(Statement::Exit(Exit::Fail(failure)));
                return code;
            }
            code.exit_if(compare(Operator::Less, bound), Exit::Fail(failure));
        }
        let Some(reach) = reach else {
            code.statements.push(Statement::Exit(Exit::Fail(Failure::Overflow)));
            return code;
        };
        let past = &self.first + reach + 1;
        if past <= self.ends[1] {
            let operator = if past == self.ends[1] { Operator::Equal } else { Operator::AtLeast };
            code.exit_if(compare(operator, &past), Exit::Fail(Failure::Overflow));
        }

        // With one valid index, the other coefficients need not fit the type.
        let kept = |own: &Vec<BigInt>| own[if reach == 0 { own.len() - 1 } else { 0 }..].to_vec();
        let polynomials = self.polynomials.as_ref().map(kept);
        let at = if reach == 0 {
            Expression::number(0, Type::U64)
        } else {
            self.distance(index, &mut code)
        };
        let last = match bits {
            ..=128 => {
                Statement::Return(in_words(&mut code, self.form, &polynomials, at, bits).into())
            }
            _ => {
                let sized = |coefficients: Vec<BigInt>| WidePolynomial {
                    limbs: value(&coefficients, reach).bits().div_ceil(64) as usize,
                    coefficients,
                };
                Statement::ReturnPolynomials { at, polynomials: polynomials.map(sized).into() }
            }
        };
        code.statements.push(last);
        code
    }

    /// The index less the first, as a word.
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

fn value(coefficients: &[BigInt], at: u64) -> BigInt {
    coefficients.iter().fold(BigInt::ZERO, |value, coefficient| value * at + coefficient)
}

/// The results for a type of up to 128 bits. The integer near √d that `Form` calls the root fits a word,
/// so d is cheapest as its square plus the rest, which is linear in the index.
fn in_words(
    code: &mut Code,
    form: Form,
    polynomials: &Results<Vec<BigInt>>,
    at: Expression,
    bits: u64,
) -> Results<Expression> {
    let ty = if bits == 64 { Type::U64 } else { Type::U128 };
    let wide = |word: Expression| if bits == 64 { word } else { word.cast(ty) };
    let ([a0_step, first_a0], [_, d_step, first_d], [x_step, first_x]) =
        (&polynomials.a0[..], &polynomials.d[..], &polynomials.x[..])
    else {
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
    let a0 = wide(bind("a0", Type::U64, linear(a0_step, at.clone(), first_a0, Type::U64)));
    let (root_step, first_root) =
        (a0_step * form.denominator(), form.root_of_a0(&mut Integers, first_a0));
    let root = match root_step == *a0_step {
        true => a0.clone(),
        false => {
            wide(bind("root", Type::U64, linear(&root_step, at.clone(), &first_root, Type::U64)))
        }
    };
    let excess = linear(
        &(d_step - root_step * &first_root * 2),
        wide(at.clone()),
        &(first_d - first_root.pow(2)),
        ty,
    );
    Results {
        d: root.clone().binary(Operator::Mul, root).binary(Operator::Add, excess),
        a0,
        x: linear(x_step, wide(at), first_x, ty),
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
