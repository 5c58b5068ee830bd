//! The *whole* families, which are no parts of others: those with a given slope, and those through a
//! given D.
//!
//! Let a0 have the slope α. As n grows, the fractional part of the root tends to a fraction p/q,
//! with 2·α = m·q for an integer m. The excess e then has the slope m·p, and N = e·q² − b·p·q − p²
//! does not depend on n. The first quotient that grows has the denominator |N|, so N divides m.
//! Schinzel's condition says that N divides (q·b + 2·p)². No later denominator has a higher power of
//! an odd prime than N has, so in a whole family m/|N| is a power of 2.

use super::Quadratic;
use super::walk::{Linear, Stop, Walk};
use crate::algebra::Form;
use crate::error::{Result, brief};
use crate::integers::primes::{inverse_mod, sqrt_mod};
use crate::limits::{Limits, check};
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{One, Zero};
use std::ops::RangeInclusive;

/// Returns the divisors of `number`, which must be positive.
pub(super) fn divisors(number: u64) -> Vec<u64> {
    factorize64(number).into_iter().fold(vec![1], |smaller, (prime, exponent)| {
        let powers = (0..=exponent as u32).map(|exponent| prime.pow(exponent));
        powers.flat_map(|power| smaller.iter().map(move |divisor| divisor * power)).collect()
    })
}

/// Returns the primes of `number` in descending order, each as often as it divides.
fn prime_factors(number: u64) -> Vec<u64> {
    let primes = factorize64(number).into_iter().rev();
    primes.flat_map(|(prime, exponent)| std::iter::repeat_n(prime, exponent)).collect()
}

/// Returns the square roots of `value` modulo the product of `primes`, which are in descending order
/// and do not divide it. The product must fit 32 bits.
fn square_roots(value: i64, primes: &[u64]) -> Vec<u64> {
    let (mut roots, mut modulus) = (vec![0], 1);
    for &prime in primes {
        let (step, residue) = (modulus, value.rem_euclid((modulus * prime) as i64) as u64);
        modulus *= prime;
        // Every prime but the first is below the root of the product, so its digits can be tried.
        roots = match step == 1 && prime > 2 {
            true => sqrt_mod(residue, prime).map_or(Vec::new(), |root| vec![root, prime - root]),
            false => {
                let lifts =
                    roots.iter().flat_map(|root| (0..prime).map(move |digit| root + digit * step));
                lifts.filter(|root| root * root % modulus == residue).collect()
            }
        };
    }
    roots
}

/// Returns the inverse of `value` modulo `modulus`, which must fit 32 bits.
fn inverse(value: i128, modulus: i128) -> i128 {
    inverse_mod(value.rem_euclid(modulus) as u32, modulus as u32).into()
}

/// Calls `visit` with the closing quotient b and the excess e of each quadratic that may be a whole
/// family with this `slope` of a0. Of the shifts of one quadratic, it gets only one.
fn candidates(slope: u64, mut visit: impl FnMut(Linear<i128>, Linear<i128>)) {
    for q in divisors(2 * slope) {
        let (m, primes) = (2 * slope / q, prime_factors(q));
        for size in (0..=m.trailing_zeros()).map(|twos| m >> twos).filter(|size| size.gcd(&q) == 1)
        {
            // N divides a square just where this number divides its root.
            let radical = factorize64(size).into_iter().map(|(p, it)| p.pow(it.div_ceil(2) as u32));
            let radical = i128::from(radical.product::<u64>());
            for norm in [size as i64, -(size as i64)] {
                let numerators =
                    if q == 1 { vec![(norm < 0).into()] } else { square_roots(-norm, &primes) };
                for p in numerators {
                    let [p, q, m, norm] = [p.into(), q.into(), m.into(), i128::from(norm)];
                    // The first constant of b makes e an integer, and the steps of q meet Schinzel's condition.
                    let first = (-(norm + p * p) / q * inverse(p, q)).rem_euclid(q);
                    let steps = -(q * first + 2 * p) * inverse(q * q, radical);
                    for steps in (steps.rem_euclid(radical)..m).step_by(radical as usize) {
                        let b = first + q * steps;
                        let e = (norm + p * p + b * p * q) / (q * q);
                        visit(
                            Linear { slope: m * q, constant: b },
                            Linear { slope: m * p, constant: e },
                        );
                    }
                }
            }
        }
    }
}

/// Returns the whole families of this `form` whose a0 has this `slope`, and whose period is one of the
/// `periods`. The slope is at most 2^30.
pub(super) fn with_slope(
    form: Form,
    slope: u64,
    periods: &RangeInclusive<usize>,
) -> Vec<Quadratic> {
    let mut families = Vec::new();
    candidates(slope, |closing, excess| {
        if Form::of_closing(closing.constant.is_odd()) != form {
            return;
        }
        let Ok((half, period)) = Walk::new(&closing, &excess).half_period(*periods.end()) else {
            return;
        };
        let slopes = half.iter().chain([&excess]).map(|term| term.slope as u64);
        if periods.contains(&period) && slopes.fold(slope, |common, it| common.gcd(&it)) == 1 {
            let long =
                |it: &Linear<i128>| Linear { slope: it.slope.into(), constant: it.constant.into() };
            let (closing, excess, half) =
                (long(&closing), long(&excess), half.iter().map(long).collect());
            let family = Quadratic { form, period, closing, excess, half };
            families.push(family.part(1, &family.start()));
        }
    });
    families
}

/// Returns the period of `d` in this `form`, and the whole families of that period that have the value
/// `d`, each with the n at which it does. `d` must be of the form, and no square.
///
/// # Errors
///
/// Fails if the period passes the `limits`.
pub(super) fn through(
    form: Form,
    d: &BigInt,
    limits: &Limits,
) -> Result<(usize, Vec<(Quadratic, BigInt)>)> {
    let discriminant = d * form.closing_factor().pow(2);
    let b = form.root_below(d.sqrt()) * form.closing_factor();
    let e: BigInt = (&discriminant - &b * &b) / 4;
    let mut walk = Walk::new(&Linear::constant(b.clone()), &Linear::constant(e.clone()));
    // Each convergent p/q of the fractional part that meets Schinzel's condition, with |N| and its number.
    let (mut convergents, mut period) = (Vec::new(), 0);
    let (mut p, mut q) = ([BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]);
    loop {
        period += 1;
        let cause = || format!("the period of {} is too long for a family", form.of(brief(d)));
        check("period", period as f64, limits.period, cause)?;
        let size = walk.denominator.constant.clone();
        if (&discriminant % &size).is_zero() {
            convergents.push((p[1].clone(), q[1].clone(), size.clone(), period));
        }
        let Some(term) = walk.step().ok().filter(|_| !size.is_one()) else { break };
        for [before, last] in [&mut p, &mut q] {
            *before += &term.constant * &*last;
            std::mem::swap(before, last);
        }
    }
    // The quotients are a palindrome, so the first that grows is in its first half or is the last term.
    convergents.retain(|&(.., number)| 2 * number <= period || number == period);
    let family = |(p, q, size, _): (BigInt, BigInt, BigInt, usize)| {
        let mut m = if q.is_odd() && size.is_odd() { size * 2 } else { size };
        loop {
            let closing = Linear { slope: &m * &q, constant: b.clone() };
            let excess = Linear { slope: &m * &p, constant: e.clone() };
            match Walk::new(&closing, &excess).half_period(period) {
                Ok((half, period)) => {
                    let family = Quadratic { form, period, closing, excess, half };
                    let start = family.start();
                    return (start <= BigInt::ZERO).then(|| (family.part(1, &start), -start));
                }
                Err(Stop::Fraction(factor)) => m *= factor,
                Err(Stop::TooLong) => return None,
            }
        }
    };
    Ok((period, convergents.into_iter().filter_map(family).collect()))
}
