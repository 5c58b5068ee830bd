//! The answer at a point, from the paper's formulas over the whole palindrome, and confirmed by
//! expanding the square root. It uses nothing of the product.

use super::cases::Case;
use fp_core::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Eval,
    Halves,
    Nth,
}

impl Function {
    pub fn name(self) -> &'static str {
        ["eval", "eval_halves", "nth"][self as usize]
    }
}

type Answer = Result<[BigInt; 4], &'static str>;

/// How a0 depends on t0 for fixed quotients: 2·a0 = offset + 2·t0·q.
pub struct Line {
    /// 1 for ω and 0 for √d, so that the number expanded is (omega + √d)/(1 + omega).
    omega: u8,
    pub offset: BigInt,
    pub q: BigInt,
    p: BigInt,
    p_before: BigInt,
    quotients: Vec<BigInt>,
}

impl Line {
    pub fn new(case: &Case, t: &[BigInt]) -> Option<Self> {
        let quotients = (case.quotients)(t);
        if t.iter().any(Signed::is_negative) || !quotients.iter().all(Signed::is_positive) {
            return None;
        }
        let [mut p, mut p_before, mut q, mut q_before] = [0, 1, 1, 0].map(BigInt::from);
        for a in &quotients {
            (p, p_before, q, q_before) = (a * &p + p_before, p, a * &q + q_before, q);
        }
        let offset = &p_before * q_before * if quotients.len().is_even() { 1 } else { -1 };
        let omega = u8::from(case.is_omega);
        let offset = offset + (&q + 1) * omega;
        Some(Self { omega, offset, q, p, p_before, quotients })
    }

    pub fn twice_t0_step(&self) -> u8 {
        if self.q.is_even() { 1 } else { 2 }
    }

    /// The least 2·t0 that makes a0 at least `a0`.
    pub fn twice_t0_from(&self, a0: &BigInt) -> BigInt {
        Integer::div_ceil(&(a0 * 2u8 - &self.offset), &(&self.q * self.twice_t0_step()))
            * self.twice_t0_step()
    }

    fn at(&self, twice_t0: &BigInt) -> Answer {
        let (a0, odd) = (&self.offset + twice_t0 * &self.q).div_rem(&2.into());
        if !odd.is_zero() || !a0.is_positive() {
            return Err("OutsideDomain");
        }
        let closing = &a0 * 2 - self.omega;
        let discriminant =
            &closing * &closing + (&closing * &self.p + &self.p_before) / &self.q * 4;
        let d: BigInt = discriminant >> (2 - 2 * self.omega);
        let (quotients, x, y) = expand_root(&d, self.omega, self.quotients.len());
        if quotients.len() < self.quotients.len() {
            return Err("CollapsedPeriod");
        }
        assert_eq!((&((d.sqrt() + self.omega) >> self.omega), &quotients), (&a0, &self.quotients));
        Ok([a0, d, x, y])
    }
}

/// a1 … an and the convergent at an, for a period of at most `most` + 1.
fn expand_root(d: &BigInt, omega: u8, most: usize) -> (Vec<BigInt>, BigInt, BigInt) {
    let (root, first_v) = (d.sqrt(), BigInt::from(1 + omega));
    let (mut m, mut v, mut a) = (BigInt::from(omega), first_v.clone(), (&root + omega) >> omega);
    let (mut x, mut x_before, mut y, mut y_before) =
        (a.clone(), BigInt::one(), BigInt::one(), BigInt::zero());
    let mut quotients = Vec::new();
    loop {
        m = &a * &v - m;
        v = (d - &m * &m) / v;
        if v == first_v {
            return (quotients, x * v - &y * omega, y);
        }
        a = (&root + &m) / &v;
        (x, x_before, y, y_before) = (&a * &x + x_before, x, &a * &y + y_before, y);
        quotients.push(a.clone());
        assert!(quotients.len() <= most, "sqrt({d}) has a longer period");
    }
}

pub fn solve(case: &Case, function: Function, index: &BigInt, t: &[BigInt]) -> Answer {
    let line = Line::new(case, t).ok_or("OutsideDomain")?;
    match (case.twice_t0, function) {
        (Some(twice_t0), _) => line.at(&twice_t0(t)),
        (_, Function::Eval) => line.at(&(index * 2)),
        (_, Function::Halves) => line.at(index),
        (_, Function::Nth) if index.is_negative() => Err("OutsideDomain"),
        (_, Function::Nth) => {
            let least = line.twice_t0_from(&BigInt::one());
            let skipped = u8::from(line.at(&least).is_err());
            line.at(&(least + (index + skipped) * line.twice_t0_step()))
        }
    }
}
