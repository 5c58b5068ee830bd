//! Code that evaluates a family's quotients, and gives them to the run-time solver.
//!
//! Real quotients are mostly 1 and 2 with a rare huge one, so no bound on the arguments says how
//! wide the continuants will be. The solver finds that out as it goes. Only the quotients themselves
//! are bounded here. The general tier has them in words. The huge tier has them in 128 bits, which
//! linear ones always fit, and others up to some number of bits of the variables.

use super::code::{Code, Exit, Expression, Operator, Solve, Statement, Tier, Type};
use super::words::variables_outside;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, Quantity, Ring};
use crate::compile::program::{Failure, Label};
use crate::family::Family;
use num_bigint::BigInt;
use num_traits::{One, Signed};

fn twice_t0(family: &Family) -> Option<Formula> {
    family.t0.clone().map(|t0| match t0 {
        T0::Whole(value) => value.scaled(2),
        T0::Halves(twice) => twice,
    })
}

/// The most bits of the variables, up to 64, that `tier` can take. 2·t0 has 128 bits in both.
pub(crate) fn variable_bits(family: &Family, tier: Tier) -> Option<u64> {
    let (twice_t0, quotient_bits) =
        (twice_t0(family), if tier == Tier::General { 62.9 } else { 126.9 });
    // The magnitude of a formula bounds those of its parts too.
    let fits = |bits: u64| {
        let magnitude = |formula: &Formula| formula.evaluate(&mut Magnitude, &|_, _| bits as f64);
        family.half.iter().all(|formula| magnitude(formula) < quotient_bits)
            && twice_t0.iter().all(|formula| magnitude(formula) < 126.9)
    };
    super::guard::greatest(64, fits)
}

/// The code of the general tier, which leaves variables of more than `word_bits` bits to the huge
/// one. With `None`, the code of the huge tier.
pub(crate) fn schedule(family: &Family, word_bits: Option<u64>) -> Code {
    let mut code = Code::default();
    if let Some(condition) =
        word_bits.and_then(|bits| variables_outside(&mut code, family.t.len(), bits))
    {
        code.exit_if(condition, Exit::Fallback(Tier::Huge));
    }
    let [signed, unsigned] =
        if word_bits.is_some() { [Type::I64, Type::U64] } else { [Type::I128, Type::U128] };
    let evaluate = |code: &mut Code, formula: &Formula, ty: Type| {
        let variable = |_: &mut Arithmetic, index| {
            let word = Expression::Var(index);
            WithSign::Plus(if ty == Type::U64 { word } else { word.cast(ty) })
        };
        match family.t.evaluate(formula, &mut Arithmetic { code, ty }, &variable) {
            WithSign::Plus(value) => value,
            WithSign::Minus(size) => Expression::number(0, ty).binary(Operator::Sub, size),
        }
    };
    let mut half = Vec::new();
    for (index, quotient) in family.half.iter().enumerate() {
        let is_checked = !quotient.is_plainly_positive();
        let ty = if is_checked { signed } else { unsigned };
        let mut value = evaluate(&mut code, quotient, ty);
        if is_checked || family.collapsing.contains(&index) && !value.is_plain() {
            value = Expression::Name(code.bind(
                Some(Label::Quantity(Quantity::A(index + 1))),
                ty,
                value,
            ));
        }
        if is_checked {
            let is_small = value.clone().binary(Operator::Less, Expression::number(1, ty));
            code.exit_if(is_small, Exit::Fail(Failure::OutsideDomain));
            value = value.cast(unsigned);
        }
        half.push(value);
    }
    let widened = |value: Expression| match value {
        Expression::Literal(value, _) => Expression::number(value, Type::U128),
        _ if word_bits.is_some() => value.cast(Type::U128),
        _ => value,
    };
    let collapsing = family.collapsing.iter().map(|&index| widened(half[index].clone())).collect();
    let middle = half.pop_if(|_| family.length % 2 == 1).map(widened);
    let twice_t0 = twice_t0(family).map(|formula| evaluate(&mut code, &formula, Type::I128));
    let (half, huge) = if word_bits.is_some() { (half, Vec::new()) } else { (Vec::new(), half) };
    let solve =
        Solve { half, huge, middle, collapsing, parity: family.form.closing_parity(), twice_t0 };
    code.statements.push(Statement::Solve(solve.into()));
    code
}

/// An expression with its sign kept apart, so that no literal is negative.
#[derive(Clone)]
enum WithSign {
    Plus(Expression),
    Minus(Expression),
}

/// Arithmetic on expressions of one type.
struct Arithmetic<'a> {
    code: &'a mut Code,
    ty: Type,
}

impl Ring for Arithmetic<'_> {
    type Value = WithSign;

    fn constant(&mut self, value: &BigInt) -> WithSign {
        let size = Expression::number(value.abs(), self.ty);
        if value.is_negative() { WithSign::Minus(size) } else { WithSign::Plus(size) }
    }

    fn add(&mut self, a: &WithSign, b: &WithSign) -> WithSign {
        use WithSign::{Minus, Plus};
        match (a.clone(), b.clone()) {
            (Plus(a), Plus(b)) => Plus(self.code.binary(Operator::Add, a, b, self.ty)),
            (Minus(a), Minus(b)) => Minus(self.code.binary(Operator::Add, a, b, self.ty)),
            (Plus(a), Minus(b)) | (Minus(b), Plus(a)) => {
                // A local keeps a linter from objecting to s - s.
                let b = if a == b { Expression::Name(self.code.bind(None, self.ty, b)) } else { b };
                Plus(self.code.binary(Operator::Sub, a, b, self.ty))
            }
        }
    }

    fn sub(&mut self, a: &WithSign, b: &WithSign) -> WithSign {
        let minus_one = self.small(-1);
        self.mul_add(&minus_one, b, a)
    }

    fn mul(&mut self, a: &WithSign, b: &WithSign) -> WithSign {
        use WithSign::{Minus, Plus};
        let is_negative = matches!(a, Minus(_)) != matches!(b, Minus(_));
        let size = match (a.clone(), b.clone()) {
            (
                Plus(Expression::Literal(one, _)) | Minus(Expression::Literal(one, _)),
                Plus(b) | Minus(b),
            ) if one.is_one() => b,
            (Plus(a) | Minus(a), Plus(b) | Minus(b)) if a == b => {
                let base = self.code.plain(a, self.ty);
                base.clone().binary(Operator::Mul, base)
            }
            (Plus(a) | Minus(a), Plus(b) | Minus(b)) => {
                self.code.binary(Operator::Mul, a, b, self.ty)
            }
        };
        if is_negative { Minus(size) } else { Plus(size) }
    }

    fn half(&mut self, _: &WithSign) -> WithSign {
        unreachable!("quotients and 2·t0 have integer coefficients")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bits_of_the_variables_follow_the_degree() {
        let bits = |quotients: &str| {
            let family = crate::Selection::quotients(quotients).family().unwrap();
            [Tier::General, Tier::Huge].map(|tier| variable_bits(&family, tier))
        };
        assert_eq!(bits("2s+1"), [Some(61), Some(64)]);
        assert_eq!(bits("2s^3+1"), [Some(20), Some(41)]);
        assert_eq!(bits("2s+2^70"), [None, Some(64)]);
    }
}
