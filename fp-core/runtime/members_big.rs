impl Difference for BigInt {
    fn advance(&mut self, step: &Self) {
        *self += step;
    }
    fn times(&self, factor: &Self) -> Self {
        self * factor
    }
    fn scaled(&self, factor: u64) -> Self {
        self * factor
    }
    fn half_if_even(&self) -> Option<Self> {
        (!self.bit(0)).then(|| self >> 1)
    }
    /// Reuses the memory of the integers in `out`.
    fn fill(Members { next, step, .. }: &mut Members<Self>, out: &mut [Solution<Self>]) {
        for slot in out {
            slot.a0.clone_from(&next.a0);
            slot.d.clone_from(&next.d);
            slot.x.clone_from(&next.x);
            slot.y.clone_from(&next.y);
            next.a0 += &step.a0;
            next.d += &step.d;
            next.x += &step.x;
            step.d += &step.y;
        }
    }
}
