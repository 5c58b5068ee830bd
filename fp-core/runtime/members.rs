/// Consecutive members. Each costs four additions, since `a0` and `x` are linear in `k`
/// and `d` is quadratic.
#[derive(Clone, Debug)]
pub struct Members<T> {
    left: u64,
    next: Solution<T>,
    /// The first differences of `a0`, `d` and `x`. `y` has none, so its field holds the second
    /// difference of `d`.
    step: Solution<T>,
}

/// Arithmetic that wraps, which only a step past the last member does.
pub trait Difference: Clone + Default {
    #[doc(hidden)]
    fn advance(&mut self, step: &Self);
    #[doc(hidden)]
    fn minus(&self, other: &Self) -> Self;
    #[doc(hidden)]
    #[inline]
    fn fill(members: &mut Members<Self>, out: &mut [Solution<Self>]) {
        for slot in out {
            slot.a0.clone_from(&members.next.a0);
            slot.d.clone_from(&members.next.d);
            slot.x.clone_from(&members.next.x);
            slot.y.clone_from(&members.next.y);
            members.advance();
        }
    }
}

impl Difference for u64 {
    #[inline]
    fn advance(&mut self, step: &Self) {
        *self = self.wrapping_add(*step);
    }
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
    }
    /// The same steps on all four fields at once, which become vector instructions.
    fn fill(Members { next, step, .. }: &mut Members<u64>, out: &mut [Solution<u64>]) {
        let [mut next, mut step, curve] = ::core::hint::black_box([
            [next.a0, next.d, next.x, next.y],
            [step.a0, step.d, step.x, 0],
            [0, step.y, 0, 0],
        ]);
        for slot in out {
            *slot = Solution::new(next[0], next[1], next[2], next[3]);
            next = ::core::array::from_fn(|i| next[i].wrapping_add(step[i]));
            step = ::core::array::from_fn(|i| step[i].wrapping_add(curve[i]));
        }
    }
}

impl Difference for u128 {
    #[inline]
    fn advance(&mut self, step: &Self) {
        *self = self.wrapping_add(*step);
    }
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
    }
}

impl<T: Difference> Members<T> {
    /// The member `nth(0)` and `after` more, or none if that one is an error. The differences
    /// come from `nth(0)`, `nth(1)` and `nth(2)`.
    pub(crate) fn new(after: u64, nth: impl Fn(u64) -> Result<Solution<T>, Error>) -> Self {
        let [first, second, third] = [0, 1, 2].map(nth);
        let left = if first.is_ok() { after.saturating_add(1) } else { 0 };
        let [next, second, third] = [first, second, third].map(Result::unwrap_or_default);
        let d = second.d.minus(&next.d);
        let curve = third.d.minus(&second.d).minus(&d);
        let (a0, x) = (second.a0.minus(&next.a0), second.x.minus(&next.x));
        let step = Solution::new(a0, d, x, curve);
        Self { left, next, step }
    }

    #[inline]
    fn advance(&mut self) {
        self.next.a0.advance(&self.step.a0);
        self.next.d.advance(&self.step.d);
        self.next.x.advance(&self.step.x);
        self.step.d.advance(&self.step.y);
    }

    #[inline]
    pub(crate) fn fill(mut self, out: &mut [Solution<T>]) -> usize {
        let count = self.left.min(out.len() as u64) as usize;
        T::fill(&mut self, &mut out[..count]);
        count
    }
}

impl<T: Difference> Iterator for Members<T> {
    type Item = Solution<T>;

    #[inline]
    fn next(&mut self) -> Option<Solution<T>> {
        self.left = self.left.checked_sub(1)?;
        let member = self.next.clone();
        self.advance();
        Some(member)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = usize::try_from(self.left).ok();
        (left.unwrap_or(usize::MAX), left)
    }
}
