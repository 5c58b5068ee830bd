/// An unsigned integer of `N` 64-bit limbs. It prints in decimal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Uint<const N: usize> {
    /// Least significant first.
    pub limbs: [u64; N],
}

impl<const N: usize> Uint<N> {
    pub(crate) const ZERO: Self = Self { limbs: [0; N] };

    #[inline]
    const fn of(value: u128) -> Self {
        let mut wide = Self::ZERO;
        (wide.limbs[0], wide.limbs[1]) = (value as u64, (value >> 64) as u64);
        wide
    }

    #[inline]
    pub(crate) const fn widened(
        outcome: Result<Solution<u128>, Error>,
    ) -> Result<Solution<Self>, Error> {
        match outcome {
            Ok(s) => Ok(Solution::new(Self::of(s.a0), Self::of(s.d), Self::of(s.x), Self::of(s.y))),
            Err(error) => Err(error),
        }
    }
}
