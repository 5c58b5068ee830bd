//! Wide products as straight lines of word operations, one column of the result at a time.
//!
//! No compiler reliably unrolls the triangular loops of such a product, so it is unrolled here, for
//! the lengths that a program uses. A running sum of three words holds each column. Tracking its
//! largest value shows where fewer will do.

use num_bigint::BigUint;

/// Limb `.1` of operand `.0`.
pub type Limb = (usize, usize);

pub enum ColumnStep {
    /// Adds a limb, or the product of two, into this many words of the sum.
    Add { words: usize, limb: Limb, times: Option<Limb> },
    /// As `Add`, into a second sum that starts at zero. Only squares have it.
    AddCross { words: usize, limb: Limb, times: Limb },
    /// Adds twice the second sum into this many words of the first, and clears it.
    AddCrossTwice { words: usize },
    /// Moves the low word of the sum to this limb of the result.
    Finish(usize),
}

/// A product of operands of known lengths: a·b or a², plus perhaps c.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Product {
    is_square: bool,
    pub result: usize,
    pub operands: Vec<usize>,
}

impl Product {
    /// The names of the operands.
    pub const OPERANDS: [&str; 3] = ["a", "b", "c"];

    /// Describes a product whose operands have the lengths `operands`, and whose result has
    /// `result` limbs. A square lists its factor once.
    pub(super) fn new(is_square: bool, operands: Vec<usize>, result: usize) -> Self {
        Self { is_square, result, operands }
    }

    /// Such as `mul_add_3_2_1_to_5`.
    pub fn name(&self) -> String {
        let (kind, add) =
            (if self.is_square { "square" } else { "mul" }, self.addend().map_or("", |_| "_add"));
        format!("{kind}{add}_{}_to_{}", crate::error::joined(&self.operands, "_"), self.result)
    }

    /// Whether its steps use the second sum.
    pub fn has_cross(&self) -> bool {
        self.steps().iter().any(|step| matches!(step, ColumnStep::AddCross { .. }))
    }

    fn addend(&self) -> Option<usize> {
        Some(self.factors()[1] + 1).filter(|&operand| operand < self.operands.len())
    }

    fn factors(&self) -> [usize; 2] {
        if self.is_square { [0, 0] } else { [0, 1] }
    }

    pub fn steps(&self) -> Vec<ColumnStep> {
        let [a, b] = self.factors();
        let addend = self.addend();
        let word = BigUint::from(u64::MAX);
        let (product, mut largest, mut steps) = (&word * &word, BigUint::ZERO, Vec::new());
        for column in 0..self.result {
            // Words past the end of the result are never looked at.
            let words = |largest: &BigUint| {
                (largest.bits().div_ceil(64) as usize).min(self.result - column)
            };
            let pairs = (0..self.operands[a].min(column + 1))
                .map(|i| (i, column - i))
                .filter(|&(_, j)| j < self.operands[b]);
            if let Some(c) = addend.filter(|&c| column < self.operands[c]) {
                largest += &word;
                steps.push(ColumnStep::Add {
                    words: words(&largest),
                    limb: (c, column),
                    times: None,
                });
            }
            let mut cross = BigUint::ZERO;
            for (i, j) in pairs {
                if !self.is_square || i == j {
                    largest += &product;
                    steps.push(ColumnStep::Add {
                        words: words(&largest),
                        limb: (a, i),
                        times: Some((b, j)),
                    });
                } else if i < j {
                    cross += &product;
                    steps.push(ColumnStep::AddCross {
                        words: words(&cross),
                        limb: (a, i),
                        times: (a, j),
                    });
                }
            }
            if cross != BigUint::ZERO {
                largest += cross * 2u32;
                steps.push(ColumnStep::AddCrossTwice { words: words(&largest) });
            }
            steps.push(ColumnStep::Finish(column));
            largest >>= 64;
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_makes_each_product_once_and_none_past_its_result() {
        let products = |is_square, operands: &[usize], result| {
            let steps = Product { is_square, result, operands: operands.into() }.steps();
            let is_product = |step: &&ColumnStep| {
                matches!(step, ColumnStep::AddCross { .. } | ColumnStep::Add { times: Some(_), .. })
            };
            steps.iter().filter(is_product).count()
        };
        assert_eq!(
            [products(false, &[4, 4], 8), products(true, &[4], 8), products(false, &[4, 4], 4)],
            [16, 10, 10]
        );
    }
}
