//! The check that a family satisfies C² − F·H² = ±1, or ±4 for (1 + √D)/2.

use super::{Check, Finding, Method, POINTS};
use crate::algebra::construction::{Results, T0};
use crate::algebra::{Integers, Ring};
use crate::budgets;
use crate::expand::{self, Expander};
use crate::family::Family;
use num_bigint::BigInt;
use num_integer::Integer;

/// The name of this check in its result.
const NAME: &str = "identity";

/// Checks the family's Pell equation: as an identity of polynomials where that is quick, and otherwise at
/// random points. The points are as large as the budget allows. If even small ones give values that are too
/// long, the values are compared modulo a prime.
pub(super) fn check(family: &Family, expander: &mut Expander) -> Check {
    let norm = family.pell_constant();
    if let Some(holds) = expand::satisfies_identity(family, || expander.expand(family)) {
        let finding = Finding::Identity(norm);
        return Check::made(NAME, Method::Exact, if holds { Ok(finding) } else { Err(finding) });
    }
    let fits = |&bits: &u32| family.bits_at(64.0, |_| bits.into()) < budgets::IDENTITY_POINT_BITS;
    let bits = [64, 32, 16, 8, 4].into_iter().find(fits);
    let outcome = match bits {
        Some(bits) => at_random_points(family, &mut Integers, bits),
        None => at_random_points(family, &mut ModuloPrime::default(), 64),
    };
    let covered = Finding::IdentityAtPoints { norm, points: POINTS, bits };
    Check::made(NAME, Method::RandomPoints, outcome.map(|()| covered))
}

/// Checks the family's Pell equation in `ring`, at points where each variable of the quotients has `bits`
/// random bits. The error holds the first point at which the equation fails.
fn at_random_points<R: Ring<Value = BigInt>>(
    family: &Family,
    ring: &mut R,
    bits: u32,
) -> Result<(), Finding> {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..POINTS {
        let t: Vec<BigInt> =
            family.t.names.iter().map(|_| (random.u64(..) >> (64 - bits)).into()).collect();
        // The identity holds for any t0, so a random integer is used even where the family sets t0. A t0 that
        // is set to a half could give values that are not integers. The 64 random bits also keep the points
        // distinct.
        let t0 = T0::Whole(random.i64(..).into());
        let continuants = family.continuants(ring, &|_, index| t[index].clone());
        let least = continuants.solution_at(ring, &t0);
        let Results { d, x, y, .. } = family.power().of(ring, least);
        if ring.pell_side([&d, &x, &y]) != ring.small(family.pell_constant().into()) {
            return Err(Finding::FailsAt(t));
        }
    }
    Ok(())
}

/// The ring of integers modulo the prime 2^127 − 1.
struct ModuloPrime {
    prime: BigInt,
}

impl Default for ModuloPrime {
    fn default() -> Self {
        Self { prime: i128::MAX.into() }
    }
}

impl Ring for ModuloPrime {
    type Value = BigInt;

    fn constant(&mut self, value: &BigInt) -> BigInt {
        value.mod_floor(&self.prime)
    }
    fn add(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        self.constant(&(a + b))
    }
    fn sub(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        self.constant(&(a - b))
    }
    fn mul(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        self.constant(&(a * b))
    }
    fn half(&mut self, a: &BigInt) -> BigInt {
        if a.is_even() { a >> 1 } else { (a + &self.prime) >> 1 }
    }
}
