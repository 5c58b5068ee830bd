// The prelude is named, so that this compiles in any edition and under `no_implicit_prelude`.
use ::core::prelude::rust_2021::*;

/// The values at one point. `(x, y)` is the least solution of `x^2 - d*y^2 = +-1`, or of `+-4` for a
/// family of `(1 + sqrt(d))/2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Solution<T> {
    /// The first term of the continued fraction.
    pub a0: T,
    /// The value of the Fermat-Pell polynomial F.
    pub d: T,
    /// The value of C.
    pub x: T,
    /// The value of H.
    pub y: T,
}

impl<T> Solution<T> {
    #[inline]
    pub(crate) const fn new(a0: T, d: T, x: T, y: T) -> Self {
        Self { a0, d, x, y }
    }
}

/// Why a point has no solution. Where several apply, the first one listed is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// A quotient or `a0` is below 1, or `t0` is a half where it cannot be.
    OutsideDomain,
    /// The continued fraction has a shorter period than the family.
    CollapsedPeriod,
    /// `a0`, `d`, `x` or `y` does not fit the type.
    Overflow,
}

impl ::core::fmt::Display for Error {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        f.write_str(match self {
            Self::OutsideDomain => "the point is outside the domain",
            Self::CollapsedPeriod => "the period collapses at this point",
            Self::Overflow => "the solution overflows the type",
        })
    }
}

impl ::core::error::Error for Error {}
