impl<const N: usize> Difference for Uint<N> {
    #[inline]
    fn advance(&mut self, step: &Self) {
        let mut carry = false;
        for (limb, &step) in self.limbs.iter_mut().zip(&step.limbs) {
            *limb = add_with_carry(*limb, step, &mut carry);
        }
    }
    #[inline]
    fn times(&self, factor: &Self) -> Self {
        let (a, b, mut product) = (&self.limbs, &factor.limbs, Self::default());
        if N <= 4 {
            words::add_product(&mut product.limbs, a, b);
        } else if words::fits(a, 2) && words::fits(b, 2) {
            words::add_product(&mut product.limbs[..4], &a[..2], &b[..2]);
        } else {
            let (a, b) = (words::trimmed(a), words::trimmed(b));
            words::add_product(&mut product.limbs[..N.min(a.len() + b.len())], a, b);
        }
        product
    }
    #[inline]
    fn scaled(&self, factor: u64) -> Self {
        let mut product = Self::default();
        words::add_product(&mut product.limbs, &[factor], &self.limbs);
        product
    }
    #[inline]
    fn half_if_even(&self) -> Option<Self> {
        (self.limbs[0] & 1 == 0).then(|| {
            let mut half = *self;
            words::shift_right(&mut half.limbs, 1);
            half
        })
    }
    /// Copies each limb as it is read for the addition. A copy of the whole member would use wide
    /// loads, which stall on the narrow stores of the step before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(Members { next, step, .. }: &mut Members<Self>) -> Solution<Self> {
        let mut member = Solution { y: next.y, ..Solution::default() };
        next.a0.advance_from(&mut member.a0, &step.a0, N.div_ceil(2));
        next.d.advance_from(&mut member.d, &step.d, N);
        next.x.advance_from(&mut member.x, &step.x, N);
        step.d.advance(&step.y);
        member
    }
    /// Adds only the limbs that the last member needs. With a constant number of limbs, the
    /// compiler unrolls the additions.
    fn fill(Members { next, step, .. }: &mut Members<Self>, out: &mut [Solution<Self>]) {
        // Both d and x stay below 4*(a0 + out.len()*y)^2.
        let (y_bits, count_bits) = (next.y.bits(), (out.len() | 1).ilog2() as usize + 1);
        let width = N.min((2 * next.a0.bits().max(y_bits + count_bits) + 4).div_ceil(64));
        match width {
            _ if y_bits > 32 * N => Self::sweep(next, step, out, N, N),
            ..=2 => Self::sweep(next, step, out, 2, 1),
            3 => Self::sweep(next, step, out, 3, 2),
            4 if N >= 4 => Self::sweep(next, step, out, 4, 2),
            5 if N >= 5 => Self::sweep(next, step, out, 5, 3),
            6 if N >= 6 => Self::sweep(next, step, out, 6, 3),
            7 if N >= 7 => Self::sweep(next, step, out, 7, 4),
            8 if N >= 8 => Self::sweep(next, step, out, 8, 4),
            9 | 10 if N >= 10 => Self::sweep(next, step, out, 10, 5),
            _ => Self::sweep(next, step, out, width, width.div_ceil(2)),
        }
    }
}

#[inline]
fn add_with_carry(a: u64, b: u64, carry: &mut bool) -> u64 {
    let (sum, wrapped) = a.overflowing_add(b);
    let (sum, carried) = sum.overflowing_add(*carry as u64);
    *carry = wrapped | carried;
    sum
}

impl<const N: usize> Uint<N> {
    fn bits(&self) -> usize {
        let limbs = words::trimmed(&self.limbs);
        limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
    }

    /// Copies the lowest `width` limbs to `before`, and adds those of `step` to them.
    #[inline]
    fn advance_from(&mut self, before: &mut Self, step: &Self, width: usize) {
        let mut carry = false;
        for i in 0..width {
            before.limbs[i] = self.limbs[i];
            self.limbs[i] = add_with_carry(before.limbs[i], step.limbs[i], &mut carry);
        }
    }

    /// Sets the lowest `width` limbs to those of `a + b`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_sum(&mut self, a: &Self, b: &Self, width: usize) {
        let mut carry = false;
        for i in 0..width.min(N) {
            self.limbs[i] = add_with_carry(a.limbs[i], b.limbs[i], &mut carry);
        }
    }

    /// Fills `out` from `first` on, where `d` and `x` need `width` limbs and `a0` and `y` need `half`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sweep(
        first: &Solution<Self>,
        step: &mut Solution<Self>,
        out: &mut [Solution<Self>],
        width: usize,
        half: usize,
    ) {
        let [before, rest @ ..] = out else { return };
        *before = *first;
        let mut before = &*before;
        // The zeros are written for a block at a time, which stays in the cache.
        for block in rest.chunks_mut(1024 / N) {
            block.fill(Solution::default());
            for slot in block {
                let d_step = step.d;
                slot.a0.set_sum(&before.a0, &step.a0, half);
                slot.d.set_sum(&before.d, &d_step, width);
                slot.x.set_sum(&before.x, &step.x, width);
                slot.y.limbs[..half].copy_from_slice(&first.y.limbs[..half]);
                step.d.set_sum(&d_step, &step.y, width);
                before = slot;
            }
        }
    }
}
