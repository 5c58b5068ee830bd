//! Theorem 1 for polynomial quotients: every parity pattern that they reach must be permissible.

use super::Variables;
use crate::algebra::boolean::{Bit, Residues};
use crate::algebra::construction::continuants;
use crate::algebra::{Integers, Magnitude};
use crate::error::{Error, ErrorKind, Result, brief, joined};
use crate::sequence::{Parity, mirrored};
use crate::syntax::expr::Expr;
use num_bigint::BigInt;
use num_traits::Signed;

/// What the parities of the quotients decide. The fields are those of `Family`.
pub(super) struct Parities {
    pub parity: Option<Parity>,
    pub even_q: Option<bool>,
    pub collapsing: Vec<usize>,
}

const BUDGET: usize = 1_000_000;

pub(super) fn analyse(length: usize, half: &[Expr], t: &Variables) -> Result<Parities> {
    let mut ring = Residues::new(1, BUDGET);
    let variable = |ring: &mut Residues, index| ring.variable(index);
    let odd: Vec<Bit> =
        half.iter().map(|a| t.evaluate(a, &mut ring, &variable).remove(0)).collect();
    let whole = continuants(&mut ring, length, |_, index| vec![odd[index].clone()]);
    let fails = ring.and(&whole.r[0], &whole.p[0]);
    let patterns = Patterns { length, half, t };
    if ring.exhausted {
        return Err(patterns.probe());
    }
    // A shortest term is the only one that is 1 where just its own variables are odd.
    if let Some(term) = fails.0.iter().min_by_key(|term| term.len()) {
        let is_odd = |index| term.iter().any(|digit| digit.variable == index);
        return Err(patterns.refusal(&(0..t.len()).map(is_odd).collect::<Vec<_>>()));
    }
    let fixed: Option<Vec<bool>> = odd.iter().map(Bit::as_constant).collect();
    Ok(Parities {
        parity: fixed.and_then(|fixed| Parity::from_half(length, fixed)),
        even_q: whole.q[0].as_constant().map(|odd| !odd),
        collapsing: collapsing(length, &odd),
    })
}

/// A collapsed period divides period/l for some prime l, and then the quotients repeat with that
/// period and the one at its end is 2·a0. Parities rule most such places out.
fn collapsing(length: usize, odd: &[Bit]) -> Vec<usize> {
    let period = length + 1;
    let parity = |index: usize| {
        if index == length { Some(false) } else { mirrored(odd, length, index).as_constant() }
    };
    let is_prime = |l: usize| (2..=l.isqrt()).all(|divisor| !l.is_multiple_of(divisor));
    let can_repeat = |short: usize| {
        (short..period).all(|i| parity(i).zip(parity(i - short)).is_none_or(|(a, b)| a == b))
            && parity(short - 1) != Some(true)
    };
    let primes = (2..=period).rev().filter(|&l| period.is_multiple_of(l) && is_prime(l));
    primes.map(|l| period / l).filter(|&short| can_repeat(short)).map(|short| short - 1).collect()
}

struct Patterns<'a> {
    length: usize,
    half: &'a [Expr],
    t: &'a Variables,
}

impl Patterns<'_> {
    fn parities_at(&self, odd: &[bool]) -> Vec<bool> {
        let variable = |_: &mut Residues, index: usize| vec![Bit::constant(odd[index])];
        let parity = |a| self.t.evaluate(a, &mut Residues::new(1, usize::MAX), &variable);
        self.half.iter().map(|a| parity(a)[0] == Bit::constant(true)).collect()
    }

    /// Too many patterns to decide together. Then a third or so usually fail, so try a few.
    fn probe(&self) -> Error {
        let scramble =
            |n: usize| (n as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let point = |trial: usize| -> Vec<bool> {
            (0..self.t.len())
                .map(|i| scramble(i).wrapping_mul(scramble(trial) | 1) >> 63 == 1)
                .collect()
        };
        let fails =
            |odd: &Vec<bool>| Parity::from_half(self.length, self.parities_at(odd)).is_none();
        (0..64).map(point).find(fails).map(|odd| self.refusal(&odd)).unwrap_or_else(|| {
            let message = "the quotients reach too many parity patterns to check; fix the parity of \
                           some variables, by writing 2*u or 2*u + 1 for them";
            Error::new(ErrorKind::Limit, message)
        })
    }

    /// Names a point whose variables have the parities `odd`, with positive quotients if it can.
    fn refusal(&self, odd: &[bool]) -> Error {
        let whole = |half: Vec<String>| {
            brief(joined((0..self.length).map(|i| mirrored(&half, self.length, i)), ","))
        };
        if odd.is_empty() {
            return Parity::refusal(
                &whole(self.half.iter().map(Expr::to_string).collect()),
                self.length,
            );
        }
        let point = |lift: usize| odd.iter().map(move |&odd| lift + usize::from(odd));
        let is_positive_at = |&lift: &usize| {
            let values: Vec<BigInt> = point(lift).map(BigInt::from).collect();
            self.half.iter().all(|a| {
                self.t.evaluate(a, &mut Magnitude, &|_, _| 6.0) < 1e5
                    && self.t.evaluate(a, &mut Integers, &|_, i| values[i].clone()).is_positive()
            })
        };
        let lift = (0..32).step_by(2).find(is_positive_at).unwrap_or(0);
        let place = joined(
            self.t.names.iter().zip(point(lift)).map(|(name, value)| format!("{name} = {value}")),
            ", ",
        );
        let parity =
            whole(self.parities_at(odd).into_iter().map(|odd| u8::from(odd).to_string()).collect());
        Parity::refusal(&format!("at {place} the parity is {parity}, which"), self.length)
    }
}
