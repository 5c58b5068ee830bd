impl<const N: usize> Difference for Uint<N> {
    #[inline]
    fn advance(&mut self, step: &Self) {
        words::add_product(&mut self.limbs, &[1], &step.limbs);
    }
    fn minus(&self, other: &Self) -> Self {
        let mut difference = *other;
        words::negate_if(&mut difference.limbs, true);
        difference.advance(self);
        difference
    }
}
