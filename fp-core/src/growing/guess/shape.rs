//! Where the runs of a period are.
//!
//! Along a run, every block has the same polynomials in A^j and A^(−j). So each row, taken from
//! block after block, satisfies the linear recurrence whose roots are the small powers of A.

use super::Period;
use crate::algebra::rational::BudgetedRing;
use crate::growing::table::{Attempt, require};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The prime modulo which the recurrences are tested. Unlike a Mersenne prime, it does not give 2 a
/// small order.
const PRIME: u64 = (1 << 62) - 57;

/// The layout of a period's quotients for every n.
#[derive(Clone, Debug)]
pub struct Shape(pub Vec<Part>);

/// A part of a [`Shape`].
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// One quotient.
    Fixed,
    /// n + `extra` blocks, each of `size` quotients.
    Run { size: usize, extra: i64 },
}

impl Part {
    /// Returns the number of quotients at `n`, which must give no run a negative count.
    pub fn length(self, n: u32) -> usize {
        match self {
            Self::Fixed => 1,
            Self::Run { size, extra } => size * (i64::from(n) + extra) as usize,
        }
    }
}

fn multiply(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

fn residue(value: &BigInt) -> u64 {
    value.mod_floor(&PRIME.into()).to_u64().unwrap_or_default()
}

/// Returns the coefficients of the recurrence whose roots are the powers of `base` with exponents
/// from −`degree` to `degree`.
fn recurrence(base: u64, degree: u32) -> Vec<u64> {
    let (mut coefficients, mut power) = (vec![PRIME - 1, 1], 1);
    for _ in 0..degree {
        power = multiply(power, base);
        // The factors are z − A^v and A^v·z − 1.
        for [constant, linear] in [[PRIME - power, 1], [PRIME - 1, power]] {
            let (low, high) = (coefficients.iter().chain(&[0]), [0].iter().chain(&coefficients));
            let sum = |(low, high): (&u64, &u64)| {
                (multiply(*low, constant) + multiply(*high, linear)) % PRIME
            };
            coefficients = low.zip(high).map(sum).collect();
        }
    }
    coefficients
}

impl Shape {
    /// Finds the runs in the `period` at `n`. Their polynomials have at most this `degree` in
    /// powers of `base`, and their blocks together have `growth` quotients.
    pub fn of(
        period: &Period,
        n: u32,
        growth: usize,
        base: &BigInt,
        degree: u32,
        ring: &mut BudgetedRing,
    ) -> Attempt<Self> {
        let recurrence = recurrence(residue(base), degree);
        let row = |([a, b, _], term): (&[BigInt; 3], &BigInt)| [a, b, term].map(residue);
        let mut rows = Vec::from_iter(period.forms.iter().zip(&period.terms).map(row));
        rows.pop();
        let follows = |first: usize, size: usize| {
            let value = |column: usize| {
                let terms = rows[first..].iter().step_by(size).zip(&recurrence);
                terms.fold(0, |sum, (row, &factor)| (sum + multiply(row[column], factor)) % PRIME)
            };
            first + size * (recurrence.len() - 1) < rows.len() && (0..3).all(|at| value(at) == 0)
        };
        let (mut parts, mut first, mut unexplained) = (Vec::new(), 0, growth);
        while first < rows.len() {
            ring.spend((1 + unexplained * recurrence.len()) as f64 / 8.0)?;
            let run = (1..=unexplained).find_map(|size| {
                let windows = (first..).take_while(|&start| follows(start, size)).count();
                let extra = (windows / size + recurrence.len() - 1) as i64 - i64::from(n);
                // A count far from n belongs to a run that grows at another rate.
                let is_run = windows >= size && extra.abs() * 5 <= i64::from(n) * 2;
                is_run.then_some(Part::Run { size, extra })
            });
            if let Some(Part::Run { size, .. }) = run {
                unexplained -= size;
            }
            parts.push(run.unwrap_or(Part::Fixed));
            first += parts[parts.len() - 1].length(n);
        }
        require(unexplained == 0).map(|()| Self(parts))
    }

    /// Returns this shape with the first and the last block of each run as fixed quotients.
    pub fn trimmed(&self) -> Self {
        let parts = self.0.iter().flat_map(|&part| match part {
            Part::Fixed => vec![part],
            Part::Run { size, extra } => {
                let block = vec![Part::Fixed; size];
                [&block[..], &[Part::Run { size, extra: extra - 2 }], &block].concat()
            }
        });
        Self(parts.collect())
    }

    /// Returns the least n at which no run has a negative count.
    pub fn first(&self) -> u32 {
        let lacking = |part: &Part| if let Part::Run { extra, .. } = part { -extra } else { 0 };
        self.0.iter().map(lacking).fold(0, i64::max) as u32
    }
}
