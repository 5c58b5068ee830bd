//! Theorem 2 over half the palindrome, written once for every [`Ring`] and either [`Form`].

use super::formula::Formula;
use super::rational::{BudgetedRing, RationalPolynomial};
use super::{Form, Quantity, Ring};

/// The continuants of the whole palindrome a1 … an.
#[derive(Clone)]
pub(crate) struct Continuants<V> {
    pub form: Form,
    /// n.
    pub length: usize,
    /// Q_n.
    pub q: V,
    /// P_n, which equals Q_{n-1}.
    pub p: V,
    /// P_{n-1}.
    pub r: V,
}

/// Two successive convergents of [0; a1, a2, …], each as [current, previous].
pub(crate) struct Convergents<V> {
    pub p: [V; 2],
    pub q: [V; 2],
}

/// What a family gives: a0, and the values d, x and y of F, C and H.
#[derive(Clone, Copy, Debug)]
pub struct Results<V> {
    /// The integer part of √d, or of (1 + √d)/2.
    pub a0: V,
    /// F.
    pub d: V,
    /// C.
    pub x: V,
    /// H.
    pub y: V,
}

impl<V> Results<V> {
    /// Converts each, in the order of the fields.
    pub fn map<W>(self, mut convert: impl FnMut(V) -> W) -> Results<W> {
        Results { a0: convert(self.a0), d: convert(self.d), x: convert(self.x), y: convert(self.y) }
    }

    /// Borrows each.
    pub fn as_ref(&self) -> Results<&V> {
        Results { a0: &self.a0, d: &self.d, x: &self.x, y: &self.y }
    }

    /// Each with the name of its field.
    pub fn named(self) -> [(&'static str, V); 4] {
        [("a0", self.a0), ("d", self.d), ("x", self.x), ("y", self.y)]
    }

    /// For what treats all four alike.
    pub fn into_array(self) -> [V; 4] {
        self.named().map(|(_, value)| value)
    }
}

/// Where along its progression a0 lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum T0<V> {
    Whole(V),
    /// Half of this value.
    Halves(V),
}

impl T0<Formula> {
    /// Whole, if the halving can be carried out.
    pub fn in_lowest_terms(self) -> Self {
        let Self::Halves(twice) = self else { return self };
        let half = twice.clone().half();
        let half = if matches!(half, Formula::Half(_)) { half.collected() } else { half };
        if half.has_half() { Self::Halves(twice) } else { Self::Whole(half) }
    }
}

impl<V> T0<V> {
    pub fn value(&self) -> &V {
        let (Self::Whole(value) | Self::Halves(value)) = self;
        value
    }

    pub fn map<W>(&self, convert: impl FnOnce(&V) -> W) -> T0<W> {
        match self {
            Self::Whole(value) => T0::Whole(convert(value)),
            Self::Halves(value) => T0::Halves(convert(value)),
        }
    }
}

/// Runs the recurrence to the middle of a palindrome of `length` entries. `quotient` is asked for
/// each entry of the first half once, in order and from 0.
pub(crate) fn continuants<R: Ring>(
    ring: &mut R,
    form: Form,
    length: usize,
    mut quotient: impl FnMut(&mut R, usize) -> R::Value,
) -> Continuants<R::Value> {
    let (zero, one) = (ring.small(0), ring.small(1));
    let mut half = Convergents { p: [zero.clone(), one.clone()], q: [one, zero] };
    for index in 0..length / 2 {
        let a = quotient(ring, index);
        for (pair, label) in
            [(&mut half.p, Quantity::P(index + 1)), (&mut half.q, Quantity::Q(index + 1))]
        {
            let next = ring.mul_add(&a, &pair[0], &pair[1]);
            pair[1] = std::mem::replace(&mut pair[0], ring.label(label, next));
        }
        half.p[0] = ring.below(half.p[0].clone(), &half.q[0]);
    }
    let middle = (length % 2 == 1).then(|| quotient(ring, length / 2));
    reflect(ring, form, length, &half, middle)
}

/// What `r`, `p` and `q` are called for a palindrome of `length` entries.
pub(crate) fn continuant_names(length: usize) -> [Quantity; 3] {
    [Quantity::P(length.saturating_sub(1)), Quantity::P(length), Quantity::Q(length)]
}

/// The continuants of a palindrome from the convergents of its first half and its middle entry.
pub(crate) fn reflect<R: Ring>(
    ring: &mut R,
    form: Form,
    length: usize,
    half: &Convergents<R::Value>,
    middle: Option<R::Value>,
) -> Continuants<R::Value> {
    let Convergents { p: [p, p_before], q: [q, q_before] } = half;
    let [r, p, q] = match &middle {
        None => [
            ring.dot([p, p, p_before, p_before]),
            ring.dot([p, q, p_before, q_before]),
            ring.dot([q, q, q_before, q_before]),
        ],
        Some(a) => {
            let next = ring.mul_add(a, q, q_before);
            let q_after = ring.label(Quantity::Q(length / 2 + 1), next);
            let twice_p_before = ring.double(p_before);
            let p_sum = ring.mul_add(a, p, &twice_p_before);
            let q_sum = ring.add(&q_after, q_before);
            [ring.mul(p, &p_sum), ring.dot([p, &q_after, p_before, q]), ring.mul(q, &q_sum)]
        }
    };
    let [r_name, p_name, q_name] = continuant_names(length);
    let (r, p, q) = (ring.label(r_name, r), ring.label(p_name, p), ring.label(q_name, q));
    // P_{n-1} or P_n is zero in the shortest palindromes.
    let [r, p] = [r, p].map(|value| if length > 1 { ring.below(value, &q) } else { value });
    Continuants { form, length, r, p, q }
}

impl<V: Clone> Continuants<V> {
    /// Whether σ = (−1)^n is 1.
    pub fn is_even_length(&self) -> bool {
        self.length.is_multiple_of(2)
    }

    /// `a + σ·b`.
    pub fn add_signed<R: Ring<Value = V>>(&self, ring: &mut R, a: &V, b: &V) -> V {
        if self.is_even_length() { ring.add(a, b) } else { ring.sub(a, b) }
    }

    /// The root at `t0`, which for √D is a0 = t0·Q_n + σ·P_{n-1}·P_n/2.
    pub fn root<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let root = self.form.root(ring, self, t0);
        self.labelled_root(ring, root)
    }

    /// Where the root is a0, that is its name.
    pub fn labelled_root<R: Ring<Value = V>>(&self, ring: &mut R, root: V) -> V {
        let is_a0 = self.form.root_is_a0() && !ring.names_values();
        if is_a0 { ring.label(Quantity::A(0), root) } else { root }
    }

    /// The closing quotient b at `t0`.
    pub fn closing<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let root = self.root(ring, t0);
        self.form.closing(ring, &root)
    }

    /// e = t·P_n + σ·P_{n-1}², which lies between 1 and the closing quotient in the domain.
    pub fn excess<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let t = self.form.multiplier(ring, t0);
        let (along, square) = (ring.mul(&t, &self.p), ring.square(&self.r));
        self.add_signed(ring, &along, &square)
    }

    /// a0, F, C and H, given the root and e.
    pub fn solution<R: Ring<Value = V>>(&self, ring: &mut R, root: V, excess: &V) -> Results<V> {
        let a0 = self.form.a0(ring, &root);
        let a0 = ring.label(Quantity::A(0), a0);
        let root = if ring.names_values() { self.form.root_of_a0(ring, &a0) } else { root };
        let (excess, p) = (self.form.scaled(ring, excess, 2), self.form.scaled(ring, &self.p, 1));
        let (f, c) = (ring.mul_add(&root, &root, &excess), ring.mul_add(&root, &self.q, &p));
        let (d, x) = (ring.label(Quantity::F, f), ring.label(Quantity::C, c));
        Results { a0, d, x, y: ring.label(Quantity::H, self.q.clone()) }
    }

    /// a0, F, C and H at `t0`.
    pub fn solution_at<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> Results<V> {
        let (root, excess) = (self.root(ring, t0), self.excess(ring, t0));
        self.solution(ring, root, &excess)
    }
}

impl Continuants<RationalPolynomial> {
    /// The 2·t0 that gives the form's `root`, and the remainder of that division. `None` past the budget.
    pub fn twice_t0_for(
        &self,
        root: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<[RationalPolynomial; 2]> {
        let (closing, at_zero) = (
            self.form.closing(ring, root),
            self.closing(ring, &T0::Whole(RationalPolynomial::constant(0))),
        );
        let divided = ring.divide(&(&closing - &at_zero), &self.q)?;
        ring.checked(divided)
    }
}
