/// An unsigned integer of `N` 64-bit limbs. It prints in decimal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Uint<const N: usize> {
    /// Least significant first.
    pub limbs: [u64; N],
}

impl<const N: usize> Uint<N> {
    /// The 32-bit digits, least significant first, as `BigUint::new` takes them.
    pub fn u32_digits(&self) -> impl Iterator<Item = u32> + '_ {
        (0..2 * N).map(move |i| (self.limbs[i / 2] >> (i % 2 * 32)) as u32)
    }

    #[inline]
    const fn of(limbs: &[u64]) -> Self {
        let limbs = limbs::resize(limbs);
        Self { limbs }
    }

    #[inline]
    pub(crate) const fn solution(a0: &[u64], d: &[u64], x: &[u64], y: &[u64]) -> Solution<Self> {
        Solution::new(Self::of(a0), Self::of(d), Self::of(x), Self::of(y))
    }

    pub(crate) const fn narrow<const L: usize>(
        wide: Result<Solution<[u64; L]>, Error>,
    ) -> Result<Solution<Self>, Error> {
        match &wide {
            Ok(s) if narrow::trimmed(&s.d).len() > N => Err(Error::Overflow),
            Ok(s) if narrow::trimmed(&s.x).len() > N => Err(Error::Overflow),
            Ok(s) => Ok(Self::solution(&s.a0, &s.d, &s.x, &s.y)),
            Err(error) => Err(*error),
        }
    }
}

impl<const N: usize> Default for Uint<N> {
    fn default() -> Self {
        Self::of(&[])
    }
}

impl<const N: usize> From<u128> for Uint<N> {
    fn from(value: u128) -> Self {
        Self::of(&[value as u64, (value >> 64) as u64])
    }
}

impl<const N: usize> Ord for Uint<N> {
    fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
        self.limbs.iter().rev().cmp(other.limbs.iter().rev())
    }
}

impl<const N: usize> PartialOrd for Uint<N> {
    fn partial_cmp(&self, other: &Self) -> Option<::core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> ::core::fmt::Display for Uint<N> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        // A limb has at most 20 digits.
        let mut text = [[b'0'; 20]; N];
        let text = text.as_flattened_mut();
        let mut rest = self.limbs;
        for group in text.rchunks_mut(19) {
            let mut quotient = [0; N];
            rows::divide(&mut quotient, &mut rest, &[10u64.pow(19)]);
            for digit in group.iter_mut().rev() {
                *digit += (rest[0] % 10) as u8;
                rest[0] /= 10;
            }
            rest = quotient;
        }
        let text = ::core::str::from_utf8(text).map_err(|_| ::core::fmt::Error)?;
        let start = text.len() - text.trim_start_matches('0').len().max(1);
        f.pad_integral(true, "", &text[start..])
    }
}

impl<const N: usize> ::core::fmt::Debug for Uint<N> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Display::fmt(self, f)
    }
}
