impl<const N: usize> From<Uint<N>> for ::num_bigint::BigUint {
    fn from(value: Uint<N>) -> Self {
        Self::new(value.u32_digits().collect())
    }
}

impl<const N: usize> From<Uint<N>> for BigInt {
    fn from(value: Uint<N>) -> Self {
        ::num_bigint::BigUint::from(value).into()
    }
}
