//! The library against the paper, OEIS, and continued fractions computed directly.

#[cfg(feature = "numbers")]
mod api;
mod direct;
mod expansion;
#[cfg(feature = "numbers")]
mod numbers;
#[cfg(feature = "numbers")]
mod omega;
mod paper;
#[cfg(feature = "numbers")]
mod recognise;
mod residues;
mod runtime;
mod sequences;
mod syntax;
