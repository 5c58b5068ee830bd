/// An unsigned integer of `N` 64-bit limbs. It prints in decimal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Uint<const N: usize> {
    /// Least significant first.
    pub limbs: [u64; N],
}

impl<const N: usize> Uint<N> {
    /// The first `N` limbs, with zeros for those that are missing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn low(from: &[u64]) -> Self {
        let (mut limbs, mut i) = ([0; N], 0);
        while i < N && i < from.len() {
            (limbs[i], i) = (from[i], i + 1);
        }
        Self { limbs }
    }

    #[inline]
    const fn of(value: u128) -> Self {
        Self::low(&[value as u64, (value >> 64) as u64])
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
