impl<const N: usize> Uint<N> {
    /// The 32-bit digits, least significant first, as `BigUint::new` takes them.
    pub fn u32_digits(&self) -> impl Iterator<Item = u32> + '_ {
        (0..2 * N).map(move |i| (self.limbs[i / 2] >> (i % 2 * 32)) as u32)
    }

    /// The `Uint` with this `value`. `From` takes only a `u128`, so that a literal needs no suffix.
    pub const fn from_u64(value: u64) -> Self {
        Self::of(value as u128)
    }

    /// The hexadecimal digits of each limb, most significant first.
    fn hexadecimal(&self, alphabet: &[u8; 16]) -> [[u8; 16]; N] {
        let digit = |limb: u64, place: usize| alphabet[(limb >> (60 - 4 * place)) as usize & 15];
        ::core::array::from_fn(|i| {
            ::core::array::from_fn(|place| digit(self.limbs[N - 1 - i], place))
        })
    }

    /// The polynomial with these `coefficients`, the highest first, at a point where it fits `M` limbs.
    #[inline]
    pub(crate) const fn polynomial<const M: usize>(coefficients: &[[u64; M]], at: u64) -> Self {
        let (mut value, mut i) = (coefficients[0], 1);
        while i < coefficients.len() {
            let mut next = coefficients[i];
            words::add_product(&mut next, &[at], &value);
            (value, i) = (next, i + 1);
        }
        Self::low(&value)
    }
}

impl<const N: usize> Default for Uint<N> {
    fn default() -> Self {
        Self::of(0)
    }
}

impl<const N: usize> From<u128> for Uint<N> {
    fn from(value: u128) -> Self {
        Self::of(value)
    }
}

impl<const N: usize> TryFrom<Uint<N>> for u128 {
    type Error = Error;

    fn try_from(Uint { limbs }: Uint<N>) -> Result<Self, Error> {
        if words::fits(&limbs, 2) { Ok(words::saturated(&limbs)) } else { Err(Error::Overflow) }
    }
}

impl<const N: usize> TryFrom<Uint<N>> for u64 {
    type Error = Error;

    fn try_from(Uint { limbs }: Uint<N>) -> Result<Self, Error> {
        if words::fits(&limbs, 1) { Ok(limbs[0]) } else { Err(Error::Overflow) }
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
        const BASE: u128 = 10u128.pow(19);
        // A limb has at most 20 digits.
        let mut text = [[b'0'; 20]; N];
        let text = text.as_flattened_mut();
        let mut rest = self.limbs;
        for group in text.rchunks_mut(19) {
            let mut low = 0;
            for limb in rest.iter_mut().rev() {
                let total = ((low as u128) << 64) | *limb as u128;
                (*limb, low) = ((total / BASE) as u64, (total % BASE) as u64);
            }
            for digit in group.iter_mut().rev() {
                *digit += (low % 10) as u8;
                low /= 10;
            }
        }
        write_digits(f, "", text)
    }
}

impl<const N: usize> ::core::fmt::LowerHex for Uint<N> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        write_digits(f, "0x", self.hexadecimal(b"0123456789abcdef").as_flattened())
    }
}

impl<const N: usize> ::core::fmt::UpperHex for Uint<N> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        write_digits(f, "0x", self.hexadecimal(b"0123456789ABCDEF").as_flattened())
    }
}

/// Writes a number without the leading zeros of its `digits`.
fn write_digits(
    f: &mut ::core::fmt::Formatter<'_>,
    prefix: &str,
    digits: &[u8],
) -> ::core::fmt::Result {
    let text = ::core::str::from_utf8(digits).map_err(|_| ::core::fmt::Error)?;
    let start = text.len() - text.trim_start_matches('0').len().max(1);
    f.pad_integral(true, prefix, &text[start..])
}

impl<const N: usize> ::core::fmt::Debug for Uint<N> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Display::fmt(self, f)
    }
}
