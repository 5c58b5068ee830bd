//! Residues modulo a power of two, as functions of the variables' binary digits.
//!
//! Each digit of a value is a polynomial over GF(2) in algebraic normal form. That form is unique,
//! so a digit is zero at every point exactly when it has no terms.

use super::Ring;
use num_bigint::BigInt;
use std::collections::BTreeSet;

/// Binary digit `place` of variable number `variable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Digit {
    pub variable: usize,
    pub place: usize,
}

/// A sum modulo 2 of products of digits. The empty product is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bit(pub BTreeSet<Vec<Digit>>);

impl Bit {
    pub fn constant(set: bool) -> Self {
        Self(set.then(Vec::new).into_iter().collect())
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.0.iter().all(Vec::is_empty).then_some(!self.0.is_empty())
    }

    pub fn xor(&self, other: &Self) -> Self {
        Self(&self.0 ^ &other.0)
    }

    pub fn not(&self) -> Self {
        self.xor(&Self::constant(true))
    }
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
        Self { places, budget, exhausted: false }
    }

    pub fn variable(&self, variable: usize) -> Vec<Bit> {
        (0..self.places).map(|place| Bit([vec![Digit { variable, place }]].into())).collect()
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
        let product = |left: &Vec<Digit>, right: &Vec<Digit>| {
            let mut term = [&left[..], &right[..]].concat();
            term.sort_unstable();
            term.dedup();
            term
        };
        let mut terms = Vec::from_iter(
            a.0.iter().flat_map(|left| b.0.iter().map(move |right| product(left, right))),
        );
        terms.sort();
        let odd = terms.chunk_by_mut(|a, b| a == b).filter(|equal| equal.len() % 2 == 1);
        Bit(odd.map(|equal| std::mem::take(&mut equal[0])).collect())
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
