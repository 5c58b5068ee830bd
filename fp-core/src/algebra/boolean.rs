//! Residues modulo a power of two, as functions of the variables' binary digits.
//!
//! Each digit of a value is a polynomial over GF(2) in algebraic normal form. That form is unique,
//! so a digit is zero at every point exactly when it has no terms.

use super::Ring;
use num_bigint::BigInt;
use smallvec::{SmallVec, smallvec};

/// One binary digit of one variable. The order is by variable, and then by place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Digit(u32);

impl Digit {
    const PLACES: usize = 4;

    pub fn new(variable: usize, place: usize) -> Self {
        Self((variable * Self::PLACES + place) as u32)
    }

    pub fn variable(self) -> usize {
        self.0 as usize / Self::PLACES
    }

    pub fn place(self) -> usize {
        self.0 as usize % Self::PLACES
    }
}

/// A product of distinct digits, in ascending order. The empty product is 1.
pub(crate) type Product = SmallVec<[Digit; 6]>;

/// A sum modulo 2 of distinct products, in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bit(Vec<Product>);

impl Bit {
    /// Equal terms cancel in pairs.
    pub fn sum(terms: impl IntoIterator<Item = Product>) -> Self {
        let (mut terms, mut kept) = (Vec::from_iter(terms), Vec::new());
        // The stable sort is quick on runs that are in order already.
        terms.sort();
        for term in terms {
            if kept.pop_if(|last| *last == term).is_none() {
                kept.push(term);
            }
        }
        Self(kept)
    }

    pub fn constant(set: bool) -> Self {
        Self(Vec::from_iter(set.then(Product::new)))
    }

    pub fn of(digit: Digit) -> Self {
        Self(vec![smallvec![digit]])
    }

    pub fn terms(&self) -> std::slice::Iter<'_, Product> {
        self.0.iter()
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.terms().all(Product::is_empty).then_some(!self.0.is_empty())
    }

    /// Its value where just the variables with `is_odd` are odd, if it depends on parities alone.
    pub fn at(&self, is_odd: impl Fn(usize) -> bool) -> bool {
        self.terms().filter(|term| term.iter().all(|digit| is_odd(digit.variable()))).count() % 2
            == 1
    }

    pub fn xor(&self, other: &Self) -> Self {
        Self::sum(self.terms().chain(other.terms()).map(|term| Product::from_slice(term)))
    }

    pub fn not(&self) -> Self {
        self.xor(&Self::constant(true))
    }
}

/// A digit is its own square, so the product has each digit of either factor once.
fn times(mut left: &[Digit], mut right: &[Digit]) -> Product {
    let mut product = Product::new();
    while let ([a, ..], [b, ..]) = (left, right) {
        product.push(*a.min(b));
        (left, right) = (&left[usize::from(a <= b)..], &right[usize::from(b <= a)..]);
    }
    left.iter().chain(right).for_each(|&digit| product.push(digit));
    product
}

/// Arithmetic modulo 2^`places`. After a halving the top digit is unknown and reads as zero.
pub(crate) struct BinaryDigits {
    places: usize,
    budget: usize,
    /// Set once the budget is spent. Every result since then is meaningless.
    pub exhausted: bool,
}

impl BinaryDigits {
    /// `budget` bounds the terms that are handled in all.
    pub fn new(places: usize, budget: usize) -> Self {
        assert!(places <= Digit::PLACES);
        Self { places, budget, exhausted: false }
    }

    pub fn variable(&self, variable: usize) -> Vec<Bit> {
        (0..self.places).map(|place| Bit::of(Digit::new(variable, place))).collect()
    }

    /// Whether the budget has room for `terms` more.
    fn spend(&mut self, terms: usize) -> bool {
        self.exhausted |= terms > self.budget;
        self.budget = self.budget.saturating_sub(terms);
        !self.exhausted
    }

    pub fn and(&mut self, a: &Bit, b: &Bit) -> Bit {
        if !self.spend(a.0.len() * b.0.len()) {
            return Bit::default();
        }
        Bit::sum(a.terms().flat_map(|left| b.terms().map(move |right| times(left, right))))
    }

    fn add_with_carry(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> Vec<Bit> {
        if !self.spend(a.iter().chain(b).map(|digit| digit.0.len()).sum()) {
            return self.small(0);
        }
        let digit = |place: usize| {
            let differ = a[place].xor(&b[place]);
            let sum = differ.xor(&carry);
            if place + 1 < self.places {
                carry = self.and(&a[place], &b[place]).xor(&self.and(&differ, &carry));
            }
            sum
        };
        (0..a.len()).map(digit).collect()
    }
}

impl Ring for BinaryDigits {
    type Value = Vec<Bit>;

    fn constant(&mut self, value: &BigInt) -> Vec<Bit> {
        (0..self.places).map(|place| Bit::constant(value.bit(place as u64))).collect()
    }

    fn add(&mut self, a: &Vec<Bit>, b: &Vec<Bit>) -> Vec<Bit> {
        self.add_with_carry(a, b, Bit::constant(false))
    }

    fn sub(&mut self, a: &Vec<Bit>, b: &Vec<Bit>) -> Vec<Bit> {
        let complement: Vec<Bit> = b.iter().map(Bit::not).collect();
        self.add_with_carry(a, &complement, Bit::constant(true))
    }

    fn mul(&mut self, a: &Vec<Bit>, b: &Vec<Bit>) -> Vec<Bit> {
        let mut total = self.small(0);
        for (shift, multiplier) in a.iter().enumerate() {
            let mut row = vec![Bit::default(); shift];
            row.extend(b[..b.len() - shift].iter().map(|digit| self.and(multiplier, digit)));
            total = self.add(&total, &row);
        }
        total
    }

    /// Modulo 8 an odd square is 1, and an even one is 4 just where its root is 2 modulo 4.
    fn square(&mut self, a: &Vec<Bit>) -> Vec<Bit> {
        match &a[..] {
            [low, next, _] => vec![low.clone(), Bit::default(), self.and(next, &low.not())],
            [low, _] => vec![low.clone(), Bit::default()],
            _ => self.mul(a, a),
        }
    }

    fn half(&mut self, a: &Vec<Bit>) -> Vec<Bit> {
        a[1..].iter().cloned().chain([Bit::default()]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;

    fn sample<R: Ring>(ring: &mut R, [s, u, v]: &[R::Value; 3]) -> R::Value {
        let (sum, difference) = (ring.mul_add(s, u, v), ring.sub(u, s));
        let square = ring.square(&sum);
        ring.dot([&sum, &difference, &square, v])
    }

    #[test]
    fn the_digits_are_those_of_the_value_at_every_point() {
        let mut ring = BinaryDigits::new(3, usize::MAX);
        let variables = [0, 1, 2].map(|variable| ring.variable(variable));
        let digits = sample(&mut ring, &variables);
        for at in 0..512 {
            let point = [at / 64, at / 8 % 8, at % 8];
            let is_set = |digit: &Digit| point[digit.variable()] >> digit.place() & 1 == 1;
            let value = sample(&mut Integers, &point.map(BigInt::from));
            for (bit, place) in digits.iter().zip(0..) {
                let ones = bit.terms().filter(|term| term.iter().all(is_set)).count();
                assert_eq!(ones % 2 == 1, value.bit(place), "{point:?}");
            }
        }
    }
}
