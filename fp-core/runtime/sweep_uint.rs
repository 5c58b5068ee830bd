impl<const N: usize> sweep::Leading for Uint<N> {
    const HALF: u32 = 32 * N as u32;
    #[inline]
    fn leading(&self) -> u128 {
        let (skipped, mut limbs) = (Self::DROPPED as usize / 64, self.limbs);
        words::shift_right(&mut limbs[skipped..], Self::DROPPED % 64);
        words::saturated(&limbs[skipped..])
    }
    fn is_even(&self) -> bool {
        self.limbs[0] & 1 == 0
    }
}
