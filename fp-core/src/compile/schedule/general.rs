//! The general and huge fallbacks: code that evaluates a family's quotients, and gives them to the
//! *solver*, the run-time routine that computes a0, d, x and y from them.
//!
//! Real quotients are mostly 1 and 2 with a rare huge one, so no bound on the arguments says how
//! wide the continuants will be. The solver finds that out as it goes. Only the quotients themselves
//! are bounded here. The general fallback has them in 64-bit words. The huge fallback has them in 128 bits.
//! Linear quotients always fit that, and others do up to some number of bits of the variables.

use super::code::{Code, Exit, Expression, Operator, Solve, Statement, Tier, Type};
use super::words::variables_outside;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, Quantity, Ring};
use crate::compile::program::{Failure, Label};
use crate::family::Family;
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// Returns the formula that the family sets 2·t0 to, or `None` if t0 is free.
fn twice_t0(family: &Family) -> Option<Formula> {
    family.t0.clone().map(|t0| match t0 {
        T0::Whole(value) => value.scaled(2),
        T0::Halves(twice) => twice,
    })
}

/// Returns the most bits, up to 64, that the variables can have while every quotient fits `tier`:
/// 63 bits for the general fallback, and 127 for the huge one. A t0 that is set must also keep 2·t0
/// within a signed 128-bit integer, in both fallbacks. Returns `None` if one bit is already too many.
pub(crate) fn variable_bits(family: &Family, tier: Tier) -> Option<u64> {
    let twice_t0 = twice_t0(family);
    let quotient_bits = if tier == Tier::General { 62.9 } else { 126.9 };
    // The magnitude of a formula bounds those of its parts too.
    let fits = |bits: u64| {
        let magnitude = |formula: &Formula| formula.evaluate(&mut Magnitude, &|_, _| bits as f64);
        family.half.iter().all(|formula| magnitude(formula) < quotient_bits)
            && twice_t0.iter().all(|formula| magnitude(formula) < 126.9)
    };
    super::guard::greatest(64, fits)
}

/// Returns the body of a function that evaluates the quotients and calls the run-time solver.
///
/// With `Some` `word_bits`, the quotients are 64-bit words, and variables of more than that many
/// bits are handed to the huge fallback. With `None`, the quotients have 128 bits, as in the huge fallback.
pub(crate) fn schedule(family: &Family, word_bits: Option<u64>) -> Code {
    let mut code = Code::default();
    if let Some(condition) =
        word_bits.and_then(|bits| variables_outside(&mut code, 0..family.t.len(), bits))
    {
        code.exit_if(condition, Exit::Fallback(Tier::Huge));
    }
    let in_words = word_bits.is_some();
    let [signed, unsigned] =
        if in_words { [Type::I64, Type::U64] } else { [Type::I128, Type::U128] };
    let evaluate = |code: &mut Code, formula: &Formula, ty: Type| {
        let variable = |_: &mut Arithmetic, index| {
            let word = Expression::Var(index);
            WithSign::Plus(if ty == Type::U64 { word } else { word.cast(ty) })
        };
        match family.t.evaluate(formula, &mut Arithmetic { code, ty }, &variable) {
            WithSign::Plus(value) => value,
            WithSign::Minus(absolute) => Expression::number(0, ty).binary(Operator::Sub, absolute),
        }
    };
    let mut half = Vec::new();
    for (index, quotient) in family.half.iter().enumerate() {
        let is_checked = !quotient.is_plainly_positive();
        let ty = if is_checked { signed } else { unsigned };
        let mut value = evaluate(&mut code, quotient, ty);
        // A quotient that is checked, or that can collapse the period, is read twice.
        if is_checked || (family.collapsing.contains(&index) && !value.is_plain()) {
            let label = Label::Quantity(Quantity::A(index + 1));
            value = Expression::Name(code.bind(Some(label), ty, value));
        }
        if is_checked {
            let is_below_one = value.clone().binary(Operator::Less, Expression::number(1, ty));
            code.exit_if(is_below_one, Exit::Fail(Failure::OutsideDomain));
            value = value.cast(unsigned);
        }
        half.push(value);
    }
    let widened = |value: Expression| match value {
        Expression::Literal(value, _) => Expression::number(value, Type::U128),
        _ if in_words => value.cast(Type::U128),
        _ => value,
    };
    let collapsing = family.collapsing.iter().map(|&index| widened(half[index].clone())).collect();
    let middle = half.pop_if(|_| family.length % 2 == 1).map(widened);
    let twice_t0 = twice_t0(family).map(|formula| evaluate(&mut code, &formula, Type::I128));
    let (half, huge) = if in_words { (half, Vec::new()) } else { (Vec::new(), half) };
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

/// A [`Ring`] whose values are expressions of the type `ty`. Long ones become locals in `code`.
struct Arithmetic<'a> {
    code: &'a mut Code,
    ty: Type,
}

impl Ring for Arithmetic<'_> {
    type Value = WithSign;

    fn constant(&mut self, value: &BigInt) -> WithSign {
        let absolute = Expression::number(value.abs(), self.ty);
        if value.is_negative() { WithSign::Minus(absolute) } else { WithSign::Plus(absolute) }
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
        let (Plus(a) | Minus(a), Plus(b) | Minus(b)) = (a.clone(), b.clone());
        let absolute = if matches!(&a, Expression::Literal(factor, _) if factor.is_one()) {
            b
        } else if a == b {
            let base = self.code.plain(a, self.ty);
            base.clone().binary(Operator::Mul, base)
        } else {
            self.code.binary(Operator::Mul, a, b, self.ty)
        };
        if is_negative { Minus(absolute) } else { Plus(absolute) }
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
