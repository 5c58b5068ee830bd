/// Consecutive members. Each costs four additions, since `a0` and `x` are linear in `k`
/// and `d` is quadratic. The method `nth` passes over any number of members in constant time.
#[derive(Clone, Debug)]
pub struct Members<T> {
    left: u128,
    next: Solution<T>,
    /// The first differences of `a0`, `d` and `x`. The field `y` has the second difference of `d`.
    step: Solution<T>,
}

/// Arithmetic that wraps, which only a step past the last member does.
#[doc(hidden)]
pub trait Difference: Clone + Default {
    fn advance(&mut self, step: &Self);
    fn times(&self, factor: &Self) -> Self;
    fn half_if_even(&self) -> Option<Self>;
    fn scaled(&self, factor: u64) -> Self;
    #[inline]
    fn take(Members { next, step, .. }: &mut Members<Self>) -> Solution<Self> {
        let member = next.clone();
        next.a0.advance(&step.a0);
        next.d.advance(&step.d);
        next.x.advance(&step.x);
        step.d.advance(&step.y);
        member
    }
    #[inline]
    fn fill(members: &mut Members<Self>, out: &mut [Solution<Self>]) {
        out.fill_with(|| Self::take(members));
    }
}

macro_rules! word_differences {
    ($word:ty $(, $fill:item)?) => {
        impl Difference for $word {
            #[inline]
            fn advance(&mut self, step: &Self) {
                *self = self.wrapping_add(*step);
            }
            fn times(&self, factor: &Self) -> Self {
                self.wrapping_mul(*factor)
            }
            fn scaled(&self, factor: u64) -> Self {
                self.wrapping_mul(factor as $word)
            }
            fn half_if_even(&self) -> Option<Self> {
                if self & 1 == 0 { Some(self / 2) } else { None }
            }
            $($fill)?
        }
    };
}

word_differences!(u128);
word_differences!(
    u64,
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
);

impl<T: Difference> Members<T> {
    /// `count` members from `first` on, or none after an error. `scale` is 1 for `sqrt(d)`, and 2
    /// for `(1 + sqrt(d))/2`. The differences follow from `first` alone: `a0` steps by `y` or by
    /// half an even `y`, and `d` by `(x + next x) * scale * (step of a0) / y`.
    #[inline]
    pub(crate) fn new(first: Result<Solution<T>, Error>, count: u128, scale: u64) -> Self {
        let (left, next) = (if first.is_ok() { count } else { 0 }, first.unwrap_or_default());
        let (a0, halves) = next.y.half_if_even().map_or((next.y.clone(), 2), |half| (half, 1));
        let root = a0.scaled(scale);
        let (mut d, square) = (next.x.scaled(halves * scale), root.times(&root));
        d.advance(&square);
        let step = Solution::new(a0, d, root.times(&next.y), square.scaled(2));
        Self { left, next, step }
    }

    #[inline]
    pub(crate) fn fill(mut self, out: &mut [Solution<T>]) -> usize {
        let count = self.left.min(out.len() as u128) as usize;
        T::fill(&mut self, &mut out[..count]);
        count
    }
}

impl<T: Difference> Iterator for Members<T> {
    type Item = Solution<T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Solution<T>> {
        self.left = self.left.checked_sub(1)?;
        Some(T::take(self))
    }

    fn nth(&mut self, n: usize) -> Option<Solution<T>> {
        self.left = self.left.saturating_sub(n as u128);
        let (Self { next, step, .. }, n) = (&mut *self, n as u64);
        next.a0.advance(&step.a0.scaled(n));
        next.d.advance(&step.d.scaled(n));
        // The product of these two factors is n*(n - 1)/2.
        next.d.advance(&step.y.scaled(n / 2).scaled(n.wrapping_sub(1) | 1));
        next.x.advance(&step.x.scaled(n));
        step.d.advance(&step.y.scaled(n));
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::try_from(self.left).unwrap_or(usize::MAX), self.left.try_into().ok())
    }
}
