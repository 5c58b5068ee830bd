//! Which members are squarefree, by sieving the quadratic D(k).
//!
//! The members are the D that share one palindrome of quotients, and member number k is a quadratic D(k).
//! Each prime up to the cube root of D is divided out at the roots of D(k) modulo that prime, of which there
//! are at most two. What is then left of a value has at most two prime factors, so it is squarefree unless it
//! is a square.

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

/// What is known of a D in which a [`Sieve`] found no square factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Squarefree {
    /// D is squarefree, and the least solution is the field's fundamental unit.
    Unit,
    /// D is squarefree, and the least solution is the cube of the field's fundamental unit.
    Cube,
    /// No square of a sieving prime divides D, but D is too large for that to prove it squarefree. The primes
    /// go up to [`Limits::prime`](crate::Limits::prime), or less far for a D of more than 2048 bits.
    Undecided,
}

/// A sieve for the squarefree members of a family with fixed quotients. The members are the D whose continued
/// fraction has those quotients, numbered from 0 in ascending order. Threads can share one sieve.
///
/// ```
/// let family = fp_core::Selection::quotients("2,2").family()?;
/// let sieve = fp_core::Sieve::new(&family)?;
/// let kept = sieve.segment(&3u32.into(), 3).map(|(member, _)| member.solution.d.to_string());
/// assert_eq!(kept.collect::<Vec<_>>(), ["458", "697", "986"]);
/// # Ok::<(), fp_core::Error>(())
/// ```
pub struct Sieve {
    /// The members from number 0 on, each with its least solution of Pell's equation.
    members: Members,
    /// The power of the least solution that the family asks for. A member is raised to it after sieving.
    power: Power,
    /// The largest prime that the sieve may use.
    prime_limit: u64,
    /// The roots of D(k) modulo primes. The table grows with the largest D that has been asked for.
    table: Mutex<Arc<RootTable>>,
}

impl std::fmt::Debug for Sieve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { members, prime_limit, .. } = self;
        f.debug_struct("Sieve")
            .field("members", members)
            .field("prime_limit", prime_limit)
            .finish_non_exhaustive()
    }
}

/// The roots of the quadratic D(k) modulo each odd prime up to a bound.
#[derive(Default)]
struct RootTable {
    /// The table covers the odd primes up to this bound.
    bound: u64,
    /// The roots, in ascending order of prime.
    roots: Vec<ModularRoot>,
}

/// A root of the quadratic D(k) modulo a prime.
#[derive(Clone, Copy)]
struct ModularRoot {
    /// The modulus, which is an odd prime.
    prime: u32,
    /// A member's number, below `prime`, for which `prime` divides D(k).
    k: u32,
}

/// What sieving shows about one value of D.
enum Sifted {
    /// A square above 1 divides the value.
    HasSquareFactor,
    /// The value is proved to be squarefree.
    Squarefree,
    /// No square factor was found, but what is left of the value is large enough to hide one.
    Undecided,
}

impl Sieve {
    /// Makes a sieve for `family`, whose only variable must be t0, the one that chooses a0.
    ///
    /// # Errors
    ///
    /// Fails if a quotient is not a number, if [`Family::members`] fails, as it does when t0 is set, or if
    /// every member is a multiple of 4.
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

    /// Sieves the `length` members from number `from` on, and returns those in which no square factor is
    /// found, each with what is known of it. Memory grows with `length`; some tens of thousands are efficient.
    pub fn segment(
        &self,
        from: &BigUint,
        length: u32,
    ) -> impl Iterator<Item = (Member, Squarefree)> + use<> {
        let start = self.members.clone().skip_ahead(from);
        let largest = start.clone().skip_ahead(&length.into()).current().solution.d;
        let bound = primes::cube_root_bound(&largest, self.prime_limit);
        let table = self.table_up_to(bound);
        let root_count = table.roots.partition_point(|root| u64::from(root.prime) <= bound);
        let roots = &table.roots[..root_count];
        let from = BigInt::from(from.clone());
        let outcomes = match largest.bits() {
            ..=64 => sift::<u64>(&start, &from, length, roots, bound),
            65..=128 => sift::<u128>(&start, &from, length, roots, bound),
            _ => sift::<BigInt>(&start, &from, length, roots, bound),
        };
        let power = self.power;
        start.zip(outcomes).filter_map(move |(member, outcome)| {
            let is_cube = || {
                unit::cube_root_trace(&member.solution.d, &member.solution.x, power.norm).is_some()
            };
            let verdict = match outcome {
                Sifted::HasSquareFactor => return None,
                Sifted::Undecided => Squarefree::Undecided,
                Sifted::Squarefree if power.form.may_be_cube() && is_cube() => Squarefree::Cube,
                Sifted::Squarefree => Squarefree::Unit,
            };
            Some((Member { solution: member.solution.raised(power), ..member }, verdict))
        })
    }

    /// Returns the table of roots, after extending it if it does not cover the primes up to `bound`. An
    /// extension at least doubles the table's bound, as far as the prime limit allows.
    fn table_up_to(&self, bound: u64) -> Arc<RootTable> {
        let mut table = self.table.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if table.bound < bound {
            let bound = bound.max(2 * table.bound).min(self.prime_limit);
            let quadratic = self.members.quadratic();
            let primes = primes::at_least_up_to(bound);
            let uncovered = table.bound.max(2) + 1..=bound;
            let new_primes =
                primes.iter().copied().filter(|&prime| uncovered.contains(&prime.into()));
            let new_roots = new_primes.flat_map(|prime| {
                let roots = self.roots_modulo(&quadratic, prime).into_iter().flatten();
                roots.map(move |k| ModularRoot { prime, k: k as u32 })
            });
            *table = Arc::new(RootTable {
                bound,
                roots: table.roots.iter().copied().chain(new_roots).collect(),
            });
        }
        table.clone()
    }

    /// Returns the roots of D(k) modulo the odd `prime`, with `None` for each of the two that is missing.
    /// `quadratic` holds the coefficients of 1, k and k² in D(k).
    ///
    /// The discriminant of D(k) is norm·s². Here s is what one member adds to 2·t0, times 1 for √D or 4 for
    /// (1 + √D)/2, so it is a power of two. So no odd prime has a double root, and the only square root needed
    /// is that of −1.
    fn roots_modulo(&self, quadratic: &[BigInt; 3], prime: u32) -> [Option<u64>; 2] {
        let p = u64::from(prime);
        let sqrt_of_norm =
            if self.power.norm == 1 { Some(1) } else { primes::sqrt_of_minus_one(p) };
        let s = u64::from(self.members.t0_step * self.power.form.denominator().pow(2));
        let Some(sqrt_of_discriminant) = sqrt_of_norm.map(|sqrt| sqrt * s % p) else {
            return [None; 2];
        };
        let [constant, linear, leading] =
            quadratic.each_ref().map(|coefficient| primes::residue(coefficient, prime));
        let inverse = |value: u64| primes::pow_mod(value % p, p - 2, p);
        if leading == 0 {
            return [Some((p - constant) * inverse(linear) % p), None];
        }
        let scale = inverse(2 * leading);
        [sqrt_of_discriminant, p - sqrt_of_discriminant]
            .map(|sqrt| Some((p - linear + sqrt) * scale % p))
    }
}

/// Sieves `length` members, and returns what is found for each. The first is the current member of `start`,
/// whose number is `from`. `roots` holds the roots of D(k) modulo the odd primes up to `bound`, and the type
/// `V` must hold every D that is sieved.
fn sift<V: Cofactor>(
    start: &Members,
    from: &BigInt,
    length: u32,
    roots: &[ModularRoot],
    bound: u64,
) -> Vec<Sifted> {
    let [mut d, mut difference, second_difference] =
        [&start.current().solution.d, &start.d_step, &start.d_curve].map(V::of);
    // What is left of each D, or `None` once a square factor of it has been found.
    let mut cofactors: Vec<Option<V>> = Vec::with_capacity(length as usize);
    for _ in 0..length {
        cofactors.push(d.without_two());
        d.advance(&difference);
        difference.advance(&second_difference);
    }
    for &ModularRoot { prime, k } in roots {
        let first_multiple = (u64::from(k + prime) - primes::residue(from, prime)) as u32 % prime;
        if first_multiple < length {
            let divisor = V::divisor(prime);
            for cofactor in cofactors[first_multiple as usize..].iter_mut().step_by(prime as usize)
            {
                cofactor.take_if(|rest| rest.divide_and_test(&divisor));
            }
        }
    }
    // A cofactor below this cube has at most two prime factors.
    let cube = u128::from(bound + 1).pow(3);
    let outcome = |cofactor: Option<V>| match cofactor {
        None => Sifted::HasSquareFactor,
        Some(rest) if rest.is_square_above_one() => Sifted::HasSquareFactor,
        Some(rest) if rest.is_below(cube) => Sifted::Squarefree,
        Some(_) => Sifted::Undecided,
    };
    cofactors.into_iter().map(outcome).collect()
}

/// An integer type that holds what is left of a value of D while primes are divided out of it.
trait Cofactor: Sized {
    /// An odd prime, prepared so that dividing by it is quick.
    type Divisor;

    /// Converts `value`, and keeps only its low bits if it does not fit. That happens only to differences
    /// that lead past the last D of the segment.
    fn of(value: &BigInt) -> Self;
    /// Adds `step` to the number. A type of fixed width wraps around.
    fn advance(&mut self, step: &Self);
    /// Returns the odd part of the number, or `None` if the number is a multiple of 4.
    fn without_two(&self) -> Option<Self>;
    /// Prepares the odd prime `p` for [`divide_and_test`](Self::divide_and_test).
    fn divisor(p: u32) -> Self::Divisor;
    /// Divides the number by a prime that is known to divide it, and returns whether the prime divides it
    /// again.
    fn divide_and_test(&mut self, divisor: &Self::Divisor) -> bool;
    /// Returns whether the number, which must be odd, is a square other than 1.
    fn is_square_above_one(&self) -> bool;
    /// Returns whether the number is less than `bound`.
    fn is_below(&self, bound: u128) -> bool;
}

/// An odd prime p, prepared for dividing unsigned words of type `W` without a division.
///
/// Exact division is multiplication by the inverse of p modulo the word size. The multiples of p are just the
/// words that this sends to MAX/p or less.
struct WordDivisor<W> {
    /// The inverse of p modulo 2 to the number of bits in a word.
    inverse: W,
    /// The greatest word divided by p, rounded down.
    largest_quotient: W,
}

/// Implements [`Cofactor`] for an unsigned integer type of up to 128 bits.
macro_rules! word_cofactor {
    ($word:ty) => {
        impl Cofactor for $word {
            type Divisor = WordDivisor<$word>;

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
                // An odd p is its inverse modulo 8, and each step of Newton's method doubles the correct bits.
                let newton_step = |inverse: Self, _| {
                    inverse.wrapping_mul(Self::wrapping_sub(2, p.wrapping_mul(inverse)))
                };
                WordDivisor {
                    inverse: (0..6).fold(p, newton_step),
                    largest_quotient: Self::MAX / p,
                }
            }
            fn divide_and_test(&mut self, divisor: &Self::Divisor) -> bool {
                *self = self.wrapping_mul(divisor.inverse);
                self.wrapping_mul(divisor.inverse) <= divisor.largest_quotient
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
