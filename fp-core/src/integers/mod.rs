//! Arithmetic on integers that knows nothing of continued fractions: huge numbers, primes and factoring.

pub(crate) mod huge;
pub(crate) mod primes;
