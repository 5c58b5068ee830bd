/// Consecutive members. Each costs four additions, since `a0` and `x` are linear in `k`
/// and `d` is quadratic.
#[derive(Clone, Debug)]
pub struct Members<T> {
    left: u64,
    next: Solution<T>,
    /// What the next step adds. `y` is constant, so its field holds what a step adds to `d`'s.
    step: Solution<T>,
}

/// Arithmetic that wraps, which only a step past the last member does.
pub trait Difference: Clone + Default {
    #[doc(hidden)]
    fn advance(&mut self, step: &Self);
    #[doc(hidden)]
    fn minus(&self, other: &Self) -> Self;
}

impl Difference for u64 {
    #[inline]
    fn advance(&mut self, step: &Self) {
        *self = self.wrapping_add(*step);
    }
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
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
    /// `left` members, of which `nth` gives the first three that exist.
    pub(crate) fn new(left: u64, nth: impl Fn(u64) -> Result<Solution<T>, Error>) -> Self {
        let [first, second, third] = [0, 1, 2].map(nth);
        let left = if first.is_ok() { left } else { 0 };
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
        for slot in &mut out[..count] {
            slot.a0.clone_from(&self.next.a0);
            slot.d.clone_from(&self.next.d);
            slot.x.clone_from(&self.next.x);
            slot.y.clone_from(&self.next.y);
            self.advance();
        }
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
