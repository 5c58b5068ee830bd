//! Which values of a quadratic D(k) are squarefree, by sieving.
//!
//! Each prime up to a bound is divided out at the roots of D(k) modulo that prime. If the bound is the cube root
//! of D, what is left of a value has at most two prime factors, so it is squarefree unless it is a square. If the
//! bound is less, what is left may have to be factored.

use crate::budgets;
use crate::integers::huge;
use crate::integers::primes;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::sync::{Arc, Mutex};

/// A sieve for the squarefree values of one quadratic D(k). Threads can share it.
pub(super) struct QuadraticSieve {
    /// D(0), and the first and second differences of D there. The second difference is positive.
    differences: [BigInt; 3],
    limits: Limits,
    /// The roots of D(k) modulo primes. The table grows with the largest D that has been asked for.
    table: Mutex<Arc<RootTable>>,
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
    /// A number below `prime` for which `prime` divides D(k).
    k: u32,
}

/// What sieving shows about one value of D.
pub(super) enum Sifted {
    /// A square above 1 divides the value.
    HasSquareFactor,
    /// The value is proved to be squarefree.
    Squarefree,
    /// No square factor was found, but what is left of the value is large enough to hide one.
    Rough(Box<Rough>),
    /// As for `Rough`, but the value is not to be factored.
    Undecided,
}

/// What is left of a value once the primes up to `bound` have been divided out.
pub(super) struct Rough {
    rest: BigInt,
    bound: u64,
}

impl Sifted {
    /// Returns whether the value is squarefree, after factoring it if that is needed. Returns `None` if that
    /// could not be proved either way within the `limits`.
    pub fn decide(self, limits: &Limits) -> Option<bool> {
        match self {
            Self::HasSquareFactor => Some(false),
            Self::Squarefree => Some(true),
            Self::Rough(rough) => primes::is_rough_squarefree(rough.rest, rough.bound, limits).ok(),
            Self::Undecided => None,
        }
    }
}

/// Returns whether a value of `bits` bits is factored, if sieving has not shown whether it is squarefree.
pub(super) fn is_factored(bits: u64, limits: &Limits) -> bool {
    limits.factoring_reach() > 0 && bits <= budgets::FACTORED_MEMBER_BITS
}

impl QuadraticSieve {
    /// Makes the sieve for the quadratic that has these `differences` at 0: its value, and then its first and
    /// second differences. The last must be positive.
    pub fn new(differences: [BigInt; 3], limits: &Limits) -> Self {
        Self { differences, limits: *limits, table: Mutex::default() }
    }

    /// Returns D(k), and the first and second differences of D at `k`.
    fn differences_at(&self, k: &BigInt) -> [BigInt; 3] {
        let [value, step, curve] = &self.differences;
        [value + k * step + k * (k - 1) / 2 * curve, step + k * curve, curve.clone()]
    }

    /// Sieves the `length` values from D(`from`) on, which must be positive, and returns what is found for each.
    pub fn segment(&self, from: &BigInt, length: u32) -> Vec<Sifted> {
        /// The bound on the primes for each value of a segment. Going through more primes takes longer than
        /// factoring the values.
        const BOUND_PER_VALUE: u64 = 256;

        let start = self.differences_at(from);
        let [last, ..] = self.differences_at(&(from + length));
        let largest = (&start[0]).max(&last);
        let mut bound = primes::cube_root_bound(largest, self.limits.largest_prime());
        if largest.bits() <= self.limits.factoring_reach() {
            bound = bound.min(BOUND_PER_VALUE * u64::from(length.max(16)));
        }
        let table = self.table_up_to(bound);
        let root_count = table.roots.partition_point(|root| u64::from(root.prime) <= bound);
        let segment =
            Segment { start: &start, from, length, roots: &table.roots[..root_count], bound };
        match largest.bits() {
            ..=64 => segment.sift::<u64>(&self.limits),
            65..=128 => segment.sift::<u128>(&self.limits),
            _ => segment.sift::<BigInt>(&self.limits),
        }
    }

    /// Returns the table of roots, after extending it if it does not cover the primes up to `bound`. An
    /// extension at least doubles the table's bound, as far as the prime limit allows.
    fn table_up_to(&self, bound: u64) -> Arc<RootTable> {
        let mut table = self.table.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if table.bound < bound {
            let bound = bound.max(2 * table.bound).min(self.limits.largest_prime());
            let [value, step, curve] = &self.differences;
            // These are the coefficients of 2·D(k), which are integers.
            let quadratic = [value * 2, step * 2 - curve, curve.clone()];
            let (mut roots, uncovered) = (table.roots.clone(), table.bound.max(2) + 1..=bound);
            for &prime in primes::at_least_up_to(bound).iter() {
                if uncovered.contains(&prime.into()) {
                    add_roots(&quadratic, prime, &mut roots);
                }
            }
            *table = Arc::new(RootTable { bound, roots });
        }
        table.clone()
    }
}

/// Adds to `roots` each root modulo the odd `prime` of the `quadratic` with these coefficients of 1, k and k².
fn add_roots(quadratic: &[BigInt; 3], prime: u32, roots: &mut Vec<ModularRoot>) {
    let p = u64::from(prime);
    let [constant, linear, leading] =
        quadratic.each_ref().map(|coefficient| primes::residue(coefficient, prime));
    let inverse = |value: u64| primes::inverse_mod((value % p) as u32, prime);
    let mut add = |k: u64| roots.push(ModularRoot { prime, k: (k % p) as u32 });
    match (leading, linear, constant) {
        (0, 0, 0) => (0..p).for_each(add),
        (0, 0, _) => {}
        (0, ..) => add((p - constant) * inverse(linear)),
        _ => {
            let discriminant = (linear * linear + 4 * leading * (p - constant)) % p;
            let Some(sqrt) = primes::sqrt_mod(discriminant, p) else { return };
            let scale = inverse(2 * leading);
            add((p - linear + sqrt) * scale);
            if sqrt > 0 {
                add((2 * p - linear - sqrt) * scale);
            }
        }
    }
}

/// Consecutive values of a quadratic D(k), with the primes to sieve them by.
struct Segment<'a> {
    /// The first value, and the first and second differences of D there.
    start: &'a [BigInt; 3],
    /// The k of the first value.
    from: &'a BigInt,
    /// The number of values.
    length: u32,
    /// The roots of D(k) modulo the odd primes up to `bound`.
    roots: &'a [ModularRoot],
    bound: u64,
}

impl Segment<'_> {
    /// Sieves the values, and returns what is found for each. The type `V` must hold every value.
    fn sift<V: Cofactor>(&self, limits: &Limits) -> Vec<Sifted> {
        let &Self { from, length, bound, .. } = self;
        let [mut d, mut difference, second_difference] = self.start.each_ref().map(V::of);
        // What is left of each D, or `None` once a square factor of it has been found.
        let mut cofactors: Vec<Option<V>> = Vec::with_capacity(length as usize);
        for _ in 0..length {
            cofactors.push(d.without_two());
            d.advance(&difference);
            difference.advance(&second_difference);
        }
        for &ModularRoot { prime, k } in self.roots {
            let first_multiple =
                (u64::from(k + prime) - primes::residue(from, prime)) as u32 % prime;
            if first_multiple < length {
                let divisor = V::divisor(prime);
                for cofactor in
                    cofactors[first_multiple as usize..].iter_mut().step_by(prime as usize)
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
            Some(rest) => match rest.into() {
                rest if is_factored(rest.bits(), limits) => {
                    Sifted::Rough(Rough { rest, bound }.into())
                }
                _ => Sifted::Undecided,
            },
        };
        cofactors.into_iter().map(outcome).collect()
    }
}

/// An integer type that holds what is left of a value of D while primes are divided out of it.
trait Cofactor: Into<BigInt> {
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
