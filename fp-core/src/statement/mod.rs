//! What is true of a family: its formulas, its domain, the residues of F and the unit of its field.
//!
//! A family gives polynomials a0, F, C and H. The continued fraction of √F, or of (1 + √F)/2, is
//! [a0; a1, …, an, b], and (C, H) solves Pell's equation for F. These words recur in all the modules:
//!
//! - The *form* says which of those two numbers is expanded.
//! - The *quotients* a1 … an are a palindrome, and a1 … ak is its first half, with any middle entry.
//! - The *closing quotient* b ends the period. It is 2·a0 for √F, and 2·a0 − 1 for (1 + √F)/2.
//! - The *continuants* P_i and Q_i are the numerator and denominator of [0; a1, …, a_i].
//! - *t0* is the parameter that moves a0 while the quotients stay fixed. It is either *free*, as a variable
//!   of the family, or *set* to a formula in the other variables. Where Q_n is even, t0 may be half an
//!   odd integer.
//! - The *members* of a palindrome of numbers are the D that have it, counted from 0 at the least.
//! - The period *collapses* where a quotient equals the closing one, so that the true period is shorter.
//!
//! | module | job |
//! |---|---|
//! | `theorem` | the model of a statement, from which every kind of output starts |
//! | `reading` | a theorem as people read it, in the user's own terms |
//! | `paper` | a theorem for a paper, which is the same however its family was typed |
//! | `spelling` | polynomials in the variables and with the brackets that the user typed |
//! | `formulas` | a0, F, C and H in terms of named continuants |
//! | `domain` | the points at which the claims hold |
//! | `congruences` | conditions on binary digits, written as congruences for `domain` and `residues` |
//! | `residues` | F modulo 4 and 8 |
//! | `squares` | proofs that no value of F is squarefree |
//! | `field` | whether the solution is the fundamental unit of Q(√F) |
//! | `cube` | proofs that the solution is, or is not, the cube of that unit |
//! | `steps` | the complete quotients and convergents of a continued fraction |
//! | `proof` | the proof of a theorem, as data |
//! | `least` | the least D of a parity class |

pub(crate) mod congruences;
mod cube;
mod domain;
mod field;
mod formulas;
mod least;
mod paper;
pub mod proof;
mod reading;
mod residues;
mod spelling;
mod squares;
mod steps;
mod theorem;

pub use field::{FieldClaims, UnitClaim};
pub use formulas::{Formulas, Outline, results_of_any_period};
pub use least::least_of_classes;
pub use reading::{Equation, FieldReading, Reading, Surd};
pub use residues::{ResidueCase, ResidueRow, ResidueTable};
pub use squares::SquareFactor;
#[cfg(feature = "numbers")]
pub(crate) use squares::square_factor;
pub use steps::Step;
#[cfg(feature = "numbers")]
pub(crate) use steps::Stepper;
pub use theorem::{Binding, Claim, Detail, PellClaim, T0Ratio, Theorem};
