//! The class number h of a real quadratic field, with no unproved hypothesis.
//!
//! Let Δ be the field's discriminant. A number (B + √Δ)/(2A) with 4A·C = Δ − B² is *reduced* if it is above 1
//! and its conjugate is between −1 and 0. The steps of the continued fraction arrange the reduced numbers in
//! cycles, one for each ideal class, and the product over a cycle is the fundamental unit. So the product of all
//! reduced numbers is the h-th power of that unit, and h is its logarithm divided by the regulator.
//!
//! Exchanging A and C pairs the reduced numbers off, so only those with A ≤ C are listed. They have 2A < √Δ.
//! Each such A has one reduced number for each root of B² ≡ Δ (mod 4A), taken modulo 2A. The roots are built
//! from the roots modulo prime powers, so the work is about √Δ steps.
//!
//! The product is taken in floating point. Each factor adds less than 10^-15 to the error of its logarithm, and
//! there are fewer than 10^10 factors. The regulator is above 0.48, so the quotient is within 10^-4 of h.

use super::{ContinuedFraction, QuadraticField};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::integers::primes;
use num_traits::ToPrimitive;

/// The greatest squarefree d whose class number can be computed. Its √Δ/2 is below 2^30, as the list of primes
/// requires.
const LARGEST_FIELD: u64 = 1_000_000_000_000_000_000;

impl ContinuedFraction {
    /// Returns the class number h of the field Q(√D), which is the number of its ideal classes in the wide
    /// sense. The result assumes no hypothesis. The time grows as the square root of D's squarefree part.
    ///
    /// ```
    /// let fraction = fp_core::ContinuedFraction::of(&79.into(), &Default::default())?;
    /// assert_eq!(fraction.class_number()?, 3);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if D's squarefree part cannot be proved within [`Limits::prime`](crate::Limits::prime), if that
    /// part is above [`Limits::field`](crate::Limits::field), or if its period is beyond
    /// [`Limits::steps`](crate::Limits::steps).
    pub fn class_number(&self) -> Result<u64> {
        QuadraticField::of_fraction(self)?.class_number()
    }
}

impl QuadraticField<'_> {
    /// Returns the class number of the field.
    ///
    /// # Errors
    ///
    /// Fails if the field's squarefree radicand is above [`Limits::field`](crate::Limits::field),
    /// or if its period is beyond [`Limits::steps`](crate::Limits::steps).
    pub fn class_number(&self) -> Result<u64> {
        let part = &*self.radicand;
        let limit = self.limits.field.min(LARGEST_FIELD);
        let Some(field) = part.to_u64().filter(|&field| field <= limit) else {
            let message = format!(
                "the class number of Q(sqrt(d)) is computed for a squarefree d up to {limit}, and {} is larger",
                brief(part)
            );
            return Err(match *part <= LARGEST_FIELD.into() {
                true => Error::past_limit("field", message),
                false => Error::new(ErrorKind::Limit, message),
            });
        };
        let regulator = self.regulator().map_err(|_| {
            Error::past_limit(
                "steps",
                format!("the period of the field Q(sqrt({field})) is too long"),
            )
        })?;
        let discriminant = if field % 4 == 1 { field } else { 4 * field };
        let quotient = logarithm_of_product(discriminant) / regulator.to_f64();
        assert!((quotient - quotient.round()).abs() < 1e-3, "the product is a power of the unit");
        Ok(quotient.round() as u64)
    }
}

/// Returns the natural logarithm of the product of all reduced numbers of a fundamental `discriminant`.
fn logarithm_of_product(discriminant: u64) -> f64 {
    let equation = Equation { parity: discriminant % 2, constant: discriminant / 4 };
    let mut product = Product {
        equation,
        discriminant,
        root: discriminant.isqrt(),
        real_root: (discriminant as f64).sqrt(),
        mantissa: 1.0,
        rescalings: 0,
    };
    let all_primes = primes::at_least_up_to(product.largest_a());
    let small_primes =
        all_primes.iter().take_while(|&&prime| u64::from(prime) <= product.largest_a());
    let with_root = |&prime: &u32| Some(PrimeRoot { prime, root: equation.root_modulo(prime)? });
    let prime_roots = Vec::from_iter(small_primes.filter_map(with_root));
    product.include_multiples(1, &[0], &prime_roots);
    product.mantissa.ln() + product.rescalings as f64 * Product::SCALE.ln()
}

/// The equation x² + parity·x = constant. With B = 2x + parity, it holds modulo A just if B² ≡ Δ (mod 4A).
#[derive(Clone, Copy)]
struct Equation {
    /// The discriminant Δ modulo 2.
    parity: u64,
    /// A quarter of the discriminant, rounded down.
    constant: u64,
}

impl Equation {
    /// Returns whether `x` is a root modulo `modulus`.
    fn has_root(self, x: u64, modulus: u64) -> bool {
        x * (x + self.parity) % modulus == self.constant % modulus
    }

    /// Returns a root modulo `prime`, or `None` if there is none. The other root is −x − parity.
    fn root_modulo(self, prime: u32) -> Option<u32> {
        let p = u64::from(prime);
        if p == 2 {
            return (0..2).find(|&x| self.has_root(x.into(), 2));
        }
        let b = primes::sqrt_mod((4 * self.constant + self.parity) % p, p)?;
        // Of the two square roots, take the one with the parity of Δ.
        let b = if b % 2 == self.parity { b } else { p - b };
        Some((b / 2) as u32)
    }
}

/// A prime with a root of the [`Equation`] modulo that prime.
#[derive(Clone, Copy)]
struct PrimeRoot {
    prime: u32,
    root: u32,
}

/// The product of the reduced numbers that have been listed so far, which is `mantissa`·`SCALE`^`rescalings`.
struct Product {
    equation: Equation,
    discriminant: u64,
    /// The integer part of the discriminant's square root.
    root: u64,
    /// The discriminant's square root.
    real_root: f64,
    mantissa: f64,
    rescalings: u64,
}

impl Product {
    /// The power of 2 by which the mantissa is divided when it grows large. That division is exact.
    const SCALE: f64 = (1u128 << 127) as f64;

    /// Returns the greatest A with 2A < √Δ.
    fn largest_a(&self) -> u64 {
        self.root / 2
    }

    /// Includes the reduced numbers of `a`, given all the `roots` of the equation modulo `a`. Then does the
    /// same for each product of `a` with powers of the `later` primes, none of which divides `a`.
    fn include_multiples(&mut self, a: u64, roots: &[u64], later: &[PrimeRoot]) {
        roots.iter().for_each(|&x| self.include(a, x));
        let (largest_factor, mut joint_roots) = (self.largest_a() / a, Vec::new());
        for (index, &PrimeRoot { prime, root }) in later.iter().enumerate() {
            let p = u64::from(prime);
            let (mut power, mut root) = (p, u64::from(root));
            if p > largest_factor {
                break;
            }
            loop {
                let other_root = (2 * power - root - self.equation.parity) % power;
                let inverse = primes::inverse_mod((a % power) as u32, power as u32);
                joint_roots.clear();
                for wanted in
                    [Some(root), (other_root != root).then_some(other_root)].into_iter().flatten()
                {
                    // By the Chinese remainder theorem, each root modulo a gives one modulo a·power.
                    let joint = |&x: &u64| x + a * ((wanted + a * power - x) * inverse % power);
                    joint_roots.extend(roots.iter().map(joint));
                }
                self.include_multiples(a * power, &joint_roots, &later[index + 1..]);
                if power * p > largest_factor {
                    break;
                }
                // A root has one lift to the next power, or none if p divides the fundamental discriminant.
                let mut lifts = (0..p).map(|digit| root + digit * power);
                let Some(lift) = lifts.find(|&x| self.equation.has_root(x, power * p)) else {
                    break;
                };
                (power, root) = (power * p, lift);
            }
        }
    }

    /// Includes the reduced number with this `a` and the root `x`, together with its partner, unless A > C.
    fn include(&mut self, a: u64, x: u64) {
        // B is the greatest number below √Δ that is 2x + parity modulo 2A.
        let b = self.root - (self.root - 2 * x - self.equation.parity) % (2 * a);
        let (numerator, four_ac) = (b as f64 + self.real_root, self.discriminant - b * b);
        self.mantissa *= match (4 * a * a).cmp(&four_ac) {
            std::cmp::Ordering::Less => numerator * numerator / four_ac as f64,
            std::cmp::Ordering::Equal => numerator / (2 * a) as f64,
            std::cmp::Ordering::Greater => 1.0,
        };
        if self.mantissa > Self::SCALE {
            self.mantissa /= Self::SCALE;
            self.rescalings += 1;
        }
    }
}
