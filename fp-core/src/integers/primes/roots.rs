//! The integers k at which a polynomial is a multiple of a modulus that fits a word.
//!
//! The modulus is factored. The roots modulo each prime are found by the method of Cantor and
//! Zassenhaus, lifted to the prime's power one digit at a time, and joined by the Chinese remainder
//! theorem.

use crate::algebra::class::ResidueClass;
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{One, ToPrimitive, Zero};

/// The congruences P(k) ≡ c (mod m), for one polynomial P and one modulus m.
pub(crate) struct Congruences {
    /// The coefficients of `denominator`·P, from the constant up.
    coefficients: Vec<BigInt>,
    denominator: BigInt,
    /// Each prime of m, with its whole power in `denominator`·m.
    prime_powers: Vec<(u64, BigInt)>,
}

impl Congruences {
    /// Returns the congruences modulo `modulus` for the polynomial that has these `differences` at
    /// 0: its value, its first difference, and so on.
    pub fn new(differences: &[BigInt], modulus: u64) -> Self {
        // Horner's rule on Newton's formula. The denominator grows to the factorial of the degree.
        let (mut coefficients, mut denominator) = (Vec::new(), BigInt::one());
        for (order, difference) in differences.iter().enumerate().rev() {
            coefficients.insert(0, BigInt::ZERO);
            for power in 1..coefficients.len() {
                let product = &coefficients[power] * order;
                coefficients[power - 1] -= product;
            }
            coefficients[0] += difference * &denominator;
            denominator *= order.max(1);
        }
        let whole_power = |p: u64| {
            let mut multiple = &denominator * modulus;
            let exponent = super::effort::divide_out(&mut multiple, &p.into());
            (p, BigInt::from(p).pow(exponent as u32))
        };
        let prime_powers = factorize64(modulus).into_keys().map(whole_power).collect();
        Self { coefficients, denominator, prime_powers }
    }

    /// Returns disjoint residue classes that together are the k with P(k) ≡ `residue`. Returns
    /// `None` if that would take more than `most` classes.
    pub fn solve(&self, residue: u64, most: usize) -> Option<Vec<ResidueClass>> {
        let mut shifted = self.coefficients.clone();
        shifted[0] -= &self.denominator * residue;
        let of_prime = |(p, power): &(u64, BigInt)| roots_modulo_power(&shifted, *p, power);
        let by_prime = Vec::from_iter(self.prime_powers.iter().map(of_prime));
        let count = by_prime.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if count == 0 || count > most {
            return (count == 0).then(Vec::new);
        }
        Some(by_prime.iter().fold(vec![ResidueClass::everything()], |joined, classes| {
            joined.iter().flat_map(|left| classes.iter().map(|right| meet(left, right))).collect()
        }))
    }
}

/// Returns the class of the integers that are in both `left` and `right`, whose moduli are coprime.
fn meet(left: &ResidueClass, right: &ResidueClass) -> ResidueClass {
    let inverse = left.modulus.extended_gcd(&right.modulus).x;
    let steps = ((&right.residue - &left.residue) * inverse).mod_floor(&right.modulus);
    ResidueClass {
        modulus: &left.modulus * &right.modulus,
        residue: &left.residue + steps * &left.modulus,
    }
}

/// Returns disjoint classes modulo powers of the prime `p` that together are the roots of the
/// polynomial with these `coefficients` modulo `power`, which is a power of `p`.
fn roots_modulo_power(coefficients: &[BigInt], p: u64, power: &BigInt) -> Vec<ResidueClass> {
    let content = coefficients.iter().fold(power.clone(), |common, next| common.gcd(next));
    if content == *power {
        return vec![ResidueClass::everything()];
    }
    let power = power / &content;
    let primitive = Vec::from_iter(coefficients.iter().map(|c| (c / &content).mod_floor(&power)));
    let residues = primitive.iter().filter_map(|coefficient| (coefficient % p).to_u64());
    let lifts = |root: u64| {
        // The roots that end in the digit `root` are root + p·x, for the roots x of this
        // polynomial.
        let mut in_x: Vec<BigInt> = Vec::new();
        for coefficient in primitive.iter().rev() {
            in_x.push(BigInt::ZERO);
            let mut carried = coefficient.clone();
            for entry in &mut in_x {
                (*entry, carried) = ((&*entry * root + carried) % &power, &*entry * p);
            }
        }
        roots_modulo_power(&in_x, p, &power).into_iter().map(move |class| ResidueClass {
            modulus: class.modulus * p,
            residue: class.residue * p + root,
        })
    };
    PrimeField { p }.roots(residues.collect()).into_iter().flat_map(lifts).collect()
}

/// Polynomials modulo the prime `p`. Each is its coefficients from the constant up, without zeros
/// at the end.
#[derive(Clone, Copy)]
struct PrimeField {
    p: u64,
}

impl PrimeField {
    /// Returns `a`·`b` + `c`.
    fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.p)) as u64
    }

    /// Returns the distinct roots of a `polynomial` that is not 0.
    fn roots(self, polynomial: Vec<u64>) -> Vec<u64> {
        /// The primes below this bound are quickest to search.
        const SEARCHED_PRIMES: u64 = 200;
        if self.p < SEARCHED_PRIMES {
            let value = |x| polynomial.iter().rfold(0, |sum, &next| self.mul_add(sum, x, next));
            return (0..self.p).filter(|&x| value(x) == 0).collect();
        }
        // x^p − x is the product of all linear polynomials.
        let polynomial = trimmed(polynomial);
        let all_linear = self.minus_power_of_x(self.power(0, self.p, &polynomial), 1);
        let (mut roots, mut products) = (Vec::new(), vec![self.gcd(polynomial, all_linear)]);
        let mut shift = 0;
        while let Some(product) = products.pop() {
            match product[..] {
                [_] => {}
                [constant, leading] => {
                    roots.push(self.mul_add(constant, self.p - self.inverse(leading), 0));
                }
                _ => {
                    // The factor has the roots r for which r + shift is a square, which are about
                    // half.
                    shift += 1;
                    let symbol = self.power(shift % self.p, self.p / 2, &product);
                    let factor = self.gcd(product.clone(), self.minus_power_of_x(symbol, 0));
                    let [cofactor, _] = self.divide(product, &factor);
                    products.extend([factor, cofactor]);
                }
            }
        }
        roots
    }

    /// Returns the inverse of a `value` that is not 0.
    fn inverse(self, value: u64) -> u64 {
        let inverse = i128::from(value).extended_gcd(&self.p.into()).x;
        inverse.rem_euclid(self.p.into()) as u64
    }

    /// Returns `polynomial` − x^`exponent`.
    fn minus_power_of_x(self, mut polynomial: Vec<u64>, exponent: usize) -> Vec<u64> {
        polynomial.resize(polynomial.len().max(exponent + 1), 0);
        polynomial[exponent] = self.mul_add(1, self.p - 1, polynomial[exponent]);
        trimmed(polynomial)
    }

    /// Returns the quotient and the remainder of `rest` by a `divisor` that is not 0.
    fn divide(self, mut rest: Vec<u64>, divisor: &[u64]) -> [Vec<u64>; 2] {
        let (degree, inverse) = (divisor.len() - 1, self.inverse(divisor[divisor.len() - 1]));
        let mut quotient = vec![0; rest.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = self.mul_add(rest[shift + degree], inverse, 0);
            for (entry, &coefficient) in rest[shift..].iter_mut().zip(divisor) {
                *entry = self.mul_add(self.p - *digit, coefficient, *entry);
            }
        }
        [quotient, trimmed(rest)]
    }

    fn gcd(self, mut left: Vec<u64>, mut right: Vec<u64>) -> Vec<u64> {
        while !right.is_empty() {
            let [_, remainder] = self.divide(left, &right);
            (left, right) = (right, remainder);
        }
        left
    }

    /// Returns the remainder of (x + `shift`)^`exponent` by `modulus`.
    fn power(self, shift: u64, exponent: u64, modulus: &[u64]) -> Vec<u64> {
        let product = |left: &[u64], right: &[u64]| {
            let mut product = vec![0; left.len() + right.len()];
            for (start, &a) in left.iter().enumerate() {
                for (entry, &b) in product[start..].iter_mut().zip(right) {
                    *entry = self.mul_add(a, b, *entry);
                }
            }
            let [_, remainder] = self.divide(product, modulus);
            remainder
        };
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = product(&power, &power);
            if exponent >> bit & 1 == 1 { product(&square, &[shift, 1]) } else { square }
        })
    }
}

/// Returns `coefficients` without the zeros at their end.
fn trimmed(mut coefficients: Vec<u64>) -> Vec<u64> {
    while coefficients.pop_if(|last| last.is_zero()).is_some() {}
    coefficients
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_hold_just_the_solutions_that_a_search_finds() {
        let (mut random, mut solvable) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..600 {
            let factors = [1, 2, 3, 4, 5, 8, 9, 25, 27, 49, 211, 223, 1009];
            let modulus: i64 = factors[random.usize(..13)] * factors[random.usize(..9)];
            let entry = |_| random.i64(-3..9) * factors[random.usize(..13)];
            let differences = Vec::from_iter((0..2 + modulus % 5).map(entry));
            let residue = random.i64(0..modulus.min(4));
            let long = Vec::from_iter(differences.iter().map(|&entry| BigInt::from(entry)));
            let congruences = Congruences::new(&long, modulus as u64);
            let classes = congruences.solve(residue as u64, usize::MAX).unwrap();
            let as_words = |class: &ResidueClass| {
                (class.residue.to_i64().unwrap(), class.modulus.to_i64().unwrap())
            };
            let (classes, mut row) = (Vec::from_iter(classes.iter().map(as_words)), differences);
            for k in 0..4 * modulus {
                let holding = classes.iter().filter(|(residue, modulus)| k % modulus == *residue);
                let is_solution = row[0].rem_euclid(modulus) == residue;
                assert_eq!(holding.count(), usize::from(is_solution), "{long:?}, {modulus}, {k}");
                (1..row.len()).for_each(|i| row[i - 1] = (row[i - 1] + row[i]) % modulus);
            }
            solvable += usize::from(!classes.is_empty());
        }
        assert!((100..500).contains(&solvable), "{solvable}");
    }
}
