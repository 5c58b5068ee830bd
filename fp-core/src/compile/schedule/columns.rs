//! Wide products as straight lines of word operations, one column of the result at a time.
//!
//! No compiler reliably unrolls the triangular loops of such a product, so it is unrolled here, for
//! the lengths that a program uses. A running sum of three words holds each column. Tracking its
//! largest value shows where fewer will do.
//!
//! A *limb* is one 64-bit digit of a long integer. As in long multiplication, *column* n is the sum
//! of the products `a[i]·b[j]` with i + j = n, plus the carry from the column before. In a square,
//! each product with i ≠ j occurs twice, so it is made once, in a *cross sum* that is then doubled.

use num_bigint::BigUint;

/// One limb (64-bit digit) of one operand of a [`Product`].
#[derive(Clone, Copy)]
pub struct Limb {
    /// The position of the operand in [`Product::operands`], and of its name in [`Product::OPERANDS`].
    pub operand: usize,
    /// The position of the limb in the operand, from 0 at the least significant.
    pub index: usize,
}

/// One step of an unrolled [`Product`], which adds up each column of the result in a running sum.
pub enum ColumnStep {
    /// Adds `limb` to the running sum, after multiplying it by `times` if that is given. Only the
    /// low `words` words of the sum need updating.
    Add { words: usize, limb: Limb, times: Option<Limb> },
    /// Adds `limb` multiplied by `times` to the low `words` words of the cross sum. That is a second
    /// sum, which starts at zero, for the products that occur twice in a square.
    AddCross { words: usize, limb: Limb, times: Limb },
    /// Adds twice the cross sum to the low `words` words of the running sum, and clears the cross sum.
    AddCrossTwice { words: usize },
    /// Moves the low word of the running sum to this limb of the result. The rest is the carry.
    Finish(usize),
}

/// The shape of a product of long integers whose lengths are known: a·b or a², with or without a
/// further operand that is added to it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Product {
    /// Whether the first operand is squared, in place of being multiplied by the second.
    is_square: bool,
    /// The length of the result in 64-bit limbs. A longer product wraps.
    pub result: usize,
    /// The length of each operand in 64-bit limbs: the one or two factors, and then any addend.
    pub operands: Vec<usize>,
}

impl Product {
    /// The names of the operands in generated code, in order.
    pub const OPERANDS: [&str; 3] = ["a", "b", "c"];

    /// Describes a product whose operands have the lengths `operands`, and whose result has
    /// `result` limbs. A square lists its factor once.
    pub(super) fn new(is_square: bool, operands: Vec<usize>, result: usize) -> Self {
        Self { is_square, result, operands }
    }

    /// Returns the name of the product's function, such as `mul_add_3_2_1_to_5`. The numbers are
    /// the lengths of the operands and of the result.
    pub fn name(&self) -> String {
        let kind = if self.is_square { "square" } else { "mul" };
        let add = if self.addend().is_some() { "_add" } else { "" };
        let lengths = crate::error::joined(&self.operands, "_");
        format!("{kind}{add}_{lengths}_to_{}", self.result)
    }

    /// Returns whether the product's steps use the cross sum of [`ColumnStep::AddCross`].
    pub fn has_cross(&self) -> bool {
        self.steps().iter().any(|step| matches!(step, ColumnStep::AddCross { .. }))
    }

    /// Returns the position of the operand that is added to the product, or `None` if there is
    /// none.
    fn addend(&self) -> Option<usize> {
        let [_, last_factor] = self.factors();
        Some(last_factor + 1).filter(|&operand| operand < self.operands.len())
    }

    /// Returns the positions of the two factors among the operands. They are equal for a square.
    fn factors(&self) -> [usize; 2] {
        if self.is_square { [0, 0] } else { [0, 1] }
    }

    /// Returns the steps that compute the product, from its lowest column to its highest.
    pub fn steps(&self) -> Vec<ColumnStep> {
        let [a, b] = self.factors();
        let addend = self.addend();
        let largest_limb = BigUint::from(u64::MAX);
        let largest_product = &largest_limb * &largest_limb;
        let mut largest_sum = BigUint::ZERO;
        let mut steps = Vec::new();
        for column in 0..self.result {
            // Words past the end of the result are never looked at.
            let words_for = |largest: &BigUint| {
                (largest.bits().div_ceil(64) as usize).min(self.result - column)
            };
            let pairs = (0..self.operands[a].min(column + 1))
                .map(|i| (i, column - i))
                .filter(|&(_, j)| j < self.operands[b]);
            if let Some(c) = addend.filter(|&c| column < self.operands[c]) {
                largest_sum += &largest_limb;
                let limb = Limb { operand: c, index: column };
                steps.push(ColumnStep::Add { words: words_for(&largest_sum), limb, times: None });
            }
            let mut largest_cross = BigUint::ZERO;
            for (i, j) in pairs {
                let limb = Limb { operand: a, index: i };
                let times = Limb { operand: b, index: j };
                if !self.is_square || i == j {
                    largest_sum += &largest_product;
                    let words = words_for(&largest_sum);
                    steps.push(ColumnStep::Add { words, limb, times: Some(times) });
                } else if i < j {
                    largest_cross += &largest_product;
                    let words = words_for(&largest_cross);
                    steps.push(ColumnStep::AddCross { words, limb, times });
                }
            }
            if largest_cross != BigUint::ZERO {
                largest_sum += largest_cross * 2u32;
                steps.push(ColumnStep::AddCrossTwice { words: words_for(&largest_sum) });
            }
            steps.push(ColumnStep::Finish(column));
            largest_sum >>= 64;
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_makes_each_product_once_and_none_past_its_result() {
        let multiplications = |product: Product| {
            let is_product = |step: &&ColumnStep| {
                matches!(step, ColumnStep::AddCross { .. } | ColumnStep::Add { times: Some(_), .. })
            };
            product.steps().iter().filter(is_product).count()
        };
        let full = Product { is_square: false, operands: vec![4, 4], result: 8 };
        let square = Product { is_square: true, operands: vec![4], result: 8 };
        let truncated = Product { is_square: false, operands: vec![4, 4], result: 4 };
        assert_eq!([full, square, truncated].map(multiplications), [16, 10, 10]);
    }
}
