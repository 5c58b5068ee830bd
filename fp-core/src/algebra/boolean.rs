//! Residues modulo a power of two, as functions of the variables' binary digits.
//!
//! Each digit of a value is a polynomial over GF(2) in algebraic normal form. That form is unique,
//! so a digit is zero at every point exactly when it has no terms.

use super::Ring;
use num_bigint::BigInt;
use smallvec::{SmallVec, smallvec};

/// One binary digit of one variable. Digits are ordered by variable, and then by place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Digit {
    /// The variable's position times `PLACES`, plus the digit's place.
    packed: u32,
}

impl Digit {
    /// The most binary places that a variable can have.
    const PLACES: usize = 4;

    /// Returns the digit worth 2^`place` of the variable at position `variable`.
    pub fn new(variable: usize, place: usize) -> Self {
        Self { packed: (variable * Self::PLACES + place) as u32 }
    }

    /// The position of the variable that this digit belongs to.
    pub fn variable(self) -> usize {
        self.packed as usize / Self::PLACES
    }

    /// The binary place of this digit, where 0 is the place that gives the variable's parity.
    pub fn place(self) -> usize {
        self.packed as usize % Self::PLACES
    }
}

/// A product of distinct digits, in ascending order. The empty product is 1.
pub(crate) type Product = SmallVec<[Digit; 6]>;

/// One binary digit of a computed value, as a function of the variables' digits: a sum modulo 2 of
/// products of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bit {
    /// The distinct products that are added, in ascending order.
    terms: Vec<Product>,
}

impl Bit {
    /// Returns the sum modulo 2 of `terms`, in which equal terms cancel in pairs.
    pub fn sum(terms: impl IntoIterator<Item = Product>) -> Self {
        let (mut terms, mut kept) = (Vec::from_iter(terms), Vec::new());
        // The stable sort is quick on runs that are in order already.
        terms.sort();
        for term in terms {
            if kept.pop_if(|last| *last == term).is_none() {
                kept.push(term);
            }
        }
        Self { terms: kept }
    }

    /// Returns the bit that is 1 everywhere if `is_set`, and otherwise 0 everywhere.
    pub fn constant(is_set: bool) -> Self {
        Self { terms: Vec::from_iter(is_set.then(Product::new)) }
    }

    /// Returns the bit that equals one `digit` of a variable.
    pub fn of(digit: Digit) -> Self {
        Self { terms: vec![smallvec![digit]] }
    }

    /// The products whose sum modulo 2 is this bit, in ascending order.
    pub fn terms(&self) -> std::slice::Iter<'_, Product> {
        self.terms.iter()
    }

    /// Returns the value of this bit if it is the same at every point, and otherwise `None`.
    pub fn as_constant(&self) -> Option<bool> {
        self.terms().all(Product::is_empty).then_some(!self.terms.is_empty())
    }

    /// Returns the value of this bit at a point where `is_odd` tells which variables are odd. The
    /// bit must depend on the variables' parities alone.
    pub fn at(&self, is_odd: impl Fn(usize) -> bool) -> bool {
        let is_one = |term: &&Product| term.iter().all(|digit| is_odd(digit.variable()));
        self.terms().filter(is_one).count() % 2 == 1
    }

    pub fn xor(&self, other: &Self) -> Self {
        Self::sum(self.terms().chain(other.terms()).map(|term| Product::from_slice(term)))
    }

    pub fn not(&self) -> Self {
        self.xor(&Self::constant(true))
    }
}

/// Multiplies two products of digits, each in ascending order. A digit is its own square, so the
/// result has each digit of either factor once.
fn times(mut left: &[Digit], mut right: &[Digit]) -> Product {
    let mut product = Product::new();
    while let ([left_digit, ..], [right_digit, ..]) = (left, right) {
        product.push(*left_digit.min(right_digit));
        // Step past the smaller digit, or past both if they are equal.
        left = &left[usize::from(left_digit <= right_digit)..];
        right = &right[usize::from(right_digit <= left_digit)..];
    }
    left.iter().chain(right).for_each(|&digit| product.push(digit));
    product
}

/// The ring of residues modulo 2^`places`. A value is the list of its binary digits from the lowest
/// up, each a [`Bit`]. After a halving, the top digit is unknown and reads as zero.
pub(crate) struct BinaryDigits {
    /// The number of binary digits in each value.
    places: usize,
    /// The number of terms that may still be handled.
    budget: usize,
    /// Whether the budget has run out. Every result since then is meaningless.
    pub exhausted: bool,
}

impl BinaryDigits {
    /// Makes the ring modulo 2^`places`, for at most 4 places. It may handle `budget` terms in all.
    pub fn new(places: usize, budget: usize) -> Self {
        assert!(places <= Digit::PLACES);
        Self { places, budget, exhausted: false }
    }

    /// Returns the binary digits of the variable at position `variable`, from the lowest up.
    pub fn variable(&self, variable: usize) -> Vec<Bit> {
        (0..self.places).map(|place| Bit::of(Digit::new(variable, place))).collect()
    }

    /// Charges `terms` to the budget, and returns whether the budget has held so far.
    fn spend(&mut self, terms: usize) -> bool {
        self.exhausted |= terms > self.budget;
        self.budget = self.budget.saturating_sub(terms);
        !self.exhausted
    }

    /// Returns the product of two bits, or zero if the budget runs out.
    pub fn and(&mut self, a: &Bit, b: &Bit) -> Bit {
        if !self.spend(a.terms.len() * b.terms.len()) {
            return Bit::default();
        }
        Bit::sum(a.terms().flat_map(|left| b.terms().map(move |right| times(left, right))))
    }

    /// Returns a + b + `carry`, added digit by digit, or zero if the budget has no room for their
    /// terms.
    fn add_with_carry(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> Vec<Bit> {
        if !self.spend(a.iter().chain(b).map(|digit| digit.terms.len()).sum()) {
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

    /// Squares `a`, by a short cut modulo 4 and 8. Modulo 8 an odd square is 1, and an even square
    /// is 4 exactly where `a` is 2 modulo 4.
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

    /// Evaluates a fixed polynomial in s, u and v that takes sums, a difference, products and a
    /// square.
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
        for index in 0..512 {
            let point = [index / 64, index / 8 % 8, index % 8];
            let is_set = |digit: &Digit| (point[digit.variable()] >> digit.place()) & 1 == 1;
            let value = sample(&mut Integers, &point.map(BigInt::from));
            for (bit, place) in digits.iter().zip(0..) {
                let ones = bit.terms().filter(|term| term.iter().all(is_set)).count();
                assert_eq!(ones % 2 == 1, value.bit(place), "{point:?}");
            }
        }
    }
}
