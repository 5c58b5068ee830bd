//! Which members are squarefree, by sieving the quadratic D(k).
//!
//! Each prime up to the cube root of D is divided out at its roots, at most two. What is then left
//! of a value has at most two prime factors, so it is squarefree unless it is a square.

use super::unit;
use crate::algebra::power::Power;
use crate::error::{Error, ErrorKind, Result};
use crate::family::{Family, Member, Members};
use crate::integers::huge;
use crate::integers::primes;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::sync::{Arc, Mutex};

/// What is known of a member in which no square factor was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Squarefree {
    /// D is squarefree, and the least solution is the field's fundamental unit.
    Unit,
    /// D is squarefree, and the least solution is the cube of the field's fundamental unit.
    Cube,
    /// No square of a prime up to [`Limits::prime`](crate::Limits::prime) divides D.
    Undecided,
}

/// Sieves the members of fixed quotients. Threads can share one.
///
/// ```
/// let family = fp_core::Selection::quotients("2,2").family()?;
/// let sieve = fp_core::Sieve::new(&family)?;
/// let kept = sieve.segment(&3u32.into(), 3).map(|(member, _)| member.solution.d.to_string());
/// assert_eq!(kept.collect::<Vec<_>>(), ["458", "697", "986"]);
/// # Ok::<(), fp_core::Error>(())
/// ```
pub struct Sieve {
    members: Members,
    /// The members are sieved with their least solution, and then raised to this.
    power: Power,
    prime_limit: u64,
    /// Grows with the largest D that has been asked for.
    table: Mutex<Arc<RootTable>>,
}

#[derive(Default)]
struct RootTable {
    bound: u64,
    /// An odd prime and a k at which it divides D, in ascending order of prime.
    roots: Vec<(u32, u32)>,
}

impl Sieve {
    /// `family` has t0 as its only variable.
    pub fn new(family: &Family) -> Result<Self> {
        if !family.t.names.is_empty() {
            return Err(Error::malformed("a sieve needs every quotient to be a number"));
        }
        let (members, prime_limit) = (family.least().members(&[])?, family.limits.largest_prime());
        // D(k) mod 4 has period 4, and no odd prime divides every member twice.
        if members.clone().take(4).all(|member| member.solution.d.is_multiple_of(&4.into())) {
            let message = "every member is a multiple of 4, so none is squarefree";
            return Err(Error::new(ErrorKind::OutsideDomain, message));
        }
        Ok(Self { members, power: family.power(), prime_limit, table: Mutex::default() })
    }

    /// Those of the `length` members from number `from` on in which no square factor is found.
    /// Memory grows with `length`; some tens of thousands are efficient.
    pub fn segment(
        &self,
        from: &BigUint,
        length: u32,
    ) -> impl Iterator<Item = (Member, Squarefree)> + use<> {
        let start = self.members.clone().skip_ahead(from);
        let largest = start.clone().skip_ahead(&length.into()).current().solution.d;
        let bound = primes::cube_root_bound(&largest, self.prime_limit);
        let table = self.table_up_to(bound);
        let roots = &table.roots[..table.roots.partition_point(|&(p, _)| u64::from(p) <= bound)];
        let from = BigInt::from(from.clone());
        let verdicts = match largest.bits() {
            ..=64 => sift::<u64>(&start, &from, length, roots, bound),
            65..=128 => sift::<u128>(&start, &from, length, roots, bound),
            _ => sift::<BigInt>(&start, &from, length, roots, bound),
        };
        let power = self.power;
        start.zip(verdicts).filter_map(move |(member, proved)| {
            let is_cube = || {
                unit::cube_root_trace(&member.solution.d, &member.solution.x, power.norm).is_some()
            };
            let verdict = match proved? {
                false => Squarefree::Undecided,
                true if power.form.may_be_cube() && is_cube() => Squarefree::Cube,
                true => Squarefree::Unit,
            };
            Some((Member { solution: member.solution.raised(power), ..member }, verdict))
        })
    }

    fn table_up_to(&self, bound: u64) -> Arc<RootTable> {
        let mut table = self.table.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if table.bound < bound {
            let bound = bound.max(2 * table.bound).min(self.prime_limit);
            let quadratic = self.members.quadratic();
            let primes = primes::at_least_up_to(bound);
            let fresh = primes
                .iter()
                .copied()
                .filter(|&p| (table.bound.max(2) + 1..=bound).contains(&p.into()));
            let fresh = fresh.flat_map(|p| {
                self.roots(&quadratic, p).into_iter().flatten().map(move |k| (p, k as u32))
            });
            *table = Arc::new(RootTable {
                bound,
                roots: table.roots.iter().copied().chain(fresh).collect(),
            });
        }
        table.clone()
    }

    /// The discriminant of D(k) is norm·s², where s is the step of 2·t0 times the square of the
    /// form's denominator. So no odd prime has a double root, and the only square root needed is that of −1.
    fn roots(&self, quadratic: &[BigInt; 3], prime: u32) -> [Option<u64>; 2] {
        let p = u64::from(prime);
        let root_of_norm =
            if self.power.norm == 1 { Some(1) } else { primes::sqrt_of_minus_one(p) };
        let s = u64::from(self.members.t0_step * self.power.form.denominator().pow(2));
        let Some(root) = root_of_norm.map(|root| root * s % p) else {
            return [None; 2];
        };
        let [c, b, a] = quadratic.each_ref().map(|coefficient| primes::residue(coefficient, prime));
        let inverse = |value: u64| primes::pow_mod(value % p, p - 2, p);
        if a == 0 {
            return [Some((p - c) * inverse(b) % p), None];
        }
        let scale = inverse(2 * a);
        [root, p - root].map(|root| Some((p - b + root) * scale % p))
    }
}

/// For each member: `None` if it has a square factor, else whether it is proved squarefree.
fn sift<V: Cofactor>(
    start: &Members,
    from: &BigInt,
    length: u32,
    roots: &[(u32, u32)],
    bound: u64,
) -> Vec<Option<bool>> {
    let [mut d, mut step, curve] =
        [&start.current().solution.d, &start.d_step, &start.d_curve].map(V::of);
    // `None` once a square has been found.
    let mut values: Vec<Option<V>> = Vec::with_capacity(length as usize);
    for _ in 0..length {
        values.push(d.without_two());
        d.advance(&step);
        step.advance(&curve);
    }
    for &(p, root) in roots {
        let first = (u64::from(root + p) - primes::residue(from, p)) as u32 % p;
        if first < length {
            let divisor = V::divisor(p);
            for value in values[first as usize..].iter_mut().step_by(p as usize) {
                value.take_if(|value| value.divide_and_test(&divisor));
            }
        }
    }
    let cube = u128::from(bound + 1).pow(3);
    values
        .into_iter()
        .map(|value| {
            value.filter(|rest| !rest.is_square_above_one()).map(|rest| rest.is_below(cube))
        })
        .collect()
}

/// What is left of a value of D while primes are divided out of it.
trait Cofactor: Sized {
    type Divisor;

    /// Only the low bits, if it does not fit. That happens only to steps that are never taken.
    fn of(value: &BigInt) -> Self;
    fn advance(&mut self, step: &Self);
    /// The odd part, or `None` for a multiple of 4.
    fn without_two(&self) -> Option<Self>;
    fn divisor(p: u32) -> Self::Divisor;
    /// Divides by a prime that is known to divide, and says whether it divides again.
    fn divide_and_test(&mut self, divisor: &Self::Divisor) -> bool;
    fn is_square_above_one(&self) -> bool;
    fn is_below(&self, bound: u128) -> bool;
}

/// Exact division is multiplication by the inverse modulo the word size. Multiples of p are just
/// the words that this sends to MAX/p or less.
macro_rules! word_cofactor {
    ($word:ty) => {
        impl Cofactor for $word {
            type Divisor = ($word, $word);

            fn of(value: &BigInt) -> Self {
                (value & BigInt::from(Self::MAX)).to_u128().unwrap_or(0) as Self
            }
            fn advance(&mut self, step: &Self) {
                *self = self.wrapping_add(*step);
            }
            fn without_two(&self) -> Option<Self> {
                (self % 4 != 0).then(|| self >> self.trailing_zeros())
            }
            fn divisor(p: u32) -> Self::Divisor {
                let p = Self::from(p);
                let newton = |inverse: Self, _| {
                    inverse.wrapping_mul(Self::wrapping_sub(2, p.wrapping_mul(inverse)))
                };
                ((0..6).fold(p, newton), Self::MAX / p)
            }
            fn divide_and_test(&mut self, &(inverse, largest_quotient): &Self::Divisor) -> bool {
                *self = self.wrapping_mul(inverse);
                self.wrapping_mul(inverse) <= largest_quotient
            }
            fn is_square_above_one(&self) -> bool {
                self % 8 == 1 && *self > 1 && self.isqrt().pow(2) == *self
            }
            fn is_below(&self, bound: u128) -> bool {
                u128::from(*self) < bound
            }
        }
    };
}
word_cofactor!(u64);
word_cofactor!(u128);

impl Cofactor for BigInt {
    type Divisor = u32;

    fn of(value: &BigInt) -> Self {
        value.clone()
    }
    fn advance(&mut self, step: &Self) {
        *self += step;
    }
    fn without_two(&self) -> Option<Self> {
        self.trailing_zeros().filter(|&zeros| zeros < 2).map(|zeros| self >> zeros)
    }
    fn divisor(p: u32) -> u32 {
        p
    }
    fn divide_and_test(&mut self, &p: &u32) -> bool {
        *self /= p;
        primes::residue(self, p) == 0
    }
    fn is_square_above_one(&self) -> bool {
        !self.is_one() && self.mod_floor(&8.into()).is_one() && huge::sqrt(self).pow(2) == *self
    }
    fn is_below(&self, bound: u128) -> bool {
        self.to_u128().is_some_and(|value| value < bound)
    }
}
