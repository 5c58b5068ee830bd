//! How the user came to a family. Statements, messages and names follow it, and no value does.

use super::Substitution;
use crate::algebra::TypedPolynomial;
use num_bigint::BigInt;

/// What was typed or chosen to get a family.
#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    /// The name that generated code has by default.
    pub name: String,
    /// The numbers of the two parity classes that Mc Laughlin's Theorem 4 joined. It is `None` for
    /// any other family, and past period 100.
    pub joined: Option<[u64; 2]>,
    /// The typed variables that have been confined to a residue class, each in terms of a new
    /// variable, as in n = 2u + 1.
    pub substitutions: Vec<Substitution>,
    /// Whether the user typed the polynomial F or the integer part a0. Statements and messages then speak of
    /// those, and not of the variable t0 from which fp-gen usually computes them.
    pub is_explicit: bool,
    /// The number of the typed polynomial or fraction that gave the family, from 1. The families on
    /// the residue classes of one text have the same number. It is `None` for any other family.
    pub text: Option<usize>,
    /// Expressions that the user typed, such as F or a quotient, with any values that were set put in. A
    /// statement writes a polynomial as one of them where the two are equal.
    pub spellings: Vec<TypedPolynomial>,
    /// The name of each variable that the selection runs through a range, with its value in this
    /// family.
    pub range_values: Vec<(String, BigInt)>,
}
