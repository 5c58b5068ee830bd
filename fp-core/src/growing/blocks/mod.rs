//! Quotients with a block that is repeated a variable number of times.
//!
//! Let M be the product of the matrices with the rows (a, 1) and (1, 0) for the terms a of a block.
//! If M has the trace c and the determinant −s, then M^m = U(m + 1)·I + U(m)·(M − c·I), where
//! U(0) = 0, U(1) = 1 and U(i + 1) = c·U(i) + s·U(i − 1). So the continuants of the palindrome are
//! polynomials in two terms of each such Lucas sequence, and the construction applies as it stands.

mod continuants;
mod permissible;
mod steps;
mod theorem;
mod typed;

pub(super) use typed::of_fraction;
pub(crate) use typed::of_quotients;

use super::statement::{Speller, Term};
use crate::algebra::formula::Formula;
use crate::family::Condition;
use crate::syntax::Expr;
use continuants::Continuants;

/// The part of a theorem that only a family with a repeated block has.
pub struct Blocks {
    /// The Lucas sequences that the formulas use.
    pub sequences: Vec<Sequence>,
    /// The parts of the palindrome, in order.
    pub segments: Vec<BlockSegment>,
    /// The continuants P_{n-1}, P_n and Q_n of the palindrome.
    pub continuants: [Expr; 3],
    /// The names of the long continuants that the other formulas use, each with its value.
    pub definitions: Vec<(String, Expr)>,
    /// The name of the integer t by which Q_n is multiplied in the closing quotient.
    pub multiplier: String,
    /// A term b0 of a block and an e0 with e0·Q_n = b0·P_n + P_{n-1}, if there are such. The closing
    /// quotient is then b0 + t·Q_n for t ≥ 1. Otherwise it is t·Q_n + (−1)^n·P_{n-1}·P_n.
    pub particular: Option<[Expr; 2]>,
    /// The terms that the closing quotient is supposed to exceed. With a `particular` solution it
    /// does so anyway, and the list is empty.
    pub exceeded: Vec<Expr>,
    /// The closing quotient in terms of t.
    pub closing: Expr,
    /// The integer part in terms of t. The theorem supposes that it is an integer.
    pub a0: Expr,
    /// The e of D = a0² + e, or of D = (2·a0 − 1)² + 4·e.
    pub excess: Expr,
    /// The x and the y of the least solution.
    pub solution: [Expr; 2],
    /// Where some t makes a0 an integer, or `None` if the variables are too many to say.
    pub permissible: Option<Condition>,
    /// The least value of the count's variable at which no block is left out. From there on, every D
    /// with these quotients belongs to the family.
    pub complete_from: u32,
    speller: Speller,
    whole: Continuants,
}

/// The Lucas sequence with U(0) = 0, U(1) = 1 and U(i + 1) = `trace`·U(i) + `sign`·U(i − 1).
#[derive(Clone, PartialEq)]
pub struct Sequence {
    /// The letter of the sequence.
    pub name: String,
    /// The trace of a block's matrix.
    pub trace: Formula,
    /// 1 for a block of odd length, and −1 for one of even length.
    pub sign: i8,
}

/// One quotient, or one repeated block.
pub struct BlockSegment {
    /// The quotient, or the quotients of the block.
    pub terms: Vec<Term>,
    /// What a block has besides.
    pub repetition: Option<Repetition>,
}

/// How a block is repeated.
pub struct Repetition {
    /// The number of repetitions.
    pub count: Expr,
    /// The matrix of the block, row by row.
    pub matrix: [Formula; 4],
    /// The position of the block's Lucas sequence in the family's list.
    pub sequence: usize,
}

impl Blocks {
    /// Yields the names that the theorem introduces, but for a0.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let sequences = self.sequences.iter().map(|sequence| &sequence.name);
        let defined = self.definitions.iter().map(|(name, _)| name);
        sequences.chain(defined).chain([&self.multiplier]).map(String::as_str)
    }
}
