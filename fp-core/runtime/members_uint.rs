impl<const N: usize> Difference for Uint<N> {
    #[inline]
    fn advance(&mut self, step: &Self) {
        self.limbs = limbs::add(&self.limbs, &step.limbs);
    }
    fn minus(&self, other: &Self) -> Self {
        Self::of(&limbs::sub::<N>(&self.limbs, &other.limbs))
    }
}
